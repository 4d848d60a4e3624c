"""Strips that are more than a cantilever from one wall: held level, under a second wall, or under a pier."""

import pytest
import shapely

from foundation_bim import design
from foundation_bim.engine.footings.strip.notch import crowding
from foundation_bim.model import Load, Site, Wall
from foundation_bim.model.geometry import box
from foundation_bim.settings.files import settings_from
from tests.checker import faults
from tests.sites import checks, column, failed, greatest, only, step

HELD = {"restrained": True}


def wall(name, start, end, thickness, dead, live, material="concrete"):
    return Wall(name, start, end, 0.0, thickness, {"D": Load(dead), "L": Load(live)}, "table", material=material)


def run(walls, code, bearing, boundary=None, **settings):
    soil = {"bearing_kpa": bearing, "unit_weight_kn_m3": 25}  # a neck then adds no weight
    given = {"code": code, "soil": soil, "footings": {"plain_mm": 100}} | settings
    return design(Site((), walls=tuple(walls), boundary=boundary), settings_from(given)).to_dict()


@pytest.mark.parametrize(("code", "width"), [("ec2", 0.8), ("aci318-19", 0.9)])
def test_masonry_does_not_hold_a_fixed_strip_level(code, width):
    fixed = [{"columns": ["W"], "size_m": [8.2, width], "centre_m": [4, width / 2 - 0.125]}]
    line = box(-5, -0.125, 20, 20)
    masonry, concrete = (
        only(run([wall("W", (0, 0), (8, 0), 0.25, 80, 20, kind)], code, 150, line, strips=HELD, fixed=fixed))
        for kind in ("masonry", "concrete")
    )  # fmt: skip
    assert "bearing" in failed(masonry) and not masonry["notes"]
    assert greatest(masonry, "bearing")["demand"] > 500  # a triangle 0.375 m wide, less the help of its own weight
    assert concrete["status"] == "pass" and "holds its strip level" in concrete["notes"][0]


@pytest.mark.parametrize(
    ("code", "modulus", "thickness", "load", "bearing", "width"),
    [("ec2", 32.84e6, 0.3, 280, 200, 1.475), ("aci318-19", 4700e3 * 30**0.5, 0.25, 150, 150, 1.1)],
)
def test_a_wall_that_holds_its_strip_bends(code, modulus, thickness, load, bearing, width):
    walls, line = [wall("W", (0, 0), (8, 0), thickness, load - 60, 60)], box(-5, -thickness / 2, 20, 20)
    offset, given = (width - thickness) / 2, {"strips": HELD, "materials": {"concrete_mpa": 30}}
    fixed = [{"columns": ["W"], "size_m": [8, width], "centre_m": [4, offset]}]
    strip = only(run(walls, code, bearing, line, fixed=fixed, **given))
    stiffness = 3 * modulus / 2 * thickness**3 / 12 / (3 - strip["pads"][0]["bottom"])
    springs = 120 * bearing * width**3 / 12
    peak = load / width + 6 * load * offset * springs / (springs + stiffness) / width**2  # 277 kPa for the first
    check = greatest(strip, "bearing")
    assert check["demand"] == pytest.approx(peak, rel=0.01) and "wall bending" in check["combination"]
    assert "bearing" in failed(strip)
    assert run(walls, code, bearing, line, raft={"use": "never"}, **given)["unfounded"]


@pytest.mark.parametrize(("code", "load", "apart"), [("ec2", 1.35 * 150 + 1.5 * 40, 3.0), ("aci318-19", 244, 2.4)])
def test_a_strip_under_two_walls_hogs_between_them(code, load, apart):
    walls = [wall(name, (0, y), (6, y), 0.3, 150, 40) for name, y in (("A", 0), ("B", apart))]
    fixed = {"columns": ["A"], "size_m": [6.2, apart + 0.6], "centre_m": [3, apart / 2]}
    given = {"combinations": {"patterns": False}, "strips": HELD, "boundary": box(-9, -9, 20, 20)}
    strip = only(run(walls, code, 150, fixed=[fixed], **given))
    assert strip["status"] == "pass" and not any("holds its strip level" in note for note in strip["notes"])
    # 157.5 kN·m/m for the first, or 152 if it is spread over the 0.1 m past each end too.
    moment = load * (apart / 2 - (apart + 0.6) / 4)
    assert greatest(strip, "flexure", "top bars across")["demand"] == pytest.approx(moment, rel=0.005)
    assert checks(strip, "shear", "top bars across") and any(bars["role"] == "top" for bars in strip["bars"])
    light = only(run(walls, code, 150, fixed=[fixed | {"thickness_mm": 400, "bars": {"top_y": "25x10"}}], **given))
    assert greatest(light, "flexure", "top bars across")["ratio"] > 1


def test_a_strip_under_two_piers_in_line_hogs_between_them():
    walls = [wall(name, (x, 0), (x + 0.8, 0), 0.25, 300, 0) for name, x in (("A", 0), ("B", 3))]
    fixed = [{"columns": ["A"], "size_m": [4.4, 1.0], "centre_m": [1.9, 0]}]
    strip = only(run(walls, "bs8110", 200, fixed=fixed))
    assert greatest(strip, "flexure", "top bars along")["demand"] >= 0.995 * 1.4 * 240 * (1.5 - 4.4 / 4)


@pytest.mark.parametrize(("code", "factor"), [("ec2", 1.35), ("bs8110", 1.4)])
def test_a_wall_that_pulls_on_a_cantilever_adds_to_its_moment(code, factor):
    walls = [wall("A", (0, 0), (6, 0), 0.3, 400, 0), wall("B", (0, 1.1), (6, 1.1), 0.3, -40, 0)]
    strip = only(run(walls, code, 200, fixed=[{"columns": ["A"], "size_m": [6, 2.6]}]))
    slope = -12 * 40 * 1.1 / 2.6**3
    soil = (360 / 2.6 + 0.15 * slope) * 1.15**2 / 2 + slope * 1.15**3 / 3
    assert greatest(strip, "flexure", "bottom")["demand"] == pytest.approx(factor * (soil + 40 * 0.95), rel=0.002)


def test_bars_are_as_close_as_the_band_round_a_short_wall_needs():
    walls, fixed = [wall("W", (0, 0), (0.8, 0), 0.25, 1000, 300)], [{"columns": ["W"], "size_m": [4, 2]}]
    band = greatest(only(run(walls, "aci318-19", 200, fixed=fixed)), "band", "across")
    assert band["demand"] == pytest.approx(step(band, "A_s_req") * 2 / (2 + 1) * 4 / 2) and band["ratio"] <= 1


@pytest.mark.parametrize(
    ("code", "offset", "length", "side"), [("bs8110", 1.5, 0.8, 3.0), ("aci318-19", 0.5, 0.6, 2.8)]
)
def test_a_short_wall_punches_its_strip(code, offset, length, side):
    walls, fixed = [wall("W", (0, 0), (length, 0), 0.25, 1500, 500)], {"columns": ["W"], "size_m": [side, side]}
    load = length * ((1.4 if code == "bs8110" else 1.2) * 1500 + 1.6 * 500)  # 2320 kN for the first
    bars = {"x": "14x20", "y": "14x20"}
    thin = only(run(walls, code, 200, fixed=[fixed | {"thickness_mm": 350 if offset < 1 else 400, "bars": bars}]))
    check = greatest(thin, "punching")
    depth = step(check, "d") / 1000
    assert depth == pytest.approx(thin["pads"][0]["thickness"] - 0.07)
    first, second = length + 2 * offset * depth, 0.25 + 2 * offset * depth
    stress = load * (1 - first * second / side**2) / (2 * (first + second) * depth) / 1000  # 0.874 MPa for the first
    assert check["demand"] == pytest.approx(stress, rel=0.005) and "punching" in failed(thin)
    along = load / side**2 * (side - length) ** 2 / 8
    assert greatest(thin, "flexure", "along")["demand"] == pytest.approx(along, rel=0.005)
    free = only(run(walls, code, 200, fixed=[fixed]))
    assert free["status"] == "pass" and checks(free, "punching")


@pytest.mark.parametrize("code", ["ec2", "aci318-19"])
def test_a_pier_on_a_widened_strip_is_checked_for_punching(code):
    walls = [wall("W", (0, 0), (20, 0), 0.25, 60, 15, "masonry"), wall("P", (10, -0.6), (10, 0.6), 0.3, 900, 300)]
    result = run(walls, code, 120)
    (pad,) = (each for each in result["foundations"] if "P" in each["walls"])
    assert result["status"] == "pass" and pad["type"] == "strip"
    assert step(greatest(pad, "punching", "P"), "P_u") == pytest.approx(
        1.2 * (1665 if code == "ec2" else 1560), rel=0.01
    )


def test_the_tip_of_a_slanted_end_hangs_on_the_bars_beside_it():
    """Cut at 45°: bars lose 0.25 m of their width, and the outer half of the 0.6 m overhang gains 0.45 m of soil."""
    strip = shapely.Polygon([(0, -0.75), (5, -0.75), (6.5, 0.75), (0, 0.75)])
    assert crowding(strip, 0.15, 1) == pytest.approx((1.6 + 0.25 + 0.45) / 1.6, rel=0.015)
    assert crowding(strip, -0.15, -1) == pytest.approx(1.0)


@pytest.mark.parametrize(
    ("code", "ends"), [("ec2", ((-4, -3), (4, 5))), ("ec2", ((-4, -1), (4, 2.6))), ("bs8110", ((-5, -3.5), (4, 5)))]
)
def test_strips_that_a_pad_notches_at_a_slant(code, ends):
    site = Site((column("C", b=0.5, h=0.5, D=2000, L=500),), walls=(wall("W", *ends, 0.3, 250, 60),))
    result = design(site, settings_from({"code": code, "soil": {"bearing_kpa": 250}})).to_dict()
    assert result["status"] == "pass" and any(each["type"] == "strip" for each in result["foundations"])
    assert not faults(result)
