"""Where a strip is widened into a pad under a short, heavy wall."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ...basis import Basis
from ...ground.founding import allowable, soil_at
from ...members.wall.joint import wall_piece
from ...members.wall.runs import Run
from .spread import footprint

STUB = 0.8  # no shorter length of strip is left beside a pad
_BEYOND = 0.2  # of concrete past the pier, at least


class Widening(NamedTuple):
    pier: str
    run: Run  # of the strip's own wall
    width: float  # about


def widening(run: Run, piers: Iterable[Run], width: float, basis: Basis) -> Widening | None:
    """About square, under the heaviest pier. `width` is what the wall needs by itself."""
    pieces = [wall_piece(pier.wall, basis) for pier in piers]
    if not pieces:
        return None
    stem, loads = max(pieces, key=lambda piece: round(float(piece.loads[basis.service, 0].max()), 6))
    area = float(loads[basis.service, 0].max()) / allowable(soil_at(run.wall.outline, basis))
    if area <= 0:
        return None
    side = width / 2 + math.sqrt(width**2 / 4 + area)
    x0, _, x1, _ = footprint(stem, run.wall)
    half = basis.round_up(max(side, x1 - x0 + 2 * _BEYOND)) / 2
    low, high = (x0 + x1) / 2 - half, (x0 + x1) / 2 + half
    part = Run(run.wall, low if low - run.low > STUB else run.low, high if run.high - high > STUB else run.high)
    return Widening(stem.name, part, side) if STUB / 2 < part.length < run.length else None
