import math
from dataclasses import replace

import pytest

import foundation_bim
from foundation_bim.engine.members.beam.tie import design_tie
from foundation_bim.model import Load
from foundation_bim.model.geometry import box
from tests.engine.footings.audit import audit
from tests.engine.footings.sites import CODES, basis_of, column, settings_of, site_of, worst

NO_NECK = {"unit_weight_kn_m3": 25}
GRID = [column(f"C{i}{j}", 5 * i, 6 * j, 600, 200, 0.4) for i in range(3) for j in range(2)]


def design(members, use=True, **more):
    return foundation_bim.design(site_of(members, **more), settings_of(bearing=200, ties={"use": use})).scheme


def pairs(scheme):
    return {frozenset(f.columns) for f in scheme.foundations if f.type == "tie"}


def test_neighbours_are_tied_along_the_grid_and_only_on_request():
    scheme = design(GRID)
    along = {frozenset((f"C{i}{j}", f"C{i + 1}{j}")) for i in range(2) for j in range(2)}
    assert scheme.passes and pairs(scheme) == along | {frozenset((f"C{i}0", f"C{i}1")) for i in range(3)}
    audit(scheme)
    assert not pairs(design(GRID, use=False))


def test_the_footings_carry_the_tie_beams_and_their_walls():
    scheme = design([column("A", 0, 0, 600), column("B", 6, 0, 600)])
    footing, _, tie = scheme.foundations
    beam = tie.straps[0]
    weight = (12 + 25 * beam.width * beam.depth) * 5.5
    totals = dict(footing.figures.totals)
    assert (totals["D"].p, totals["D, with tie beams"].p) == pytest.approx((600, 600 + weight / 2))
    assert worst(footing, "bearing").combination.endswith("with tie beams")
    assert footing.pads[0].bottom <= beam.bottom and beam.top <= 0


@pytest.mark.parametrize("push", [{"W": Load(vx=30)}, {"D": Load(50, vx=30)}])
def test_the_weight_of_a_tie_beam_steadies_no_footing(push):
    members = [column("A", 0, 0, 50, **push), replace(column("B", 8, 0, 500), z=-3.0)]
    settings = settings_of("bs8110", 200, NO_NECK, ties={"use": True})
    tied = next(f for f in foundation_bim.design(site_of(members), settings).scheme.foundations if f.columns == ("A",))
    (pad,) = tied.pads
    weight = math.prod(pad.size) * 25 * -pad.bottom  # with fill as heavy as itself, up to the ground at 0
    assert worst(tied, "sliding").steps[-1].values["P"] == pytest.approx(50)
    assert tied.passes and 0.4 * (50 + weight) >= 1.5 * 30


@pytest.mark.parametrize("code", CODES)
def test_the_bars_hold_the_tension_and_the_wall_together(code):
    basis = basis_of([column("A", 0, 0, 1500, size=0.3), column("B", 6, 0, 900, size=0.3)], code)
    tie = design_tie("A", "B", basis)
    assert all(check.passes for check in tie.checks)
    factor, (width, depth) = (1.35 if code == "ec2" else 1.4), tie.section[:2]
    pull, moment = 0.1 * factor * 1500, factor * (12 + 25 * width * depth) * 36 / 8
    assert worst(tie, "compression").demand == pytest.approx(pull)
    for bundle in tie.cage.main:
        force = sum(bundle.rows) * math.pi * bundle.diameter**2 / 4 * basis.code.steel_mpa * 1000 / 1.05
        assert force > pull / 2 + moment / (depth - 0.06)


def test_no_tie_on_a_shared_footing_or_across_a_keep_out_area():
    shared = design([column("A", 0, 0, 900), column("B", 1.8, 0, 900), column("C", 8, 0, 900)])
    assert pairs(shared) == {frozenset("BC")}
    parted = design([column("A", 0, 0, 600), column("B", 8, 0, 600)], keep_out=(box(3.5, -1, 4.5, 1),))
    assert not pairs(parted) and any("no tie beam" in warning for warning in parted.warnings)


def test_no_tie_where_a_strap_joins_the_columns():
    scheme = design([column("A", 0, 0, 700), column("B", 7, 0, 1500)], boundary=box(-0.25, -9, 20, 9))
    assert [f.type for f in scheme.foundations] == ["strap"]
