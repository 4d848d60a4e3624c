"""Straps and combined footings that may share a type: those whose columns stand alike."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely

from ...model import Foundation, Frame, Load, Outline
from ...model.geometry import SURVEY, bounds
from ...model.issued import moved
from ..basis import Basis
from .issued import IssuedKind, IssuedOffer
from .pad.kind import PadOffer, Pads
from .plot import Plot
from .protocol import Brief, Built, Offer, passing
from .specimen import Needs, Specimen
from .strap.kind import StrapOffer, Straps

_RELIEF = 0.15  # of an edge column's load: about what its strap surely lifts off the inner pad
_EDGE = 1.8  # a load at the edge costs this much more than one on the inner pad, since it also sizes the beam
_SPARE = 1.01
_STEP = 0.0005  # of a nudge off a line


class _Pose(NamedTuple):
    frame: Frame
    hand: int

    def local(self, points: Outline) -> np.ndarray:
        return np.array(self.frame.local_outline(points)) * (1, self.hand)


class SpanningSpecimen(Specimen):
    """Its needs are its columns' loads. Another's record is moved into its place, and checked as an issued one is."""

    def __init__(self, offer: Offer, members: Sequence[str], basis: Basis, plot: Plot) -> None:
        self.offer, self.basis, self.plot, self.pattern = offer, basis, plot, self
        centres = [basis.supports[name].centre for name in members]
        self.clan = offer.type, len(members), len(offer.bodies)
        self.reach = max(math.dist(*pair) for pair in combinations(centres, 2))
        self.names = tuple(members)
        self.pose = next(self._poses())

    @cached_property
    def record(self) -> Foundation:
        return self.offer.build(self.plot)

    @cached_property
    def price(self) -> float:  # type: ignore[override]
        return Built(self.record, self.basis).cost

    def added_by(self, offer: Offer) -> float:
        return offer.cost - self.price

    @cached_property
    def edges(self) -> frozenset[str]:
        """The columns that straps hold level."""
        return frozenset(edge for edge, _ in self.offer.links) if isinstance(self.offer, StrapOffer) else frozenset()

    def _poses(self) -> Iterator[_Pose]:
        """From one to the other of the columns that are farthest apart."""
        centres = [self.basis.supports[name].centre for name in sorted(self.names)]
        for ends in (pair for pair in combinations(centres, 2) if math.dist(*pair) > self.reach - 2 * SURVEY):
            yield from (_Pose(Frame.towards(*ends[::way]), hand) for hand in (1, -1) for way in (1, -1))

    def _stance(self, pose: _Pose) -> np.ndarray:
        points = pose.local(tuple(self.basis.supports[name].centre for name in self.names))
        return np.column_stack([points, [name in self.edges for name in self.names]])

    def _extent(self, pose: _Pose) -> np.ndarray:
        return np.array(bounds(pose.local(tuple(p for pad in self.record.pads for p in pad.outline)).tolist()))

    def joins(self, first: Specimen) -> bool:
        """Of the ways in which its columns match, the one in which its pads match best."""
        assert isinstance(first, SpanningSpecimen)
        if abs(self.reach - first.reach) > SURVEY:
            return False
        found: list[tuple[float, int, _Pose, list[int]]] = []
        theirs, extent = first._stance(first.pose), first._extent(first.pose)
        for pose in self._poses():
            apart = np.abs(theirs[:, None] - self._stance(pose)).max(axis=2)
            if apart.min(axis=1).max() <= SURVEY:
                unlike = round(float(np.sqrt(np.abs(self._extent(pose) - extent) + 0.02).sum()), 1)
                found.append((unlike, len(found), pose, apart.argmin(axis=1).tolist()))
        if found:
            _, _, self.pose, order = min(found)
            self.names = tuple(self.names[index] for index in order)
        return bool(found)

    @cached_property
    def loads(self) -> np.ndarray:
        return np.array([max(self.basis.loads[name][self.basis.service, 0].max(), 1.0) for name in self.names])

    @cached_property
    def _at_edge(self) -> np.ndarray:
        return np.array([name in self.edges for name in self.names])

    @property
    def needs(self) -> Needs:  # type: ignore[override]
        return tuple(np.round(self.loads - self._relief(self.loads)).tolist())

    @property
    def gives(self) -> Needs:  # type: ignore[override]
        return tuple(need + abs(need) * (_SPARE - 1) for need in self.needs)

    def _relief(self, loads: np.ndarray) -> np.ndarray:
        return np.asarray(~self._at_edge * _RELIEF * loads[self._at_edge].sum() / max((~self._at_edge).sum(), 1))

    def _loads_for(self, needs: np.ndarray) -> np.ndarray:
        return np.asarray(np.maximum(needs + self._relief(needs), self.loads))

    def priced_for(self, needs: Needs) -> float:
        weights = np.where(self._at_edge, _EDGE, 1.0)
        return self.price * float(self._loads_for(np.array(needs)) @ weights / (self.loads @ weights))

    def grown_for(self, others: Sequence[Specimen], margin: float, brief: Brief) -> Specimen | None:
        """Designed in its own place, as if its columns bore the greatest of their loads."""
        members = [self, *(other for other in others if isinstance(other, SpanningSpecimen))]
        wanted = margin * self._loads_for(np.max([each.needs for each in members], axis=0))
        basis = brief.basis
        loads, columns, supports = dict(basis.loads), dict(basis.members), dict(basis.supports)
        for index, (name, factor) in enumerate(zip(self.names, (wanted / self.loads).tolist(), strict=True)):
            loads[name] = factor * loads[name]
            cases = {case: Load(*(factor * part for part in load)) for case, load in columns[name].loads.items()}
            columns[name] = replace(columns[name], loads=cases)
            depths = (basis.supports[each.names[index]].embedment for each in members)
            supports[name] = replace(supports[name], embedment=max(depths, key=lambda depth: depth.value))
        heavier = replace(basis, loads=loads, members=columns, supports=supports)
        brief = brief._replace(basis=heavier)
        if isinstance(self.offer, StrapOffer):
            inner = [each.design.actions.columns for each in self.offer.alones if isinstance(each, PadOffer)]
            anchors = tuple(filter(None, (passing(Pads().offers(brief._replace(members=names))) for names in inner)))
            offer = passing(Straps().offers(brief._replace(anchors=anchors, links=tuple(self.offer.links))))
        else:
            offer = passing(Pads().offers(brief))
        if offer is None:
            return None
        grown = SpanningSpecimen(offer, self.names, heavier, self.plot)
        grown.pose = self.pose
        return grown

    def taking(self, other: Specimen, brief: Brief, fits: Callable[[Offer], bool]) -> Offer | None:
        assert isinstance(other, SpanningSpecimen)
        own, model = self.record, other.record
        model = replace(model, bars=tuple(bars for bars in model.bars if not bars.member))
        if self.pose.hand != other.pose.hand:
            model = _mirrored(model, other.pose.frame)
        rise = min(own.ground - model.ground, own.pads[-1].bottom - model.pads[-1].bottom)
        if (frame := next(self._nudged(model, other.pose.frame), None)) is None:
            return None
        record = moved(model, other.pose.frame, frame, rise)
        if not fits(IssuedOffer(record, record, brief.basis)):
            return None
        offer = passing(IssuedKind().offers(brief._replace(issued=record)))
        return offer if offer and fits(offer) else None

    def _nudged(self, model: Foundation, old: Frame) -> Iterator[Frame]:
        """Its own axes, or as little from them as clears a line that was surveyed a millimetre nearer."""
        rings = [(self.basis.projection and pad.plain_outline) or pad.outline for pad in model.pads]
        rings = [old.local_outline(ring) for ring in (*rings, *(beam.outline for beam in model.straps))]
        own, ways = self.pose.frame, ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1))
        for x, y in ((0, 0), *((x * steps, y * steps) for steps in (1, 2, 4, 6) for x, y in ways)):
            frame = Frame(*own.world((x * _STEP, y * _STEP)), own.cos, own.sin)
            if all(self.plot.holds(shapely.Polygon(frame.world_outline(ring))) for ring in rings):
                yield frame


def _mirrored(record: Foundation, axis: Frame) -> Foundation:
    """About the x of `axis`."""
    turn = axis._replace(x=0.0, y=0.0)

    def point(at: Sequence[float], frame: Frame = axis) -> tuple[float, float]:
        along, across = frame.local((at[0], at[1]))
        return frame.world((along, -across))

    def ring(points: Outline) -> Outline:
        return tuple(map(point, reversed(points)))

    pads = (
        replace(
            pad, outline=ring(pad.outline), plain_outline=pad.plain_outline and ring(pad.plain_outline),
            top_outline=pad.top_outline and ring(pad.top_outline), rotation=2 * axis.degrees - pad.rotation,
        )
        for pad in record.pads
    )  # fmt: skip
    beams = (
        replace(beam, start=point(beam.start), end=point(beam.end), shaped=beam.shaped and ring(beam.shaped))
        for beam in record.straps
    )
    bars = (
        replace(each, path=tuple((*point(at), at[2]) for at in each.path), step=(*point(each.step, turn), each.step[2]))
        for each in record.bars
    )
    return replace(record, pads=tuple(pads), straps=tuple(beams), bars=tuple(bars))
