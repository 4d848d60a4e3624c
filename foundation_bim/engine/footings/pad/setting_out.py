"""Sets a layer of bars out at the spacings that a fixer uses: evenly, or closer in bands."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ....model.bars import bar_area
from ....model.geometry import SURVEY
from ...concrete.mesh import Layer, Run
from ...concrete.spacings import number_at, premium
from .needs import Need

Span = tuple[float, float]

_NARROWEST_RUN = 0.6


class Width(NamedTuple):
    """What bars of one size are spread over, and the rules that they keep."""

    start: float
    end: float
    side: float  # from an edge to the nearest that a bar may lie
    diameter: float
    spacings: Sequence[float]  # widest first
    closest: float

    def even(self, spacing: float) -> Run:
        number = number_at(self.end - self.start - 2 * self.side + SURVEY, spacing)  # `side` has that to spare
        return Run(self.start, self.end, (self.start + self.end - (number - 1) * spacing) / 2, spacing, number)

    def widest_for(self, density: float) -> int:
        """The index of the widest spacing that gives this steel per metre, or else of the closest."""
        limit = bar_area(self.diameter) / max(density, 1e-12) + 1e-9
        return next((i for i, spacing in enumerate(self.spacings) if spacing <= limit), len(self.spacings) - 1)


Short = Callable[[Layer], int | None]  # the run that has too little, if any


def evenly(width: Width, least: float, short: Short) -> tuple[Layer, bool]:
    """At the cheapest spacing that serves, and whether any does. `least` is the steel known to be needed in all."""
    fewest = max(least / bar_area(width.diameter) - 1e-9, 2)
    found, price = None, math.inf
    for spacing in width.spacings:
        run = width.even(spacing)
        if run.number >= price:
            break
        if run.number >= fewest and short(layer := Layer(width.diameter, (run,))) is None:
            found, price = layer, run.number * premium(spacing)
    if found:
        return found, True
    if run.number < 2:  # no room for two bars, which the check of their spacing will say
        run = run._replace(first=run.first - spacing / 4, spacing=spacing / 2, number=2)
    return Layer(width.diameter, (run,)), False


def bands(start: float, end: float, zones: Sequence[Span]) -> list[Span]:
    """The zones, joined and widened until no run is too narrow to set out; none if they take the whole width."""
    found: list[Span] = []
    grown = ((low, high, max(_NARROWEST_RUN - (high - low), 0.0) / 2) for low, high in zones)
    for low, high in sorted((low - more, high + more) for low, high, more in grown):
        low, high = start if low - start < _NARROWEST_RUN else low, end if end - high < _NARROWEST_RUN else high
        if found and low - found[-1][1] < _NARROWEST_RUN:
            low, high = found[-1][0], max(high, found.pop()[1])
        found.append((low, high))
    return [] if found == [(start, end)] else found


def densities(zones: Sequence[Span], needs: Sequence[Need], least: float) -> tuple[float, list[float]]:
    """The steel per metre that is surely needed outside the bands, and in each."""
    outside, inside = least, [least] * len(zones)
    for need in needs:
        density = need.steel / (need.high - need.low)
        met = [i for i, (low, high) in enumerate(zones) if min(high, need.high) - max(low, need.low) > 1e-6]
        if not met:
            outside = max(outside, density)
        elif zones[met[0]][0] - 1e-6 <= need.low and need.high <= zones[met[0]][1] + 1e-6:
            inside[met[0]] = max(inside[met[0]], density)
    return outside, inside


def in_bands(width: Width, zones: Sequence[Span], needs: Sequence[Need], least: float, short: Short) -> Layer | None:
    """One spacing outside the bands and a closer one in each; None where they come to an even layer, or none serves."""
    outside, inside = densities(zones, needs, least)
    rest, own = width.widest_for(outside), [width.widest_for(density) for density in inside]
    while rest < len(width.spacings) > max(own):
        if not (kept := [i for i, index in enumerate(own) if index > rest]):
            return None
        closer = [(*zones[i], width.spacings[own[i]]) for i in kept]
        # Where the bars beside a band would come too close to it, one or two more in the band move the gap.
        runs = next(filter(None, (_runs(width, closer, width.spacings[rest], more) for more in range(3))), None)
        if runs is None:
            rest += 1
            continue
        layer = Layer(width.diameter, runs)
        if (weak := short(layer)) is None:
            return layer
        if runs[weak].spacing == width.spacings[rest]:
            rest += 1
        else:
            own[kept[sum(run.spacing != width.spacings[rest] for run in runs[:weak])]] += 1
    return None


def _runs(width: Width, closer: Sequence[tuple[float, float, float]], rest: float, more: int) -> tuple[Run, ...] | None:
    """Each band is centred on its zone or starts at an edge. The gap beside it is no wider than the `rest` spacing."""
    first, last = width.start + width.side, width.end - width.side
    rows: list[tuple[float, float, int]] = []  # first bar, spacing, number
    reached = None  # the last bar so far
    for low, high, spacing in closer:
        if low == width.start or high == width.end:
            number = math.ceil((min(high, last) - max(low, first)) / spacing + 0.5 - 1e-6) + more
            at = first if low == width.start else last - (number - 1) * spacing
        else:
            number = math.ceil((high - low) / spacing - 1e-6) + more
            at = (low + high - (number - 1) * spacing) / 2
        if reached is not None:
            count = math.ceil((at - reached) / rest - 1e-6) - 1
            rows.append(((reached + at - (count - 1) * rest) / 2, rest, count))
        elif low != width.start:
            count, gap = _to_edge(at - first, rest)
            rows.append((at - gap - (count - 1) * rest, rest, count))
        rows.append((at, spacing, number))
        reached = at + (number - 1) * spacing
    if reached is not None and closer[-1][1] != width.end:
        count, gap = _to_edge(last - reached, rest)
        rows.append((reached + gap, rest, count))
    edges = [width.start]
    for (at, spacing, number), (onward, other, count) in pairwise(rows):
        gap = onward - at - (number - 1) * spacing
        if gap < width.closest - 1e-9 or min(number, count) < 2:
            return None
        edges.append(onward - gap * other / (spacing + other))
    return tuple(Run(a, b, *row) for (a, b), row in zip(pairwise([*edges, width.end]), rows, strict=True))


def _to_edge(room: float, spacing: float) -> tuple[int, float]:
    """The bars in the `room` past a band, and the gap to the first. The last is within half a spacing of its end."""
    count = math.floor(room / spacing + 0.5 + 1e-6)
    return count, min(room - (count - 1) * spacing, spacing)
