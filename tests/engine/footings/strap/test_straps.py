"""Straps and tie beams, judged from the concrete and the bars in results.json."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from foundation_bim import design
from foundation_bim.engine.codes.protocol.beams import Tube
from foundation_bim.model import Frame, Site
from foundation_bim.model.geometry import box, circle, rectangle
from foundation_bim.settings.files import settings_from
from tests.engine.codes.helpers import NAMES, code
from tests.formulas import assert_steps
from tests.sites import checks, column, failed, greatest, only, run, set_out, step


def settings(name, concrete, steel, bearing, **more):
    materials = {"concrete_mpa": concrete, "steel_mpa": steel}
    return {"code": name, "materials": materials, "soil": {"bearing_kpa": bearing}, **more}


def strap(columns, boundary, given):
    footing = only(run(columns, boundary, **given))
    assert (footing["type"], footing["status"]) == ("strap", "pass")
    return footing


def fixed(**more):
    return [{"columns": ["A", "B"], "type": "strap", **more}]


def sets(footing, role):
    return [bars for bars in set_out(footing) if bars["host"] == "strap:0" and bars["role"] == role]


def paths(bars):
    return np.array(bars["path"]) + np.arange(bars["count"])[:, None, None] * np.array(bars["step"])


def area(bars):
    return math.pi * bars["diameter_mm"] ** 2 / 4


def links(footing):
    """In mm² per metre, and their spacing in mm."""
    runs = [bars for bars in sets(footing, "stirrup") if bars["count"] > 1]
    spacing = math.hypot(*runs[0]["step"])
    return sum(2 * area(bars) for bars in runs) / spacing, spacing * 1000


def test_a_diagonal_strap_and_its_bars_run_under_the_whole_corner_column():
    columns = [column("A", D=500, L=200), column("B", 5, 4, 0.5, 0.5, D=1400, L=600)]
    plot = box(-0.2, -0.2, 25, 15)
    footing = strap(columns, plot, settings("aci318-19", 28, 420, 200))
    assert_reaches(footing, columns, plot)


@pytest.mark.parametrize(("name", "shape", "turn"), [("bs8110", "circular", 0), ("ecp203", "rectangular", 25)])
def test_so_it_does_under_round_and_turned_columns_on_a_turned_plot(name, shape, turn):
    world = Frame.at((103.217, -48.903), 31.7).world
    a, b = (np.round(world(point), 3).tolist() for point in ((0, 0), (4.4, 5.1)))
    columns = [
        replace(column("A", *a, 0.45, 0.45, 31.7 + turn, D=420, L=150), shape=shape),
        replace(column("B", *b, 0.5, 0.5, 31.7, D=1300, L=500), shape=shape),
    ]
    reach = 0.227 if shape == "circular" else 0.302
    plot = [world(point) for point in box(-reach, -reach, 25, 15)]
    assert_reaches(strap(columns, plot, settings(name, 30, 400 if name == "ecp203" else 460, 220)), columns, plot)


@pytest.mark.parametrize(("name", "concrete", "steel"), [("aci318-19", 28, 420), ("bs8110", 35, 460), ("ec2", 30, 500)])
def test_a_corner_strap_has_few_large_bars_of_few_lengths(name, concrete, steel):
    columns = [column("A", D=500, L=200), column("B", 5, 4, 0.5, 0.5, D=1400, L=600)]
    top = sets(strap(columns, box(-0.2, -0.2, 25, 15), settings(name, concrete, steel, 200)), "top")
    assert sum(bars["count"] for bars in top) <= 14
    assert min(bars["diameter_mm"] for bars in top) >= 20
    assert len({round(math.dist(*bars["path"][1:3]), 3) for bars in top}) <= 6


@pytest.mark.parametrize("turn", [17, 32, 57, 332.951])
@pytest.mark.parametrize(("name", "partner", "south"), [("bs8110", (4.05, 0), -12), ("ecp203", (4.59, 4.34), -0.26)])
def test_a_site_turned_and_rounded_to_the_millimetre_keeps_its_strap(name, partner, south, turn):
    def placed(point):
        return np.round(Frame.at((0, 0), turn).world(point), 3).tolist()

    columns = [column("A", 0, 0, 0.5, 0.5, turn, D=400, L=90), column("B", *placed(partner), 0.5, 0.5, turn, D=600)]
    strap(columns, [placed(point) for point in box(-0.26, south, 20, 12)], settings(name, 30, 400, 300))


def assert_reaches(footing, columns, plot):
    beam = shapely.Polygon(footing["straps"][0]["outline"])
    assert shapely.Polygon(plot).buffer(1e-4).covers(beam)
    for each in columns:
        outline = (
            circle(each.centre, each.b)
            if each.shape == "circular"
            else rectangle(each.centre, each.b, each.h, each.rotation)
        )
        assert beam.buffer(0.005).covers(shapely.Polygon(outline))
    for bars in (*sets(footing, "top"), *sets(footing, "bottom"), *sets(footing, "skin"), *sets(footing, "stirrup")):
        inside = beam.buffer(-0.0495 - bars["diameter_mm"] / 2000)
        assert shapely.intersects_xy(inside, paths(bars)[..., :2].reshape(-1, 2)).all()
    line = Frame.towards(columns[0].centre, columns[1].centre)
    starts, stirrups = (
        [line.local(path[0, :2])[0] for bars in sets(footing, role) for path in paths(bars)]
        for role in ("top", "stirrup")
    )
    assert min(starts) < -0.1
    assert sum(start < 0 for start in starts) >= len(starts) / 4
    assert min(stirrups) < -0.03


def test_a_column_wider_than_its_strap_punches_the_pad_which_is_thickened():
    columns, plot = [column("A", 0, 0, 0.4, 0.7, D=600, L=250), column("B", 7, D=1300, L=500)], box(-0.2, -15, 25, 15)
    narrow = {"beam_mm": [500, 1100]}
    thin = only(run(columns, plot, **settings("aci318-19", 28, 420, 200, fixed=fixed(**narrow, thickness_mm=350))))
    assert "punching" in failed(thin)
    # Even with no moment: 1120 kN, less the soil within, on three sides at d/2.
    assert greatest(thin, "punching", "A")["demand"] > 0.8 * 1.12 / ((2 * 0.54 + 0.98) * 0.29)
    footing = strap(columns, plot, settings("aci318-19", 28, 420, 200, fixed=fixed(**narrow)))
    assert footing["pads"][0]["thickness"] > 0.5
    wide = strap(columns, plot, settings("aci318-19", 28, 420, 200, fixed=fixed(beam_mm=[700, 1100])))
    assert not checks(wide, "punching", "A")


@pytest.mark.parametrize(
    ("name", "concrete", "steel", "dead", "live", "load", "stress", "bond"),
    [("ec2", 25, 500, 900, 400, 1815, 500 / 1.15, 1.885), ("bs8110", 30, 460, 1100, 300, 2020, 437, 0.5 * 30**0.5)],
)
def test_the_top_bars_hold_the_force_across_every_crack_from_the_column(
    name, concrete, steel, dead, live, load, stress, bond
):
    columns = [column("A", 0, 0, 0.3, 0.5, D=dead, L=live), column("B", 6.5, 0, 0.5, 0.5, D=1400, L=600)]
    footing = strap(columns, box(-0.15, -15, 25, 15), settings(name, concrete, steel, 250))
    beam, top = footing["straps"][0], sets(footing, "top")
    length = max(x for x, _ in footing["pads"][0]["outline"]) + 0.15
    pressure = load * 6.5 / (6.5 - length / 2 + 0.15) / length
    depth = np.average([b["path"][1][2] for b in top], weights=[b["count"] for b in top]) - beam["bottom"]
    # Moments about the tip of a crack that starts at the face, with every stirrup across it at yield.
    crack = np.linspace(0, 2.25 * depth, 100)
    moment = load * (0.15 + crack) - pressure * (0.3 + crack) ** 2 / 2 - links(footing)[0] * stress / 2000 * crack**2
    held = 0.0
    for bars in top:
        size, radius, (tip, corner, *_) = bars["diameter_mm"], bars["bend_radius"] * 1000, bars["path"]
        turn = radius + size / 2
        straight, leg = (0.15 - corner[0]) * 1000 - turn, (corner[2] - tip[2]) * 1000 - turn
        per_mm, gap = bond * math.pi * size, math.hypot(*top[0]["step"]) * 1000
        if name == "ec2":
            borne, free = 2 * radius * concrete / 1.5 / (2 / gap + 1 / (2 * size)), 5 * size
        else:
            borne, free = radius * size * 2 * concrete / (1 + 2 * size / min(gap, 60 + size)), 4 * size
        bent = max(min(per_mm * (math.pi / 2 * turn + leg), borne), per_mm * (math.pi / 2 * turn + min(leg, free)))
        assert straight >= 0
        held += bars["count"] * min(per_mm * straight + bent, area(bars) * stress) / 1000
    check = greatest(footing, "anchorage", "top, tension shift at A")
    assert moment.max() / (0.95 * depth) <= check["demand"] <= check["capacity"]
    assert check["capacity"] == approx(held, 0.03)


@pytest.mark.parametrize("name", ["ec2", "aci318-14"])
def test_a_fixed_strap_whose_bars_no_bend_can_anchor_fails(name):
    columns = [column("A", 0, 0, 0.2, 0.9, D=1300, L=500), column("B", 9, 0, 0.6, 0.6, D=2000, L=600)]
    given = settings(name, 25, 500, 300, fixed=fixed(beam_mm=[900, 1100]), footings={"bar_mm": [25]})
    footing = only(run(columns, box(-0.1, -15, 25, 15), **given))
    assert greatest(footing, "flexure", "strap A-B, top")["ratio"] <= 1
    assert checks(footing, "anchorage", "top, tension shift at A")[0]["ratio"] > 1


def test_the_shift_falls_from_the_flattest_strut_to_45_degrees_as_links_are_added():
    ec2, aci = code("ec2", 25, 500), code("aci318-19", 28, 420)
    assert [ec2.tension_shift(791, area, 0.5, 0.8).value for area in (5e-4, 1.5e-3, 4e-3)] == approx(
        [0.9, 791 / (2 * 1500 * 0.43478), 0.36], 1e-4
    )
    assert [aci.tension_shift(600, area, 0.5, 0.8).value for area in (5e-4, 2e-3, 4e-3)] == approx(
        [0.8, 600 / (2 * 2000 * 0.315), 0.36]
    )


@pytest.mark.parametrize(
    ("name", "steel", "span", "ratio", "spacing"),
    [("aci318-19", 420, 5.0, 0.0025, 205), ("ecp203", 400, 4.7, 0.0025, 200), ("ec2", 500, 3.8, 0.002, 300)],
)
def test_a_deep_strap_has_web_steel_both_ways(name, steel, span, ratio, spacing):
    columns = [column("A", 0, 0, 0.6, 0.6, D=1300, L=500), column("B", span, 0, 0.6, 0.6, D=2400, L=900)]
    given = settings(name, 30, steel, 600, fixed=fixed(beam_mm=[600, 1100]))
    footing = strap(columns, box(-0.3, -15, 25, 15), given)
    side = sets(footing, "skin")[0]
    assert 2 * area(side) / (600 * side["step"][2] * 1000) >= ratio
    assert links(footing)[0] / 600e3 >= ratio
    assert max(side["step"][2] * 1000, links(footing)[1]) <= spacing
    assert len(checks(footing, "anchorage", "top, as a deep beam")) == 2
    assert any("struts and ties" in note for note in footing["notes"])


def test_a_strap_shorter_than_twice_its_depth_is_no_beam():
    columns = [column("A", D=300, L=100), column("B", 3.2, D=700, L=200)]
    footing = only(
        run(columns, box(-0.2, -15, 25, 15), **settings("bs8110", 30, 460, 400, fixed=fixed(beam_mm=[600, 1500])))
    )
    (check,) = checks(footing, "size", "clear span")
    assert (check["demand"], check["capacity"], footing["status"]) == (approx(3000), approx(2800), "fail")


@pytest.mark.parametrize(("name", "steel", "factor"), [("aci318-19", 420, 1.6), ("ec2", 500, 1.5)])
def test_a_moment_across_the_strap_twists_it_over_the_pad(name, steel, factor):
    columns = [column("A", 0, 0, 0.5, 0.5, D=900, L=(200, 120, 0)), column("B", 7, 0, 0.6, 0.6, D=1500, L=600)]
    given = settings(name, 30, steel, 250, fixed=fixed(beam_mm=[600, 1000], size_m=[2.0, 3.4]))
    footing = strap(columns, box(-0.25, -15, 25, 15), given)
    torque = factor * 120 * 1.5 / 2.0  # the pad beyond the column's face holds its share of the moment
    check = greatest(footing, "torsion", "stirrups")
    assert step(check, "T_u") == approx(torque)
    outer = sets(footing, "stirrup")[0]
    if name == "ec2":
        leg = torque * 1e9 / (2 * 412.5 * 812.5 * 434.78 * step(check, "cot_theta"))
    else:
        leg = torque * 1e9 / (1.7 * np.prod(np.ptp(outer["path"], axis=0)[1:]) * 1e6 * 0.75 * 420)
    assert check["demand"] == approx(leg, 0.005)
    assert area(outer) / math.hypot(*outer["step"]) >= leg
    assert outer["shape"] == "52"
    assert sets(footing, "skin")[0]["step"][2] <= 0.35
    assert step(greatest(footing, "shear", "strap A-B"), "A_v") == approx(
        step(greatest(footing, "shear", "strap A-B"), "A_sv") - 2 * leg, 0.01
    )


def test_torsion_in_each_code():
    """BS 8110: a published sheet, with 0.87fy on the links. The others by hand."""
    sheet = code("bs8110", 25, 250, bs8110={"steel_factor": 1.15}).torsion(
        20.5, 0, Tube(0.2, 0.6, 0.55, 0.13, 0.53, 0.05), 1e-3, 2
    )
    assert (2e3 * sheet.leg.value, sheet.stress.steps[1].result, sheet.link_spacing.value) == approx(
        (1.71, 1.9219, 0.13), 1e-3
    )
    tube = Tube(0.5, 1.0, 0.9, 0.4, 0.9, 0.07)
    aci, ecp, ec2 = code("aci318-19", 25, 420), code("ecp203", 24, 360), code("ec2", 25, 500)
    assert aci.torsion_threshold(0, tube).value == approx(0.75 * 0.415 * 0.25 / 3 * 1000)
    assert ecp.torsion_threshold(0, tube).value == approx(240 * 2 * 0.306 * 0.36 / 2.6)
    for rules, stress, limit, least in ((aci, 315, 3.1125, 2500), (ecp, 313.04, 2.8, 2555.6)):
        found, leg = rules.torsion(150, 540, tube, 1e-3, 2), 150e3 / (2 * 0.306 * stress)
        assert [calc.value * 1e6 for calc in found[:3]] == approx([leg, 2.6 * leg, least - 2.6 * leg], 1e-3)
        assert (found.stress.value, found.limit.value) == approx((math.hypot(1.2, 1.7702), limit), 1e-3)
    found = ec2.torsion(150, 540, tube, 4e-3, 2)  # t = 167, A = 0.2778 m², u = 2.333 m; enough links for 45°
    assert (found.leg.value * 1e6, found.bars.value * 1e6) == approx((621, 1449), 1e-3)
    assert found.stress.value / found.limit.value == approx(150 / 416.7 + 540 / 1822.5, 1e-3)


@pytest.mark.parametrize("name", NAMES)
def test_a_tie_beam_is_anchored_and_every_formula_gives_its_result(name):
    columns = [column("A", 0, 0, 0.4, 0.4, D=500, L=(200, 60, 0)), column("B", 4, 1, 0.5, 0.5, D=1400, L=600)]
    site = Site((*columns, column("C", 4, 7, 0.25, 0.25, D=300, L=100)), boundary=box(-0.2, -15, 25, 15))
    given = {"code": name, "ties": {"use": True}, "fixed": fixed(beam_mm=[600, 900]), "soil": {"bearing_kpa": 300}}
    found = {each.type: each for each in design(site, settings_from(given)).scheme.foundations}
    own = [check for kind in ("strap", "tie") for check in found[kind].checks]
    assert_steps(step for check in own for step in check.steps if "strap A-B" in check.where or "+" in check.where)
    assert {"torsion"} <= {check.name for check in own}
    tie = found["tie"]
    assert [(check.where, check.ratio) for check in tie.checks if not check.passes] == []
    assert sum("tension shift" in check.where for check in tie.checks) == 4
    beam = tie.straps[0]
    main = [bars for bars in tie.bars if bars.role in ("top", "bottom")]
    side = min(beam.width / 2 - abs(beam.frame.local(bars.path[0][:2])[1]) - bars.diameter / 2 for bars in main)
    cover = 0.065 if name.startswith("aci") else 0.06
    assert cover - 1e-9 <= side <= cover + 0.02  # an outer bar is eased into the bend of its links


@pytest.mark.parametrize(("name", "size"), [("aci318-19", 0.25), ("bs8110", 0.2)])
def test_a_tie_beam_runs_on_past_a_column_too_small_to_anchor_it(name, size):
    columns = [column("A", 0, 0, 0.6, 0.6, D=3000, L=600), column("B", 8, 0, size, size, D=200, L=100)]
    given = {"code": name, "ties": {"use": True}, "soil": {"bearing_kpa": 600, "depth_m": 2.5}}
    (tie,) = run(columns, None, **given)["tie_beams"]
    assert tie["status"] == "pass"
    assert tie["straps"][0]["end"][0] > 8 + size / 2 + 0.05


def test_tie_beams_between_slender_unbraced_columns():
    columns = [replace(column(name, x, 0, 0.35, 0.35, D=300, L=100), height=4.0) for name, x in (("A", 0), ("B", 5))]
    result = run(columns, None, code="ec2", ties={"use": True}, soil={"bearing_kpa": 200}, columns={"braced": False})
    assert [tie["status"] for tie in result["tie_beams"]] == ["pass"]
    assert any("sway" in check["combination"] for check in result["foundations"][0]["checks"])


@pytest.mark.parametrize("name", ["aci318-19", "ec2"])
def test_a_strap_asked_for_by_type_leaves_a_heavy_inner_pad_to_span_both_ways(name):
    columns = [column("A", D=450, L=150), column("B", 6, 0, 0.9, 0.5, D=2400, L=700)]
    strap(columns, box(-0.25, -15, 25, 15), settings(name, 30, 500, 220, fixed=fixed()))


def test_live_load_comes_and_goes_on_each_column_of_an_anchor():
    columns = [
        column("A", D=400, L=300),
        column("B", 7, 0, 0.5, 0.5, D=700, L=700),
        column("C", 7, 2.4, 0.5, 0.5, D=700, L=700),
    ]
    footing = strap(columns, box(-0.2, -15, 25, 15), settings("ec2", 30, 500, 160))
    assert footing["pads"][1]["columns"] in (["B", "C"], ["C", "B"])
    assert "live load on" in greatest(footing, "bearing", "B")["combination"]


@pytest.mark.parametrize(("name", "steel"), [("bs8110", 460), ("aci318-14", 420)])
def test_a_push_across_the_strap_turns_the_edge_pad(name, steel):
    columns = [column("A", D=600, L=100, W=(0, 0, 0, 0, 90)), column("B", 7, 0, 0.5, 0.5, D=1400, L=600)]
    footing = strap(columns, box(-0.2, -15, 25, 15), settings(name, 30, steel, 200))
    xs = [x for x, _ in footing["pads"][0]["outline"]]
    check = greatest(footing, "sliding", "A")
    assert step(check, "M_z") == approx(step(check, "H") * (min(xs) + max(xs)) / 2, 0.01)
    assert step(check, "H_e") > 1.1 * step(check, "H")


def test_a_strap_longer_than_stock_is_lapped_and_its_laps_are_checked():
    columns = [column("A", D=500, L=200), column("B", 11.5, 0, 0.5, 0.5, D=1400, L=600)]
    footing = strap(columns, box(-0.2, -15, 25, 15), settings("ec2", 30, 500, 200))
    assert max(bars["length"] for bars in sets(footing, "top")) <= 12
    assert checks(footing, "lap")
