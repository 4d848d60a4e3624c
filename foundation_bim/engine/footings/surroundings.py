"""The room that a pad has: the lines near it that its concrete may not cross."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import shapely

from ...model import Frame, Outline, Point
from ...model.geometry import SURVEY, Box, Segment, bounds, centre_of
from ..statics import Polygon, clip_segment, half_planes

TOUCH = 1e-6  # floating-point noise: concrete that reaches no farther over a line lies on it
_ALONGSIDE = 0.02  # the slope up to which a line runs beside a strip, and does not end it


class Limit(NamedTuple):
    position: float
    is_line: bool  # a property line, where plain concrete does not project


class Surroundings(NamedTuple):
    lines: tuple[Segment, ...] = ()  # property lines less their setbacks, and keep-out areas
    obstacles: tuple[Segment, ...] = ()  # other foundations, with the gap that they need

    def local(self, frame: Frame) -> "Surroundings":
        return Surroundings(*(tuple((frame.local(a), frame.local(b)) for a, b in segments) for segments in self))

    def plus(self, obstacles: Iterable[Segment]) -> "Surroundings":
        return Surroundings(self.lines, (*self.obstacles, *obstacles))

    def line_frame(self, point: Point) -> Frame | None:
        """At a point, along the nearest line."""
        if not self.lines:
            return None
        lines = shapely.linestrings(self.lines)
        distances = shapely.distance(lines, shapely.Point(point))
        # Of lines that are as near as one another, the longest has the surest direction.
        line = self.lines[(shapely.length(lines) * (distances <= distances.min() + SURVEY)).argmax()]
        return Frame.at(point, Frame.towards(*line).degrees)

    def holds(self, polygon: Polygon) -> bool:
        """For a convex polygon that has some point in the room."""
        return not any(self._crossing(polygon))

    def _crossing(self, polygon: Polygon) -> Iterator[Segment]:
        segments = (*self.lines, *self.obstacles)
        planes = [(a - TOUCH, b, c) for a, b, c in half_planes(polygon)] if segments else []
        return filter(None, (clip_segment(*segment, planes) for segment in segments))

    def eased(self, polygon: Polygon) -> Box | None:
        """How far to move each side of a convex polygon that lines only graze, so that it is clear of them.

        It slides and keeps its size, unless it is hemmed in from opposite sides. None if a line truly cuts it.
        """
        moves = [0.0] * 4
        for sliding in (True, False):
            cuts = self._grazes(moved_sides(polygon, moves))
            if cuts is None or not any(cuts):
                return None if cuts is None else (moves[0], moves[1], moves[2], moves[3])
            for axis in (0, 1):
                low, high = cuts[axis], cuts[axis + 2]
                slides = sliding and not (low and high)
                moves[axis] += low - high * slides
                moves[axis + 2] += low * slides - high
        return (moves[0], moves[1], moves[2], moves[3]) if self.holds(moved_sides(polygon, moves)) else None

    def cleared(self, polygon: Polygon) -> Outline:
        """For an outline that the engineer gave: eased, if that moves it by no more than the tolerance."""
        moves = self.eased(polygon)
        return moved_sides(polygon, moves) if moves and max(map(abs, moves)) <= SURVEY else tuple(polygon)

    def trimmed(self, polygon: Polygon) -> Outline:
        """Less what lines graze off it. For plain concrete, which cannot slide from under its footing."""
        left, low, right, high = self._grazes(polygon) or [0.0] * 4
        return moved_sides(polygon, (left, low, -right, -high))

    def _grazes(self, polygon: Polygon) -> list[float] | None:
        """How deep lines reach past each side of its box."""
        x0, y0, x1, y1 = bounds(polygon)
        cuts = [0.0] * 4
        sides = []
        for part in self._crossing(polygon):
            left, low, right, high = bounds(part)
            depths = right - x0, high - y0, x1 - left, y1 - low
            sides.append((math.dist(*part), depths))
        # A scrap across a corner could be cleared from either side, so the long ones are cleared first.
        for _, depths in sorted(sides, reverse=True):
            if min(depths) > 2 * SURVEY:  # a size that is a tolerance too great, beside a line that is askew
                return None
            if all(depth > cut for depth, cut in zip(depths, cuts, strict=True)):
                side = min(range(4), key=lambda side: depths[side] - cuts[side])
                cuts[side] = depths[side] + TOUCH
        return cuts

    def reach(self, axis: int, start: float, low: float, high: float) -> tuple[Limit, Limit]:
        """How far the strip from `low` to `high` is free along `axis`, each way from `start`.

        A line that only grazes the strip's side does not end it.
        """
        graze = min(SURVEY, (high - low) / 4)
        strip, inner = ([(-low - by, axis, 1 - axis), (high - by, -axis, axis - 1)] for by in (TOUCH, graze))
        before, after = Limit(-math.inf, False), Limit(math.inf, False)
        for segments, is_line in ((self.lines, True), (self.obstacles, False)):
            for a, b in segments:
                if part := clip_segment(a, b, inner):
                    if abs(a[1 - axis] - b[1 - axis]) > _ALONGSIDE * abs(a[axis] - b[axis]):
                        part = clip_segment(a, b, strip) or part
                    near, far = sorted(point[axis] for point in part)
                    if near < start and min(far, start) > before.position:
                        before = Limit(min(far, start), is_line)
                    if far > start and max(near, start) < after.position:
                        after = Limit(max(near, start), is_line)
        return before, after


def moved_sides(polygon: Polygon, moves: Sequence[float], middle: Point | None = None) -> Outline:
    """Each corner goes with the sides that it is nearer to: left, below, right and above `middle`."""
    if not any(moves):
        return tuple(polygon)
    u, v = middle or centre_of(bounds(polygon))
    return tuple((x + moves[2 * (x > u)], y + moves[1 + 2 * (y > v)]) for x, y in polygon)
