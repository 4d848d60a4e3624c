"""Marks: equal foundations share one, and so do equal bars within them."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from ..model import BarSet, Foundation, Frame, Point
from ..model.check import of_footing

PREFIXES = {"isolated": "F", "combined": "CF", "strap": "SF", "strip": "WF", "raft": "R", "tie": "TB"}
_ROLES = ("bottom", "top", "skin", "stirrup", "starter", "tie")


def marked(foundations: Sequence[Foundation]) -> tuple[Foundation, ...]:
    """In order of type and then of size. Bar marks run on through the whole project."""
    kinds: dict[Hashable, list[Foundation]] = {}
    for foundation in sorted(foundations, key=lambda each: (each.columns, each.walls)):
        kinds.setdefault(signature(foundation), []).append(foundation)
    order = list(PREFIXES)
    groups = sorted(
        kinds.values(),
        key=lambda group: (order.index(group[0].type), round(sum(pad.volume for pad in group[0].pads), 4)),
    )
    counts, bar_count, result = dict.fromkeys(PREFIXES, 0), 0, []
    for group in groups:
        counts[group[0].type] += 1
        mark = f"{PREFIXES[group[0].type]}{counts[group[0].type]}"
        keyed = [_keyed_bars(each) for each in group]
        ordered = sorted((pair for pairs in keyed for pair in pairs), key=lambda pair: _ROLES.index(pair[1].role))
        numbers = {key: f"{number:02d}" for number, key in enumerate(dict(ordered), bar_count + 1)}
        bar_count += len(numbers)
        result += [
            replace(each, mark=mark, bars=tuple(replace(bars, mark=numbers[key]) for key, bars in pairs))
            for each, pairs in zip(group, keyed, strict=True)
        ]
    return tuple(result)


def _mm(values: Iterable[float]) -> tuple[int, ...]:
    return tuple(round(value * 1000 + 0.01) for value in values)


def bar_key(bars: BarSet) -> Hashable:
    bent = bars.shape, bars.legs, bars.length, _mm([bars.bend_radius])
    return bars.role, bars.diameter, bent, bars.steel_mpa, bars.coupled_ends


def _keyed_bars(foundation: Foundation) -> list[tuple[Hashable, BarSet]]:
    """The bars of a column that fails get marks of their own, so that they can be held back."""
    failed = foundation.failed_columns
    return [((bar_key(bars), bars.member in failed), bars) for bars in foundation.bars]


def signature(foundation: Foundation) -> Hashable:
    """Concrete and bars in its own axes, but not its columns. Failing and passing footings never share a mark."""
    frame: Frame = foundation.pads[0].frame if foundation.pads else foundation.straps[0].frame
    level = foundation.pads[0].bottom if foundation.pads else foundation.straps[0].bottom

    def placed(points: Iterable[Point] | None) -> Hashable:
        return tuple(sorted(_mm(frame.local(point)) for point in points or ()))

    def set_key(bars: BarSet) -> Hashable:
        ends = [point[:2] for point in bars.path[:1] + bars.path[-1:]]
        last = bars.count - 1
        corners = [*ends, *((x + last * bars.step[0], y + last * bars.step[1]) for x, y in ends)]
        return bar_key(bars), bars.count, placed(corners), _mm([bars.path[0][2] - level])

    bearing = [pad.plain_outline if pad.plain_thickness else None for pad in foundation.pads]
    pads = frozenset(
        (placed(pad.outline), placed(plain), placed(pad.top_outline), _mm((pad.thickness, pad.plain_thickness)))
        for pad, plain in zip(foundation.pads, bearing, strict=True)
    )
    beams = frozenset((placed(beam.outline), _mm([beam.depth])) for beam in foundation.straps)
    bars = frozenset(set_key(bars) for bars in foundation.bars if not bars.member)
    return foundation.type, pads, beams, bars, frozenset(c.name for c in of_footing(foundation.checks) if not c.passes)
