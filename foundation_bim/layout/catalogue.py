"""The types that a site's footings could share, and what is known so far of which serves which."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import shapely

from ..engine.footings.protocol import Offer
from ..engine.footings.specimen import Specimen
from .foundation_plan import Footing, FoundationPlan

_SHORTLIST = 24  # of a family's own designs, and as many again that are grown from two of them
_DOUBT = 1.02  # a type that is not designed yet has to win by this much
_MARGINS = (1.0, 1.08, 1.2)  # on the loads, each time that a type is grown again for a footing that it failed


@dataclass(eq=False)
class Type:
    family: int
    gives: np.ndarray
    price: float
    parents: tuple[Specimen, ...]  # in the first one's place it is, or is to be, designed
    model: Specimen | None = None
    attempt: int = 0
    shared: bool = True  # otherwise it serves only those whose own design it is


class Catalogue:
    """`extra` is (footing, type): what the type adds to the footing's cost, and infinite where it does not serve."""

    def __init__(self, plan: FoundationPlan, footings: dict[Specimen, Footing], families: list[list[Specimen]]) -> None:
        self.plan, self.footings, self.specimens, self.families = plan, footings, list(footings), families
        self._rows = {specimen: row for row, specimen in enumerate(footings)}
        self.types: list[Type] = []
        self.own = np.zeros(len(footings), int)
        self.taken: dict[tuple[int, int], Footing] = {}  # by footing and type, once checked
        self._roomy: set[tuple[int, int]] = set()  # those that fit, whether or not they pass
        self.extra = np.empty((len(footings), 0))
        others = plan.footings()
        lines = [] if plan.plot.allowed is None else [plan.plot.allowed.boundary]
        self._obstacles = shapely.STRtree([*(footing.claim for footing in others), *lines])
        self._numbers = {footing: number for number, footing in enumerate(others)}
        found: list[Type] = []
        for number, family in enumerate(families):
            if len(family) == 1:  # nothing to compare it with, so it need not be priced
                self.own[self._rows[family[0]]] = len(found)
                found.append(Type(number, np.zeros(1), 0.0, (family[0],), family[0], shared=False))
                continue
            alike: dict[Hashable, list[Specimen]] = {}
            for specimen in sorted(family, key=lambda each: each.needs, reverse=True):
                alike.setdefault(specimen.pattern, []).append(specimen)
            own: list[Type] = []
            for same in alike.values():
                self.own[[self._rows[each] for each in same]] = len(found) + len(own)
                gives = np.max([each.gives for each in same], axis=0)
                own.append(Type(number, gives, same[0].price, (same[0],), same[0], shared=False))
            found += [*own, *_shortlist(own, family)]
        self._add(found)
        self.extra[np.arange(len(footings)), self.own] = 0.0
        self.taken = {(row, int(self.own[row])): footing for row, footing in enumerate(footings.values())}

    def _add(self, types: Sequence[Type]) -> None:
        start = len(self.types)
        self.types += types
        self.extra = np.hstack([self.extra, np.full((len(self.extra), len(types)), math.inf)])
        self._foresee([start + index for index, each in enumerate(types) if each.shared])

    def _foresee(self, columns: Sequence[int]) -> None:
        """A type is taken to serve those whose needs it meets, where it seems to have room."""
        for family in {self.types[column].family for column in columns}:
            own = np.array([column for column in columns if self.types[column].family == family])
            gives = np.array([self.types[column].gives for column in own])
            prices = np.array([self.types[c].price * (1 if self.types[c].model else _DOUBT) for c in own])
            for specimen in self.families[family]:
                likely = np.flatnonzero((gives >= np.array(specimen.needs) - 1e-6).all(axis=1))
                likely = likely[self._has_room(specimen, gives[likely])]
                self.extra[self._rows[specimen], own[likely]] = prices[likely] - specimen.price

    def _has_room(self, specimen: Specimen, gives: np.ndarray) -> np.ndarray:
        outlines = specimen.outlines_for(gives) if len(gives) else None
        own = self._numbers[self.footings[specimen]]
        if outlines is None:
            return np.ones(len(gives), bool)
        corners = outlines.reshape(-1, 2)
        near = self._obstacles.query(shapely.box(*corners.min(axis=0), *corners.max(axis=0)), "intersects")
        if not len(near := near[near != own]):
            return np.ones(len(gives), bool)
        met = shapely.intersects(self._obstacles.geometries[near], shapely.polygons(outlines)[..., None])
        return np.asarray(~met.any(axis=2).all(axis=1))

    def design(self, column: int) -> None:
        """A type that was only an estimate."""
        wanted, (host, *others) = self.types[column], self.types[column].parents
        members = self.footings[host].members
        brief = self.plan.brief(members, room=self.plan.room(members))
        wanted.model, foreseen = host.grown_for(others, _MARGINS[wanted.attempt], brief), self.extra[:, column].copy()
        self.extra[:, column] = math.inf
        if wanted.model:
            rows = np.isfinite(foreseen)
            self.extra[rows, column] = foreseen[rows] + wanted.model.price - wanted.price * _DOUBT
            wanted.price = wanted.model.price

    def check(self, row: int, column: int) -> Footing | None:
        """The footing as that type, checked in full in its own place. It fits among the others' own designs."""
        if (row, column) not in self.taken:
            specimen, model = self.specimens[row], self.types[column].model
            footing = self.footings[specimen]

            def fits(offer: Offer) -> bool:
                if found := self.plan.fits(replace(footing, offer=offer)):
                    self._roomy.add((row, column))
                return found

            assert model is not None
            if not (offer := specimen.taking(model, self.plan.brief(footing.members), fits)):
                self.extra[row, column] = math.inf
                return None
            self.taken[row, column] = replace(footing, offer=offer, own=footing)
        return self.taken[row, column]

    def mend(self, column: int, rows: Sequence[int]) -> None:
        """Adds a type that is grown from one that failed under these footings, unless it only lacked room."""
        if not (rows := [row for row in rows if (row, column) in self._roomy]):
            return
        old = self.types[column]
        failed = sorted((self.specimens[row] for row in rows), key=lambda each: round(each.price))
        parents = tuple(dict.fromkeys((*old.parents, failed[-1], failed[0])))
        attempt = old.attempt + (len(parents) == len(old.parents))
        price = max(old.price * 1.02 * _MARGINS[min(attempt, 1)], parents[0].priced_for(tuple(old.gives)))
        if attempt < len(_MARGINS) and price < math.inf:
            self._add([Type(old.family, old.gives, price, parents, attempt=attempt)])

    def own_name(self, row: int) -> str:
        """Equal for footings that are alike as they were designed."""
        own = self.types[self.own[row]]
        return f"{own.family} at {own.price:.1f}"

    def true_extra(self, row: int, column: int) -> float:
        footing = self.taken[row, column]
        return self.specimens[row].added_by(footing.offer) if footing.own else 0.0


def _shortlist(own: Sequence[Type], family: Sequence[Specimen]) -> Iterator[Type]:
    """Marks the designs that are offered to others, and yields types that are grown to serve what none does alone."""
    if len(own) < 2:
        return
    offered = _spread(own)
    for each in offered:
        each.shared = True
    needs = np.array([each.needs for each in family])
    groups = [
        *([a.parents[0], b.parents[0]] for a, b in combinations(offered, 2)),
        list(dict.fromkeys(family[row] for row in needs.argmax(axis=0).tolist())),
    ]
    grown: dict[Hashable, Type] = {}
    gives, prices = np.array([each.gives for each in offered]), np.array([each.price for each in offered])
    for group in groups:
        wanted = np.max([each.needs for each in group], axis=0)
        parents = tuple(sorted(group, key=lambda each: -round(each.price)))
        price = parents[0].priced_for(tuple(wanted.tolist()))
        served = (gives >= wanted - 1e-6).all(axis=1) & (prices <= price * _DOUBT)
        if price < math.inf and not served.any() and (group is groups[-1] or price < 1.6 * parents[0].price):
            grown.setdefault(tuple(wanted.tolist()), Type(own[0].family, wanted, price, parents))
    yield from _spread(list(grown.values()))


def _spread(types: Sequence[Type]) -> list[Type]:
    """A few that cover the range: in each of some steps of price and of proportions, the one that gives most."""
    found, step = list(types), 0.02
    while len(found) > _SHORTLIST:
        steps: dict[Hashable, Type] = {}
        for each in sorted(types, key=lambda each: (round(each.gives[0] * each.gives[1], 3), *each.gives[2:])):
            shape = math.log(max(each.gives[0], 0.1) / max(each.gives[1], 0.1))
            steps[round(math.log(max(each.price, 1.0)) / step), round(shape / step / 2)] = each
        found, step = list(steps.values()), step * 1.25
    return found
