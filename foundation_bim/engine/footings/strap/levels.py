"""Sets each strap's cage on the mats and the starters' feet, and clear of top mats and of the straps that it meets."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from ....model import BarSet
from ....model.check import footing_holds
from ...members.beam.checks import zone_checks
from ...members.beam.levels import ROWS_CROSS, Band, bar_bands, cage_bands, crowding, set_back
from ...members.beam.section import Section
from ...members.beam.zones import zoned
from ..pad.sections import TOP
from ..pad.sizing import PadDesign, mat_height
from .arm import Arm, reinforced
from .design import StrapDesign

_SET_BACKS = (0.15, 0.15, 0.05, 0.05)  # the farthest of each attempt
_SPARE = 0.007  # the links that are chosen may be thicker


def levelled(design: StrapDesign, outside: Sequence[BarSet] = ()) -> StrapDesign:
    """The strap with most steel keeps its depth, unless the others would fail lower down and it would not."""
    order = sorted(range(len(design.arms)), key=lambda index: -round(design.arms[index].cage.main[1].steel, 9))
    done, stuck = _in_turn(design, order, outside)
    if stuck and (turned := [*stuck, *(index for index in order if index not in stuck)]) != order:
        done, _ = min((done, stuck), _in_turn(design, turned, outside), key=lambda found: len(found[1]))
    arms = (done[index] for index in range(len(done)))
    return replace(design, arms=tuple(_in_zones(arm) if arm.passes and not arm.given else arm for arm in arms))


def _in_turn(design: StrapDesign, order: list[int], outside: Sequence[BarSet]) -> tuple[dict[int, Arm], list[int]]:
    """The straps, and those whose rows still cross others at one level."""
    done: dict[int, Arm] = {}
    stuck = []
    for index in order:
        arm = design.arms[index]
        plan = shapely.Polygon(arm.beam.outline)
        pads = [pad for pad in design.pads.values() if _meets(pad, plan)]
        met = [other for other in done.values() if plan.intersects(shapely.Polygon(other.beam.outline))]
        taken = [*(band for pad in pads for band in _pad_bands(pad)), *(band for each in met for band in _bands(each))]
        if arm.lever.link[1] not in design.columns:  # it runs into another foundation
            taken += bar_bands(bars for bars in outside if plan.dwithin(shapely.MultiLineString(bars.paths()), 0.05))
        done[index] = _clear_of(arm, taken) if arm.passes and not arm.given else arm
        stuck += [index] * (_crowding(done[index], taken) >= ROWS_CROSS)
    return done, stuck


def _crowding(arm: Arm, taken: list[Band]) -> int:
    return crowding(list(_bands(arm)), taken)


def _clear_of(arm: Arm, taken: list[Band]) -> Arm:
    """The least crowded that passes. Other bars may be needed lower down, and they fill other levels."""
    lever, best, latest, tried = arm.lever, arm, arm, {arm.lever.section}
    highest = lever.section._replace(drop=0.0)
    for farthest in _SET_BACKS:
        if not _crowding(best, taken) and (len(tried) > 1 or not lever.section.drop):
            break
        section = set_back(lever.line, arm.beam.bottom, highest, latest.cage, taken, lever.basis, farthest)
        for option in (section, section._replace(drop=lever.section.drop)):
            if option in tried or not _roomy(option, latest.cage.link, lever.basis.spec.cover):
                continue
            tried.add(option)
            lower = replace(lever, section=option), arm.pad, arm.forces, arm.facing
            moved = replace(reinforced(*lower, arm.cage), given=False)
            if moved.passes or (moved := reinforced(*lower)).passes:
                best, latest = min(moved, best, key=lambda each: _crowding(each, taken)), moved
                break
    return best


def _roomy(section: Section, link: float, cover: float) -> bool:
    """A cage that is set back must leave its links over half of the depth, or a crack passes above or below them."""
    back = section.lift + section.drop
    return back <= section.depth / 3 and back + 2 * cover + link < section.depth / 2 - _SPARE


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
