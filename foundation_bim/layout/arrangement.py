"""Designs a chosen set of options, and fits them beside each other. What it learns goes back to the candidates."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import shapely

from ..engine.footings.plot import segments_of
from ..engine.footings.protocol import Offer, Shortfall
from ..engine.footings.surroundings import Segment, Surroundings
from .anchors import own_brief
from .candidates import Candidates
from .foundation_plan import Footing
from .options import Option
from .pads import between
from .solver import linked

_DEAREST = 3.5  # times the estimate for a combined footing in open ground
_REFUSALS = 2  # foundations that a strap fails in before it is given up


class Arrangement(NamedTuple):
    """Foundations that clash with nothing, each with the options that it is made of."""

    parts: dict[Footing, list[Option]]
    gave_way: dict[Option, list[str]]  # to the footings of these members
    whole: bool  # every chosen option is in it

    @property
    def rank(self) -> tuple[int, int, float]:
        founded, failing = sum(len(each.members) for each in self.parts), sum(not f.offer.passes for f in self.parts)
        return -founded, failing, sum(footing.cost for footing in self.parts)


class Arranger:
    def __init__(self, candidates: Candidates) -> None:
        self.candidates, self.plan = candidates, candidates.plan
        self.designs = {"raft": 0, "other": 0}
        self._known: dict[object, Footing | Shortfall] = {}
        self._refused: dict[Option, int] = {}
        self._parts: dict[Footing, list[Option]] = {}
        self._gave_way: dict[Option, list[str]] = {}

    def arrange(self, chosen: Sequence[Option], to_the_end: bool = False) -> Arrangement:
        """Leaves it in the plan. Straps are slow, so they wait until all else stands, unless `to_the_end`."""
        plan = self.plan
        plan.clear()
        self._parts, self._gave_way = {}, {}
        standing = [option for option in chosen if not option.partners]
        designed = [option for option in standing if option.footing or self._alone(option)]
        whole = len(designed) == len(standing)
        for option in sorted(designed, key=lambda option: option.kind != "given"):
            assert option.footing
            self._put(option.footing, [option])
        for option in designed:
            if footing := plan.carrier.get(option.members[0]):
                whole &= self._fit(footing)
        if whole or to_the_end:
            for network in linked(chosen):
                whole &= not any(option.partners for option in network) or self._strap(network)
        if len(plan.carrier) < len(plan.names):
            while buried := [each for each in self._parts if self._buries(each)]:
                self._take(buried[0])
        return Arrangement(dict(self._parts), self._gave_way, whole)

    def _buries(self, footing: Footing) -> bool:
        """It cannot pass under a column whose load it was not designed for."""
        return self._parts[footing][0].kind != "given" and any(
            footing.offer.concrete.intersects(self.plan.shapes[name]) and name in self.plan.free
            for name in self.plan.buried(footing)
        )

    def _alone(self, option: Option) -> bool:
        """Designs it with no neighbours but the columns themselves."""
        plan, room = self.plan, self.plan.room(option.members, only_fixed=True)
        found = self._design([option], room)
        if isinstance(found, Footing) and (buried := [n for n in plan.buried(found) if n in plan.free]):
            self.candidates.merge([*option.members, *buried], option.growths)
            found = self._design([option], room.plus(self._round(buried)))
        if isinstance(found, Shortfall):
            self.candidates.fail(option, found)
            return False
        option.footing, option.price, option.priced = found, found.cost, True
        return True

    def _round(self, columns: Sequence[str]) -> Iterator[Segment]:
        for name in columns:
            yield from segments_of(self.plan.shapes[name].buffer(self.plan.gap, join_style="mitre"))

    def _design(
        self, options: Sequence[Option], room: Surroundings, anchors: Sequence[Footing] = ()
    ) -> Footing | Shortfall:
        """One option, or all the straps of one foundation."""
        key = room, *options, *anchors, *self._holders(options).values()
        if key not in self._known:
            self.designs["raft" if options[0].kind == "raft" else "other"] += len(options)
            self._known[key] = self._offered(options, room, anchors)
        return self._known[key]

    def _offered(
        self, options: Sequence[Option], room: Surroundings, anchors: Sequence[Footing]
    ) -> Footing | Shortfall:
        plan, members = self.plan, [name for anchor in anchors for name in anchor.members]
        members += [name for option in options for name in option.members]
        kind, links = options[0].kind, tuple((each.members[0], to) for each in options for to in each.partners)
        given: dict[str, Any] = {"anchors": tuple(anchor.offer for anchor in anchors), "links": links}
        given["holders"] = {name: (each.offer, own_brief(each, plan)) for name, each in self._holders(options).items()}
        given["over"] = tuple(each.offer for each in self._under(options))
        for offer in plan.offers(kind, members, room=room, ceiling=self._ceiling(options[0]), **given):
            if not isinstance(offer, Offer):
                return offer
            if offer.passes:
                footing = plan.footing(members, offer)
                footing.anchors = tuple(anchors)
                if plan.allows(footing):
                    return footing
        return Shortfall()

    def _ceiling(self, option: Option) -> float:
        """A combined footing that dear passes only by its own weight, and a raft serves better."""
        if option.kind != "combined" or self.plan.basis.settings.raft.use == "never":
            return math.inf
        return _DEAREST * self.plan.estimates.row(option.members, Surroundings())

    def _holders(self, options: Sequence[Option]) -> dict[str, Footing]:
        """By partner, the anchors that stay foundations of their own: rafts, and what is fixed."""
        found = ((name, self.plan.carrier.get(name)) for option in options for name in option.partners)
        return {name: each for name, each in found if each and (each.fixed or each.offer.type == "raft")}

    def _under(self, options: Sequence[Option]) -> list[Footing]:
        """The fixed footings that these straps would have to pass over."""
        holders, cores = self._holders(options).values(), [option.core for option in options if option.partners]
        near = (each for core in cores for each in self.plan.near(core.bounds, 0.0) if each.footprint.intersects(core))
        return [each for each in dict.fromkeys(near) if each.fixed and each not in holders]

    def _put(self, footing: Footing, parts: list[Option]) -> None:
        for name in footing.members:
            self._parts.pop(self.plan.carrier.get(name), None)  # type: ignore[arg-type]
        self.plan.place(footing)
        self._parts[footing] = parts

    def _take(self, footing: Footing) -> None:
        self.plan.remove(footing)
        del self._parts[footing]

    def _others(self, footing: Footing) -> list[Footing]:
        return [other for other in self.plan.clashing(footing) if other in self._parts]

    def _fit(self, footing: Footing) -> bool:
        """Of two that clash, the one under fewer columns gives way, or the other, or both. Else one is left out."""
        name = footing.members[0]
        while others := self._others(footing := self.plan.carrier[name]):
            pair = sorted((footing, others[0]), key=self._precedence)
            options, price = [self._parts[each][0] for each in pair], sum(each.cost for each in pair)
            if not (self._yields(*pair) or self._yields(*pair[::-1]) or self._share(*pair)):
                self.candidates.clash(*options)
                self._take(pair[0])
                if name in self.plan.carrier:
                    self._fit(footing)
                return False
            now = sum(self.plan.carrier[option.members[0]].cost for option in options)
            self.candidates.surcharge(options, now - price)
        return True

    def _precedence(self, footing: Footing) -> tuple[bool, int, tuple[str, ...]]:
        return self._parts[footing][0].kind == "given", len(footing.members), footing.members

    def _reshaped(self, footing: Footing, room: Surroundings) -> Footing | None:
        """A raft finds its own outline, and a footing with straps on it stays as it is."""
        option, *straps = self._parts[footing]
        if straps or option.kind in ("raft", "given", "strap"):
            return None
        found = self._design([option], room)
        return found if isinstance(found, Footing) else None

    def _yields(self, footing: Footing, to: Footing) -> bool:
        found = self._reshaped(footing, self.plan.room(footing.members, reach=_reach(footing)))
        if found is None or self._others(found) or found.clashes(to):
            return False
        self._replace(footing, found, to)
        return True

    def _share(self, first: Footing, second: Footing) -> bool:
        plan, lines = self.plan, between(first, second)
        room = plan.room([*first.members, *second.members], reach=max(_reach(first), _reach(second)))
        one = self._reshaped(first, room.plus(lines[:1]))
        other = one and self._reshaped(second, room.plus(lines[1:]))
        if not (one and other) or one.clashes(other) or {*self._others(one), *self._others(other)} - {first, second}:
            return False
        self._replace(first, one, second)
        self._replace(second, other, first)
        return True

    def _replace(self, old: Footing, new: Footing, to: Footing) -> None:
        (option,) = self._parts[old]
        self._gave_way[option] = sorted({*self._gave_way.get(option, ()), *to.members})
        self._put(new, [option])

    def _strap(self, network: list[Option]) -> bool:
        """Designs the straps of one foundation, on the footings that anchor them."""
        plan, edges = self.plan, self.candidates.edges
        standing = [option for option in network if not option.partners]
        if any(option.members[0] not in plan.carrier for option in standing):
            return False
        # A diagonal strap has the least choice of room, so it goes first.
        straps = sorted((o for o in network if o.partners), key=lambda o: (not edges[o.members[0]].in_a_corner, o.key))
        apart = [*self._holders(straps).values(), *self._under(straps)]
        members = [name for option in network for name in option.members]
        members += [name for footing in apart for name in footing.members]
        blamed, standing = standing, [option for option in standing if plan.carrier[option.members[0]] not in apart]
        anchors = [plan.carrier[option.members[0]] for option in standing]
        found = self._design(straps, plan.room(members, only_fixed=True), anchors)
        if isinstance(found, Shortfall):
            self._refuse([strap for strap in straps if strap.members[0] in found.joins], straps, blamed)
            return False
        if others := self._others(found):
            clear = self._design(straps, plan.room(members, reach=_reach(found)), anchors)
            if isinstance(clear, Footing) and not self._others(clear):
                found = clear
            elif not self._make_way(found, others, straps):
                return False
        self.candidates.price(straps, found.cost - sum(anchor.cost for anchor in anchors))
        self._put(found, [*standing, *straps])
        return True

    def _make_way(self, found: Footing, others: list[Footing], straps: list[Option]) -> bool:
        """Neighbours are reshaped round straps that cannot avoid them."""
        for other in others:
            moved = self._reshaped(other, self.plan.room(other.members, reach=_reach(other)).plus(found.edges))
            if moved is None or self._others(moved) or moved.clashes(found):
                shared = found.claim.intersection(other.claim).centroid
                self.candidates.clash(*(_nearest(each, shared) for each in (straps, self._parts[other])))
                return False
            self.candidates.surcharge([*straps, *self._parts[other]], moved.cost - other.cost)
            self._replace(other, moved, found)
        return True

    def _refuse(self, failed: list[Option], straps: list[Option], anchors: list[Option]) -> None:
        """A strap is given up if it fails by itself on a plain pad, or in several foundations."""
        plain = len(straps) == 1 and all(each.kind == "isolated" and each not in self._gave_way for each in anchors)
        self.candidates.forbid([*anchors, *straps])
        for strap in failed or straps:
            self._refused[strap] = self._refused.get(strap, 0) + (2 if failed else 1)
            if plain or self._refused[strap] >= 2 * _REFUSALS:
                self.candidates.fail(strap, Shortfall())


def _nearest(options: Sequence[Option], place: shapely.Geometry) -> Option:
    return min(options, key=lambda option: option.core.distance(place) if not place.is_empty else 0.0)


def _reach(footing: Footing) -> float:
    """How far from its columns a footing might come to lie if it were reshaped."""
    return float(shapely.area(footing.offer.bodies).max()) ** 0.5 * 1.5 + 1
