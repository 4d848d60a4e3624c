"""What the terminal and the report say of a design's types."""

from ..model import Scheme, say
from ..settings.footings import Prices


def type_lines(scheme: Scheme, prices: Prices) -> list[str]:
    types = scheme.types
    if len(scheme.foundations) < 2 and types.limit is None:
        return []

    def money(amount: float) -> str:
        return f"{abs(amount):,.0f} {prices.currency}".strip()

    lines: list[str] = [
        say("Types of footing: {count}. Types of tie beam: {ties}.", count=types.footings, ties=types.tie_beams)
        if types.tie_beams
        else say("Types of footing: {count}.", count=types.footings)
    ]
    if types.ungrouped > types.footings + types.tie_beams:
        added = max(types.grouping_cost, 0.0)
        lines.append(say(
            "Without grouping there would be {count} in all. It adds about {cost} ({share:%}) in materials and fixing, "
            "and saves {saving} in the price of types.",
            count=types.ungrouped, cost=money(added), share=100 * added / max(scheme.quantities.cost - added, 1e-9),
            saving=money(types.grouping_saving),
        ))  # fmt: skip
    if types.limit_cost is not None:
        figures = {"limit": types.limit, "count": types.default, "cost": money(types.limit_cost)}
        lines.append(
            say("Against the default of {count} types, footings.max_types = {limit} adds about {cost}.", **figures)
            if types.limit_cost > -0.5
            else say(
                "Against the default of {count} types, footings.max_types = {limit} saves about {cost}.", **figures
            )
        )
    return lines
