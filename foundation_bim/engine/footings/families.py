"""Sorts designed footings into the families within which a type can be shared."""

from collections.abc import Hashable, Iterable

from .pad.kind import PadOffer
from .pad.specimen import PadSpecimen
from .protocol import Brief, Offer
from .spanning import SpanningSpecimen
from .specimen import Specimen


def specimen_of(offer: Offer, brief: Brief) -> Specimen | None:
    """None for a footing that is one of a kind."""
    members, basis = brief.members, brief.basis
    if not offer.passes or offer.walls or offer.supports or offer.pulls:
        return None
    if not all(name in basis.supports for name in members):
        return None
    if isinstance(offer, PadOffer) and len(members) == 1:
        return PadSpecimen(offer)
    spans = offer.type in ("strap", "combined") and len(members) > 1
    return SpanningSpecimen(offer, members, basis, brief.plot) if spans else None


def families(specimens: Iterable[Specimen]) -> list[list[Specimen]]:
    clans: dict[Hashable, list[list[Specimen]]] = {}
    for specimen in specimens:
        known = clans.setdefault(specimen.clan, [])
        if family := next((family for family in known if specimen.joins(family[0])), None):
            family.append(specimen)
        else:
            known.append([specimen])
    return [family for known in clans.values() for family in known]
