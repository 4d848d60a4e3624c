"""Knows what is already on the paper, so that a label can look for a free place."""

import math
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from ...model import Frame, Point
from .items import Text

_CELL = 12.0
_TEXT_GAP = 0.35
_OFF_SHEET = 300.0


class Kind(IntEnum):
    TEXT = 0
    RULE = 1  # a dimension line, a leader or a match line
    SOLID = 2  # concrete that labels should stay out of
    OUTLINE = 3
    FAINT = 4
    FOOTING = 5  # in plan, where only its own mark belongs


# What it costs to lie over each kind.
FOR_TEXT = (math.inf, math.inf, 40.0, 9.0, 2.5, 0.0)
FOR_RULE = (math.inf, 3.0, 0.0, 0.0, 0.0, 0.0)
FOR_DIMENSION = (math.inf, 5.0, 20.0, 3.0, 0.0, 0.0)


class Patch(NamedTuple):
    """A rectangle at any angle: its centre, direction and half sides."""

    x: float
    y: float
    cos: float
    sin: float
    along: float
    across: float

    @classmethod
    def of_text(cls, text: Text) -> "Patch":
        frame, width = text.frame, text.width
        x, y = frame.world(((0.5 - text.align) * width, -0.1 * text.height))
        return cls(x, y, frame.cos, frame.sin, width / 2 + 1.5 * _TEXT_GAP, 0.65 * text.height + _TEXT_GAP / 2)

    @classmethod
    def of_line(cls, start: Point, end: Point) -> "Patch":
        length = math.dist(start, end)
        cos, sin = ((end[0] - start[0]) / length, (end[1] - start[1]) / length) if length else (1.0, 0.0)
        return cls((start[0] + end[0]) / 2, (start[1] + end[1]) / 2, cos, sin, length / 2, 0.08)

    @classmethod
    def around(cls, centre: Point, width: float, height: float, degrees: float = 0.0) -> "Patch":
        return cls(*Frame.at(centre, degrees), width / 2, height / 2)

    def meets(self, other: "Patch") -> bool:
        x, y, cos, sin, along, across = self
        x2, y2, cos2, sin2, along2, across2 = other
        dx, dy = x2 - x, y2 - y
        same, cross = abs(cos * cos2 + sin * sin2), abs(cos * sin2 - sin * cos2)
        return (
            abs(dy * cos - dx * sin) < across + along2 * cross + across2 * same
            and abs(dx * cos + dy * sin) < along + along2 * same + across2 * cross
            and abs(dy * cos2 - dx * sin2) < across2 + along * cross + across * same
            and abs(dx * cos2 + dy * sin2) < along2 + along * same + across * cross
        )

    def cells(self) -> Iterator[tuple[int, int]]:
        x, y, cos, sin, along, across = self
        pieces = 1 if along < 2 * _CELL or abs(cos * sin) < 1e-3 else int(along / _CELL)
        along /= pieces
        wide, high = along * abs(cos) + across * abs(sin), along * abs(sin) + across * abs(cos)
        for piece in range(1 - pieces, pieces, 2):
            u, v = x + piece * along * cos, y + piece * along * sin
            for column in range(int((u - wide) // _CELL), int((u + wide) // _CELL) + 1):
                for row in range(int((v - high) // _CELL), int((v + high) // _CELL) + 1):
                    yield column, row


class Space:
    def __init__(self) -> None:
        self.limits = (-math.inf, -math.inf, math.inf, math.inf)  # a label beyond them would not be on the sheet
        self._cells: dict[tuple[int, int], list[tuple[Patch, Kind]]] = {}

    def take(self, patch: Patch, kind: Kind) -> None:
        entry = patch, kind
        for cell in patch.cells():
            self._cells.setdefault(cell, []).append(entry)

    def cost(self, patch: Patch, prices: tuple[float, ...] = FOR_TEXT, enough: float = math.inf) -> float:
        """The count stops once it reaches `enough`."""
        left, bottom, right, top = self.limits
        total, met = 0.0 if left < patch.x < right and bottom < patch.y < top else _OFF_SHEET, set()
        for cell in patch.cells():
            for other, kind in self._cells.get(cell, ()):
                price = prices[kind]
                if price and patch.meets(other) and other not in met:
                    total += price
                    if total >= enough:
                        return total
                    met.add(other)
        return total
