"""A column too near a line for an isolated footing: which way it is pushed, its partners, and the customary trial."""

import math
from functools import cached_property
from typing import NamedTuple

import shapely

from ..engine.footings.protocol import Offer
from ..engine.statics import chord
from ..model import Frame, Point, Wall
from ..model.geometry import SURVEY, rectangle
from .foundation_plan import FoundationPlan

LONGEST_STRAP = 13.0
_WIDEST_ANGLE = math.radians(62)  # between a strap and the way that its pad is pushed
_TO_A_WALL = math.radians(20)
_CORNER = 0.47  # of its square that is left to a column with a line on two sides
_SQUARE = math.tan(math.radians(9.5))  # two straps from a corner each run this near to a side of its pad
_PARTNERS = 5
_ALIKE = 1.01  # partners that score within this of each other go by name


class Trial(NamedTuple):
    """The customary trial of a strap to one partner."""

    partner: str
    gap: float
    needed: float

    @property
    def holds(self) -> bool:
        return self.gap >= self.needed - SURVEY


class EdgeColumn:
    def __init__(self, name: str, plan: FoundationPlan) -> None:
        self.name, self.plan, self.basis = name, plan, plan.basis
        self.need, self.side, support = plan.estimates.need(name), plan.estimates.side(name), plan.basis.supports[name]
        self.centre = support.centre
        square = shapely.Polygon(rectangle(self.centre, self.side, self.side, support.rotation))
        fixed = plan.fixed_near([], square.bounds, plan.gap)
        free = plan.plot.clip(square).difference(shapely.union_all(fixed))
        self.share = free.area / square.area  # about a half at an edge, a quarter in a corner
        self.push: Point = (
            (0.0, 0.0) if free.is_empty else (free.centroid.x - self.centre[0], free.centroid.y - self.centre[1])
        )
        self.distance = min(
            [plan.plot.distance(self.centre), *(shape.distance(shapely.Point(self.centre)) for shape in fixed)]
        )
        self.room = plan.room([name], only_fixed=True)
        self.partners = self._partners()

    @property
    def at_a_line(self) -> bool:
        return self.distance < self.side / 2

    @property
    def in_a_corner(self) -> bool:
        return self.share < _CORNER

    def angle(self, other: str) -> float:
        """Between the way that it is pushed and the way to the other."""
        x, y = (b - a for a, b in zip(self.centre, self.met_at(other), strict=True))
        if math.hypot(*self.push) <= 0.02 * self.side:
            return 0.0
        return abs(math.atan2(x * self.push[1] - y * self.push[0], x * self.push[0] + y * self.push[1]))

    def _serves(self, name: str) -> bool:
        return name != self.name and name in self.plan.free and not self.plan.is_wall(name)

    def _partners(self) -> list[str]:
        """The nearer and the more in line with the push, the better."""
        plan, scores = self.plan, {}
        for name in plan.members_near(plan.shapes[self.name], LONGEST_STRAP + SURVEY):
            if self._serves(name):
                span, angle = math.dist(self.centre, self.basis.supports[name].centre), self.angle(name)
                if angle <= _WIDEST_ANGLE and span > SURVEY:
                    scores[name] = span * (1 + 2 * angle**2)
        found: list[str] = []
        while scores and len(found) < _PARTNERS:
            least = min(scores.values())
            found.append(min(name for name, score in scores.items() if score <= _ALIKE * least))
            del scores[found[-1]]
        return found

    def met_at(self, name: str) -> Point:
        """Where a strap ends: at a column, or square under a wall."""
        if isinstance(wall := self.basis.members[name], Wall):
            return wall.frame.world((wall.frame.local(self.centre)[0], 0.0))
        return self.basis.supports[name].centre

    def settled_anchors(self) -> list[str]:
        """The best two of the columns on fixed footings, and of the walls that will have strips."""
        plan, scores = self.plan, []
        for name in plan.members_near(plan.shapes[self.name], LONGEST_STRAP + SURVEY):
            span, holder = math.dist(self.centre, at := self.met_at(name)), plan.carrier.get(name)
            if plan.is_wall(name):
                serves = name in plan.free and not holder and plan.shapes[name].contains(shapely.Point(at))
                serves = serves and span > self.side and self.angle(name) <= _TO_A_WALL
            else:
                serves = bool(holder and holder.fixed and holder.offer.passes and holder.offer.type != "strap")
            if serves and span > SURVEY and (angle := self.angle(name)) <= _WIDEST_ANGLE:
                scores.append((round(span * (1 + 2 * angle**2), 1), name))
        return [name for _, name in sorted(scores)[:2]]

    def trial(self, partner: str, pad: Offer) -> Trial:
        """Against the partner's isolated footing, which the strap relieves."""
        centre = self.met_at(partner)
        line, span = Frame.towards(self.centre, centre), math.dist(self.centre, centre)
        low, _ = chord(line.local_outline(pad.bases[0].exterior.coords[:-1]), 1, 0.0) or (span, span)
        inner, eccentricity = 2 * (span - low), 0.1 + 0.2 * span
        relief = self.need.area * eccentricity / max(span - eccentricity, SURVEY)
        inner *= math.sqrt(max(1 - relief / max(pad.figures["needs"], 1e-9), 0.25))
        behind = min(-self.room.local(line).reach(0, 0.0, -0.01, 0.01)[0].position, self.side)
        outer = 2 * (eccentricity + behind)
        return Trial(partner, span + behind - outer - inner / 2, min(outer, inner) / 2)

    @cached_property
    def axes(self) -> Frame:
        """Along the nearest line."""
        return self.room.line_frame(self.centre) or Frame.at(self.centre, self.basis.supports[self.name].rotation)

    def pair(self) -> tuple[str, ...]:
        """For a column in a corner, the nearest other along each of its two lines, if there are both."""
        plan, found = self.plan, []
        push = self.axes.local((self.centre[0] + self.push[0], self.centre[1] + self.push[1]))
        near = [
            name for name in plan.members_near(plan.shapes[self.name], LONGEST_STRAP + SURVEY) if self._serves(name)
        ]
        for axis in (0, 1) if min(map(abs, push)) > 0.02 * self.side else ():
            places = ((self.axes.local(self.basis.supports[name].centre), name) for name in near)
            ahead = [
                (abs(place[axis]), name) for place, name in places
                if place[axis] * math.copysign(_SQUARE, push[axis]) > abs(place[1 - axis]) + SURVEY
            ]  # fmt: skip
            found += [min(ahead)[1]] if ahead else []
        return tuple(sorted(found)) if len(found) == 2 else ()

    def has_room_towards(self, partner: str) -> bool:
        """One strap centres a pad only along itself, so the pad must find its width on both sides of it."""
        basis, centre = self.basis, self.met_at(partner)
        middle = Frame.towards(self.centre, centre).world((min(self.side, math.dist(self.centre, centre) / 2), 0.0))
        width = max(math.sqrt(self.need.area / basis.settings.footings.max_aspect), basis.code.practice.min_width)
        return self.plan.plot.distance(middle) >= 0.47 * width

    def strap_prices(self, partner: str) -> tuple[float, float]:
        """Of its pad, and of a beam to the partner."""
        centre = self.met_at(partner)
        return self.plan.estimates.strap(self.name, centre, self.distance, self._askew(partner))

    def is_diagonal(self, partner: str) -> bool:
        return math.tan(self._askew(partner)) > _SQUARE

    def _askew(self, partner: str) -> float:
        """From the nearer of its axes."""
        x, y = sorted(map(abs, self.axes.local(self.met_at(partner))))
        return math.atan2(x, y)
