"""A corner pad as a slab on two straps, free at its other edges.

With the straps' axes as x and y, and a panel a by b under a pressure q, these moments are in equilibrium and leave
the straps untwisted: m_x = q·x(a − x)/3, m_y = q·y(b − y)/3 and m_xy = q(ab − xy)/6. What overhangs behind a strap
only lessens the twist.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ....model import Step, say
from .analysis import Analysis
from .peaks import BOTTOM, NEGLIGIBLE, TOP
from .plan import Plan

LONGEST_OVERHANG = 0.8  # of the panel, behind a strap; a longer one would reverse the twist

_PRESSURE = say("Factored pressure, which is even")
_ASKEW = say("For straps that are not square to the pad")
_TWIST = say("Twisting moment of a slab that bears on two straps")


class Need(NamedTuple):
    """Of the bars along `axis`, over the pad's whole width."""

    axis: int
    face: int
    demand: float
    row: int
    position: float
    working: partial[tuple[Step, ...]]


def panel(plan: Plan, axis: int) -> tuple[float, float]:
    """From the strap that crosses this axis: to the far edge, which is negative if that lies behind, and the rest."""
    assert plan.rib is not None
    near, far = sorted((end - plan.rib.frame[axis] for end in plan.span(axis)), key=abs)
    return far, abs(near)


def pressures(analysis: Analysis) -> list[tuple[float, int]]:
    """The greatest, and the greatest downward where the column lifts the pad, each with its row."""
    even = analysis.values[:, :, 0].sum(axis=1) / (analysis.plan.size[0] * analysis.plan.size[1])
    return [(float(values.max()), int(values.argmax())) for values in (even, -even)]


def twist(plan: Plan, pressure: float) -> float:
    """Per metre, where it is greatest."""
    assert plan.rib is not None and plan.rib.second is not None
    return plan.rib.second.askew * pressure * abs(panel(plan, 0)[0] * panel(plan, 1)[0]) / 6


def corner_moments(analysis: Analysis) -> Iterator[Need]:
    """By the Wood-Armer rule. The span hogs under the soil's pressure, and the overhang sags."""
    plan = analysis.plan
    assert plan.rib is not None and plan.rib.second is not None
    for (pressure, row), faces in zip(pressures(analysis), ((TOP, BOTTOM), (BOTTOM, TOP)), strict=True):
        for axis in (0, 1) if pressure > NEGLIGIBLE else ():
            (span, overhang), other = panel(plan, axis), abs(panel(plan, 1 - axis)[0])
            values = {"q": pressure, "a": abs(span), "b": other, "k": plan.rib.second.askew}
            values |= {"c": overhang, "B": plan.size[1 - axis], "m_t": twist(plan, pressure)}
            bending = ("a**2/12", span**2 / 12, span / 2), ("c**2/2", overhang**2 / 2, 0.0)
            for face, (formula, moment, at) in zip(faces, bending, strict=True):
                demand = values["B"] * (values["m_t"] + values["k"] * pressure * moment)
                working = partial(_moment_working, values, formula, demand)
                yield Need(axis, face, demand, row, plan.rib.frame[axis] + at, working)


def corner_shears(analysis: Analysis, offset: float) -> Iterator[Need]:
    """All the pressure beyond a section, and no less than the third of the panel's that the twist brings there."""
    plan = analysis.plan
    assert plan.rib is not None and plan.rib.second is not None
    pressure, row = max(pressures(analysis))
    for axis, width in enumerate((plan.rib.second.width, plan.rib.width)):
        span, other = panel(plan, axis)[0], abs(panel(plan, 1 - axis)[0])
        out = min(width / 2 + offset, abs(span))
        values = {"q": pressure, "k": plan.rib.second.askew, "a": abs(span), "b": other, "x": out}
        values["B"] = plan.size[1 - axis]
        demand = values["k"] * pressure * max(values["B"] * (abs(span) - out), abs(span) * other / 3)
        at = plan.rib.frame[axis] + out * span / abs(span)
        yield Need(axis, BOTTOM, demand, row, at, partial(_shear_working, values, demand))


def _given(values: dict[str, float]) -> tuple[Step, ...]:
    return Step("q", "", {}, values["q"], "kPa", note=_PRESSURE), Step("k", "", {}, values["k"], "", note=_ASKEW)


def _moment_working(values: dict[str, float], bending: str, demand: float) -> tuple[Step, ...]:
    def only(*names: str) -> dict[str, float]:
        return {name: values[name] for name in names}

    return (
        *_given(values),
        Step("m_t", "k*q*a*b/6", only("k", "q", "a", "b"), values["m_t"], "kN·m/m", note=_TWIST),
        Step("M_d", f"B*(m_t + k*q*{bending})", only("B", "m_t", "k", "q", bending[0]), demand, "kN·m"),
    )


def _shear_working(values: dict[str, float], demand: float) -> tuple[Step, ...]:
    return *_given(values), Step("V_u", "k*q*max(B*(a - x), a*b/3)", values, demand, "kN")
