"""Prices by rule of thumb, to tell which footings are worth designing. They decide no size and no check."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...model import Frame, Point
from ...model.geometry import SURVEY, bounds
from ..basis import Basis
from ..quantities import cost
from .pad.ballast import lifted
from .pad.loading import trial_loading
from .plot import Plot
from .surroundings import Surroundings

_STEEL = {"pad": 55.0, "row": 50.0, "raft": 60.0, "beam": 60.0}  # kg/m³, besides the main bars of a row or a beam
_BENDING = 75.0  # M/bd² of a cheap section in kPa, per MPa of concrete
_BAR = 6.0  # kg
_STRAPPED = 1.1  # for the anchor's share, and for anchoring the bars
_CRAMPED = 1.5  # times that width; one that needs more passes only as a huge slab
_OVERHANG = 0.5
_LOPSIDED = 2.1  # the greatest width of a combined footing, over its columns' distance from a line beside it


class Need(NamedTuple):
    """What one column asks of any footing."""

    area: float  # of soil, for the vertical load alone
    lifted: bool  # by its loads, or by water
    load: float  # the greatest factored one
    depth: float  # of digging


def need(column: str, basis: Basis) -> Need:
    loading = trial_loading(column, Frame.at(basis.supports[column].centre, 0.0), basis)
    return Need(
        loading.least_area, lifted(loading), float(abs(loading.strength_total[:, 0]).max()), loading.ground.depth
    )


class Estimates:
    def __init__(self, basis: Basis, plot: Plot) -> None:
        self.basis, self.plot = basis, plot
        self._needs: dict[str, Need] = {}
        self._strength = basis.spec.concrete_mpa * (0.8 if basis.spec.cube_strength else 1.0)
        self._shear = basis.code.slab_shear(0.004 * 0.7, 1.0, 0.7).value / 0.7  # kPa, in a usual section

    def need(self, column: str) -> Need:
        if column not in self._needs:
            self._needs[column] = need(column, self.basis)
        return self._needs[column]

    def side(self, column: str) -> float:
        """Of the square of soil that it needs."""
        return max(math.sqrt(self.need(column).area), self.basis.code.practice.min_width + 2 * self.basis.projection)

    def _neck(self, column: str) -> float:
        """With its starters."""
        support, height = self.basis.supports[column], max(self.need(column).depth - 0.6, 0.0)
        formwork = 4 * math.sqrt(support.area) * height
        return self._cost(support.area * height, 0.0, 0.0, formwork, 0.0)

    def _cost(self, concrete: float, plain: float, steel: float, formwork: float, dug: float) -> float:
        return cost(self.basis.settings.prices, concrete, plain, steel, formwork, dug, steel / _BAR)

    def pad(self, column: str, more: float = 1.0) -> float:
        """Under `more` times the column's load."""
        side, own = self.side(column) * math.sqrt(more), self.need(column)
        thickness = 0.05 + 0.0105 * math.sqrt(own.load * more)
        return self._slab(side * side, 4 * side, thickness, "pad", own.depth) + self._neck(column)

    def strap(self, column: str, towards: Point, behind: float, askew: float = 0.0) -> tuple[float, float]:
        """The edge pad, and the beam. The line is `behind` the column, and `askew` radians off square to the beam."""
        support, own = self.basis.supports[column], self.need(column)
        span, line = math.dist(support.centre, towards), Frame.towards(support.centre, towards)
        length = self.side(column) / math.sqrt(self.basis.settings.footings.max_aspect) * 1.1
        offset = min(max(length / 2 - behind, 0.05) * (1 + 1.2 * abs(math.sin(2 * askew))), span / 2)
        more = span / (span - offset)
        _, low, _, high = bounds(line.local_outline(support.outline))
        width, moment = max(0.4, high - low), own.load * offset * more**0.5
        depth = max(0.6, span / 9, 1.3 * width, math.sqrt(moment / (1.6 * _BENDING * self._strength * width)))
        volume, run = width * depth * span, max(span - length, 1.0)
        steel = _STEEL["beam"] * volume + self._main_bars(moment, depth, span + 2 * depth)
        beam = self._cost(volume, 0.0, steel, 1.8 * depth * span, width * run * own.depth)
        return _STRAPPED * self.pad(column, more), _STRAPPED * beam

    def row(self, columns: Sequence[str], room: Surroundings) -> float:
        """A combined footing, centred on its loads as far as the room allows. Infinite if it plainly has none."""
        centres = [self.basis.supports[name].centre for name in columns]
        first, last = max(((a, b) for a in centres for b in centres), key=lambda pair: math.dist(*pair))
        line = Frame.towards(first, last) if math.dist(first, last) > SURVEY else Frame.at(first, 0.0)
        at = np.array([line.local(centre)[0] for centre in centres])
        loads = np.array([self.need(name).load for name in columns]) + 1.0
        soil, middle = sum(self.need(name).area for name in columns), float(loads @ at / loads.sum())
        room = room.local(line)
        before, after = room.reach(0, middle, -0.01, 0.01)
        widest = _LOPSIDED * max(min(abs(side.position) for side in room.reach(1, 0.0, at.min(), at.max() + 0.01)), 0.1)
        half = max(max(middle - at.min(), at.max() - middle) + 0.2 + _OVERHANG, math.sqrt(soil) / 2, soil / widest / 2)
        half = min(half, middle - before.position, after.position - middle)
        low = max(min(middle - half, at.min() - 0.3), before.position)
        high = min(max(middle + half, at.max() + 0.3), after.position)
        length = max(high - low, 0.5)
        if soil / length > _CRAMPED * widest:
            return math.inf
        tilt = 12 * (middle - (low + high) / 2) / length**2
        xs = np.linspace(0.0, length, 41)
        behind = (xs[:, None] + low - at).clip(0)
        moments = loads.sum() / length * (xs**2 / 2 + tilt * (xs**3 / 6 - length * xs**2 / 4)) - behind @ loads
        shear, moment = float(abs(np.diff(moments)).max() * 40 / length), float(abs(moments).max())
        width = max(soil / length * (1 + abs(tilt) * length / 6), self.side(columns[0]) / 4, 0.8)
        body, carried = max(width - 2 * self.basis.projection, 0.8), self._shear
        depth = max(
            shear / (carried * body + loads.sum() / length), math.sqrt(moment / (_BENDING * self._strength * body))
        )
        thickness = max(depth + 0.08, 0.05 + 0.0105 * math.sqrt(loads.max()))
        bars = self._main_bars(moment, thickness, length + 2 * thickness)
        slab = self._slab(length * width, 2 * (length + width), thickness, "row", self.need(columns[0]).depth, bars)
        # One that needs more width than it has passes, if at all, by sheer size.
        return slab * max(width / widest, 1.0) ** 2 + sum(map(self._neck, columns))

    def raft(self, columns: Sequence[str], walls: Sequence[str] = ()) -> float:
        """Its thickness goes by its heaviest column, which counts for more at an edge."""
        points = [point for name in (*columns, *walls) for point in self.basis.outline(name)]
        hull = shapely.MultiPoint(points).convex_hull
        shape = self.plot.clip(hull.buffer(_OVERHANG + self.basis.projection, join_style="mitre", mitre_limit=2))
        soil = max(shape.area, 1.2 * sum(self.need(name).area for name in columns))
        load = max(
            self.need(name).load * (2.5 if self.plot.distance(self.basis.supports[name].centre) < 0.7 else 1.0)
            for name in columns
        )
        thickness = 0.05 + 0.4 * math.sqrt(load / self._shear)
        return self._slab(soil, shape.length, thickness, "raft", self.need(columns[0]).depth)

    def _main_bars(self, moment: float, depth: float, length: float) -> float:
        return moment / (0.7 * 1000 * self.basis.spec.steel_mpa * depth) * length * 7850

    def _slab(self, soil: float, edge: float, thickness: float, kind: str, dug: float, bars: float = 0.0) -> float:
        basis, inset = self.basis, self.basis.projection
        thickness = max(thickness, basis.code.practice.min_thickness, 0.3)
        volume = max(soil - edge * inset + 4 * inset**2, soil / 3) * thickness
        formwork = (edge - 8 * inset) * thickness
        steel = _STEEL[kind] * volume + bars
        return self._cost(volume, soil * basis.spec.plain, steel, formwork, soil * dug)
