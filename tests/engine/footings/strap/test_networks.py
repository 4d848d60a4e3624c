"""Straps that end on edge columns: from a corner, and between columns that face each other."""

from copy import deepcopy
from functools import cache
from unittest.mock import patch

import numpy as np
import pytest
import shapely
from pytest import approx

from foundation_bim.engine.footings.strap.corner import CornerLever
from foundation_bim.model import Site
from foundation_bim.model.geometry import box
from tests.checker import faults
from tests.engine.footings.strap.linked import linked
from tests.formulas import assert_steps
from tests.sites import checks, column, greatest, only, step
from tests.tight_sites import resurveyed

CASES = [("aci318-19", (1.2, 1.6), 5.0, 6.0), ("bs8110", (1.4, 1.6), 5.6, 4.4)]
CORNER = "C>A C>B A>I B>I"


def corner_site(x, y):
    columns = (
        column("C", D=300, L=100), column("A", x, 0, D=520, L=180), column("B", 0, y, D=560, L=200),
        column("I", x, y, 0.5, 0.5, D=1000, L=400),
    )  # fmt: skip
    return Site(columns, boundary=box(-0.2, -0.2, 20, 20))


@cache
def corner(code, x, y):
    return linked(corner_site(x, y), CORNER, code=code, soil={"bearing_kpa": 200})


def pad_of(footing, name):
    (index,) = (index for index, pad in enumerate(footing["pads"]) if name in pad["columns"])
    return index, shapely.Polygon(footing["pads"][index]["outline"])


def beam_to(footing, start, end):
    line = shapely.LineString([start, end])
    return min(
        enumerate(footing["straps"]),
        key=lambda each: line.hausdorff_distance(shapely.LineString([each[1]["start"], each[1]["end"]])),
    )


def three_supports(footing, x, y):
    """Per kN on the corner column: the force under its pad, and the pulls on A and on B."""
    across = beam_to(footing, (0, 0), (x, 0))[1]["end"][1], beam_to(footing, (0, 0), (0, y))[1]["end"][0]
    points = [pad_of(footing, "C")[1].centroid.coords[0], (x, across[0]), (across[1], y)]
    return np.linalg.solve(np.array([(1, *point) for point in points]).T, (1, 0, 0)) * (1, -1, -1)


@pytest.mark.parametrize(("code", "factors", "x", "y"), CASES)
def test_two_straps_even_a_corner_pad_both_ways(code, factors, x, y):
    result = corner(code, x, y).to_dict()
    footing = only(result)
    assert (footing["status"], len(footing["pads"]), len(footing["straps"])) == ("pass", 4, 4)
    assert not faults(result)
    reaction, on_a, on_b = three_supports(footing, x, y)
    bearing = greatest(footing, "bearing", "C")
    assert 400 * reaction < step(bearing, "P") < 400 * reaction + 70  # with half of two straps
    assert bearing["demand"] == approx(step(bearing, "P") / pad_of(footing, "C")[1].area, 0.1)
    for name, pull, dead in (("A", on_a, 520), ("B", on_b, 560)):
        held = greatest(footing, "uplift", f"{name}, as anchor")
        assert (held["demand"], held["capacity"]) == (approx(400 * pull, 0.02), approx(dead))
    # The top bars carry at least the anchor's pull times its distance from the pad's end.
    load, end = 300 * factors[0] + 100 * factors[1], pad_of(footing, "C")[1].bounds[2]
    assert 1 < greatest(footing, "flexure", "strap C-A, top")["demand"] / (load * on_a * (x - end)) < 1.2


@pytest.mark.parametrize(("code", "factors", "x", "y"), CASES)
def test_an_edge_column_is_relieved_by_the_corner_s_dead_load_only_and_passes_that_on(code, factors, x, y):
    footing = only(corner(code, x, y).to_dict())
    _, on_a, on_b = three_supports(footing, x, y)
    e_a, e_b = pad_of(footing, "A")[1].centroid.y, pad_of(footing, "B")[1].centroid.x
    bearing = greatest(footing, "bearing", "A")
    sure = (700 - 300 * on_a) * y / (y - e_a)
    assert sure < step(bearing, "P") < sure + 80
    assert "on A only" in bearing["combination"] or "no live load on C" in bearing["combination"]
    # The worst pull on the inner column has live load on A and B, and none on the corner.
    pull = (700 - 300 * on_a) * e_a / (y - e_a) + (760 - 300 * on_b) * e_b / (x - e_b)
    assert greatest(footing, "uplift", "I, as anchor")["demand"] == approx(pull, 0.03)


@pytest.mark.parametrize(("code", "factors", "x", "y"), CASES)
def test_a_corner_pad_is_a_slab_that_twists(code, factors, x, y):
    scheme = corner(code, x, y)
    footing = only(scheme.to_dict())
    index, pad = pad_of(footing, "C")
    axes = beam_to(footing, (0, 0), (0, y))[1]["end"][0], beam_to(footing, (0, 0), (x, 0))[1]["end"][1]
    a, b = np.subtract(pad.bounds[2:], axes)
    tops = checks(footing, "flexure", "pad of C, top")
    q = step(tops[0], "q")
    assert q * pad.area == approx((300 * factors[0] + 100 * factors[1]) * three_supports(footing, x, y)[0] + 50, abs=50)
    widths = pad.bounds[3] + 0.2, pad.bounds[2] + 0.2
    expected = [width * q * (a * b / 6 + span**2 / 12) for width, span in zip(widths, (a, b), strict=True)]
    assert sorted(check["demand"] for check in tops) == approx(sorted(expected), 0.005)
    assert len(checks(footing, "lap", "C, legs")) == 2
    assert_steps(each for check in scheme.scheme.foundations[0].checks for each in check.steps if "C" in check.where)


@pytest.mark.parametrize(("code", "factors", "x", "y"), CASES)
def test_the_cages_of_a_corner_cross_at_different_levels(code, factors, x, y):
    footing = only(corner(code, x, y).to_dict())
    hosts = [f"strap:{beam_to(footing, (0, 0), end)[0]}" for end in ((x, 0), (0, y))]
    for role in ("top", "bottom"):
        first, second = (
            {
                (bars["path"][1][2], bars["diameter_mm"])
                for bars in footing["bars"]
                if (bars["host"], bars["role"]) == (host, role)
            }
            for host in hosts
        )
        assert all(abs(a - b) >= (m + n) / 2000 - 0.001 for a, m in first for b, n in second)


@pytest.mark.parametrize(("role", "found"), [("top", "diagonal"), ("bottom", "twist")])
def test_the_checker_finds_a_corner_pad_short_of_bars(role, found):
    result = deepcopy(corner(*CASES[0][::2], 6.0).to_dict())
    footing = only(result)
    for bars in footing["bars"]:
        if bars["host"] == f"pad:{pad_of(footing, 'C')[0]}" and bars["role"] in ("top", role):
            bars["diameter_mm"] *= 0.3
    assert any(found in fault.where for fault in faults(result))


@pytest.mark.parametrize("seed", [1, 2])
def test_a_corner_that_is_turned_and_rounded_keeps_its_straps_and_stays_on_the_plot(seed):
    code, _, x, y = CASES[seed % 2]
    result = linked(resurveyed(corner_site(x, y), seed), CORNER, code=code, soil={"bearing_kpa": 200}).to_dict()
    assert result["status"] == "pass"
    assert not faults(result)
    assert result["quantities"]["cost"] == approx(corner(code, x, y).to_dict()["quantities"]["cost"], 0.02)


@cache
def facing(code, span):
    columns = column("A", D=500, L=200), column("B", span, 0, D=700, L=150)
    return linked(Site(columns, boundary=box(-0.2, -9, span + 0.2, 9)), "A>B B>A", code=code, soil={"bearing_kpa": 200})


@pytest.mark.parametrize(("code", "factors", "span"), [("ec2", (1.35, 1.5), 6.0), ("aci318-14", (1.2, 1.6), 7.2)])
def test_two_edge_columns_that_face_each_other_share_one_beam(code, factors, span):
    result = facing(code, span).to_dict()
    footing = only(result)
    (beam,), pads = footing["straps"], [pad_of(footing, name)[1] for name in "AB"]
    assert (footing["status"], beam["both_ways"]) == ("pass", True)
    assert not faults(result)
    # A simple beam on the pads' centroids, with a load on each overhang.
    a, b = (pad.centroid.x for pad in pads)
    sure = (700 * b - 700 * (span - b)) / (b - a)  # live load on A only
    assert sure < step(greatest(footing, "bearing", "A"), "P") < sure + 60  # with half the beam and its fill
    xs, worst = np.linspace(0.2, span - 0.2, 400), 0.0
    for on_a, on_b in ((1, 1), (1, 0), (0, 1)):
        p_a, p_b = 500 * factors[0] + 200 * factors[1] * on_a, 700 * factors[0] + 150 * factors[1] * on_b
        r_a = (p_a * b - p_b * (span - b)) / (b - a)
        hogging = p_a * xs
        for force, pad in zip((r_a, p_a + p_b - r_a), pads, strict=True):
            low, _, high, _ = pad.bounds
            run = xs.clip(low, high) - low
            hogging -= force * run / (high - low) * (xs - low - run / 2)
        worst = max(worst, hogging.max())
    assert worst * 0.995 < greatest(footing, "flexure", "strap A-B, top")["demand"] < 1.08 * worst


def test_the_checker_finds_a_shared_beam_short_of_top_bars_and_a_pad_too_narrow():
    result = deepcopy(facing("ec2", 6.0).to_dict())
    for bars in only(result)["bars"]:
        bars["diameter_mm"] *= 0.8 if (bars["host"], bars["role"]) == ("strap:0", "top") else 1
    result["columns"][1]["loads"]["L"]["p"] *= 1.5
    found = {(fault.name, " ".join(fault.where.split(")")[1].split()[:2])) for fault in faults(result)}
    assert {("flexure", "beam 0"), ("bearing", "pad 1")} <= found


@pytest.mark.parametrize(("code", "aside"), [("ecp203", 1.05), ("ec2", 0.5), ("aci318-19", -0.6)])
def test_askew_straps_gain_no_sagging_across_a_corner_column_that_has_no_moment(code, aside):
    columns = column("C", D=500, L=200), column("A", 6.5, aside, D=600, L=120), column("B", aside, 6.5, D=600, L=120)
    plot = (-0.5, -0.5), (3, -0.5), (3, -4), (20, -4), (20, 20), (-4, 20), (-4, 3), (-0.5, 3)
    with patch.object(CornerLever, "diagram", autospec=True, side_effect=CornerLever.diagram) as diagram:
        result = linked(Site(columns, boundary=plot), "C>A C>B", code=code, soil={"bearing_kpa": 150}).to_dict()
    assert only(result)["status"] == "pass" and not faults(result)
    lever, analysis, _ = diagram.call_args.args
    behind, ahead = lever.diagram(analysis, np.array([-1e-5, 1e-5]))[1]
    assert (ahead - behind).max() < 5  # kN·m, of about 900
