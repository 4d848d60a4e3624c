"""An edge pad's checks that depend on its straps: its column's joint, punching, and a corner pad's edges."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....model import Beam, Check, Step, say
from ...loads.actions import Rows
from ..pad.analysis import Analysis
from ..pad.corner import pressures, twist
from ..pad.loading import pad_loading
from ..pad.sections import BOTTOM, TOP
from ..pad.sizing import PadDesign, check_pad
from .arm import joint_checks
from .lever import Lever
from .reach import stands_on

_ROUND_EDGE = say("The legs of the top and bottom bars lap round an edge that twists")


def edge_checks(lever: Lever, pad: PadDesign, beams: Sequence[Beam]) -> list[Check]:
    support = lever.basis.supports[lever.link[0]]
    checks = [] if stands_on(support, [beam.outline for beam in beams]) else punching_checks(lever, pad)
    return [*checks, *joint_checks(support, pad, beams), *_edge_laps(pad)]


def _edge_laps(pad: PadDesign) -> Iterator[Check]:
    """The twist runs down a free edge as a shear, which stresses the legs there as it does the bars."""
    plan, basis = pad.plan, pad.loading.basis
    if not (plan.rib and plan.rib.second):
        return
    analysis, code, cover = Analysis(plan, pad.loading), basis.code, basis.spec.cover
    pressure, row = max(pressures(analysis))
    moment = twist(plan, pressure)
    for axis in (0, 1):
        layers = [pad.steel[face, axis] for face in (BOTTOM, TOP)]
        inner = 0.0 if axis == plan.main_axis else sum(pad.steel[face, 1 - axis].diameter for face in (BOTTOM, TOP))
        between = pad.thickness - 2 * cover - inner
        needed = code.required_steel(moment, 1.0, between + cover - layers[0].diameter / 2) * plan.size[1 - axis]
        laps = []
        for layer in layers:
            lap = code.tension_lap(layer.diameter, top=False, spacing=layer.runs[0].spacing, cover=cover)
            laps.append((min(needed / layer.steel(*plan.span(1 - axis)), 1.0), lap))
        share, lap = max(laps, key=lambda each: each[0] * each[1].value)
        last = Step(
            "l_lap", "k*l_0", {"k": share, "l_0": lap.value * 1000}, share * lap.value * 1000, "mm", note=_ROUND_EDGE
        )
        where = say("{name}, legs of the bars along {axis}", name=pad.actions.label, axis="xy"[axis])
        there = max(min(sum(layer.leg for layer in layers) - between, between), 0.0)
        yield Check("lap", where, analysis.name(row), last.result, there * 1000, "mm", lap.clause, (*lap.steps, last))


def punching_checks(lever: Lever, pad: PadDesign) -> list[Check]:
    """Where it overhangs its strap: the pad as a slab under the whole column, with the rest at its centroid."""
    basis, reaction, frame = lever.basis, pad.actions.stems[0], pad.plan.frame
    column = pad_loading(replace(lever.column, lowest=pad.actions.lowest), frame, pad.thickness, basis)
    offset = np.subtract(lever.column.stems[0].centre, reaction.centre)
    height = lever.column.stems[0].z - pad.loading.ground.bottom

    def both(own: Rows, total: Rows) -> Rows:
        values = own.values[lever.sources(own)[0], 0]
        loads = values.copy()
        loads[:, 0] += column.necks[0] * total.weight_factor
        loads[:, 1:3] += height * loads[:, 3:] + np.outer(loads[:, 0], offset)
        return replace(total, values=np.stack([values, total.values.sum(axis=1) - loads], axis=1))

    actions = replace(
        pad.actions,
        stems=(
            lever.column.stems[0],
            reaction._replace(sides=(lever.section.width,) * 2, z=pad.loading.ground.bottom + pad.thickness),
        ),
        service=both(lever.column.service, pad.actions.service),
        strength=both(lever.column.strength, pad.actions.strength),
    )
    checks = check_pad(replace(pad.plan, rib=None), actions, pad.thickness, pad.steel, basis).slab_checks
    return [check for check in checks if check.name.startswith("punching")]
