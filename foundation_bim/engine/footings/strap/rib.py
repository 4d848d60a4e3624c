"""A strap that runs on through the inner pad and carries it lengthwise."""

from itertools import product

import numpy as np

from ....model import Step, say
from ...members.beam.forces import Demand, Forces, Stretch
from ...members.beam.section import Cage
from ..pad.analysis import Analysis
from ..pad.sections import NEGLIGIBLE
from ..pad.sizing import PadDesign
from .arm import Arm, reinforced
from .lever import stretch_of, torque

_OVER_PAD = say("From the pressure under the inner pad, with the strap's own forces added")


def ribbed(arm: Arm, pad: PadDesign, cage: Cage | None = None) -> Arm | None:
    """Run on through this pad, if that is wide enough for it."""
    low, high = pad.plan.span(1)
    if min(-low, high) < arm.lever.section.width / 2 - 1e-6 or pad.plan.kind != "rectangle":
        return None
    return reinforced(arm.lever, arm.pad, forces_through(arm, pad), cage=cage)


def forces_through(arm: Arm, pad: PadDesign) -> Forces:
    """The pad's x is along the strap, from the inner column."""
    plan, section, basis = pad.plan, arm.lever.section, arm.lever.basis
    start, end = plan.span(0)
    analysis = Analysis(plan, pad.loading)
    half = analysis.halves[0][0]
    offset = (
        0.0
        if (analysis.values[:, 0, 0] < 0).any()
        else basis.code.shear_offset(max(section.depth - 0.25, section.depth / 2))
    )
    lever, bare = arm.lever, Analysis(arm.pad.plan, arm.pad.loading)
    own = lever.forces(bare, arm.forces.ends._replace(end=lever.span + end))
    span = own.stretches[0]
    near = np.unique([*span.stations, *(lever.span + np.linspace(start, -half, 7))])
    near, far = near[(near >= span.low) & (near <= span.high)], np.linspace(half, max(end, half + 1e-3), 7)
    positions = [max(-half - offset, start), min(half + offset, end), *np.maximum(near - lever.span, start), *far]
    cuts = analysis.cut(0, positions)
    before, after = slice(2, 2 + len(near)), slice(2 + len(near), None)
    # The strap's own shear and moment act on the near side only; the worst of any row is added to the worst here.
    own_shear = float(np.abs(lever.diagram(bare, np.array([span.high]))[0]).max())
    shear = np.abs(cuts.shear[:2]) + [[own_shear], [0.0]]
    pulls = np.array([cuts.moment, -cuts.moment])
    inner = stretch_of(near, pulls[:, before], cuts.shear[before], analysis.name, None)
    outer = lever.span + end - section.depth / 2
    overhang = stretch_of(
        lever.span + far, pulls[:, after], cuts.shear[after], analysis.name, (min(lever.span + half, outer), outer)
    )
    alone = np.array([np.interp(near, span.stations, moments) for moments in span.moments])
    padded = inner.moments > alone
    names = [
        [inner.names[face][i] if padded[face, i] else span.name(face, at, 0.0) for i, at in enumerate(near)]
        for face in (0, 1)
    ]
    assert span.shears is not None and inner.shears is not None
    shears = np.interp(near, span.stations, span.shears) + inner.shears
    sheared = [span.greatest_shear(at - 1e-6, at + 1e-6)[1] for at in near.tolist()]
    most = max(span.shear, inner.shear + own_shear)
    whole = Stretch(near, alone + inner.moments, names, most, None, shears, sheared)

    def worse(known: Demand, value: float, name: str, at: float | None, symbol: str, unit: str) -> Demand:
        if value <= max(known.value, NEGLIGIBLE):
            return known
        return Demand(value, name, at, (Step(symbol, "", {}, value, unit, note=_OVER_PAD),))

    moments = list(own.moments)
    for face, stretch in product((0, 1), (whole, overhang)):
        at = float(stretch.stations[stretch.moments[face].argmax()])
        # A short overhang spreads its load directly, which leaves its bars only the tension shift to anchor.
        anchored = at if whole.low < at and (end - half > section.depth / 2 or at < lever.span + start) else None
        moments[face] = worse(moments[face], stretch.peaks[face], stretch.name(face, at, 0.0), anchored, "M_u", "kN·m")
    row = int(shear.max(axis=0).argmax())
    return own._replace(
        moments=(moments[0], moments[1]),
        shears=(worse(own.shears[0], float(shear.max()), analysis.name(row), None, "V_u", "kN"), own.shears[1]),
        stretches=(whole, *own.stretches[1:], overhang),
        torque=max(own.torque, torque(analysis, [-half, half]), key=lambda demand: demand.value),
    )
