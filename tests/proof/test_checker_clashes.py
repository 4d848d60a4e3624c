"""The test for clashes, on bars placed by hand."""

import math

import pytest

from tests.checker.clashes import clash_findings, clashes


def rod(*path, size=20, count=1, step=(0, 0, 0), radius=0.0, mark="01"):
    return {
        "path": path, "diameter_mm": size, "count": count, "step": step, "bend_radius": radius, "mark": mark,
        "shape": "99", "role": "bottom", "host": "pad:0", "group": mark,
    }  # fmt: skip


def site(*foundations, notes=(), warnings=()):
    own = {"mark": "F1", "status": "pass", "columns": ["A"], "walls": [], "notes": notes}
    return {"foundations": [own | {"bars": bars} for bars in foundations], "tie_beams": [], "warnings": warnings}


def overlaps(*foundations):
    return sorted(round(clash.overlap * 1000, 1) for clash in clashes(site(*foundations)))


@pytest.mark.parametrize(("rise", "found"), [(0.018, []), (0.017, []), (0.015, [3.0] * 6), (0.0, [18.0] * 6)])
def test_crossing_layers_may_touch(rise, found):
    along = rod((0, 0.1, 0), (4, 0.1, 0), count=3, step=(0, 0.2, 0))
    across = rod((1, 0, rise), (1, 1, rise), size=16, count=2, step=(2, 0, 0))
    assert overlaps([along, across]) == overlaps([along], [across]) == found


def test_a_lap_lies_side_by_side_and_a_coupler_end_to_end():
    first = rod((0, 0, 0), (6, 0, 0))
    assert overlaps([first, rod((5, 0, 0), (9, 0, 0))]) == [20.0]
    assert not overlaps([first, rod((5, 0.02, 0), (9, 0.02, 0))])
    assert not overlaps([first, rod((6, 0, 0), (9, 0, 0))])


def test_a_bend_fills_its_corner_and_leaves_the_outside_free():
    bent = rod((1, 0, 0), (0, 0, 0), (0, 0, 1), radius=0.07)
    inside, outside = (rod((at, -1, at), (at, 1, at)) for at in (0.02, 0.0))
    # The centreline is an arc of 80 mm about (80, 80), and the inner bar lies 60√2 from that centre.
    assert overlaps([bent, inside]) == [pytest.approx(20 - (60 * math.sqrt(2) - 80), abs=0.7)]
    assert not overlaps([bent, outside])


def test_feet_that_turn_along_their_row_run_through_each_other():
    def feet(toe):
        return [rod((0, 0, 1), (0, 0, 0), (*toe, 0), radius=0.04, count=3, step=(0.15, 0, 0))]

    assert overlaps(feet((0.25, 0))) == [20.0, 20.0]
    assert not overlaps(feet((0, 0.25)))


def test_a_clash_is_a_fault_unless_the_run_and_the_drawings_own_to_it():
    bars = [rod((0, 0, 0), (2, 0, 0)), rod((1, -1, 0), (1, 1, 0), mark="02")]
    note, warning = "Some bars of marks 01, 02 cannot be eased clear", "Some bars cannot be eased clear"
    assert not clash_findings(site(bars, notes=[note], warnings=[warning]))
    for notes, warnings in (([note], []), ([], [warning]), ([note.replace("02", "03")], [warning])):
        (finding,) = clash_findings(site(bars, notes=notes, warnings=warnings))
        assert finding.fails
