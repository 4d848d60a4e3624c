"""Reads a beam's cage back from its issued bars."""

from collections.abc import Sequence
from itertools import pairwise

from ....model import BarSet, Beam, Foundation, Frame, say
from ....model.bars import zone_of
from ....model.geometry import SURVEY
from ...basis import Basis
from ...concrete.issued import EXACT, NotKept, lines_of, odd_bars, under_a_column, unreadable
from .section import Bundle, Cage, Section, Zone, side_cover


def on_axis(beam: Beam, name: str, basis: Basis) -> float:
    """How far along the beam a column stands."""
    support = basis.supports[name]
    distance, aside = beam.frame.local(support.centre)
    behind = max(support.b, support.h)  # in a corner, a strap has its full width only in front of its column
    if abs(aside) > SURVEY or not -behind < distance < beam.length:
        raise NotKept(say("{name} no longer stands on the axis of its beam.", name=name))
    return distance


def read_cage(record: Foundation, index: int, basis: Basis, origin: float = 0.0) -> tuple[Section, Cage]:
    """Of the record's beam with this index. Its forces are measured from `origin` along it."""
    beam = record.straps[index]
    own = [bars for bars in record.bars if bars.host == f"strap:{index}"]
    bottom, top, skin, links = ([b for b in own if b.role == role] for role in ("bottom", "top", "skin", "stirrup"))
    spaced = [bars for bars in links if bars.spacing > 0]
    if not (bottom and top and spaced):
        raise unreadable(say("a layer of its bars is missing"))
    link, zones = min(bars.diameter for bars in links), sorted({zone_of(bars) for bars in spaced})
    spacings = [max(bars.spacing for bars in spaced if zone_of(bars) == zone) for zone in zones]
    rings: dict[tuple[int, str], list[float]] = {}  # by zone and ring of the nest: where each link stands
    for bars in spaced:
        places = (beam.frame.local(path[0][:2])[0] for path in bars.paths())
        rings.setdefault((zones.index(zone_of(bars)), bars.group), []).extend(places)
    for (zone, _), stations in rings.items():
        wide = ((a + b) / 2 for a, b in pairwise(sorted(stations)) if b - a > spacings[zone] + EXACT)
        if not all(under_a_column(beam.frame.world((at, 0.0)), record, basis) for at in wide):
            raise odd_bars(spaced)
    # A zone starts at the last outer link of the one before.
    ends = [min(max(own) for (at, _), own in rings.items() if at == zone) for zone in range(len(zones) - 1)]
    later = tuple(Zone(end - origin, spacing) for end, spacing in zip(ends, spacings[1:], strict=True))
    levels, edge = [z for bars in links for *_, z in bars.path], basis.spec.cover + link / 2
    lift, drop = (max(round(gap - edge, 6), 0.0) for gap in (min(levels) - beam.bottom, beam.top - max(levels)))
    across = max(abs(beam.frame.local(point[:2])[1]) for bars in spaced for point in bars.path)
    if (cover := beam.width / 2 - across - link / 2) < (least := side_cover(link, basis)) - EXACT:
        raise NotKept(
            say("Its beam has a side cover of {cover:mm}, and needs {least:mm}.", cover=cover * 1e3, least=least * 1e3)
        )
    sides = lines_of(skin, beam.frame)
    main = _bundle(bottom, beam.frame, False), _bundle(top, beam.frame, True)
    legs = 2 * sum(zone == 0 for zone, _ in rings)
    cage = Cage(main, link, legs, spacings[0], sides[0].diameter if sides else 0.0, len(sides) // 2, later)
    return Section(beam.width, beam.depth, lift, drop), cage


def _bundle(sets: Sequence[BarSet], frame: Frame, top: bool) -> Bundle:
    lines = lines_of(sets, frame)
    levels = sorted({line.level for line in lines}, reverse=top)
    rows = [[line for line in lines if line.level == level] for level in levels]
    first, last = (min(line.leg(end) for line in rows[0]) for end in (0, 1))
    if len({line.diameter for line in lines}) > 1 or min(map(len, rows)) < 2 or not (first and last):
        raise odd_bars(sets)
    lengths = max(len({round(line.low, 3) for line in row}) for row in rows)
    radius = min(bars.bend_radius for bars in sets if len(bars.path) > 2)
    return Bundle(lines[0].diameter, tuple(map(len, rows)), (first, last), radius, lengths)
