"""What the straps of one foundation have to do."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import shapely

from ....settings.footings import Fixed
from ...basis import Basis
from ..pad.sizing import PadDesign
from ..surroundings import Surroundings
from .anchor import Link
from .inner import Seat

Level = Literal["level", "stepped", "above", "high"]  # stepped: each pad at its own depth, the strap at the higher


class Task(NamedTuple):
    links: Sequence[Link]
    inner: Sequence[PadDesign]  # the anchors of this foundation, as they stood without straps
    outside: Mapping[str, Seat]  # the anchors that are other foundations
    room: Surroundings  # with nothing of these in it
    basis: Basis
    level: Level = "level"
    fixed: Fixed | None = None
    over: Sequence[tuple[shapely.Geometry, float]] = ()  # footings that a strap may pass over, and their tops


class Unfit(Exception):
    """Its arguments are the edge columns that are to blame; none, if it is an inner pad."""


class NoBeam(Unfit):
    """A longer pad would only load the beam more."""
