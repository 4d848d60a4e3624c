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
from .isolated import standing
from .plan import Plan
from .sizing import FREE, Given, PadDesign, cheapest_pad

_OVERHANGS = (0.5, 0.75, 1.0)  # past the column farther from the resultant
_LONGER = (1.5, 2.0, 3.0)  # when the width is limited
_SHORTER = (0.25, MARGIN)  # when the length is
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
    actions: Actions, room: Surroundings, basis: Basis, *, frame: Frame | None = None, given: Given = FREE
) -> PadDesign | None:
    """None when the columns are not in a row or no outline fits."""
    frames = [frame] if frame else row_frames(actions)
    if not frames:
        return None
    actions, attempt = with_patterns(actions, basis), None
    for axes in frames:
        design = cheapest_pad(
            lambda loading: _plans(Fitter(loading, room, standing(actions))), actions, axes, basis, given
        )
        if design and design.passes:
            return design
        attempt = attempt or design
    return attempt


def _plans(fitter: Fitter) -> list[Plan]:
    x, y = fitter.loading.resultant
    basis, limits = fitter.basis, fitter.limits(0)
    before, after = limits
    free = 2 * min(x - before.position, after.position - x)

    def rectangles(overhangs: tuple[float, ...]) -> list[Plan]:
        extents = [fitter.centred(x, basis.size_over(fitter.least_size(0, x, overhang))) for overhang in overhangs]
        found = (
            fitter.widen(0, extent, y, _WIDEST * extent.size) for extent in extents if extent.size <= free + SURVEY
        )
        return [plan for plan in found if plan]

    plans = rectangles(_OVERHANGS)
    side = math.sqrt(area(plans[-1].outline)) if plans else math.sqrt(fitter.loading.least_area) - 2 * basis.projection
    if side > fitter.least_size(0, x, _OVERHANGS[-1]):  # close, heavy columns: about equal overhangs instead
        reach = (side - fitter.least_size(0, x, 0.0)) / 2
        plans = rectangles((reach, reach + 0.25)) or plans
    if plans and fitter.loading.actions.service.varied:  # length resists a load on one end better than width does
        longer = rectangles(((plans[-1].size[0] - fitter.least_size(0, x, 0.0)) / 2 + 0.5,))
        plans += [plan for plan in longer if area(plan.soil) < 0.97 * min(area(other.soil) for other in plans)]
    if not plans:
        plans = _flush(fitter, free) if free < LARGEST else []
        # Far from the limit the rectangle was stopped by something else, and need not reach it.
        if free > fitter.least_size(0, x, _OVERHANGS[-1]) + 2 * basis.projection + basis.module:
            plans = rectangles(_LONGER)[:1] or plans
    if plans:
        return plans
    tapered = list(_trapezoids(fitter, (0.25, 0.5, 0.75))) or list(_trapezoids(fitter, (MARGIN,)))
    others = rectangles(_SHORTER)[:1] or _slid(fitter)
    # A rectangle is much simpler to reinforce, so a slight taper has to earn its place.
    simple = others and tapered and area(others[0].soil) <= 1.08 * min(area(plan.soil) for plan in tapered)
    return others if simple or not tapered else tapered


def _flush(fitter: Fitter, length: float) -> list[Plan]:
    """Against the nearer limit, and twice as long as from there to the resultant."""
    basis, (x, y), limits = fitter.basis, fitter.loading.resultant, fitter.limits(0)
    (before, after), (first, last) = limits, fitter.covered[0]
    from_low = x - before.position <= after.position - x
    covering = last - before.position if from_low else after.position - first
    if length < covering - SURVEY:
        return []
    rounded = (basis.round_up(length - basis.module / 2), basis.round_down(length))
    span, plans = after.position - before.position, []
    for size in dict.fromkeys(min(max(each, basis.size_over(covering + MARGIN)), span) for each in rounded):
        low = before.position if from_low else after.position - size
        extent = fitter.limited(0, low, low + size, limits)
        if extent and (plan := fitter.widen(0, extent, y, _WIDEST * size)):
            plans.append(plan)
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


def _slid(fitter: Fitter) -> list[Plan]:
    """Off the resultant, as far as the limits demand; only light or well-balanced loads pass like this."""
    (x, y), limits = fitter.loading.resultant, fitter.limits(0)
    before, after = limits
    (first, last), plans = fitter.covered[0], []
    for overhang in (MARGIN, 0.5, 1.0):
        reach = overhang + fitter.basis.projection
        length = min(
            fitter.basis.round_up(min(last + reach, after.position) - max(first - reach, before.position)),
            after.position - before.position,
        )
        low = min(max(x - length / 2, last - length, before.position), first, after.position - length)
        extent = fitter.limited(0, low, low + length, limits)
        if extent and (plan := fitter.widen(0, extent, y, length, slide=math.inf)):
            plans.append(plan)
    return sorted(plans, key=lambda plan: round(area(plan.soil), 6))[:1]
