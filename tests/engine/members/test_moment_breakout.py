"""Starters that a moment stretches, and those of a lifted wall. Expected figures are worked here."""

import copy
import math

import numpy as np
import pytest

from foundation_bim import design
from foundation_bim.model import Load, Site, Wall
from foundation_bim.settings.files import settings_from
from tests.checker import faults
from tests.engine.members.column.test_breakout import LINE, SINGLE, drawn, fixed_pad
from tests.sites import checks, column, failed, only, run, step

# The factors on a dead load that helps and on the wind, and the design stress over √f that cracks a joint.
FACTORS = {"aci318-19": (0.9, 1.0), "ec2": (1.0, 1.5), "bs8110": (1.0, 1.4), "ecp203": (0.9, 1.3)}
CRACKING = {"aci318-19": 0.7 * 0.29, "ec2": 0.29 / 1.5}


def wall(name="W", length=10.0, thickness=0.25, y=0.0, turn=0.0, **loads):
    cases = {case: Load(*load) if isinstance(load, tuple) else Load(load) for case, load in loads.items()}
    end = (length * math.cos(turn), y + length * math.sin(turn))
    return Wall(name, (0.0, y), end, 0.0, thickness, cases, "table", material="concrete")


def run_walls(walls, code="aci318-19", size=None, thickness=None, kind="strip", columns=(), **settings):
    fixed = {"columns": [each.name for each in (*walls, *columns)], "type": kind, "size_m": size}
    settings = {"code": code, "soil": {"bearing_kpa": 250, "depth_m": 1.0}, "columns": {"braced": True}} | settings
    if thickness:
        settings["fixed"] = [{key: value for key, value in fixed.items() if value} | {"thickness_mm": thickness}]
    return design(Site(tuple(columns), tuple(walls)), settings_from(settings)).to_dict()


def breakout(result, name):
    return max((c for f in result["foundations"] for c in checks(f, "breakout", name)), key=lambda c: c["ratio"])


def starters(result, name):
    return [b for b in only(result)["bars"] if b["role"] == "starter" and b["host"] == f"column:{name}"]


def feet_depth(result, name="W"):
    pad, bars = only(result)["pads"][0], starters(result, name)[0]
    return (pad["bottom"] + pad["thickness"] - bars["path"][-1][2]) * 1e3 - bars["diameter_mm"] / 2


def lever(result, thickness):
    """Of a wall, in mm, and the thrust's arm about the compression."""
    depth = thickness - result["materials"]["cover_mm"] - 10
    return 0.85 * depth, thickness / 2 - 0.15 * depth


def one_cone(result, depth):
    return SINGLE[result["code"]](result["materials"]["concrete_mpa"]) * depth**1.5 / 1000


def thinned(result, by):
    """The same footing with its soffit, its mat and the starters' feet raised."""
    result = copy.deepcopy(result)
    foundation = only(result)
    pad = foundation["pads"][0]
    middle = pad["bottom"] + pad["thickness"] / 2
    for bars in foundation["bars"]:
        bars["path"] = [[x, y, z + by * (z < middle)] for x, y, z in bars["path"]]
    pad["bottom"], pad["thickness"] = pad["bottom"] + by, pad["thickness"] - by
    return result


@pytest.mark.parametrize(("code", "thickness", "dead", "moment"), [("aci318-19", 250, 30, 70), ("ec2", 300, 40, 75)])
def test_a_wall_bent_across_tears_out_of_a_thin_strip(code, thickness, dead, moment):
    bent = wall(thickness=thickness / 1000, D=dead, W=(0, moment, 0, 0, 0))
    result = run_walls([bent], code, [10.2, 4.0], 350)
    found, depth, (z, arm), (least, wind) = (
        breakout(result, "W"), feet_depth(result), lever(result, thickness), FACTORS[code],
    )  # fmt: skip
    assert found["demand"] == pytest.approx((wind * moment * 1e3 - least * dead * arm) / z, rel=0.01)
    cone = one_cone(result, depth) * 1000 / (3 * depth) * (2 - z / 1.5 / depth)
    joint = CRACKING[code] * math.sqrt(result["materials"]["concrete_mpa"]) * depth
    assert found["capacity"] == pytest.approx(max(cone, joint), rel=1e-3)
    assert "breakout" in failed(only(result))


@pytest.mark.parametrize("code", FACTORS)
def test_a_strip_thickens_until_it_holds_a_bent_wall(code):
    turn = math.radians(33)
    bent = wall(turn=turn, D=60, W=(0, 55 * math.cos(turn), 55 * math.sin(turn), 0, 0))
    result = run_walls([bent], code)
    (z, arm), (least, wind) = lever(result, 250), FACTORS[code]
    assert result["status"] == "pass" and not faults(result)
    assert breakout(result, "W")["demand"] == pytest.approx((wind * 55e3 - least * 60 * arm) / z, rel=0.01)
    assert not any("cone" in line for line in result["assumptions"])


@pytest.mark.parametrize(("code", "moment", "thickness"), [("aci318-19", 150, 900), ("ec2", 110, 900)])
def test_feet_turn_inward_where_the_cone_is_too_weak(code, moment, thickness):
    result = run_walls([wall(thickness=0.3, D=150, W=(0, moment, 0, 0, 0))], code, [10.2, 3.5], thickness)
    found, depth = breakout(result, "W"), feet_depth(result)
    joint = CRACKING[code] * math.sqrt(result["materials"]["concrete_mpa"]) * depth
    assert found["capacity"] == pytest.approx(joint, rel=1e-3) and found["ratio"] <= 1
    for bars in starters(result, "W"):
        stem, toe = bars["path"][0][1], bars["path"][-1][1]
        assert stem * toe < 0 and abs(toe) > 0.15
    first, second = (bars["path"][0][0] for bars in starters(result, "W"))
    assert abs(first - second) >= starters(result, "W")[0]["diameter_mm"] / 1000 - 1e-6


def test_a_slight_moment_changes_nothing():
    result = run_walls([wall(D=200, W=(0, 5, 0, 0, 0))])
    assert not checks(only(result), "breakout")
    assert all(abs(bars["path"][-1][1]) > abs(bars["path"][0][1]) for bars in starters(result, "W"))


@pytest.mark.parametrize(("code", "wind"), [("aci318-19", 320), ("bs8110", 200)])
def test_a_lifted_wall_hangs_on_both_faces(code, wind):
    result = run_walls([wall(D=50, W=-wind)], code, [10.2, 4.0], 350)
    found, depth, (least, factor) = breakout(result, "W"), feet_depth(result), FACTORS[code]
    faces = np.ptp([bars["path"][0][1] for bars in starters(result, "W")]) * 1e3
    assert found["demand"] == pytest.approx(factor * wind - least * 50, rel=0.01)
    assert found["capacity"] == pytest.approx(
        one_cone(result, depth) * 1e3 * (faces + 3 * depth) / 9 / depth**2, rel=0.02
    )
    assert "breakout" in failed(only(result))


@pytest.mark.parametrize(("code", "case", "factor"), [("aci318-19", "E", 0.75), ("ec2", "W", 1.0)])
def test_the_end_of_a_shear_wall_pulls_its_own_cone(code, case, factor):
    result = run_walls([wall(length=2.0, D=100, **{case: (0, 0, 400, 0, 0)})], code, [7, 2.6], 500)
    found, depth, (least, wind) = breakout(result, "W"), feet_depth(result), FACTORS[code]
    swing = 6 * wind * 400 / 2
    peak = swing - least * 100
    length = 2000 * peak / (2 * swing)
    assert found["demand"] == pytest.approx(peak * length / 2000, rel=0.01)
    area = (length - 180 + 3 * depth) * (160 + 3 * depth)
    cone = factor * one_cone(result, depth) * area / 9 / depth**2 / (1 + length / 9 / depth)
    assert found["capacity"] == pytest.approx(cone, rel=0.03) and found["ratio"] > 1.4


def test_a_raft_thickens_for_a_bent_wall():
    columns = [column(f"C{i}", 6.0 * (i % 2), 6.0 * (i // 2) - 3, D=300) for i in range(4)]
    bent = wall(length=6.0, D=60, W=(0, 70, 0, 0, 0))
    thin = run_walls([bent], thickness=350, kind="raft", columns=columns)
    fixed = [{"columns": ["W", *(each.name for each in columns)], "type": "raft"}]
    sized = run_walls([bent], columns=columns, fixed=fixed)
    assert "breakout" in failed(only(thin))
    assert sized["status"] == "pass" and only(sized)["pads"][0]["thickness"] > 0.35
    depth, (z, arm) = feet_depth(sized), lever(sized, 250)
    cone = one_cone(sized, depth) * (6000 + 3 * depth) / (3 * depth) * (2 - z / 1.5 / depth)
    assert 6 * (70e3 - 54 * arm) / z <= cone


def test_a_pad_thickens_for_a_bent_wall_that_stands_on_it():
    result = run_walls([wall(length=8.0, D=60, W=(0, 45, 0, 0, 0))], "ec2", columns=[column("A", 4.0, D=500)])
    (pad,) = (foundation for foundation in result["foundations"] if "A" in foundation["columns"])
    assert result["status"] == "pass" and checks(pad, "breakout", "W")


def test_twin_walls_share_their_concrete():
    twins = [wall(name, y=y, D=50, L=40, W=-150) for name, y in (("W", 0.0), ("V", 0.3))]
    result = run_walls(twins, thickness=400, kind="raft", size=[12, 5])
    found = breakout(result, "W")
    reach = 3 * step(found, "h_ef") + 150
    assert step(found, "T_n") / step(found, "T_s") == pytest.approx((reach - 300) / reach, rel=0.1)


def cracked_tension(result, force, moment):
    """Four corner bars in a 500 square with n = 15: the pull in two of them, in kN, and its lever, in mm."""
    cage, steel = drawn(result)[1], 15 * 2 * math.pi * 25**2 / 4
    x = np.linspace(1, 499, 50_000)
    parts = np.array([500 * x * x / 2, steel * (x - 250 + cage / 2), steel * (x - 250 - cage / 2)])
    arms = np.array([250 - x / 3, np.full_like(x, cage / 2), np.full_like(x, -cage / 2)])
    at = np.abs(parts.sum(axis=0) * moment * 1e3 - (parts * arms).sum(axis=0) * force).argmin()
    parts, arms = parts[:, at] * force / parts[:, at].sum(), arms[:, at]
    return -parts[2], parts[:2] @ arms[:2] / parts[:2].sum() + cage / 2


@pytest.mark.parametrize(("code", "dead", "moment"), [("aci318-19", 300, 200), ("bs8110", 400, 150)])
def test_a_column_s_moment_pulls_one_row_of_starters(code, dead, moment):
    bent = column("A", b=0.5, h=0.5, D=dead, W=(0, 0, moment, 0, 0))
    result = fixed_pad([bent], 350, size=4, code=code, bars={"A": "4x25"})
    found, (depth, cage), (least, wind) = breakout(result, "A"), drawn(result), FACTORS[code]
    pull, z = cracked_tension(result, least * dead, wind * moment)
    assert found["demand"] == pytest.approx(pull, rel=0.01)
    cone = one_cone(result, depth) * (1 + cage / 3 / depth) * max(2 - z / 1.5 / depth, 1)
    assert found["capacity"] == pytest.approx(cone, rel=0.01) and found["ratio"] > 1


@pytest.mark.parametrize(("code", "dead", "moment"), [("aci318-19", 300, 200), ("ec2", 400, 150)])
def test_the_compression_is_not_counted_once_an_edge_cuts_the_cone(code, dead, moment):
    bent = column("A", b=0.5, h=0.5, D=dead, W=(0, 0, moment, 0, 0))
    result = fixed_pad([bent], 750, size=2.2, code=code, bars={"A": "4x25"})
    found, (depth, cage) = breakout(result, "A"), drawn(result)
    edge = 1100 - cage / 2
    assert 0.85 < edge / (1.5 * depth) < 1 and step(found, "psi_M") == 1
    depth = edge / 1.5  # three edges cut the cone
    assert found["capacity"] == pytest.approx(one_cone(result, depth) * (1 + cage / 3 / depth), rel=0.01)


@pytest.mark.parametrize("code", ["aci318-19", "bs8110"])
def test_nor_is_it_under_a_wall_on_a_narrow_strip(code):
    result = run_walls([wall(D=60, W=(0, 20, 0, 0, 0))], code, [10.2, 1.4], 700)
    found = breakout(result, "W")
    assert 1.5 * feet_depth(result) > 700 and step(found, "psi_M") == 1


@pytest.mark.parametrize(
    ("code", "length", "moment", "bearing", "known"),
    [("ecp203", 5.0, 600, 200, ([11, 3.0], 800)), ("ec2", 6.0, 750, 400, ([10, 3.5], 1000))],
)
@pytest.mark.parametrize("kind", ["raft", "strip"])
def test_a_shear_wall_s_foundation_widens_for_its_cone(code, length, moment, bearing, known, kind):
    shear_wall = wall(length=length, thickness=0.3, D=300, L=80, W=(0, 0, moment, 50, 0))
    soil = {"bearing_kpa": bearing}
    result = run_walls([shear_wall], code, soil=soil, raft={"use": "always" if kind == "raft" else "auto"})
    (pad,), (least, wind), depth = only(result)["pads"], FACTORS[code], feet_depth(result)
    long, wide = np.ptp(pad["outline"], axis=0)
    assert result["status"] == "pass" and only(result)["type"] == kind and not faults(result)
    assert long * wide * pad["thickness"] <= math.prod(known[0]) * known[1] / 1000
    assert kind == "strip" or wide > 3 * depth / 1000
    # The stretched end, as a triangle of load on a cone that only a strip's sides may cut.
    swing = 6 * wind * (moment - 50 * (pad["bottom"] + pad["thickness"])) / length
    peak = swing - least * 300
    stretched = 1000 * length * peak / (2 * swing)
    area = (stretched + 3 * depth) * min(220 + 3 * depth, 1000 * wide if kind == "strip" else math.inf)
    assert peak * stretched / 2000 <= one_cone(result, depth) * area / 9 / depth**2 / (1 + stretched / 9 / depth)


@pytest.mark.parametrize("code", ["aci318-19", "ecp203"])
def test_an_edge_column_keeps_its_strap_and_its_outer_feet_turn_inward(code):
    columns = [column("A", D=300, W=(0, 0, 70, 15, 0)), column("B", 5, D=900)]
    result = run(columns, LINE, code=code, soil={"bearing_kpa": 150})
    assert result["status"] == "pass" and only(result)["type"] == "strap" and not faults(result)
    assert breakout(result, "A")["demand"] > 50
    outer = min(starters(result, "A"), key=lambda bars: bars["path"][0][0] + abs(bars["step"][0]))
    assert outer["path"][-1][0] - outer["path"][0][0] > 0.4


@pytest.mark.parametrize("code", ["aci318-19", "ec2"])
@pytest.mark.parametrize("kind", ["column", "across", "along"])
def test_the_checker_catches_a_thinned_footing(kind, code):
    if kind == "column":
        result = run([column("A", b=0.5, h=0.5, D=300, W=(0, 0, 220, 0, 0))], code=code, soil={"bearing_kpa": 250})
    elif kind == "across":
        result = run_walls([wall(D=30, W=(0, 70, 0, 0, 0))], code)
    else:
        result = run_walls([wall(length=2.0, D=100, W=(0, 0, 280, 0, 0))], code, [5, 4], 900)
    assert result["status"] == "pass" and not faults(result)
    thin = thinned(result, only(result)["pads"][0]["thickness"] - 0.25)
    assert "breakout" in {finding.name for finding in faults(thin)}


@pytest.mark.parametrize(
    ("code", "thickness", "relied", "said"),
    [
        ("aci318-19", 550, True, True),
        ("bs8110", 750, True, True),
        ("ec2", 750, True, False),
        ("ec2", 1100, False, False),
    ],
)
def test_a_pass_that_needs_the_compression_says_so_where_the_code_lacks_it(code, thickness, relied, said):
    bent = column("A", b=0.5, h=0.5, D=300, W=(0, 0, 250, 0, 0))
    result = fixed_pad([bent], thickness, size=4, code=code, bars={"A": "4x25"})
    found, (depth, cage), (least, wind) = breakout(result, "A"), drawn(result), FACTORS[code]
    bare = cracked_tension(result, least * 300, wind * 250)[0] / one_cone(result, depth) / (1 + cage / 3 / depth)
    assert found["ratio"] <= 1 and (bare > 1) == relied
    marked = [each["result"] for each in found["steps"] if each["symbol"] == "u_0"]
    assert marked == pytest.approx([bare] * relied, rel=0.01)
    assert any("has no such factor" in line for line in result["assumptions"]) == said


@pytest.mark.parametrize(("thickness", "said"), [(500, True), (1200, False)])
def test_so_does_a_wall_s(thickness, said):
    result = run_walls([wall(D=30, W=(0, 55, 0, 0, 0))], "aci318-19", [10.2, 4.0], thickness)
    depth, (z, arm) = feet_depth(result), lever(result, 250)
    assert breakout(result, "W")["ratio"] <= 1
    assert ((55e3 - 27 * arm) / z > one_cone(result, depth) * 1000 / (3 * depth)) == said
    assert any("has no such factor" in line for line in result["assumptions"]) == said
