"""Where the pads and straps of one foundation lie, in plan and in level."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice

import shapely

from ....model import Frame, Outline
from ....model.geometry import SURVEY, area, bounds, box, edges
from ...basis import Basis
from ...ground.founding import ground_under, highest_top
from ...loads.actions import Actions, column_actions
from ...members.beam.forces import Ends, Forces
from ...members.beam.section import Section
from ...quantities import cost
from ..pad.analysis import Analysis
from ..pad.loading import pad_loading, thickness_guess
from ..pad.plan import Plan
from ..pad.sizing import PadDesign
from ..surroundings import Segment, Surroundings
from .anchor import Link
from .arm import PAST_FACE, beam_forces
from .hanging import Lopsided
from .inner import crossed, outline_of
from .lever import Lever, angle_between
from .pier import TALLEST
from .places import Place, corner_places, coupled, edge_places, fixed_places, frames, rib_of, strap_axis
from .proportion import DROP, LIFT, SHORTEST, Proportions, Widths, widths
from .reach import ends_over
from .task import NoBeam, Task, Unfit

RETRIES = 4  # further places for a pad that fails
SHRINKS = 0.1  # a pad that is relieved may end this much farther from its neighbour

_RUN_ON = 0.6  # past the inner column, at most, to anchor the bars
_CORNER_PADS = 150  # sizes tried
_SPARE = 0.01  # of the soil's strength, for the loads that change once a pad has its place
_UNDER = 0.1  # between a strap and a footing that it passes over


@lru_cache(maxsize=256)
def claim(plan: Plan, basis: Basis) -> list[Segment]:
    """The edges of what a pad keeps others out of: its bearing area, and the gap round its reinforced concrete."""
    kept = plan.body.buffer(basis.settings.footings.gap_mm / 1000, join_style="mitre")
    return edges(tuple(kept.union(plan.base).exterior.coords[:-1]))


class Siting:
    """The straps' axes, levers and levels, and the pads' places, as they stand while a foundation is designed."""

    def __init__(self, task: Task) -> None:
        self.task, self.basis, self.fixed = task, task.basis, task.fixed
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
        self.over_mats: dict[Link, float] = {}  # the depth at which a strap's top rows clear its pads' top mats
        given = self.fixed.beam_mm if self.fixed else None
        self.given = Section(given[0] / 1000, given[1] / 1000, LIFT) if given else None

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

    def _width_rule(self, link: Link, line: Frame) -> Widths:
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
        return min(crossed(line, span, self._pad(partner))[0] + (0.0 if settled else SHRINKS), span)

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
        for outline in dict.fromkeys(seat.pad for seat in self.task.outside.values()):
            if not any(name in self.task.outside and self.task.outside[name].pad == outline for name in names):
                yield from edges(tuple(shapely.Polygon(outline).buffer(gap, join_style="mitre").exterior.coords[:-1]))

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
                self.waiting[name] = [
                    islice(corner_places([self.levers[each] for each in links], alone, room), _CORNER_PADS)
                ]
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
                if len(priced) == RETRIES or priced[-1][0] > 1.02 * min(price for price, _ in priced):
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
        if corner and (whole := ends_over(pad, width, back, front)) and 0 < whole.start - ends.start < SURVEY:
            ends = ends._replace(start=whole.start)  # askew, the trimmed corners would stand out of the pad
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
                raise NoBeam(link[0])
            for each in self._both(link):
                lever, alone = self.levers[each], self.alone[each[0]]
                ground = ground_under(alone.ground.soil, alone.actions.stems, 0.0, self.basis, self.levels[each[0]])
                if (lever.ground, lever.rise) != (ground, rise := round(soffit - ground.bottom, 9)):
                    self.levers[each] = replace(lever, ground=ground, rise=rise)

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

    def _room_up(self, link: Link, clear: float) -> tuple[float, float]:
        """The greatest depth of a strap of this clear span, and the greatest that leaves its pads where they are."""
        deepest = min(self.basis.settings.footings.max_thickness_mm / 1000, clear / SHORTEST)
        if seat := self.task.outside.get(link[1]):
            deepest = min(
                deepest, self._ceiling(link) - (seat.top if self.task.level in ("above", "high") else seat.bottom)
            )
        band = shapely.Polygon(self._band(link))
        deepest = min(
            [deepest, *(self._ceiling(link) - top - _UNDER for shape, top in self.task.over if shape.intersects(band))]
        )
        return deepest, self._ceiling(link) - min(self.floors[name] for name in link)

    def _proportions(self, link: Link, forces: Forces) -> Proportions:
        basis, lever, alone = self.basis, self.levers[link], self.alone[link[0]]
        embedded = max(basis.supports[name].embedment.value for name, _ in self._both(link))
        shallowest = basis.size_over(max(0.6, lever.span / 9, embedded + basis.spec.cover + LIFT + 0.01))
        deepest, headroom = self._room_up(link, forces.clear)
        shallowest = max(shallowest, min(self.over_mats.get(link, 0.0), basis.round_down(min(deepest, headroom))))
        meets = any(other != link and not set(other).isdisjoint(link) for other in self.beams)
        return Proportions(
            forces, lambda width: next(reversed(self._ends(link, width)), None), self._width_rule(link, lever.line),
            shallowest, deepest, headroom, alone.ground.depth, basis, DROP * meets,
        )  # fmt: skip
