"""An issued foundation as a kind of footing: its concrete and bars are checked, and nothing is designed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import shapely

from ...model import Foundation, say
from ..basis import Basis
from ..concrete.issued import EXACT, NotKept, as_issued, too_high, unreadable
from .pad.issued import issued_pad
from .protocol import Brief, Built, Offer, Shortfall

_READERS: dict[str, Callable[[Brief], Offer]] = {"isolated": issued_pad, "combined": issued_pad}


class IssuedKind:
    """`Brief.issued`, where it lies, under the brief's members and the lengths of its walls that pass over it.

    The one offer may fail, and its bars are the record's own. Where there is none, a `Shortfall` says why.
    """

    def offers(self, brief: Brief) -> Iterator[Offer | Shortfall]:
        try:
            yield _checked(brief)
        except NotKept as refusal:
            yield Shortfall(why=refusal.why, drop=refusal.drop)


class IssuedOffer(Built):
    def __init__(self, foundation: Foundation, record: Foundation, basis: Basis) -> None:
        super().__init__(foundation, basis)
        self.record = record
        if not basis.projection:
            self.bases = list(self.bodies)
        self.bodies += [shapely.Polygon(beam.outline) for beam in foundation.straps]

    def carrying(self, brief: Brief) -> Offer | None:
        try:
            return _checked(brief._replace(issued=self.record))
        except NotKept:
            return None


def _checked(brief: Brief) -> Offer:
    record, basis = brief.issued, brief.basis
    assert record is not None
    if record.type not in _READERS or not record.pads:
        raise unreadable(say("its concrete is not of a shape that the checks know"))
    soffits, bodies = dict(basis.soffits), [shapely.Polygon(pad.outline) for pad in record.pads]
    for name in brief.members:
        under = record.pads[shapely.distance(bodies, shapely.Point(basis.members[name].centre)).argmin()]
        soffits[name] = min(soffits.get(name, math.inf), under.bottom)
    found = _READERS[record.type](brief._replace(basis=replace(basis, soffits=soffits)))
    built = found.build(brief.plot)
    for new, old in zip(built.pads, record.pads, strict=False):
        if new.bottom < old.bottom - EXACT:
            raise too_high(old.bottom - new.bottom)
    foundation = replace(as_issued(built, record, basis), type=record.type)
    if not basis.projection:  # blinding bears nothing, and gives way to a line
        pads = (
            pad if brief.plot.holds(shapely.Polygon(pad.plain_outline or pad.outline)) else new
            for pad, new in zip(foundation.pads, built.pads, strict=True)
        )
        foundation = replace(foundation, pads=tuple(pads))
    offer = IssuedOffer(foundation, record, basis)
    offer.walls, offer.supports = found.walls, found.supports
    return offer
