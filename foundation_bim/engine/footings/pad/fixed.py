"""Pads whose size the engineer has fixed: what is given is checked, and only the rest is designed."""

from collections.abc import Sequence

from ....errors import InputError
from ....model import Frame, Point
from ....model.geometry import bounds
from ....settings.footings import Fixed, FixedPad
from ...basis import Basis
from ...loads.actions import Actions
from ...loads.patterns import with_patterns
from ...statics import half_planes
from ..given import given_bars
from ..surroundings import Surroundings
from .combined import design_combined, trapezoid
from .isolated import design_isolated, shift
from .loading import PadLoading
from .plan import Plan, Rib
from .sizing import Given, PadDesign, cheapest_pad

MISSES = "the outline misses a column; correct size_m or centre_m"


def given_section(fixed: FixedPad) -> Given:
    return Given(fixed.thickness_mm / 1000 if fixed.thickness_mm else None, given_bars(fixed.bars))


def design_fixed(
    actions: Actions, fixed: FixedPad, frame: Frame, room: Surroundings, basis: Basis, rib: Rib | None = None
) -> PadDesign | None:
    actions = with_patterns(actions, basis)
    given, single = given_section(fixed), len(actions.stems) == 1
    if fixed.size_m is None:
        if single:
            return design_isolated(actions, room, basis, frame=frame, rib=rib, given=given, centre=fixed.centre_m)
        return design_combined(actions, room, basis, frame=frame, given=given)

    def plans(loading: PadLoading) -> list[Plan]:
        plan = fixed_plan(fixed, frame, shift(loading) if single else loading.resultant, room, basis, rib)
        require_standing(plan, actions)
        return [plan]

    return cheapest_pad(plans, actions, frame, basis, given)


def fixed_error(columns: Sequence[str], problem: str) -> InputError:
    return InputError(f"settings, [[fixed]] {', '.join(columns)}: {problem}")


def require_standing(plan: Plan, actions: Actions) -> None:
    """A column that only overhangs the outline is left to fail its check."""
    if any(
        a + b * x + c * y < 0.02
        for x, y in (plan.frame.local(s.centre) for s in actions.stems)
        for a, b, c in half_planes(plan.outline)
    ):
        raise fixed_error(actions.columns, MISSES)


def fixed_plan(
    fixed: FixedPad, frame: Frame, resultant: Point, room: Surroundings, basis: Basis, rib: Rib | None
) -> Plan:
    """With no centre given, the centroid goes as near to the resultant as the property lines allow."""
    assert fixed.size_m is not None
    length, width = fixed.size_m
    widths = (fixed.end_widths_m if isinstance(fixed, Fixed) else None) or (width, width)
    lines = Surroundings(room.lines).local(frame)
    if fixed.centre_m:
        x, y = frame.local(fixed.centre_m)
    else:
        centre = [resultant[0] - length * (widths[1] - widths[0]) / (6 * sum(widths)), resultant[1]]
        for axis, size in enumerate((length, max(widths))):
            before, after = lines.reach(axis, 0.0, -0.05, 0.05)
            centre[axis] = min(max(centre[axis], before.position + size / 2), after.position - size / 2)
        x, y = centre
    outline = lines.cleared(trapezoid(x - length / 2, x + length / 2, y, widths))
    x0, y0, x1, y1 = bounds(outline)
    y, lost = (y0 + y1) / 2, max(widths) - (y1 - y0)
    reach = basis.projection
    choices = [
        trapezoid(x0 - along, x1 + along, y, (widths[0] - lost + 2 * across, widths[1] - lost + 2 * across))
        for along, across in ((reach, reach), (0.0, reach), (reach, 0.0))
    ]
    soil = next((choice for choice in map(lines.trimmed, choices) if lines.holds(choice)), outline)
    return Plan(frame, outline, soil, "rectangle" if widths[0] == widths[1] else "trapezoid", rib)
