"""Straps that end on another foundation: a raft, a fixed or issued footing, or a length of a wall's strip."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import shapely

from ....model import Wall, say
from ....model.geometry import rectangle
from ...loads.actions import column_stem
from ...members.wall.joint import wall_piece
from ..protocol import Brief, Offer, Pulls
from ..strip.anchor import WallAnchor, anchor_strip
from .design import StrapDesign
from .inner import Seat
from .task import Unfit

_UNDER = 0.4  # of the wall, that counts as the strap's support


class Held(NamedTuple):
    """The other foundations, once they have been checked with the straps."""

    pulls: Pulls
    holders: Mapping[Offer, Offer]  # as they stood, and as they are with these straps
    strips: tuple[WallAnchor, ...]
    reasons: tuple[str, ...] = ()

    @property
    def dearer(self) -> float:
        return math.fsum(max(new.cost - old.cost, 0.0) for old, new in self.holders.items())


NONE_HELD = Held({}, {}, ())


def seats(brief: Brief, links: list[tuple[str, str]]) -> dict[str, Seat]:
    """A strap meets a wall square, at most one to a wall."""
    found, basis = {}, brief.basis
    records = {offer: offer.build(brief.plot) for offer, _ in brief.holders.values()}
    for edge, partner in links:
        if isinstance(wall := basis.members[partner], Wall):
            at = _foot(edge, wall, brief)
            if partner in found or (strip := anchor_strip(brief, wall, at, [0 * basis.loads[edge]], _UNDER)) is None:
                raise Unfit(edge)
            stem, pad = wall_piece(wall, basis, at - _UNDER / 2, at + _UNDER / 2).stem, strip.foundation.pads[0]
            found[partner] = Seat(
                stem, rectangle(stem.centre, *stem.sides, stem.rotation), pad.outline, pad.bottom, pad.top
            )
        elif partner in brief.holders:
            pad = next(pad for pad in records[brief.holders[partner][0]].pads if partner in pad.columns)
            found[partner] = Seat(column_stem(partner, basis), basis.outline(partner), pad.outline, pad.bottom, pad.top)
    return found


def _foot(edge: str, wall: Wall, brief: Brief) -> float:
    return wall.frame.local(brief.basis.supports[edge].centre)[0]


def held(design: StrapDesign, outside: Mapping[str, Seat], brief: Brief) -> Held:
    """Each passes with the straps' greatest lift, with their weight and no relief, and with neither."""
    if not outside:
        return NONE_HELD
    basis, strips, reasons, holders = brief.basis, [], [], {}
    pulls = {name: design.network.pulls(name) for name in outside}
    arms = {arm.lever.link[1]: arm for arm in design.arms}
    gap = basis.settings.footings.gap_mm / 1000
    clear = shapely.union_all(
        [pad.plan.base | pad.plan.body.buffer(gap, join_style="mitre") for pad in design.pads.values()]
    )
    for name in outside:
        if isinstance(wall := basis.members[name], Wall):
            edge, beam = arms[name].lever.link[0], arms[name].beam
            strip = anchor_strip(brief, wall, _foot(edge, wall, brief), pulls.pop(name), beam.width, clear=clear)
            if strip is None or strip.foundation.pads[0].bottom > beam.bottom + 1e-6:
                raise Unfit(edge)
            strips.append(strip)
            reasons.append(say("This length of {wall}'s strip anchors the strap from {name}.", wall=name, name=edge))
    loaded = replace(basis, pulls=pulls)
    for name in pulls:
        offer, own = brief.holders[name]
        if offer not in holders:
            found = offer.under(own._replace(basis=loaded))
            if found is None or not found.passes:
                raise Unfit(arms[name].lever.link[0])
            holders[offer] = found
    return Held(pulls, holders, tuple(strips), tuple(reasons))
