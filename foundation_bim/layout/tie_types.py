"""Few types of tie beam. Sections are chosen before the footings are sized for their weight, and cages after."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import product

import numpy as np

from ..engine.basis import Basis
from ..engine.members.beam.section import Cage, Section
from ..engine.members.beam.tie import Tie, in_section, price_per_metre, with_cage
from ..engine.quantities import bar_cost
from ..model.grouping import Grouped
from .type_choice import Wish, cheapest_types

_BAR_MARKS = 2  # that a type brings besides those of each length
_WORTH = 3  # a type beyond the usual number is worth the cost of so many beams to be rid of
_SHARES = (1.0, 0.6, 0.3)  # of the budget, for the estimates, until the designs keep within it
_LEVELS = 8  # of steel, that are weighed with each section


def with_few_sections(ties: Sequence[Tie], basis: Basis) -> list[Tie]:
    """A type's steel is only estimated here, so that the sections chosen suit the cages to come."""
    free = _free(ties, basis)
    if not free:
        return list(ties)
    prices, lengths = basis.settings.prices, np.array([tie.length for tie in free])

    def concrete(section: Section) -> float:
        return section.width * section.depth * prices.concrete_m3 + 2 * section.depth * prices.formwork_m2

    steel = np.round([bar_cost(prices, tie.cage.mass(tie.section, 5.0) / 5, 0) for tie in free], 2)
    widths, depths = (sorted({round(tie.section[side], 6) for tie in free}) for side in (0, 1))
    levels = np.unique(np.quantile(steel, np.linspace(0, 1, _LEVELS), method="higher"))
    types = [(Section(width, depth), level) for width, depth, level in product(widths, depths, levels.tolist())]
    gives = np.array([(*section[:2], level) for section, level in types])
    needs = np.column_stack([[tie.section[:2] for tie in free], levels[np.searchsorted(levels, steel)]])
    own = np.array([concrete(tie.section) for tie in free]) + needs[:, 2]
    added = (np.array([concrete(section) + level for section, level in types]) - own[:, None]) * lengths[:, None]
    extra = np.where((gives >= needs[:, None] - 1e-6).all(axis=2), np.round(added, 2) + 0.0, math.inf)
    wish = _wish(free, basis)
    for share in _SHARES:
        chosen = cheapest_types(extra, _prices(len(types), basis), wish._replace(budget=share * wish.budget))
        found = {tie.columns: in_section(tie, types[at][0], basis) for tie, at in zip(free, chosen, strict=True)}
        if _spent(list(found.values()), basis) <= wish.budget:
            return [found.get(tie.columns, tie) for tie in ties]
    return list(ties)


def standard_cages(ties: Sequence[Tie], basis: Basis) -> dict[tuple[str, str], Cage]:
    """For beams as they lie, by their columns. Each cage has been checked in each beam that takes it."""
    free = _free(ties, basis)
    if not free:
        return {}
    types = list(dict.fromkeys(_key(tie) for tie in free))
    for section in dict.fromkeys(section for section, _ in types):
        cages = sorted((cage for own, cage in types if own == section), key=lambda cage: cage.mass(section, 5.0))
        types += [(section, reduce(_covering, cages[:count])) for count in range(2, len(cages) + 1)]
    types = list(dict.fromkeys(types))
    extra = np.full((len(free), len(types)), math.inf)
    for (row, tie), (column, (section, cage)) in product(enumerate(free), enumerate(types)):
        if section == _key(tie)[0] and _may_serve(cage, tie.cage):
            extra[row, column] = _cost(tie._replace(cage=cage), basis) - _cost(tie, basis)
    wish = _wish(free, basis)
    left = wish.budget - _spent(free, basis)
    # The default is no promise, and sections that are shared are of little use without shared cages.
    wish = wish._replace(budget=max(left, 0.0 if basis.settings.footings.grouping else wish.budget / 2))
    passed = {(row, types.index(_key(tie))) for row, tie in enumerate(free)}
    while True:  # each round rules out a pair, and a beam's own cage is never ruled out
        chosen = list(enumerate(cheapest_types(extra, _prices(len(types), basis), wish).tolist()))
        for row, column in set(chosen) - passed:
            if with_cage(free[row], types[column][1], basis).passes:
                passed.add((row, column))
            else:
                extra[row, column] = math.inf
        if passed.issuperset(chosen):
            return {free[row].columns: types[column][1] for row, column in chosen}


def grouped(built: Tie, ungrouped: Tie, basis: Basis) -> Grouped:
    """`ungrouped` has its own cage, though perhaps in a shared section."""
    own = ungrouped.own or ungrouped
    return Grouped(repr(_key(own)), _cost(built, basis) - _cost(own, basis))


def _free(ties: Sequence[Tie], basis: Basis) -> list[Tie]:
    """In the order of their names, so that a tie in price goes the same way however the site lies."""
    free = sorted((tie for tie in ties if tie.passes and not tie.issued), key=lambda tie: sorted(tie.columns))
    return free if len(free) > 1 and basis.settings.footings.grouping != 0 else []


def _key(tie: Tie) -> tuple[Section, Cage]:
    return tie.section._replace(width=round(tie.section.width, 6), depth=round(tie.section.depth, 6)), tie.cage


def _cost(tie: Tie, basis: Basis) -> float:
    return price_per_metre(tie, basis) * tie.length


def _spent(ties: Sequence[Tie], basis: Basis) -> float:
    """On sections."""
    return math.fsum(_cost(tie, basis) - _cost(tie.own or tie, basis) for tie in ties)


def _prices(count: int, basis: Basis) -> np.ndarray:
    return np.full(count, basis.settings.prices.type + _BAR_MARKS * basis.settings.prices.bar_mark)


def _wish(ties: Sequence[Tie], basis: Basis) -> Wish:
    count, whole = len(ties), math.fsum(_cost(tie.own or tie, basis) for tie in ties)
    most = max(round(math.sqrt(count) / 2.5), 2)
    return Wish(most, _WORTH * whole / count, basis.settings.footings.allowance(count) * whole)


def _may_serve(cage: Cage, own: Cage) -> bool:
    faces = all(bars.steel >= needed.steel - 1e-9 for bars, needed in zip(cage.main, own.main, strict=True))
    return faces and cage.links >= own.links - 1e-9 and cage.skin_count >= own.skin_count


def _covering(first: Cage, second: Cage) -> Cage:
    """The heavier bars of each face with the longer bends, the heavier links, and the more side bars."""
    links = _more(first, second, lambda cage: cage.links)
    skin = _more(first, second, lambda cage: cage.skin_count * cage.skin**2)
    bottom, top = (
        (one if one.steel >= other.steel else other)._replace(legs=(leg, leg))
        for one, other in zip(first.main, second.main, strict=True)
        for leg in [max(*one.legs, *other.legs)]
    )
    return links._replace(main=(bottom, top), skin=skin.skin, skin_count=skin.skin_count)


def _more(first: Cage, second: Cage, amount: Callable[[Cage], float]) -> Cage:
    return first if amount(first) >= amount(second) - 1e-12 else second
