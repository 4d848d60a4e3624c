"""Designs the straps of one foundation together, since each pulls on a column that may have straps of its own."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice
from typing import Any, Literal, NamedTuple

import shapely

from ....model import Frame, Outline
from ....model.check import footing_holds, of_footing
from ....model.geometry import SURVEY, area, bounds, box, edges
from ....settings.footings import Fixed, FixedPad
from ...basis import Basis
from ...ground.founding import ground_under, highest_top
from ...loads.actions import Actions, column_actions
from ...members.beam.forces import Ends, Forces
from ...members.beam.section import Section
from ...quantities import cost
from ..pad.analysis import Analysis
from ..pad.fixed import design_fixed, given_section
from ..pad.loading import pad_loading, thickness_guess
from ..pad.plan import Plan, Rib
from ..pad.sizing import FREE, PadDesign, cheapest_pad
from ..surroundings import Segment, Surroundings
from .anchor import Link, Network
from .arm import PAST_FACE, Arm, End, beam_forces, reinforced
from .design import StrapDesign
from .hanging import Lopsided
from .inner import Seat, crossed, outline_of, tipped, two_way
from .lever import Lever, angle_between
from .pier import TALLEST, pier_under
from .places import Place, corner_places, coupled, edge_places, fixed_places, frames, rib_of, strap_axis
from .proportion import LIFT, SHORTEST, Proportions, widths
from .punching import edge_checks
from .reach import beam_of, ends_over, stands_on
from .rib import ribbed

Level = Literal["level", "stepped", "above", "high"]  # stepped: each pad at its own depth, the strap at the higher

_RUN_ON = 0.6  # past the inner column, at most, to anchor the bars
_SHRINKS = 0.1  # a pad that is relieved may end this much farther from its neighbour
_DEAR = 1.15  # bars that take a strap this far past its estimate are worth a search of sections
_RETRIES = 4  # further places for a pad that fails
_SPARE = 0.01  # of the soil's strength, for the loads that change once a pad has its place
_ROUNDS = 40
_UNDER = 0.1  # between a strap and a footing that it passes over


class Task(NamedTuple):
    links: Sequence[Link]
    inner: Sequence[PadDesign]  # the anchors of this foundation, as they stood without straps
    outside: Mapping[str, Seat]  # the anchors that are other foundations
    room: Surroundings  # with nothing of these in it
    basis: Basis
    level: Level = "level"
    fixed: Fixed | None = None
    over: Sequence[tuple[shapely.Geometry, float]] = ()  # footings that a strap may pass over, and their tops


class Unfit(Exception):
    """Its arguments are the edge columns that are to blame; none, if it is an inner pad."""


def design_straps(task: Task, memory: dict[Hashable, Any]) -> StrapDesign:
    """Only a fixed strap comes back with failed checks. `memory` keeps pads and beams for a like task."""
    return _Assembly(task, memory).design()


@lru_cache(maxsize=256)
def claim(plan: Plan, basis: Basis) -> list[Segment]:
    """The edges of what a pad keeps others out of: its bearing area, and the gap round its reinforced concrete."""
    kept = plan.body.buffer(basis.settings.footings.gap_mm / 1000, join_style="mitre")
    return edges(tuple(kept.union(plan.base).exterior.coords[:-1]))


def _signature(actions: Actions) -> Hashable:
    rows = (each.values.round(6).tobytes() for each in (actions.service, actions.strength))
    return actions.label, actions.stems[0].centre, actions.lowest, actions.straps, *rows


class _Assembly:
    """Pads are placed roughly and beams sized on them. Then all is designed in full, again while a load changes."""

    def __init__(self, task: Task, memory: dict[Hashable, Any]) -> None:
        self.task, self.basis, self.fixed, self.memory = task, task.basis, task.fixed, memory
        self.links: dict[str, list[Link]] = {}
        for link in task.links:
            self.links.setdefault(link[0], []).append(link)
        self.beams = [link for i, link in enumerate(task.links) if link[::-1] not in task.links[:i]]
        self.alone = {}
        for name in self.links:
            own = column_actions([name], self.basis)
            self.alone[name] = pad_loading(
                own, Frame(*own.stems[0].centre), thickness_guess(own, self.basis), self.basis
            )
        self.inner = {name: pad for pad in task.inner for name in pad.actions.columns}
        self.stems = {name: loading.actions.stems[0] for name, loading in self.alone.items()}
        self.stems |= {stem.name: stem for pad in task.inner for stem in pad.actions.stems}
        self.stems |= {name: seat.stem for name, seat in task.outside.items()}
        # By column, the highest soffit that its pad may have, and its thickness.
        self.floors = {name: loading.ground.bottom for name, loading in self.alone.items()}
        self.floors |= {name: pad.loading.ground.bottom for name, pad in self.inner.items()}
        self.floors |= {name: seat.bottom for name, seat in task.outside.items()}
        self.thick = {name: pad.thickness for name, pad in self.inner.items()}
        self.levels = dict(self.floors)
        self.levers: dict[Link, Lever] = {}
        self.places: dict[str, Place] = {}
        self.plans: dict[str, Plan] = {}
        self.waiting: dict[str, list[Iterator[Place]]] = {}
        self.retries = dict.fromkeys(self.links, 0)
        self.pulled: dict[str, Actions] = {}  # each edge column's loads, as last found
        self.tipped: dict[Link, Lopsided] = {}
        self.sized: dict[Link, int] = {}  # 0: by the estimate; 1: by its bars; more: deepened since
        given = self.fixed.beam_mm if self.fixed else None
        self.given = Section(given[0] / 1000, given[1] / 1000, LIFT) if given else None

    def design(self) -> StrapDesign:
        for link in self.beams:
            self._lay(link)
        # Corners have the least choice.
        for name in sorted(self.links, key=lambda name: -len(self.links[name])):
            self._place(name)
        attempt, retries = None, self.retries
        while True:
            try:
                design = self._settled()
                if design.passes:
                    return design
                attempt = attempt or design
                blamed = [name for name in self.links if not footing_holds(design.joints[name])]
                blamed, turn = blamed or list(self.links) * bool(self.fixed), bool(self.fixed)
            except Unfit as unfit:
                blamed, turn = list(unfit.args), isinstance(unfit, _NoBeam)
            try:
                if not blamed or retries[blamed[0]] >= _RETRIES:
                    raise Unfit(*blamed)
                retries[blamed[0]] += 1
                self._place(blamed[0], turn)
            except Unfit:
                if attempt and self.fixed:
                    return attempt
                raise Unfit(*blamed) from None

    # Where the parts lie

    def _facing(self, link: Link) -> bool:
        return link[::-1] in self.task.links

    def _both(self, link: Link) -> list[Link]:
        return [link, link[::-1]] if self._facing(link) else [link]

    def _member(self, name: str) -> Outline:
        return self.task.outside[name].outline if name in self.task.outside else self.basis.outline(name)

    def _pad(self, name: str) -> Outline:
        """An edge pad that has no place yet is its column."""
        if name in self.inner:
            return outline_of(self.inner[name])
        if name in self.plans:
            return self.plans[name].frame.world_outline(self.plans[name].outline)
        return self.task.outside[name].pad if name in self.task.outside else self._member(name)

    def _widths(self, link: Link, line: Frame) -> Iterator[float]:
        """Beside a line there may be no room for the usual one."""
        if self.given:
            return iter([self.given.width])
        narrowest, usual, _ = self._width_rule(link, line)
        return (usual - step * self.basis.module for step in range(round((usual - narrowest) / self.basis.module) + 1))

    def _width_rule(self, link: Link, line: Frame) -> Any:
        supports = self.basis.supports
        return widths([supports[each[0]] for each in self._both(link)], supports.get(link[1]), line, self.basis)

    def _lay(self, link: Link) -> None:
        """The strap's axis and its levers, with a guess at its section."""
        near, far = (self.stems[name] for name in link)
        centres, facing = (near.centre, far.centre), self._facing(link)
        aside = any(len(self.links[each[0]]) > 1 for each in self._both(link))
        outlines = self._member(link[0]), self._member(link[1])
        for width in self._widths(link, Frame.towards(*centres)):
            if line := strap_axis(*outlines, centres, width, self.task.room, aside, facing):
                break
        else:
            raise Unfit(link[0])
        span, loading = line.local(far.centre)[0], self.alone[link[0]]
        section = self.given or Section(width, max(0.6, 1.5 * loading.thickness), LIFT)
        back = Frame(*line.world((span, 0.0)), -line.cos, -line.sin)
        for each, axis in zip(self._both(link), (line, back), strict=False):
            own, entry = self.alone[each[0]], self._entry(each[1], axis, span)
            self.levers[each] = Lever(
                own.actions, self.stems[each[1]], axis, span, 0.0, (0.0, entry), section, own.ground, self.basis,
                share=0.5 if facing else 1.0,
            )  # fmt: skip

    def _entry(self, partner: str, line: Frame, span: float) -> float:
        """Where the strap comes in over its anchor's pad, at the latest."""
        settled = partner in self.task.outside or (self.fixed and self.fixed.inner.size_m)
        return min(crossed(line, span, self._pad(partner))[0] + (0.0 if settled else _SHRINKS), span)

    def _band(self, link: Link) -> Outline:
        lever = self.levers[link]
        return lever.line.world_outline(box(0.0, -lever.section.width / 2, lever.span, lever.section.width / 2))

    def _others(self, names: Sequence[str]) -> Iterator[Segment]:
        """The pads of all but these columns."""
        for name in self.links:
            if name not in names:
                yield from claim(self.plans[name], self.basis) if name in self.plans else edges(self._member(name))
        for pad in self.task.inner:
            if set(pad.actions.columns).isdisjoint(names):
                yield from claim(pad.plan, self.basis)
        gap = self.basis.settings.footings.gap_mm / 1000 + self.basis.projection
        for pad in dict.fromkeys(seat.pad for seat in self.task.outside.values()):
            if not any(name in self.task.outside and self.task.outside[name].pad == pad for name in names):
                yield from edges(tuple(shapely.Polygon(pad).buffer(gap, join_style="mitre").exterior.coords[:-1]))

    def _pad_room(self, names: Sequence[str]) -> Surroundings:
        beams = (edge for link in self.beams if set(link).isdisjoint(names) for edge in edges(self._band(link)))
        gap = self.basis.settings.footings.gap_mm / 1000
        kept = (shape.buffer(gap, join_style="mitre").exterior.coords[:-1] for shape, _ in self.task.over)
        return self.task.room.plus(chain(self._others(names), beams, *(edges(tuple(each)) for each in kept)))

    def _beam_room(self, link: Link) -> Surroundings:
        """Straps may meet at a column, but not cross on the way to two."""
        apart = (edge for other in self.beams if set(other).isdisjoint(link) for edge in edges(self._band(other)))
        return self.task.room.plus(chain(self._others(link), apart))

    def _place(self, name: str, turn: bool = False) -> None:
        """Moves a pad on to the next place at which the ground holds it; with `turn`, in its next direction."""
        room, alone, links = self._pad_room([name]), self.alone[name], self.links[name]
        if name not in self.waiting:
            first = self.levers[links[0]]
            if self.fixed and self.fixed.size_m:
                self.waiting[name] = [iter([place]) for place in fixed_places(first, self.fixed, room)]
            elif len(links) > 1:
                self.waiting[name] = [islice(corner_places([self.levers[each] for each in links], alone, room), 60)]
            else:
                self.waiting[name] = [self._ranked(name, each, room) for each in frames(first, room, self.fixed)]
        elif turn:
            del self.waiting[name][:1]
        while self.waiting[name]:
            if any(self._holds(name, place, room) for place in self.waiting[name][0]):
                return
            del self.waiting[name][0]
        raise Unfit(name)

    def _ranked(self, name: str, frame: Frame, room: Surroundings) -> Iterator[Place]:
        """The shortest pad is the cheapest, unless it lies askew: then its shape sets the twist in its strap."""
        (link,), priced = self.links[name], []
        places = edge_places(self.levers[link], self.alone[name], frame, room)
        for place in places if angle_between(frame, self.levers[link].line) > 5 and not self._facing(link) else ():
            if self._holds(name, place, room) and (ends := self._ends(link, width := self.levers[link].section.width)):
                search = self._proportions(link, self._forces(link, self.levers, {}, ends[0]))
                concrete = area(self.plans[name].soil) * self.alone[name].thickness
                pad = cost(self.basis.settings.prices, concrete, concrete / 4, 50 * concrete, 0, 3 * concrete)
                priced.append((round(pad + search.quick(width)[0], 6), place))
                if len(priced) == _RETRIES or priced[-1][0] > 1.02 * min(price for price, _ in priced):
                    break
        yield from (place for _, place in sorted(priced, key=lambda each: each[0]))
        yield from places

    def _holds(self, name: str, place: Place, room: Surroundings) -> bool:
        """If so, the pad takes this place."""
        links, self.places[name] = self.links[name], place
        for link, end in zip(links, place.ends, strict=True):
            lever = self.levers[link]
            clear, fulcrum = (end, self._entry(link[1], lever.line, lever.span)), lever.line.local(place.centroid)[0]
            self.levers[link] = replace(lever, fulcrum=fulcrum, clear=clear, lopsided=Lopsided())
        column = self.pulled.get(name, self.alone[name].actions)
        levers = coupled([replace(self.levers[link], column=column) for link in links], place.centroid)
        loading = pad_loading(levers[0].pad_actions, place.frame, self.alone[name].thickness, self.basis)
        loading.net_limits = loading.net_limits * (1 - _SPARE * (self.retries[name] + 1))
        if not (plans := place.plans(loading, rib_of(levers, place.frame), room)):
            return False
        self.plans[name] = plans[0]
        for link in links:
            lever, beam = self.levers[link], link if link in self.beams else link[::-1]
            options = [lever.section.width] if len(links) > 1 or self._facing(link) else self._widths(link, lever.line)
            if (width := next((width for width in options if self._start(link, width)), None)) is None:
                return False
            self._resize(beam, lever.section._replace(width=width))
            self.sized.pop(beam, None)
        return True

    def _start(self, link: Link, width: float) -> Ends | None:
        """As far back as the pad allows; None if the beam would be narrow under its column."""
        lever, corner = self.levers[link], len(self.links[link[0]]) > 1
        back = bounds(lever.line.local_outline(self._member(link[0])))[0]
        front = bounds(lever.line.local_outline(self._member(link[1])))[2]
        pad = lever.line.local_outline(self._pad(link[0]))
        ends = ends_over(pad, width - 2 * SURVEY * corner, back, front)
        if ends is None or self.fixed:
            return ends
        ends = ends._replace(start=ends.start + 1e-4 * corner)
        return None if ends.start > lever.faces[0] + PAST_FACE or (ends.slants and self._facing(link)) else ends

    def _ends(self, link: Link, width: float, pad: Outline | None = None) -> list[Ends]:
        """The shortest first: behind the inner column, then farther over its `pad`. None leaves the room."""
        lever, basis = self.levers[link], self.basis
        if (ends := self._start(link, width)) is None:
            return []
        options = [ends]
        if self._facing(link):
            far = self._start(link[::-1], width)
            options = [ends._replace(end=lever.span - far.start)] if far else []
        elif (
            spare := basis.size_in(
                min(crossed(lever.line, lever.span, pad or self._pad(link[1]))[1] - ends.end, _RUN_ON)
            )
        ) > 0:
            options += [ends._replace(end=ends.end + run) for run in sorted({min(spare, basis.round_up(0.25)), spare})]
        room, world = self._beam_room(link), lever.line.world_outline
        return [each for each in options if (self.fixed and each is ends) or room.holds(world(each.outline(width)))]

    def _resize(self, link: Link, section: Section) -> None:
        for each in self._both(link):
            self.levers[each] = replace(self.levers[each], section=section)

    # Levels

    def _ceiling(self, link: Link) -> float:
        return min(highest_top(self.stems[name], self.basis) for name in link)

    def _level(self) -> None:
        """Sets each pad's soffit, and each strap's."""
        task, depths = self.task, {link: self.levers[link].section.depth for link in self.beams}
        highest = {link: self._ceiling(link) - depth for link, depth in depths.items()}
        if task.over and task.level in ("level", "stepped"):
            raise Unfit(*self.links)
        if task.level == "stepped":
            soffits = {link: min(max(self.floors[name] for name in link), highest[link]) for link in self.beams}
            self.levels = {
                name: min([floor, *(soffits[link] for link in self.beams if self._pad(name) in map(self._pad, link))])
                for name, floor in self.floors.items()
            }
        else:
            thickness = 0.0 if task.level == "level" else max(self.thick.values(), default=0.0)
            level = min(*self.floors.values(), min(highest.values()) - thickness)
            self.levels = dict.fromkeys(self.floors, level) | {name: seat.bottom for name, seat in task.outside.items()}
            soffits = dict.fromkeys(self.beams, level + thickness)
            for link in self.beams if task.level != "level" else ():
                band, lever = shapely.Polygon(self._band(link)), self.levers[link]
                tops = [top + _UNDER for shape, top in task.over if shape.intersects(band)]
                tops += [task.outside[link[1]].top] if link[1] in task.outside else []
                if task.level == "high":
                    high = min(
                        highest[link],
                        *(self.alone[name].ground.level - depths[link] for name in link if name in self.alone),
                    )
                    tops.append(min(high, soffits[link] + TALLEST * lever.section.width))
                soffits[link] = max([soffits[link], *tops])
        for link, soffit in soffits.items():
            seat = task.outside.get(link[1])
            if soffit > highest[link] + 1e-6 or (seat and soffit < seat.bottom - SURVEY):
                raise _NoBeam(link[0])
            for each in self._both(link):
                lever, alone = self.levers[each], self.alone[each[0]]
                ground = ground_under(alone.ground.soil, alone.actions.stems, 0.0, self.basis, self.levels[each[0]])
                if (lever.ground, lever.rise) != (ground, rise := round(soffit - ground.bottom, 9)):
                    self.levers[each] = replace(lever, ground=ground, rise=rise)

    # The design

    def _state(self) -> object:
        levers = [(each.section, each.clear, each.lopsided) for each in self.levers.values()]
        thickness = max(self.thick.values(), default=0.0) if self.task.level in ("above", "high") else 0.0
        floors = {name: round(min(floor, self.levels[name]), 6) for name, floor in self.floors.items()}
        return levers, floors, {link: each for link, each in self.tipped.items() if any(each)}, thickness

    def _settled(self) -> StrapDesign:
        for name in self.links:
            self.thick.setdefault(name, self.basis.code.practice.min_thickness)
        for _ in range(_ROUNDS):
            self._level()
            network = self._network()
            self._fit(network)
            if unsized := [link for link in self.beams if link not in self.sized]:
                for link in unsized:
                    self._size(link, self.levers, {})
                continue
            before, network = self._state(), self._network()
            loaded: dict[Link, Lever] = {}
            for name, links in self.links.items():
                column = self.pulled[name] = network.actions([name], self.tipped, self.levels[name])
                own = [replace(self.levers[link], column=column) for link in links]
                loaded |= zip(links, coupled(own, self.places[name].centroid), strict=True)
            pads = {name: self._edge_pad(name, [loaded[link] for link in links]) for name, links in self.links.items()}
            self._fit(network)
            if self._state() != before:
                continue
            arms = [self._arm(link, loaded, pads) for link in self.beams]
            if self._state() != before:
                continue
            design = self._anchored(arms, loaded, pads, network)
            if self._state() == before:
                return design
        raise Unfit(*self.links)

    def _network(self) -> Network:
        groups = (
            coupled([self.levers[link] for link in links], self.places[name].centroid)
            for name, links in self.links.items()
        )
        return Network(list(chain.from_iterable(groups)), self.basis)

    def _fit(self, network: Network) -> None:
        """Gives each lever what hangs between its pads as they are."""
        for link, lever in self.levers.items():
            entry = crossed(lever.line, lever.span, self._pad(link[1]))[0]
            if link[1] in self.links and not entry - SURVEY <= lever.clear[1] <= entry + 4 * _SHRINKS:
                lever = replace(lever, clear=(lever.clear[0], self._entry(link[1], lever.line, lever.span)))
            fitted = lever.fitted(self._pad(link[0]), self._pad(link[1]))
            # A corner's other strap takes what is lopsided.
            self.levers[link] = replace(fitted, lopsided=Lopsided()) if len(self.links[link[0]]) > 1 else fitted
        for name in self.links:
            self.tipped = tipped(network, (name,), self._pad(name), self.tipped)

    def _forces(self, link: Link, levers: Mapping[Link, Lever], pads: Mapping[str, PadDesign], ends: Ends) -> Forces:
        """Until the pads are designed, on their rough plans."""
        found = []
        for name, partner in self._both(link):
            if name in pads:
                found.append((levers[name, partner], Analysis(pads[name].plan, pads[name].loading)))
                continue
            place, links = self.places[name], self.links[name]
            lever = coupled([levers[each] for each in links], place.centroid)[links.index((name, partner))]
            loading = pad_loading(lever.pad_actions, place.frame, self.alone[name].thickness, self.basis)
            found.append((lever, Analysis(self.plans[name], loading)))
        return beam_forces(*found[0], ends, found[1] if len(found) > 1 else None)

    def _proportions(self, link: Link, forces: Forces) -> Proportions:
        basis, lever, alone = self.basis, self.levers[link], self.alone[link[0]]
        embedded = max(basis.supports[name].embedment.value for name, _ in self._both(link))
        shallowest = basis.size_over(max(0.6, lever.span / 9, embedded + basis.spec.cover + LIFT + 0.01))
        deepest = min(basis.settings.footings.max_thickness_mm / 1000, forces.clear / SHORTEST)
        if seat := self.task.outside.get(link[1]):
            deepest = min(
                deepest, self._ceiling(link) - (seat.top if self.task.level in ("above", "high") else seat.bottom)
            )
        band = shapely.Polygon(self._band(link))
        deepest = min(
            [deepest, *(self._ceiling(link) - top - _UNDER for shape, top in self.task.over if shape.intersects(band))]
        )
        headroom = self._ceiling(link) - min(self.floors[name] for name in link)
        return Proportions(
            forces, lambda width: next(reversed(self._ends(link, width)), None), self._width_rule(link, lever.line),
            shallowest, deepest, headroom, alone.ground.depth, basis,
        )  # fmt: skip

    def _size(self, link: Link, levers: Mapping[Link, Lever], pads: Mapping[str, PadDesign]) -> None:
        """By an estimate at first. With the pads designed, or at a slanted end, by its bars."""
        self.sized[link], width = 1, self.levers[link].section.width
        if self.given:
            return
        while not (ends := self._ends(link, width)):
            if (width := width - self.basis.module) < self._width_rule(link, self.levers[link].line).narrowest - 1e-9:
                raise _NoBeam(link[0])
        forces = self._forces(link, levers, pads, ends[0])
        # A larger section adds to the twist of its own lopsided weight.
        search = self._proportions(
            link, forces._replace(torque=forces.torque._replace(value=1.05 * forces.torque.value))
        )
        self.sized[link] = careful = int(bool(pads or ends[0].slants))
        section = search.careful(width) if careful else search.quick(width)[1]
        if section is None and self.fixed:
            section = Section(
                width, max(self.basis.round_down(min(search.deepest, 2.5 * width)), search.shallowest), LIFT
            )
        if section is None and not pads:
            raise _NoBeam(link[0])
        self._resize(link, section or self.levers[link].section)

    def _edge_pad(self, name: str, levers: Sequence[Lever]) -> PadDesign:
        """One that its column punches or breaks out of, or whose bars cannot lap round its edges, is thickened."""
        basis, place, lever, room = self.basis, self.places[name], levers[0], self._pad_room([name])
        rib, given = rib_of(levers, place.frame), given_section(self.fixed) if self.fixed else FREE
        raised = self.task.level in ("above", "high")
        least, free = max(self.thick.values()) if raised else 0.0, not given.thickness
        key = basis, place.frame, rib, lever.section.depth, lever.rise, least, _signature(lever.pad_actions)
        pad: PadDesign | None = None if self.fixed else self.memory.get(key)
        if pad is None or not room.holds(pad.plan.frame.world_outline(pad.plan.soil)):
            thickest = basis.settings.footings.max_thickness_mm / 1000
            for _ in range(28):
                pad = cheapest_pad(
                    lambda loading: place.plans(loading, rib, room), lever.pad_actions, place.frame, basis, given
                )
                if pad is None or not (pad.passes or self.fixed):
                    raise Unfit(name)
                self.plans[name] = pad.plan
                over = self._too_thin(lever, pad) if free else 0.0
                if not free or (over <= 1 and pad.thickness > least - 1e-9) or pad.thickness >= thickest - 1e-9:
                    break
                thicker = basis.round_up(pad.thickness * min(max(over, 1.0), 4) ** 0.35)
                given = given._replace(thickness=min(max(thicker, least), thickest))
            assert pad is not None
            self.memory[key] = pad
        self.plans[name], self.thick[name] = pad.plan, pad.thickness
        self.floors[name] = min(self.floors[name], self._own_floor(name, pad))
        return pad

    def _own_floor(self, name: str, pad: PadDesign) -> float:
        """A pad thicker than its beam is deep takes both down with it."""
        bottom = pad.loading.ground.bottom
        return bottom if bottom < self.levels[name] - 1e-9 else math.inf

    def _too_thin(self, lever: Lever, pad: PadDesign) -> float:
        """The worst ratio among the checks that a thicker pad cures."""
        support, section = self.basis.supports[lever.link[0]], lever.section
        if (ends := self._start(lever.link, section.width)) is None:
            raise Unfit(lever.link[0])
        beam, corner = beam_of(lever.line, ends, *section[:2], lever.soffit), len(self.links[lever.link[0]]) > 1
        if not (support.pull or lever.rise or corner) and stands_on(support, [beam.outline]):
            return 0.0
        checks = edge_checks(lever, pad, [beam]) + list(pier_under(End(lever, pad), beam).checks if lever.rise else ())
        cured = ("punching", "breakout", "lap", *(["anchorage"] if lever.rise else []))
        return max((check.ratio for check in of_footing(checks) if check.name.startswith(cured)), default=0.0)

    def _arm(
        self, link: Link, levers: Mapping[Link, Lever], pads: Mapping[str, PadDesign], pad: Outline | None = None
    ) -> Arm:
        """Ending as soon after the inner column as it can. If its bars fail or are dear, its section is changed."""
        lever, facing = levers[link], End(levers[link[::-1]], pads[link[1]]) if self._facing(link) else None
        options = self._ends(link, lever.section.width, pad)
        if not options:
            raise _NoBeam(link[0])
        key = link, pads[link[0]], facing and facing.pad, lever.section, lever.clear, lever.rise, tuple(options)
        if key not in self.memory:
            forces, best = self._forces(link, levers, pads, options[0]), None
            search = self._proportions(link, forces)
            for ends in options:
                arm = reinforced(lever, pads[link[0]], forces._replace(ends=ends), facing)
                price = (
                    search.price(lever.section, arm.cage, ends) / search.least(lever.section)
                    if arm.passes
                    else math.inf
                )
                if best and math.inf > best[0] <= price:
                    break
                best = price, arm
                if price < _DEAR:
                    break
            self.memory[key] = best
        price, arm = self.memory[key]
        if price >= _DEAR and not self.sized[link] and not self.given:
            self._size(link, levers, pads)
        if not arm.passes and self.levers[link].section == lever.section and not self.given:
            if self.sized[link] > 2 and not self.fixed:
                raise _NoBeam(link[0])
            if self.sized[link] <= 2:
                self.sized[link] += 1
                self._resize(link, lever.section._replace(depth=lever.section.depth + 2 * self.basis.module))
        assert isinstance(arm, Arm)
        return arm

    def _anchored(
        self, arms: Sequence[Arm], levers: Mapping[Link, Lever], pads: Mapping[str, PadDesign], network: Network
    ) -> StrapDesign:
        if (through := self._through(arms, network)) and through.passes:
            return through
        anchors = [self._inner_pad(base, network) for base in self.task.inner]
        for pad in anchors:
            for index, link in enumerate(self.beams):
                lever, end = levers[link], arms[index].forces.ends.end
                if (
                    link[1] in pad.actions.columns
                    and end > crossed(lever.line, lever.span, outline_of(pad))[1] + SURVEY
                ):
                    arms = [*arms[:index], self._arm(link, levers, pads, outline_of(pad)), *arms[index + 1 :]]
        design = StrapDesign(tuple(arms), tuple(anchors), network)
        return through if through and not design.passes else design

    def _inner_pad(self, base: PadDesign, network: Network) -> PadDesign:
        columns, fixed = base.actions.columns, self.fixed
        level, room, given = self.levels[columns[0]], self._pad_room(columns), fixed.inner if fixed else FixedPad()
        if self.task.level == "above" and not given.thickness_mm:  # so that the strap lies on it
            given = given.model_copy(update={"thickness_mm": 1000 * max(self.thick.values())})
        skews = tipped(network, columns, outline_of(base), {})
        levers = [
            (each.link, each.line, each.section[:2], each.clear, each.centroid, each.rise) for each in network.levers
        ]
        key = base, level, given.thickness_mm, tuple(levers), tuple(skews.values())
        pad: PadDesign | None = None if fixed else self.memory.get(key)
        if pad is None or not room.holds(pad.plan.frame.world_outline(pad.plan.soil)):
            pad = self.memory[key] = two_way(base, network, room, level, given, bool(fixed))
        if pad is None or not (pad.passes or fixed):
            raise Unfit
        self.thick |= dict.fromkeys(columns, pad.thickness)
        self.floors |= {name: min(self.floors[name], self._own_floor(name, pad)) for name in columns}
        return pad

    def _through(self, arms: Sequence[Arm], network: Network) -> StrapDesign | None:
        """A fixed strap that meets its inner pad square may run on through it, and carry it lengthwise."""
        (arm, *others), basis = arms, self.basis
        stem, line = arm.lever.partner, arm.lever.line
        if (
            not self.fixed or others or arm.lever.rise or len(self.inner) != 1
            or angle_between(line, Frame.at(stem.centre, stem.rotation)) >= 0.5
            or not stands_on(basis.supports[stem.name], [arm.beam.outline])
        ):  # fmt: skip
            return None
        frame = Frame.at(stem.centre, line.degrees)
        rib = Rib(Frame(0.0, frame.local(line[:2])[1]), arm.lever.section.width, 2 * stem.half_size(frame.degrees))
        actions = network.actions([stem.name], {}, self.levels[stem.name])
        pad = design_fixed(actions, self.fixed.inner, frame, self._pad_room([stem.name]), basis, rib)
        if pad is None or (through := ribbed(arm, pad)) is None:
            return None
        self.floors[stem.name] = min(self.floors[stem.name], self._own_floor(stem.name, pad))
        return StrapDesign((through,), (pad,), network)


class _NoBeam(Unfit):
    """A longer pad would only load the beam more."""
