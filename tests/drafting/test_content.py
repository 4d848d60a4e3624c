"""What particular drawings must show."""

import math
import os
import subprocess
import sys
from dataclasses import replace

import pytest
import shapely

from foundation_bim.drafting.views.conventions import bar_marks
from foundation_bim.model import Load, MapConversion, Site, Takedown, Unfounded, Wall
from foundation_bim.model.geometry import box
from tests.drafting import reading
from tests.drafting.designs import corner_plot, designed, drawn_once, long_shed, pair
from tests.engine.footings.strap.linked import linked
from tests.paths import ROOT
from tests.sites import column

FIXED = {"columns": ["C1"], "size_m": [3.0, 2.6], "thickness_mm": 700, "bars": {"x": "15x20", "y": "20x16"}}
ONE = Site((column("C1", 10, 20, D=600, L=300),))


def words(layout):
    return [label.text for label in reading.labels(layout)]


@pytest.fixture(scope="module")
def fixed(tmp_path_factory):
    site = replace(ONE, map_conversion=MapConversion(1000.0, 2000.0, degrees=90.0))
    result = designed(site, fixed=[FIXED], footings={"cover_mm": 50, "plain_mm": 300})
    return result, reading.written(result, tmp_path_factory.mktemp("fixed"))


def test_a_detail_gives_sizes_cover_and_the_four_levels(fixed):
    shown = words(fixed[1].modelspace())
    assert {"3000", "2600", "700", "300", "50 COVER"} <= set(shown)
    assert {"±0.000 G.L.", "-0.500 T.O.F.", "-1.200 T.O.P.", "-1.500 F.L."} <= set(shown)


def test_a_section_has_a_dot_for_each_bar_that_it_cuts(fixed):
    rows = {}
    for dot in fixed[1].modelspace().query("INSERT[name=='BAR_DOT' & layer=='S-BAR']"):
        rows.setdefault(round(dot.dxf.insert.y), []).append(dot)
    assert {15, 20} <= {len(row) for row in rows.values()}


def test_bends_are_arcs_of_the_scheduled_radius(fixed):
    result, doc = fixed
    (main,) = (bars for bars in result.scheme.foundations[0].bars if bars.role == "bottom" and bars.count == 15)
    arcs = [e for line in doc.modelspace().query("LWPOLYLINE[layer=='S-BAR']") for e in line.virtual_entities()]
    radii = {round(arc.dxf.radius, 1) for arc in arcs if arc.dxftype() == "ARC"}
    assert round(1000 * main.bend_radius + 10, 1) in radii


def test_setting_out_gives_model_and_map_coordinates(fixed):
    rows = list(reading.table_rows(fixed[1], "SETTING OUT"))
    assert ["C1", "10.000", "20.000", "980.000", "2010.000", "F1", "10.000", "20.000", "0.00°", "-1.500"] in rows


def test_bars_per_metre_are_never_fewer_than_designed(tmp_path):
    result = designed(ONE, fixed=[FIXED], drawings={"bar_labels": "per-metre"})
    (main,) = (bars for bars in result.scheme.foundations[0].bars if bars.role == "bottom" and bars.count == 15)
    label = next(text for text in words(reading.written(result, tmp_path).modelspace()) if "Ø20/m" in text)
    assert label.endswith(f"Ø20/m ({main.mark}) {main.layer}")
    assert 0 <= float(label.split()[0]) - 1 / main.spacing + 1e-9 < 0.1


def test_marks_in_a_row_become_a_range():
    assert bar_marks(["10", "08", "09", "01", "02", "99", "100", "101"]) == "01, 02, 08-10, 99-101"


def test_failure_and_estimated_loads_are_on_every_sheet(tmp_path):
    result = pair(fixed=[{"columns": ["C1"], "size_m": [1.0, 1.0]}])
    scheme = result.scheme
    site = replace(scheme.site, columns=(*scheme.site.columns, column("C9", 3, 5)), takedown=Takedown({}, {}))
    scheme = replace(scheme, site=site, unfounded=(Unfounded("C9", "It stands in a keep-out area."),))
    doc = reading.written(replace(result, scheme=scheme), tmp_path)
    for layout in doc.layouts:
        assert {"PRELIMINARY: ESTIMATED LOADS", "NOT FOR CONSTRUCTION: THE DESIGN DOES NOT PASS"} <= set(words(layout))
    model = doc.modelspace()
    red = [label for label in reading.labels(model) if label.layer == "S-NOT-FOR-CONSTRUCTION"]
    for wording, place in (("NOT FOR CONSTRUCTION", (0, 0)), ("NO FOUNDATION", (3000, 5000))):
        assert min(label.shape.distance(shapely.Point(place)) for label in red if label.text == wording) < 2500
    assert any(label.text.endswith("FAILS: NOT FOR CONSTRUCTION") for label in red)  # over its detail
    assert any("keep-out area" in label.text for label in red)
    hatched = [shapely.Polygon([v[:2] for v in h.paths[0].vertices]) for h in model.query("HATCH[layer ? 'S-NOT.*']")]
    assert shapely.contains_xy(hatched, 0, 0).any()
    assert not shapely.contains_xy(hatched, 6000, 0).any()


def test_a_sound_design_has_nothing_red(fixed):
    assert not fixed[1].query("*[layer=='S-NOT-FOR-CONSTRUCTION']")


def test_a_site_with_no_foundation_at_all_is_still_drawn(tmp_path):
    result = pair()
    scheme = replace(
        result.scheme, foundations=(), unfounded=(Unfounded("C1", "No room."), Unfounded("C2", "No room."))
    )
    assert words(reading.written(replace(result, scheme=scheme), tmp_path).modelspace()).count("NO FOUNDATION") == 2


def test_a_turned_plan_is_square_to_its_sheet_with_north_shown(tmp_path_factory):
    result, doc = corner_plot(), drawn_once("corner-plot", tmp_path_factory)
    to_paper = reading.viewports(reading.sheets(doc)[0])[0].get_transformation_matrix()
    first, second = (to_paper.transform((1000 * c.x, 1000 * c.y)) for c in result.scheme.site.columns[:2])
    assert tuple((second - first).vec2) == pytest.approx((7000 / 96, 0), abs=1e-3)
    (arrow,) = doc.modelspace().query("INSERT[name=='NORTH_ARROW']")
    assert math.remainder(arrow.dxf.rotation, 360) == pytest.approx(0, abs=1e-6)


def test_a_long_plan_is_split_between_footings_with_a_key_plan(tmp_path_factory):
    result = long_shed()
    plans = [sheet for sheet in reading.sheets(drawn_once("long-shed", tmp_path_factory)) if "PLAN" in sheet.name]
    assert len(plans) > 1
    assert all("KEY PLAN" in words(sheet) for sheet in plans)
    parts = [reading.seen_through(reading.viewports(sheet)[0]) for sheet in plans]
    for foundation in result.scheme.foundations:
        pad = shapely.Polygon([(1000 * x, 1000 * y) for x, y in foundation.pads[0].outline])
        assert shapely.contains(parts, pad).sum() == 1


def test_a_long_table_keeps_its_rows_in_line(tmp_path, monkeypatch):
    monkeypatch.setattr("foundation_bim.drafting.paper.tables._LONG", 20)
    doc = reading.written(long_shed(), tmp_path)
    assert doc.modelspace().query("MTEXT")
    rows = [cells[:3] for cells in reading.table_rows(doc, "SETTING OUT") if len(cells) == 8]
    assert rows == [[f"C{2 * n + row + 1}", f"{5 * n}.000", f"{5 * row}.000"] for n in range(14) for row in (0, 1)]


@pytest.mark.parametrize("name", [r"{\P%%d}", r"^J\U+0041", "عمود ١٢"])
def test_a_name_stays_text(tmp_path, name):
    doc = reading.written(pair(name, project={"name": name}, drawings={"prefix": "A/1:"}), tmp_path)
    assert words(doc.modelspace()).count(name) >= 2  # on the plan, and in the setting-out table
    assert reading.title_block(reading.sheets(doc)[0])["PROJECT"].replace("\u200c", "") == name
    assert not doc.audit().has_errors


def test_the_same_input_gives_the_same_bytes(tmp_path):
    script = "import sys; from tests.drafting.designs import pair; pair().write(sys.argv[1], only=['dxf', 'pdf'])"
    for seed in "12":
        command = [sys.executable, "-c", script, str(tmp_path / seed)]
        subprocess.run(command, check=True, cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": seed})
    for name in ("foundations.dxf", "foundations.pdf"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()


def test_the_straps_of_a_network_are_named_by_their_ends(tmp_path_factory):
    result, doc = corner_plot(), drawn_once("corner-plot", tmp_path_factory)
    (network,) = (each for each in result.scheme.foundations if len(each.straps) > 1)
    cells = [cell for row in reading.table_rows(doc, "FOOTING SCHEDULE") for cell in row]
    captions = words(doc.modelspace())
    for beam in network.straps:
        ends = (min(result.scheme.site.columns, key=lambda c: math.dist(c.centre, at)) for at in (beam.start, beam.end))
        name = "–".join(sorted(each.name for each in ends))
        assert name in cells
        assert sum(text.startswith(f"{network.mark}, strap {name}, ") for text in captions) == 2  # along and across


def test_a_footing_that_holds_a_strap_says_so(tmp_path):
    columns = column("A", D=500, L=200), column("B", 6, 0, 0.5, 0.5, D=1000, L=350)
    pad = {"columns": ["B"], "size_m": [2.8, 2.8], "thickness_mm": 700, "bars": {"x": "14x20", "y": "14x20"}}
    result = designed(Site(columns, boundary=box(-0.2, -15, 25, 15)), code="ec2", fixed=[pad])
    assert "A strap is cast in under B: see SF1." in words(reading.written(result, tmp_path).modelspace())


def test_a_raised_strap_has_its_wall_and_every_zone_dimensioned(tmp_path):
    site = Site(
        (column("A", D=800, L=300), column("B", 7, 0, 0.5, 0.5, D=1100, L=400)), boundary=box(-0.2, -15, 25, 15)
    )
    soil = {"bearing_kpa": 250, "depth_m": 3.0}
    result = linked(site, "A>B", code="ecp203", soil=soil, footings={"strap_level": "high"})
    doc = reading.written(result, tmp_path)
    shown = words(doc.modelspace())
    (wall,) = (neck for neck in result.scheme.foundations[0].necks if neck.under_strap)
    assert f"{1000 * (max(wall.outline)[0] - min(wall.outline)[0]):.0f} WALL" in shown
    assert any(text.endswith("WALL LINKS") for text in shown)
    called = {text[-1] for text in shown if "LINKS, ZONE" in text}
    assert called and {text[5] for text in shown if text.startswith("ZONE ")} == called
    assert reading.overlaps(doc.modelspace()) == []


def test_a_shear_wall_is_set_out_along_its_footing(tmp_path):
    loads = {"D": Load(375), "L": Load(70), "EY": Load(0, my=800)}
    wall = Wall("W", (0, 0), (4, 0), 0.0, 0.25, loads, "table")
    fixed = [{"columns": ["W"], "size_m": [7.0, 2.5], "centre_m": [2.2, 0]}]
    shown = words(reading.written(designed(Site((), walls=(wall,)), fixed=fixed), tmp_path).modelspace())
    assert {"1300", "4000", "1700", "7000"} <= set(shown)


def test_only_the_length_of_strip_that_holds_a_strap_says_so(tmp_path):
    wall = Wall("W", (5, -4), (5, 4), 0.0, 0.3, {"D": Load(120), "L": Load(40)}, "table")
    site = Site((column("A", D=500, L=200),), walls=(wall,), boundary=box(-0.2, -15, 25, 15))
    result = designed(site, code="aci318-19")
    doc = reading.written(result, tmp_path)
    assert len({each.mark for each in result.scheme.foundations if each.type == "strip"}) > 1
    assert words(doc.modelspace()).count("A strap is cast in under W: see SF1.") == 1
    assert any(text.endswith(" SPLICE") for text in words(doc.modelspace()))
    assert not any("B2 (×" in cell for row in reading.table_rows(doc, "FOOTING SCHEDULE") for cell in row)
