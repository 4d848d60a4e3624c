from dataclasses import replace

import pytest
from pytest import approx

from tests.checker import faults
from tests.random_sites import random_site, results_of
from tests.sites import checks, column, only, run, step

GIVEN = {"code": "bs8110", "soil": {"bearing_kpa": 200}, "columns": {"design": False}, "footings": {"plain_mm": 0}}


def pair(first, second):
    """On a 6 x 3 m pad that is as thick as it is deep, so that no neck adds weight. 1.4D governs."""
    pad = {"columns": ["C1", "C2"], "size_m": (6, 3), "thickness_mm": 700, "centre_m": (2, 0)}
    settings = GIVEN | {"soil": {"bearing_kpa": 200, "depth_m": 0.7}}
    return only(run([first, second], fixed=[pad], **settings))


def demand(footing, where):
    return max(check["demand"] for check in checks(footing, "flexure", where))


def test_opposite_moments_across_a_pad_twist_it():
    footing = pair(column("C1", D=(1000, 300)), column("C2", 4, D=(1000, -300)))
    hogging, torque = 1400 * 2 - 2800 / 6 * 3**2 / 2, 1.4 * 300
    assert demand(footing, "top x") == approx(hogging + torque / 2)
    for face in ("bottom", "top"):
        assert demand(footing, f"{face} y, twist") == approx(torque / (2 * 3) * 4)


def test_twist_adds_to_the_hidden_beams():
    twisted = pair(column("C1", D=(1000, 300)), column("C2", 4, D=(1000, -300)))
    alike = pair(column("C1", D=(1000, 300)), column("C2", 4, D=(1000, 300)))
    (check,) = checks(twisted, "flexure", "bottom y, hidden beam under C1")
    inner_half = step(check, "M_u") / step(check, "m_u") / 2
    assert check["demand"] - demand(alike, "bottom y, hidden beam under C1") == approx(420 / 6 * inner_half)


def test_a_pad_under_a_straight_row_does_not_twist():
    footing = pair(column("C1", D=1000), column("C2", 4, D=1000))
    assert demand(footing, "top x") == approx(700)
    assert not checks(footing, "flexure", "twist")


@pytest.mark.parametrize(("code", "off"), [("aci318-14", 0.15), ("ec2", 0.25)])
def test_slanted_cuts_hold_under_columns_that_stand_off_one_line(code, off):
    columns = [column("A", D=900, L=300), column("B", 2.4, off, D=1300, L=500), column("C", 5, D=700, L=350)]
    result = run(columns, code=code, soil={"bearing_kpa": 200}, fixed=[{"columns": list("ABC"), "type": "combined"}])
    assert (only(result)["type"], result["status"]) == ("combined", "pass")
    assert faults(result) == []


def test_a_trapezoid_near_its_least_steel_holds():
    site, settings = random_site(4)
    site = replace(site, columns=tuple(each for each in site.columns if each.name in ("C2", "C6")))
    result = results_of(site, settings | {"fixed": [{"columns": ["C2", "C6"], "type": "combined"}]})
    assert (only(result)["pads"][0]["shape"], result["status"]) == ("trapezoid", "pass")
    assert max(check["ratio"] for check in checks(only(result), "min_steel")) > 0.9 and faults(result) == []
