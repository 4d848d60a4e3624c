"""Two portals on a raft, whose feet push apart. The tension at mid-span follows from statics alone."""

import math

import pytest

from foundation_bim import design
from foundation_bim.engine.footings.raft.slab import Slab
from foundation_bim.engine.footings.raft.trial import analyse
from foundation_bim.model import Column, Frame, Load, Site
from foundation_bim.model.geometry import box
from foundation_bim.settings.files import settings_from
from tests.checker import faults
from tests.engine.footings.raft.test_raft import SOFT, raft
from tests.engine.footings.sites import basis_of, column, worst
from tests.formulas import assert_steps
from tests.random_conditions import random_case


def portals(span, load, thrust, case="D", degrees=0):
    frame, found = Frame.at((0, 0), degrees), []
    for name, x, push in (("A", 0, -thrust), ("B", span, thrust)):
        vx, vy = frame.world((push, 0))
        loads = {"D": Load(load)} | {case: Load(load * (case == "D"), 0, 0, vx, vy)}
        for y in (0, 3):
            at = (round(each, 3) for each in frame.world((x, y)))
            found.append(Column(f"{name}{y}", *at, 0.0, 0.6, 0.6, degrees, loads, "table"))
    return found


def mid_tension(members, code, degrees=0):
    basis = basis_of(members, code)
    outline = Frame.at((0, 0), degrees).world_outline(box(-1, -1, 9, 4))
    slab = Slab(outline, (), None, degrees, [member.name for member in members], (), basis)
    tension = analyse(slab, 0.5).cells[0].tension
    return None if tension is None else tension[len(tension) // 2].sum(axis=0).max()


@pytest.mark.parametrize(("code", "case", "degrees", "factor"), [("aci318-19", "D", 0, 1.4), ("ec2", "L", 33, 1.5)])
def test_the_whole_thrust_crosses_mid_span(code, case, degrees, factor):
    found = mid_tension(portals(8, 500, 300, case, degrees), code, degrees)
    assert 0.999 <= found / (factor * 600) < (1.03 if case == "D" else 1.35)


def test_feet_that_push_together_give_no_tension_between_them():
    assert mid_tension(portals(8, 500, -300), "aci318-19") < 0.05 * 840


def test_a_light_wind_on_every_column_is_not_analysed():
    members = [column(f"C{x}{y}", x, y, 500, W=Load(vx=5)) for x in (0, 8) for y in (0, 3)]
    assert mid_tension(members, "ec2") is None


@pytest.mark.parametrize(
    ("code", "span", "load", "thrust", "factor", "share"),
    [("aci318-19", 8, 500, 300, 1.4, 0.9), ("ec2", 6, 600, 500, 1.35, 1 / 1.15), ("bs8110", 6, 600, 250, 1.4, 0.95)],
)
def test_the_bars_hold_bending_and_tension_together(code, span, load, thrust, factor, share):
    """Rigid, so the moment about the soffit at mid-span is that of a uniform pressure and the thrust's height."""
    members = portals(span, load, thrust)
    found = raft(members, box(-1.5, -1, span + 1.5, 4), code, 300, soil=SOFT)
    assert found.passes
    pad, tension = found.pads[0], 2 * factor * thrust
    moment = 2 * factor * load * (span / 2 - (span + 3) / 4) + tension * -pad.bottom
    check = worst(found, "flexure", "top bars along x")
    steps = {step.symbol: step.result for step in check.steps}
    assert 0.85 < steps["n_u"] / (tension / 5) < 2  # it gathers behind the columns
    steel = sum(
        bars.count * math.pi * bars.diameter**2 / 4
        for bars in found.bars
        if bars.layer == "T1" and min(p[0] for p in bars.path) < span / 2 < max(p[0] for p in bars.path)
    )
    force = steel * share * 1e3 * basis_of(members, code).code.steel_mpa
    assert force * (pad.thickness - 0.06) > moment + tension * pad.thickness / 2
    for each in found.checks:
        assert_steps(each.steps)


@pytest.mark.parametrize(
    ("code", "lost"),
    [
        ("ec2", lambda f: 0.15),
        ("bs8110", lambda f: 0.6),
        ("aci318-19", lambda f: 0.75 / 6),
        ("aci318-14", lambda f: 0.75 * 0.17 * f**0.5 / 3.5),
        ("ecp203", lambda f: 0.3 * 0.16 * (f / 1.5) ** 0.5),
    ],
)
def test_tension_takes_from_the_shear_strength(code, lost):
    members = portals(8, 500, 300)
    check = worst(raft(members, box(-1, -1, 9, 4), code, 300, soil=SOFT, thickness=600), "shear")
    steps = {step.symbol: step.result for step in check.steps}
    assert steps["n_u"] > 100
    expected = lost(basis_of(members, code).code.concrete_mpa) * steps["n_u"] / 600
    assert steps["v_N"] == pytest.approx(expected)
    assert check.demand > steps["V_u"] + 1e3 * expected * steps["b"] * 0.45


def test_the_checker_finds_a_raft_designed_without_its_tension(monkeypatch):
    site = Site(tuple(portals(8, 500, 500)))
    settings = settings_from(
        {"code": "aci318-19", "raft": {"use": "always"}, "soil": {"bearing_kpa": 60, "depth_m": 0.6}}
    )
    results = design(site, settings).to_dict()
    assert results["status"] == "pass"
    assert not faults(results)
    monkeypatch.setitem(analyse.__globals__, "tensions", lambda *_: None)
    assert "flexure" in {finding.name for finding in faults(design(site, settings).to_dict())}


def test_heavy_columns_less_than_a_depth_apart_get_a_raft():
    site, settings = random_case(700279)
    results = design(site, settings_from(settings)).to_dict()
    assert results["status"] == "pass"
    assert not faults(results)
