"""Ties each footing on the plan to the grid."""

import math
from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise

from ...model import Frame, Pad, Scheme, Wall
from ..paper.canvas import Canvas, Option
from ..paper.dimensions import chain, stations
from .concrete import Member, corner_under, extent_in, parallel_ends, wall_ends
from .conventions import Conventions
from .grids import Grid

_MANY = 150  # foundations; past this, a footing centred on the grid is dimensioned once on each sheet
_FARTHEST_GRID = 2.5
_WORST = 45.0


def dimension_foundations(
    canvas: Canvas,
    scheme: Scheme,
    members: Mapping[str, Member],
    grid: Grid,
    conventions: Conventions,
    cuts: tuple[list[float], list[float]],
) -> None:
    typical: set[tuple[object, ...]] = set()
    for foundation in scheme.foundations:
        is_strip = foundation.type == "strip"
        for pad in foundation.pads:
            standing = [members[name] for name in (*pad.columns, *pad.walls) if name in members]
            turn = math.remainder(pad.rotation - canvas.frame.degrees, 90)
            square = abs(turn) < 0.02 or pad.shape == "circle"
            frames = [
                Frame.at(canvas.frame[:2], canvas.frame.degrees + quarter + (0 if square else turn))
                for quarter in (0, 90)
            ]
            chains = [
                _places(pad, frame, axis, grid if square else None, standing) for axis, frame in enumerate(frames)
            ]
            if len(scheme.foundations) > _MANY and all(map(_centred, chains)):
                sheet = map(bisect, cuts, canvas.at(pad.outline[0]))
                kind = foundation.mark, round(chains[0][-1] - chains[0][0], 2), *sheet
                if kind in typical:
                    continue
                typical.add(kind)
            for axis, (frame, places) in enumerate(zip(frames, chains, strict=True)):
                lengthwise = is_strip and places[-1] - places[0] > min(pad.size) + 0.01
                if lengthwise and not wall_ends(pad, standing, frame):
                    continue  # its length follows its wall, and is on its detail
                if pad.shape == "trapezoid" and (ends := parallel_ends(frame.local_outline(pad.outline))):
                    for side, (low, high) in zip((-1, 1), ends, strict=True):
                        piece = stations(
                            (low, high), (place for place in places[1:-1] if low < place < high), apart=0.004
                        )
                        canvas.place(
                            _options(canvas, pad, frame, piece, conventions, [side], False), good=3, worst=_WORST
                        )
                    continue
                for piece in _pieces(places):
                    sides = (1, -1) if axis else (-1, 1)
                    options = _options(canvas, pad, frame, piece, conventions, sides, is_strip and not lengthwise)
                    canvas.place(options, good=3, worst=_WORST)


def _centred(places: Sequence[float]) -> bool:
    return len(places) == 3 and abs(places[0] + places[2] - 2 * places[1]) < 1e-3


def _pieces(places: list[float]) -> list[list[float]]:
    """Of a long chain only the ends are needed, since the grid is dimensioned already."""
    return [places] if len(places) <= 4 else [list(pair) for pair in (places[:2], places[-2:])]


def _places(pad: Pad, frame: Frame, axis: int, grid: Grid | None, standing: Sequence[Member]) -> list[float]:
    """Its edges and the grid lines nearest its columns, or with no grid there the columns' own centres."""
    low, _, high, _ = extent_in(frame, [pad.outline])
    centres = [frame.local(member.centre)[0] for member in standing if _crosses(member, frame)]
    centres = [centre for centre in centres if low < centre < high]
    lines = grid.near(axis, low - 1e-3, high + 1e-3) if grid else []
    if lines:
        centres = [min(lines, key=lambda line: abs(line - centre)) for centre in centres or [(low + high) / 2]]
    elif grid and (lines := grid.near(axis, low - _FARTHEST_GRID, high + _FARTHEST_GRID)):
        centres = [min(lines, key=lambda line: abs(2 * line - low - high))]
    return stations((low, high), centres, apart=0.004)


def _crosses(member: Member, frame: Frame) -> bool:
    return not isinstance(member, Wall) or abs(frame.local(member.start)[0] - frame.local(member.end)[0]) < 0.01


def _options(
    canvas: Canvas,
    pad: Pad,
    frame: Frame,
    places: Sequence[float],
    conventions: Conventions,
    sides: Sequence[int],
    is_strip: bool,
) -> Iterator[Option]:
    """Just outside the plain concrete on either side, then farther out, then inside the footing."""
    k, axes = canvas.per_metre, canvas.axes(frame)
    _, low, _, high = extent_in(frame, [pad.outline])
    _, outer_low, _, outer_high = extent_in(frame, [pad.outline, pad.plain_outline])
    on_paper = [place * k for place in places]
    corners = [(u * k, v * k) for u, v in frame.local_outline(pad.outline)] if pad.shape == "trapezoid" else []
    if any(b - a < 0.02 for a, b in pairwise(on_paper)):
        return
    for handicap, offset in () if is_strip else ((0, 2.8), (2, 5.5), (5, None), (7, 9.0)):
        for side in sides:
            edge, outer = (high * k, outer_high * k) if side > 0 else (low * k, outer_low * k)
            # Figures stand on the high side of their line, so on the low side they need room under the outline.
            if offset is None:
                level = edge - side * (2.0 + 2.9 * (side > 0))
            else:
                level = outer + side * (offset + 2.6 * (side < 0))
            base = partial(corner_under, corners, edge, side) if corners and offset else edge
            yield chain(canvas, axes, on_paper, base, level, conventions.units, handicap=handicap)
    if is_strip:  # across it, away from its ends
        for share in (0.3, 0.7, 0.4, 0.6, 0.2, 0.8):
            level = (low + share * (high - low)) * k
            yield chain(canvas, axes, on_paper, level - 1.0, level, conventions.units, handicap=-29)
