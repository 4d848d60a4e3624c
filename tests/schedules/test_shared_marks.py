"""Marks that are shared through a project: every output must still count what results.json holds."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

import ifcopenshell
import ifcopenshell.util.element
import openpyxl
import pytest

from foundation_bim import design
from foundation_bim.model import Load, Site, Wall
from foundation_bim.schedules.bars import bar_schedule
from foundation_bim.schedules.footings import footing_schedule
from foundation_bim.settings.files import settings_from
from tests.checker import faults
from tests.sites import column


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Tie beams of four lengths, and strips of three."""
    places = [(x, y) for x in (0, 4.5, 9.6) for y in (0, 4, 8.8)]
    columns = [column(f"C{i}", x, y, 0.5, 0.5, D=400 + 20 * i, L=150) for i, (x, y) in enumerate(places)]
    walls = [
        Wall(f"W{i}", (16 + 4 * i, 0), (16 + 4 * i, length), loads={"D": Load(120)}, load_source="table")
        for i, length in enumerate((5, 8, 15))
    ]
    settings = settings_from({"code": "aci318-19", "soil": {"bearing_kpa": 200}, "ties": {"use": True}})
    result, folder = design(Site(tuple(columns), tuple(walls)), settings), tmp_path_factory.mktemp("shared")
    result.write(folder, only=["xlsx", "bvbs", "ifc", "html", "dxf"])
    return result, result.to_dict(), folder


def every(results):
    return [*results["foundations"], *results["tie_beams"]]


def by_marks(results):
    counts = Counter()
    for each in every(results):
        for bars in each["bars"]:
            counts[each["mark"], bars["mark"]] += bars["count"]
    return counts


def rows_of(folder, sheet):
    rows = openpyxl.load_workbook(folder / "schedules.xlsx")[sheet].iter_rows(values_only=True)
    return [row for row in rows if re.fullmatch(r"[A-Z]+\d+", str(row[0]))]


def test_strips_and_tie_beams_of_one_section_share_a_mark(written):
    result, results, _ = written
    assert len({each["mark"] for each in results["foundations"] if each["type"] == "strip"}) == 1
    assert len(results["tie_beams"]) == 12 and len({each["mark"] for each in results["tie_beams"]}) <= 2
    assert not faults(results)
    (strips,) = (row for row in footing_schedule(result.scheme) if row.type == "strip")
    assert strips.parts[0].size().startswith("L × ") and strips.foundations[0].walls == ("W2",)
    assert all(label.startswith("Ø") for label in strips.parts[0].bars("bottom"))


def test_a_bar_mark_names_one_bar_and_a_bar_has_one_mark(written):
    marks, holders = defaultdict(set), defaultdict(set)
    for each in every(written[1]):
        for bars in each["bars"]:
            legs = tuple(round(leg, 3) for leg in bars["legs"])
            legs = min(legs, legs[::-1]) if bars["shape"] in ("11", "21") else legs
            radius = bars["bend_radius"] if bars["shape"] != "00" else 0
            marks[bars["diameter_mm"], bars["shape"], legs, round(bars["length"], 3), radius].add(bars["mark"])
            holders[bars["mark"]].add(each["mark"])
    assert all(len(each) == 1 for each in marks.values()) and len(marks) == len(holders)
    assert max(map(len, holders.values())) > 1


def test_the_workbook_and_the_bending_file_count_each_mark(written):
    _, results, folder = written
    assert {(row[0], row[1]): row[6] for row in rows_of(folder, "Bars")} == by_marks(results)
    records = re.findall(r"@r(\w+)@i\w*@p(\d+)@l\d+@n(\d+)@", (folder / "bars.abs").read_text())
    assert {(member, mark): int(count) for member, mark, count in records} == by_marks(results)
    assert len(records) == len(by_marks(results))


def test_a_bar_laid_end_for_end_is_scheduled_as_the_first_of_its_mark(written):
    scheme = written[0].scheme
    pad = scheme.foundations[0]
    starter = next(bars for bars in pad.bars if bars.shape == "11")
    turned = replace(pad, mark="F99", bars=(replace(starter, legs=starter.legs[::-1], path=starter.path[::-1]),))
    rows = [row for row in bar_schedule(replace(scheme, foundations=(pad, turned))) if row.mark == starter.mark]
    assert starter.legs != starter.legs[::-1] and [row.bar.legs for row in rows] == [starter.legs] * 2


def test_the_ifc_counts_each_mark(written):
    _, results, folder = written
    model, counts = ifcopenshell.open(str(folder / "foundations.ifc")), Counter()
    for bar in model.by_type("IfcReinforcingBar"):
        amounts = ifcopenshell.util.element.get_psets(bar)["Qto_ReinforcingElementBaseQuantities"]
        counts[bar.Name.split()[0], bar.Tag] += amounts["Count"]
    assert counts == by_marks(results)


def test_the_table_of_lengths_gives_the_bars_of_each(written):
    _, results, folder = written
    expected = Counter()
    for each in (each for each in every(results) if each["type"] in ("tie", "strip")):
        for bars in (bars for bars in each["bars"] if not bars["host"].startswith("column")):
            expected[", ".join(each["columns"] or each["walls"]), bars["mark"]] += bars["count"]
    rows = rows_of(folder, "Lengths")
    assert {(row[1], row[3]): row[5] for row in rows} == expected
    assert [round(length, -3) for length in sorted({row[2] for row in rows if row[0] == "WF1"})] == [5000, 8000, 15000]
    assert "LENGTHS OF STRIPS AND TIE BEAMS" in (folder / "foundations.dxf").read_text(errors="replace")
    assert "Without grouping there would be" in (folder / "report.html").read_text()
