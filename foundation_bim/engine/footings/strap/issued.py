"""Reads a strap footing back from its record, and checks it as any other strap footing is checked."""

import math
from collections.abc import Iterator, Sequence

import shapely

from ....model import Foundation, Frame, Outline, Pad, say
from ....model.geometry import SURVEY, bounds
from ...basis import Basis
from ...concrete.issued import NotKept, unreadable
from ...ground.founding import ground_under, highest_top
from ...loads.actions import Stem, column_actions, column_stem
from ...loads.patterns import with_patterns
from ...members.beam.forces import Ends
from ...members.beam.issued import on_axis, read_cage
from ...statics import chord
from ..pad.analysis import Analysis
from ..pad.issued import read_plan, read_steel, require_row
from ..pad.loading import pad_loading
from ..pad.plan import Plan, Rib
from ..pad.sizing import check_pad
from ..protocol import Brief, Offer
from ..surroundings import Surroundings
from .anchor import anchor_actions, hold_down
from .arm import Arm, Task, reinforced
from .assembly import StrapDesign, ribbed_on
from .hanging import Lopsided
from .kind import StrapOffer
from .lever import Lever, angle_between
from .reach import ends_over, stands_on


def issued_straps(brief: Brief) -> Iterator[Offer]:
    """The record does not say whether the beam carries the inner pad lengthwise, so both ways are offered."""
    record, basis = brief.issued, brief.basis
    assert record is not None
    if not record.straps or len(record.pads) != len(record.straps) + 1:
        raise unreadable(say("its concrete is not of a shape that the checks know"))
    *edges, inner = (_standing(pad, brief.members, basis) for pad in record.pads)
    if not inner or any(len(names) != 1 for names in edges) or len(inner) + len(edges) != len(brief.members):
        raise NotKept(say("Its pads no longer have one column at each end of a strap."))
    arms = [_arm(record, index, name, inner, basis) for index, (name,) in enumerate(edges)]
    checks = tuple(hold_down(name, arms, basis) for name in dict.fromkeys(arm.task.partner.name for arm in arms))
    pad, host, arm = record.pads[-1], f"pad:{len(arms)}", arms[0]
    stem = column_stem(inner[0], basis)
    frame = Frame.at(stem.centre, pad.rotation)

    def anchor(lopsided: Sequence[Lopsided], rib: Rib | None = None) -> StrapDesign:
        actions = with_patterns(anchor_actions(inner, arms, lopsided, pad.bottom, basis), basis)
        plan = read_plan(pad, frame, basis, rib)
        require_row(plan, actions)
        design = check_pad(plan, actions, pad.thickness, read_steel(record, host, plan, basis), basis)
        return StrapDesign(tuple(arms), design, checks)

    line = arm.lever.line
    if (
        len(arms) == len(inner) == 1
        and math.dist(frame[2:], line[2:]) < 1e-3
        and angle_between(line, Frame.at(stem.centre, stem.rotation)) < 0.5
        and stands_on(basis.supports[stem.name], [arm.beam.outline])
        and abs(arm.forces.ends.end - bounds(line.local_outline(pad.outline))[2]) < SURVEY
    ):
        rib = Rib(Frame(0.0, 0.0), arm.lever.section.width, 2 * stem.half_size(frame.degrees))
        if through := ribbed_on(arm, anchor([Lopsided()], rib).anchor, checks, basis):
            yield StrapOffer(through, None)
    halves = (arm.lever.half_beside(pad.outline, anchor=True) for arm in arms)
    yield StrapOffer(anchor([Lopsided().covering(half.offset) for half in halves]), None)


def _standing(pad: Pad, members: Sequence[str], basis: Basis) -> list[str]:
    body = shapely.Polygon(pad.outline)
    return [
        name for name in members if name in basis.supports and body.covers(shapely.Point(basis.supports[name].centre))
    ]


def _arm(record: Foundation, index: int, name: str, inner: Sequence[str], basis: Basis) -> Arm:
    """The pad's reaction may be taken anywhere on the strap, since the pad is checked for the pressure that follows."""
    pad, beam, anchor = record.pads[index], record.straps[index], record.pads[-1].outline
    behind, column = on_axis(beam, name, basis), column_actions([name], basis)
    partner = column_stem(min(inner, key=lambda each: math.dist(basis.supports[each].centre, beam.end)), basis)
    span, stem = on_axis(beam, partner.name, basis) - behind, column.stems[0]
    line = Frame(*beam.frame.world((behind, 0.0)), beam.frame.cos, beam.frame.sin)
    section, cage = read_cage(record, index, basis, behind)
    rib = Rib(Frame.at((0.0, 0.0), line.degrees - pad.rotation), section.width, 2 * stem.half_size(line.degrees))
    plan = read_plan(pad, Frame.at(line[:2], pad.rotation), basis, rib)
    steel = read_steel(record, f"pad:{index}", plan, basis)

    under = ends_over(line.local_outline(pad.outline), section.width, -math.inf, 0.0) if beam.shaped else None
    ends = Ends(round(-behind, 9), round(beam.length - behind, 9), under.slants if under else ())
    near, far = chord(line.local_outline(anchor), 1, 0.0) or (span, span)
    task = Task(name, partner, span - near, far - span, anchor, Surroundings(), Surroundings(), beam.bottom, cage=cage)
    soil = pad_loading(column, line, pad.thickness, basis).ground.soil
    ground = ground_under(
        soil, [stem], section.depth, basis, min(beam.bottom, _under(stem, partner, beam.depth, basis))
    )
    attempts = []
    for fulcrum, end in _places(plan, line, pad.outline, span):
        lever = Lever(column, partner, line, span, fulcrum, (end, near), section, ground, basis)
        while (fitted := lever.fitted(pad.outline, anchor)) is not lever:
            lever = fitted
        design = check_pad(plan, with_patterns(lever.pad_actions, basis), pad.thickness, steel, basis)
        attempts.append(reinforced(task, lever, design, lever.forces(Analysis(plan, design.loading), ends)))
        if attempts[-1].passes:
            return attempts[-1]
    if not attempts:
        raise NotKept(say("Its pads no longer have one column at each end of a strap."))
    return attempts[0]


def _under(edge: Stem, inner: Stem, depth: float, basis: Basis) -> float:
    return min(highest_top(edge, basis), highest_top(inner, basis)) - depth


def _places(plan: Plan, line: Frame, outline: Outline, span: float) -> list[tuple[float, float]]:
    """The fulcrum, and the pad's far end along the strap: level with the middle of its soil, either way."""
    assert plan.rib is not None
    x0, y0, x1, y1 = bounds(plan.soil)
    ways = sorted([(plan.rib.frame.cos, x0, x1), (plan.rib.frame.sin, y0, y1)], key=lambda way: -abs(way[0]))
    places = [((low + high) / 2 / way, max(low / way, high / way)) for way, low, high in ways if abs(way) > 0.3]
    start, _, end, _ = bounds(line.local_outline(outline))
    places.append(((start + end) / 2, end))
    return [place for place in dict.fromkeys((round(a, 9), round(b, 9)) for a, b in places) if max(place) < span]
