"""Where a strip meets others: concrete under the whole wall, and splices, also when some strips are kept as issued."""

import json
from copy import deepcopy

import pytest
import shapely

import foundation_bim
from foundation_bim.model.geometry import box
from tests.checker import faults
from tests.engine.footings.sites import column, settings_of, site_of, wall


def revised(before, after, code, path, boundary=None):
    settings = settings_of(code, 200, raft={"use": "never"})
    old = foundation_bim.design(site_of(before, boundary=boundary), settings).to_dict()
    path.write_text(json.dumps(old))
    new = foundation_bim.design(site_of(after, boundary=boundary), settings, keep=path).to_dict()
    assert new["status"] == "pass" and not faults(new)
    return [each for each in new["foundations"] if each["type"] == "strip"]


def plan(strip):
    return shapely.Polygon(strip["pads"][0]["outline"])


def spliced(first, second):
    lines = (
        (shapely.LineString([point[:2] for point in bars["path"]]), other)
        for own, other in ((first, second), (second, first))
        for bars in own["bars"]
        if "splice" in bars["group"]
    )
    return any(line.intersects(plan(other)) for line, other in lines)


@pytest.mark.parametrize(("code", "moved"), [("ec2", 0.25), ("aci318-19", -0.4)])
def test_a_strap_that_moves_along_its_wall_leaves_no_sliver(code, moved, tmp_path):
    before, after = ([column("A", 0, y, 450, 150, 0.4), wall("W", (5, -4), (5, 4), 150, 30)] for y in (0, moved))
    strips = revised(before, after, code, tmp_path / "issued.json", box(-0.2, -15, 25, 15))
    strips.sort(key=lambda strip: plan(strip).centroid.y)
    assert len(strips) == 3 and min(plan(strip).bounds[3] - plan(strip).bounds[1] for strip in strips) > 0.6
    for end in (strips[0], strips[2]):
        assert spliced(end, strips[1]) or any("no splices" in note for note in end["notes"])


@pytest.mark.parametrize("code", ["ec2", "bs8110"])
def test_a_new_strip_is_spliced_to_a_kept_one_that_is_laid_after_it(code, tmp_path):
    kept = wall("B", (8.1, 0), (12, 0), 150)
    strips = revised([kept], [wall("A", (0, 0), (8, 0), 150), kept], code, tmp_path / "issued.json")
    new, old = sorted(strips, key=lambda strip: strip["walls"][0])
    assert spliced(new, old) or any("no splices" in note for note in old["notes"])


def founded(lines, code, bearing):
    members = [wall(f"W{i}", *ends, dead, dead / 4, material="masonry") for i, (*ends, dead) in enumerate(lines)]
    result = foundation_bim.design(site_of(members), settings_of(code, bearing, raft={"use": "never"})).to_dict()
    assert result["status"] == "pass" and not faults(result)
    return result


@pytest.mark.parametrize(
    ("code", "bearing", "lines"),
    [
        ("bs8110", 150, [((97.82, 198.47), (91.581, 207.36), 60.5), ((95.296, 202.067), (95.702, 202.742), 87.1)]),
        ("aci318-19", 200, [((99.168, 196.118), (91.678, 197.723), 64.7), ((93.798, 197.269), (93.907, 197.779), 80)]),
        ("aci318-19", 150, [((96.759, 199.332), (95.041, 207.664), 48.6), ((95.478, 205.543), (96.019, 205.654), 33)]),
    ],
)
def test_a_stub_of_wall_gets_a_strip_that_its_bars_fill(code, bearing, lines):
    founded(lines, code, bearing)


def test_a_shared_strip_hogs_beside_a_shorter_wall():
    lines = [
        ((97.536, 196.881), (91.475, 201.67), 45.9),
        ((95.771, 197.113), (92.478, 199.714), 30.4),
        ((92.451, 200.899), (94.034, 201.575), 32.5),
        ((95.051, 193.735), (100.0, 200.0), 46.8),
    ]
    (shared,) = (each for each in founded(lines, "ecp203", 150)["foundations"] if "W1" in each["walls"])
    assert any(bars["role"] == "top" for bars in shared["bars"])


def test_the_checker_misses_no_bars_beside_a_slanted_end():
    result = deepcopy(founded([((0, 0), (9, 0), 90), ((1, 0), (6.2, 3), 110)], "ec2", 100))
    (strip,) = (each for each in result["foundations"] if each["walls"] == ["W1"])
    across = [bars for bars in strip["bars"] if bars["layer"] == "B1"]
    shortened = [bars for bars in across if bars["count"] < max(each["count"] for each in across)]
    strip["bars"] = [bars for bars in strip["bars"] if bars not in shortened]
    assert any(finding.name == "flexure" and "worst metre" in finding.where for finding in faults(result))
