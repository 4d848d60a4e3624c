"""Turns a checked pad into records: concrete, 3D bars, necks and diagrams."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ....model import BarSet, Diagram, Figures, Foundation, Neck, Outline, Pad, Point3, Support, say
from ....model.foundation import FoundationType
from ....model.geometry import bounds, box, perimeter
from ...codes.protocol import Array
from ...concrete.bars import bent_bars, link_path
from ...concrete.lap_checks import lap_checks
from ...concrete.laps import Cross, Tension, stock_length
from ...concrete.mesh import layer_bars
from ...loads.actions import combination_totals
from ...members.column.starters import starter_bars
from ...statics import inset
from ..surroundings import Surroundings
from .analysis import Analysis
from .elastic import flexible
from .rock import hoops
from .sections import BOTTOM
from .sizing import PadDesign, mat_height

_TIE_RETURN = 0.5  # round each corner, where the ring tie is too long to be one bar
_FLEXIBLE = say("Too flexible to count as rigid: designed for the worse of a rigid footing and a beam on springs.")


def pad_foundation(design: PadDesign, room: Surroundings, kind: FoundationType | None = None) -> Foundation:
    basis, actions, loading = design.loading.basis, design.actions, design.loading
    pad = pad_record(design, room)
    bars = [*pad_bars(design, "pad:0")]
    if len(actions.stems) == 1:
        bars += _ring_tie(design)
    supports = [stem.support for stem in actions.stems if stem.support]
    for support in supports:
        bars += starter_bars(support, pad.outline, pad.bottom + mat_height(design.steel, basis), pad.top, basis)
    pressures = (design.pressure,) if design.pressure else ()
    figures = Figures(pressures, pad_diagrams(design), (), combination_totals(actions.columns, basis))
    return Foundation(
        kind or ("isolated" if len(actions.columns) == 1 else "combined"), actions.columns, (pad,),
        (*design.ground_checks, *design.slab_checks, *lap_checks(bars, basis)), loading.ground.level,
        necks=tuple(necks(supports, pad.top)), bars=tuple(bars), figures=figures, notes=pad_notes(design),
    )  # fmt: skip


def pad_record(design: PadDesign, room: Surroundings, columns: tuple[str, ...] | None = None) -> Pad:
    plan, basis, world = design.plan, design.loading.basis, design.plan.frame.world_outline
    plain = None if not basis.spec.plain else plan.soil if basis.projection else _blinding(design, room)
    edge = plan.edge_thickness(design.thickness, basis)
    haunched = plan.top is not None and edge < design.thickness - 1e-9
    return Pad(
        world(plan.outline), design.loading.ground.bottom, design.thickness, columns or design.actions.columns,
        world(plain) if plain else None, basis.spec.plain, plan.frame.degrees, plan.kind,
        top_outline=world(plan.top) if plan.top and haunched else None, edge_thickness=edge if haunched else None,
    )  # fmt: skip


def _blinding(design: PadDesign, room: Surroundings) -> Outline:
    """It projects half the gap between footings at most, so that two never overlap, and never over a line."""
    plan, basis = design.plan, design.loading.basis
    reach = basis.blinding_reach
    x0, y0, x1, y1 = plan.extent
    if plan.kind == "rectangle":
        choices = [box(x0 - x, y0 - y, x1 + x, y1 + y) for x, y in ((reach, reach), (0, reach), (reach, 0))]
    else:
        grown = shapely.orient_polygons(shapely.Polygon(plan.outline).buffer(reach, join_style="mitre"))
        choices = [tuple(grown.exterior.coords[:-1])]
    lines = Surroundings(room.lines).local(plan.frame)
    return next((choice for choice in choices if lines.holds(choice)), plan.outline)


def pad_notes(design: PadDesign) -> tuple[str, ...]:
    loading, notes = design.loading, []
    if loading.ground.deepened:
        notes.append(
            say(
                "Founded {depth:m} below the ground, deeper than set, to stay under the column bases.",
                depth=loading.ground.depth,
            )
        )
    if flexible(design.plan, loading):
        notes.append(_FLEXIBLE)
    return tuple(notes)


def pad_bars(design: PadDesign, host: str) -> Iterator[BarSet]:
    plan, basis, bottom = design.plan, design.loading.basis, design.loading.ground.bottom
    for (face, axis), layer in design.steel.items():
        outer = axis == plan.main_axis
        depth = basis.spec.cover + layer.diameter / 2 + (0 if outer else design.steel[face, 1 - axis].diameter)
        level = bottom + depth if face == BOTTOM else bottom + design.thickness - depth
        name = "BT"[face] + "21"[outer]
        other = design.steel[face, 1 - axis]
        cross = Cross(other.diameter, max(run.spacing for run in other.runs))
        lapped = plan.size[axis] + 2 * layer.leg > stock_length(layer.diameter, basis)
        yield from layer_bars(
            layer, axis, "bottom" if face == BOTTOM else "top", name, plan.outline, plan.frame, level, host, basis,
            _tension(design, face, axis) if lapped and not plan.rib else None, cross,
        )  # fmt: skip
    yield from _hoops(design, host)


def _tension(design: PadDesign, face: int, axis: int) -> Tension:
    """So that laps keep away from the peaks."""
    analysis, (start, end) = Analysis(design.plan, design.loading), design.plan.span(axis)
    faces = (min(max(s, start), end) for *ends, _ in analysis.faces(axis) for s in ends)
    stations = sorted({*np.linspace(start, end, 81).tolist(), *faces})
    moments = analysis.cut(axis, stations).moment * (1 if face == BOTTOM else -1)
    return Tension(np.array(stations), np.maximum(moments.max(axis=1), 0.0))


def _ring_tie(design: PadDesign) -> list[BarSet]:
    """Round the top of the bent-up ends, inside them."""
    plan, basis = design.plan, design.loading.basis
    layers = [design.steel[BOTTOM, axis] for axis in (0, 1)]
    if not basis.code.practice.ring_tie or plan.kind != "rectangle" or not all(layer.leg for layer in layers):
        return []
    sizes = (*basis.spec.link_sizes, *basis.spec.bar_sizes)
    diameter = min((size for size in sizes if size >= basis.code.practice.ring_tie - 1e-9), default=max(sizes))
    level = design.loading.ground.bottom + plan.edge_thickness(design.thickness, basis) - basis.spec.cover - 0.07
    return _rings(design, diameter, level, "pad:0", "ring tie")


def _hoops(design: PadDesign, host: str) -> list[BarSet]:
    """Against splitting on rock. They lie inside the ring tie, where there is one."""
    if not any(check.name == "splitting" for check in design.slab_checks):
        return []
    found = hoops(Analysis(design.plan, design.loading), design.thickness)
    if found is None:
        return []
    top, depths = design.loading.ground.bottom + design.thickness, found.depths
    rise = (depths[-1] - depths[0]) / max(len(depths) - 1, 1)
    tie = max((bars.diameter for bars in _ring_tie(design)), default=0.0)
    return _rings(design, found.diameter, top - depths[-1], host, "hoops", len(depths), rise, tie)


def _rings(
    design: PadDesign,
    diameter: float,
    level: float,
    host: str,
    name: str,
    count: int = 1,
    rise: float = 0.0,
    within: float = 0.0,
) -> list[BarSet]:
    """Level ties round a rectangle, `within` inside the bent ends of its bars."""
    plan, basis = design.plan, design.loading.basis
    bends = max(layer.diameter for layer in design.steel.values())
    x0, y0, x1, y1 = bounds(inset(plan.outline, basis.spec.cover + bends + within + diameter / 2))
    ring = box(x0, y0, x1, y1)
    corners: list[Point3] = [(*plan.frame.world(point), level) for point in ring]
    radius = basis.code.bend_radius(diameter)
    if perimeter(ring) + 0.5 <= basis.settings.footings.stock_length_m:
        paths = [link_path(corners, diameter, radius)]
    else:
        paths = []
        for index, start in enumerate(corners):
            corner, onward = np.array(corners[(index + 1) % 4]), np.array(corners[(index + 2) % 4])
            tip = corner + (onward - corner) * _TIE_RETURN / np.linalg.norm(onward - corner)
            paths.append([start, corners[(index + 1) % 4], tuple(tip.tolist())])
    group, step = f"{host} {name}", (0.0, 0.0, rise)
    return [
        bent_bars("tie", diameter, path, radius=radius, host=host, group=group, count=count, step=step)
        for path in paths
    ]


def necks(supports: Sequence[Support], top: float) -> Iterator[Neck]:
    return (Neck(s.column, s.outline, top, s.z, s.pedestal) for s in supports if s.z > top + 1e-6)


def pad_diagrams(design: PadDesign) -> tuple[Diagram, ...]:
    """Along a combined footing, or along the inner pad that a strap runs through."""
    stems = design.actions.stems
    if not (stems[0].support if design.plan.rib else len(stems) > 1):
        return ()
    analysis, plan = Analysis(design.plan, design.loading), design.plan
    start, end = plan.span(0)
    faces = (min(max(s, start), end) for *ends, _ in analysis.faces(0) for s in ends)
    stations = sorted({*np.linspace(start, end, 41).tolist(), *faces})
    cuts, middle = analysis.cut(0, stations), sum(plan.span(1)) / 2
    ends = plan.frame.world((start, middle)), plan.frame.world((end, middle))
    return envelopes(ends, [s - start for s in stations], cuts.shear, cuts.moment)


def envelopes(ends: Outline, stations: Sequence[float], shear: Array, moment: Array) -> tuple[Diagram, ...]:
    return tuple(
        Diagram(
            name,
            unit,
            ends[0],
            ends[1],
            tuple(stations),
            tuple(values.min(axis=1).tolist()),
            tuple(values.max(axis=1).tolist()),
        )
        for name, unit, values in (("shear", "kN", shear), ("moment", "kN·m", moment))
    )
