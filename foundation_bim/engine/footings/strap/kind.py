"""Straps as a kind of footing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import shapely

from ....model import Check, Foundation, Frame
from ...loads.actions import column_actions
from ..pad.fixed import design_fixed, fixed_error
from ..pad.isolated import design_isolated
from ..pad.kind import PadOffer
from ..pad.sizing import PadDesign
from ..plot import Plot
from ..protocol import Brief, Built, Offer
from ..surroundings import Surroundings
from .assembly import StrapDesign, add_strap
from .build import strap_foundation
from .levels import levelled


class Straps:
    """From the first member to the second, whose footing may anchor other straps already."""

    def offers(self, brief: Brief) -> Iterator[Offer]:
        (edge, inner), anchor, fixed = brief.members, brief.anchor, next(iter(brief.fixed), None)
        alone = anchor and (anchor.alone or anchor)
        base = alone.design if isinstance(alone, PadOffer) else _fixed_anchor(brief) if fixed else None
        arms = anchor.design.arms if isinstance(anchor, StrapOffer) else ()
        if base and (design := add_strap(base, arms, edge, inner, brief.room, brief.basis, fixed)):
            yield StrapOffer(design, alone)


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

    def __init__(self, design: StrapDesign, alone: Offer | None) -> None:
        self.design, self.alone, self.passes, self.basis = design, alone, design.passes, design.anchor.loading.basis
        plans = [design.anchor.plan, *(arm.pad.plan for arm in design.arms)]
        self.bodies = [*(plan.body for plan in plans), *(shapely.Polygon(arm.beam.outline) for arm in design.arms)]
        self.bases = [plan.base for plan in plans]

    @property
    def cost(self) -> float:
        return Built(strap_foundation(self.design, Surroundings(), self.basis), self.basis).cost

    @property
    def figures(self) -> Mapping[str, float]:
        return {"eccentricity": self.design.arms[-1].lever.fulcrum}

    def build(self, plot: Plot, checks: Sequence[Check] = ()) -> Foundation:
        foundation = strap_foundation(levelled(self.design), plot.room_round(self.footprint), self.basis)
        return replace(foundation, checks=(*foundation.checks, *checks))
