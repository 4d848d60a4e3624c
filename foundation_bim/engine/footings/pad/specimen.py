"""Isolated footings that may share a type."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ....model import Frame, Outline, Point
from ....model.bars import bar_area
from ....model.geometry import SURVEY, bounds, box
from ...concrete.mesh import Layer
from ...quantities import cost
from ..plot import Plot
from ..protocol import Brief, Offer
from ..specimen import Needs, Specimen
from .kind import PadOffer
from .loading import pad_loading
from .plan import Plan
from .sections import TOP
from .sizing import Given, PadDesign, check_pad, mat_height, size_pad
from .slab import Key, Steel

_SPARE = 1.04  # whole bars and whole steps of thickness usually bear this much more load


class PadSpecimen(Specimen):
    """Its needs are its long and short sides on the soil, the thickness for its starters, its load, top bars,
    and that load as it bends and punches the pad, which it does more under a small column.
    """

    def __init__(self, offer: PadOffer) -> None:
        self.offer, self.design, self.pattern = offer, offer.design, offer.pattern
        design, plan, basis = offer.design, offer.plan, offer.design.loading.basis
        self.clan = "isolated", plan.kind, plan.top is None
        (stem,), sides = design.actions.stems, sorted(_sides(plan.soil), reverse=True)
        starters = stem.support.embedment.value + mat_height(design.steel, basis) if stem.support else 0.0
        load, top = round(float(design.actions.strength.values[:, 0, 0].max())), float((TOP, 0) in design.steel)
        side = math.sqrt(math.prod(sides))
        bending = round(load * max(1 - min(stem.sides) / side, 0.1) ** 2)
        punching = round(load / (sum(stem.sides) + side / 2))
        self.needs = *sides, round(min(basis.round_up(starters), design.thickness), 4), load, top, bending, punching
        self.gives = *sides, round(design.thickness, 4), load * _SPARE, top, bending * _SPARE, punching * _SPARE
        neck = stem.z - design.loading.ground.bottom - design.thickness
        self.price = offer.cost - neck * cost(
            basis.settings.prices, math.prod(stem.sides), 0, 0, 2 * sum(stem.sides), 0
        )

    def priced_for(self, needs: Needs) -> float:
        long, short, thickness, _, top = self.gives[:5]
        if (self.design.plan.kind != "rectangle" or self.design.plan.top) and (needs[0] > long or needs[1] > short):
            return math.inf
        size = max(needs[0], long) * max(needs[1], short) / (long * short)
        strength = max(
            needs[2] / thickness, *(math.sqrt(max(needs[at], 1) / max(self.gives[at], 1)) for at in (3, 5, 6)), 1.0
        )
        return float(self.price * size**1.1 * strength**0.6 * (1.2 if needs[4] > top else 1.0))

    def grown_for(self, others: Sequence[Specimen], margin: float, brief: Brief) -> Specimen | None:
        """The sides of the largest, the thickness of the thickest, and each layer of the one that needs most there."""
        members = [self, *(other for other in others if isinstance(other, PadSpecimen))]
        plan = _covering(self.design.plan, [each.design.plan for each in members])
        places = [next(each.places(plan, brief.plot)) for each in members]

        def sized(member: PadSpecimen, place: Plan, thickness: float | None) -> PadDesign:
            trial = pad_loading(member.design.actions, place.frame, thickness or member.design.thickness, brief.basis)
            return size_pad(place, trial, Given(thickness))

        designs = [sized(member, place, None) for member, place in zip(members, places, strict=True)]
        thickness = brief.basis.round_up(margin * max(design.thickness for design in designs))
        if thickness > brief.basis.settings.footings.max_thickness_mm / 1000 + 1e-9:
            return None
        designs = [
            design if abs(design.thickness - thickness) < 1e-9 else sized(member, design.plan, thickness)
            for member, design in zip(members, designs, strict=True)
        ]
        steel: dict[Key, Layer] = {}
        for design in designs:
            for key, layer in _moved_steel(design.steel, design.plan, places[0]).items():
                steel[key] = max(layer, steel.get(key, layer), key=lambda each: each.number * bar_area(each.diameter))
        if len({(layer.diameter, layer.number) for layer in steel.values()}) > 1:
            steel = {key: layer._replace(either_way=False) for key, layer in steel.items()}
        offer = PadOffer(check_pad(places[0], self.design.actions, thickness, steel, brief.basis))
        return PadSpecimen(offer) if offer.passes else None

    def taking(self, other: Specimen, brief: Brief, fits: Callable[[Offer], bool]) -> Offer | None:
        assert isinstance(other, PadSpecimen)
        model, own = other.design, self.design
        column = shapely.Polygon(brief.basis.outline(brief.members[0])).buffer(-SURVEY, join_style="mitre")
        for plan in self.places(model.plan, brief.plot):
            level = shapely.Polygon(plan.frame.world_outline(plan.top or plan.outline))
            if level.covers(column) and fits(PadOffer(replace(own, plan=plan))):
                steel = _moved_steel(model.steel, model.plan, plan)
                if (offer := PadOffer(check_pad(plan, own.actions, model.thickness, steel, brief.basis))).passes:
                    return offer
                if all(layer.either_way for layer in steel.values()):
                    break  # turned, it is the same
        return None

    def places(self, model: Plan, plot: Plot) -> Iterator[Plan]:
        """Round its own middle and clear of lines that only graze it: long side along long side, and then across."""
        own = self.design.plan
        crossed = (own.size[0] - own.size[1]) * (model.size[0] - model.size[1]) < -1e-9
        for quarter in (crossed, not crossed):
            frame = Frame.at(own.frame[:2], own.frame.degrees + 90 * quarter)
            plan = _moved(model, frame, frame.local(own.frame.world(own.middle)))
            moves = None if plot.holds(plan.base) else plot.room(plan.base.envelope).local(frame).eased(plan.soil)
            yield _moved(plan, frame, (plan.middle[0] + moves[0], plan.middle[1] + moves[1])) if moves else plan

    def outlines_for(self, gives: np.ndarray) -> np.ndarray | None:
        plan = self.design.plan
        if plan.kind == "circle":
            return None
        halves = np.stack([gives[:, :2], gives[:, 1::-1]], axis=1) / 2 - SURVEY
        corners = halves[:, :, None] * np.array(box(-1, -1, 1, 1)) + plan.middle
        frame = plan.frame
        return np.asarray(corners @ np.array([[frame.cos, frame.sin], [-frame.sin, frame.cos]]) + frame[:2])


def _sides(outline: Outline) -> tuple[float, float]:
    x0, y0, x1, y1 = bounds(outline)
    return round(x1 - x0, 4), round(y1 - y0, 4)


def _covering(own: Plan, plans: Sequence[Plan]) -> Plan:
    """The least rectangle that covers them all, long side on long side. Other shapes stay as they are."""
    if own.kind != "rectangle" or own.top:
        return own

    def largest(outlines: list[Outline]) -> Outline:
        short, long = np.sort([_sides(outline) for outline in outlines]).max(axis=0).tolist()
        return box(-long / 2, -short / 2, long / 2, short / 2)

    return Plan(own.frame, largest([plan.outline for plan in plans]), largest([plan.soil for plan in plans]))


def _moved(plan: Plan, frame: Frame, middle: Point) -> Plan:
    dx, dy = middle[0] - plan.middle[0], middle[1] - plan.middle[1]

    def moved(outline: Outline) -> Outline:
        return tuple((x + dx, y + dy) for x, y in outline)

    top = plan.top and moved(plan.top)
    return replace(plan, frame=frame, outline=moved(plan.outline), soil=moved(plan.soil), top=top)


def _moved_steel(steel: Steel, old: Plan, new: Plan) -> Steel:
    return {key: layer.moved(new.middle[1 - key[1]] - old.middle[1 - key[1]]) for key, layer in steel.items()}
