"""Layers of parallel bars: how they are spread, and their 3D bars with bends and laps."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...model import BarSet, Frame, Point3
from ...model.bars import Role, bar_area
from ..basis import Basis
from ..statics import Polygon, chord, inset
from .bars import bent_bars
from .laps import Cross, Laps, Tension, code_lap, pieces_of, plan_laps, stock_length

SHORTEST_BAR = 0.25


class Run(NamedTuple):
    """Evenly spaced bars that reinforce the strip from `low` to `high`."""

    low: float
    high: float
    first: float
    spacing: float
    number: int

    def density(self, whole: bool) -> float:
        """Bars per metre. Only a section through the `whole` run gains from the bars close to its edges."""
        mean = self.number / (self.high - self.low)
        return mean if whole else min(mean, 1 / self.spacing)

    def positions(self) -> list[float]:
        return [self.first + index * self.spacing for index in range(self.number)]


class Layer(NamedTuple):
    """Bars along one axis of a pad, spread over the other."""

    diameter: float
    runs: tuple[Run, ...]
    leg: float = 0.0  # outside length of the bend at each end; 0 for straight bars
    either_way: bool = False  # the layer across it is the same, and either may be laid outermost

    @property
    def number(self) -> int:
        return sum(run.number for run in self.runs)

    def moved(self, by: float) -> "Layer":
        runs = (Run(run.low + by, run.high + by, run.first + by, run.spacing, run.number) for run in self.runs)
        return self._replace(runs=tuple(runs)) if by else self

    def steel(self, low: float, high: float) -> float:
        """The area between two lines: by the bars that lie there or pro rata, whichever is less."""
        counted = share = 0.0
        for run in self.runs:
            if low <= run.low + 1e-9 and high >= run.high - 1e-9:
                counted, share = counted + run.number, share + run.number
            elif low < run.high and high > run.low:
                first = max(math.ceil((low - run.first) / run.spacing - 1e-9), 0)
                last = min(math.floor((high - run.first) / run.spacing + 1e-9), run.number - 1)
                counted += max(last - first + 1, 0)
                share += run.density(whole=False) * (min(high, run.high) - max(low, run.low))
        return min(counted, share) * bar_area(self.diameter)


def spread(low: float, high: float, number: int, margins: tuple[float | None, float | None]) -> Run:
    """A margin is the distance from a free edge to the first bar; None keeps half a spacing from a neighbour run."""
    before, after = margins
    spacing = (high - low - (before or 0) - (after or 0)) / max(number - 1 + 0.5 * margins.count(None), 0.5)
    return Run(low, high, low + (spacing / 2 if before is None else before), spacing, number)


def lapped_bars(
    role: Role, diameter: float, start: Point3, end: Point3, basis: Basis, *, legs: tuple[float, float] = (0.0, 0.0),
    count: int, step: Point3, host: str, group: str, layer: str = "", spacing: float = 0.0, top: bool = False,
    tension: Tension | None = None, cross: Cross | None = None, laps: Laps | None = None, first: int = 0,
) -> list[BarSet]:  # fmt: skip
    """Level bars, in lapped pieces where they are longer than stock.

    `legs` are the centreline rises of the bends at each end, negative downward and 0 for a straight end. `tension`
    is measured from `start`, as are the `laps` of a layer that has planned its own. `first` numbers the first bar.
    """
    length, stock = math.dist(start, end), stock_length(diameter, basis)
    if laps is None:
        pitch = spacing or (math.hypot(*step) if count > 1 else 0.0)
        laps = plan_laps(
            diameter, [(0, length)], legs, [count], basis, top=top, spacing=pitch, tension=tension, cross=cross
        )
    cuts = [pieces_of(laps.centres[(first + bar) % 2], laps.length, (0, length), legs, stock) for bar in (0, 1)]
    kinds = 1 if count == 1 or cuts[0] == cuts[1] else 2

    def along(bar: int, distance: float, rise: float = 0.0) -> Point3:
        x, y, z = (a + distance / length * (b - a) + bar * d for a, b, d in zip(start, end, step, strict=True))
        return x, y, z + rise

    sets = []
    for bar in range(kinds):
        for low, high in cuts[bar]:
            path = [along(bar, low), along(bar, high)]
            if low == 0 and legs[0]:
                path.insert(0, along(bar, 0, legs[0]))
            if high == length and legs[1]:
                path.append(along(bar, length, legs[1]))
            sets.append(
                bent_bars(
                    role, diameter, path, radius=basis.code.bend_radius(diameter), host=host, group=group,
                    count=len(range(bar, count, kinds)), step=(kinds * step[0], kinds * step[1], kinds * step[2]),
                    layer=layer, spacing=spacing,
                )
            )  # fmt: skip
    return sets


def lap_length(diameter: float, top: bool, spacing: float, basis: Basis) -> float:
    """With all bars lapped at one section."""
    return code_lap(diameter, top, spacing, basis).value


def layer_bars(
    layer: Layer,
    axis: int,
    role: Role,
    name: str,
    outline: Polygon,
    frame: Frame,
    level: float,
    host: str,
    basis: Basis,
    tension: Tension | None = None,
    cross: Cross | None = None,
) -> list[BarSet]:
    """The 3D bars of a layer over a convex outline. Neighbours of equal length share a set.

    `tension` is in the frame's axes.
    """
    diameter = layer.diameter
    inner = inset(outline, basis.spec.cover + diameter / 2)
    rise = (layer.leg - diameter / 2) * (1 if role == "bottom" else -1) if layer.leg else 0.0
    direction = (-frame.sin, frame.cos) if axis == 0 else (frame.cos, frame.sin)
    chords = [_equal_chords(inner, 1 - axis, run.positions()) for run in layer.runs]
    ends = [span for own in chords for _, span, _ in own]
    if not ends:
        return []
    laps = plan_laps(
        diameter, ends, (rise, rise), [sum(each[2] for each in own) for own in chords if own], basis,
        top=role == "top", spacing=min(run.spacing for run in layer.runs), tension=tension, cross=cross,
    )  # fmt: skip
    sets, laid = [], 0
    for number, (run, own) in enumerate(zip(layer.runs, chords, strict=True)):
        group = f"{host} {name}" + (f" {number + 1}" if len(layer.runs) > 1 else "")
        step = (direction[0] * run.spacing, direction[1] * run.spacing, 0.0)
        for position, (low, high), count in own:
            start, end = (frame.world((s, position) if axis == 0 else (position, s)) for s in (low, high))
            sets += lapped_bars(
                role, diameter, (*start, level), (*end, level), basis, legs=(rise, rise), count=count, step=step,
                host=host, group=group, layer=name, spacing=run.spacing, laps=laps.measured_from(low), first=laid,
            )  # fmt: skip
            laid += count
    return sets


def _equal_chords(
    outline: Polygon, axis: int, positions: Sequence[float]
) -> list[tuple[float, tuple[float, float], int]]:
    found: list[tuple[float, tuple[float, float], int]] = []
    for position in positions:
        ends = chord(outline, axis, position) if outline else None
        if ends is None or ends[1] - ends[0] < SHORTEST_BAR:
            continue
        if found and math.dist(found[-1][1], ends) < 1e-6:
            found[-1] = (*found[-1][:2], found[-1][2] + 1)
        else:
            found.append((position, ends, 1))
    return found
