"""Where an edge column's pad may lie, and the axes of its straps."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ....model import Frame, Outline, Point
from ....model.geometry import SURVEY, bounds, rectangle
from ....settings.footings import Fixed
from ...members.column.breakout import holds_cone, stretched
from ..pad.corner import LONGEST_OVERHANG, panel
from ..pad.fitting import Extent, Fitter, first_true
from ..pad.fixed import fixed_error, fixed_plan, require_standing
from ..pad.isolated import standing
from ..pad.loading import PadLoading, pad_loading
from ..pad.plan import Plan, Rib, Second
from ..surroundings import Surroundings
from .corner import CornerLever
from .lever import Lever, angle_between
from .reach import OVERHANG

MOST_ASKEW = 10.0  # degrees between a corner pad's side and its strap

_LEANING = 0.02  # the most that a pad gives up to a line that is not quite square to it
_WIDER = 12  # widths tried for each length of a corner pad
_IN_LINE = 0.02  # a strap that misses its anchor's centre by less stays square to the property line


class Place(NamedTuple):
    """One position of the pad. `plans` sizes it there, under some loads and in some room."""

    frame: Frame
    centroid: Point
    ends: tuple[float, ...]  # of the pad, along each strap
    plans: Callable[[PadLoading, Rib, Surroundings], list[Plan]]


def strap_axis(
    column: Outline, partner: Outline, centres: tuple[Point, Point], width: float, room: Surroundings, aside: bool,
    covers_both: bool,
) -> Frame | None:  # fmt: skip
    """From beside the column, and square to the nearest line where the partner allows.

    One that may step `aside` runs along a line, on a column that is flush with it.
    """
    through = Frame.towards(*centres)
    nearest = room.line_frame(centres[0]) or through
    square = Frame.at(centres[0], through.degrees - (through.degrees - nearest.degrees + 45) % 90 + 45)
    if not aside:
        return square if abs(square.local(centres[1])[1]) < _IN_LINE else through
    for line in (square, through):
        (back, right, _, left), (_, low, front, high) = (bounds(line.local_outline(o)) for o in (column, partner))
        before, after = Surroundings(room.lines).local(line).reach(1, 0.0, back + SURVEY, front - SURVEY)
        if covers_both:
            right, left = min(right, low), max(left, high)
        first = max(before.position + width / 2 + 1e-4, left - width / 2 - OVERHANG / 2, low - SURVEY)
        last = min(after.position - width / 2 - 1e-4, right + width / 2 + OVERHANG / 2, high + SURVEY)
        if first <= last:
            return Frame.at(line.world((0.0, min(max(0.0, first), last))), line.degrees)
    return None


def rib_of(levers: Sequence[Lever], frame: Frame) -> Rib:
    """The straps of one column, in its pad's axes."""
    if len(levers) == 1:
        line, stem = levers[0].line, levers[0].column.stems[0]
        axis = Frame.at(frame.local(line[:2]), line.degrees - frame.degrees)
        return Rib(axis, levers[0].section.width, 2 * stem.half_size(line.degrees))
    along, across = _by_axis(levers, frame)
    askew = sum(math.sin(math.radians(angle_between(lever.line, frame))) for lever in levers)
    crossing = Frame(frame.local(across.line[:2])[0], frame.local(along.line[:2])[1])
    return Rib(crossing, along.section.width, second=Second(across.section.width, round(1 + askew, 2) ** 2))


def _by_axis(levers: Sequence[Lever], frame: Frame) -> list[Lever]:
    return sorted(levers, key=lambda lever: -abs(_direction(lever, frame)[0]))


def _direction(lever: Lever, frame: Frame) -> Point:
    turned = Frame.at((0.0, 0.0), lever.line.degrees - frame.degrees)
    return turned.cos, turned.sin


def coupled(levers: Sequence[Lever], centroid: Point) -> tuple[Lever, ...]:
    """One column's levers, which share its pad if there are two."""
    if len(levers) == 1:
        return tuple(levers)
    fields = [{name: getattr(lever, name) for name in Lever.__dataclass_fields__} for lever in levers]
    return tuple(
        CornerLever(**own, other=other, middle=centroid) for own, other in zip(fields, levers[::-1], strict=True)
    )


def fixed_places(lever: Lever, fixed: Fixed, room: Surroundings) -> Iterator[Place]:
    """For a pad of a given size."""
    line = lever.line
    for frame in frames(lever, room, fixed):
        plan = fixed_plan(fixed, frame, (0.0, 0.0), room, lever.basis, None)
        x0, _, x1, _ = bounds(line.local_outline(frame.world_outline(plan.outline)))
        require_standing(plan, lever.column)
        if x1 >= lever.span:
            raise fixed_error(fixed.columns, "the edge pad reaches the inner column; shorten it, or combine the two")
        yield Place(frame, line.world(((x0 + x1) / 2, 0.0)), (x1,), _always(plan))


def _always(plan: Plan) -> Callable[[PadLoading, Rib, Surroundings], list[Plan]]:
    return lambda _, rib, __: [replace(plan, rib=rib)]


def frames(lever: Lever, room: Surroundings, fixed: Fixed | None) -> list[Frame]:
    """Square to the strap, and square to the nearest thing in the way."""
    centre, line = lever.column.stems[0].centre, lever.line
    if fixed and fixed.rotation_deg is not None:
        return [Frame.at(centre, fixed.rotation_deg)]
    edge = room.line_frame(centre) or Surroundings(room.obstacles).line_frame(centre) or line
    turn = (line.degrees - edge.degrees + 45) % 90 - 45
    own, square = Frame.at(centre, line.degrees), Frame.at(centre, line.degrees - turn)
    return [own] if abs(turn) < 0.1 else [square, own]


def edge_places(lever: Lever, alone: PadLoading, frame: Frame, room: Surroundings) -> Iterator[Place]:
    """For a pad on one strap, the shortest first: its eccentricity costs more than its width."""
    basis, direction, line = lever.basis, _direction(lever, frame), lever.line
    fitter = Fitter(pad_loading(lever.column, frame, alone.thickness, basis), room, standing(lever.column))
    side = max(math.sqrt(alone.least_area), basis.code.practice.min_width)
    behind = {
        axis: _room_behind(fitter, axis, direction[axis] < 0, side) for axis in (0, 1) if abs(direction[axis]) > 0.3
    }
    nearest = min(behind, key=lambda key: (behind[key] > min(behind.values()) + SURVEY, -abs(direction[key])))
    axis = 0 if behind.get(0, math.inf) < 0.6 * side else nearest
    if behind[axis] > 2 * side + 2:
        return
    sign, aspect = math.copysign(1, direction[axis]), basis.settings.footings.max_aspect
    length = basis.size_over(max(side / math.sqrt(aspect), 2 * behind[axis] + 0.1, basis.code.practice.min_width))
    while (end := (length - behind[axis]) / abs(direction[axis])) < lever.clear[1] + 0.5:
        fulcrum = (length / 2 - behind[axis]) / abs(direction[axis])
        low, high = sorted((-sign * behind[axis], sign * (length - behind[axis])))
        centroid = line.world((fulcrum, 0.0))

        def plans(
            loading: PadLoading,
            rib: Rib,
            room: Surroundings,
            low: float = low,
            high: float = high,
            at: Point = centroid,
        ) -> list[Plan]:
            under = rectangle(at, 0.01, max(rib.width - 0.2, 0.01), line.degrees)
            fitter = Fitter(loading, room, [*standing(lever.column), under], rib)
            along = fitter.limited(axis, low, high, fitter.limits(axis))
            widest = aspect * (high - low) + 2 * basis.projection
            plan = along and fitter.widen(axis, along, frame.local(at)[1 - axis], widest, slide=basis.module / 2)
            return [plan] if plan and fitter.room.holds(plan.soil) else []

        yield Place(frame, centroid, (end,), plans)
        length = basis.round_up(length * 1.04 if length < side and abs(direction[axis]) > 0.99 else length * 1.1)


def corner_places(levers: Sequence[Lever], alone: PadLoading, room: Surroundings) -> Iterator[Place]:
    """For a pad on two straps, square to the nearest line: the smallest and squarest first."""
    column, basis = levers[0].column, levers[0].basis
    centre = column.stems[0].centre
    frame = room.line_frame(centre) or Frame.at(centre, levers[0].line.degrees)
    ordered = _by_axis(levers, frame)
    ways = [_direction(lever, frame)[axis] for axis, lever in enumerate(ordered)]
    if min(map(abs, ways)) < math.cos(math.radians(MOST_ASKEW)):
        return
    fitter = Fitter(pad_loading(column, frame, alone.thickness, basis), room, standing(column))
    practice, aspect = basis.code.practice, basis.settings.footings.max_aspect
    side = max(math.sqrt(alone.least_area), practice.min_width)
    behind = [_room_behind(fitter, axis, ways[axis] < 0, side) for axis in (0, 1)]
    limits = [fitter.limits(axis) for axis in (0, 1)]

    def extent(axis: int, size: float) -> Extent | None:
        back = min(behind[axis], 0.35 * size if behind[axis] > 0.4 * size + SURVEY else size)
        back = max(back, min(behind[axis], abs(fitter.covered[axis][ways[axis] < 0]) + 0.1))
        low, high = sorted(math.copysign(1, ways[axis]) * at for at in (-back, size - back))
        ahead = abs(limits[axis][ways[axis] > 0].position)
        return fitter.limited(axis, low, high, limits[axis]) if size - back < ahead + SURVEY else None

    steps = range(
        round(basis.size_over(max(practice.min_width, side / 1.5)) / basis.module), int(2.5 * side / basis.module)
    )
    options = [[found for step in steps if (found := extent(axis, step * basis.module))] for axis in (0, 1)]

    options = _round_the_cone(options, fitter)
    hanging = sum(lever.weights[1][2] * lever.span / 2.5 for lever in levers) / float(alone.net_limits.min())

    def needed(x: Extent, y: Extent) -> float:
        eased = sum(abs(each.low + each.high) / 2 / lever.span for each, lever in zip((x, y), ordered, strict=True))
        return (alone.least_area + hanging) / (1 - eased) if eased < 0.8 else math.inf

    def price(pair: tuple[Extent, Extent]) -> tuple[float, float]:
        """Of two that differ only in which side is longer, that with the long side on the shorter strap wins."""
        x, y = (each.size for each in pair)
        return round(x * y * (1 + 0.1 * abs(math.log(x / y))), 3), (x - y) * (ordered[0].span - ordered[1].span)

    def enough(x: Extent) -> Iterator[tuple[Extent, Extent]]:
        wide = (y for y in options[1] if max(x.size / aspect, 0.97 * alone.least_area / x.size) <= y.size + 1e-9)
        return islice(
            ((x, y) for y in wide if y.size <= aspect * x.size + 1e-9 and x.size * y.size >= 0.97 * needed(x, y)),
            _WIDER,
        )

    pairs = [pair for x in options[0] for pair in enough(x)]
    fitter.rib = rib_of(levers, frame)
    for pair in sorted(pairs, key=price):
        plan = fitter.eased(fitter.rectangle(*pair))
        panels = [panel(plan, axis) for axis in (0, 1)]
        if fitter.room.holds(plan.soil) and all(
            far * way > 0 and near <= LONGEST_OVERHANG * abs(far) for (far, near), way in zip(panels, ways, strict=True)
        ):
            outline = frame.world_outline(plan.outline)
            ends = tuple(max(x for x, _ in lever.line.local_outline(outline)) for lever in levers)
            yield Place(frame, frame.world(plan.middle), ends, _if_held(plan))


def _round_the_cone(options: list[list[Extent]], fitter: Fitter) -> list[list[Extent]]:
    """From the least pad that could hold its starters' cone. The two lines may cut that too much for any."""
    loading, support = fitter.loading, fitter.loading.actions.stems[0].support
    top = loading.ground.bottom + loading.thickness
    if not (all(options) and support and stretched(support, top, loading.basis)):
        return options

    def larger(step: int) -> list[list[Extent]]:
        return [each[min(step, len(each) - 1) :] for each in options]

    def holds(step: int) -> bool:
        plan = fitter.rectangle(*(each[0] for each in larger(step)))
        return holds_cone(support, plan.frame.world_outline(plan.outline), top, loading.basis, True)

    least = first_true(holds, 0, max(map(len, options)) - 1, 0)
    return [[], []] if least is None else larger(least)


def _if_held(plan: Plan) -> Callable[[PadLoading, Rib, Surroundings], list[Plan]]:
    def plans(loading: PadLoading, rib: Rib, room: Surroundings) -> list[Plan]:
        found = replace(plan, rib=rib)
        held = loading.linear_ratio(found) <= 1 + 1e-9 and not loading.hopeless and loading.holds(found)
        return [found] if held and room.holds(plan.frame.world_outline(plan.soil)) else []

    return plans


def _room_behind(fitter: Fitter, axis: int, end: int, side: float) -> float:
    """From the column's centre. A line that is nearly square to the pad comes nearest at one of its corners."""
    own, column = abs(fitter.limits(axis)[end].position), abs(fitter.covered[axis][end])
    before, after = (limit.position for limit in fitter.limits(1 - axis))
    for half in (2 * side + 1, side):
        across = max(before + _LEANING, -half), min(after - _LEANING, half)
        wide = abs(fitter.limits(axis, across)[end].position)
        if max(own - _LEANING, column - OVERHANG / 2) <= wide < own:
            return wide
    return own
