"""Pads as a kind of footing."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from ....model import Check, Foundation, Frame
from ....model.geometry import area
from ...loads.actions import column_actions
from ...loads.patterns import with_patterns
from ..plot import Plot
from ..protocol import Brief, Offer
from ..surroundings import Surroundings
from .ballast import design_ballasted
from .build import pad_foundation
from .combined import design_combined, row_frames
from .fixed import design_fixed, given_section
from .isolated import design_eccentric, design_isolated, own_frame
from .sizing import FREE, PadDesign, check_pad, size_pad
from .under_walls import WallsOnPad, under_walls


class Pads:
    """Under one column, or under several in a row."""

    def offers(self, brief: Brief) -> Iterator[Offer]:
        basis, room, single = brief.basis, brief.room, len(brief.members) == 1
        actions = column_actions(brief.members, basis)
        if not brief.fixed:
            design = (
                design_isolated(actions, room, basis)
                if single
                else design_combined(actions, room, basis, ceiling=brief.ceiling)
            )
        else:
            (fixed,), frame = brief.fixed, own_frame(actions) if single else row_frames(actions)[0]
            frame = frame if fixed.rotation_deg is None else Frame.at(actions.stems[0].centre, fixed.rotation_deg)
            design = design_fixed(actions, fixed, frame, room, basis)
            if design is None and fixed.size_m is None and fixed.centre_m:
                design = design_fixed(actions, fixed, frame, Surroundings(), basis)
        if design:
            yield PadOffer(design)


class BallastedPads:
    def offers(self, brief: Brief) -> Iterator[Offer]:
        if design := design_ballasted(column_actions(brief.members, brief.basis), brief.room, brief.basis):
            yield PadOffer(design)


class EccentricPads:
    """Square to the column, or else to the nearest line."""

    def offers(self, brief: Brief) -> Iterator[Offer]:
        actions = column_actions(brief.members, brief.basis)
        own, line = own_frame(actions), brief.room.line_frame(actions.stems[0].centre)
        askew = line and abs((line.degrees - own.degrees + 45) % 90 - 45) > 1e-4
        for frame in (own, line) if line and askew else (own,):
            if design := design_eccentric(actions, brief.room, frame, brief.basis):
                yield PadOffer(design)


class PadOffer(Offer):
    can_anchor = True

    def __init__(self, design: PadDesign, loaded: WallsOnPad | None = None) -> None:
        self.design, self.plan, self.passes, self._loaded = design, design.plan, design.passes, loaded
        self.type = "isolated" if len(design.actions.columns) == 1 else "combined"
        self.bodies, self.bases = [design.plan.body], [design.plan.base]
        self.walls = loaded.runs if loaded else ()

    @property
    def cost(self) -> float:
        return self.design.cost

    @property
    def figures(self) -> Mapping[str, float]:
        plan, design = self.plan, self.design
        sizes = {"needs": design.loading.least_area, "area": area(plan.soil), "thickness": design.thickness}
        return sizes | {"tapered": plan.kind == "trapezoid"}

    def build(self, plot: Plot, checks: Sequence[Check] = ()) -> Foundation:
        foundation = pad_foundation(self.design, plot.room_round(self.footprint))
        foundation = replace(foundation, checks=(*foundation.checks, *checks))
        return self._loaded.added_to(foundation) if self._loaded else foundation

    def under(self, brief: Brief) -> Offer | None:
        old, basis = self.design, brief.basis
        actions = with_patterns(column_actions(old.actions.columns, basis), basis)
        design = check_pad(self.plan, actions, old.thickness, old.steel, basis)
        if not design.passes:
            design = size_pad(self.plan, design.loading, given_section(*brief.fixed) if brief.fixed else FREE)
        return PadOffer(design)

    def carrying(self, brief: Brief) -> Offer | None:
        found = under_walls(self.design, brief, lambda design: PadOffer(design).bearing(brief.basis))
        return found and PadOffer(*found)

    @cached_property
    def pattern(self) -> Hashable:
        design, plan, (x, y) = self.design, self.plan, self.plan.middle
        layers = sorted(
            (key, layer.diameter, round(layer.leg, 6), *((run.number, round(run.spacing, 6)) for run in layer.runs))
            for key, layer in design.steel.items()
        )
        corners = ((round(u - x, 6), round(v - y, 6)) for u, v in (*plan.outline, *plan.soil, *(plan.top or ())))
        return round(design.thickness, 6), tuple(layers), tuple(corners)
