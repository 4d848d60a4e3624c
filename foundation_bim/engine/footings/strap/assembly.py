"""A whole strap footing: its arms and the pad that anchors them, all at one level."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ....model import Check, Frame, Outline, Point
from ....model.check import footing_holds
from ....model.geometry import edges
from ....settings.footings import Fixed, FixedPad
from ...basis import Basis
from ...loads.actions import Stem
from ...statics import chord
from ..pad.analysis import Analysis
from ..pad.fixed import design_fixed
from ..pad.loading import pad_loading
from ..pad.plan import Rib
from ..pad.sizing import PadDesign, size_pad
from ..surroundings import Segment, Surroundings
from .anchor import anchor_actions, hold_down
from .arm import Arm, Task, beam_ends, design_arm, joint_checks, reinforced
from .hanging import Lopsided
from .lever import angle_between
from .reach import stands_on
from .rib import forces_through


@dataclass(frozen=True, eq=False)
class StrapDesign:
    arms: tuple[Arm, ...]
    anchor: PadDesign
    checks: tuple[Check, ...]  # of the anchoring columns

    @cached_property
    def passes(self) -> bool:
        return self.anchor.passes and all(arm.passes for arm in self.arms) and footing_holds(self.checks)


def add_strap(
    base: PadDesign,
    arms: Sequence[Arm],
    column: str,
    partner: str,
    room: Surroundings,
    basis: Basis,
    fixed: Fixed | None = None,
) -> StrapDesign | None:
    """Ties one more edge column to `partner`, one of the columns on `base`, the anchor as it stood without straps.

    `room` has nothing of this footing in it. Only a fixed strap comes back with failed checks.
    """
    stem = next(stem for stem in base.actions.stems if stem.name == partner)
    level = min([base.loading.ground.bottom, *(arm.lever.ground.bottom for arm in arms)])
    new = design_arm(_task(base, arms, column, stem, room, level, fixed, basis), basis)
    if new is None:
        return None
    found = [*arms, new]
    for _ in range(4):
        level = min(level, *(arm.lever.ground.bottom for arm in found))
        for index, arm in enumerate(found):
            if arm.lever.ground.bottom > level + 1e-9:
                others = found[:index] + found[index + 1 :]
                lowered = design_arm(
                    _task(base, others, arm.task.column, arm.task.partner, room, level, fixed, basis), basis
                )
                if lowered is None:
                    return None
                found[index] = lowered
        if any(arm.lever.ground.bottom < level - 1e-9 for arm in found):
            continue
        design = _anchored(base, found, room, level, fixed, basis)
        if design is None or design.anchor.loading.ground.bottom > level - 1e-9:
            return design if design and (design.passes or fixed) else None
        level = design.anchor.loading.ground.bottom
    return None


def claim(pad: PadDesign, basis: Basis) -> list[Segment]:
    """The edges of what a pad keeps others out of: its bearing area, and the gap round its reinforced concrete."""
    kept = pad.plan.body.buffer(basis.settings.footings.gap_mm / 1000, join_style="mitre")
    return edges(tuple(kept.union(pad.plan.base).exterior.coords[:-1]))


def _task(
    base: PadDesign,
    siblings: Sequence[Arm],
    column: str,
    partner: Stem,
    room: Surroundings,
    level: float,
    fixed: Fixed | None,
    basis: Basis,
) -> Task:
    reach, beyond = _reaches(base, partner, basis.supports[column].centre)
    beam_room = room.plus(segment for arm in siblings for segment in claim(arm.pad, basis))
    pad_room = beam_room.plus(claim(base, basis)).plus(edge for arm in siblings for edge in edges(arm.beam.outline))
    # Straps may meet at their column, but not cross on the way to two columns.
    apart = (arm for arm in siblings if arm.task.partner.name != partner.name)
    beam_room = beam_room.plus(edge for arm in apart for edge in edges(arm.beam.outline))
    return Task(column, partner, reach, beyond, _outline(base), pad_room, beam_room, level, fixed)


def _outline(pad: PadDesign) -> Outline:
    return pad.plan.frame.world_outline(pad.plan.outline)


def _reaches(pad: PadDesign, partner: Stem, column: Point) -> tuple[float, float]:
    """From the inner column to the edge of its pad: toward the edge column, and away from it."""
    outline = Frame.towards(partner.centre, column).local_outline(_outline(pad))
    away, toward = chord(outline, 1, 0.0) or (0.0, 0.0)
    return toward, -away


def _anchored(
    base: PadDesign, arms: Sequence[Arm], room: Surroundings, level: float, fixed: Fixed | None, basis: Basis
) -> StrapDesign | None:
    actions = anchor_actions(base.actions.columns, arms, [Lopsided()] * len(arms), level, basis)
    room = room.plus(segment for arm in arms for segment in claim(arm.pad, basis))
    given = fixed.inner if fixed else FixedPad()
    checks = tuple(hold_down(name, arms, basis) for name in dict.fromkeys(arm.task.partner.name for arm in arms))
    if not fixed and not all(check.passes for check in checks):
        return None
    stem, arm, ribbed = actions.stems[0], arms[0], None
    if (
        len(arms) == len(actions.stems) == 1
        and angle_between(arm.lever.line, Frame.at(stem.centre, stem.rotation)) < 0.5
        and stands_on(basis.supports[stem.name], [arm.beam.outline])
    ):
        frame = Frame.at(stem.centre, arm.lever.line.degrees)
        pad = design_fixed(
            actions,
            given,
            frame,
            room,
            basis,
            Rib(Frame(0.0, 0.0), arm.lever.section.width, 2 * stem.half_size(frame.degrees)),
        )
        ribbed = ribbed_on(arm, pad, checks, basis) if pad else None
        if ribbed and ribbed.passes:
            return ribbed
    pad = _two_way(base, arms, room, level, fixed, basis)
    two_way = StrapDesign(tuple(_trimmed(arm, pad) for arm in arms), pad, checks) if pad else None
    return two_way if two_way and (two_way.passes or not ribbed) else ribbed


def _two_way(
    base: PadDesign, arms: Sequence[Arm], room: Surroundings, level: float, fixed: Fixed | None, basis: Basis
) -> PadDesign | None:
    """Designed again until it has the moments of the straps that hang askew over its own edges."""

    def beside(pad: PadDesign, known: Sequence[Lopsided]) -> list[Lopsided]:
        halves = (arm.lever.half_beside(_outline(pad), anchor=True) for arm in arms)
        return [each.covering(half.offset) for each, half in zip(known, halves, strict=True)]

    lopsided = beside(base, [Lopsided()] * len(arms))
    while True:  # each round widens a range by a tenth, and the strap's size bounds it
        actions = anchor_actions(base.actions.columns, arms, lopsided, level, basis)
        pad = design_fixed(actions, fixed.inner if fixed else FixedPad(), base.plan.frame, room, basis)
        if (pad is None or not pad.passes) and not fixed:
            pad = size_pad(base.plan, pad_loading(actions, base.plan.frame, base.thickness, basis))
        if pad is None or (found := beside(pad, lopsided)) == lopsided:
            return pad
        lopsided = found


def _trimmed(arm: Arm, pad: PadDesign) -> Arm:
    """Ending as soon after the inner column as needs no more steel, and over that column's pad."""
    beyond = min(_reaches(pad, arm.task.partner, arm.lever.column.stems[0].centre)[1], arm.task.anchor_beyond)
    steel, longest = sum(bundle.steel for bundle in arm.cage.main), arm.forces.ends.end
    whole = arm.lever.forces(Analysis(arm.pad.plan, arm.pad.loading), arm.forces.ends)
    for number, end in enumerate(beam_ends(arm.lever, beyond)):
        if number and end > longest + 1e-9:
            break
        found = reinforced(arm.task, arm.lever, arm.pad, whole._replace(ends=whole.ends._replace(end=end)))
        if found.passes and sum(bundle.steel for bundle in found.cage.main) <= steel * 1.001:
            break
    return found


def ribbed_on(arm: Arm, pad: PadDesign, checks: tuple[Check, ...], basis: Basis) -> StrapDesign | None:
    """The beam runs on through the inner pad and carries it lengthwise."""
    plan, section, support = pad.plan, arm.lever.section, basis.supports[arm.task.partner.name]
    low, high = plan.span(1)
    if min(-low, high) < section.width / 2 - 1e-6 or plan.kind != "rectangle":
        return None
    through = reinforced(arm.task, arm.lever, arm.pad, forces_through(arm, pad))
    return StrapDesign((through,), pad, (*checks, *joint_checks(support, pad, through.beam)))
