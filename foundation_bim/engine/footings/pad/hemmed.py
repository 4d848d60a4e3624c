"""The cheapest rectangles in a tight room: every length and width is weighed at once, and only the best are checked."""

import math
from typing import NamedTuple

import numpy as np

from ....model.geometry import SURVEY
from ...codes.protocol import Array
from ...ground.founding import holding_weight
from ..surroundings import Limit
from .estimate import Sides, estimates
from .fitting import LARGEST, MARGIN, Fitter, first_true
from .plan import Plan

_UNEVEN = 0.1  # of the price, for a load on the edge of the kern: even pressure is worth that much
_RIVAL = 1.03  # a second plan is designed if its estimate is this near,
_UNLIKE = 1.06  # and a side differs this much
_TRIES = 5  # lengths that the full check of the ground may refuse
_ROWS = 8  # of loads, weighed at once
_DOUBT = 1.3  # an estimate is seldom farther above the true price


class Bounds(NamedTuple):
    """On the soil. Length is along the pad's `axis`."""

    axis: int
    longest: float
    widest: float  # over the length
    narrowest: float = 0.0  # likewise


def cheapest_rectangles(fitter: Fitter, bounds: Bounds, ceiling: float = math.inf) -> list[tuple[float, Plan]]:
    """One or two that the ground holds, with their estimates. Each is as near to the resultant as the room allows."""
    if fitter.loading.hopeless:
        return []
    grid = _Grid(fitter, bounds)
    prices = grid.prices()
    prices[prices > _DOUBT * ceiling] = math.inf
    found: list[tuple[float, Plan]] = []
    first = prices.copy()
    tries = 0
    while (
        len(found) < 2
        and tries < _TRIES
        and prices.min(initial=math.inf) < (_RIVAL * found[0][0] if found else math.inf)
    ):
        i, j = map(int, np.unravel_index(prices.argmin(), prices.shape))
        alike = abs(np.log(grid.along.size / grid.along.size[i])) < math.log(_UNLIKE)
        plan, held = grid.narrowest(i, j, int(np.flatnonzero(np.isfinite(first[i]))[-1]))
        if plan and held == j:
            found.append((float(first[i, j]), plan))
            prices[alike] = math.inf
            continue
        tries += 1
        if plan:
            # What the quick test missed needs about as much soil at other lengths.
            found.append((float(first[i, held]), plan))
            prices[grid.areas < 0.97 * grid.areas[i, held]] = math.inf
            prices[i] = math.inf
        else:
            prices[abs(np.log(grid.along.size / grid.along.size[i])) < tries * math.log(_UNLIKE)] = math.inf
        found = sorted(found, key=lambda each: each[0])[:1]
    found.sort(key=lambda each: each[0])
    return [each for each in found if each[0] <= _RIVAL * found[0][0]]


class _Grid:
    """Lengths by widths."""

    def __init__(self, fitter: Fitter, bounds: Bounds) -> None:
        self.fitter, self.bounds, self.axis = fitter, bounds, bounds.axis
        self.ends, self.sides = fitter.limits(self.axis), fitter.limits(1 - self.axis)
        lengths = self._sizes(self.axis, self.ends, bounds.longest)
        along, sound = self._placed(self.axis, lengths, _limits([self.ends])[:, :, 0])
        self.along = along.chosen(sound)
        self.widths = self._sizes(1 - self.axis, self.sides, bounds.widest * lengths.max(initial=0.0))
        # Most hopeless cases end here, with all the width that there is beside the columns.
        self.along = self.along.chosen(np.flatnonzero(self._bearing([self.sides])[1].any(axis=1)))
        self.areas = np.outer(self.along.size, self.widths)

    def _sizes(self, axis: int, limits: tuple[Limit, Limit], most: float) -> Array:
        """Whole sizes, more sparsely as they grow, with the one that is centred against a limit and the whole room."""
        basis, (first, last), (before, after) = self.fitter.basis, self.fitter.covered[axis], limits
        span, extra = after.position - before.position, 2 * basis.projection
        covering = min(last + MARGIN, after.position) - max(first - MARGIN, before.position)
        least = basis.size_over(max(covering, basis.code.practice.min_width) - extra) + extra
        most = min(most, span, LARGEST) + SURVEY
        steps = np.unique(np.concatenate([np.arange(40), (40 * 1.035 ** np.arange(90)).round()]))
        centre = self.fitter.loading.resultant[axis]
        flush = min(2 * (centre - before.position), 2 * (after.position - centre), LARGEST)
        sizes = [*(least + basis.module * steps), basis.size_over(flush - basis.module / 2 - extra) + extra]
        sizes = [size for size in sizes if least - 1e-9 <= size <= most]
        if not sizes and basis.code.practice.min_width - SURVEY <= span <= most:
            sizes = [span]
        return np.unique(np.round(sizes, 9))

    def _placed(self, axis: int, sizes: Array, limits: Array) -> tuple[Sides, np.ndarray]:
        """`Fitter.limited` for many. A plain base keeps its projection unless a limit takes it away."""
        basis, (first, last) = self.fitter.basis, self.fitter.covered[axis]
        (before, line_before), (after, line_after) = limits
        reach = np.minimum(MARGIN + basis.projection, (sizes - (last - first)) / 2)
        low = np.minimum(
            np.maximum(self.fitter.loading.resultant[axis] - sizes / 2, last + reach - sizes), first - reach
        )
        low = np.minimum(np.maximum(low, before), after - sizes)
        high, near = low + sizes, basis.module - SURVEY
        spare, touches = np.minimum(first - low, high - last), (low - before < near, after - high < near)
        at_line = (touches[0] & (line_before > 0)) | (touches[1] & (line_after > 0))
        room = sizes - 2 * basis.projection >= basis.code.practice.min_width - SURVEY
        projects = ~at_line & room & (spare >= basis.projection - SURVEY)
        wide = np.minimum(np.where(touches[0], math.inf, first - low), np.where(touches[1], math.inf, high - last))
        margin = wide >= MARGIN + basis.projection * projects - SURVEY
        sound = (sizes <= after - before + SURVEY) & (spare >= -SURVEY) & margin & (projects | touches[0] | touches[1])
        return Sides(low, high, basis.projection * projects), sound

    def _bearing(self, sides: list[tuple[Limit, Limit]]) -> tuple[Sides, np.ndarray]:
        """Whether a plane of pressure is low enough, and lifts no corner under gravity. Neither is enough by itself."""
        loading, along, axis = self.fitter.loading, self.along, self.axis
        across, sound = self._placed(1 - axis, self.widths[None], _limits(sides)[..., None])
        length, shape = along.size[:, None], (len(along.low), len(self.widths))
        across = Sides(*(np.broadcast_to(each, shape) for each in across))
        sound = sound & (self.widths <= self.bounds.widest * length + SURVEY)
        sound &= (self.widths >= self.bounds.narrowest * length - SURVEY) & (self.widths * length >= loading.least_area)
        if len(loading.points) > 1:  # a row whose pad lies mostly to one side of it is no beam
            sound &= (self.widths <= length + SURVEY) | (abs(across.middle - loading.resultant[1]) <= self.widths / 6)
        i, j = np.nonzero(sound)
        rows, totals = loading.actions.service, loading.service_total
        own = max(holding_weight(loading.ground, loading.thickness, loading.basis), 0.0)
        weight = np.where(rows.lateral, math.inf, own * np.maximum(rows.weight_factor, 1.0))
        lengths, middles, centres = along.size, along.middle, across.middle
        # The heaviest rows rule out most, and a few rows at a time stay in the processor's cache.
        order = np.argsort(-totals[:, 0] / loading.net_limits, kind="stable")
        for start in range(0, len(order) if len(i) else 0, _ROWS):
            some = order[start : start + _ROWS, None]
            force, size = totals[some, 0], lengths[i] * self.widths[j]
            bending = (abs(totals[some, 1 + axis] - force * middles) / lengths)[:, i]
            bending += abs(totals[some, 2 - axis] - force * centres[i, j]) / self.widths[j]
            bending *= 6
            low = force + bending <= loading.net_limits[some] * size * (1 + 1e-9)
            kept = (low & (bending - force <= weight[some] * size)).all(axis=0)
            i, j = i[kept], j[kept]
        bears = np.zeros(shape, bool)
        bears[i, j] = True
        return across, bears

    def prices(self) -> Array:
        """Infinite where the ground cannot hold it."""
        if not len(self.along.low):
            return np.full(self.areas.shape, math.inf)
        fitter, other = self.fitter, 1 - self.axis
        sides = [fitter.limits(other, (self.along.low.min(), self.along.high.max()))]
        if any(abs(a.position - b.position) > SURVEY for a, b in zip(sides[0], self.sides, strict=True)):
            sides = [
                fitter.limits(other, ends)
                for ends in zip(self.along.low.tolist(), self.along.high.tolist(), strict=True)
            ]
        self.across, sound = self._bearing(sides)
        prices, (i, j) = np.full(sound.shape, math.inf), np.nonzero(sound)
        if len(i):
            along, across = self.along.chosen(i), self.across.chosen((i, j))
            x, y = (along, across) if self.axis == 0 else (across, along)
            u, v = fitter.loading.resultant
            uneven = 6 * (abs(u - x.middle) / x.size + abs(v - y.middle) / y.size)
            prices[i, j] = estimates(fitter.loading, x, y) * (1 + _UNEVEN * uneven)
        return prices

    def narrowest(self, i: int, first: int, last: int) -> tuple[Plan | None, int]:
        """The first of these widths that passes the full check of the ground, and which that is."""
        fitter, axis, plans = self.fitter, self.axis, {}
        along = fitter.limited(axis, float(self.along.low[i]), float(self.along.high[i]), self.ends)
        if along is None:
            return None, first
        sides = fitter.limits(1 - axis, (along.low, along.high))

        def plan(j: int) -> Plan | None:
            low, high = float(self.across.low[i, j]), float(self.across.high[i, j])
            across = fitter.limited(1 - axis, low, high, sides)
            return across and fitter.eased(fitter.oriented(axis, along, across))

        def holds(j: int) -> bool:
            plans[j] = found = plan(j)
            return found is not None and fitter.room.holds(found.soil) and fitter.loading.holds(found)

        held = first_true(holds, first, last, first)
        return (None, first) if held is None else (plans[held], held)


def _limits(limits: list[tuple[Limit, Limit]]) -> Array:
    """(before and after, position and whether a line, each)."""
    return np.array(limits, dtype=float).transpose(1, 2, 0)
