"""Shares blocks out among as few sheets as hold them, each about as full as the others."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...model.geometry import Box
from .blocks import Block, Shape
from .items import box_size
from .rooms import Rooms, area, first_place, fitting, holds, in_corner, without

_WELL_FILLED = 0.52  # of a sheet, under views and tables; with the gaps between them, it then looks full
_STRIP = 174.0  # of notes, over the title block
_TRIES = 10  # part-filled sheets that are kept in the search for the fullest
_PASSED_OVER = 5  # blocks in a row that fit nowhere, after which the search ends
_STEPS = 25
_EVENED = 4  # sheets at the end of a set
_WORTH_BEGINNING = 0.2  # of a sheet, for the first part of a detail that goes on to the next


class Placed(NamedTuple):
    block: Block
    shape: Shape
    box: Box
    pinned: bool = False


class Page(NamedTuple):
    """A sheet while it is planned."""

    rooms: Rooms
    placed: tuple[Placed, ...] = ()
    covered: float = 0.0

    def holding(self, block: Block, shape: Shape, box: Box, pinned: bool = False) -> "Page":
        placed = *self.placed, Placed(block, shape, box, pinned)
        return Page(without(self.rooms, box), placed, self.covered + shape.area)

    def on_right(self, block: Block) -> "Page | None":
        """With the block in the strip of notes over the title block, which fills from the top down."""
        for shape in block.shapes[:1]:
            if places := fitting(self.rooms, shape.size):
                _, _, right, top = max(places, key=lambda room: room[2:])
                left = min(room[0] for room in places if room[2:] == (right, top))
                left = min(max(right - _STRIP, left), right - shape.size[0])
                return self.holding(block, shape, in_corner((left, top, right, top), shape.size), pinned=True)
        return None


class Packer:
    def __init__(self, blank: Rooms) -> None:
        self.blank = Page(blank)
        self.capacity = max(map(area, blank))

    def rank(self, pages: Sequence[Page]) -> tuple[int, float]:
        """Less is better: few sheets, and then none poorly filled."""
        return len(pages), self.shortfall(pages)

    def shortfall(self, pages: Sequence[Page]) -> float:
        """Nothing where every sheet is well filled. One very empty sheet counts for more than two middling ones."""
        return round(sum(max(_WELL_FILLED - page.covered / self.capacity, 0.0) ** 2 for page in pages), 4)

    def on_one(self, page: Page, blocks: Sequence[Block]) -> Page | None:
        page, left = self._fill(page, list(blocks), False, math.inf)
        return None if left else page

    def pack(self, begun: Sequence[Page], blocks: Sequence[Block]) -> list[Page]:
        """`begun` are the first sheets. Tables follow the details, unless the set is better with them in the gaps."""
        best: list[Page] = []
        for fill_gaps in (False, True):
            pages, queues = self._run(begun, list(blocks), fill_gaps)
            if best and len(pages) > len(best):
                continue
            for tried in self._evened(begun, pages, queues, fill_gaps):
                if not best or self.rank(tried) < self.rank(best):
                    best = tried
                if len(best) == len(tried) and not self.shortfall(best):
                    break
            if len(best) == 1:
                break
        return best

    def _evened(
        self, begun: Sequence[Page], pages: list[Page], queues: list[list[Block]], fill_gaps: bool
    ) -> Iterator[list[Page]]:
        """The sheets as they are, and then with the last few, or all, sharing more evenly."""
        yield pages
        for start in dict.fromkeys(max(len(pages) - count, 0) for count in (2, _EVENED, 3 * _EVENED)):
            for slack in (1.0, 1.1) if len(pages) > 1 else ():
                again, _ = self._run(begun[start:], queues[start], fill_gaps, len(pages) - start, slack)
                yield pages[:start] + again

    def _run(
        self, begun: Sequence[Page], queue: list[Block], fill_gaps: bool, count: int = 0, slack: float = 1.0
    ) -> tuple[list[Page], list[list[Block]]]:
        """Sheet after sheet, and what waited before each. With a `count` to aim at, each takes only its share."""
        pages: list[Page] = []
        queues = []
        while queue or len(pages) < len(begun):
            started, left = begun[len(pages) :], count - len(pages)
            total = sum(block.area for block in queue) + sum(page.covered for page in started) if left > 1 else 0.0
            queues.append(queue)
            share = slack * total / left if left > 1 else math.inf
            page, queue = self._fill(started[0] if started else self.blank, queue, fill_gaps, share)
            assert page.placed, "every view, and every row of a table, fits a sheet"
            pages.append(page)
        return pages, queues

    def _fill(self, page: Page, queue: list[Block], fill_gaps: bool, share: float) -> tuple[Page, list[Block]]:
        page, queue = self._flow(page, queue, share, only_long=True)
        if not (queue and queue[0].continued):
            page, queue = self._whole(page, queue, share, [block for block in queue[:60] if block.in_order])
            page, queue = self._flow(page, queue, share, only_long=True)
        if fill_gaps or not any(block.in_order for block in queue):
            tables = [block for block in queue if not block.in_order]
            if any(block.in_order for block in queue):  # small ones will find a gap anywhere
                tables.sort(key=lambda block: -block.area)
            page, queue = self._whole(page, queue, share, tables)
            page, queue = self._flow(page, queue, share, only_long=False)
        return page, queue

    def _flow(self, page: Page, queue: list[Block], share: float, only_long: bool) -> tuple[Page, list[Block]]:
        """Runs the first block through the rooms that are left. With `only_long`, only one that must be parted."""
        while queue and (queue[0].continued or not queue[0].shapes or not only_long):
            block, most = queue[0], share - page.covered
            if page.placed and most <= 0:
                break
            parts = [(room, part) for room in page.rooms if (part := block.part(box_size(room), most))]
            if not parts:
                break
            if block.in_order:
                room, (shape, rest) = max(parts, key=lambda each: each[1][0].area)
                if rest and page.placed and shape.area < _WORTH_BEGINNING * self.capacity:
                    break
            else:
                room, (shape, rest) = min(parts, key=lambda each: (each[0][0], -each[0][3], each[0][1]))
            page = page.holding(block, shape, in_corner(room, shape.size))
            queue = [rest, *queue[1:]] if rest else queue[1:]
        return page, queue

    def _whole(self, page: Page, queue: list[Block], share: float, blocks: Sequence[Block]) -> tuple[Page, list[Block]]:
        """Those of `blocks` that bring the sheet nearest to its share. The earlier ones count for more."""
        tries, missed, weight = [(0.0, page)], 0, 1.0
        for block in blocks:
            options: list[tuple[float, Page, Shape | None, Box | None]] = []
            for score, before in tries:
                gain = min(block.area, 2 * (share - before.covered) - block.area) if before.placed else block.area
                found = [
                    (score + weight * gain - 0.1 * (area(place) - shape.area), before, shape, place)
                    for shape in block.shapes
                    for place in dict.fromkeys(first_place(before.rooms, shape.size, down) for down in (True, False))
                    if place and gain > 0
                ]
                options += found
                if not (found and block is blocks[0] and block.in_order):
                    options.append((score, before, None, None))
            missed = 0 if any(shape for _, _, shape, _ in options) else missed + 1
            if missed == _PASSED_OVER and block.in_order:
                break
            options.sort(key=lambda option: -option[0])
            tries = [
                (score, before.holding(block, shape, place) if shape and place else before)
                for score, before, shape, place in options[:_TRIES]
            ]
            weight *= 0.95
        page = max((each for each in tries if each[1].placed), key=lambda each: each[0], default=tries[0])[1]
        done = {placed.block for placed in page.placed}
        return page, [block for block in queue if block not in done]

    def spread(self, page: Page) -> list[Placed]:
        """Draws the blocks apart, across and then down, so that the room left over is not all on one side."""
        rooms, loose = self.blank.rooms, [each for each in page.placed if not each.pinned]
        pinned = [each for each in page.placed if each.pinned]
        for each in pinned:
            rooms = without(rooms, each.box)
        for axis, edge in ((0, 0), (1, 3)) if loose else ():
            start = (max if axis else min)(each.box[edge] for each in loose)
            loose = _farthest(loose, rooms, axis, [0.5 * (each.box[edge] - start) for each in loose], 1.0)
        return pinned + (loose if pinned else _farthest(loose, rooms, 0, [area(rooms[0]) ** 0.5] * len(loose), 0.5))

    def centred(self, placed: Sequence[Placed]) -> list[Placed]:
        """With the first in the middle of the room that the others leave it."""
        (first, *others), rooms = placed, self.blank.rooms
        for other in others:
            rooms = without(rooms, other.box)
        width, height = first.shape.size
        around = [room for room in rooms if holds([room], first.box)] or [first.box]
        x0, y0, x1, y1 = max(
            around, key=lambda room: (min(box_size(room)[0] - width, box_size(room)[1] - height), area(room))
        )
        x, y = (x0 + x1 - width) / 2, (y0 + y1 - height) / 2
        return [first._replace(box=(x, y, x + width, y + height)), *others]


def _farthest(placed: list[Placed], rooms: Rooms, axis: int, moves: Sequence[float], share: float) -> list[Placed]:
    """Moved by `share` of as much of `moves` as keeps them all in the rooms."""
    best = placed
    for step in range(1, _STEPS + 1):
        far, near = (
            [_shifted(each, axis, move * part * step / _STEPS) for each, move in zip(placed, moves, strict=True)]
            for part in (1.0, share)
        )
        if not all(holds(rooms, each.box) for each in (*far, *near)):
            break
        best = near
    return best


def _shifted(placed: Placed, axis: int, by: float) -> Placed:
    x0, y0, x1, y1 = placed.box
    return placed._replace(box=(x0, y0 + by, x1, y1 + by) if axis else (x0 + by, y0, x1 + by, y1))
