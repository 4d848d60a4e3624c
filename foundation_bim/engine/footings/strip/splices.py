"""Loose bars that carry a strip's long bars on into the footings that it abuts.

They lie one layer further in than the mats, since the long bars of two strips would cross at one level.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ....model import BarSet, Foundation, Pad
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


def add_splices(strips: Sequence[StripOffer], built: Sequence[Foundation]) -> None:
    """Each strip is spliced to what was laid before it."""
    done = list(built)
    plans = [shapely.MultiPolygon([(pad.outline, pad.holes) for pad in each.pads]) for each in done]
    for strip in strips:
        near = [done[index] for index in np.flatnonzero(shapely.dwithin(plans, strip.concrete, 2.0))]
        if not strip.issued:
            strip.add_bars([bars for face in (BOTTOM, TOP) for bars in _splices(strip, face, near)])
        done.append(strip.foundation)
        plans.append(strip.concrete)


def _splices(offer: StripOffer, face: int, near: Sequence[Foundation]) -> Iterator[BarSet]:
    strip, (pad,), bars = offer.laid.strip, offer.foundation.pads, offer.section.bars.get((face, ALONG))
    if bars is None:
        return
    basis, frame, own, size = strip.basis, strip.frame, strip.concrete, bars.diameter
    cover, inward = basis.spec.cover, 1 if face == BOTTOM else -1
    layer = (pad.bottom, pad.top)[face] + inward * (cover + offer.section.bars[face, ACROSS].diameter + size / 2)
    first = layer + inward * size
    met = [
        (shape, other) for each in near for other in each.pads
        if other.bottom + cover <= first - size / 2 and first + size / 2 <= other.bottom + _edge(other) - cover
        and (shape := to_local(shapely.Polygon(other.outline, other.holes), frame)).dwithin(own, _HAIR)
    ]  # fmt: skip
    if not met:
        return
    concrete = shapely.union_all(shapely.buffer([own, *(shape for shape, _ in met)], _HAIR, join_style="mitre"))
    concrete = concrete.buffer(-_HAIR, join_style="mitre")
    lap = basis.round_up(lap_length(size, face == TOP, bars.spacing, basis) + 2 * size)
    for number, (low, high, joint) in enumerate(_joints(own, concrete, bars.positions, lap, cover), start=1):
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
    own: shapely.Polygon, concrete: shapely.Geometry, positions: Array, lap: float, cover: float
) -> list[tuple[float, float, shapely.Geometry]]:
    """How far the splices reach at each end, and points that they must pass. Those of a short strip run through it."""
    x0, _, x1, _ = own.bounds
    chords = shapely.intersection(shapely.linestrings([((x0, y), (x1, y)) for y in positions.tolist()]), own)
    found = []
    for sign in (-1, 1):
        ends = shapely.bounds(chords)[:, 1 + sign]
        joined = shapely.contains_xy(concrete, ends + sign * 2 * cover, positions)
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
