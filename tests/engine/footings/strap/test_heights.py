"""Straps above their pads, high on walls, and between pads at two levels."""

from copy import deepcopy
from functools import cache

import pytest
import shapely
from pytest import approx

from foundation_bim.engine.footings.strap.levels import _roomy
from foundation_bim.engine.members.beam.section import Section
from foundation_bim.errors import InputError
from foundation_bim.model import Site
from foundation_bim.model.geometry import box
from tests.checker import faults
from tests.engine.footings.strap.linked import linked
from tests.random_sites import random_site, results_of
from tests.sites import checks, column, greatest, only, run, step

PLOT = box(-0.2, -15, 25, 15)
CODES = ["aci318-19", "ecp203"]


def columns(moment=0.0):
    return column("A", D=(500, moment, 0), L=200), column("B", 6, 0, 0.5, 0.5, D=1100, L=400)


@cache
def strapped(code, level, depth=3.0, moment=0.0, **prices):
    soil, footings = {"bearing_kpa": 250, "depth_m": depth}, {"strap_level": level}
    site = Site(columns(moment), boundary=PLOT)
    return linked(site, "A>B", code=code, soil=soil, footings=footings, prices=prices).to_dict()


def top(body):
    return body["bottom"] + body.get("thickness", body.get("depth"))


@pytest.mark.parametrize("code", CODES)
def test_a_strap_above_lies_on_both_its_pads_and_is_tied_to_the_edge_one(code):
    result = strapped(code, "above", 1.5)
    footing = only(result)
    (beam,), pads = footing["straps"], footing["pads"]
    assert footing["status"] == "pass"
    assert [top(pad) for pad in pads] == approx([beam["bottom"]] * 2)
    assert top(beam) <= 1e-9
    assert not faults(result)
    bare = deepcopy(result)
    only(bare)["bars"] = [bars for bars in footing["bars"] if "wall links" not in bars["group"]]
    assert [fault.name for fault in faults(bare)] == ["min_steel"]


@pytest.mark.parametrize("code", CODES)
def test_a_high_strap_stands_on_a_wall_as_long_as_its_pad(code):
    result = strapped(code, "high")
    footing = only(result)
    (beam,), pad = footing["straps"], footing["pads"][0]
    assert (footing["status"], top(beam)) == ("pass", approx(0))
    assert not faults(result)
    (wall,) = (neck for neck in footing["necks"] if neck["top"] == approx(beam["bottom"]))
    plan, under = shapely.Polygon(wall["outline"]), shapely.Polygon(pad["outline"])
    assert (plan.bounds[::2], wall["bottom"]) == (approx(under.bounds[::2]), approx(top(pad)))
    # The lever rule, with the wall and between none and all of the beam.
    reaction, weight = 700 * 6 / (6 - under.centroid.x), 7 * plan.area * (wall["top"] - wall["bottom"])
    extra = step(greatest(footing, "bearing", "A"), "P") - reaction - weight
    assert 0 < extra < 25 * 6 * beam["width"] * beam["depth"]
    without = deepcopy(result)
    only(without)["necks"].remove(wall)
    assert "strap_seat" in {fault.name for fault in faults(without)}


@pytest.mark.parametrize(("code", "factor"), [("aci318-19", 1.4), ("ec2", 1.35)])
def test_the_wall_s_links_take_a_moment_across_the_strap(code, factor):
    footing = only(strapped(code, "high", moment=110.0))
    assert footing["status"] == "pass"
    (check,), width = checks(footing, "flexure", "wall under"), footing["straps"][0]["width"]
    links = next(bars for bars in footing["bars"] if "wall links" in bars["group"])
    apart = max(y for _, y, _ in links["path"]) * 2
    assert step(check, "M_u") == approx(110 * factor)
    # Moments about the middle of the pressed half.
    assert check["demand"] == approx((110 * factor - step(check, "R_1") * width / 4) / (apart / 2 + width / 4), 0.01)


@pytest.mark.parametrize("code", CODES)
def test_auto_is_level_unless_digging_is_dear(code):
    level = only(strapped(code, "auto"))
    assert level["straps"][0]["bottom"] == approx(level["pads"][0]["bottom"])
    dear = [strapped(code, asked, excavation_m3=400) for asked in ("auto", "level")]
    assert top(only(dear[0])["straps"][0]) == approx(0)
    assert dear[0]["quantities"]["cost"] < 0.98 * dear[1]["quantities"]["cost"]


@pytest.mark.parametrize("code", CODES)
def test_an_inner_pad_does_not_go_down_to_an_edge_pad_on_deeper_ground(code):
    zone = {"polygon": [[-1, -9], [2.5, -9], [2.5, 9], [-1, 9]], "depth_m": 3.2}
    site = Site((columns()[0], column("B", 8, 0, 0.6, 0.6, D=2400, L=800)), boundary=PLOT)
    soil = {"bearing_kpa": 200, "depth_m": 1.5, "zones": [zone]}
    result = linked(site, "A>B", code=code, soil=soil, prices={"excavation_m3": 20}).to_dict()
    footing = only(result)
    edge, inner = footing["pads"]
    assert (footing["status"], inner["bottom"] - edge["bottom"]) == ("pass", approx(1.7))
    assert footing["straps"][0]["bottom"] == approx(inner["bottom"])
    assert not faults(result)


@pytest.mark.parametrize("code", CODES)
def test_a_fixed_strap_has_a_level_of_its_own(code):
    fixed = {"columns": ["A", "B"], "type": "strap", "beam_mm": [500, 900], "strap_level": "high"}
    result = run(columns(), PLOT, code=code, soil={"bearing_kpa": 250, "depth_m": 3}, fixed=[fixed])
    (beam,) = only(result)["straps"]
    assert (result["status"], beam["width"], beam["bottom"]) == ("pass", 0.5, approx(-0.9))
    assert not faults(result)
    with pytest.raises(InputError, match="strap_level describes a strap"):
        run(columns(), PLOT, code=code, soil={"bearing_kpa": 250}, fixed=[{"columns": ["B"], "strap_level": "high"}])


@pytest.mark.parametrize(
    ("depth", "cover", "drop", "room"), [(0.6, 0.075, 0.09, False), (0.6, 0.05, 0.09, True), (0.8, 0.1, 0.14, False)]
)
def test_a_cage_is_not_set_back_until_its_links_are_under_half_the_depth(depth, cover, drop, room):
    """Lifted 60 mm, the 10 mm links stand 290, 340 and 390 mm between centres."""
    assert _roomy(Section(0.4, depth, 0.06, drop), 0.01, cover) == room


def test_a_deep_strap_keeps_its_links_under_the_columns():
    """Without those in the joints, two straps of this site have under 0.25 % of web steel about a column's face."""
    assert faults(results_of(*random_site(851))) == []
