"""A square mat is checked at its inner depth, but its least steel grows with the depth of the outer layer."""

import pytest

from tests.checker import faults
from tests.sites import checks, column, only, run


@pytest.mark.parametrize(("dead", "concrete", "cover"), [(90, 25, 50), (400, 35, 70)])
def test_it_is_that_of_the_outer_layer(dead, concrete, cover):
    """EN 1992-1-1 9.2.1.1. The other codes go by the thickness."""
    results = run(
        [column("C1", 0, 0, 0.3, 0.3, D=dead)], code="ec2", soil={"bearing_kpa": 150},
        materials={"concrete_mpa": concrete, "steel_mpa": 500}, footings={"cover_mm": cover},
    )  # fmt: skip
    foundation = only(results)
    pad, bars = foundation["pads"][0], next(each for each in foundation["bars"] if each["role"] == "bottom")
    width, depth = 2000 * max(x for x, _ in pad["outline"]), 1000 * pad["thickness"] - cover - bars["diameter_mm"] / 2
    found = [each["demand"] for each in checks(foundation, "min_steel") if each["where"].startswith("bottom")]
    assert found == pytest.approx([0.26 * 0.3 * concrete ** (2 / 3) / 500 * width * depth] * 2)
    assert not faults(results)
