"""An issued tie beam, checked between today's columns."""

from dataclasses import replace

from ....model import Foundation, Frame, say
from ....model.issued import Revision, moved
from ...basis import Basis
from ...concrete.issued import NotKept, as_designed, as_issued, require_same_cover, why_failed
from .issued import on_axis, read_cage
from .tie import Tie, checked_tie, design_tie, off_axis, tie_foundation


def kept_or_designed(first: str, second: str, basis: Basis) -> Tie:
    records = basis.site.issued.foundations if basis.site.issued else ()
    record = next((each for each in records if each.type == "tie" and set(each.columns) == {first, second}), None)
    if record is None:
        return design_tie(first, second, basis)
    try:
        return _checked(record, 0.0, basis)
    except NotKept as refusal:
        return design_tie(first, second, basis)._replace(why=refusal.why)


def kept_or_off_axis(tie: Tie, arm: float, basis: Basis) -> Tie:
    """As `off_axis`, unless its issued bars will do."""
    try:
        return _checked(tie.issued, arm, basis) if tie.issued else off_axis(tie, arm, basis)._replace(why=tie.why)
    except NotKept as refusal:
        return off_axis(tie, arm, basis)._replace(why=refusal.why)


def tie_record(tie: Tie, bottom: float, ground: float, basis: Basis) -> Foundation:
    """As `tie_foundation`, with the issued bars of one that is kept."""
    built = tie_foundation(tie, bottom, ground, basis)
    if tie.issued is None:
        return replace(built, revision=Revision("changed", tie.why)) if tie.why else built
    still, rise = Frame(0.0, 0.0), bottom - tie.issued.straps[0].bottom
    return as_issued(built, moved(tie.issued, still, still, rise) if rise else tie.issued, basis)


def _bends_at(record: Foundation, layer: str) -> float:
    """From the beam's start to the outside of a row's bends."""
    frame, row = record.straps[0].frame, (bars for bars in record.bars if bars.layer == layer)
    return min(frame.local(point[:2])[0] - bars.diameter / 2 for bars in row for point in bars.path)


def _checked(record: Foundation, arm: float, basis: Basis) -> Tie:
    require_same_cover(basis)
    beam = record.straps[0]
    (start, first), (end, second) = sorted((on_axis(beam, name, basis), name) for name in record.columns)
    if start <= 0:
        raise NotKept(say("{name} no longer stands on the axis of its beam.", name=first))
    section, cage = read_cage(as_designed(record), 0, basis)
    behind, stagger = [start, beam.length - end], max(_bends_at(record, "B1") - _bends_at(record, "T1"), 0.0)
    tie = checked_tie((first, second), beam.frame, end - start, behind, section, arm, basis, cage, round(stagger, 4))
    tie = tie._replace(issued=record)
    if not (found := tie_record(tie, beam.bottom, 0.0, basis)).passes:
        raise NotKept(why_failed(found.checks))
    return tie
