"""The length and the bars of each strip and tie beam, where one mark has several."""

from collections import Counter
from typing import NamedTuple

from ..model import Foundation, Point, Scheme
from ..model.bars import bar_name
from ..model.geometry import bounds
from .footings import footing_schedule, length_of
from .titles import natural

_END = 1.0  # a bar that stops farther than this from a strip's end is lapped there


class LengthRow(NamedTuple):
    foundation: Foundation
    members: tuple[str, ...]
    start: Point  # the middle of the end from which laps are measured
    length: float
    laps: tuple[float, ...]  # where the bars that come from the start end, short of the far end
    bars: tuple[tuple[str, str, int], ...]  # the mark, size and number of its own

    def bar_text(self) -> str:
        """Such as "4 Ø16 (07), 28 Ø10 (12)"."""
        return ", ".join(f"{count} {size} ({mark})" for mark, size, count in self.bars)


def length_schedule(scheme: Scheme) -> list[LengthRow]:
    return [
        _row(each)
        for row in footing_schedule(scheme)
        if row.varies
        for each in sorted(row.foundations, key=lambda each: natural((*each.columns, *each.walls)[0]))
    ]


def _row(foundation: Foundation) -> LengthRow:
    body = next(iter(foundation.bodies.values()))
    frame, own = body.frame, [bars for bars in foundation.bars if not bars.member]
    start, low, end, high = bounds(frame.local_outline(body.outline))
    spans = [[frame.local(point[:2])[0] for point in bars.path] for bars in own]
    laps = {round(max(span) - start, 2) for span in spans if max(span) - min(span) > _END and max(span) < end - _END}
    counts: Counter[tuple[str, str]] = Counter()
    for bars in own:
        counts[bars.mark, bar_name(bars.diameter)] += bars.count
    listed = tuple((*key, counts[key]) for key in sorted(counts, key=lambda key: natural(key[0])))
    members = *foundation.columns, *foundation.walls
    origin = frame.world((start, (low + high) / 2))
    return LengthRow(foundation, members, origin, length_of(foundation), tuple(sorted(laps)), listed)
