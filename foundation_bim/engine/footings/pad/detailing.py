"""Rules on a layer's ends and spacing, shared by the choice of bars and by their check."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ....model import Calc, Step, say
from ....model.geometry import SURVEY
from ...basis import Basis
from ...concrete.bar_forces import end_cover, poor_bond
from ...concrete.mesh import Layer
from ...concrete.splitting import ROCK_KPA
from .sections import BOTTOM, TOP, TWIST, Section
from .slab import Key, Slab

PRACTICE = say("Detailing practice")


class Anchorage(NamedTuple):
    section: Section
    needed: Calc
    concrete: float  # past the section, on its shorter side
    cover: float
    credit: float  # of the bent leg

    @property
    def available(self) -> float:
        return self.concrete - self.cover + self.credit

    @property
    def ratio(self) -> float:
        return self.needed.value / max(self.available, 1e-9)


def margin(diameter: float, basis: Basis, bent: float = 0.0) -> float:
    """From an edge to the first bar. One that lies on bars of size `bent` keeps clear of the curve of their bends."""
    return basis.spec.cover + max(1.5 * diameter, bent and bent + basis.code.bend_radius(bent))


@lru_cache(maxsize=16)
def least_spacing(diameter: float, basis: Basis) -> Calc:
    gap, usual = basis.code.min_clear_gap(diameter), basis.code.practice.min_spacing
    if (unconfined := basis.code.unconfined_spacing()).value > max(usual, gap.value + diameter):
        return unconfined
    if usual >= gap.value + diameter:
        return Calc(usual, PRACTICE)
    values = {"s_clear": gap.value * 1000, "d_b": diameter * 1000}
    return Calc(
        gap.value + diameter,
        gap.clause,
        (*gap.steps, Step("s_min", "s_clear + d_b", values, sum(values.values()), "mm")),
    )


def end_legs(slab: Slab, key: Key, diameter: float, inset: float, stressed: bool) -> list[float]:
    """The end bends worth trying, shortest first; 0 is a straight end."""
    code = slab.basis.code
    hook = code.hook_leg(diameter)
    room = int((slab.edge - slab.basis.spec.cover - inset + diameter / 2) / 0.005 + 1e-6) * 0.005
    if room < hook:
        return [0.0]
    hook = min(-(-hook // 0.005) * 0.005, room)
    if slab.plan.rib and slab.plan.rib.second:  # the legs of the top and bottom bars lap round its twisted edges
        return [room]
    if key[0] == TOP:
        return [hook, room] if stressed else [hook]
    if code.practice.bend_up:
        return [room]
    # Bars that end on a slanting edge may stop close past a section, so they are always hooked.
    tapered = slab.plan.kind != "rectangle" or bool(slab.plan.rib and abs(slab.plan.rib.frame.sin) > 1e-6)
    # So are bars stressed right up to the edge: across a pad that twists, and in one that may split.
    twisted = key[1] == 1 and any(section.place == TWIST for section in slab.bending)
    on_rock = slab.analysis.greatest_pressure > ROCK_KPA
    return [hook, room] if tapered or twisted or on_rock else [0.0, hook, room]


def anchorage(
    slab: Slab, key: Key, layer: Layer, sections: Sequence[Section], stresses: Sequence[float]
) -> Anchorage | None:
    """The worst critical section, by the code's own length. `ties` has the rest, and overhangs too short for it."""
    code, cover = slab.basis.code, slab.basis.spec.cover
    spacing = min(run.spacing for run in layer.runs)
    top = poor_bond(key[0] != BOTTOM, slab.thickness, slab.basis)
    credit = code.bend_credit(layer.diameter, layer.leg) if layer.leg else 0.0
    start, end = slab.plan.span(key[1])
    found = [
        Anchorage(
            section,
            code.anchorage(
                layer.diameter, hooked=bool(layer.leg), top=top, spacing=spacing, cover=cover, stress=stress
            ),
            section.overhang
            if section.skew
            else min(section.overhang, section.position - start, end - section.position),
            end_cover(layer.diameter, layer.leg, slab.basis),
            credit,
        )
        for section, stress in zip(sections, stresses, strict=True)
        if section.overhang > slab.edge / 2 + SURVEY
    ]
    return max(found, key=lambda item: round(item.ratio, 9), default=None)
