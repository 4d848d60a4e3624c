"""Small cases in which a narrow margin hid a fault: a lifted edge, a tapered pad, a missing tie beam, a bar's leg."""

import numpy as np
import pytest
import shapely

from foundation_bim.model.geometry import box
from tests.checker import faults
from tests.checker.punching import _room, perimeters
from tests.sites import checks, column, greatest, only, run

SOIL = {"bearing_kpa": 200}


@pytest.mark.parametrize(("code", "dead", "live"), [("bs8110", 175, 113), ("aci318-14", 184, 72)])
def test_a_narrow_raft_passes_only_with_its_load_in_the_middle_third(code, dead, live):
    soil = {"bearing_kpa": 1200, "depth_m": 2.0}
    given = {"raft": {"use": "always"}, "footings": {"plain_mm": 100}}
    columns = [column("A", 0, 0, 0.3, 0.3, D=dead, L=live)]
    footing = only(run(columns, box(-0.15, -9, 9, 9), code=code, soil=soil, **given))
    assert footing["type"] == "raft"
    pad = footing["pads"][0]
    base = shapely.Polygon(pad["outline"])
    weight = base.area * (25 * pad["thickness"] + 18 * (-pad["bottom"] - pad["thickness"]))
    off_centre = base.centroid.x * (dead + live) / (dead + live + weight)
    assert footing["status"] != "pass" or off_centre < 1.01 * (base.bounds[2] - base.bounds[0]) / 6


@pytest.mark.parametrize(("code", "factors"), [("ecp203", (1.4, 1.6)), ("aci318-19", (1.2, 1.6))])
def test_a_hidden_beam_spans_the_width_of_a_trapezoid_at_its_column(code, factors):
    loads = [(778, 237), (750, 176), (516, 204)]
    columns = [column(f"C{i}", 0.2 + 1.5 * i, 5, D=dead, L=live) for i, (dead, live) in enumerate(loads)]
    footing = only(run(columns, box(0, 0, 20, 10), code=code, soil={"bearing_kpa": 200}))
    pad = shapely.Polygon(footing["pads"][0]["outline"])
    width, farther = ((pad & shapely.LineString([(x, -9), (x, 19)])).length for x in (0.2, 0.7))
    assert width > 1.03 * farther
    alone = [check["demand"] for check in checks(footing, "flexure") if check["where"].endswith("under C0")]
    assert max(alone) >= 0.999 * np.dot(factors, loads[0]) * (width - 0.4) ** 2 / (8 * width)


@pytest.mark.parametrize(("code", "wall"), [("aci318-19", 25), ("ec2", 22)])
def test_a_combined_footing_bears_the_tie_beams_that_are_built(code, wall):
    """No level beam reaches D, so A never gets the weight that would centre the load."""
    columns = [
        column("A", 0.15, 0, 0.3, 0.3, D=120, L=55),
        column("B", 2.6, 0, 0.3, 0.3, D=190, L=110),
        column("C", 8.6, 0, D=400, L=100),
        column("D", 0.15, 7, z=2.5, D=40),
    ]
    given = {"ties": {"use": True, "wall_kn_m": wall}, "fixed": [{"columns": ["A", "B"], "type": "combined"}]}
    result = run(columns, [(0, -9), (20, -9), (20, 12), (-4, 12), (-4, 3), (0, 3)], code=code, soil=SOIL, **given)
    assert [tie["columns"] for tie in result["tie_beams"]] == [["B", "C"]]
    footing = next(each for each in result["foundations"] if "A" in each["columns"])
    assert footing["status"] == "pass"
    assert "that fit" in greatest(footing, "bearing")["combination"]
    assert not [fault for fault in faults(result) if fault.name == "bearing"]


@pytest.mark.parametrize(("code", "steel"), [("ecp203", 400), ("bs8110", 460)])
def test_the_bars_that_pass_a_corner_columns_centre_have_their_whole_leg_behind_it(code, steel):
    columns = [column("A", 0, 0, 0.55, 0.45, D=715, L=300), column("B", 7.756, 6.516, 0.9, 0.6, D=1890, L=450)]
    given = {"materials": {"concrete_mpa": 35, "steel_mpa": steel}, "footings": {"cover_mm": 75, "plain_mm": 0}}
    footing = only(run(columns, box(-0.275, -0.225, 30, 30), code=code, soil={"bearing_kpa": 250}, **given))
    along = np.array([7.756, 6.516]) / np.hypot(7.756, 6.516)
    behind = sum(
        bars["count"] * np.pi * bars["diameter_mm"] ** 2 / 4
        for bars in footing["bars"]
        if (bars["host"], bars["role"]) == ("strap:0", "top")
        and (np.array(bars["path"])[:, :2] @ along).min() <= -bars["diameter_mm"] / 2000 + 1e-6
    )
    assert behind >= greatest(footing, "anchorage", "top, past the centre of A")["demand"] > 0


def test_the_checker_takes_a_perimeter_from_edge_to_facing_edge_as_a_whole_section():
    sides = np.array([0.65, 0.5])

    def cuts(pad, offset):
        return perimeters(pad, sides, offset, True, _room(pad, sides))

    narrow, corner = shapely.box(-2.8, -1.25, 1.0, 1.25), shapely.box(-4, -4, 0.325, 0.25)
    assert all(cut.one_way for cut in cuts(narrow, 1.02))
    assert not any(cut.one_way for cut in (*cuts(narrow, 0.9), *cuts(corner, 1.02)))


@pytest.mark.parametrize(("offset", "takes_moment"), [(0.43, True), (0.67, False)])
def test_the_checker_leaves_to_the_bars_the_moment_on_a_cut_in_front_of_the_column(offset, takes_moment):
    # The flanks, 0.3 + offset off the axis, meet the tapering edges at x = 0.36 and at x = -0.30.
    sides = np.array([0.9, 0.6])
    pad = shapely.Polygon([(-3.57, -2.15), (0.58, -0.65), (0.58, 0.65), (-3.57, 2.15)])
    cut = perimeters(pad, sides, offset, True, _room(pad, sides))[0]
    assert cut.transfers.tolist() == [takes_moment, True]
    assert not cut.one_way
