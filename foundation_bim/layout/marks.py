"""Marks: foundations of one type share one, and so do equal bars anywhere in the project."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from ..model import BarSet, Foundation
from ..model.bars import bent_form
from .likeness import kinds

PREFIXES = {"isolated": "F", "combined": "CF", "strap": "SF", "strip": "WF", "raft": "R", "tie": "TB"}
_ROLES = ("bottom", "top", "skin", "stirrup", "starter", "tie")


def marked(foundations: Sequence[Foundation]) -> tuple[Foundation, ...]:
    """Bar marks run on through the whole project."""
    counts, result = dict.fromkeys(PREFIXES, 0), []
    numbers: dict[Hashable, str] = {}
    for group in ordered_kinds(foundations):
        counts[group[0].type] += 1
        mark = f"{PREFIXES[group[0].type]}{counts[group[0].type]}"
        keyed = [_keyed_bars(each) for each in group]
        for key, _ in sorted((pair for pairs in keyed for pair in pairs), key=lambda pair: _ROLES.index(pair[1].role)):
            numbers.setdefault(key, f"{len(numbers) + 1:02d}")
        result += [
            replace(each, mark=mark, bars=tuple(replace(bars, mark=numbers[key]) for key, bars in pairs))
            for each, pairs in zip(group, keyed, strict=True)
        ]
    return tuple(result)


def ordered_kinds(foundations: Sequence[Foundation]) -> list[list[Foundation]]:
    """In order of type and then of size."""
    order = list(PREFIXES)
    return sorted(kinds(foundations), key=lambda group: (order.index(group[0].type), _size(group[0])))


def _size(each: Foundation) -> float:
    if each.type == "tie":
        return round(each.straps[0].width * each.straps[0].depth, 4)
    if each.section:
        return round(each.section.width * each.section.thickness, 4)
    return round(sum(pad.volume for pad in each.pads), 3)


def _keyed_bars(foundation: Foundation) -> list[tuple[Hashable, BarSet]]:
    """The bars of a footing or a column that fails get marks of their own, so that they can be held back."""
    failed, passes = foundation.failed_columns, foundation.passes
    return [((bent_form(bars), bars.member in failed or not passes), bars) for bars in foundation.bars]
