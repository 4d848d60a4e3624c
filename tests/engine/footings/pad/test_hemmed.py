"""The search for rectangles in a tight room, against trying them all."""

import numpy as np
import pytest

from foundation_bim import load_settings
from foundation_bim.engine.basis import make_basis
from foundation_bim.engine.footings.pad import sizing
from foundation_bim.engine.footings.pad.combined import design_combined
from foundation_bim.engine.footings.pad.loading import pad_loading
from foundation_bim.engine.footings.pad.plan import Plan
from foundation_bim.engine.footings.surroundings import Surroundings
from foundation_bim.engine.loads.actions import column_actions
from foundation_bim.engine.members.column import design_supports
from foundation_bim.model import Site
from foundation_bim.model.geometry import box, edges
from tests.sites import column


def task(code, columns, plot):
    basis = make_basis(Site(columns), load_settings(code=code, bearing=200))
    basis.supports.update(design_supports(basis))
    return column_actions([each.name for each in columns], basis), Surroundings(tuple(edges(plot))), basis


@pytest.mark.parametrize(("code", "span", "inner"), [("aci318-19", 4.0, 900), ("bs8110", 3.0, 600)])
def test_a_combined_footing_at_the_line_is_about_the_cheapest_rectangle(code, span, inner):
    actions, room, basis = task(code, (column("A", D=400), column("B", span, D=inner)), box(-0.2, -9, 20, 9))
    design = design_combined(actions, room, basis)
    frame, costs = design.plan.frame, []
    loading = pad_loading(design.actions, frame, design.thickness, basis)
    for length in np.arange(span + 0.5, span + 3, 0.2):
        outlines = (box(-0.2, -width / 2, length - 0.2, width / 2) for width in np.arange(0.6, 3, 0.05))
        plan = next(filter(loading.holds, (Plan(frame, each, each) for each in outlines)), None)
        if plan and (other := sizing.size_pad(plan, loading)).passes:
            costs.append(other.cost)
    assert design.passes and len(costs) > 5
    assert design.cost <= 1.02 * min(costs)


@pytest.mark.parametrize("code", ["ecp203", "ec2"])
def test_no_slab_is_designed_where_the_soil_or_the_price_rules_it_out(code, monkeypatch):
    monkeypatch.setattr(sizing, "_best", lambda *_, **__: pytest.fail("a slab was designed"))
    columns = column("A", D=1200), column("B", 4, D=1200)
    # The whole plot has 11 m², and the loads need 12.
    assert design_combined(*task(code, columns, box(-0.5, -1.1, 4.5, 1.1))) is None
    # 12 m² of the thinnest slab is over 400 in concrete alone.
    assert design_combined(*task(code, columns, box(-0.5, -9, 20, 9)), ceiling=300) is None
