"""What grouping asks of a designed footing: who could share its type, and whether another's passes in its place."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from .protocol import Brief, Offer

Needs = tuple[float, ...]  # each grows with what a footing must be or bear


class Specimen(ABC):
    """A type is likely to serve another of its family if it `gives` all that the other `needs`. Only a check tells."""

    offer: Offer
    needs: Needs
    gives: Needs
    price: float  # of what those of one type have in common
    pattern: Hashable  # equal for those that are surely one type
    clan: Hashable  # equal throughout a family

    def joins(self, first: "Specimen") -> bool:
        """Whether it is of the family of `first`, which is of its clan. If so, its needs are put in the same order."""
        return True

    def added_by(self, offer: Offer) -> float:
        """What an offer from `taking` costs over its own design."""
        return offer.cost - self.offer.cost

    @abstractmethod
    def priced_for(self, needs: Needs) -> float:
        """An estimate for a type that is grown from this one; infinite if none can be."""

    @abstractmethod
    def grown_for(self, others: Sequence["Specimen"], margin: float, brief: Brief) -> "Specimen | None":
        """A new type for its own needs and the others'. `margin` is a factor on loads, for another attempt."""

    @abstractmethod
    def taking(self, other: "Specimen", brief: Brief, fits: Callable[[Offer], bool]) -> Offer | None:
        """The other's concrete and bars in its own place, if they fit and pass every check there."""

    def outlines_for(self, gives: np.ndarray) -> np.ndarray | None:
        """Where types would lie in its place, as (type, way round, corner, xy), if that is quick to tell."""
        return None
