"""Where a wall's starters lie across its thickness: a row at each face, or one in the middle of a thin wall."""

from typing import NamedTuple

_TWO_FACES = 0.14  # the thinnest wall with a row at each face
_CLEAR = 0.025  # between the two rows


def row_count(thickness: float) -> int:
    return 2 if thickness > _TWO_FACES - 1e-4 else 1


class StarterRows(NamedTuple):
    thickness: float
    cover: float
    link: float  # the diameter of the horizontal bars that lie against each row; 0 where there are none

    @property
    def number(self) -> int:
        return row_count(self.thickness)

    def width(self, diameter: float) -> float:
        """Of the concrete that holds these starters with their cover."""
        between = max(diameter, _CLEAR, 2 * self.link) if self.number == 2 else self.link
        return 2 * self.cover + self.number * diameter + between

    def holds(self, diameter: float) -> bool:
        return self.width(diameter) <= self.thickness + 1e-4

    def shift(self, diameter: float) -> float:
        """How far a single row stands off the middle, to give its horizontal bars their cover."""
        if self.number == 2 or not diameter:
            return 0.0
        return min(max(self.cover + self.link + (diameter - self.thickness) / 2, 0.0), self.link / 2)
