"""Walls too thin for a row of starters at each face."""

import math

import pytest

import foundation_bim
from foundation_bim.model import Load
from tests.checker import faults
from tests.engine.footings.sites import settings_of, site_of, wall, worst
from tests.formulas import assert_steps


def design(code, thickness, load=None, material="concrete", **tables):
    member = wall("W", (0, 0), (4, 0), 0, D=load or Load(40), thickness=thickness, material=material)
    return foundation_bim.design(site_of([member]), settings_of(code, 200, **tables))


@pytest.mark.parametrize("code", ["aci318-19", "ec2"])
@pytest.mark.parametrize(
    ("thickness", "material", "rows"),
    [(0.1, "concrete", 1), (0.1, "masonry", 1), (0.12, "concrete", 1), (0.15, "concrete", 2)],
)
def test_the_bars_of_a_thin_wall_keep_their_cover(code, thickness, material, rows):
    result = design(code, thickness, Load(40, vy=2), material)
    (strip,) = result.scheme.foundations
    assert result.scheme.passes and not faults(result.to_dict())
    assert sum(bars.role == "tie" for bars in strip.bars) == rows
    assert_steps(step for check in strip.checks for step in check.steps)


def test_a_central_row_is_checked_where_it_lies():
    (strip,) = design("aci318-14", 0.1, Load(20, vy=1), materials={"concrete_mpa": 25}).scheme.foundations
    bars, check = next(bars for bars in strip.bars if bars.role == "starter"), worst(strip, "neck", "W, bending")
    assert bars.diameter == 0.01  # 40 of cover, the starter, a horizontal bar of 10, and 40 again: 45 deep
    assert worst(strip, "neck", "W, shear across the wall").capacity == pytest.approx(0.75 * 0.17 * 5 * 45, rel=0.025)
    pull, force = 420e3 * math.pi * 0.01**2 / 4 / 0.25, check.steps[0].result
    block = (pull + force / 0.9) / (0.85 * 25e3)
    assert check.capacity == pytest.approx((0.9 * pull + force) * (0.045 - block / 2), rel=0.05)


@pytest.mark.parametrize(("code", "thickness"), [("bs8110", 0.08), ("ec2", 0.09)])
def test_a_wall_too_thin_for_one_row_fails(code, thickness):
    scheme = design(code, thickness).scheme
    (strip,) = scheme.foundations
    check = worst(strip, "neck", "W, cover")
    assert not scheme.passes and check.column == "W"
    assert (check.demand, check.capacity) == pytest.approx((40 + 10 + 10 + 40, thickness * 1000))
