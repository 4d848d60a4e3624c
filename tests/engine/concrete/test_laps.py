"""Laps in bars longer than stock, read from the bars as they are drawn."""

import math
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely

from foundation_bim.engine.concrete.cut_bars import BarLayer
from foundation_bim.engine.concrete.lap_checks import lap_checks
from foundation_bim.engine.concrete.laps import Cross, Tension
from foundation_bim.engine.concrete.mesh import lapped_bars
from foundation_bim.model import Frame
from foundation_bim.model.geometry import box
from tests.engine.footings.raft.test_raft import raft
from tests.engine.footings.sites import CODES, basis_of, column, failed
from tests.formulas import assert_steps

ONE = [column("C", 0, 0, 100)]


def laps_by_line(sets):
    """For bars along x: {y: [(start, end) of each lap]}."""
    pieces = {}
    for bars in sets:
        for path in bars.paths():
            pieces.setdefault(round(path[0][1], 4), []).append((path[0][0], path[-1][0]))
    return {y: [(b[0], a[1]) for a, b in pairwise(sorted(own))] for y, own in sorted(pieces.items())}


def assert_staggered(lines):
    for one, other in pairwise(lines.values()):
        for a, b in ((a, b) for a in one for b in other):
            assert max(b[0] - a[1], a[0] - b[1]) >= 0.3 * (a[1] - a[0]) - 1e-6


def layer(basis, diameter, length, count=10, spacing=0.2, **more):
    return lapped_bars(
        "bottom", diameter, (0, 0, 0), (length, 0, 0), basis, count=count, step=(0, spacing, 0), host="pad:0",
        group="B1", layer="B1", spacing=spacing, **more,
    )  # fmt: skip


@pytest.mark.parametrize("code", CODES)
def test_every_bar_is_whole_within_stock_and_lapped_apart_from_its_neighbour(code):
    rng = random.Random(code)
    for stock in (6, 9, 12):
        basis = basis_of(ONE, code, footings={"stock_length_m": stock})
        for _ in range(6):
            length, count = rng.uniform(stock, 45), rng.randint(2, 9)
            stations = np.linspace(0, length, 40)
            tension = Tension(stations, np.array([rng.random() for _ in stations]))
            sets = layer(basis, 0.012 if stock == 6 else 0.016, length, count, legs=(0.4, 0.3), tension=tension)
            lines = laps_by_line(sets)
            assert list(lines) == pytest.approx([0.2 * index for index in range(count)])
            assert max(bars.length for bars in sets) <= stock
            assert sum(bars.count for bars in sets if len(bars.path) == 3) == 2 * count
            assert all(own and min(end - start for start, end in own) >= 0.3 for own in lines.values())
            assert_staggered(lines)
            assert all(check.passes for check in lap_checks(sets, basis))


def test_laps_keep_off_the_peaks():
    stations = np.linspace(0, 20, 201)
    peaks = (2, 6, 10, 14, 18)
    moments = sum(np.clip(1 - np.abs(stations - at), 0, None) for at in peaks)
    for own in laps_by_line(layer(basis_of(ONE), 0.016, 20, tension=Tension(stations, moments))).values():
        assert all(min(abs(x - at) for x in lap for at in peaks) >= 1 - 1e-6 for lap in own)


def test_too_short_a_stock_laps_at_one_section_with_the_full_length():
    basis = basis_of(ONE, "ec2", footings={"stock_length_m": 6}, materials={"concrete_mpa": 20})
    sets = layer(basis, 0.032, 20)
    # fbd = 2.25 x 0.7 x 2.21 / 1.5 = 2.32; lb = 8 x 435 / 2.32 = 1499; alpha 2 = 1 - 0.15 x 18 / 32
    assert max(bars.length for bars in sets) <= 6
    assert all(b - a >= 1.5 * 0.9156 * 1.498 for own in laps_by_line(sets).values() for a, b in own)
    assert len({tuple(own) for own in laps_by_line(sets).values()}) == 1


def test_a_lap_is_lengthened_until_its_outer_thirds_hold_the_cross_steel():
    basis = basis_of(ONE, "ec2")
    across = replace(layer(basis, 0.012, 2, spacing=0.25)[0], layer="B2", group="B2")
    # Half of a 25 is 245 mm², which takes three 12s: a third of the lap is three spacings.
    sets = layer(basis, 0.025, 20, cross=Cross(0.012, 0.25))
    assert {round(b - a, 6) for own in laps_by_line(sets).values() for a, b in own} == {2.25}
    checks = lap_checks([*sets, across], basis)
    assert all(check.passes for check in checks) and (checks[-1].demand, checks[-1].capacity) == pytest.approx(
        (245.4, 339.3), abs=0.1
    )
    assert_steps(step for check in checks for step in check.steps)
    assert [check.unit for check in lap_checks([*layer(basis, 0.025, 20), across], basis) if not check.passes] == [
        "mm²"
    ]


def test_a_short_lap_or_a_crowded_one_fails():
    basis = basis_of(ONE, "bs8110")
    sets = layer(basis, 0.02, 20)
    (x, y, z), end = sets[1].path
    sets[1] = replace(sets[1], path=((x + 0.1, y, z), end))
    assert not lap_checks(sets, basis)[0].passes
    crowded = lap_checks(layer(basis, 0.032, 20, spacing=0.1), basis)[-1]
    assert (crowded.demand, crowded.capacity) == pytest.approx((48, 40))


def test_bars_of_a_slanted_and_holed_outline_share_their_laps():
    basis = basis_of(ONE, "ec2")
    concrete = shapely.Polygon([(0, 0), (30, 0), (24, 8), (11, 8)], [box(14, 3, 16, 4)])
    laid = BarLayer(concrete, Frame(0, 0), 0, "bottom", "B1", 0.2, basis)
    sets = laid.bars(0.016, np.arange(0.1, 8, 0.2), 0.0, 0.5)
    lines = {y: [lap for lap in own if lap[0] < lap[1]] for y, own in laps_by_line(sets).items()}
    assert_staggered(lines)
    assert max(bars.length for bars in sets) <= 12
    assert len({round(lap[0], 3) for own in lines.values() for lap in own}) <= 6
    assert all(check.passes for check in lap_checks(sets, basis))


@pytest.mark.parametrize(("code", "forbidden"), [("aci318-19", 40), ("ecp203", 32)])
def test_a_raft_laps_no_bar_that_its_code_forbids(code, forbidden):
    members = [column(f"C{x}", x, 2, 5000, size=0.8) for x in (2, 12)]
    sizes = {"bar_mm": [25, forbidden]}
    found = raft(members, box(0, 0, 14, 4), code, 400, thickness=1300, footings=sizes)
    assert max(bars.diameter for bars in found.bars if bars.layer) == 0.025
    assert "lap" in {check.name for check in found.checks} - failed(found)
    given = raft(members, box(0, 0, 14, 4), code, 400, thickness=1300, bars={"x": f"24x{forbidden}"})
    assert "lap" in failed(given)


def test_a_rafts_bottom_bars_are_lapped_between_its_columns():
    places = (1.5, 6.5, 11.5, 16.5)
    found = raft([column(f"C{x}", x, 1.5, 1500) for x in places], box(0, 0, 18, 3), "ec2", 200, thickness=650)
    lines = laps_by_line(bars for bars in found.bars if bars.group == "pad:0 B1")
    assert_staggered(lines)
    gaps = [abs((a + b) / 2 - x) - (b - a) / 2 for own in lines.values() for a, b in own for x in places]
    assert 0.5 < min(gaps) < math.inf


@pytest.mark.parametrize(("code", "diameter", "leg"), [("ecp203", 0.02, 0.55), ("ec2", 0.025, 0.55)])
def test_a_bar_that_only_its_bends_make_longer_than_stock_is_lapped(code, diameter, leg):
    basis = basis_of(ONE, code, footings={"stock_length_m": 6})
    for length in np.arange(5.0, 6.3, 0.05):
        peak = Tension(np.array([0, length / 2, length]), np.array([0.0, 1.0, 0.0]))
        for tension in (None, peak):
            sets = layer(basis, diameter, length, legs=(leg, leg), tension=tension, cross=Cross(0.012, 0.25))
            assert max(bars.length for bars in sets) <= 6
