"""One designed length of strip, in its place."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from ....model import BarSet, Check, Foundation, StripSection
from ....model.check import footing_holds
from ....model.geometry import SURVEY
from ...members.wall.runs import to_world
from ...quantities import measured
from ..plot import Plot
from ..protocol import Offer
from .build import strip_foundation
from .fitting import Laid
from .section import Section, design_section, meshes


@dataclass(eq=False)
class StripOffer(Offer):
    laid: Laid
    section: Section
    reason: str = ""
    checks: Sequence[Check] = ()  # of its place
    notes: Sequence[str] = ()
    fixed: bool = False
    settled: bool = False  # its section is not the product's to change
    issued: bool = False  # and nor are its bars

    def __post_init__(self) -> None:
        self.type, frame = "strip", self.laid.strip.frame
        self.bodies, self.bases = [to_world(self.laid.shapes.concrete, frame)], [to_world(self.laid.shapes.soil, frame)]
        found = strip_foundation(self.laid.strip, self.section, self.laid.shapes.plain)
        self.foundation = replace(found, checks=(*found.checks, *self.checks), notes=(*found.notes, *self.notes))
        self.passes = footing_holds(self.foundation.checks)

    def add_bars(self, bars: Sequence[BarSet]) -> None:
        self.foundation = replace(self.foundation, bars=(*self.foundation.bars, *bars))

    @cached_property
    def cost(self) -> float:
        return measured([self.foundation], self.laid.strip.basis.settings.prices)[0].quantities.cost

    @property
    def length(self) -> float:
        return float(shapely.area(self.laid.shapes.concrete)) / self.laid.strip.width

    @property
    def per_metre(self) -> float:
        return self.section.cost

    def build(self, plot: Plot, checks: Sequence[Check] = ()) -> Foundation:
        found = self.foundation
        return replace(found, checks=(*found.checks, *checks), reason=self.reason, fixed=self.fixed)

    @property
    def pattern(self) -> StripSection:
        assert self.foundation.section
        return self.foundation.section

    def could_replace(self, other: Offer) -> bool:
        """Another width would cut the strips that abut it anew."""
        return isinstance(other, StripOffer) and abs(self.pattern.width - other.pattern.width) < SURVEY

    def resized_as(self, other: Offer, plot: Plot | None = None) -> "StripOffer | None":
        if not isinstance(other, StripOffer) or not other.could_replace(self):
            return None
        section = design_section(self.laid.strip, other.section.thickness, meshes(other.pattern))
        found = replace(self, section=section) if section.passes else None
        level = found and abs(found.foundation.pads[0].bottom - self.foundation.pads[0].bottom) < 1e-6
        if not (found and found.passes and level):
            return None
        found.foundation = replace(found.foundation, section=other.pattern)
        return found
