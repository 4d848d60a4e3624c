"""Isolated footings, and those of them that overlap."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import shapely

from ..engine.footings.protocol import Offer, first
from ..engine.footings.surroundings import Segment, Surroundings
from ..model import Frame, say
from ..model.geometry import SURVEY, bounds
from .foundation_plan import Footing, FoundationPlan


def listed(names: Sequence[str]) -> str:
    return (
        ", ".join(names)
        if len(names) <= 6
        else say("{names} and {count} more", names=", ".join(names[:4]), count=len(names) - 4)
    )


def place_isolated(plan: FoundationPlan, names: Sequence[str], tick: Callable[[], None]) -> None:
    """Each column by itself, wherever the property line leaves it room. Overlaps are dealt with afterwards."""
    any_fixed = any(footing.fixed for footing in plan.footings())
    for name in names:
        room = (
            plan.room([name], only_fixed=True)
            if any_fixed
            else plan.plot.room(plan.shapes[name].buffer(25, quad_segs=1))
        )
        footing = isolated_footing(name, room, plan)
        if footing and plan.allows(footing):
            plan.place(footing)
        tick()


def isolated_footing(name: str, room: Surroundings, plan: FoundationPlan) -> Footing | None:
    offer = first(plan.offers("isolated", [name], room=room))
    return plan.footing([name], offer, _isolated_reason(name, offer, plan)) if offer else None


def _isolated_reason(name: str, offer: Offer, plan: FoundationPlan) -> str:
    needs, size = offer.figures["needs"], offer.figures["area"]
    distance = plan.plot.distance(plan.basis.supports[name].centre)
    if distance < math.sqrt(needs) / 2 - SURVEY:
        return say(
            "{name} is {distance:m} from the boundary and needs {half:m}; stretched along the line it stays isolated.",
            name=name,
            distance=distance,
            half=math.sqrt(needs) / 2,
        )
    if size > 1.25 * needs + 0.5:
        return say(
            "{name} needs {needs:m²} for its load, and {area:m²} with its moments, stability and least size; isolated.",
            name=name,
            needs=needs,
            area=size,
        )
    return say("{name} needs {needs:m²} of soil and has room for it; isolated.", name=name, needs=needs)


def overlapping(plan: FoundationPlan) -> list[list[Footing]]:
    """Groups of foundations that clash, directly or through each other."""
    groups, seen = [], set()
    for footing in plan.footings():
        if footing in seen or footing.fixed:
            continue
        group = [footing]
        seen.add(footing)
        for member in group:
            found = [other for other in plan.clashing(member) if other not in seen and not other.fixed]
            seen.update(found)
            group += found
        if len(group) > 1:
            groups.append(sorted(group, key=lambda each: each.members))
    return groups


def part_plain_bases(group: Sequence[Footing], plan: FoundationPlan) -> bool:
    """Where only plain bases overlap, each keeps to its side of the line between them and stretches along it."""
    pairs = [(a, b) for a in group for b in group if a is not b and a.clashes(b)]
    if any(len(footing.members) > 1 for footing in group) or any(a.crowds(b) for a, b in pairs):
        return False
    own = {name for footing in group for name in footing.members}
    parted = []
    for footing in group:
        lines = (between(*sorted(pair, key=group.index))[0] for pair in pairs if pair[0] is footing)
        room = plan.room(own).plus(lines)
        new = isolated_footing(footing.members[0], room, plan)
        if new is None or not new.offer.passes:
            return False
        others = listed([b.members[0] for a, b in pairs if a is footing])
        new.reason = say(
            "The plain base of {name} would overlap that of {others}; reshaped to share no soil, it stays isolated.",
            name=footing.members[0],
            others=others,
        )
        parted.append(new)
    if any(a.clashes(b) for a in parted for b in parted if a is not b):
        return False
    if any(other not in group for new in parted for other in plan.clashing(new)):
        return False
    for new in parted:
        plan.place(new)
    return True


def between(first: Footing, second: Footing) -> tuple[Segment, Segment]:
    """For each, the line that it keeps behind if they share the ground that both claim.

    It runs along the side of the first that the second reaches least far past.
    """
    own, other = (shapely.get_coordinates(each.footprint.convex_hull).tolist() for each in (first, second))
    sides = (Frame.towards(a, b) for a, b in pairwise(own) if math.dist(a, b) > 0.1)
    depths = []
    for side in (Frame.at(side[:2], side.degrees + turn) for side in sides for turn in (0, 180)):
        near, far = bounds(side.local_outline(own))[3], bounds(side.local_outline(other))[1]
        start, end = (side.local(each.footprint.centroid.coords[0])[1] for each in (first, second))
        depths.append((near - far, end - start, side, (near + far) / 2))
    least = min(depth for depth, *_ in depths)
    _, _, side, middle = max((each for each in depths if each[0] <= least + 2 * SURVEY), key=lambda each: each[1])
    half = first.gap / 2 * first.crowds(second)
    one, two = ((side.world((-50.0, middle + by)), side.world((50.0, middle + by))) for by in (-half, half))
    return one, two
