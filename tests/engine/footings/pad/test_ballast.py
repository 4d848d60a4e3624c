"""A footing that water robs of its weight is made thicker until it holds its member down."""

import pytest
import shapely

from foundation_bim import design
from foundation_bim.model import Load, Site, Wall
from foundation_bim.settings.files import settings_from
from tests.checker import faults
from tests.sites import column, only, run

FLOODED = {"bearing_kpa": 150, "depth_m": 1.5, "water_depth_m": 0, "unit_weight_kn_m3": 16}


def weight(pad):
    """With its backfill, and the water's push on its soffit."""
    plan, depth = shapely.Polygon(pad["outline"]).area, -pad["bottom"]
    return plan * (25 * pad["thickness"] + 16 * (depth - pad["thickness"])), plan * 9.81 * depth


@pytest.mark.parametrize(
    ("code", "dead", "wind", "lift", "sure"), [("aci318-19", 60, 300, 0.6, 0.6), ("ec2", 40, 260, 1.5, 0.9)]
)
def test_a_lifted_pad_is_thickened(code, dead, wind, lift, sure):
    plot = [(-2.6, -2.6), (2.6, -2.6), (2.6, 2.6), (-2.6, 2.6)]
    result = run([column("A", b=0.5, h=0.5, D=dead, W=-wind)], plot, code=code, soil=FLOODED)
    footing = only(result)
    assert footing["status"] == "pass"
    assert "ballast" in footing["reason"]
    own, water = weight(footing["pads"][0])
    assert sure * (dead + own) >= lift * wind + water
    assert not faults(result)


@pytest.mark.parametrize(("code", "lift", "sure"), [("aci318-19", 0.6, 0.6), ("ec2", 1.5, 0.9)])
def test_so_is_a_strip(code, lift, sure):
    wall = Wall("W", (0.0, 0.0), (6.0, 0.0), 0.0, 0.25, {"D": Load(15.0), "W": Load(-50.0)}, "table")
    site = Site((), (wall,), ((-3, -2), (9, -2), (9, 2), (-3, 2)))
    footing = only(design(site, settings_from({"code": code, "soil": FLOODED})).to_dict())
    assert (footing["type"], footing["status"]) == ("strip", "pass")
    own, water = weight(footing["pads"][0])
    own += 6 * 0.25 * (25 - 16) * -sum(neck["bottom"] for neck in footing["necks"])  # the wall below the ground
    assert sure * (6 * 15 + own) >= lift * 6 * 50 + water


def test_so_is_a_pad_that_water_leaves_too_little_grip():
    result = run([column("A", D=40, W=(0, 0, 0, 40, 0))], code="aci318-19", soil=FLOODED | {"friction": 0.4})
    own, water = weight(only(result)["pads"][0])
    assert 0.4 * (0.6 * (40 + own + 0.4**2 * 1.5 * 9) - water) >= 0.6 * 40  # the neck is at most 1.5 m tall
    assert not faults(result)


@pytest.mark.parametrize(("code", "dead", "sure", "wind"), [("aci318-19", 60, 0.6, 0.6), ("ec2", 40, 1.0, 1.0)])
def test_fill_and_not_concrete_stands_on_the_plain_base_round_a_thick_pad(code, dead, sure, wind):
    """A pad 1.65 m square and 1.7 m thick on a base 2.25 m square, with 2 m of water on that base's underside."""
    soil = {"bearing_kpa": 150, "depth_m": 0.8, "water_depth_m": 3.0, "ground_m": 0, "unit_weight_kn_m3": 18}
    weight = 1.7 * (25 * 1.65**2 + 18 * (2.25**2 - 1.65**2)) + 22 * 0.3 * 2.25**2
    force = sure * (dead + weight) - 9.81 * 2.0 * 2.25**2
    moment = 0.7 * force  # which leaves 3 (1.125 - 0.7) m in contact
    fixed = {"columns": ["C1"], "size_m": [1.65, 1.65], "thickness_mm": 1700}
    member = column("C1", z=-3.0, D=dead, WX=(0, 0, moment / wind, 0, 0))
    pad = only(run([member], code=code, soil=soil, footings={"plain_mm": 300}, fixed=[fixed]))
    (contact,) = (check for check in pad["checks"] if (check["name"], check["where"]) == ("contact", "C1"))
    assert contact["capacity"] == pytest.approx(100 * 3 * 0.425 / 2.25, rel=0.01) and pad["status"] == "fail"
