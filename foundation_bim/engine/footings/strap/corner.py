"""The statics of two straps from one corner column, which even its pad's pressure both ways."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....model import Outline, Point, Step, say
from ...codes.protocol import Array
from ...loads.actions import Rows, Submerged
from ...members.beam.forces import Demand
from ...statics import clip, integrals
from ..pad.analysis import Analysis
from .lever import Lever

_REACTION = say("Reaction under a corner pad, by moments about the line through its two anchors")


@dataclass(frozen=True, eq=False, kw_only=True)
class CornerLever(Lever):
    """One of the two. The pad and the two anchors are three supports, so statics alone finds their forces."""

    other: Lever
    middle: Point  # of the pad

    @property
    def centroid(self) -> Point:
        return self.middle

    @cached_property
    def _parted(self) -> Array:
        anchors = (self.span, 0.0), self.line.local(self.other.line.world((self.other.span, 0.0)))
        supports = np.array([(1.0, *point) for point in (self.line.local(self.middle), *anchors)])
        return np.linalg.inv(supports)[:, :2]

    def _carried(self, lever: Lever, start: float, end: float) -> Array:
        """What a kN per metre along part of either strap puts on the pad, and on this strap's anchor."""
        at = self.line.local(lever.line.world(((start + end) / 2, 0.0)))
        return np.asarray((end - start) * np.array([1.0, *at]) @ self._parted)

    @cached_property
    def _weights(self) -> Array:
        parts = [load * self._carried(each, a, b) for each in (self, self.other) for a, b, load in each.weights]
        return np.asarray(np.sum(parts, axis=0))

    @cached_property
    def _weight_reaction(self) -> float:
        return float(self._weights[0])

    @cached_property
    def weight_on_anchor(self) -> float:
        return float(self._weights[1]) + self._beyond

    @cached_property
    def shares(self) -> tuple[float, float]:
        edge, anchor = self._carried(self, *self.weights[1][:2]).tolist()
        return edge, anchor

    def lifts(self, rows: Rows) -> tuple[Array, Array]:
        both = (np.outer(self._carried(each, *each.weights[1][:2]), each.raised(rows)) for each in (self, self.other))
        edge, anchor = np.add(*both)
        return edge, anchor

    def _across(self, rows: Rows) -> Array:
        return np.zeros(len(rows.values))

    @property
    def _afloat(self) -> tuple[Submerged, ...]:
        dry, water = self.other.submerged(anchor=False)
        scale = float(self._carried(self.other, *self.other.weights[1][:2])[0]) / max(self.other.shares[0], 1e-9)
        return self.submerged(anchor=False), Submerged(scale * dry, scale * water)

    def _along_straps(self, outline: Outline) -> Outline:
        """Measured along this strap from the other. Neither is twisted, so a moment is shared in their directions.

        Where they spread wider than a right angle that would lessen the hogging, which is not counted on.
        """
        line, other = self.line, self.other.line
        lean = max(line.cos * other.cos + line.sin * other.sin, 0.0) / (line.cos * other.sin - line.sin * other.cos)
        return tuple((x - lean * y, y) for x, y in line.local_outline(outline))

    def diagram(self, analysis: Analysis, stations: Array) -> tuple[Array, Array]:
        """From the anchor's side, with the straps' weight and without it, for two ways in which the pad bears on it.

        The beam is not twisted, so it takes the whole moment of the pressure beyond the column. The most hogging
        comes when it takes that pressure where it acts. A slab that twists brings only a third of it so, and the rest
        as one force at the pad's end.
        """
        rows, order = self.column.strength, self._behind(analysis)[0]
        outline, ahead = self._along_straps(analysis.plan.frame.world_outline(analysis.plan.outline)), stations > 0
        figures = np.array([integrals(clip(outline, -u, 1.0, 0.0))[:2] for u in (0.0, *stations.tolist())])
        whole = np.array(integrals(outline)[:2])
        # Behind the column the pad is an overhang, with nothing beyond it.
        force, first = ((figures[1:] - np.outer(~ahead, whole)) / whole[0]).T
        spread, end = np.array([force, first - stations * force]), max(x for x, _ in outline)
        at_end = figures[0, 1] / whole[0] / end * (ahead & (stations < end + 1e-6))
        twisted = np.where(ahead, (spread + 2 * np.array([at_end, at_end * (end - stations)])) / 3, spread)

        def beyond(start: float, stop: float) -> Array:
            run = (stop - np.clip(stations, start, stop)) * ahead
            return np.array([run, run * (stop - run / 2 - stations)])

        reaction, anchor = (self.local(rows)[order, :3] @ self._parted).T
        factors, raised = rows.weight_factor[order], self.raised(rows)[order]
        lift, eased = (each[order] for each in self.lifts(rows))
        weight = sum(load * beyond(start, stop) for start, stop, load in self.weights)
        tip, blocks = np.array([1.0 * ahead, (self.span - stations) * ahead]), []
        for soil in (spread, twisted):
            heavy = reaction + self._weights[0] * factors, anchor + self._weights[1] * factors, -factors
            bare = reaction - lift, anchor - eased, raised
            for loads, hanging in ((heavy, weight), (bare, beyond(*self.weights[1][:2]))):
                blocks.append(np.stack([soil, tip, np.asarray(hanging)], axis=-1) @ np.array(loads))
        up, sagging = np.concatenate(blocks, axis=-1)
        return -up, sagging

    def _torque(self, analysis: Analysis, stations: list[float]) -> Demand:
        return Demand()

    def _reaction_step(self, row: int, weighed: bool) -> Step:
        rows = self.column.strength
        force, *moments = self.local(rows)[row, :3].tolist()
        weight = self._weight_reaction * float(rows.weight_factor[row]) if weighed else -float(self.lifts(rows)[0][row])
        # Distances square to the line through the anchors: of the strap's origin, and from there to the pad's centroid.
        slope = float(np.hypot(*self._parted[1:, 0]))
        span, moment = float(self._parted[0, 0]) / slope, -float(self._parted[1:, 0] @ moments) / slope
        values = {"P_1": force, "S": span, "M_1": moment, "e": span - 1 / slope, "R_w": weight + 0.0}
        return Step(
            "R_1", "(P_1*S - M_1)/(S - e) + R_w", values, (force * span - moment) * slope + weight, "kN", note=_REACTION
        )
