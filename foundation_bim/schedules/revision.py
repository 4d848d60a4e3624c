"""The lists of what a run kept, changed, added and removed of an issued design."""

from typing import NamedTuple

from ..model import Foundation, Scheme, say
from ..model.spelling import and_more

_NAMED = 8


class Listing(NamedTuple):
    state: str
    title: str
    number: int  # of foundations
    lines: list[str]


def revision_lists(scheme: Scheme) -> list[Listing]:
    """Empty unless an issued design is kept."""
    if scheme.revised is None:
        return []
    kept, changed, added = (
        [each for each in scheme.foundations if each.revision and each.revision.state == state]
        for state in ("kept", "changed", "added")
    )
    by_mark: dict[str, list[str]] = {}
    for each in kept:
        by_mark.setdefault(each.mark, []).append(_carried(each))
    staying = [f"{mark}: {and_more(names, _NAMED)}" for mark, names in by_mark.items()]
    starters = [
        say(
            "{mark}: the starters of {names}, or their ties, are new.",
            mark=each.mark,
            names=", ".join(each.revision.new_starters),
        )
        for each in kept
        if each.revision and each.revision.new_starters
    ]
    changes = [
        say(
            "{mark} ({members}), issued as {former}. {why}",
            mark=each.mark, members=_carried(each), former=and_more(each.revision.replaces, _NAMED),
            why=each.revision.why,
        )
        for each in changed
        if each.revision
    ]  # fmt: skip
    removed = [
        say("{mark}: {why}", mark=f"{each.mark} ({and_more(each.members, _NAMED, '+')})", why=each.why)
        for each in scheme.revised.removed
    ]
    return [
        Listing("kept", say("Kept as issued"), len(kept), [*starters, *staying]),
        Listing("changed", say("Changed since issue"), len(changed), changes),
        Listing("added", say("Added since issue"), len(added), [f"{each.mark} ({_carried(each)})" for each in added]),
        Listing("removed", say("Removed since issue"), len(removed), removed),
    ]


def _carried(foundation: Foundation) -> str:
    return and_more(foundation.columns or foundation.walls, _NAMED, "+")
