"""Strips that meet, share and are grouped, in plans that are turned and written to the millimetre."""

import json
import math
from collections import Counter
from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest
import shapely

import foundation_bim
from foundation_bim.engine.footings.plot import Plot
from foundation_bim.engine.footings.protocol import Brief
from foundation_bim.engine.footings.strip.anchor import anchor_strip
from foundation_bim.model import Frame, Load
from foundation_bim.model.geometry import box
from foundation_bim.model.units import INCH
from tests.checker import faults
from tests.engine.footings.audit import audit, concrete
from tests.engine.footings.sites import basis_of, failed, settings_of, site_of, wall, worst

NO_NECK = {"unit_weight_kn_m3": 25}
NEVER = {"use": "never"}
TURNED = Frame.at((4120.3, 31000.7), 17)


def walls_of(lines, loads, frame=TURNED, material="masonry"):
    ends = [[tuple(round(value, 3) for value in frame.world(point)) for point in line] for line in lines]
    return [wall(f"W{i}", *ends[i], load, load / 4, material=material) for i, load in enumerate(loads)]


def run(members, code="ec2", bearing=150, boundary=None, **tables):
    tables = {"soil": NO_NECK, "raft": NEVER} | tables
    return foundation_bim.design(site_of(members, boundary=boundary), settings_of(code, bearing, **tables))


def sound(result):
    assert result.scheme.passes and {each.type for each in result.scheme.foundations} == {"strip"}
    audit(result.scheme)
    assert not faults(result.to_dict())
    return result.scheme.foundations


@pytest.mark.parametrize(("code", "load", "apart"), [("ec2", 1.35 * 300, 1.5), ("bs8110", 1.4 * 300, 1.8)])
def test_a_shared_strip_cantilevers_from_its_outer_walls(code, load, apart):
    members = [wall("A", (0, 0), (8, 0), 300), wall("B", (0, apart), (8, apart), 300)]
    (strip,) = sound(run(members, code, 150))
    assert strip.pads[0].size[1] == pytest.approx(4.0) and "600.0 kN/m" in strip.reason
    overhang = 2.0 - apart / 2 - 0.125
    bending = worst(strip, "flexure", "bottom bars across the wall, per metre")
    inside = load / 2 * overhang / (load / 0.25 - load / 2)  # where the shear is nil, under the second wall
    assert bending.demand == pytest.approx(load / 4 * (overhang + inside) ** 2 - 2 * load * inside**2, rel=0.01)


def test_a_shared_strip_hogs_between_walls_near_its_edges():
    members = [wall("A", (0, 0), (8, 0), 100), wall("B", (0, 2), (8, 2), 100)]
    result = run(members, "aci318-19", 100, boundary=box(-5, -0.25, 15, 9))
    (strip,) = sound(result)
    width = strip.pads[0].size[1]
    hogging = worst(strip, "flexure", "top bars across the wall, per metre")
    assert hogging.demand == pytest.approx(140 * (1 - width / 4), rel=0.1)
    damaged = deepcopy(result.to_dict())
    damaged["foundations"][0]["bars"] = [bars for bars in damaged["foundations"][0]["bars"] if bars["role"] != "top"]
    assert any(finding.name == "flexure" for finding in faults(damaged))


def test_only_the_length_that_two_walls_run_side_by_side_is_shared():
    strips = sound(run(walls_of([((0, 0), (10, 0)), ((4, 0.8), (6.5, 0.8))], (120, 100))))
    (shared,) = (each for each in strips if len(each.walls) == 2)
    assert len(strips) == 3 and shared.pads[0].size[0] == pytest.approx(2.9, abs=0.01)


@pytest.mark.parametrize(("code", "degrees"), [("ec2", 14), ("aci318-19", 35)])
def test_walls_that_meet_at_a_sharp_angle(code, degrees):
    end = 1 + 6 * math.cos(math.radians(degrees)), 6 * math.sin(math.radians(degrees))
    sound(run(walls_of([((0, 0), (9, 0)), ((1, 0), end)], (90, 70)), code))


def test_a_house_has_few_sections_and_the_same_however_it_is_turned():
    corners = box(0, 0, 9, 7)
    lines = [
        *((corners[i - 1], corners[i]) for i in range(4)),
        ((0, 3), (9, 3)),
        ((0, 3.8), (9, 3.8)),
        ((4, 0), (4, 3)),
    ]
    loads = 74, 95, 81, 102, 88, 66, 58
    square, turned = run(walls_of(lines, loads, Frame(0, 0))).scheme.foundations, sound(run(walls_of(lines, loads)))
    assert Counter(each.section for each in square) == Counter(each.section for each in turned)
    assert len(square) == 6 and len({each.section for each in square}) <= 3
    spacings = np.array([bars.spacing for each in turned for bars in each.bars if not bars.member]) / 0.025
    assert spacings == pytest.approx(spacings.round())


def test_grouping_can_be_turned_off_and_us_spacings_are_whole_inches():
    members = [wall(f"W{i}", (0, 5 * i), (4, 5 * i), 150 + 8 * i) for i in range(3)]
    grouped, apart = (run(members, "aci318-19", units="us", footings=given) for given in ({}, {"grouping": 0}))
    assert [len({each.section for each in result.scheme.foundations}) for result in (grouped, apart)] == [1, 3]
    spacings = np.array([bars.spacing for bars in grouped.scheme.foundations[0].section.bars]) / INCH
    assert spacings == pytest.approx(spacings.round())


@pytest.mark.parametrize(("code", "moment", "bearing"), [("aci318-19", 600, 250), ("ec2", 450, 200)])
def test_a_shear_wall_gets_a_footing_that_runs_on_past_its_ends(code, moment, bearing):
    result = run([wall("W", (0, 0), (4, 0), 375, 70, W=Load(my=moment))], code, bearing, raft={})
    (strip,) = sound(result)
    (length, width), check = strip.pads[0].size, worst(strip, "bearing")
    assert length > 5 and "overturning" in strip.reason and strip.alternative.cost >= strip.alternative.chosen_cost
    assert check.demand > 1500 / length / width and worst(strip, "flexure", "bottom bars along the wall, per metre")
    springs, modulus = 120 * bearing, 22e6
    assert (length - 4) / 2 * (3 * springs / modulus / strip.pads[0].thickness ** 3) ** 0.25 < 0.9


@pytest.mark.parametrize(("code", "modulus", "bearing"), [("ec2", 32.84e6, 80), ("aci318-19", 4700e3 * 30**0.5, 85)])
def test_a_flexible_overhang_counts_only_as_far_as_it_is_stiff(code, modulus, bearing):
    fixed, given = {"columns": ["W"], "size_m": [14, 1.0]}, {"materials": {"concrete_mpa": 30}}
    members = [wall("W", (0, 0), (4, 0), 250)]
    result = run(members, code, bearing, fixed=[fixed | {"thickness_mm": 400}], **given)
    (strip,) = result.scheme.foundations
    stiff = math.pi / 4 / (3 * 120 * bearing / modulus / 0.4**3) ** 0.25
    assert worst(strip, "bearing").demand == pytest.approx(1000 / (4 + 2 * stiff), rel=0.005)
    assert "bearing" in failed(strip) and any("flexible" in note for note in strip.notes)
    passed = deepcopy(result.to_dict())
    passed["foundations"][0]["status"] = "pass"
    assert any(finding.name == "bearing" for finding in faults(passed))


def test_the_end_of_a_wall_punches_a_wide_footing():
    fixed = [{"columns": ["W"], "size_m": [9, 3], "thickness_mm": 600, "bars": {"x": "20x20", "y": "45x20"}}]
    (strip,) = run([wall("W", (0, 0), (6, 0), 900)], "aci318-19", 250, fixed=fixed).scheme.foundations
    check = worst(strip, "punching", "the end of W")
    depth = next(step.result for step in check.steps if step.symbol == "d") / 1000
    force = 1.4 * 5400 / 27 * (3 * (1.5 + 1.5 * depth) - 2 * depth * (0.25 + depth))
    assert check.demand == pytest.approx(force / (5 * depth + 0.25) / depth / 1000, rel=0.005)


@pytest.mark.parametrize("code", ["ec2", "ecp203"])
def test_issued_strips_are_kept_until_they_fail(code, tmp_path):
    lines = [((0, 0), (8, 0)), ((4, 0), (5, 4)), ((0, 8), (5, 8))]
    old, path = run(walls_of(lines, (160, 130, 170)), code).to_dict(), tmp_path / "issued.json"
    path.write_text(json.dumps(old))
    settings = settings_of(code, soil=NO_NECK, raft=NEVER)
    new = foundation_bim.design(site_of(walls_of(lines, (110, 100, 260))), settings, keep=path).to_dict()
    before, after = ({each["walls"][0]: each for each in results["foundations"]} for results in (old, new))
    for name in ("W0", "W1"):
        assert after[name]["revision"]["state"] == "kept"
        assert all(after[name][key] == before[name][key] for key in ("mark", "pads", "section"))
        assert [bars["path"] for bars in after[name]["bars"]] == [bars["path"] for bars in before[name]["bars"]]
    assert after["W2"]["revision"]["state"] == "changed" and "As issued it fails" in after["W2"]["revision"]["why"]
    assert new["status"] == "pass" and not faults(new)


def test_a_wall_on_the_line_is_told_what_would_help():
    scheme = run([wall("W", (0, 0), (6, 0), 150)], boundary=box(-5, -0.125, 12, 9)).scheme
    (item,) = scheme.unfounded
    assert "needs a strip 1.00 m wide" in item.reason and "strips.restrained" in item.reason
    assert "Move the wall 0.38 m" in item.reason or "Move the wall 0.37 m" in item.reason


@pytest.mark.parametrize(("code", "lift", "length"), [("ec2", 120, 2.0), ("bs8110", 240, 4.0)])
def test_a_length_of_strip_holds_a_strap_down_by_the_weight_of_its_wall(code, lift, length):
    member = wall("W", (0, 0), (12, 0), 100)
    basis = basis_of([member], code, soil=NO_NECK)
    brief, pull = Brief(("W",), basis, Plot(basis.site, basis.settings), None), np.zeros((len(basis.combinations), 5))
    pull[:, 0] = -lift * np.array([c.weight_factor for c in basis.combinations]) * 1.3
    anchor = anchor_strip(brief, member, 6.0, [pull], 0.4)
    shape = concrete(anchor.foundation.pads[0])
    assert anchor.carried[0].length == pytest.approx(length) and shape.contains(shapely.Point(6, 0))
    assert worst(anchor.foundation, "uplift", "the strap under W").ratio == pytest.approx(1.3 * lift / (100 * length))
    assert anchor_strip(brief, replace(member, material="masonry"), 6.0, [4 * pull], 0.4) is None


@pytest.mark.parametrize(("code", "lift", "length"), [("ec2", 150, 4.0), ("bs8110", 110, 3.0)])
def test_the_live_load_of_a_wall_holds_no_strap_down(code, lift, length):
    """With it, 1.5 m of the wall would do."""
    member = wall("W", (0, 0), (12, 0), 48, 85)
    basis = basis_of([member], code, soil=NO_NECK)
    brief, pull = Brief(("W",), basis, Plot(basis.site, basis.settings), None), np.zeros((len(basis.combinations), 5))
    pull[:, 0] = -lift * np.array([c.weight_factor * ("L" in c.factors) for c in basis.combinations])
    anchor = anchor_strip(brief, member, 6.0, [pull], 0.4)
    assert anchor.carried[0].length == pytest.approx(length)
    assert worst(anchor.foundation, "uplift", "the strap under W").ratio == pytest.approx(lift / (48 * length))
    short = replace(member, start=(5, 0), end=(7, 0))
    basis = basis_of([short], code, soil=NO_NECK)
    assert anchor_strip(brief._replace(basis=basis), short, 1.0, [pull], 0.4) is None
