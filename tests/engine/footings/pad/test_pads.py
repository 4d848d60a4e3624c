import math

import pytest
from pytest import approx

from foundation_bim import InputError
from tests.checker import faults
from tests.sites import checks, column, extent, failed, greatest, only, run, set_out, step

CODES = ("ecp203", "aci318-14", "aci318-19", "bs8110", "ec2")
NO_COLUMNS = {"columns": {"design": False}}


def fixed(columns, size, thickness, centre=(0, 0), **more):
    return [{"columns": columns, "size_m": size, "thickness_mm": thickness, "centre_m": centre, **more}]


def test_a_column_in_net_tension_gets_a_heavy_footing_with_top_steel():
    footing = only(
        run([column("C1", D=50, W=-200)], code="bs8110", soil={"bearing_kpa": 200}, footings={"plain_mm": 0})
    )
    (pad,) = footing["pads"]
    length, width = extent(pad["outline"])
    weight = length * width * (25 * pad["thickness"] + 18 * (1.5 - pad["thickness"]))
    assert footing["status"] == "pass"
    assert weight + 50 >= 1.5 * 200
    assert checks(footing, "flexure", "top")


def test_water_takes_away_holding_weight():
    given = {"code": "bs8110", "footings": {"plain_mm": 0}, "fixed": fixed(["C1"], (3, 3), 500)}
    dry, wet = (
        greatest(only(run([column("C1", D=0, W=-100)], soil={"bearing_kpa": 200} | water, **given)), "uplift")
        for water in ({}, {"water_depth_m": 0.5})
    )
    assert dry["capacity"] == approx(9 * (12.5 + 18))
    assert (wet["demand"], wet["capacity"]) == approx((1.4 * 100, 9 * (12.5 + 18 - 1.2 * 9.81)), 0.01)


def test_shear_acts_over_its_height_and_makes_the_footing_slide():
    given = {"code": "bs8110", "soil": {"bearing_kpa": 200}, "footings": {"plain_mm": 0}} | NO_COLUMNS
    footing = only(run([column("C1", D=600, W=(0, 0, 0, 250))], fixed=fixed(["C1"], (3, 3), 1500), **given))
    overturning, sliding = greatest(footing, "overturning"), greatest(footing, "sliding")
    assert (overturning["demand"], overturning["capacity"]) == approx((1.5 * 250 * 1.5, (600 + 337.5) * 1.5))
    assert (sliding["demand"], sliding["capacity"]) == approx((375, 0.4 * 937.5))


def test_the_allowable_pressure_rises_under_wind_only():
    given = {
        "code": "bs8110",
        "soil": {"bearing_kpa": 100, "lateral_increase": 1.3},
        "fixed": fixed(["C1"], (3, 3), 1400),
    }
    windy, calm = (greatest(only(run([column("C1", D=800, W=wind)], **given)), "bearing") for wind in (360, 90))
    assert (windy["demand"], windy["capacity"]) == approx((1160 / 9 + 1.5 * 7, 130))
    assert (calm["demand"], calm["capacity"]) == approx((800 / 9 + 1.5 * 7, 100))


def test_a_footing_that_hangs_between_two_pulled_columns_sags():
    columns = [column("C1", D=100, W=-300), column("C2", 9, D=100, W=-300)]
    given = {"code": "aci318-14", "soil": {"bearing_kpa": 200, "depth_m": 3}} | NO_COLUMNS
    footing = only(run(columns, fixed=fixed(["C1", "C2"], (10, 2), 400, (4.5, 0)), **given))
    pull = 300 - 0.9 * (100 + 0.16 * 2.5 * 7)
    assert greatest(footing, "flexure", "bottom x, between")["demand"] == approx(pull * 4.5 - pull / 5 * 5**2 / 2, 0.01)


def test_results_of_unknown_sign_may_oppose_each_other():
    patterns = {f"EX~{i}": (p, 0, 0) for i, p in enumerate((300, -300), 1)}
    columns = [column("C1", D=1000, **patterns), column("C2", 2, D=1000, **patterns)]
    given = {"code": "ec2", "soil": {"bearing_kpa": 400}, "fixed": fixed(["C1", "C2"], (3, 3), 1400, (1, 0))}
    assert greatest(only(run(columns, **given)), "bearing")["demand"] == approx(2000 / 9 + 600 / 4.5 + 1.5 * 7)


@pytest.mark.parametrize("code", CODES)
def test_a_strap_anchors_its_bars_at_an_edge_column_that_brings_a_moment(code):
    columns = [column("C1", 0, 0, 0.6, 0.5, D=700, L=300, W=(0, 0, 300)), column("C2", 7, 0, 0.6, 0.6, D=1500, L=600)]
    line = [(-0.3, -20), (30, -20), (30, 20), (-0.3, 20)]
    footing = only(run(columns, line, code=code, soil={"bearing_kpa": 200, "depth_m": 2}, **NO_COLUMNS))
    joint = checks(footing, "anchorage", "at the edge column")
    assert footing["status"] == "pass"
    assert joint
    assert all(check["steps"][-1]["values"]["a"] == approx(600) for check in joint)


def test_a_moment_across_a_strap_punches_the_edge_pad(no_cones):
    columns = [column("C1", 0, 0, 0.5, 0.5, D=700, L=300, W=(0, 300, 0)), column("C2", 7, 0, 0.6, 0.6, D=1500, L=600)]
    footing = only(
        run(columns, [(-0.25, -20), (30, -20), (30, 20), (-0.25, 20)], soil={"bearing_kpa": 200}, **NO_COLUMNS)
    )
    assert greatest(footing, "punching", "across the strap")["demand"] > 0.1


def test_ec2_anchors_the_tie_force_near_the_edge():
    given = {
        "code": "ec2",
        "soil": {"bearing_kpa": 400},
        "fixed": fixed(["C1"], (2, 2), 600, bars={"x": "12x16", "y": "12x16"}),
    }
    tie = checks(only(run([column("C1", SLS=1000, ULS=1400)], **given)), "anchorage", "bottom x, near the edge")[0]
    x = step(tie, "x") / 1000
    assert 0.3 <= x < 0.8
    assert tie["demand"] == approx(350 * 2 * x * (0.8 - x / 2 + 0.06) / (0.9 * 0.542), 0.005)


def test_a_slender_combined_footing_is_also_analysed_on_springs():
    columns = [column("C1", D=600), column("C2", 9, D=600)]
    footing = only(run(columns, soil={"bearing_kpa": 200}, fixed=fixed(["C1", "C2"], (10, 1.5), 500, (4.5, 0))))
    assert any("springs" in note for note in footing["notes"])
    assert greatest(footing, "bearing")["demand"] > 1.5 * 1200 / 15


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("shape", ["haunched", "circular"])
def test_shaped_footings_on_request(code, shape):
    settings = {"code": code, "soil": {"bearing_kpa": 150}, "footings": {"shape": shape, "plain_mm": 100}}
    result = run([column("C1", b=0.5, h=0.5, D=1300, L=400)], **settings)
    (pad,) = only(result)["pads"]
    assert result["status"] == "pass"
    assert faults(result) == []
    assert pad["shape"] == "circle" if shape == "circular" else pad["edge_thickness"] < pad["thickness"]


def test_us_units_round_in_inches_and_use_astm_bars():
    footing = only(run([column("C1", D=900, L=300)], units="us", soil={"bearing_kpa": 200}))
    for size in (*extent(footing["pads"][0]["outline"]), footing["pads"][0]["thickness"]):
        assert size / 0.0254 == approx(round(size / 0.0254))
    assert {bars["diameter_mm"] for bars in footing["bars"] if bars["role"] == "bottom"} <= {
        12.7,
        15.875,
        19.05,
        22.225,
        25.4,
    }


def test_bars_longer_than_stock_are_lapped():
    footing = only(run([column(f"C{i}", 2.2 * i, D=900, L=300) for i in range(8)], soil={"bearing_kpa": 200}))
    pieces = [bars for bars in set_out(footing) if bars["layer"] == "B1"]
    assert len(pieces) == 4  # two for every other bar
    assert max(bars["length"] for bars in footing["bars"]) <= 12
    assert (
        max(p[0] for p in pieces[0]["path"]) - min(p[0] for p in pieces[1]["path"])
        >= 25 * pieces[0]["diameter_mm"] / 1000
    )


def test_soil_strength_sizes_a_footing_that_the_allowable_pressure_would_pass():
    soil = {"bearing_kpa": 300, "cohesion_kpa": 50, "friction_angle_deg": 0}
    footing = only(run([column("C1", D=900)], soil=soil))
    length, width = extent(footing["pads"][0]["outline"])
    # Undrained clay bears at most about 9 c plus the overburden.
    assert footing["status"] == "pass"
    assert 900 / (length * width) + 27 <= (9 * 50 + 27) / 3


def test_too_little_steel_fails():
    given = fixed(["C1"], (3, 3), 600, bars={"x": "4x12", "y": "4x12"})
    assert {"flexure", "min_steel", "spacing"} <= failed(
        only(run([column("C1", D=1400)], soil={"bearing_kpa": 200}, fixed=given))
    )


@pytest.mark.parametrize(
    ("member", "settings", "words"),
    [
        (column("C1", b=-0.4, D=100), {"soil": {"bearing_kpa": 200}}, "not positive"),
        (column("C1", D=math.nan), {"soil": {"bearing_kpa": 200}}, "not a sensible number"),
        (column("C1", D=100), {}, "soil pressure is missing"),
        (column("C1", D=100), {"soil": {"bearing_kpa": 25, "bearing_is": "gross"}}, "no net pressure"),
        (column("C1", D=100), {"soil": {"bearing_kpa": 200}, "materials": {"concrete_mpa": 28000}}, "concrete_mpa"),
        (column("C1"), {"soil": {"bearing_kpa": 200}}, "no column has a load"),
    ],
)
def test_nonsense_is_refused(member, settings, words):
    with pytest.raises(InputError, match=words):
        run([member], **settings)


def test_a_load_that_nothing_balances_is_shown_no_pressure():
    site = [column("C1", D=(100, 0, 900))]
    result = run(site, code="bs8110", soil={"bearing_kpa": 200}, fixed=fixed(["C1"], (2, 2), 500), **NO_COLUMNS)
    assert "contact" in failed(only(result))
    assert "only a guide" in greatest(only(result), "bearing")["steps"][-2]["note"]
