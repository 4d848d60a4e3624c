"""Reads a strap footing back from its record, and checks it as any other strap footing is checked."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import shapely

from ....model import Beam, Foundation, Frame, Outline, Pad, Wall, say
from ....model.geometry import SURVEY, bounds
from ...basis import Basis
from ...concrete.issued import NotKept, unreadable
from ...ground.founding import ground_under, highest_top
from ...loads.actions import Stem, column_actions, column_stem
from ...loads.patterns import with_patterns
from ...members.beam.forces import Ends
from ...members.beam.issued import read_cage
from ..pad.analysis import Analysis
from ..pad.issued import read_plan, read_steel, require_row
from ..pad.loading import pad_loading
from ..pad.plan import Plan, Rib
from ..pad.sizing import PadDesign, check_pad
from ..protocol import Brief, Offer
from .anchor import Link, Network
from .arm import Arm, End, beam_forces, reinforced
from .assembly import Unfit
from .design import StrapDesign
from .hanging import Lopsided
from .inner import crossed, tipped
from .kind import StrapOffer
from .lever import Lever, angle_between
from .outside import held, seats
from .places import coupled, rib_of
from .reach import ends_over, stands_on
from .rib import ribbed

_NO_COLUMN = say("Its pads no longer have one column at each end of a strap.")


def issued_straps(brief: Brief) -> Iterator[Offer]:
    """The record does not say whether a lone beam carries the inner pad lengthwise, so both ways are offered."""
    record = brief.issued
    assert record is not None
    if not record.straps or record.walls:
        raise unreadable(say("its concrete is not of a shape that the checks know"))
    try:
        yield from _offers(brief._replace(fixed=()), record)
    except Unfit:
        raise NotKept(say("What it ends on can no longer anchor it.")) from None


def _offers(brief: Brief, record: Foundation) -> Iterator[Offer]:
    reading = _Reading(record, brief)
    arms, others = reading.arms(), [*(offer for offer, _ in brief.holders.values()), *brief.over]
    if len(arms) == len(reading.inner) == 1 and (through := reading.through(arms[0])):
        yield StrapOffer(through, others=others)
    design = StrapDesign(tuple(arms), tuple(map(reading.anchor, reading.inner)), reading.network)
    yield StrapOffer(design, (), held(design, reading.seats, brief), others)


class _Reading:
    def __init__(self, record: Foundation, brief: Brief) -> None:
        members, basis = brief.members, brief.basis
        self.record, self.basis = record, basis
        self.standing = [tuple(_standing(pad, members, basis)) for pad in record.pads]
        self.on = {name: index for index, names in enumerate(self.standing) for name in names}
        if not all(self.standing) or len(self.on) != len(members) or len(self.standing) + len(record.anchors) < 2:
            raise NotKept(_NO_COLUMN)
        if any(name not in brief.holders and not isinstance(basis.members.get(name), Wall) for name in record.anchors):
            raise Unfit
        self.beams = [self._link(beam) for beam in record.straps]
        self.seats = seats(brief, self.beams)
        drafts: dict[Link, Lever] = {}
        for index, (link, beam) in enumerate(zip(self.beams, record.straps, strict=True)):
            drafts |= {each: self._draft(each, index) for each in (link, link[::-1])[: 1 + beam.both_ways]}
        names = list(dict.fromkeys(edge for edge, _ in drafts))
        if [(name,) for name in names] != self.standing[: len(names)]:
            raise NotKept(_NO_COLUMN)
        self.inner = list(range(len(names), len(record.pads)))
        self.plans: dict[str, Plan] = {}
        own = {name: self._placed([lever for link, lever in drafts.items() if link[0] == name]) for name in names}
        self.network = Network(list(chain(*(coupled(*each) for each in own.values()))), basis)
        askew: dict[Link, Lopsided] = {}
        for name, index in self.on.items():
            askew = tipped(self.network, (name,), record.pads[index].outline, askew)
        self.askew = askew
        self.ends: dict[Link, End] = {}
        for name, (levers, centroid) in own.items():
            pad, plan = record.pads[self.on[name]], self.plans[name]
            column = self.network.actions([name], askew, pad.bottom)
            loaded = coupled([replace(lever, column=column) for lever in levers], centroid)
            steel = read_steel(record, f"pad:{self.on[name]}", plan, basis)
            design = check_pad(plan, loaded[0].pad_actions, pad.thickness, steel, basis)
            self.ends |= {lever.link: End(lever, design) for lever in loaded}

    def _link(self, beam: Beam) -> Link:
        def nearest(names: Sequence[str], to: tuple[float, float]) -> str:
            return min(names, key=lambda name: shapely.Polygon(self.basis.outline(name)).distance(shapely.Point(to)))

        edge = nearest(list(self.on), beam.start)
        inner = (name for name, index in self.on.items() if index != self.on[edge])
        return edge, nearest([*inner, *self.record.anchors], beam.end)

    def _pad(self, name: str) -> Outline:
        return self.seats[name].pad if name in self.seats else self.record.pads[self.on[name]].outline

    def _stem(self, name: str) -> Stem:
        return self.seats[name].stem if name in self.seats else column_stem(name, self.basis)

    def _draft(self, link: Link, index: int) -> Lever:
        """Its pad's place along it comes later."""
        basis, beam, pad = self.basis, self.record.straps[index], self.record.pads[self.on[link[0]]]
        column, partner, places = column_actions(link[:1], basis), self._stem(link[1]), []
        for name, stem in zip(link, (column.stems[0], partner), strict=True):
            (along, aside), reach = beam.frame.local(stem.centre), max(stem.sides)
            if abs(aside) > reach / 2 + SURVEY or not -reach < along < beam.length:
                raise NotKept(say("{name} no longer stands on the axis of its beam.", name=name))
            places.append(along)
        way = math.copysign(1, places[1] - places[0])
        line = Frame(*beam.frame.world((places[0], 0.0)), way * beam.frame.cos, way * beam.frame.sin)
        span, rise = abs(places[1] - places[0]), round(beam.bottom - pad.bottom, 9)
        lowest = min(highest_top(stem, basis) for stem in (column.stems[0], partner)) - beam.depth - rise
        soil = pad_loading(column, line, pad.thickness, basis).ground.soil
        ground = ground_under(soil, column.stems, 0.0, basis, min(pad.bottom, lowest))
        return Lever(
            column, partner, line, span, 0.0, (0.0, crossed(line, span, self._pad(link[1]))[0]),
            read_cage(self.record, index, basis)[0], ground, basis, rise=rise, share=0.5 if beam.both_ways else 1.0,
        )  # fmt: skip

    def _placed(self, drafts: Sequence[Lever]) -> tuple[list[Lever], tuple[float, float]]:
        """One column's levers, and its pad's centroid.

        A lone strap's reaction may be taken anywhere on it, since the pad is checked for the pressure that follows.
        """
        name, line = drafts[0].link[0], drafts[0].line
        pad = self.record.pads[self.on[name]]
        frame = Frame.at(drafts[0].column.stems[0].centre, pad.rotation)
        plan = self.plans[name] = read_plan(pad, frame, self.basis, rib_of(drafts, frame))
        if len(drafts) > 1:
            centroid = frame.world(plan.middle)
            places = [
                (each.line.local(centroid)[0], bounds(each.line.local_outline(pad.outline))[2]) for each in drafts
            ]
        else:
            places = [_place(plan, line, pad.outline)]
            centroid = line.world((places[0][0], 0.0))
        levers = []
        for lever, (fulcrum, end) in zip(drafts, places, strict=True):
            if end >= lever.span or len(drafts) > 2:
                raise NotKept(_NO_COLUMN)
            lever = replace(lever, fulcrum=fulcrum, clear=(end, lever.clear[1]))
            while (fitted := lever.fitted(pad.outline, self._pad(lever.link[1]))) is not lever:
                lever = fitted
            levers.append(replace(lever, lopsided=Lopsided()) if len(drafts) > 1 else lever)
        return levers, centroid

    def arms(self) -> list[Arm]:
        found = []
        for index, (link, beam) in enumerate(zip(self.beams, self.record.straps, strict=True)):
            (lever, pad), facing = self.ends[link], self.ends[link[::-1]] if beam.both_ways else None
            outline = lever.line.local_outline(self.record.pads[self.on[link[0]]].outline)
            under = ends_over(outline, beam.width, -math.inf, 0.0) if beam.shaped else None
            start, end = (round(lever.line.local(point)[0], 9) for point in (beam.start, beam.end))
            far = (facing.lever, Analysis(facing.pad.plan, facing.pad.loading)) if facing else None
            forces = beam_forces(
                lever, Analysis(pad.plan, pad.loading), Ends(start, end, under.slants if under else ()), far
            )
            found.append(reinforced(lever, pad, forces, facing, read_cage(self.record, index, self.basis, -start)[1]))
        return found

    def anchor(self, index: int, rib: Rib | None = None) -> PadDesign:
        basis, pad, names = self.basis, self.record.pads[index], self.standing[index]
        actions = with_patterns(self.network.actions(names, {} if rib else self.askew, pad.bottom), basis)
        plan = read_plan(pad, Frame.at(actions.stems[0].centre, pad.rotation), basis, rib)
        require_row(plan, actions)
        return check_pad(plan, actions, pad.thickness, read_steel(self.record, f"pad:{index}", plan, basis), basis)

    def through(self, arm: Arm) -> StrapDesign | None:
        line, stem, pad = arm.lever.line, arm.lever.partner, self.record.pads[-1]
        frame = Frame.at(stem.centre, pad.rotation)
        if (
            len(self.standing[-1]) > 1 or arm.lever.rise or math.dist(frame[2:], line[2:]) >= 1e-3
            or angle_between(line, Frame.at(stem.centre, stem.rotation)) >= 0.5
            or not stands_on(self.basis.supports[stem.name], [arm.beam.outline])
            or abs(arm.forces.ends.end - bounds(line.local_outline(pad.outline))[2]) >= SURVEY
        ):  # fmt: skip
            return None
        rib = Rib(Frame(0.0, frame.local(line[:2])[1]), arm.lever.section.width, 2 * stem.half_size(frame.degrees))
        anchor = self.anchor(self.inner[0], rib)
        found = ribbed(arm, anchor, arm.cage)
        return StrapDesign((found,), (anchor,), self.network) if found else None


def _standing(pad: Pad, members: Sequence[str], basis: Basis) -> list[str]:
    body = shapely.Polygon(pad.outline)
    return [
        name for name in members if name in basis.supports and body.covers(shapely.Point(basis.supports[name].centre))
    ]


def _place(plan: Plan, line: Frame, outline: Outline) -> tuple[float, float]:
    """The fulcrum, and the pad's far end along the strap: level with the middle of its soil, the way that is nearer."""
    assert plan.rib is not None
    rib, (x0, y0, x1, y1) = plan.rib.frame, bounds(plan.soil)
    ways = (rib.cos, x0 - rib.x, x1 - rib.x), (rib.sin, y0 - rib.y, y1 - rib.y)
    places = [((low + high) / 2 / way, max(low / way, high / way)) for way, low, high in ways if abs(way) > 0.3]
    start, _, end, _ = bounds(line.local_outline(outline))
    places.append(((start + end) / 2, end))
    middle = (x0 + x1) / 2, (y0 + y1) / 2
    gaps = [math.dist(rib.world((fulcrum, 0.0)), middle) for fulcrum, _ in places]
    fulcrum, end = next(place for place, gap in zip(places, gaps, strict=True) if gap <= min(gaps) + 0.05)
    return round(fulcrum, 9), round(end, 9)
