"""Decides which foundation each column and wall gets. The result does not depend on their order."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ..engine.basis import Basis
from ..engine.footings.plot import Plot
from ..engine.footings.protocol import Offer
from ..model import Foundation, Wall, say
from .clusters import Clusters
from .edge import EdgeColumn
from .fixed import place_fixed
from .foundation_plan import FoundationPlan
from .grouping import group_footings
from .pads import listed, overlap_reason, overlapping, part_plain_bases, place_isolated
from .walls import Bearings, bear_walls, raft_groups

Progress = Callable[[str, int, int], None]

_FACADE = 1.0  # the footprint reaches this far past the outer columns
_NARROWEST_FOOTPRINT = 2.0  # a single row of columns has no footprint to cover


class Layout(NamedTuple):
    foundations: list[Foundation]
    unfounded: dict[str, str]  # why, by member
    warnings: list[str]


class Planner:
    def __init__(self, basis: Basis, plot: Plot, progress: Progress) -> None:
        self.basis, self.plot, self.progress = basis, plot, progress
        self.unfounded = _outside(basis, plot)
        self.plan = FoundationPlan(basis, plot, (name for name in basis.members if name not in self.unfounded))
        self.clusters = Clusters(self.plan)
        self.columns: list[str] = []

    def run(self, keep: Callable[[FoundationPlan], None] | None = None) -> Layout:
        """`keep` places further foundations that count as fixed."""
        plan, raft = self.plan, self.basis.settings.raft
        self.unfounded = place_fixed(plan) | self.unfounded
        if keep:
            keep(plan)
        self.columns = [name for name in plan.free if not plan.is_wall(name)]
        if raft.use == "always":
            self._whole_raft(say("One raft, as the settings ask."), even_failing=True)
        else:
            place_isolated(plan, self.columns, self._ticker("Sizing footings", len(self.columns)))
            if not self._too_crowded():
                self._merge_overlaps()
        foundations, strips, _ = self._found_the_rest()
        if self._too_crowded(strips):
            foundations = self._found_the_rest().foundations
        carried = {name for foundation in foundations for name in (*foundation.columns, *foundation.walls)}
        nothing = say("No footing or raft that fits the plot passes its checks.")
        unfounded = {name: self.unfounded.get(name, nothing) for name in self.basis.members if name not in carried}
        tried = self.clusters.failed_whole
        stranded = any(name in plan.shapes for name in unfounded) and raft.use != "always"
        return Layout(foundations, unfounded, [_why_no_raft(tried.build(self.plot))] if tried and stranded else [])

    def _found_the_rest(self) -> Bearings:
        """Columns and walls in one loop, since a raft for a wall may take a column's strap off.

        Each round puts a wall on a raft or gives it up, so the rounds end.
        """
        given_up: dict[str, str] = {}
        rounds = 0
        while True:
            if self.basis.settings.raft.use != "always":
                self._found_edges()
            if not rounds:
                self._too_crowded()
                group_footings(self.plan, self._ticker("Grouping footings", len(self.columns)))
            found, rounds = bear_walls(self.plan, given_up), rounds + 1
            if not found.groups:
                self.unfounded |= given_up
                return found
            raft_groups(found.groups, self.clusters, given_up, rounds)

    def _ticker(self, stage: str, total: int) -> Callable[[], None]:
        done = iter(range(1, 10**9))
        return lambda: self.progress(stage, min(next(done), total), total)

    def _whole_raft(self, reason: str, even_failing: bool = False) -> bool:
        footing = self.clusters.whole_raft()
        if footing is None or not (footing.offer.passes or even_failing):
            return False
        footing.reason = reason
        self.clusters.place(footing)
        return True

    def _too_crowded(self, strips: Sequence[Offer] | None = None) -> bool:
        """Puts one raft under everything if footings cover too much of the footprint, and the raft passes."""
        plan, raft = self.plan, self.basis.settings.raft
        offers = [*(footing.offer for footing in plan.footings() if not footing.fixed), *(strips or ())]
        points = [self.basis.supports[name].centre for name in self.columns]
        walls = [
            member for member in self.basis.members.values() if isinstance(member, Wall) and member.name in plan.shapes
        ]
        points += [end for wall in walls for end in (wall.start, wall.end)]
        if raft.use == "never" or len(offers) < 2 or len(points) < 4 or strips == []:
            return False
        footprint = shapely.MultiPoint(points).convex_hull
        if footprint.buffer(-_NARROWEST_FOOTPRINT / 2).is_empty:
            return False
        footprint = self.plot.clip(footprint.buffer(_FACADE, join_style="mitre", mitre_limit=2))
        share = sum(offer.footprint.area for offer in offers) / footprint.area
        reason = say(
            "Footings would cover {share:%} of the footprint, more than {limit:%}; one raft.",
            share=100 * share,
            limit=100 * raft.coverage,
        )
        return share > raft.coverage and self._whole_raft(reason)

    def _merge_overlaps(self) -> None:
        plan = self.plan
        while groups := overlapping(plan):
            for group in groups:
                if any(plan.carrier.get(footing.members[0]) is not footing for footing in group) or part_plain_bases(
                    group, plan
                ):
                    continue  # an earlier merge took it in, or it is settled
                members = [name for footing in group for name in footing.members]
                if footing := self.clusters.grow(members):
                    footing.reason = overlap_reason(group, footing)
                    self.clusters.place(footing)
                    continue
                reason = say(
                    "The footings of {names} would overlap, and no combined footing or raft for them passes.",
                    names=listed(sorted(members)),
                )
                self.unfounded.update(dict.fromkeys(members, reason))
                for old in group:
                    plan.remove(old)

    def _found_edges(self) -> None:
        """A cluster can take straps off again, but clusters only grow, so this ends."""
        plan = self.plan
        while waiting := [
            EdgeColumn(name, plan) for name in self.columns if name not in plan.carrier and name not in self.unfounded
        ]:
            tick = self._ticker("Founding edge columns", len(waiting))
            # Combined footings go first, as straps can anchor on them; then corners, which have the least choice.
            for edge in sorted(
                waiting, key=lambda e: (bool((trial := e.trial()) and trial.holds), round(e.share + 1e-6, 1), e.name)
            ):
                if edge.name not in plan.carrier:
                    self._found_edge(edge)
                tick()

    def _found_edge(self, edge: EdgeColumn) -> None:
        footing = edge.found()
        if footing is None and (footing := self.clusters.grow([edge.name, *edge.partners[:1]])):
            kind = say("raft") if footing.offer.type == "raft" else say("combined")
            others = listed([name for name in footing.members if name != edge.name])
            footing.reason = say(
                "{situation}; no strap fits, so it joins {others}; {kind}.",
                situation=edge.situation(),
                others=others,
                kind=kind,
            )
            if not others:
                footing.reason = say("{situation}; only a raft of its own passes.", situation=edge.situation())
        if footing is None:
            self.unfounded[edge.name] = say(
                "{situation}; no strap, combined footing, eccentric pad or raft both fits and passes.",
                situation=edge.situation(),
            )
        elif footing.base:
            self.plan.place(footing)
        else:
            self.clusters.place(footing)


def _why_no_raft(raft: Foundation) -> str:
    """It tells the engineer whether the soil or the concrete is what falls short."""
    overloaded = (check for check in raft.checks if check.name == "bearing" and not check.passes)
    worst = max(overloaded, key=lambda check: check.ratio, default=raft.governing)
    if worst.name == "bearing":
        return say(
            "One raft under everything fails too: it puts up to {demand:kPa} on soil that allows {capacity:kPa}.",
            demand=worst.demand,
            capacity=worst.capacity,
        )
    return say("One raft under everything fails too, in the check {name}.", name=worst.name)


def _outside(basis: Basis, plot: Plot) -> dict[str, str]:
    """Members that stand where no concrete may go."""
    reasons = {}
    for name, member in basis.members.items() if plot.allowed is not None else ():
        shape = shapely.Polygon(basis.outline(name))
        if plot.admits(shape):
            continue
        over = float(np.nan_to_num(shapely.distance(shapely.points(shape.exterior.coords), plot.allowed)).max())
        if plot.admits(shapely.Polygon(member.outline)):
            reasons[name] = say(
                "The pedestal of {name} would reach {distance:m} over the boundary; give it a smaller base plate.",
                name=name,
                distance=over,
            )
        else:
            reasons[name] = say(
                "{name} reaches {distance:m} outside the boundary less its setback, or into a keep-out area; "
                "check the property line and its coordinates.", name=name, distance=over,
            )  # fmt: skip
    return reasons
