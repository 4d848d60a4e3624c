"""Straps as a kind of footing."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import shapely

from ....model import BarSet, Check, Foundation, Frame
from ...loads.actions import column_actions
from ...members.wall.runs import WallsLeft
from ..pad.fixed import design_fixed, fixed_error
from ..pad.isolated import design_isolated
from ..pad.kind import PadOffer
from ..pad.sizing import PadDesign
from ..plot import Plot
from ..protocol import Brief, Built, Offer, Shortfall
from .anchor import Link
from .assembly import design_straps
from .build import strap_foundation
from .design import StrapDesign
from .heights import clearly_cheaper, levels_to_try
from .levels import levelled
from .outside import NONE_HELD, Held, held, seats
from .task import Task, Unfit


class Straps:
    """One foundation with a strap for each of `Brief.links`, or else from the first member to the others.

    A strap ends on a column of `Brief.anchors`, on another edge column, on a column of `Brief.holders` or
    under a wall. An anchor that has straps keeps them.
    """

    def __init__(self) -> None:
        self._memory: dict[Hashable, Any] = {}

    def offers(self, brief: Brief) -> Iterator[Offer | Shortfall]:
        anchors = list(dict.fromkeys(brief.anchors or filter(None, [brief.anchor])))
        links = [link for each in anchors if isinstance(each, StrapOffer) for link in each.links]
        links += brief.links or [(brief.members[0], partner) for partner in brief.members[1:]]
        alones = [alone for each in anchors for alone in (each.alones if isinstance(each, StrapOffer) else [each])]
        fixed = next(iter(brief.fixed), None)
        inner = [each.design for each in alones if isinstance(each, PadOffer)]
        if fixed and (pad := _fixed_anchor(brief)):
            inner = [pad]
        try:
            yield self._best(brief, links, inner, alones)
        except Unfit as unfit:
            yield Shortfall(unfit.args)

    def _best(self, brief: Brief, links: list[Link], inner: list[PadDesign], alones: list[Offer]) -> "StrapOffer":
        outside = seats(brief, links)
        known = {*(name for pad in inner for name in pad.actions.columns), *(edge for edge, _ in links), *outside}
        if lacking := [edge for edge, partner in links if partner not in known]:
            raise Unfit(*lacking)
        over = [
            (each.concrete, max(body.top for body in each.build(brief.plot).bodies.values())) for each in brief.over
        ]
        task = Task(links, inner, outside, brief.room, brief.basis, fixed=next(iter(brief.fixed), None), over=over)
        found: list[StrapDesign] = []
        refusals = []
        for level in levels_to_try(task, found):
            try:
                design = design_straps(task._replace(level=level), self._memory)
            except Unfit as unfit:
                refusals.append(unfit)
                continue
            found += [design] if not found or clearly_cheaper(design, found[-1]) else []
        if not found:
            raise refusals[0]
        others = [*(offer for offer, _ in brief.holders.values()), *brief.over]
        return StrapOffer(found[-1], alones, held(found[-1], outside, brief), others)


def _fixed_anchor(brief: Brief) -> PadDesign | None:
    basis, (fixed,) = brief.basis, brief.fixed
    edge, inner = (basis.supports[name] for name in brief.members)
    if shapely.Polygon(edge.outline).intersects(shapely.Polygon(inner.outline)):
        raise fixed_error(brief.members, 'the columns touch, so no strap can join them; set type = "combined"')
    actions = column_actions([inner.column], basis)
    if not fixed.inner.size_m:
        return design_isolated(actions, brief.room, basis)
    line = Frame.at(inner.centre, Frame.towards(edge.centre, inner.centre).degrees)
    return design_fixed(actions, fixed.inner, line, brief.room, basis)


class StrapOffer(Offer):
    type = "strap"

    def __init__(
        self, design: StrapDesign, alones: Sequence[Offer] = (), outside: Held = NONE_HELD, others: Sequence[Offer] = ()
    ) -> None:
        """Its bodies leave out what of a beam runs into, or over, these `others`."""
        self.design, self.passes, self.basis, self.members = design, design.passes, design.basis, design.columns
        self.alones, self.alone, self._outside = tuple(alones), next(iter(alones), None), outside
        self.pulls, self.holders = outside.pulls, outside.holders
        self.walls = [run for strip in outside.strips for run in strip.carried]
        self._strips = [Built(strip.foundation, self.basis) for strip in outside.strips]
        plans = [pad.plan for pad in (*design.anchors, *(end.pad for end in design.edges.values()))]
        beams, gap = (
            [shapely.Polygon(beam.outline) for beam in design.beams],
            self.basis.settings.footings.gap_mm / 1000,
        )
        if others:
            kept = shapely.union_all([each.footprint.buffer(gap, join_style="mitre") for each in others])
            beams = list(shapely.get_parts(shapely.difference(beams, kept)))
        self.bodies = [*(plan.body for plan in plans), *beams, *(body for each in self._strips for body in each.bodies)]
        self.bases = [*(plan.base for plan in plans), *(base for each in self._strips for base in each.bases)]

    def strips(self, walls: WallsLeft) -> list[Foundation]:
        for strip in self._outside.strips:
            strip.take(walls)
        pairs = zip(self._outside.strips, self._outside.reasons, strict=True)
        return [replace(strip.foundation, reason=reason) for strip, reason in pairs]

    @property
    def links(self) -> list[Link]:
        return [end.lever.link for arm in self.design.arms for end in arm.ends]

    @cached_property
    def concrete(self) -> shapely.Geometry:
        return shapely.union_all([*self.bodies, *(each.concrete for each in self.alones)])

    @cached_property
    def footprint(self) -> shapely.Geometry:
        return shapely.union_all([self.concrete, *self.bases, *(each.footprint for each in self.alones)])

    @property
    def cost(self) -> float:
        return self.design.cost + self._outside.dearer

    @property
    def figures(self) -> Mapping[str, float]:
        """`eccentricity` is that of the last strap; each edge column's is also under its name."""
        each = {name: end.lever.fulcrum for name, end in self.design.edges.items()}
        return each | {"eccentricity": self.design.arms[-1].lever.fulcrum, "straps": len(self.design.arms)}

    def _outside_bars(self, plot: Plot) -> list[BarSet]:
        others = [*(each.build(plot) for each in self.holders.values()), *(each.foundation for each in self._strips)]
        return [bars for each in others for bars in each.bars if bars.role in ("bottom", "top", "starter")]

    def build(self, plot: Plot, checks: Sequence[Check] = ()) -> Foundation:
        foundation = strap_foundation(levelled(self.design, self._outside_bars(plot)), plot.room_round(self.footprint))
        return replace(foundation, checks=(*foundation.checks, *checks))
