"""Lays a site out round its kept foundations, and gives up those that fail in the end or leave a member unfounded."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

import shapely

from ..engine.basis import Basis
from ..engine.concrete.issued import why_failed
from ..engine.footings.plot import Plot
from ..model import Foundation, say
from ..model.issued import Issued
from .foundation_plan import REACH
from .kept import Keeper, concrete_of
from .pads import listed
from .planner import Layout

Laid = tuple[Basis, Layout, list[Foundation]]  # with the tie beams


class Attempt(NamedTuple):
    keeper: Keeper
    laid: Laid
    kept: dict[int, Foundation]
    stuck: set[str]  # the members with no foundation that passes


def around_issued(issued: Issued, plot: Plot, lay: Callable[[Keeper], Laid]) -> Attempt:
    """Each further layout either founds a member or is dropped."""

    def attempt(released: Mapping[int, str]) -> Attempt:
        while True:  # the checks between neighbours come last
            basis, layout, _ = laid = lay(keeper := Keeper(issued, released))
            kept = {index: each for each in layout.foundations if (index := keeper.index_of(each)) is not None}
            if not (failed := {index: why_failed(each.checks) for index, each in kept.items() if not each.passes}):
                break
            released = {**released, **failed}
        failing = (each for each in layout.foundations if not each.passes and not each.fixed)
        stuck = {*layout.unfounded, *(name for each in failing for name in (*each.columns, *each.walls))}
        return Attempt(keeper, laid, kept, {n for n in stuck if plot.admits(shapely.Polygon(basis.outline(n)))})

    best = attempt({})
    while best.stuck and best.kept:
        released = best.keeper.released
        for indices in dict.fromkeys(filter(None, (_nearest(best), frozenset(best.kept)))):
            other = attempt(released | dict.fromkeys(indices, ""))
            if len(other.stuck) < len(best.stuck):
                break
        else:
            break
        founded = best.stuck - other.stuck
        why = say("It gives way to {names}, which could not be founded otherwise.", names=listed(sorted(founded)))
        if (needed := _in_the_way(best, other, founded) & indices) != indices:
            fewer = attempt(released | dict.fromkeys(needed, ""))
            other = fewer if len(fewer.stuck) <= len(other.stuck) else other
        for reasons in (other.keeper.released, other.keeper.whys):
            reasons.update({index: why for index, given in reasons.items() if not given})
        best = other
    return best


def _nearest(attempt: Attempt) -> frozenset[int]:
    indices, basis = list(attempt.kept), attempt.laid[0]
    tree = shapely.STRtree([concrete_of(each) for each in attempt.kept.values()])
    shapes = [shapely.Polygon(basis.outline(name)) for name in attempt.stuck]
    return frozenset(indices[found] for found in tree.query_nearest(shapes, REACH)[1].tolist())


def _in_the_way(before: Attempt, after: Attempt, founded: Collection[str]) -> frozenset[int]:
    """The kept foundations whose members or ground the new foundations of these members take, and so on in turn."""
    gap, names, found = before.laid[0].settings.footings.gap_mm / 1000, set(founded), set[int]()
    while True:
        new = [each for each in after.laid[1].foundations if not names.isdisjoint((*each.columns, *each.walls))]
        carried, ground = {name for each in new for name in each.columns}, shapely.union_all([*map(_ground, new)])
        met = {
            index
            for index, each in before.kept.items()
            if not carried.isdisjoint(each.columns) or _ground(each).dwithin(ground, gap)
        }
        if met <= found:
            return frozenset(found)
        found |= met
        names.update(name for index in met for name in before.kept[index].columns or before.kept[index].walls)


def _ground(foundation: Foundation) -> shapely.Geometry:
    bases = (shapely.Polygon(pad.plain_outline, pad.holes) for pad in foundation.pads if pad.plain_outline)
    return shapely.union_all([concrete_of(foundation), *bases])
