"""Price within the rules, repairs, the next best choice, and what an unfounded column is told."""

import re

from pytest import approx

from foundation_bim.model.geometry import box
from tests.layout.test_choices import SOIL, WEST, kinds, sound
from tests.sites import column, only, run

LONE = [column("A", D=400, L=100)]


def figure(pattern, text):
    return float(re.search(pattern, text)[1].replace(",", ""))


def test_a_light_column_near_the_line_gets_an_eccentric_pad_which_is_cheaper_than_its_strap():
    columns = [column("edge", 0.15, b=0.3, h=0.3, D=150, L=50), column("inner", 6, D=900)]
    free, strapped = sound(columns, WEST), sound(columns, WEST, fixed=[{"columns": ["edge", "inner"], "type": "strap"}])
    pad = next(each for each in free["foundations"] if each["columns"] == ["edge"])
    assert "eccentric" in pad["reason"] and "Next best: a strap from edge to inner" in pad["reason"]
    assert free["quantities"]["cost"] < strapped["quantities"]["cost"]
    other = pad["next_best"]
    assert (other["members"], other["estimated"], other["against_rule"]) == (["edge"], True, False)
    assert figure(r"about ([\d,]+) USD", pad["reason"]) == approx(other["cost"], abs=0.5)
    saving = strapped["quantities"]["materials"] - free["quantities"]["materials"]
    assert other["cost"] - other["chosen_cost"] == approx(saving, rel=0.35)


def test_the_trial_comes_before_the_price_and_the_reason_says_so():
    # S = 4: the edge pad is 2 (0.9 + 0.2) = 2.2 m long, and about 0.7 m is left of the 1.1 m needed.
    footing = only(sound([column("edge", D=600, L=200), column("inner", 4, D=1200, L=400)], WEST))
    assert footing["type"] == "combined" and "where 1.10 m is needed" in footing["reason"]
    assert footing["next_best"]["against_rule"] and "a strap from edge to inner" in footing["next_best"]["choice"]


def test_a_pad_with_room_has_no_next_best():
    assert only(sound([column("C1", D=500)]))["next_best"] is None


def test_a_plot_built_to_the_line_all_round_needs_no_raft():
    columns = [column(f"C{i}{j}", 5 * i, 5.5 * j, D=300 + 150 * (i == 1), L=100) for i in range(3) for j in range(2)]
    plot = box(-0.2, -0.2, 10.2, 5.7)
    free, raft = sound(columns, plot), sound(columns, plot, raft={"use": "always"})
    assert "raft" not in dict(kinds(free))
    assert free["quantities"]["cost"] < 0.8 * raft["quantities"]["cost"]


def test_a_dear_raft_is_taken_if_nothing_else_founds_every_column_and_says_so():
    columns = [column("A", b=0.3, h=0.3, D=(175, 1, 0, 0, 0), L=113, EX=-38, EY=18)]
    materials = {"concrete_mpa": 25, "steel_mpa": 500}
    settings = {"soil": {"bearing_kpa": 1200, "depth_m": 2.0}, "code": "bs8110", "materials": materials}
    line = box(-0.15, -15, 25, 15)
    raft = only(run(columns, line, **settings))
    assert raft["type"] == "raft"
    assert figure(r"about ([\d,]+) USD", raft["reason"]) == approx(raft["quantities"]["cost"], rel=0.15)
    (unfounded,) = run(columns, line, **settings, raft={"use": "never"})["unfounded"]
    assert 'set raft.use = "auto"' in unfounded["reason"]


def test_the_room_that_an_unfounded_column_asks_for_founds_it():
    (unfounded,) = run(LONE, WEST, **SOIL)["unfounded"]
    over = figure(r"reach ([\d.]+) m past the line", unfounded["reason"])
    assert over == approx(1.6 / 2 - 0.2, abs=0.03)  # 500 kN on 200 kPa needs a square of 1.6 m
    assert only(sound(LONE, box(-0.2 - over, -30, 40, 40)))["type"] == "isolated"
    assert "max_thickness_mm" not in unfounded["reason"] and "raft.use" not in unfounded["reason"]


def test_the_soil_that_an_unfounded_column_asks_for_founds_it():
    plot = box(-0.7, -0.7, 0.7, 0.7)
    (unfounded,) = run(LONE, plot, **SOIL)["unfounded"]
    pressure = figure(r"soil that allows ([\d.]+) kPa", unfounded["reason"])
    assert 500 / 1.4**2 <= pressure <= 300
    assert only(sound(LONE, plot, soil={"bearing_kpa": pressure}))["type"] == "isolated"


def test_the_thickness_that_unfounded_columns_ask_for_founds_them():
    columns = [column("edge", D=600, L=200), column("inner", 2.2, D=1200, L=400)]
    thin = run(columns, WEST, **SOIL, footings={"max_thickness_mm": 500}, raft={"use": "never"})
    (unfounded,) = thin["unfounded"]
    needed = figure(r"max_thickness_mm = (\d+)", unfounded["reason"])
    assert needed > 500
    sound(columns, WEST, footings={"max_thickness_mm": needed}, raft={"use": "never"})


def test_where_the_customary_combined_footing_fails_a_strap_is_priced_instead():
    columns = [column("edge", D=600, L=200), column("inner", 4, D=1200, L=400)]
    footing = only(sound(columns, WEST, footings={"max_thickness_mm": 650}))
    assert footing["type"] == "strap" and "the customary choice fails" in footing["reason"]


def corner_with(twins, lines=4):
    others = [column(f"C{i}{j}", 6 * i, 6 * j, D=600, L=200) for i in range(lines) for j in range(3) if i or j]
    return sound(twins + others, box(-0.2, -0.2, 40, 40), columns={})


def test_one_hard_corner_gets_a_local_raft_and_the_rest_keep_their_footings():
    result = corner_with([column("A", D=250, L=80), column("B", 1.3, D=400, L=100)])
    assert {("isolated", ("C32",)), ("strap", ("C30", "C31"))} <= {
        (kind, tuple(names)) for kind, names in kinds(result)
    }


def test_a_whole_raft_that_one_corner_forces_names_it_and_gives_both_prices():
    raft = only(corner_with([column("A", D=500, L=150), column("B", 0.45, D=500, L=150)], lines=3))
    assert re.search(r"only scheme found .* leaves out (A|B)", raft["reason"])
    assert figure(r"One raft, at about ([\d,]+)", raft["reason"]) > figure(
        r"footings, at about ([\d,]+)", raft["reason"]
    )
