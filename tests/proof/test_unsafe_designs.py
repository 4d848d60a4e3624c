"""Designs that version 0.1.0 passed and should not have, kept as it wrote them. The figures are worked by hand."""

import json
from pathlib import Path

import pytest

from tests.checker import faults


def worst(case, name, where=""):
    results = json.loads((Path(__file__).parent / "unsafe" / f"{case}.json").read_text(encoding="utf-8"))
    assert results["status"] == "pass"
    found = faults(results, clashes=False)  # the bars are stored without their shapes
    return max((f for f in found if f.name == name and where in f.where), key=lambda fault: fault.ratio)


@pytest.mark.parametrize(
    ("case", "name", "demand", "capacity"),
    [
        # 2500 / 15.26 × (1 + 6 × 0.515 / 5.45), and 7 kPa for each metre of concrete in place of soil
        ("live-on-one-column", "bearing", 257 + 7 * 0.85, 200),
        ("live-on-one-no-top-bars", "bearing", 225 + 7 * 0.55, 200),  # 1700 / 12.24 × (1 + 6 × 0.494 / 4.8)
        ("footing-above-ground", "bearing", 110, 100),  # 98.2 + 0.55 × 25 − 0.1 × 18
        ("pad-on-rock", "tie", 1212, 1049),  # 1800 × 0.44 / (0.9 × 0.726), and 2413 mm² at 435 MPa
        ("plain-base", "plain_base", 1.69, 0.96),  # 3 × 0.407 × (0.40 / (0.85 × 0.40))², and 0.8 × 1.8 / 1.5
        ("ec2-uplift", "uplift", 330, 302),  # 1.5 × 220, and 0.9 × (60 + 275)
    ],
)
def test_figures(case, name, demand, capacity):
    assert worst(case, name)[2:4] == pytest.approx((demand, capacity), rel=0.01)


def test_wind_on_one_column_turns_the_footing():
    """Friction holds 0.66 of what it would in plain sliding, which had nothing to spare."""
    assert worst("wind-on-one-column", "turning").ratio == pytest.approx(1 / 0.66, rel=0.02)


def test_live_load_on_one_column_hogs_a_footing_with_no_top_bars():
    hogging = worst("live-on-one-no-top-bars", "flexure", "top")
    assert hogging.demand > 10 and hogging.capacity == 0


def test_a_corner_strap_that_starts_at_the_middle_of_its_column():
    assert worst("corner-strap", "strap_seat", "top bars").capacity == 0
    assert worst("corner-strap", "anchorage", "top").fails


def test_a_straps_bars_are_not_anchored_behind_the_column():
    """At least the 1220 kN of a crack 0.89 m long, against 984 with every factor at its kindest."""
    end = worst("strap-end-anchorage", "anchorage", "top, 0.30 m along")
    assert 1220 <= end.demand <= 1400 and 750 <= end.capacity <= 984


def test_a_footing_on_the_side_of_its_neighbours_excavation():
    step = worst("two-levels", "level")
    assert step.demand == pytest.approx(2.05) and 0.21 <= step.capacity <= 0.28


@pytest.mark.parametrize(("case", "face"), [("pier-on-a-strip", "bottom"), ("pier-that-pulls", "top")])
def test_a_pier_whose_load_is_spread_along_a_whole_strip(case, face):
    assert worst(case, "spread", face).ratio > 3
