"""How many types a design has, what sharing them cost, and why they are not fewer."""

import math
from collections import Counter
from collections.abc import Sequence

from ..model import Foundation, say
from ..model.grouping import Types
from ..settings import Settings


def count_types(foundations: Sequence[Foundation], settings: Settings) -> Types:
    """Of foundations that are marked and measured."""
    footings = [each for each in foundations if each.type != "tie"]
    count, limit = len({each.mark for each in footings}), settings.footings.max_types
    records = [each.grouped for each in foundations if each.grouped]
    own = {each.grouped.own if each.grouped else each.mark for each in foundations}
    marks = len({each.mark for each in foundations})
    extra = math.fsum(each.extra for each in records)
    found = Types(count, marks - count, max(len(own), marks), extra, max(len(own) - marks, 0) * settings.prices.type)
    if limit is None:
        return found
    usual = len(
        {each.grouped.default.type if each.grouped and each.grouped.default else each.mark for each in footings}
    )
    added = math.fsum(each.extra - each.default.extra for each in records if each.default)
    why = _why_more(footings, count, settings) if count > limit else ""
    return found._replace(limit=limit, default=usual, limit_cost=added, unmet=why)


def _why_more(footings: Sequence[Foundation], count: int, settings: Settings) -> str:
    if settings.footings.grouping == 0:
        cause = say("Grouping is turned off; remove footings.grouping.")
    elif any(each.grouped and each.grouped.capped for each in footings):
        cause = say("Fewer would cost more than footings.grouping allows; raise it.")
    else:
        cause = _obstacles(footings)
    return say(
        "footings.max_types = {limit} cannot be met: there are {count} types of footing. {cause}",
        limit=settings.footings.max_types, count=count, cause=cause,
    )  # fmt: skip


def _obstacles(footings: Sequence[Foundation]) -> str:
    """Each mark is counted under the first that is true of it."""
    marks: dict[str, str] = {}
    for each in footings:
        given = each.fixed or bool(each.revision and each.revision.state == "kept") or not each.passes
        marks.setdefault(
            each.mark, "given" if given else "spanning" if each.type in ("strap", "combined") else each.type
        )
    counts = Counter(marks.values())
    sentences = [
        text
        for kind, text in (
            ("given", say("Fixed, issued and failing footings keep their own: {count}.", count=counts["given"])),
            ("raft", say("Each raft is one: {count}.", count=counts["raft"])),
            ("strip", say("Sections of strips: {count}.", count=counts["strip"])),
            ("spanning", say(
                "Straps and combined footings share one only where their columns stand alike and it passes under all: "
                "{count}.", count=counts["spanning"],
            )),
            ("isolated", say(
                "Pads share one only where it has room and passes under all: {count}.", count=counts["isolated"]
            )),
        )
        if counts[kind]
    ]  # fmt: skip
    whole = sentences[0]
    for sentence in sentences[1:]:
        whole = say("{first} {second}", first=whole, second=sentence)
    return whole
