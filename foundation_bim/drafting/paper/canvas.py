"""A view while it is being drawn."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from ...model import Frame, Point
from ...model.geometry import Box
from . import names
from .items import CENTRE, LEFT, RIGHT, Item, Leader, Line, Text, View, extent_of, grown
from .lettering import text_width, wrap
from .space import FOR_RULE, Kind, Patch, Space

LINE_PITCH = 1.55  # of the text's height
COMPASS = (60.0, 120.0, -60.0, -120.0, 30.0, 150.0, -30.0, -150.0, 0.0, 180.0)
_SHOULDER = 2.0
_FOR_LABEL = (math.inf, math.inf, 40.0, 18.0, 2.5, 0.0)
_FOR_LEADER = (math.inf, 4.0, 1.5, 0.0, 0.0, 0.0)


class Option(NamedTuple):
    """One way to place an annotation."""

    cost: float
    items: Sequence[Item]
    patches: Sequence[tuple[Patch, Kind]]


class Canvas:
    """`frame` and `scale` say how model metres come onto the paper."""

    def __init__(self, scale: float = 0.0, frame: Frame | None = None) -> None:
        self.scale, self.frame = scale, frame or Frame(0.0, 0.0)
        self.per_metre = 1000 / scale if scale else 1.0
        self.items: list[Item] = []
        self.space = Space()

    def at(self, point: Sequence[float]) -> Point:
        u, v = self.frame.local((point[0], point[1]))
        return u * self.per_metre, v * self.per_metre

    def outline(self, points: Iterable[Sequence[float]]) -> tuple[Point, ...]:
        return tuple(map(self.at, points))

    def axes(self, frame: Frame) -> Frame:
        """A frame of the model, on the paper."""
        return Frame.at(self.at((frame.x, frame.y)), frame.degrees - self.frame.degrees)

    def add(self, *items: Item) -> None:
        """Items that no label needs to avoid."""
        self.items += items

    def line(self, layer: str, points: Sequence[Point], closed: bool = False, kind: Kind = Kind.OUTLINE) -> None:
        self.items.append(Line(layer, points, closed))
        self.keep_clear([*points, points[0]] if closed else points, kind)

    def keep_clear(self, points: Sequence[Point], kind: Kind = Kind.OUTLINE) -> None:
        for start, end in pairwise(points):
            self.space.take(Patch.of_line(start, end), kind)

    def paragraph(self, style: Text, width: float) -> float:
        """Wraps `style.text` downward from `style.at`, and returns the level of the line that would follow."""
        x, y = style.at
        for line in wrap(style.text, width, style.height, style.bold):
            self.items.append(style._replace(text=line, at=(x, y)))
            y -= LINE_PITCH * style.height
        return y

    def commit(self, option: Option) -> None:
        self.items += option.items
        for patch, kind in option.patches:
            self.space.take(patch, kind)

    def place(self, options: Iterable[Option], good: float = 0.0, worst: float = math.inf) -> bool:
        """Takes the first option that costs no more than `good`, or else the cheapest under `worst`."""
        best = None
        for option in options:
            if option.cost < worst:
                best, worst = option, option.cost
                if worst <= good:
                    break
        if best:
            self.commit(best)
        return best is not None

    def option(self, texts: Sequence[Text], handicap: float = 0.0) -> Option:
        patches = [Patch.of_text(text) for text in texts]
        return Option(handicap + sum(map(self.space.cost, patches)), texts, [(patch, Kind.TEXT) for patch in patches])

    def callout(
        self, tips: Sequence[Point], lines: Sequence[str], angles: Sequence[float] = COMPASS, style: Text | None = None
    ) -> None:
        """A label with a leader to one of `tips`, leaving at one of `angles` if it can. It is never left out."""
        style = style or Text(names.TEXT, "", (0, 0))
        width = max(text_width(line, style.height, style.bold) for line in lines)
        pitch = LINE_PITCH * style.height
        best: tuple[float, list[Point], float] | None = None
        for handicap, tip, knee, side in _leaders(tips, angles):
            if best and handicap >= best[0]:
                break
            end = knee[0] + side * _SHOULDER, knee[1]
            middle = end[0] + side * (width / 2 + 0.9), end[1] - pitch * (len(lines) - 1) / 2
            patch = Patch(*middle, 1.0, 0.0, width / 2 + 0.8, pitch * len(lines) / 2 + 1.0)
            least = best[0] if best else math.inf
            cost = handicap + self.space.cost(patch, _FOR_LABEL, least - handicap + 1e-9)
            if cost < least:
                crossing = self.space.cost(Patch.of_line(tip, knee), _FOR_LEADER)
                cost += min(crossing + self.space.cost(Patch.of_line(knee, end), FOR_RULE), 150.0)
                if not best or cost < best[0]:
                    best = cost, [tip, knee, end], side
        assert best
        _, points, side = best
        self.items.append(Leader(style.layer, points))
        self.keep_clear(points, Kind.RULE)
        x, y = points[-1]
        for row, line in enumerate(lines):
            text = style._replace(text=line, at=(x + 0.9 * side, y - row * pitch), align=LEFT if side > 0 else RIGHT)
            self.items.append(text)
            self.space.take(Patch.of_text(text), Kind.TEXT)

    def caption(self, title: str, subtitle: str, height: float = 3.5) -> None:
        """Under all that has been drawn."""
        left, bottom, right, _ = extent_of(self.items)
        heading = Text(names.MARK, title, ((left + right) / 2, bottom - 4.5 - height / 2), height, CENTRE, bold=True)
        x, y = heading.at[0], heading.at[1] - height / 2 - 1.4
        self.add(heading, Line(names.MARK, [(x - heading.width / 2, y), (x + heading.width / 2, y)]))
        self.paragraph(Text(names.TEXT, subtitle, (x, y - 2.8), 2.2, CENTRE), max(right - left, 60))

    def view(self, extent: Box | None = None) -> View:
        return View(self.items, extent or grown(extent_of(self.items), 1.0), self.scale)


def _leaders(tips: Sequence[Point], angles: Sequence[float]) -> Iterator[tuple[float, Point, Point, float]]:
    """Ever longer and less wanted leaders, without end: (handicap, tip, knee, side of the text)."""
    for ring in count():
        length = 4 + 2.2 * ring + 0.04 * ring**2
        wanted = [(angle, length) for angle in angles]
        if ring >= 13 and angles is not COMPASS:
            wanted += [(angle, length - 34) for angle in COMPASS]
        for rank, (angle, reach) in enumerate(wanted):
            dx, dy = math.cos(math.radians(angle)), math.sin(math.radians(angle))
            for tip in tips:
                for side in (1.0, -1.0) if abs(dx) < 0.2 else (math.copysign(1, dx),):
                    yield 0.4 * length + 0.02 * rank, tip, (tip[0] + reach * dx, tip[1] + reach * dy), side
