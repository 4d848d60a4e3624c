"""How views, tables and notes are shared out among the sheets."""

import random
import re
from itertools import combinations

import pytest
import shapely

from foundation_bim.drafting.paper.blocks import Block, Group, Rows
from foundation_bim.drafting.paper.items import Text, View
from foundation_bim.drafting.paper.packing import Packer
from foundation_bim.drafting.paper.rooms import blank_rooms
from foundation_bim.drafting.paper.sheets import Panel
from foundation_bim.drafting.paper.tables import Heading, Row, Table
from tests.drafting import reading
from tests.drafting.designs import DESIGNS, drawn_once, pair

A1 = (20, 10, 831, 584), (651, 10, 831, 67)  # the border and the title block
A3 = (20, 10, 410, 287), (230, 10, 410, 67)


def fill(sheet):
    """The share of the room inside the border, and clear of the title block, that viewports cover."""
    room = (sheet.dxf.paper_width - 30) * (sheet.dxf.paper_height - 20) - 180 * 57
    return sum(reading.on_paper(viewport).area for viewport in reading.viewports(sheet)) / room


def plan_scale(doc):
    viewport = reading.viewports(reading.sheets(doc)[0])[0]
    return round(viewport.dxf.view_height / viewport.dxf.height)


@pytest.mark.parametrize("name", ["midrise", "bearing-walls", "soft-site"])
def test_no_sheet_of_a_sample_is_half_empty(tmp_path_factory, name):
    # The gaps between views take another 10 to 15 %.
    assert min(map(fill, reading.sheets(drawn_once(name, tmp_path_factory)))) > 0.45


def test_a_small_job_is_one_sheet_with_a_larger_plan(tmp_path):
    doc = reading.written(pair(), tmp_path)
    (sheet,) = reading.sheets(doc)
    assert reading.title_block(sheet)["TITLE"] == "FOUNDATION PLAN, DETAILS AND SCHEDULES"
    assert plan_scale(doc) == 25
    assert not list(reading.table_rows(doc, "INDEX"))


def test_the_users_paper_and_scales_are_kept_however_empty_the_sheet(tmp_path):
    doc = reading.written(pair(drawings={"sheet": "A0", "plan_scale": 100, "detail_scale": 50}), tmp_path)
    assert (reading.sheets(doc)[0].dxf.paper_width, plan_scale(doc)) == (1189, 100)
    assert {label.text for label in reading.labels(doc.modelspace()) if label.text.startswith("F1, ")} == {"F1, 1:50"}


@pytest.mark.parametrize("name", DESIGNS)
def test_the_schedule_and_the_index_give_the_sheets_that_things_are_on(tmp_path_factory, name):
    doc = drawn_once(name, tmp_path_factory)
    shown = [{word for words in sheet for word in words} for sheet in reading.captions(doc)]

    def span(pattern):
        found = [n for n, words in enumerate(shown, start=1) if any(re.fullmatch(pattern, word) for word in words)]
        return f"S-{found[0]:02d}" + f"–{found[-1]:02d}" * (len(found) > 1)

    marks = DESIGNS[name]().scheme.by_mark()
    rows = {cells[0]: cells for cells in reading.table_rows(doc, "FOOTING SCHEDULE") if cells[0] in marks}
    assert set(rows) == set(marks)
    for mark, cells in rows.items():
        assert span(rf'{mark}, ((strap|pad) .*, )?(1:\d+|\d/\d+" = .*)') in cells
    index = dict(cells for cells in reading.table_rows(doc, "INDEX") if len(cells) == 2)
    for title in ("Bar schedule", "Column schedule", "Setting out", "Bill of quantities"):
        assert index[title] == span(title.upper() + r"( \(CONTINUED\))?")


def view(width, height):
    return View([], (0, 0, width, height))


def random_set(seed, rooms):
    rng = random.Random(seed)
    groups = []
    for number in range(rng.randint(5, 14)):
        count = rng.choice((3, 3, 3, 4, 6, 24))
        parts = [Panel.of(view(rng.uniform(60, 220), rng.uniform(50, 150))) for _ in range(count)]
        groups.append(Group("DETAILS", f"F{number}", parts, lambda width, _: view(width, 12), rooms))
    headings = [Heading("ROW", narrowest=rng.uniform(80, 200))]
    counts = [*(rng.randint(2, 30) for _ in range(4)), rng.randint(20, 300)]
    tables = [
        Table(f"T{n}", headings, [Row([f"{n}.{row}"]) for row in range(rows)], 380) for n, rows in enumerate(counts)
    ]
    return groups, tables


@pytest.mark.parametrize("paper", [A1, A3])
@pytest.mark.parametrize("seed", range(8))
def test_any_set_is_placed_once_inside_the_frame_with_nothing_overlapping(seed, paper):
    blank = blank_rooms(paper[0], paper[1:])
    rooms = [(x1 - x0, y1 - y0) for x0, y0, x1, y1 in blank]
    groups, tables = random_set(seed, rooms)
    packer = Packer(blank)
    pages = packer.pack([], [*groups, *(Rows(table, "SCHEDULES", rooms) for table in tables)])
    sheets = [[w for each in packer.spread(page) for w in each.shape.panel().moved(each.box[:2])] for page in pages]
    free = shapely.box(*paper[0]) - shapely.box(*paper[1])
    for windows in sheets:
        boxes = [shapely.box(*window.on_paper) for window in windows]
        assert all(map(free.contains, boxes))
        assert not any(a.intersects(b) for a, b in combinations(boxes, 2))
        assert paper is A3 or sum(box.area for box in boxes) > 0.45 * free.area
    held = [(window.view, number) for number, windows in enumerate(sheets) for window in windows]
    for group in groups:
        numbers = [number for part in group.parts for each, number in held if each is part.windows[0].view]
        assert len(numbers) == len(group.parts)
        assert set(numbers) == set(range(numbers[0], max(numbers) + 1))
        assert len(set(numbers)) == 1 or paper is A3 or len(group.parts) == 24
    cells = [item.text for each, _ in held for item in each.items if isinstance(item, Text)]
    for n, table in enumerate(tables):
        assert [cell for cell in cells if cell.startswith(f"{n}.")] == [f"{n}.{row}" for row in range(len(table.rows))]


def test_the_last_sheet_is_not_left_with_a_scrap():
    """Twelve of these fill a sheet."""
    packer = Packer(blank_rooms(A1[0], A1[1:]))
    pages = packer.pack([], [Block.of(view(190, 155), "DETAILS", in_order=True) for _ in range(26)])
    assert sorted(len(page.placed) for page in pages) == [8, 9, 9]
