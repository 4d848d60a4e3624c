"""Plans of a footing under columns in a row: a rectangle centred on their resultant, or a trapezoid."""

import math
from collections.abc import Iterator
from itertools import combinations

from ....model import Frame, Outline
from ....model.geometry import SURVEY, area
from ...basis import Basis
from ...loads.actions import Actions
from ...loads.patterns import with_patterns
from ...statics import half_planes
from ..surroundings import Surroundings
from .fitting import LARGEST, MARGIN, Extent, Fitter
from .hemmed import Bounds, cheapest_rectangles
from .isolated import standing
from .plan import Plan
from .sizing import FREE, Given, PadDesign, cheapest_pad

_OVERHANGS = (0.5, 0.75, 1.0)  # past the column farther from the resultant
_LONGEST = 3.0  # overhang, when the width is limited
_WIDEST = 2.5  # width over length
_ROW_OFFSET = 0.5  # how far a column may stand off the line of a row


def row_frames(actions: Actions) -> list[Frame]:
    """Axes along which the stems form a row: the first column's own if they serve, and the line through the ends."""
    stems = actions.stems
    pairs = combinations(stems, 2)
    first, last = max(pairs, key=lambda pair: round(math.dist(pair[0].centre, pair[1].centre), 6))
    if math.dist(first.centre, last.centre) < 1e-3:
        return [Frame.at(first.centre, first.rotation)]
    line = Frame.towards(first.centre, last.centre)
    turn = (line.degrees - first.rotation + 45) % 90 - 45
    frames = [Frame.at(first.centre, line.degrees - turn), line] if abs(turn) > 1e-4 else [line]

    def scatter(frame: Frame) -> float:
        offsets = [frame.local(stem.centre)[1] for stem in stems]
        return max(offsets) - min(offsets)

    return [frame for frame in frames if scatter(frame) <= (2 if frame is line else 1) * _ROW_OFFSET + 1e-6]


def design_combined(
    actions: Actions, room: Surroundings, basis: Basis, *, frame: Frame | None = None, given: Given = FREE,
    ceiling: float = math.inf,
) -> PadDesign | None:  # fmt: skip
    """None when the columns are not in a row or no outline fits, or none could cost as little as `ceiling`."""
    frames = [frame] if frame else row_frames(actions)
    if not frames:
        return None
    actions, attempt = with_patterns(actions, basis), None
    for axes in frames:
        design = cheapest_pad(
            lambda loading: _plans(Fitter(loading, room, standing(actions)), ceiling), actions, axes, basis, given
        )
        if design and design.passes:
            return design
        attempt = attempt or design
    return attempt


def _plans(fitter: Fitter, ceiling: float) -> list[Plan]:
    x, (before, after) = fitter.loading.resultant[0], fitter.limits(0)
    free = 2 * min(x - before.position, after.position - x)
    if plans := _in_the_open(fitter, free):
        return plans
    longest = fitter.least_size(0, x, _LONGEST) + 2 * fitter.basis.projection
    plans = [plan for _, plan in cheapest_rectangles(fitter, Bounds(0, longest, _WIDEST), ceiling)]
    if free >= fitter.least_size(0, x, 0.0) - SURVEY:  # a rectangle can be centred, so a taper gains nothing
        return plans
    tapered = list(_trapezoids(fitter, (0.25, 0.5, 0.75))) or list(_trapezoids(fitter, (MARGIN,)))
    # A rectangle is much simpler to reinforce, so a slight taper has to earn its place.
    simple = plans and tapered and area(plans[0].soil) <= 1.08 * min(area(plan.soil) for plan in tapered)
    return plans if simple or not tapered else tapered


def _in_the_open(fitter: Fitter, free: float) -> list[Plan]:
    """Centred on the resultant with the customary overhangs; nothing unless there is room for them all."""
    basis, (x, y) = fitter.basis, fitter.loading.resultant

    def rectangles(overhangs: tuple[float, ...]) -> list[Plan]:
        extents = [fitter.centred(x, basis.size_over(fitter.least_size(0, x, overhang))) for overhang in overhangs]
        plans = []
        for extent in extents if extents[-1].size <= free + SURVEY else ():
            if plan := fitter.widen(0, extent, y, _WIDEST * extent.size):
                plans.append(plan)
        return plans

    plans = rectangles(_OVERHANGS)
    side = math.sqrt(area(plans[-1].outline)) if plans else math.sqrt(fitter.loading.least_area) - 2 * basis.projection
    if side > fitter.least_size(0, x, _OVERHANGS[-1]):  # close, heavy columns: about equal overhangs instead
        reach = (side - fitter.least_size(0, x, 0.0)) / 2
        plans = rectangles((reach, reach + 0.25)) or plans
    elif len(plans) < len(_OVERHANGS):
        return []
    if plans and fitter.loading.actions.service.varied:  # length resists a load on one end better than width does
        longer = rectangles(((plans[-1].size[0] - fitter.least_size(0, x, 0.0)) / 2 + 0.5,))
        plans += [plan for plan in longer if area(plan.soil) < 0.97 * min(area(other.soil) for other in plans)]
    return plans


def _trapezoids(fitter: Fitter, overhangs: tuple[float, ...]) -> Iterator[Plan]:
    """Wide at the limit that is nearer to the resultant."""
    basis, (x, _) = fitter.basis, fitter.loading.resultant
    limits = before, after = fitter.limits(0)
    (first, last), span = fitter.covered[0], after.position - before.position
    from_low = x - before.position <= after.position - x
    covering = last - before.position if from_low else after.position - first
    if covering > LARGEST:
        return
    lengths = {min(basis.size_over(covering + overhang), span) for overhang in overhangs}
    for length in sorted(lengths):
        low = before.position if from_low else after.position - length
        extent = fitter.limited(0, low, low + length, limits)
        if extent and (plan := _trapezoid(fitter, extent)):
            yield plan


def _trapezoid(fitter: Fitter, extent: Extent) -> Plan | None:
    basis, (x, y) = fitter.basis, fitter.loading.resultant
    # From the centroid x = (L/3)(B1 + 2 B2)/(B1 + B2): the share of both widths at the high end.
    share = 3 * (x - extent.low) / extent.size - 1
    narrow = min(share, 1 - share)
    if narrow < 0.05:
        return None
    extra = 2 * basis.projection

    def plan(steps: int) -> Plan:
        wide = steps * basis.module + extra
        other = basis.round_up(wide * narrow / (1 - narrow) - extra - basis.module / 2) + extra
        widths = (wide, other) if share < 0.5 else (other, wide)
        soil = trapezoid(extent.low, extent.high, y, widths)
        inner = trapezoid(
            extent.low + extent.projection, extent.high - extent.projection, y, (widths[0] - extra, widths[1] - extra)
        )
        return Plan(fitter.loading.frame, inner, soil, "trapezoid")

    def steps_for(wide: float) -> int:
        return math.ceil((wide - extra) / basis.module)

    least = steps_for((basis.round_up(fitter.least_size(1, y)) + extra) * (1 - narrow) / narrow)
    guess = steps_for(2 * fitter.loading.least_area / extent.size * (1 - narrow))
    if least > 1.5 * guess + 1 / basis.module:  # the narrow end's least width would waste too much
        return None
    found = fitter.smallest(plan, least, steps_for(_WIDEST * extent.size), guess)
    if found is None or not fitter.room.holds(found.soil):
        return None
    inside = all(a + b * u + c * v > -SURVEY for a, b, c in half_planes(found.outline) for u, v in fitter.corners)
    return found if inside else None


def trapezoid(low: float, high: float, middle: float, widths: tuple[float, float]) -> Outline:
    first, second = widths[0] / 2, widths[1] / 2
    return (low, middle - first), (high, middle - second), (high, middle + second), (low, middle + first)
