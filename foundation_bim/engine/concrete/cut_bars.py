"""Lays parallel bars over concrete of any outline: concave, slanted or with holes."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ...model import BarSet, Frame, Point3
from ...model.bars import Role
from ..basis import Basis
from ..codes.protocol import Array
from .laps import Cross, Tension, plan_laps
from .mesh import SHORTEST_BAR, lapped_bars

_STUB = 0.2  # a bar that would stop nearer than this to an edge runs on to it


@dataclass(frozen=True)
class BarLayer:
    """Bars along one axis of `frame`. `concrete` and `tension` are in those axes."""

    concrete: shapely.Geometry
    frame: Frame
    axis: int
    role: Role
    name: str
    spacing: float
    basis: Basis
    host: str = "pad:0"
    tension: Tension | None = None
    cross: Cross | None = None
    closest: float = 0.0  # between centres, where other bars lie between these

    def bars(
        self, diameter: float, positions: Array, level: float, leg: float, group: str = "",
        reach: tuple[float, float] = (-math.inf, math.inf), through: shapely.Geometry | None = None,
    ) -> list[BarSet]:  # fmt: skip
        """Over `reach`, or up to an edge that comes first, where a `leg` is bent toward mid-depth.

        With `through`, only the bars that cross it are laid. Neighbours with equal ends share a set.
        """
        frame, (start, end) = self.frame, reach
        rise = (leg - diameter / 2) * (1 if self.role == "bottom" else -1) if leg else 0.0
        across = (-frame.sin, frame.cos) if self.axis == 0 else (frame.cos, frame.sin)
        runs: list[tuple[float, float, list[int]]] = []
        latest: dict[tuple[float, float], list[int]] = {}
        for index, low, high in self.chords(diameter, positions, through):
            low, high = (start if start > low + _STUB else low), (end if end < high - _STUB else high)
            key = round(low, 5), round(high, 5)
            if key in latest and latest[key][-1] == index - 1:
                latest[key].append(index)
            elif high - low >= SHORTEST_BAR:
                latest[key] = [index]
                runs.append((low, high, latest[key]))

        def point(along: float, index: int) -> Point3:
            position = float(positions[index])
            return *frame.world((along, position) if self.axis == 0 else (position, along)), level

        if not runs:
            return []
        count = len({index for _, _, members in runs for index in members})
        laps = plan_laps(
            diameter, [run[:2] for run in runs], (rise, rise), [count], self.basis, top=self.role == "top",
            spacing=self.closest or self.spacing, tension=self.tension, cross=self.cross,
        )  # fmt: skip
        return [
            bars
            for low, high, members in runs
            for bars in lapped_bars(
                self.role, diameter, point(low, members[0]), point(high, members[0]), self.basis,
                legs=(rise * (low != start), rise * (high != end)), count=len(members),
                step=(across[0] * self.spacing, across[1] * self.spacing, 0.0), host=self.host,
                group=f"{self.host} {self.name}{group}", layer=self.name, spacing=self.spacing,
                laps=laps.measured_from(low), first=members[0],
            )
        ]  # fmt: skip

    def chords(
        self, diameter: float, positions: Array, through: shapely.Geometry | None
    ) -> list[tuple[int, float, float]]:
        """Where each bar's line keeps its cover inside the concrete."""
        inner = self.concrete.buffer(1e-6 - self.basis.spec.cover - diameter / 2, join_style="mitre")
        ends = np.empty((len(positions), 2, 2))
        ends[:, :, self.axis], ends[:, :, 1 - self.axis] = self.concrete.bounds[self.axis :: 2], positions[:, None]
        lines = shapely.line_merge(shapely.intersection(shapely.linestrings(ends), inner))
        parts, source = shapely.get_parts(lines, return_index=True)
        kept = np.ones(len(parts), dtype=bool) if through is None else shapely.intersects(parts, through)
        extents = shapely.bounds(parts[kept])[:, self.axis :: 2].tolist()
        return sorted((index, low, high) for index, (low, high) in zip(source[kept].tolist(), extents, strict=True))
