"""Turns a checked strap footing into records."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from ....model import BarSet, Check, Diagram, Figures, Foundation, Frame, Neck, say
from ....model.instructions import CORNER_SLAB, RAISED_STRAP, SLANTED_END, cast_in_anchor
from ...concrete.lap_checks import lap_checks
from ...loads.actions import combination_totals
from ...members.beam.build import cage_bars
from ...members.beam.checks import beam_notes
from ...members.column.starters import starter_bars
from ..pad.analysis import Analysis
from ..pad.build import envelopes, necks, pad_bars, pad_diagrams, pad_notes, pad_record
from ..pad.sizing import PadDesign, mat_height
from ..surroundings import Surroundings
from .arm import Arm
from .design import StrapDesign
from .pier import pier_bars
from .reach import seat_of, stands_on

_NO_BEARING = say("The strap bears on no soil: leave loose fill or a void former under it between the pads.")
_NO_TWIST = say("Not checked: the strap's twist between pads that tilt unequally, which equilibrium does not need.")
_NO_TIE = say(
    "Not checked: the tie force in the layer of a pad's bars that lies within 30° of a skew strap. "
    "It is checked in bending."
)
_NO_PUNCHING = say("A column that stands on a strap cannot punch its pad: the strap's shear is checked instead.")
_NECK_UNRELIEVED = say(
    "Not checked: the neck under a raised strap's inner end with the strap's force. It has its column's own loads."
)
_KEPT_LEVEL = say("The straps are level with the pads, since a corner pad is cast with its two straps.")
_WHOLE_RELIEF = say(
    "Ready-made combinations do not show which load is live, so in them the whole pull of the strap relieves the "
    "inner pad."
)


def strap_foundation(design: StrapDesign, room: Surroundings) -> Foundation:
    """Edge pads come first, in the order of their straps; the anchoring pads are last."""
    basis, arms, beams, parts = design.basis, design.arms, design.beams, list(design.pads.values())
    pads = [pad_record(part, room, columns) for columns, part in design.pads.items()]
    bars: list[BarSet] = [bars for index, part in enumerate(parts) for bars in pad_bars(part, f"pad:{index}")]
    stubs: list[Neck] = []
    for index, (arm, beam) in enumerate(zip(arms, beams, strict=True)):
        cage = cage_bars(arm.lever.line, beam.bottom, arm.lever.section, arm.cage, arm.forces, f"strap:{index}", basis)
        stirrups = [each for each in cage if each.role == "stirrup"]
        bars += cage
        for pier in (pier for pier in design.piers if pier.beam == beam):
            bars += pier_bars(pier, f"pad:{design.columns.index(pier.column)}", stirrups)
            stubs += pier.necks
    for part, pad in zip(parts, pads, strict=True):
        for support in (basis.supports[name] for name in pad.columns):
            top, face = seat_of(support, pad.top, [beam for beam in beams if beam.bottom < pad.bottom + 1e-6])
            bars += starter_bars(support, pad.outline, pad.bottom + mat_height(part.steel, basis), top, basis, face)
            stubs += necks([support], top)
    checks = [_named(check, part) for part in parts for check in (*part.ground_checks, *part.slab_checks)]
    checks += (
        *(check for arm in arms for check in arm.checks),
        *chain(*design.joints.values()),
        *lap_checks(bars, basis),
    )
    figures = Figures(
        tuple(part.pressure._replace(pad=index) for index, part in enumerate(parts) if part.pressure),
        (*(diagram for arm in arms for diagram in _diagrams(arm)), *chain(*map(pad_diagrams, design.anchors))),
        totals=combination_totals(design.columns, basis),
    )
    return Foundation(
        "strap", design.columns, tuple(pads), tuple(checks),
        min(part.loading.ground.level for part in parts), straps=tuple(beams), necks=tuple(stubs), bars=tuple(bars),
        figures=figures, notes=tuple(dict.fromkeys(_notes(design))), anchors=design.outside,
    )  # fmt: skip


def _notes(design: StrapDesign) -> Iterator[str]:
    basis, arms, beams = design.basis, design.arms, design.beams
    ribs = [part.plan.rib for part in design.pads.values() if part.plan.rib]
    yield _NO_BEARING
    if any(stands_on(basis.supports[name], [beam.outline for beam in beams]) for name in design.edges):
        yield _NO_PUNCHING
    yield from (note for pad in design.anchors or list(design.pads.values())[:1] for note in pad_notes(pad))
    yield from [SLANTED_END] * any(beam.shaped for beam in beams)
    yield from [_NO_TWIST] * any(arm.forces.torque.value for arm in arms)
    yield from [_NO_TIE] * any(_nearly_along(rib.frame) for rib in ribs)
    if any(rib.second for rib in ribs):
        yield CORNER_SLAB
        yield from [_KEPT_LEVEL] * (basis.settings.footings.strap_level in ("above", "high"))
    yield from [cast_in_anchor(", ".join(design.outside))] * bool(design.outside)
    yield from [RAISED_STRAP, _NECK_UNRELIEVED] * bool(design.piers)
    yield from (note for arm in arms for note in beam_notes(arm.lever.section, arm.cage, arm.forces, basis))
    if any(case.startswith(("SLS", "ULS")) for name in design.edges for case in basis.members[name].loads):
        yield _WHOLE_RELIEF


def _nearly_along(rib: Frame) -> bool:
    return 1e-6 < min(abs(rib.sin), abs(rib.cos)) < 0.5


def _named(check: Check, part: PadDesign) -> Check:
    """Each pad's checks say which pad they are of."""
    if any(stem.name in check.where for stem in part.actions.stems):
        return check
    return check._replace(where=say("pad of {name}, {place}", name=part.actions.label, place=check.where))


def _diagrams(arm: Arm) -> tuple[Diagram, ...]:
    """Up to the inner column, as the strap alone carries it."""
    lever, start = arm.lever, arm.forces.ends.start
    half = lever.column.stems[0].half_size(lever.line.degrees)
    marks = [lever.faces[1], lever.clear[1]] if arm.facing else []
    stations = np.unique([*np.linspace(start, lever.span, 41), half, lever.clear[0], *marks])
    shear, moment = lever.envelope(Analysis(arm.pad.plan, arm.pad.loading), stations)
    if arm.facing:
        other, pad = arm.facing
        back = other.envelope(Analysis(pad.plan, pad.loading), lever.span - stations[::-1])
        between = (stations >= 0)[:, None]
        shear, moment = shear - between * back[0][::-1, ::-1], moment + between * back[1][:, ::-1]
    ends = lever.line.world((start, 0.0)), lever.line.world((lever.span, 0.0))
    return envelopes(ends, (stations - start).tolist(), np.hstack(list(shear)), np.hstack(list(moment)))
