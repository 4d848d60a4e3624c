"""Where a strip meets others: concrete under the whole wall, and splices, also when some strips are kept as issued."""

import json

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
