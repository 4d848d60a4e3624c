"""Straps that end on a fixed footing, on a raft and under a wall."""

from copy import deepcopy

import pytest
import shapely
from pytest import approx

from foundation_bim import design
from foundation_bim.model import Load, Site, Wall
from foundation_bim.model.geometry import box
from foundation_bim.settings.files import settings_from
from tests.checker import faults
from tests.sites import checks, column, greatest, run, step

PLOT = box(-0.2, -15, 25, 15)
CODES = ["aci318-19", "ec2"]


def given(code, bearing=200, **more):
    return {"code": code, "soil": {"bearing_kpa": bearing}, **more}


def carrying(result, name):
    (found,) = (each for each in result["foundations"] if name in each["columns"])
    return found


def lever(footing, load, span):
    """The pull on the anchor, by moments about the pad's centroid."""
    e = shapely.Polygon(footing["pads"][0]["plain_outline"]).centroid.x
    return load * e / (span - e)


def fixed_pad(**more):
    return [{"columns": ["B"], "size_m": [2.8, 2.8], "thickness_mm": 700, "bars": {"x": "14x20", "y": "14x20"}, **more}]


@pytest.mark.parametrize(("code", "dead", "live"), [("aci318-19", 500, 200), ("ec2", 620, 150)])
def test_a_fixed_footing_anchors_a_strap_and_keeps_its_size_and_bars(code, dead, live):
    columns = [column("A", D=dead, L=live), column("B", 6, 0, 0.5, 0.5, D=1000, L=350)]
    result = run(columns, PLOT, **given(code, fixed=fixed_pad()))
    strap, anchor = carrying(result, "A"), carrying(result, "B")
    assert (result["status"], strap["type"], strap["anchors"], len(strap["pads"])) == ("pass", "strap", ["B"], 1)
    assert not faults(result)
    (pad,), (beam,) = anchor["pads"], strap["straps"]
    assert (shapely.Polygon(pad["outline"]).area, pad["thickness"], beam["bottom"]) == approx(
        (7.84, 0.7, pad["bottom"])
    )
    mat = [bars for bars in anchor["bars"] if bars["role"] == "bottom"]
    assert (sum(bars["count"] for bars in mat), {bars["diameter_mm"] for bars in mat}) == (28, {20})
    held = greatest(strap, "uplift", "B, as anchor")
    assert (held["demand"], held["capacity"]) == (approx(lever(strap, dead + live, 6), 0.02), approx(1000))
    # No relief is counted, and about half the beam is added: at least its concrete between the pads.
    bearing, gap = greatest(anchor, "bearing"), 4.6 - shapely.Polygon(strap["pads"][0]["outline"]).bounds[2]
    assert "no relief" in bearing["combination"]
    assert 1350 + 0.4 * 25 * beam["width"] * beam["depth"] * gap < step(bearing, "P") < 1350 + 60


@pytest.mark.parametrize("code", CODES)
def test_a_fixed_footing_with_nothing_to_spare_anchors_no_strap(code):
    columns = [column("A", D=500, L=200), column("B", 6, 0, 0.5, 0.5, D=1000, L=350)]
    alone = run(columns[1:], PLOT, **given(code, fixed=fixed_pad()))
    used = greatest(carrying(alone, "B"), "bearing")["ratio"]
    result = run(columns, PLOT, **given(code, 200 * used * 1.003, fixed=fixed_pad()))
    assert carrying(result, "B")["status"] == "pass"
    assert not any(each["anchors"] for each in result["foundations"])


def test_the_checker_loads_the_anchor_with_the_strap():
    columns = [column("A", D=500, L=200), column("B", 6, 0, 0.5, 0.5, D=1000, L=350)]
    light = deepcopy(run(columns, PLOT, **given("ec2", fixed=fixed_pad())))
    first, second = light["columns"]
    first["loads"]["D"]["my"], second["loads"]["L"]["p"] = 3000, 450  # this moment presses the anchor down
    assert any(fault.name == "bearing" and "(B)" in fault.where for fault in faults(light))


@pytest.mark.parametrize("code", CODES)
def test_a_raft_anchors_a_strap(code):
    group = [column(f"R{i}", 6 + 2.2 * (i // 2), 2.2 * (i % 2), 0.5, 0.5, D=900, L=300) for i in range(4)]
    settings = given(code, fixed=[{"columns": [each.name for each in group], "type": "raft"}])
    result = run([column("A", D=450, L=150), *group], PLOT, **settings)
    strap, raft = carrying(result, "A"), carrying(result, "R0")
    assert (result["status"], strap["anchors"], raft["type"]) == ("pass", ["R0"], "raft")
    assert not faults(result)
    assert greatest(strap, "uplift", "R0")["demand"] == approx(lever(strap, 600, 6), 0.02)
    assert strap["straps"][0]["bottom"] == approx(raft["pads"][0]["bottom"])
    assert any("strap" in check["combination"] for check in raft["checks"])


def walled(code, dead):
    wall = Wall("W", (5.0, -4.0), (5.0, 4.0), 0.0, 0.3, loads={"D": Load(dead), "L": Load(30)})
    site = Site((column("A", D=450, L=150),), (wall,), boundary=PLOT)
    return design(site, settings_from(given(code))).to_dict()


@pytest.mark.parametrize(("code", "factors"), [("aci318-19", (1.2, 1.6)), ("ec2", (1.35, 1.5))])
def test_a_wall_anchors_a_strap_on_a_length_of_its_strip(code, factors):
    result = walled(code, 150)
    strap = carrying(result, "A")
    assert (result["status"], strap["anchors"]) == ("pass", ["W"])
    assert not faults(result)
    (strip,) = (each for each in result["foundations"] if checks(each, "uplift", "the strap under W"))
    assert shapely.Polygon(strip["pads"][0]["outline"]).contains(shapely.Point(5, 0))
    pull = lever(strap, 450 * factors[0] + 150 * factors[1], 5)
    assert step(greatest(strip, "shear", "the strap under W"), "P_u") == approx(pull, 0.02)


@pytest.mark.parametrize("code", CODES)
def test_a_strap_passes_over_a_fixed_footing(code):
    columns = [column("A", D=450, L=150), column("B", 8, 0, 0.5, 0.5, D=1000, L=350), column("C", 4, 0.8, D=50, L=150)]
    between = {"columns": ["C"], "size_m": [1.4, 2.0], "thickness_mm": 400}
    result = run(columns, PLOT, **given(code, fixed=[between]) | {"soil": {"bearing_kpa": 200, "depth_m": 2.0}})
    strap, pad = carrying(result, "A"), carrying(result, "C")["pads"][0]
    assert (result["status"], strap["columns"]) == ("pass", ["A", "B"])
    assert strap["straps"][0]["bottom"] >= pad["bottom"] + pad["thickness"] + 0.1 - 1e-6
    assert not faults(result)
    strap["straps"][0]["bottom"] -= 0.2
    assert "overlap" in {fault.name for fault in faults(result)}
