"""The empty part of a sheet, as its largest empty rectangles, which overlap one another."""

from collections.abc import Sequence

from ...model import Point
from ...model.geometry import Box
from .items import grown

GUTTER = 10.0
_LEAST = 12.0  # nothing is narrower or lower
_EXACT = 1e-6

Rooms = Sequence[Box]


def blank_rooms(inside: Box, taken: Sequence[Box]) -> list[Box]:
    """`inside` is the border, and `taken` the title block and any stamps. The tallest comes first."""
    rooms = [grown(inside, -5.0)]
    for extent in taken:
        rooms = without(rooms, extent, 5.0)
    return sorted(rooms, key=lambda room: room[1] - room[3])


def without(rooms: Rooms, extent: Box, gutter: float = GUTTER) -> list[Box]:
    x0, y0, x1, y1 = grown(extent, gutter)
    kept: list[Box] = []
    pieces: list[Box] = []
    for room in rooms:
        left, bottom, right, top = room
        if x0 >= right - _EXACT or x1 <= left + _EXACT or y0 >= top - _EXACT or y1 <= bottom + _EXACT:
            kept.append(room)
        else:
            pieces += (
                (left, bottom, x0, top),
                (x1, bottom, right, top),
                (left, bottom, right, y0),
                (left, y1, right, top),
            )
    for piece in sorted(pieces, key=area, reverse=True):
        if min(piece[2] - piece[0], piece[3] - piece[1]) > _LEAST and not holds(kept, piece):
            kept.append(piece)
    return kept


def fitting(rooms: Rooms, size: Point) -> list[Box]:
    width, height = size[0] - _EXACT, size[1] - _EXACT
    return [room for room in rooms if room[2] - room[0] >= width and room[3] - room[1] >= height]


def first_place(rooms: Rooms, size: Point, down: bool) -> Box | None:
    """The first in reading order: across the sheet, or `down` it."""
    places = fitting(rooms, size)
    if not places:
        return None
    return in_corner(min(places, key=lambda b: (b[0], -b[3]) if down else (-b[3], b[0])), size)


def in_corner(room: Box, size: Point) -> Box:
    return room[0], room[3] - size[1], room[0] + size[0], room[3]


def holds(rooms: Rooms, extent: Box) -> bool:
    x0, y0, x1, y1 = grown(extent, -_EXACT)
    return any(left <= x0 and bottom <= y0 and right >= x1 and top >= y1 for left, bottom, right, top in rooms)


def area(extent: Box) -> float:
    return (extent[2] - extent[0]) * (extent[3] - extent[1])
