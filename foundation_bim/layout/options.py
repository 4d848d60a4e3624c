"""One way to found some columns, at an estimated price until it is designed."""

from dataclasses import dataclass
from typing import Literal

import shapely

from .foundation_plan import Footing

OptionKind = Literal["isolated", "eccentric", "ballasted", "combined", "raft", "strap", "given"]


@dataclass(eq=False)
class Option:
    kind: OptionKind
    members: tuple[str, ...]
    price: float  # of a strap: what it adds to the footings that anchor it
    core: shapely.Geometry  # what it covers in plan however it is designed
    partners: tuple[str, ...] = ()  # the columns that a strap leans on
    footing: Footing | None = None  # as designed with no neighbours, unless it leans on others
    priced: bool = False  # by a design
    doubt: float = 1.1  # an estimate has to win by this factor to be worth designing
    withheld: bool = False  # since a rule calls for another option, which has not failed
    failed: bool = False
    settled: bool = False  # a strap whose anchor is no part of the choice: a fixed footing, or a wall
    growths: int = 0  # how often it took in neighbours after failing

    @property
    def key(self) -> tuple[tuple[str, ...], str, tuple[str, ...]]:
        return self.members, self.kind, self.partners

    @property
    def touches(self) -> tuple[str, ...]:
        return *self.members, *self.partners

    @property
    def is_unsound(self) -> bool:
        """A pad that has room is shown even if it fails, unless something sound can take its column."""
        return bool(self.footing and not self.footing.offer.passes)

    @property
    def can_anchor(self) -> bool:
        """A strap may end on another strap's edge pad."""
        if self.footing:
            offer = self.footing.offer
            return (offer.can_anchor or offer.type == "raft") and offer.passes
        return self.kind in ("combined", "strap", "raft")


Conflict = frozenset[Option]
Conflicts = dict[Conflict, float]  # what more, or less, these cost together; infinite if they cannot all be had
