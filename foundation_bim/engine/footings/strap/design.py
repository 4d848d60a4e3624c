"""A whole strap footing: its straps, their edge pads, and the pads that anchor them."""

from dataclasses import dataclass
from functools import cached_property

import shapely

from ....model import Beam, Check
from ....model.check import footing_holds
from ....model.geometry import area
from ...basis import Basis
from ...quantities import cost
from ..pad.sizing import PadDesign
from .anchor import Network
from .arm import Arm, End, joint_checks
from .pier import Pier, pier_under
from .punching import edge_checks


@dataclass(frozen=True, eq=False)
class StrapDesign:
    arms: tuple[Arm, ...]
    anchors: tuple[PadDesign, ...]  # none where edge columns hold each other, or another foundation does
    network: Network

    @property
    def basis(self) -> Basis:
        return self.network.basis

    @cached_property
    def edges(self) -> dict[str, End]:
        """By column, in the order of their first straps."""
        found: dict[str, End] = {}
        for end in (end for arm in self.arms for end in arm.ends):
            found.setdefault(end.lever.link[0], end)
        return found

    @cached_property
    def pads(self) -> dict[tuple[str, ...], PadDesign]:
        """By their columns, the edge pads first."""
        edges = {(name,): end.pad for name, end in self.edges.items()}
        return edges | {pad.actions.columns: pad for pad in self.anchors}

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return tuple(name for names in self.pads for name in names)

    @property
    def outside(self) -> tuple[str, ...]:
        """The members of other foundations that its straps end on."""
        return tuple(dict.fromkeys(arm.lever.link[1] for arm in self.arms if arm.lever.link[1] not in self.columns))

    @cached_property
    def beams(self) -> list[Beam]:
        return [arm.beam for arm in self.arms]

    @cached_property
    def piers(self) -> list[Pier]:
        return [pier_under(end, arm.beam) for arm in self.arms for end in arm.ends if end.lever.rise > 1e-6]

    @cached_property
    def joints(self) -> dict[str, list[Check]]:
        """By column: what no pad's or beam's own checks cover."""
        basis, found = self.basis, {}
        for name, end in self.edges.items():
            found[name] = edge_checks(end.lever, end.pad, self.beams)
        for pier in self.piers:
            found[pier.column] += pier.checks
        for pad in (pad for pad in self.anchors if pad.plan.rib):
            found[pad.actions.columns[0]] = joint_checks(basis.supports[pad.actions.columns[0]], pad, self.beams)
        for name in dict.fromkeys(lever.link[1] for lever in self.network.levers):
            if name in basis.supports:
                found.setdefault(name, []).append(self.network.hold_down(name))
        return found

    @cached_property
    def passes(self) -> bool:
        parts: tuple[PadDesign | Arm, ...] = (*self.pads.values(), *self.arms)
        return all(part.passes for part in parts) and all(map(footing_holds, self.joints.values()))

    @cached_property
    def cost(self) -> float:
        """As it would be measured, but from the cages and not from every bar."""
        total, prices = sum(pad.cost for pad in self.pads.values()), self.basis.settings.prices
        solids = [(pad.plan.body, pad.loading.ground.bottom + pad.thickness) for pad in self.pads.values()]
        for arm, beam in zip(self.arms, self.beams, strict=True):
            plan, section, cage = shapely.Polygon(beam.outline), arm.lever.section, arm.cage
            met = [(plan.intersection(body).area, top) for body, top in solids if plan.intersects(body)]
            volume = plan.area * beam.depth - sum(part * max(min(top, beam.top) - beam.bottom, 0) for part, top in met)
            for support in (self.basis.supports[name] for name in arm.lever.link if name in self.columns):
                top = next(
                    pad.loading.ground.bottom + pad.thickness for on, pad in self.pads.items() if support.column in on
                )
                volume -= support.area * max(beam.top - max(top, beam.bottom), 0.0)  # that the pad counts as neck
            trench = (plan.area - sum(part for part, _ in met)) * max(arm.lever.ground.level - beam.bottom, 0.0)
            bars: float = sum(sum(bundle.rows) for bundle in cage.main) + 2 * cage.skin_count
            bars += cage.legs / 2 * beam.length / cage.spacing
            total += cost(prices, volume, 0, cage.mass(section, beam.length), 2 * volume / beam.width, trench, bars)
        for pier in self.piers:
            volume = area(pier.outline) * pier.height
            total += cost(prices, volume, 0, pier.mass, 2 * volume / pier.beam.width, 0, pier.links)
        return total
