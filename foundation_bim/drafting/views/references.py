"""Sheet numbers in tables, which are sized before the sheets are known and drawn after."""

from collections.abc import Iterable
from functools import partial

from ...model import Point
from ..paper import names
from ..paper.items import CENTRE, LEFT, Item, Text
from ..paper.lettering import one_line, text_width
from ..paper.tables import Heading, Picture, Row, Table

_HEIGHT = 2.2
_WIDEST = 24.0  # a prefix that needs more is left out


class References:
    def __init__(self, prefix: str) -> None:
        self.prefix, self.sheets = prefix, dict[str, list[int]]()
        self._shown = one_line(prefix) if text_width(f"{one_line(prefix)}00-00", _HEIGHT) < _WIDEST else ""
        self.heading = Heading("SHEET", narrowest=text_width(f"{self._shown}00–00", _HEIGHT))

    def number(self, index: int) -> str:
        return f"{self.prefix}{index + 1:02d}"

    def note(self, name: str, index: int) -> None:
        self.sheets.setdefault(name, []).append(index)

    def cell(self, name: str) -> Picture:
        """Such as "S-02", or "S-02–04" for what runs on."""
        return partial(self._cell, name)

    def index(self, titles: Iterable[str], room: float) -> Table:
        rows = [Row([title.capitalize(), self.cell(title)]) for title in titles]
        note = "The footing schedule gives the sheet of each detail."
        return Table("INDEX", [Heading("WHAT", LEFT, narrowest=60), self.heading], rows, room, note)

    def _cell(self, name: str, centre: Point) -> list[Item]:
        first, last = self.sheets[name][0], self.sheets[name][-1]
        wording = f"{self._shown}{first + 1:02d}" + f"–{last + 1:02d}" * (last > first)
        height = _HEIGHT * min((self.heading.narrowest + 1) / text_width(wording, _HEIGHT), 1)
        return [Text(names.TEXT, wording, centre, height, CENTRE)]
