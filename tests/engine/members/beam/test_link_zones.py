"""A strap's links in zones, against shears and capacities worked out here."""

import math
from itertools import pairwise

import numpy as np
import pytest

from foundation_bim import design
from foundation_bim.model import Site
from foundation_bim.model.geometry import box
from foundation_bim.settings.files import settings_from
from tests.checker import faults
from tests.formulas import assert_steps
from tests.report import written
from tests.sites import checks, column, only, run

COLUMNS = column("A", 0, 0, 0.3, 0.5, D=900, L=400), column("B", 6.5, 0, 0.5, 0.5, D=1400, L=600)
PLOT = box(-0.15, -15, 25, 15)


def given(code, steel, **more):
    materials = {"concrete_mpa": 25, "steel_mpa": steel}
    return {"code": code, "materials": materials, "soil": {"bearing_kpa": 250}, **more}


def outer_links(footing):
    """Where each stands, and the spacing of its zone."""
    own = [bars for bars in footing["bars"] if bars["role"] == "stirrup" and bars["group"].endswith(" 1")]
    return sorted((b["path"][0][0] + i * b["step"][0], b["spacing"]) for b in own for i in range(b["count"]))


@pytest.mark.parametrize(("code", "steel", "load"), [("ec2", 500, 1815), ("bs8110", 460, 1900)])
def test_the_links_widen_where_the_shear_has_fallen(code, steel, load):
    result = run(COLUMNS, PLOT, **given(code, steel))
    footing, links = only(result), outer_links(only(result))
    close, wide = links[0][1], max(spacing for _, spacing in links)
    assert wide >= 1.5 * close and all(round(spacing * 1000) % 25 == 0 for _, spacing in links)
    assert all(b - a <= max(s, t) + 1e-6 for (a, s), (b, t) in pairwise(links) if a > 0.15 and b < 6.25)

    # The lever, without the strap's weight: the pad's reaction, and the shear that is left between the pads.
    length = max(x for x, _ in footing["pads"][0]["outline"]) + 0.15
    reaction = load * 6.5 / (6.5 - length / 2 + 0.15)
    start = max(x for x, spacing in links if spacing == close and x < 4)
    depth = footing["straps"][0]["depth"]
    behind = np.linspace(start - 0.4 * depth, 6.25)
    shear = np.abs(load - reaction * np.minimum((behind + 0.15) / length, 1)).max()
    (check,) = checks(footing, "shear", "zone 2")
    assert 0.97 * shear <= check["demand"] <= check["capacity"]
    assert check["demand"] < 0.7 * max(each["demand"] for each in checks(footing, "shear", "strap"))
    assert not faults(result)


def test_the_checker_catches_the_wide_spacing_under_the_high_shear():
    result = run(COLUMNS, PLOT, **given("ec2", 500))
    footing = only(result)
    first = [bars for bars in footing["bars"] if "stirrups zone 1" in bars["group"]]
    assert first
    for bars in first:
        bars.update(count=math.ceil(bars["count"] / 3), step=[3 * each for each in bars["step"]])
    assert "shear" in {fault.name for fault in faults(result)}


def test_us_spacings_are_whole_inches():
    spacings = {s for _, s in outer_links(only(run(COLUMNS, PLOT, **given("aci318-19", 420, units="us"))))}
    assert len(spacings) > 1 and all(s / 0.0254 == pytest.approx(round(s / 0.0254)) for s in spacings)


def test_the_drawings_call_up_each_zone_and_its_working_holds(tmp_path):
    result = design(Site(COLUMNS, boundary=PLOT), settings_from(given("ec2", 500)))
    result.write(tmp_path, "dxf")
    text = written.drawing_text(tmp_path)
    assert all(f"LINKS, ZONE {zone}" in text and f"ZONE {zone}: " in text for zone in (1, 2))
    zoned = [check for check in result.scheme.foundations[0].checks if "zone 2" in check.where]
    assert {check.name for check in zoned} == {"shear", "min_steel", "spacing", "anchorage"}
    for check in zoned:
        assert_steps(check.steps)
