"""Lets footings share a few types, chosen for the whole site at once."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..engine.footings.families import families, specimen_of
from ..model import say
from ..model.grouping import Choice, Grouped
from .catalogue import Catalogue
from .foundation_plan import Footing, FoundationPlan
from .likeness import kinds
from .type_choice import Wish, cheapest_types

_ROUNDS = 12  # of choosing and checking; after these only what has been checked is chosen
_BAR_MARKS = {"isolated": 2, "combined": 4, "strap": 9}  # that a type usually brings
_WORTH = 3  # a type beyond the usual number is worth the cost of so many footings to be rid of
_KEEP = 0.01  # of a footing's cost: a type that has been checked under it is left only for more than this


def group_footings(plan: FoundationPlan, tick: Callable[[], None]) -> None:
    """Rafts keep their own types, as do footings that are fixed, issued, failing, or strapped to another."""
    for footing in plan.footings():
        if footing.own:
            plan.place(footing.own)
    options, footings = plan.basis.settings.footings, plan.footings()
    leant_on = {name for footing in footings for name in footing.offer.pulls}
    free = {
        specimen: footing
        for footing in footings
        if not footing.fixed
        and leant_on.isdisjoint(footing.members)
        and (specimen := specimen_of(footing.offer, plan.brief(footing.members)))
    }
    if options.grouping == 0 or len(free) < 2:
        return
    catalogue = Catalogue(plan, free, families(free))
    count, whole = len(footings), math.fsum(footing.cost for footing in free.values())
    apart = set(footings) - set(free.values())
    usual = max(round(1.5 * math.sqrt(count)), len(catalogue.families) - 1 + math.isqrt(len(free)) + len(apart))
    wish = Wish(usual - len(apart), _WORTH * whole / len(free), options.allowance(count) * whole)
    chosen = default = _choose(catalogue, wish, tick)
    capped = False
    if options.max_types:
        most = options.max_types - _reserved(apart, plan)
        wish = Wish(max(most, 1), math.inf, options.grouping * whole if options.grouping else math.inf)
        chosen = _choose(catalogue, wish, tick)
        if options.grouping and len(set(chosen)) > wish.most:
            capped = len(set(_choose(catalogue, wish._replace(budget=math.inf), tick))) < len(set(chosen))
    for row, column in enumerate(chosen):
        before = Choice(f"type {default[row]}", catalogue.true_extra(row, default[row]))
        own = catalogue.own_name(row)
        grouped = Grouped(own, catalogue.true_extra(row, column), before if options.max_types else None, capped)
        footing = catalogue.taken[row, column]
        if footing.own:
            footing = replace(footing, reason=_reason(footing, catalogue, column, grouped.extra))
            plan.place(footing)
        footing.grouped = grouped


def _reserved(apart: set[Footing], plan: FoundationPlan) -> int:
    """The types of the footings that cannot be grouped, and the strips' share of the limit."""
    records = [footing.build(plan.plot) for footing in apart if footing.offer.type != "raft"]
    return len(kinds(records)) + len(apart) - len(records) + most_sections(plan)


def most_sections(plan: FoundationPlan) -> int:
    """The strips' share of `footings.max_types`; 0 with no limit or no strips."""
    options = plan.basis.settings.footings
    walls = sum(plan.is_wall(name) for name in plan.names if name not in plan.carrier)
    if not (options.max_types and walls) or options.grouping == 0:
        return 0
    return max(round(options.max_types * walls / (walls + len(plan.footings()))), 1)


def _choose(catalogue: Catalogue, wish: Wish, tick: Callable[[], None]) -> list[int]:
    """Chooses on what is foreseen, then designs and checks what was chosen, until nothing turns out otherwise."""
    prices, specimens = catalogue.plan.basis.settings.prices, catalogue.specimens
    for attempt in range(_ROUNDS + len(specimens)):
        checked = np.zeros(catalogue.extra.shape, bool)
        checked[tuple(np.array(list(catalogue.taken)).T)] = True
        extra = np.where(checked | (attempt < _ROUNDS), catalogue.extra, math.inf)
        if any(footing.own for footing in catalogue.taken.values()):
            extra += ~checked * _KEEP * np.array([each.price for each in catalogue.types])
        marks = np.array([_BAR_MARKS[each.parents[0].offer.type] for each in catalogue.types])
        chosen: list[int] = cheapest_types(extra, prices.type + prices.bar_mark * marks, wish).tolist()
        if not _checked(catalogue, chosen, tick) or not _apart(catalogue, chosen):
            continue
        if math.fsum(catalogue.true_extra(*pair) for pair in enumerate(chosen)) <= wish.budget + 0.01 * len(chosen):
            return chosen
        for row, column in enumerate(chosen):
            catalogue.extra[row, column] = catalogue.true_extra(row, column)
    return list(catalogue.own.tolist())


def _checked(catalogue: Catalogue, chosen: list[int], tick: Callable[[], None]) -> bool:
    """Whether each type passes under all that take it. New types are designed first, since their prices count."""
    takers: dict[int, list[int]] = {}
    for row, column in enumerate(chosen):
        takers.setdefault(column, []).append(row)
    estimates = {column: catalogue.types[column].price for column in takers if catalogue.types[column].model is None}
    for column in estimates:
        catalogue.design(column)
    if any(not catalogue.types[c].model or catalogue.types[c].price > 1.1 * price for c, price in estimates.items()):
        return False
    sound = True
    for column, rows in takers.items():
        failed = []
        for row in sorted(rows, key=lambda row: -round(catalogue.types[catalogue.own[row]].price)):
            tick()
            failed += [row] * (catalogue.check(row, column) is None)
        if failed:
            catalogue.mend(column, failed)
            sound = False
    return sound


def _apart(catalogue: Catalogue, chosen: list[int]) -> bool:
    """Whether they are clear of each other. Of two neighbours that grow too near, the one that grows more may not."""
    plan, placed, clear = catalogue.plan, [], True
    grown = [pair for pair in enumerate(chosen) if catalogue.taken[pair].own]
    for pair in sorted(grown, key=lambda pair: round(float(catalogue.extra[pair]))):
        if plan.clashing(footing := catalogue.taken[pair]):
            catalogue.extra[pair], clear = math.inf, False
        else:
            plan.place(footing)
            placed.append(footing)
    for footing in placed:
        assert footing.own
        plan.place(footing.own)
    return clear


def _reason(footing: Footing, catalogue: Catalogue, column: int, extra: float) -> str:
    parents = catalogue.types[column].parents
    names = [catalogue.footings[each].members[0] for each in parents]
    if abs(extra) < 0.5:
        return footing.reason
    if len(parents) == 1 and not catalogue.types[column].attempt:
        return say(
            "{reason} It takes the size of the footing under {name}, to keep types few.",
            reason=footing.reason, name=names[0],
        )  # fmt: skip
    return say(
        "{reason} It takes a type that is sized for {names} together, to keep types few.",
        reason=footing.reason, names=", ".join(sorted(names)),
    )  # fmt: skip
