"""How each foundation stands to an issued design: kept, changed or added; and what was removed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import shapely

from ..engine.basis import Basis
from ..engine.concrete.issued import NotKept, as_issued, same_concrete
from ..model import Foundation, Site, say
from ..model.issued import Removed, Revision
from .kept import Keeper, concrete_of
from .pads import listed

_ANEW = say("It is designed anew, for its loads or for the foundations that it meets.")


def with_todays_names(site: Site) -> Site:
    """A member that has kept its id is the same member, whatever it is called."""
    issued = site.issued
    if issued is None:
        return site
    ids = Counter([*(member.id for member in site.members), *(member.id for member in issued.members.values())])
    today = {member.id: member.name for member in site.members if member.id and ids[member.id] == 2}
    names = {name: today[member.id] for name, member in issued.members.items() if member.id in today}
    if all(old == new for old, new in names.items()):
        return site
    taken = set(names.values())
    names |= {name: f"{name} (issued)" for name in issued.members if name in taken and name not in names}

    def named(old: Sequence[str]) -> tuple[str, ...]:
        return tuple(names.get(name, name) for name in old)

    def renamed(each: Foundation) -> Foundation:
        hosts = {f"column:{old}": f"column:{names[old]}" for old in (*each.columns, *each.walls) if old in names}
        bars = (
            replace(b, host=hosts[b.host], group=b.group.replace(b.host, hosts[b.host], 1)) if b.host in hosts else b
            for b in each.bars
        )
        necks = (replace(neck, member=names.get(neck.member, neck.member)) for neck in each.necks)
        columns, walls, anchors = map(named, (each.columns, each.walls, each.anchors))
        return replace(each, columns=columns, walls=walls, anchors=anchors, bars=tuple(bars), necks=tuple(necks))

    issued = replace(
        issued, foundations=tuple(map(renamed, issued.foundations)),
        members={names.get(name, name): member for name, member in issued.members.items()},
        cages={names.get(name, name): cage for name, cage in issued.cages.items()},
    )  # fmt: skip
    return replace(site, issued=issued)


def revised(
    foundations: Sequence[Foundation], keeper: Keeper, basis: Basis
) -> tuple[list[Foundation], tuple[Removed, ...]]:
    records = keeper.issued.foundations
    bodies = shapely.STRtree([concrete_of(record) for record in records])
    found = [_as_issued(each, keeper, bodies, basis) for each in foundations]
    left = set(range(len(records))) - {index for _, index in found if index is not None}
    by_member: dict[str, list[int]] = {}
    for number in sorted(left):
        for name in (*records[number].columns, *records[number].walls):
            by_member.setdefault(name, []).append(number)
    result, replaced = [], set[int]()
    for each, index in found:
        if index is None:
            near = sorted({index for name in (*each.columns, *each.walls) for index in by_member.get(name, ())})
            former = [index for index in near if _succeeds(each, records[index])]
            replaced.update(former)
            revision = _changed(each, former, keeper)
        elif same_concrete(each, records[index]):
            new = dict.fromkeys(bars.member for bars in each.bars if not bars.issued)
            revision = Revision("kept", "", (records[index].mark,), tuple(new))
        else:
            why = keeper.whys.get(index) or say("It is moved to the level of its footings, with the same bars.")
            revision = Revision("changed", why, (records[index].mark,))
        result.append(replace(each, revision=revision))
    return result, tuple(_removed(records[index], basis) for index in sorted(left - replaced))


def _as_issued(
    each: Foundation, keeper: Keeper, bodies: shapely.STRtree, basis: Basis
) -> tuple[Foundation, int | None]:
    """With the index of the record whose design it has. One that was designed anew may have come out as issued."""
    if (index := keeper.index_of(each)) is not None:
        return each, index
    for index in sorted(bodies.query(concrete_of(each)).tolist()):
        record = keeper.issued.foundations[index]
        if each.type == "tie" and each.mark == record.mark and set(each.columns) == set(record.columns):
            return each, index
        if record.type == each.type and not each.mark and same_concrete(each, record):
            with suppress(NotKept):
                if (same := as_issued(each, record, basis)).passes == each.passes:
                    return same, index
    return each, None


def _succeeds(new: Foundation, old: Foundation) -> bool:
    """They share a member. A wall may have several foundations, so those must also be of a kind or in one place."""
    if "tie" in (new.type, old.type):
        return new.type == old.type and set(new.columns) == set(old.columns)
    if not set(new.columns).isdisjoint(old.columns):
        return True
    shared = concrete_of(new).buffer(0.0 if new.type != old.type or old.columns else 1.0).intersection(concrete_of(old))
    return bool(shared.area > 0.2 * min(concrete_of(new).area, concrete_of(old).area))


def _changed(each: Foundation, former: Sequence[int], keeper: Keeper) -> Revision:
    if not former:
        return Revision("added")
    records = keeper.issued.foundations
    own = (each.revision and each.revision.why) or (each.fixed and say("Fixed in the settings.")) or _ANEW
    whys = [(records[index], keeper.whys[index]) for index in former if index in keeper.whys]
    why = whys[0][1] if whys else own
    if len(former) > 1 and whys and (len(whys) < len(former) or len({text for _, text in whys}) > 1):
        first, *rest = (say("{mark}: {why}", mark=_title(record), why=text) for record, text in whys[:3])
        for why in rest:
            first = say("{first} {second}", first=first, second=why)
        why = first
    return Revision("changed", why, tuple(dict.fromkeys(records[index].mark for index in former)))


def _title(record: Foundation) -> str:
    return f"{record.mark} ({listed(record.columns or record.walls)})"


def _removed(record: Foundation, basis: Basis) -> Removed:
    members = record.columns or record.walls
    gone = [name for name in members if name not in basis.members]
    why = say("{names}: no longer in the model, or without loads.", names=listed(gone))
    return Removed(record.mark, record.type, members, why if gone else say("The layout no longer has it."))


def issued_warnings(foundations: Sequence[Foundation], basis: Basis) -> Iterator[str]:
    issued, grades = basis.site.issued, (basis.spec.concrete_mpa, basis.spec.steel_mpa)
    if issued and issued.grades != grades and any(bars.issued for each in foundations for bars in each.bars):
        yield say(
            "The kept foundations were issued in concrete of {concrete:g} MPa and steel of {steel:g} MPa, and are "
            "checked with today's grades. Those that are cast or ordered must be checked with their own.",
            concrete=issued.grades[0], steel=issued.grades[1],
        )  # fmt: skip
