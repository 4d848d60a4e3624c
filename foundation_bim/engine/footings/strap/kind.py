"""Straps as a kind of footing."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import shapely

from ....model import Check, Foundation, Frame
from ...loads.actions import column_actions
from ..pad.fixed import design_fixed, fixed_error
from ..pad.isolated import design_isolated
from ..pad.kind import PadOffer
from ..pad.sizing import PadDesign
from ..plot import Plot
from ..protocol import Brief, Offer, Shortfall
from .anchor import Link
from .assembly import Task, Unfit, design_straps
from .build import strap_foundation
from .design import StrapDesign
from .heights import clearly_cheaper, levels_to_try
from .levels import levelled


class Straps:
    """One foundation with a strap for each of `Brief.links`, or else from the first member to the others.

    A strap ends on a column of `Brief.anchors`, or on another edge column. An anchor that has straps keeps them.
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
        known = {*(name for pad in inner for name in pad.actions.columns), *(edge for edge, _ in links)}
        if lacking := [edge for edge, partner in links if partner not in known]:
            yield Shortfall(lacking)
            return
        task, blamed, best = Task(links, inner, {}, brief.room, brief.basis, fixed=fixed), None, None
        for level in levels_to_try(task, lambda: best):  # noqa: B023
            try:
                design = design_straps(task._replace(level=level), self._memory)
            except Unfit as unfit:
                blamed = unfit.args if blamed is None else blamed
                continue
            best = design if best is None or clearly_cheaper(design, best) else best
        yield StrapOffer(best, alones) if best else Shortfall(blamed or ())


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

    def __init__(self, design: StrapDesign, alones: Sequence[Offer] = ()) -> None:
        self.design, self.passes, self.basis, self.members = design, design.passes, design.basis, design.columns
        self.alones, self.alone = tuple(alones), next(iter(alones), None)
        plans = [pad.plan for pad in (*design.anchors, *(end.pad for end in design.edges.values()))]
        self.bodies = [*(plan.body for plan in plans), *(shapely.Polygon(beam.outline) for beam in design.beams)]
        self.bases = [plan.base for plan in plans]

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
        return self.design.cost

    @property
    def figures(self) -> Mapping[str, float]:
        """`eccentricity` is that of the last strap; each edge column's is also under its name."""
        each = {name: end.lever.fulcrum for name, end in self.design.edges.items()}
        return each | {"eccentricity": self.design.arms[-1].lever.fulcrum, "straps": len(self.design.arms)}

    def build(self, plot: Plot, checks: Sequence[Check] = ()) -> Foundation:
        foundation = strap_foundation(levelled(self.design), plot.room_round(self.footprint))
        return replace(foundation, checks=(*foundation.checks, *checks))
