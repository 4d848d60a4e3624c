"""Ruled tables that flow from one free place to the next."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from ...model import Point
from . import names
from .canvas import LINE_PITCH
from .items import CENTRE, LEFT, Item, Line, Stack, Text, View
from .lettering import text_width, wrap

_HEIGHT = 2.2
_PAD = 1.6
_PITCH = LINE_PITCH * _HEIGHT
_LEADING = 1.8
_TITLE = 9.0
_LONG = 300  # rows; past this a text for each cell makes the DXF slow to write and to open
_MOST_LINES = 24  # a cell with more goes on in the next row, so that any row fits a sheet

Picture = Callable[[Point], Sequence[Item]]  # draws round the centre of its cell


class Heading(NamedTuple):
    text: str
    align: float = CENTRE
    widest: float = 60.0
    narrowest: float = 0.0


class Row(NamedTuple):
    cells: Sequence[str | Picture]  # a line break in a cell is kept
    bold: bool = False
    failed: bool = False
    heavy: bool = False  # a heavy rule above it
    height: float = 0.0


class Table:
    """Columns with nothing in them are left out."""

    def __init__(
        self, title: str, headings: Sequence[Heading], rows: Sequence[Row], room: float, note: str = ""
    ) -> None:
        used = [index for index in range(len(headings)) if any(row.cells[index] for row in rows)]
        self.title, self.headings = title, [headings[index] for index in used]
        rows = [row._replace(cells=[row.cells[index] for index in used]) for row in rows]
        head = Row([heading.text for heading in self.headings], bold=True)
        self.widths = [self._widest([head, *rows], index) for index in range(len(used))]
        while sum(self.widths) > room - 2:
            self.widths[self.widths.index(max(self.widths))] -= 1
        spare = text_width(f"{title} (CONTINUED)", 3.5, True) - sum(self.widths)
        self.widths = [width + max(spare, 0) / len(used) for width in self.widths]
        self.width = sum(self.widths) + 2
        self.note = wrap(note, self.width - 2, 2.0) if note else []
        self.head = self._wrapped(head)[0]
        self.rows = [piece for row in rows for piece in self._wrapped(row)]
        self._depths = [0.0, *accumulate(row.height for row in self.rows)]

    def height(self, start: int, stop: int) -> float:
        return _TITLE + 3.2 * len(self.note) + 2 + self.head.height + self._depths[stop] - self._depths[start]

    def fitting(self, start: int, room: float) -> int:
        """The end of the rows from `start` that fit in this height."""
        return max(bisect_right(self._depths, self._depths[start] + room - self.height(0, 0)) - 1, start)

    def view(self, start: int, stop: int) -> View:
        title = f"{self.title} (CONTINUED)" if start else self.title
        items: list[Item] = [Text(names.MARK, title, (0, -3.2), 3.5, bold=True)]
        items += [Text(names.TEXT, line, (0, -8.6 - 3.2 * index), 2.0) for index, line in enumerate(self.note)]
        top = y = 1 - _TITLE - 3.2 * len(self.note)
        right = sum(self.widths)
        for index, row in enumerate([self.head, *self.rows[start:stop]]):
            if index:
                items.append(Line(names.TABLE if row.heavy or index == 1 else names.THIN, [(0, y), (right, y)]))
            items += self._cells(row, y - row.height / 2, index == 0)
            y -= row.height
        if len(self.rows) > _LONG:
            items = _stacked(items)
        edges = (sum(self.widths[:index]) for index in range(1, len(self.widths)))
        items += [Line(names.THIN, [(x, top), (x, y)]) for x in edges]
        items.append(Line(names.TABLE, [(0, top), (right, top), (right, y), (0, y)], True))
        return View(items, (-1, -self.height(start, stop), right + 1, 0))

    def _cells(self, row: Row, middle: float, head: bool) -> list[Item]:
        items: list[Item] = []
        left, layer = 0.0, names.FAILED if row.failed else names.TEXT
        for cell, heading, width in zip(row.cells, self.headings, self.widths, strict=True):
            if not isinstance(cell, str):
                items += cell((left + width / 2, middle))
            elif cell:
                align, lines = CENTRE if head and heading.align != LEFT else heading.align, cell.split("\n")
                x, y = left + _PAD + align * (width - 2 * _PAD), middle + (len(lines) - 1) * _PITCH / 2
                items += [
                    Text(layer, line, (x, y - index * _PITCH), _HEIGHT, align, bold=row.bold)
                    for index, line in enumerate(lines)
                ]
            left += width
        return items

    def _widest(self, rows: Sequence[Row], index: int) -> float:
        texts = {(cell, row.bold) for row in rows if isinstance(cell := row.cells[index], str)}
        widest = max(text_width(line, _HEIGHT, bold) for text, bold in texts for line in text.split("\n"))
        heading = self.headings[index]
        return max(min(widest + 0.01, heading.widest), heading.narrowest) + 2 * _PAD

    def _wrapped(self, row: Row) -> list[Row]:
        cells = [
            [line for part in cell.split("\n") for line in wrap(part, width - 2 * _PAD, _HEIGHT, row.bold)]
            if isinstance(cell, str)
            else []
            for cell, width in zip(row.cells, self.widths, strict=True)
        ]
        most, pieces = max(map(len, cells)), []
        for first in range(0, most, _MOST_LINES):
            shown = [
                "\n".join(lines[first : first + _MOST_LINES]) if lines or first else cell
                for cell, lines in zip(row.cells, cells, strict=True)
            ]
            height = max(min(most - first, _MOST_LINES) * _PITCH + _LEADING, row.height)
            pieces.append(row._replace(cells=shown, height=height, heavy=row.heavy and not first))
        return pieces


def _stacked(items: Sequence[Item]) -> list[Item]:
    """Joins the cells of a column wherever they are alike and a plain row apart."""
    kept: list[Item] = []
    stacks: list[list[Text]] = []
    latest: dict[Text, list[Text]] = {}
    for item in items:
        if not isinstance(item, Text):
            kept.append(item)
            continue
        column = item._replace(text="", at=(item.at[0], 0.0))
        if column not in latest or abs(latest[column][-1].at[1] - item.at[1] - _PITCH - _LEADING) > 1e-6:
            stacks.append([])
            latest[column] = stacks[-1]
        latest[column].append(item)
    return kept + [Stack(lines[0].layer, lines) if len(lines) > 1 else lines[0] for lines in stacks]
