"""Walls that run so close beside one another that their strips would overlap, and share one."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ....model import Wall
from ...basis import Basis
from ...members.wall.runs import PARALLEL, Run, Runs, sine
from .loading import FREE_END
from .piers import STUB
from .section import thinnest
from .spread import twist_strength

_CLEAR = 0.1  # strips that would come nearer than this are one
_ALONGSIDE = 0.3  # walls that are side by side for less only pass each other
_STRAIGHT = 0.005  # the slope between walls that count as parallel
_STEPS = 1.5, 6.0  # the least and greatest length of one step, under walls that diverge
_REACH = 6.0
_NARROW = 3.0  # a shared strip may be this wide however short its wall; otherwise no wider than that is long


class Lane(NamedTuple):
    """A length of wall in the axes of one that it runs beside."""

    wall: Wall
    low: float
    high: float
    offset: float  # at x = 0
    slope: float

    @classmethod
    def of(cls, run: Run, beside: Wall) -> "Lane":
        (x0, y0), (x1, y1) = sorted(beside.frame.local(run.wall.frame.world((at, 0))) for at in run[1:])
        slope = (y1 - y0) / (x1 - x0)
        return cls(run.wall, x0, x1, y0 - slope * x0, slope)

    def at(self, x: float) -> float:
        return self.offset + self.slope * x

    def between(self, first: float, last: float, low: float, high: float) -> tuple[float, float]:
        """The part from `low` to `high` that lies between two offsets."""
        low, high = max(low, self.low), min(high, self.high)
        if abs(self.slope) < 1e-9:
            return (low, high) if first < self.offset < last else (low, low)
        start, end = sorted((y - self.offset) / self.slope for y in (first, last))
        return max(low, start), min(high, end)


class Sharing(NamedTuple):
    run: Run  # of the strip's own wall
    lanes: Sequence[Lane]  # the others
    thickness: float  # at least, for the twist of a wall that runs off at a slant


def shared_length(run: Run, free: Runs, claims: Mapping[str, float], basis: Basis) -> Sharing | None:
    """One length of a run whose strip must take in other walls. `claims` are the widths of soil that each needs."""
    wall, (low, high) = run.wall, run[1:]
    line = shapely.LineString([wall.frame.world((at, 0)) for at in (low, high)])
    others = [
        Lane.of(part, wall) for other in free.near(line, _REACH)
        if other is not wall and sine(wall, other) < PARALLEL for part in free.free[other.name]
    ]  # fmt: skip
    group, thickness = [Lane(wall, low, high, 0.0, 0.0)], 0.0
    while others:
        first, last = _band(group, (low + high) / 2, claims)
        reaches = (claims[lane.wall.name] / 2 + _CLEAR for lane in others)
        spans = [lane.between(first - by, last + by, low, high) for lane, by in zip(others, reaches, strict=True)]
        index = max(range(len(spans)), key=lambda i: (round(spans[i][1] - spans[i][0], 1), -round(spans[i][0], 1)))
        start, end = spans[index]
        if end - start < _ALONGSIDE:
            break
        group.append(lane := others.pop(index))
        start, end = start - 2 * FREE_END, end + 2 * FREE_END
        low, high = (start if start - low > STUB else low), (end if high - end > STUB else high)
        if abs(lane.slope) > _STRAIGHT:
            first, last = _band(group, (low + high) / 2, claims)
            length, least = _step(lane, high - low, last - first - 2 * basis.projection, basis)
            high, thickness = (high if length > high - low - 1e-6 else low + length), max(thickness, least)
    first, last = _band(group, (low + high) / 2, claims)
    lanes = [lane for lane in group[1:] if min(lane.high, high) > max(lane.low, low)]
    if not lanes or last - first > max(wall.length, _NARROW):
        return None
    return Sharing(Run(wall, low, high), lanes, thickness)


def _band(group: Sequence[Lane], x: float, claims: Mapping[str, float]) -> tuple[float, float]:
    """The edges of the soil that these walls need together."""
    offsets, widths = np.array([(lane.at(x), claims[lane.wall.name]) for lane in group]).T
    centre, half = offsets @ widths / widths.sum(), widths.sum() / 2
    return min(centre - half, (offsets - widths / 2).min()), max(centre + half, (offsets + widths / 2).max())


def _step(lane: Lane, length: float, width: float, basis: Basis) -> tuple[float, float]:
    """A rigid step under a slanted wall twists by p·slope·L²/8. Its length, and the thickness that carries that."""
    turning = float(np.abs(basis.loads[lane.wall.name][basis.strength, 0]).max()) * abs(lane.slope) / 8
    thickness, width = thinnest(basis), max(width, basis.code.practice.min_width)
    longest = min(max(math.sqrt(twist_strength(width, thickness) / max(turning, 1e-9)), _STEPS[0]), _STEPS[1])
    length /= max(round(length / longest), 1)
    while twist_strength(width, thickness) < turning * length**2:
        thickness += basis.module
    return length, round(thickness, 6)
