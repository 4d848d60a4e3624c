"""An issued foundation as a kind of footing: its concrete and bars are checked, and nothing is designed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import shapely

from ...model import Foundation, say
from ...settings.footings import Fixed
from ..basis import Basis
from ..concrete.issued import EXACT, NotKept, as_designed, as_issued, too_high, unreadable
from ..members.wall.runs import WallsLeft
from .pad.issued import issued_pads
from .protocol import Brief, Built, Offer, Shortfall
from .raft import design_raft
from .raft.kind import RaftOffer
from .strap.issued import issued_straps


class Refusal(Shortfall):
    """The record cannot be checked as it stands."""

    cause: NotKept


class IssuedKind:
    """`Brief.issued`, where it lies, under the brief's members and the lengths of its walls that pass over it.

    It gives one offer, which may fail and whose bars are the record's own, or else a `Refusal`.
    """

    def offers(self, brief: Brief) -> Iterator[Offer | Shortfall]:
        try:
            yield _checked(brief)
        except NotKept as cause:
            refusal = Refusal()
            refusal.cause = cause
            yield refusal


class IssuedOffer(Built):
    """`checked` is the design that its record was read into; without one, it only shows the room that it takes."""

    def __init__(self, foundation: Foundation, record: Foundation, basis: Basis, checked: Offer | None = None) -> None:
        super().__init__(foundation, basis)
        self.record, self._checked = record, checked
        if not basis.projection:
            self.bases = list(self.bodies)
        self.bodies += [shapely.Polygon(beam.outline) for beam in foundation.straps]
        if checked:
            self.walls, self.supports = checked.walls, checked.supports
            self.pulls, self.holders = checked.pulls, checked.holders
        if checked and foundation.straps:  # less what of a beam runs into another foundation, or over one
            self.bodies, self.bases = checked.bodies, checked.bases

    def strips(self, walls: WallsLeft) -> list[Foundation]:
        return self._checked.strips(walls) if self._checked else []

    def under(self, brief: Brief) -> Offer | None:
        return None if self.record.straps else self.carrying(brief)

    def carrying(self, brief: Brief) -> Offer | None:
        try:
            return _checked(brief._replace(issued=self.record))
        except NotKept:
            return None


def _issued_rafts(brief: Brief) -> Iterator[Offer]:
    assert brief.issued
    pad = brief.issued.pads[0]
    raft = design_raft(
        pad.outline, brief.members, brief.basis, rotation=pad.rotation, holes=pad.holes,
        plain_outline=pad.plain_outline, issued=brief.issued,
    )  # fmt: skip
    yield RaftOffer(raft, brief.basis)


_READERS: dict[str, Callable[[Brief], Iterator[Offer]]] = {
    "isolated": issued_pads, "combined": issued_pads, "strap": issued_straps, "raft": _issued_rafts,
}  # fmt: skip


def _checked(brief: Brief) -> Offer:
    """The first reading that passes, or else the first that can be made."""
    record, basis = brief.issued, brief.basis
    assert record is not None
    if record.type not in _READERS or not record.pads:
        raise unreadable(say("its concrete is not of a shape that the checks know"))
    soffits, bodies = dict(basis.soffits), [shapely.Polygon(pad.outline) for pad in record.pads]
    for name in brief.members:
        under = record.pads[shapely.distance(bodies, shapely.Point(basis.members[name].centre)).argmin()]
        soffits[name] = min(soffits.get(name, math.inf), under.bottom)
    # Under walls, what is fixed is checked and never enlarged.
    given = brief._replace(
        basis=replace(basis, soffits=soffits), issued=as_designed(record), fixed=(Fixed(columns=brief.members),)
    )
    failing, refusals = [], []
    for reading in _READERS[record.type](given):
        try:
            offer = _with_issued_bars(_under_walls(reading, given), record, brief)
        except NotKept as refusal:
            refusals.append(refusal)
            continue
        if offer.passes:
            return offer
        failing.append(offer)
    if not failing:
        raise refusals[-1]
    return failing[0]


def _under_walls(offer: Offer, brief: Brief) -> Offer:
    if brief.walls:
        offer.strips(brief.walls)
    if not (brief.walls and brief.walls.loads.over(offer.bearing(brief.basis))):
        return offer
    if loaded := offer.carrying(brief):
        return loaded
    raise NotKept(say("It cannot carry the walls that pass over it."))


def _with_issued_bars(found: Offer, record: Foundation, brief: Brief) -> Offer:
    built = found.build(brief.plot)
    drops = (old.bottom - new.bottom for old, new in zip(record.pads, built.pads, strict=False))
    if (drop := max(drops)) > EXACT / 10:
        raise too_high(drop)
    foundation = replace(as_issued(built, record, brief.basis), type=record.type, fixed=False)
    if not brief.basis.projection:  # blinding bears nothing, and gives way to a line
        pads = (
            pad if brief.plot.holds(shapely.Polygon(pad.plain_outline or pad.outline)) else new
            for pad, new in zip(foundation.pads, built.pads, strict=True)
        )
        foundation = replace(foundation, pads=tuple(pads))
    return IssuedOffer(foundation, record, brief.basis, found)
