"""Sets each strap's cage on the mats and the starters' feet, and clear of top mats and of the straps that it meets."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from ....model import BarSet
from ....model.check import footing_holds
from ...members.beam.checks import zone_checks
from ...members.beam.levels import Band, bar_bands, cage_bands, set_back
from ...members.beam.zones import zoned
from ..pad.sections import TOP
from ..pad.sizing import PadDesign, mat_height
from .arm import Arm, reinforced
from .design import StrapDesign


def levelled(design: StrapDesign, outside: Sequence[BarSet] = ()) -> StrapDesign:
    """The strap with most steel keeps its depth. One that would fail lower down stays, and its clash is reported."""
    done: dict[int, Arm] = {}
    for index, arm in sorted(enumerate(design.arms), key=lambda pair: -round(pair[1].cage.main[1].steel, 9)):
        plan = shapely.Polygon(arm.beam.outline)
        pads = [pad for pad in design.pads.values() if _meets(pad, plan)]
        met = [other for other in done.values() if plan.intersects(shapely.Polygon(other.beam.outline))]
        taken = [*(band for pad in pads for band in _pad_bands(pad)), *(band for each in met for band in _bands(each))]
        if arm.lever.link[1] not in design.columns:  # it runs into another foundation
            taken += bar_bands(bars for bars in outside if plan.dwithin(shapely.MultiLineString(bars.paths()), 0.05))
        done[index] = _in_zones(_clear_of(arm, taken)) if arm.passes and not arm.given else arm
    return replace(design, arms=tuple(done[index] for index in range(len(done))))


def _clear_of(arm: Arm, taken: list[Band]) -> Arm:
    lever, designed = arm.lever, arm.lever.section
    for _ in range(2):  # other bars may be needed there, and they fill other levels
        section = set_back(lever.line, arm.beam.bottom, arm.lever.section, arm.cage, taken, lever.basis)
        if section == arm.lever.section or section.lift + section.drop > designed.depth / 3:
            break
        moved = reinforced(replace(lever, section=section), arm.pad, arm.forces, arm.facing)
        if not moved.passes:
            break
        arm = moved
    return arm


def _in_zones(arm: Arm) -> Arm:
    section, basis = arm.lever.section, arm.lever.basis
    cage = zoned(section, arm.cage, arm.forces, basis)
    checks = tuple(zone_checks(arm.name, section, cage, arm.forces, basis))
    return replace(arm, cage=cage, checks=(*arm.checks, *checks)) if footing_holds(checks) else arm


def _meets(pad: PadDesign, plan: shapely.Polygon) -> bool:
    return bool(plan.intersects(shapely.Polygon(pad.plan.frame.world_outline(pad.plan.outline))))


def _bands(arm: Arm) -> Iterator[Band]:
    for face in (0, 1):
        yield from cage_bands(arm.lever.line, arm.beam.bottom, arm.lever.section, arm.cage, arm.lever.basis, face)


def _pad_bands(pad: PadDesign) -> Iterator[Band]:
    basis, bottom = pad.loading.basis, pad.loading.ground.bottom
    names = [stem.name for stem in pad.actions.stems if stem.name in basis.supports]
    feet = max((basis.supports[name].bar_diameter for name in names), default=0.0)
    yield Band(bottom, bottom + mat_height(pad.steel, basis) + feet)
    if layers := [layer.diameter for (face, _), layer in pad.steel.items() if face == TOP]:
        highest = bottom + pad.thickness - basis.spec.cover
        yield Band(highest - sum(layers), highest)
