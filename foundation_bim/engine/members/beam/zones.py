"""Wider links where a span's shear has fallen."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from ....model import Calc, Step, say
from ...basis import Basis
from ...concrete.laps import stock_length
from .cage import link_spacings, web_holds
from .forces import Demand, Forces
from .section import Cage, Section, Zone, link_range
from .web import depths, web_of

_SHORTEST = 4  # spaces in a zone
_WORTH = 2  # links that a zone must save, for the setting out that it costs
_IN_ZONE = say("The greatest shear in this zone, or within the tension shift of it")


def zoned(section: Section, cage: Cage, forces: Forces, basis: Basis) -> Cage:
    """With the one wider zone that saves most. Before it and after it the links keep the cage's own spacing."""
    cage = cage._replace(zones=())
    span, (first, last) = forces.stretches[0], link_range(cage.link, section, forces.ends, basis)
    longest = last - first + 2 * section.depth + 0.3
    # The length of a lap counts on the links across it.
    if span.shears is None or any(longest > stock_length(bundle.diameter, basis) for bundle in cage.main):
        return cage
    shift, levels = shift_of(section, cage, forces, basis).value, np.unique(span.shears).tolist()
    best: tuple[float, tuple[Zone, ...]] = _WORTH - 1e-6, ()
    for spacing in (each for each in link_spacings(basis) if each > cage.spacing + 1e-9):
        wider = cage._replace(spacing=spacing)

        def too_much(shear: float, wider: Cage = wider) -> bool:
            own = _with_shear(forces, Demand(shear))
            web = web_of(section, own, cage.link, cage.legs, wider.spacing, basis)
            return not web_holds(section, wider, own, web, basis) or shift_of(section, wider, own, basis).value > shift

        if too_much(levels[0]):
            continue
        for low, high in _within(forces, levels[bisect_left(levels, True, key=too_much) - 1], shift):
            start = first + max(math.ceil((low - first) / cage.spacing - 1e-6), _SHORTEST) * cage.spacing
            zones: tuple[Zone, ...] = (Zone(start, spacing),)
            end = last
            if high < last:
                end = start + math.floor((min(high, last - 2 * cage.spacing) - start) / spacing + 1e-6) * spacing
                zones += (Zone(end, cage.spacing),)
            saved = round((end - start) * (1 / cage.spacing - 1 / spacing), 6)
            if end - start > _SHORTEST * spacing - 1e-6 and saved > best[0]:
                best = saved, zones
    return cage._replace(zones=best[1])


def _within(forces: Forces, most: float, shift: float) -> Iterator[tuple[float, float]]:
    """The lengths of the span that lie a shift or more from any greater shear."""
    span = forces.stretches[0]
    assert span.shears is not None
    beyond = [each.low for each in forces.stretches[1:] if each.low >= span.high - 1e-9 and each.shear > most]
    behind = [each.high for each in forces.stretches[1:] if each.high <= span.low + 1e-9 and each.shear > most]
    stations, shears = span.stations.tolist(), span.shears.tolist()

    def reaches(inside: int, outside: int) -> float:
        share = (most - shears[inside]) / (shears[outside] - shears[inside])
        return float(stations[inside] + share * (stations[outside] - stations[inside]))

    for low, run in groupby(range(len(shears)), key=lambda index: shears[index] <= most):
        first, last = (own := list(run))[0], own[-1]
        if low:
            start = reaches(first, first - 1) if first else max(behind, default=span.low - shift)
            end = reaches(last, last + 1) if last + 1 < len(shears) else min(beyond, default=math.inf)
            yield start + shift + 1e-3, end - shift - 1e-3


def shift_of(section: Section, cage: Cage, forces: Forces, basis: Basis) -> Calc:
    web = web_of(section, forces, cage.link, cage.legs, cage.spacing, basis)
    depth = max(depths(section, cage, basis))
    return basis.code.tension_shift(forces.stretches[0].shear, web.for_shift, section.width, depth)


def wider_zones(section: Section, cage: Cage, forces: Forces, basis: Basis) -> Iterator[tuple[int, Cage, Forces]]:
    """Each zone's number, with its links and its shear as if they ran from end to end."""
    ends = [*(zone.start for zone in cage.zones[1:]), math.inf]
    shift = shift_of(section, cage, forces, basis).value if cage.zones else 0.0
    for number, (zone, end) in enumerate(zip(cage.zones, ends, strict=False), start=2):
        if zone.spacing > cage.spacing + 1e-9:
            found = [each.greatest_shear(zone.start - shift, end + shift) for each in forces.stretches]
            value, name = max(found)
            demand = Demand(value, name, None, (Step("V_u", "", {}, value, "kN", note=_IN_ZONE),))
            yield number, cage._replace(spacing=zone.spacing, zones=()), _with_shear(forces, demand)


def _with_shear(forces: Forces, shear: Demand) -> Forces:
    bottom, top = (shear if shear.value < known.value else known for known in forces.shears)
    span = forces.stretches[0].with_shear(shear.value)
    return forces._replace(shears=(bottom, top), stretches=(span, *forces.stretches[1:]))
