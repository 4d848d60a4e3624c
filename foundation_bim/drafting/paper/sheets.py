"""A sheet, the windows on it, and where a view too large for one is cut."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...model import Point
from ...model.geometry import Box
from .items import Item, View, box_size

SIZES = {"A0": (1189.0, 841.0), "A1": (841.0, 594.0), "A2": (594.0, 420.0), "A3": (420.0, 297.0)}


class Window(NamedTuple):
    """The part `box` of a view, with its lower left corner at `at`."""

    view: View
    box: Box
    at: Point

    @property
    def on_paper(self) -> Box:
        width, height = box_size(self.box)
        return *self.at, self.at[0] + width, self.at[1] + height


class Panel(NamedTuple):
    """Windows that stay together."""

    size: Point
    windows: Sequence[Window]
    insets: Sequence[tuple[Sequence[Item], Point]] = ()  # in paper space, with their origins

    @classmethod
    def of(cls, view: View, part: Box | None = None) -> "Panel":
        return cls(box_size(part or view.box), [Window(view, part or view.box, (0, 0))])

    @classmethod
    def stacked(cls, rows: Sequence[Sequence["Panel"]], gap: float = 5.0) -> "Panel":
        """Rows from the top down, each centred and with its panels' feet in line."""
        widths = [sum(panel.size[0] + gap for panel in row) - gap for row in rows]
        windows, y = [], 0.0
        for row, width in zip(reversed(rows), reversed(widths), strict=True):
            x = (max(widths) - width) / 2
            for panel in row:
                windows += panel.moved((x, y))
                x += panel.size[0] + gap
            y += max(panel.size[1] for panel in row) + gap
        return cls((max(widths), y - gap), windows)

    def moved(self, by: Point) -> list[Window]:
        return [window._replace(at=(window.at[0] + by[0], window.at[1] + by[1])) for window in self.windows]

    def fits(self, rooms: Sequence[Point]) -> bool:
        return any(self.size[0] <= width + 1e-6 and self.size[1] <= height + 1e-6 for width, height in rooms)


@dataclass(eq=False)
class Sheet:
    subjects: list[str] = field(default_factory=list)
    windows: list[Window] = field(default_factory=list)
    insets: list[tuple[Sequence[Item], Point]] = field(default_factory=list)  # in paper space, with their origins
    fields: dict[str, str] = field(default_factory=dict)  # of the title block, by tag

    def put(self, panel: Panel, at: Point, first: bool = False) -> None:
        self.windows = panel.moved(at) + self.windows if first else self.windows + panel.moved(at)
        self.insets += [(items, (x + at[0], y + at[1])) for items, (x, y) in panel.insets]


def tiles(extent: Box, cuts: Sequence[Sequence[float]]) -> list[Box]:
    """The parts between match lines at these x and these y, in reading order."""
    xs, ys = ([extent[axis], *cuts[axis], extent[axis + 2]] for axis in (0, 1))
    return [(x0, y0, x1, y1) for y0, y1 in reversed(list(pairwise(ys))) for x0, x1 in pairwise(xs)]


def match_lines(low: float, high: float, room: float, busy: Sequence[tuple[float, float]] = ()) -> list[float]:
    """Cuts that leave no piece longer than `room`, through as few of the `busy` stretches as they can."""
    cuts, start = [], low
    begins, ends = np.reshape(busy, (-1, 2)).T
    while high - start > room:
        pieces = -(-(high - start) // room)
        even, least = start + (high - start) / pieces, max(high - (pieces - 1) * room, start + room / 2)
        places = np.linspace(least, start + room, 81)
        depth = np.minimum(places[:, None] - begins, ends - places[:, None])
        start = float(places[np.argmin(np.clip(depth + 15, 0, 20).sum(axis=1) + abs(places - even) / 20)])
        cuts.append(start)
    return cuts
