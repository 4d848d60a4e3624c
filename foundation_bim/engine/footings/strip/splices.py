"""Loose bars that carry a strip's long bars on into the footings that it abuts.

They lie one layer further in than the mats, since the long bars of two strips would cross at one level.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from ....model import BarSet, Foundation, Pad, say
from ....model.bars import Role
from ...codes.protocol import Array
from ...concrete.cut_bars import BarLayer
from ...concrete.mesh import lap_length
from ...members.wall.runs import to_local, to_world
from .cantilever import ACROSS, ALONG, BOTTOM, TOP
from .offer import StripOffer
from .section import layer_name

SPLICE = " splice"  # in the names of their groups

_HAIR = 1e-5
_NEAR = 2.0

_SLANTED = say("At a slanted joint, the long bars whose line leaves the concrete have no splice.")


def add_splices(strips: Sequence[StripOffer], built: Sequence[Foundation]) -> None:
    """Each new strip is spliced to what was issued, and to what was laid before it. An issued one gets no more bars."""
    kept = [strip for strip in strips if strip.issued]
    issued = [strip.foundation for strip in kept]
    done = [*built, *issued]
    plans = list(map(_plan, done))
    for strip in (strip for strip in strips if not strip.issued):
        near = [done[index] for index in np.flatnonzero(shapely.dwithin(plans, strip.concrete, _NEAR))]
        joins = [each for each in near if not (each in issued and _runs_into(each, strip.foundation))]
        strip.add_bars([bars for face in (BOTTOM, TOP) for bars in _splices(strip, face, joins, near)])
        if _partly_spliced(strip):
            _note(strip, _SLANTED)
        done.append(strip.foundation)
        plans.append(strip.concrete)
    for strip in kept:
        for other in (done[index] for index in np.flatnonzero(shapely.dwithin(plans, strip.concrete, _HAIR))):
            joined = other.pads is strip.foundation.pads or _runs_into(strip.foundation, other)
            if not (joined or _runs_into(other, strip.foundation)) and any(_splices(strip, BOTTOM, [other], [])):
                _note(strip, say(
                    "It is kept as issued, with no splices into the footing of {name}: add bars across that joint.",
                    name=(*other.columns, *other.walls)[0],
                ))  # fmt: skip


def _note(strip: StripOffer, note: str) -> None:
    strip.foundation = replace(strip.foundation, notes=(*strip.foundation.notes, note))


def _plan(foundation: Foundation) -> shapely.Geometry:
    return shapely.MultiPolygon([(pad.outline, pad.holes) for pad in foundation.pads])


def _runs_into(foundation: Foundation, other: Foundation) -> bool:
    """Whether any of its bars pass on into the other."""
    lines = (path for bars in foundation.bars if not bars.member for path in bars.paths())
    return bool(shapely.intersects([shapely.LineString(path) for path in lines], _plan(other)).any())


def _partly_spliced(offer: StripOffer) -> bool:
    counts = Counter[str]()
    for bars in offer.foundation.bars:
        if SPLICE in bars.group and bars.role == "bottom":
            counts[bars.group] += bars.count
    long_bars = len(offer.section.bars[BOTTOM, ALONG].positions)
    return not offer.laid.strip.square and any(count < long_bars for count in counts.values())


def _splices(offer: StripOffer, face: int, joins: Sequence[Foundation], near: Sequence[Foundation]) -> Iterator[BarSet]:
    strip, (pad,), bars = offer.laid.strip, offer.foundation.pads, offer.section.bars.get((face, ALONG))
    if bars is None:
        return
    basis, frame, own, size = strip.basis, strip.frame, strip.concrete, bars.diameter
    cover, inward = basis.spec.cover, 1 if face == BOTTOM else -1
    layer = (pad.bottom, pad.top)[face] + inward * (cover + offer.section.bars[face, ACROSS].diameter + size / 2)
    first = layer + inward * size
    met = [
        (shape, other) for each in joins for other in each.pads
        if other.bottom + cover <= first - size / 2 and first + size / 2 <= other.bottom + _edge(other) - cover
        and (shape := to_local(shapely.Polygon(other.outline, other.holes), frame)).dwithin(own, _HAIR)
    ]  # fmt: skip
    if not met:
        return
    concrete = shapely.union_all(shapely.buffer([own, *(shape for shape, _ in met)], _HAIR, join_style="mitre"))
    concrete = concrete.buffer(-_HAIR, join_style="mitre")
    lap = basis.round_up(lap_length(size, face == TOP, bars.spacing, basis) + 2 * size)
    core = concrete.buffer(_HAIR - cover - size / 2, join_style="mitre")
    for number, (low, high, joint) in enumerate(_joints(own, core, bars.positions, lap, cover), start=1):
        zone = to_world(shapely.box(low, bars.positions[0] - size, high, bars.positions[-1] + size), frame)
        level = _clear(first, inward, size, zone, (offer.foundation, *near))
        bottom, top = max(other.bottom for _, other in met), min(other.bottom + _edge(other) for _, other in met)
        bottom, top = max(bottom, pad.bottom) + cover, min(top, pad.top) - cover
        level = min(max(level, bottom + size / 2), top - size / 2)
        hook = math.ceil(basis.code.hook_leg(size) / 0.005 - 1e-6) * 0.005
        leg = hook if hook <= (top - level, level - bottom)[face] + size / 2 else 0.0
        role: Role = "bottom" if face == BOTTOM else "top"
        laying = BarLayer(concrete, frame, ALONG, role, layer_name((face, ALONG)), bars.spacing, basis)
        yield from laying.bars(size, bars.positions, level, leg, f"{SPLICE} {number}", (low, high), joint)


def _edge(pad: Pad) -> float:
    return pad.edge_thickness or pad.thickness


def _joints(
    own: shapely.Polygon, core: shapely.Geometry, positions: Array, lap: float, cover: float
) -> list[tuple[float, float, shapely.Geometry]]:
    """How far the splices reach at each end, and points that they must pass. Those of a short strip run through it.

    A bar must keep its cover, by lying in the `core`, for some way to each side of the joint.
    """
    x0, _, x1, _ = own.bounds
    chords = shapely.intersection(shapely.linestrings([((x0, y), (x1, y)) for y in positions.tolist()]), own)
    found = []
    for sign in (-1, 1):
        ends = shapely.bounds(chords)[:, 1 + sign]
        across = np.nan_to_num(ends)[:, None] + (-2 * cover, 2 * cover)
        crossings = shapely.linestrings(across, np.column_stack([positions, positions]))
        joined = np.isfinite(ends) & shapely.covers(core, crossings)
        if joined.any():
            inner, outer = sorted((ends[joined].min(), ends[joined].max()), key=lambda at: sign * at)
            low, high = sorted((inner - sign * (lap + cover), outer + sign * lap))
            points = shapely.multipoints(np.column_stack([ends, positions])[joined]).buffer(1e-3, quad_segs=1)
            found.append((float(low), float(high), points))
    if len(found) == 2 and found[0][1] > found[1][0]:
        return [(found[0][0], found[1][1], found[0][2] | found[1][2])]
    return found


def _clear(level: float, inward: int, size: float, zone: shapely.Polygon, near: Sequence[Foundation]) -> float:
    """The first level from there inward at which no level bar crosses the zone."""
    taken = []
    for bars in (bars for each in near for bars in each.bars if not bars.step[2]):
        shift = (bars.count - 1) * np.array(bars.step[:2])
        for start, end in pairwise(bars.path):
            if abs(start[2] - end[2]) < 1e-6 and abs(start[2] - level) < 10 * size:
                corners = np.array([start[:2], end[:2]])
                if shapely.multipoints([*corners, *(corners + shift)]).convex_hull.intersects(zone):
                    taken.append((start[2], (bars.diameter + size) / 2))
    for at, apart in sorted(taken, key=lambda each: inward * each[0]):
        if abs(at - level) < apart - 1e-6:
            level = at + inward * apart
    return level
