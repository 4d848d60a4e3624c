"""The concrete that a wall's stretched starters pull out of its footing."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import shapely

from ....model import Check, Frame, Step, say
from ...basis import Basis
from ...codes.protocol import Array
from ...loads.actions import Rows, Stem
from ..bar_tension import WallSection
from ..cones import NEIGHBOURS, SLOPE, STRETCHED, Cones, Neighbours, Struts, reliance
from .rows import row_count

_SLIGHT = 0.5  # kN/m
_PROPS = 0.8  # of the tension: the least compression that counts beside it
_SHALLOWEST = 0.05

_PEAK = say("Greatest tension in the starters of one metre of wall")
_LENGTH = say("Length of wall over which the starters are stretched")


class Stretch(NamedTuple):
    """The rows in which some starters are in tension. That falls evenly from one end of the wall, or is uniform."""

    rows: np.ndarray
    peak: Array  # per metre
    least: Array  # at the far end of `length`
    length: Array
    end: Array  # ±1: where the peak is
    side: Array  # ±1: the face that is stretched most
    thrust: Array  # per metre, at the peak
    moment: Array


def stretch_of(values: Array, moment: Array, length: float, section: WallSection) -> Stretch | None:
    """`values` are per metre, in the wall's axes; `moment` is the size of that across it, with slenderness."""
    swing = 6 * np.abs(values[:, 1]) / length
    peak = section.total(values[:, 0] - swing, moment)
    rows = np.flatnonzero(peak > _SLIGHT)
    if not len(rows):
        return None
    values, moment, swing = values[rows], moment[rows], swing[rows]
    thrust, closing = values[:, 0] - swing, moment / section.lever / section.relief
    stretched = length * np.minimum((closing - thrust) / np.maximum(2 * swing, 1e-9), 1.0)
    end, side = np.where(values[:, 1:3] > 0, -1.0, 1.0).T
    least = section.total(values[:, 0] + swing, moment)
    return Stretch(rows, peak[rows], least, np.maximum(stretched, 1e-3), end, side, thrust, moment)


class WallCones:
    """A wall holds if its worst metre does, as a slice between like ones; or its stretched length, as one group.

    `concrete` is the slab in plan, `top` its level and `depth` that of the feet. Arrays are by (depth tried, row).
    """

    def __init__(
        self, stem: Stem, rows: Rows, stretch: Stretch, concrete: shapely.Geometry, top: float, depth: float,
        basis: Basis,
    ) -> None:  # fmt: skip
        self.stem, self.rows, self.stretch, self.depth = stem, rows, stretch, depth
        self.rule, frame = basis.code.breakout_cone(), Frame.at(stem.centre, stem.rotation)
        (length, thickness), reach = stem.sides, SLOPE * depth
        turn = np.array([[frame.cos, -frame.sin], [frame.sin, frame.cos]])
        whole = shapely.transform(concrete, lambda points: (points - stem.centre) @ turn)
        self._slab = whole & shapely.box(-length / 2 - reach, -thickness - reach, length / 2 + reach, thickness + reach)
        self._neighbours = Neighbours(stem.name, frame, whole, top, depth, basis)
        self._lever = WallSection.of(thickness, basis).lever
        self._shaken = np.where(rows.seismic[stretch.rows], self.rule.seismic, 1.0)

        # The stretched bars, as a rectangle that has no width where only one face is stretched.
        arm = max(thickness / 2 - basis.spec.wall_cover - 0.01, 0.01) if row_count(thickness) == 2 else 0.0
        both = stretch.peak <= -stretch.thrust + 1e-9
        self._x = np.sort([stretch.end * length / 2, stretch.end * (length / 2 - stretch.length)], axis=0)
        self._y = np.where(both, [[-arm], [arm]], stretch.side * arm)
        self._across = both * np.minimum(2 * stretch.moment / (stretch.peak + stretch.least), arm)
        (x0, x1), (y0, y1) = self._x, self._y
        gaps = np.array([self._area(x0, y0 - reach, x1, y0), self._area(x0, y1, x1, y1 + reach)]) / stretch.length
        self._side = gaps.min(axis=0)
        self._depths = np.clip([np.full(len(x0), depth), *gaps / SLOPE], min(_SHALLOWEST, depth), depth)
        propped = (stretch.peak + stretch.thrust >= _PROPS * stretch.peak) & (self._depths > depth - 1e-9)
        self._props = np.where(propped, self._lever, np.inf)
        self._readings = self._slice(), self._group(basis.spec.cover + 0.02)
        self._ratios = np.array([(own + more) / self._capacity(cones) for cones, own, more in self._readings])

    def _capacity(self, cones: Cones) -> Array:
        return np.maximum(cones.capacity(self.rule), 1e-9)

    def _area(self, x0: Array, y0: Array, x1: Array, y1: Array) -> Array:
        """Of the slab inside each rectangle."""
        slab = self._slab
        if slab.is_empty or slab.envelope.area > slab.area + 1e-6:
            return np.asarray(shapely.area(shapely.intersection(shapely.box(x0, y0, x1, y1), slab)))
        left, low, right, high = slab.bounds
        return np.asarray((x1.clip(left, right) - x0.clip(left, right)) * (y1.clip(low, high) - y0.clip(low, high)))

    def _others(self, x0: Array, y0: Array, x1: Array, y1: Array) -> Array:
        if not self._neighbours.names:
            return np.zeros_like(self._depths)
        rows = self.rows.origins[self.stretch.rows]
        return np.array([self._neighbours.pull(boxes, self.depth, rows) for boxes in shapely.box(x0, y0, x1, y1)])

    def _slice(self) -> tuple[Cones, Array, Array]:
        """It has no concrete past its ends, and loses nothing to an edge there."""
        (x0, x1), (y0, y1), reach, length = self._x, self._y, SLOPE * self._depths, self.stretch.length
        box = x0, y0 - reach, x1, y1 + reach
        centred = 1 / (1 + self._across / reach)
        cones = Cones(self._depths, self._area(*box) / length, self._side, centred, self._props, self._shaken)
        return cones, self.stretch.peak, self._others(*box) / length

    def _group(self, inset: float) -> tuple[Cones, Array, Array]:
        """`inset` is from the end of a wall to its first bar."""
        stretch, reach, half = self.stretch, SLOPE * self._depths, self.stem.sides[1] / 2
        (x0, x1), (y0, y1) = self._x + np.minimum(inset, stretch.length / 2) * [[1], [-1]], self._y
        far, faces = SLOPE * self.depth, np.full(len(x0), half)
        ends = np.minimum(self._area(x0 - far, -faces, x0, faces), self._area(x1, -faces, x1 + far, faces)) / (2 * half)
        box = x0 - reach, y0 - reach, x1 + reach, y1 + reach
        along = stretch.length / 6 * (stretch.peak - stretch.least) / (stretch.peak + stretch.least)
        centred = 1 / (1 + self._across / reach) / (1 + along / reach)
        cones = Cones(self._depths, self._area(*box), np.minimum(self._side, ends), centred, self._props, self._shaken)
        return cones, (stretch.peak + stretch.least) / 2 * stretch.length, self._others(*box)

    @property
    def overloaded_faces(self) -> list[int]:
        """Those that the cone does not hold, in rows where a strut could."""
        failing = (self._ratios.min(axis=(0, 1)) > 1) & (self.stretch.thrust >= 0)
        return sorted({int(side) for side in self.stretch.side[failing]})

    def check(self, ties: Mapping[int, float]) -> Check:
        """`ties` is, for each face whose feet turn inward, the force that a metre of them hands to the mat."""
        stretch, rule, ones = self.stretch, self.rule, np.ones(len(self._shaken))
        tie = np.where(stretch.side > 0, ties.get(1, 0.0), ties.get(-1, 0.0)) * (stretch.thrust >= 0)
        struts = Struts(self.depth, ones, self._lever * ones, tie, self._shaken)
        beside = self._readings[0][2][0]
        by_cone = self._ratios.min(axis=(0, 1))
        by_strut = (stretch.peak + beside) / np.maximum(struts.capacity(rule), 1e-12)
        row = int(np.minimum(by_cone, by_strut).argmax())
        steps: tuple[Step, ...] = (Step("T_s", "", {}, float(stretch.peak[row]), "kN", note=_PEAK),)
        if by_strut[row] < by_cone[row]:
            more, working = float(beside[row]), struts.steps(row, rule)
        else:
            reading, tried = divmod(int(self._ratios[:, :, row].argmin()), len(self._depths))
            cones, own, others = self._readings[reading]
            more, working = float(others[tried, row]), cones.steps((tried, row), self.depth, rule)
            if reading:
                steps = (
                    Step("l_t", "", {}, float(stretch.length[row]), "m", note=_LENGTH),
                    Step("T_s", "", {}, float(own[row]), "kN", note=STRETCHED),
                )
        values = {"T_s": steps[-1].result, "T_n": more}
        demand = Step("T_u", "T_s + T_n", values, sum(values.values()), "kN")
        bare = np.min([(own + near) / self._capacity(cones.unpropped) for cones, own, near in self._readings], (0, 1))
        relied = reliance(float(min(by_cone[row], by_strut[row])), float(np.minimum(bare, by_strut).max()))
        steps = (*relied, *steps, Step("T_n", "", {}, more, "kN", note=NEIGHBOURS), demand, *working)
        name = self.rows.combinations[stretch.rows[row]].name
        return Check("breakout", self.stem.name, name, demand.result, working[-1].result, "kN", rule.clause, steps)
