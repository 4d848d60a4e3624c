"""What goes on a sheet in one piece, the shapes that it can take, and how it is parted where it must be."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...model import Point
from ...model.geometry import Box
from .items import View, box_size
from .rooms import GUTTER, area, first_place, holds, without
from .sheets import Panel
from .tables import Table

HEADING = 30.0  # the most that the heading of a group takes
_GAP, _UNDER_HEADING = 7.0, 3.0
_WIDTHS = 9  # tried for a group
_FEW_ROWS = 10  # no piece of a table has fewer


class Shape(NamedTuple):
    """Sheets are planned from sizes alone, and only the chosen shapes are drawn."""

    size: Point
    area: float  # of what is in it
    panel: Callable[[], Panel]


class Block:
    """`subject` is for the sheet's title, and `name` for whatever refers to its sheet."""

    in_order = False  # it belongs to the run of notes and details, where others may fill any gap
    continued = False

    def __init__(self, subject: str, name: str, size: Point, panel: Callable[[], Panel]) -> None:
        self.subject, self.name, self.area = subject, name, size[0] * size[1]
        self._only = Shape(size, self.area, panel)

    @staticmethod
    def of(view: View, subject: str, name: str = "", in_order: bool = False) -> "Block":
        block = Block(subject, name, view.size, partial(Panel.of, view))
        block.in_order = in_order
        return block

    @staticmethod
    def kept_for(subject: str, size: Point, panel: Panel | None = None) -> "Block":
        """Room for what is not drawn yet, or is no view."""
        return Block(subject, "", size, lambda: panel or Panel(size, ()))

    @cached_property
    def shapes(self) -> list[Shape]:
        """Of the whole, the best first. There are none where it is more than a sheet holds."""
        return [self._only]

    def part(self, room: Point, most: float) -> "tuple[Shape, Block | None] | None":
        """Its beginning, to fit `room` and to cover about `most` or less, and the rest of it."""
        return None


class Rows(Block):
    """A table from its row `start` on. `rooms` are the sizes that fit a sheet."""

    def __init__(self, table: Table, subject: str, rooms: Sequence[Point], start: int = 0) -> None:
        self.table, self.subject, self.name, self.rooms, self.start = table, subject, table.title, rooms, start
        self.area, self.continued = table.width * table.height(start, len(table.rows)), start > 0

    @cached_property
    def shapes(self) -> list[Shape]:
        """In one column, or in several of one length."""
        count = len(self.table.rows) - self.start
        shapes = [
            self._columns([self.start + -(-count * index // columns) for index in range(columns + 1)])
            for columns in range(1, max(min(count // _FEW_ROWS, 4), 1) + 1)
        ]
        return [shape for shape in shapes if Panel(shape.size, ()).fits(self.rooms)]

    def part(self, room: Point, most: float) -> tuple[Shape, Block | None] | None:
        table, start, end = self.table, self.start, len(self.table.rows)
        if table.width > room[0] + 1e-6:
            return None
        stop = table.fitting(start, min(room[1], most / table.width))
        if stop < end and room[1] < min(height for _, height in self.rooms) - 1:  # no scraps in the gaps
            stop = min(stop, end - _FEW_ROWS // 2)
            if stop - start < _FEW_ROWS:
                return None
        if stop == start:
            return None
        return self._columns([start, stop]), Rows(table, self.subject, self.rooms, stop) if stop < end else None

    def _columns(self, stops: Sequence[int]) -> Shape:
        table, spans = self.table, list(pairwise(stops))
        heights, pitch = [table.height(*span) for span in spans], table.width + GUTTER
        size = pitch * len(spans) - GUTTER, max(heights)

        def panel() -> Panel:
            views = [Panel.of(table.view(*span)) for span in spans]
            moved = (view.moved((index * pitch, size[1] - view.size[1])) for index, view in enumerate(views))
            return Panel(size, [window for windows in moved for window in windows])

        return Shape(size, table.width * table.height(stops[0], stops[-1]), panel)


class Group(Block):
    """Views under one heading, which `heading` draws for a width. Only one that no sheet holds is parted.

    Its `leading` views come first, and on one sheet if a sheet holds them. The others may fill gaps out of turn.
    """

    in_order = True

    def __init__(
        self, subject: str, name: str, parts: Sequence[Panel], heading: Callable[[float, bool], View] | None,
        rooms: Sequence[Point], leading: int = 1, continued: bool = False,
    ) -> None:  # fmt: skip
        self.subject, self.name, self.parts, self.heading, self.rooms = subject, name, parts, heading, rooms
        self.area, self.continued = sum(part.size[0] * part.size[1] for part in parts), continued
        self.leading, self._begun = leading, cache(self._begin)

    @cached_property
    def shapes(self) -> list[Shape]:
        widest, tallest = (max(sides) for sides in zip(*self.rooms, strict=True))
        if self.area > widest * tallest:
            return []
        sides = [part.size[0] for part in self.parts]
        runs = {run - _GAP for at in range(len(sides)) for run in accumulate(side + _GAP for side in sides[at:])}
        widths = sorted(width for width in runs if max(*sides, self.area / tallest) - 1e-6 <= width <= widest)
        if len(widths) > _WIDTHS:
            widths = [widths[index * (len(widths) - 1) // (_WIDTHS - 1)] for index in range(_WIDTHS)]
        shapes: list[Shape] = []
        for width in widths:
            places = self._places((width, tallest), self.area)
            if len(places) == len(self.parts):
                shape = self._shape(places)
                if Panel(shape.size, ()).fits(self.rooms) and all(shape.size[1] < s.size[1] - 5 for s in shapes):
                    shapes.append(shape)
        return sorted(shapes, key=lambda shape: (shape.size[0] + GUTTER) * (shape.size[1] + GUTTER))

    def part(self, room: Point, most: float) -> tuple[Shape, Block | None] | None:
        return self._begun(room, min(most, self.area)) if self.continued or not self.shapes else None

    def _begin(self, room: Point, most: float) -> tuple[Shape, Block | None] | None:
        for heading in (HEADING / 2, HEADING) if self.heading else (0.0,):
            places = self._places((room[0], room[1] - heading), most)
            if len(places) < self.leading and not any(Panel(blank, ()).fits([room]) for blank in self.rooms):
                return None
            if places and Panel((shape := self._shape(places)).size, ()).fits([room]):
                left = [part for index, part in enumerate(self.parts) if index not in places]
                leading = max(self.leading - len(places), 1)
                rest = Group(self.subject, self.name, left, self.heading, self.rooms, leading, continued=True)
                rest.in_order = self.in_order
                return shape, rest if left else None
        return None

    def _places(self, room: Point, most: float) -> dict[int, Box]:
        """For as many of its views as fit, by their index. The origin is the top left corner."""
        rooms, places = [(0.0, -room[1], room[0], 0.0)], dict[int, Box]()
        for index, part in enumerate(self.parts):
            place = first_place(rooms, part.size, down=False)
            if place and (index < self.leading or area(place) / 2 <= most):
                places[index] = place
                rooms, most = without(rooms, place, _GAP), most - area(place)
            elif index < self.leading:
                break
        return places

    def _shape(self, placed: Mapping[int, Box]) -> Shape:
        places = list(placed.values())
        width, height = max(place[2] for place in places), -min(place[1] for place in places)
        heading = Panel.of(self.heading(width, self.continued)) if self.heading else Panel((0, -_UNDER_HEADING), ())
        size = max(width, heading.size[0]), height + _UNDER_HEADING + heading.size[1]

        def panel() -> Panel:
            windows = heading.moved((0, height + _UNDER_HEADING))
            for index, place in zip(placed, _lined_up(places, (0, -height, size[0], 0)), strict=True):
                windows += self.parts[index].moved((place[0], place[1] + height))
            return Panel(size, windows)

        return Shape(size, sum(map(area, places)), panel)


class Series(Group):
    """Views with titles of their own, which are read in turn."""

    in_order = False

    def __init__(self, subject: str, name: str, views: Sequence[View], rooms: Sequence[Point]) -> None:
        super().__init__(subject, name, [Panel.of(view) for view in views], None, rooms, len(views))


def _lined_up(places: Sequence[Box], extent: Box) -> list[Box]:
    """Views that start level get their captions in line, and a view alone in its row is centred."""
    lined = list(places)
    for index, place in enumerate(places):
        (width, height), rooms = box_size(place), [extent]
        for other in lined[:index] + lined[index + 1 :]:
            rooms = without(rooms, other, _GAP)
        foot, middle = min(other[1] for other in places if other[3] == place[3]), (extent[2] - width) / 2
        if holds(rooms, (0, place[1], extent[2], place[3])):
            lined[index] = middle, place[1], middle + width, place[3]
        elif holds(rooms, (place[0], foot, place[2], place[3])):
            lined[index] = place[0], foot, place[2], foot + height
    return lined
