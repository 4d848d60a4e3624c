"""Sliding with turning in plan, and equilibrium with the least dead load."""

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.optimize import minimize

from foundation_bim import design
from foundation_bim.engine.ground.friction import equivalent_push, push_bound
from foundation_bim.model import Load, Site, Wall
from foundation_bim.settings.files import settings_from
from tests.sites import checks, column, extent, failed, only, run, step

BRACED = [column("A", D=200, L=80, W=(0, 0, 0, 0, 140)), column("B", 2.4, D=200, L=80)]


def fixed(names, size, centre=(0, 0), thickness=500):
    return [{"columns": list(names), "size_m": list(size), "centre_m": list(centre), "thickness_mm": thickness}]


def one(footing, name):
    (check,) = checks(footing, name)
    return check


def mean_distance_over_arm(size, pressure, at, direction):
    """The least, over centres of rotation, of ∫q·r dA / (N·arm) for a force through `at`."""
    x, y = np.meshgrid(*((np.arange(120) + 0.5) / 120 * side - side / 2 for side in size))
    shares = pressure(x, y) / pressure(x, y).sum()

    def ratio(centre):
        arm = (at[0] - centre[0]) * direction[1] - (at[1] - centre[1]) * direction[0]
        return (shares * np.hypot(x - centre[0], y - centre[1])).sum() / max(abs(arm), 1e-9)

    return min(minimize(ratio, start, method="Nelder-Mead").fun for start in ((1, 1), (-1, 1), (1, -1), (-1, -1)))


def test_wind_on_one_column_turns_a_combined_footing():
    soil = {"bearing_kpa": 100, "depth_m": 0.7}
    footing = only(run(BRACED, code="bs8110", soil=soil, fixed=fixed("AB", (4.3, 2.2), (1.2, 0), 400)))
    sliding = one(footing, "sliding")
    assert step(sliding, "M_z") == approx(140 * 1.2)
    assert 140 / step(sliding, "H_e") == approx(0.66, abs=0.01)
    assert sliding["ratio"] == approx(1.5 / 0.99, rel=0.025)


@pytest.mark.parametrize(("code", "factor"), [("bs8110", 1.5), ("ec2", 1.65), ("aci318-19", 1 / 0.9)])
def test_the_footing_is_widened_until_it_does_not_turn(code, factor):
    combined = [{"columns": ["A", "B"], "type": "combined"}]
    footing = only(run(BRACED, code=code, soil={"bearing_kpa": 100, "depth_m": 0.7}, fixed=combined))
    pad = footing["pads"][0]
    (length, width), depth = extent(pad["outline"]), -pad["bottom"]
    down = 400 + length * width * (25 * pad["thickness"] + 18 * (depth - pad["thickness"]))
    lean = factor * 140 * depth / down
    share = mean_distance_over_arm((length, width), lambda x, y: 1 + 12 * lean * y / width**2, (-1.2, 0), (0, 1))
    assert not failed(footing)
    assert 0.9 < factor * 140 / (0.4 * down * share) <= 1.005


def test_a_column_off_the_middle_of_its_pad_turns_it():
    soil = {"bearing_kpa": 400, "depth_m": 0.5, "unit_weight_kn_m3": 25}
    given = {"code": "ecp203", "footings": {"plain_mm": 0}, "fixed": fixed("A", (2, 2), (0.3, 0))}
    sliding = one(only(run([column("A", D=400, W=(0, 0, 0, 0, 50))], soil=soil, **given)), "sliding")
    share = mean_distance_over_arm((2, 2), lambda x, y: (450 - 360 * x + 75 * y).clip(0), (-0.3, 0), (0, 1))
    assert share < 1 and sliding["demand"] == approx(1.5 * 50 / share, rel=0.002)


def test_opposite_shears_make_a_couple_with_no_resultant():
    columns = [column("A", D=300, W=(0, 0, 0, 0, 90)), column("B", 2, D=300, W=(0, 0, 0, 0, -90))]
    footing = only(run(columns, code="bs8110", soil={"bearing_kpa": 200}, fixed=fixed("AB", (3, 3), (1, 0))))
    assert one(footing, "sliding")["demand"] == approx(1.5 * 180 / (0.3826 * 3), rel=0.005)  # a square's mean radius


def test_the_quick_bound_is_never_less_than_the_answer():
    random = np.random.default_rng(1)
    centres = random.uniform(-1.7, 1.7, 300) + 1j * random.uniform(-0.6, 0.6, 300)
    push, torque = np.exp(1j * random.uniform(0, 7, 300)), 10 ** random.uniform(-2, 1, 300)
    margin = np.minimum(2 - abs(centres.real), 0.75 - abs(centres.imag))
    found = equivalent_push(shapely.box(-2, -0.75, 2, 0.75), centres, push, torque)
    known = np.isfinite(found)
    assert known.mean() > 0.9 and (found >= 1 - 1e-3).all()
    assert (found <= push_bound(np.ones(300), torque, margin))[known].all()


def weight(footing, side):
    pad = footing["pads"][0]
    neck = 0.16 * 7 * (-pad["bottom"] - pad["thickness"])
    return side**2 * (25 * pad["thickness"] + 18 * (-pad["bottom"] - pad["thickness"])), neck


def test_eurocode_uplift_sets_nine_tenths_of_the_weight_against_the_factored_wind():
    member, given = column("A", D=60, L=40, W=-220), {"code": "ec2", "soil": {"bearing_kpa": 200}}
    footing = only(run([member], fixed=fixed("A", (3.1, 3.1)), **given))
    own, neck = weight(footing, 3.1)
    uplift = one(footing, "uplift")
    assert (uplift["demand"], uplift["capacity"]) == approx((330 - 0.9 * neck, 0.9 * (60 + own)))
    assert "uplift" in failed(footing) and "0.9 of the dead load" in uplift["combination"]
    free = only(run([member], **given))
    assert not failed(free) and 0.9 * (60 + sum(weight(free, extent(free["pads"][0]["outline"])[0]))) >= 330


@pytest.mark.parametrize(
    ("code", "dead", "wind", "friction"), [("ec2", 1.0, 1.5, 1.1), ("bs8110", 1.0, 1.4, 1), ("ecp203", 0.9, 1.3, 1)]
)
def test_wind_that_lifts_while_it_pushes_is_factored_in_both(code, dead, wind, friction):
    member = column("A", D=200, W=(-270, 0, 0, 10))
    given = {"soil": {"bearing_kpa": 200}, "footings": {"plain_mm": 100}, "fixed": fixed("A", (3, 3))}
    footing = only(run([member], code=code, **given))
    down, sliding = 200 + sum(weight(footing, 3)), one(footing, "sliding")
    assert sliding["ratio"] == approx(friction * wind * 10 / (0.4 * (dead * down - wind * 270)))


def test_eurocode_overturning_raises_the_dead_load_that_drives_it():
    member = column("A", D=(200, 0, 20), W=(-50, 0, 150))
    footing = only(run([member], code="ec2", soil={"bearing_kpa": 500}, fixed=fixed("A", (2, 2))))
    check, down = one(footing, "overturning"), 200 + sum(weight(footing, 2))
    assert (check["demand"], check["capacity"]) == approx((1.1 * 20 + 1.5 * 150, 0.9 * down - 1.5 * 50))


def test_no_factor_is_added_to_six_tenths_of_the_dead_load_unless_it_is_given():
    member, pad = column("A", D=100, W=-300), fixed("A", (2.9, 2.9))
    footing = only(run([member], code="aci318-19", soil={"bearing_kpa": 200}, fixed=pad))
    own, neck = weight(footing, 2.9)
    assert one(footing, "uplift")["ratio"] == approx((300 - 0.9 * neck) / (0.9 * (100 + own)))  # 0.9D + W
    assert not failed(footing)
    asked = only(run([member], code="aci318-19", soil={"bearing_kpa": 200, "stability_factor": 1.5}, fixed=pad))
    assert one(asked, "uplift")["ratio"] >= 1.5 * 0.6 * (200 - neck) / (0.6 * own) - 1e-6 > 1


def test_buoyancy_is_not_lessened_with_the_dead_load():
    soil = {"bearing_kpa": 200, "water_depth_m": 0}
    footing = only(run([column("A", D=200, W=-150)], code="aci318-19", soil=soil, fixed=fixed("A", (3, 3))))
    own, _ = weight(footing, 3)
    assert one(footing, "uplift")["capacity"] == approx(0.6 * (200 + own) - 9.81 * 1.4 * 9)


def strip(loads, **settings):
    wall = Wall("W", (0, 0), (6, 0), 0, 0.4, loads, material="masonry")
    return only(design(Site(walls=(wall,)), settings_from(settings)).to_dict())


def test_a_light_wall_under_wind_gets_a_strip_wide_enough_to_stand():
    found = strip({"D": Load(66), "L": Load(17), "W": Load(0, 60, 0, 20)}, soil={"bearing_kpa": 1200, "depth_m": 1})
    assert found["type"] == "strip" and not failed(found)


def test_a_strip_that_leans_across_turns_when_pushed_along():
    loads = {"D": Load(100), "W": Load(0, 20, 0, 25)}
    given = [{"columns": ["W"], "type": "strip", "size_m": [6, 1.5], "thickness_mm": 400}]
    sliding = one(strip(loads, code="bs8110", soil={"bearing_kpa": 300}, fixed=given), "sliding")
    assert step(sliding, "M_z") == approx(150 * 120 / (step(sliding, "H_R") / 0.4))


def test_a_raft_turns_under_wind_on_one_side():
    columns = [column(f"C{i}", 4 * (i % 2), 4 * (i // 2), D=300, W=(0, 0, 0, 0, 150 * (i % 2))) for i in range(4)]
    given = [{"columns": [c.name for c in columns], "type": "raft", "size_m": [6, 6], "centre_m": [2, 2]}]
    sliding = one(only(run(columns, code="bs8110", soil={"bearing_kpa": 200}, fixed=given)), "sliding")
    lean = 300 * 1.4 / (step(sliding, "H_R") / 0.4)
    share = mean_distance_over_arm((6, 6), lambda x, y: 1 + lean * y / 3, (2, 0), (0, 1))
    assert step(sliding, "H_e") == approx(300 / share, rel=0.005)


@pytest.mark.parametrize(("code", "plain", "kind"), [("aci318-14", 300, "never"), ("ecp203", 100, "always")])
def test_plain_concrete_does_not_project_where_water_would_lift_it(code, plain, kind):
    """At 3 m down, 31 kPa of water is under a projection that weighs 14 kPa with its fill."""
    soil = {"bearing_kpa": 100, "ground_m": 0, "depth_m": 0.8}
    columns = [column(name, x, y, z=-3.0, D=500) for name, x, y in (("A", 0, 0), ("B", 4, 0), ("C", 0, 4), ("D", 4, 4))]

    def projections(**water):
        result = run(columns, code=code, soil=soil | water, footings={"plain_mm": plain}, raft={"use": kind})
        assert result["status"] == "pass"
        assert any("ends flush" in line for line in result["assumptions"]) == (water["water_depth_m"] < 3)
        pads = [pad for footing in result["foundations"] for pad in footing["pads"]]
        return [shapely.Polygon(pad["plain_outline"]).area - shapely.Polygon(pad["outline"]).area for pad in pads]

    assert max(projections(water_depth_m=0.5)) < 1e-6
    assert min(projections(water_depth_m=3.2)) > 0.1
