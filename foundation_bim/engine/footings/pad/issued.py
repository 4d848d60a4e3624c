"""Reads a pad's concrete and bars back from its record, and checks them as any other pad is checked."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from ....model import BarSet, Foundation, Frame, Outline, Pad, say
from ....model.geometry import SURVEY, area
from ...basis import Basis
from ...concrete.issued import EXACT, Line, NotKept, along, direction, lines_of, odd_bars, unreadable
from ...concrete.mesh import SHORTEST_BAR, Layer, Run
from ...loads.actions import Actions, column_actions
from ...loads.patterns import with_patterns
from ...statics import chord, half_planes, inset
from ..protocol import Brief, Offer
from .held import HeldPad
from .kind import PadOffer
from .plan import Plan, Rib
from .sections import BOTTOM, TOP
from .sizing import check_pad
from .slab import Key

_ROW = 1.0  # columns that are farther apart across a footing need a raft's analysis


def issued_pads(brief: Brief) -> Iterator[Offer]:
    """Under one column or a row of them."""
    record, basis = brief.issued, brief.basis
    assert record is not None
    if len(record.pads) != 1 or record.straps:
        raise unreadable(say("its concrete is not of a shape that the checks know"))
    (pad,), actions = record.pads, with_patterns(column_actions(brief.members, basis), basis)
    plan = read_plan(pad, Frame.at(actions.stems[0].centre, pad.rotation), basis)
    require_row(plan, actions)
    steel = read_steel(record, "pad:0", plan, basis)
    if record.figures.restraint and len(brief.members) == 1 and basis.settings.footings.restrained:
        yield HeldPad(brief).checked(plan, pad.thickness, steel)
    else:
        yield PadOffer(check_pad(plan, actions, pad.thickness, steel, basis))


def require_row(plan: Plan, actions: Actions) -> None:
    offsets = [plan.frame.local(stem.centre)[1] for stem in actions.stems]
    if max(offsets) - min(offsets) > _ROW + SURVEY or (len(offsets) > 1 and (plan.top or plan.kind == "circle")):
        raise NotKept(say("Its columns are no longer in a row along it."))


def read_plan(pad: Pad, frame: Frame, basis: Basis, rib: Rib | None = None) -> Plan:
    """`frame` is turned as the pad is."""

    def local(points: Outline) -> Outline:
        return tuple((round(x, 9), round(y, 9)) for x, y in frame.local_outline(points))

    outline = local(pad.outline)
    soil = local(pad.plain_outline) if pad.plain_outline and basis.projection else outline
    if pad.shape != "polygon" and not pad.holes and all(map(_convex, (outline, soil))):
        plan = Plan(frame, outline, soil, pad.shape, rib, local(pad.top_outline) if pad.top_outline else None)
        square = abs(plan.size[0] * plan.size[1] - area(outline)) < EXACT
        if square or pad.shape != "rectangle":
            return plan
    raise unreadable(say("its concrete is not of a shape that the checks know"))


def _convex(outline: Outline) -> bool:
    planes = half_planes(outline)
    return area(outline) > 0 and all(a + b * x + c * y > -EXACT for a, b, c in planes for x, y in outline)


def layers_of(record: Foundation, host: str, frame: Frame) -> dict[Key, list[BarSet]]:
    """The sets of a slab's mats, by face and axis."""
    found: dict[Key, list[BarSet]] = {}
    for bars in record.bars:
        if bars.host == host and bars.role in ("bottom", "top"):
            way = direction(bars)
            axis = int(abs(way.cos * frame.cos + way.sin * frame.sin) < 0.5)
            found.setdefault((BOTTOM if bars.role == "bottom" else TOP, axis), []).append(bars)
    if not all((face, axis) in found for face in {BOTTOM, *(face for face, _ in found)} for axis in (0, 1)):
        raise unreadable(say("a layer of its bars is missing"))
    return found


def slab_lines(sets: Sequence[BarSet], frame: Frame, axis: int) -> list[Line]:
    """In the slab's own axes, in order across it."""
    lines = lines_of(sets, along(frame, axis))
    return sorted(
        (line._replace(across=-line.across) if axis else line for line in lines), key=lambda line: line.across
    )


def read_steel(record: Foundation, host: str, plan: Plan, basis: Basis) -> dict[Key, Layer]:
    steel = {}
    for (face, axis), sets in layers_of(record, host, plan.frame).items():
        lines = slab_lines(sets, plan.frame, axis)
        if len({line.diameter for line in lines}) > 1 or not all(bars.spacing > 0 for bars in sets):
            raise odd_bars(sets)
        leg = min(line.leg(end) for line in lines for end in (0, 1))
        steel[face, axis] = Layer(lines[0].diameter, _runs(lines, plan, axis, basis), leg)
    return steel


def _runs(lines: Sequence[Line], plan: Plan, axis: int, basis: Basis) -> tuple[Run, ...]:
    """One for each group. Two of them share the gap between their bars in the ratio of their spacings."""
    groups: dict[str, list[Line]] = {}
    for line in lines:
        groups.setdefault(line.bars.group, []).append(line)
    runs = []
    for own in groups.values():
        spacing = own[0].bars.spacing
        first = median(line.across - index * spacing for index, line in enumerate(own))
        runs.append(Run(*plan.span(1 - axis), round(first, 9), spacing, len(own)))
    for index, (before, after) in enumerate(pairwise(list(runs))):
        last = before.positions()[-1]
        limit = last + (after.first - last) * before.spacing / (before.spacing + after.spacing)
        runs[index], runs[index + 1] = runs[index]._replace(high=limit), runs[index + 1]._replace(low=limit)
    if any(run.high <= run.low for run in runs):
        raise odd_bars([line.bars for line in lines])
    return tuple(_with_stubs(runs, plan, axis, lines[0].diameter, basis))


def _with_stubs(runs: list[Run], plan: Plan, axis: int, diameter: float, basis: Basis) -> list[Run]:
    """A run also counts its outermost places, where a round or tapered pad is too narrow for a bar."""
    clear = basis.spec.cover + diameter / 2
    (low, high), inner = plan.span(1 - axis), inset(plan.outline, clear)

    def stub(position: float) -> bool:
        ends = chord(inner, 1 - axis, position) if inner else None
        return low + clear < position < high - clear and (ends is None or ends[1] - ends[0] < SHORTEST_BAR)

    while stub(runs[0].first - runs[0].spacing):
        runs[0] = runs[0]._replace(first=runs[0].first - runs[0].spacing, number=runs[0].number + 1)
    while stub(runs[-1].first + runs[-1].number * runs[-1].spacing):
        runs[-1] = runs[-1]._replace(number=runs[-1].number + 1)
    return runs
