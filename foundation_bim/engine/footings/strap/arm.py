"""One arm of a strap footing: an edge column's pad, and the beam that ties it to an inner column."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from ....model import Beam, Check, Frame, Outline, Step, Support, say
from ....model.check import footing_holds, of_footing
from ....model.geometry import area, bounds, rectangle
from ....settings.footings import Fixed
from ...basis import Basis
from ...ground.founding import ground_under, highest_top
from ...loads.actions import Actions, Stem, column_actions
from ...members.beam.cage import reinforce_beam
from ...members.beam.checks import beam_checks
from ...members.beam.forces import Ends, Forces
from ...members.beam.section import Cage, Section
from ...members.column.starters import connection_checks
from ...quantities import cost
from ..pad.analysis import Analysis
from ..pad.fitting import Fitter
from ..pad.fixed import fixed_error, fixed_plan, given_section, require_standing
from ..pad.isolated import standing
from ..pad.loading import PadLoading, pad_loading, thickness_guess
from ..pad.plan import Plan, Rib
from ..pad.sizing import FREE, PadDesign, cheapest_pad, mat_height, pad_breakout
from ..surroundings import Surroundings
from .lever import Lever, angle_between
from .punching import punching_checks
from .reach import OVERHANG, beam_of, ends_over, extent, seat_of, stands_on

_NARROWEST = 0.4
_SLENDEREST = 2.5  # depth over width
_STOCKIEST = 1.3  # a strap must be stiff to keep its pad level
_LIFT = 0.04  # the cage sits on the pads' bottom bars
_PAST_FACE = 0.05  # in a corner the beam has its full width this far in front of its column, at the latest
_SHORTEST = 2.0  # clear span over depth; a shorter strap does not act as a beam
_RUN_ON = 0.6  # past the inner column, at most, to anchor the bars
_THREADING = 25.0  # kg of steel: what it costs to cut, bend and thread one more bar into a slanted end
_ASKEW = 0.02  # the most that a pad gives up to a line that is not quite square to it
_CROWDED = 14  # bars on one face of a slanted end
_DEEPER = 1.2  # digging below the founding depth has to save this much

_AS_A_BEAM = say("A shorter strap does not act as a beam")
_FULL_WIDTH = say("The strap is checked at its full width from the column's face")


class Task(NamedTuple):
    """What an arm has to do, and the room for it."""

    column: str
    partner: Stem
    anchor_reach: float  # from the partner toward the edge column, to the edge of its pad
    anchor_beyond: float  # and the other way
    anchor_pad: Outline  # as it stood without straps
    pad_room: Surroundings
    beam_room: Surroundings
    lowest: float = math.inf
    fixed: Fixed | None = None
    cage: Cage | None = None  # to check, in place of choosing one


@dataclass(frozen=True, eq=False)
class Arm:
    task: Task
    lever: Lever
    pad: PadDesign
    forces: Forces
    cage: Cage
    checks: tuple[Check, ...]  # of the beam and the column's joint

    @property
    def beam(self) -> Beam:
        section = self.lever.section
        return beam_of(self.lever.line, self.forces.ends, section.width, section.depth, self.lever.ground.bottom)

    @property
    def name(self) -> str:
        return say("strap {first}-{second}", first=self.task.column, second=self.task.partner.name)

    @property
    def carries_column(self) -> bool:
        return stands_on(self.lever.basis.supports[self.task.column], [self.beam.outline])

    @property
    def most_bars(self) -> int:
        """On one face."""
        return max(sum(bundle.rows) for bundle in self.cage.main)

    @property
    def passes(self) -> bool:
        return self.pad.passes and footing_holds(self.checks)


def reinforced(task: Task, lever: Lever, pad: PadDesign, forces: Forces) -> Arm:
    """With the beam's bars chosen and checked for these forces."""
    basis, section, support = lever.basis, lever.section, lever.basis.supports[task.column]
    arm = Arm(task, lever, pad, forces, task.cage or reinforce_beam(section, forces, basis)[0], ())
    checks = [*beam_checks(arm.name, section, arm.cage, forces, basis), *_size_checks(arm)]
    if not arm.carries_column:
        checks += punching_checks(lever, pad)
    checks += joint_checks(support, pad, arm.beam)
    return replace(arm, checks=tuple(checks))


def joint_checks(support: Support, pad: PadDesign, beam: Beam) -> list[Check]:
    basis, bottom = pad.loading.basis, pad.loading.ground.bottom
    top, face = seat_of(support, bottom + pad.thickness, [beam])
    outline, depth = pad.plan.frame.world_outline(pad.plan.outline), top - bottom
    checks = connection_checks(support, outline, depth, depth - mat_height(pad.steel, basis), basis, top, face)
    return checks + pad_breakout(support, pad.plan, pad.loading, pad.steel, face)


def _size_checks(arm: Arm) -> Iterator[Check]:
    height, face = arm.lever.section.depth * 1000, arm.lever.faces[0]
    least = Step("l_min", f"{_SHORTEST:g}*h", {"h": height}, _SHORTEST * height, "mm")
    where = say("{name}, clear span", name=arm.name)
    yield Check("size", where, "", least.result, arm.forces.clear * 1000, "mm", _AS_A_BEAM, (least,))
    if arm.forces.ends.start > 0:
        where = say("{name}, slanted end", name=arm.name)
        yield Check("size", where, "", arm.forces.ends.start * 1000, (face + _PAST_FACE) * 1000, "mm", _FULL_WIDTH)


def beam_ends(lever: Lever, beyond: float) -> list[float]:
    """Where the beam may end: behind the inner column, or farther over a pad that runs `beyond` its centre."""
    least = extent(lever.basis.supports[lever.partner.name], lever.line)[1]
    room = lever.basis.round_down(min(lever.span + beyond - least, _RUN_ON))
    return sorted({least + max(min(room, run_on), 0.0) for run_on in (0.0, lever.basis.round_up(0.25), room)})


class _Place(NamedTuple):
    """One position of the edge pad: its centroid and its far end along the strap, and how to size it there."""

    frame: Frame
    fulcrum: float
    end: float
    plans: Callable[[PadLoading, Rib], list[Plan]]


def design_arm(task: Task, basis: Basis) -> Arm | None:
    """The cheapest of a few eccentricities. For a fixed strap, the attempt even if it fails."""
    return _Designer(task, basis).design()


class _Designer:
    def __init__(self, task: Task, basis: Basis) -> None:
        self.task, self.basis = task, basis
        self.column: Actions = column_actions([task.column], basis)
        self.stem = self.column.stems[0]
        self.line = Frame.towards(self.stem.centre, task.partner.centre)
        self.span = math.dist(self.stem.centre, task.partner.centre)
        self.back, _, needed = extent(basis.supports[task.column], self.line)
        self.narrowest = basis.round_up(max(_NARROWEST, needed - OVERHANG))
        inner = extent(basis.supports[task.partner.name], self.line)[2]
        self.usual = max(self.narrowest, basis.round_up(inner - OVERHANG))
        across = (2 * stem.half_size(self.line.degrees + 90) for stem in (self.stem, task.partner))
        self.for_corners = max(self.usual - basis.round_up(max(_NARROWEST, *across) - OVERHANG), 0.0)
        self.alone = pad_loading(self.column, self.line, thickness_guess(self.column, basis), basis)
        self.headroom = min(self.stem.z, task.partner.z) - min(self.alone.ground.bottom, task.lowest)

    def design(self) -> Arm | None:
        fixed = self.task.fixed
        guess = Section(self.usual + 0.1, 2 * self.alone.thickness, _LIFT)
        given = Section(fixed.beam_mm[0] / 1000, fixed.beam_mm[1] / 1000, _LIFT) if fixed and fixed.beam_mm else None
        attempt = None
        for frame in self._frames():
            ranked = []
            for place in self._places(frame):
                if found := self._rough(place, given or guess, given is not None):
                    ranked.append((*found, place))
                    if len(ranked) == 4 or found[0] > 1.02 * min(entry[0] for entry in ranked):
                        break
            for _, choose, place in sorted(ranked, key=lambda entry: round(entry[0], 6)):
                if (section := choose()) is None:
                    continue
                for extra in range(1 if given else 3):
                    arm = self._exact(place, section._replace(depth=section.depth + 2 * extra * self.basis.module))
                    if arm and not (given or extra):
                        arm = self._resized(place, arm)
                    if arm is None or arm.passes:
                        break
                if arm and arm.passes:
                    return arm
                attempt = attempt or arm
        return attempt if fixed else None

    def _resized(self, place: _Place, arm: Arm) -> Arm:
        """The section was chosen without the twist of its own lopsided weight, which can crowd a slanted end."""
        if not any(arm.lever.lopsided) or (arm.passes and arm.most_bars <= _CROWDED):
            return arm
        width = min(arm.lever.section.width, self.usual)
        torque = arm.forces.torque._replace(value=1.1 * arm.forces.torque.value)  # a larger section adds to it
        price, section = self._buildable(
            arm.forces._replace(torque=torque), arm.pad.plan, arm.lever, width, anchored=True
        )
        other = self._exact(place, section) if price < math.inf and section != arm.lever.section else None
        return other if other and other.passes and (not arm.passes or other.most_bars < arm.most_bars) else arm

    def _frames(self) -> Iterator[Frame]:
        """Square to the strap, then square to the nearest thing in the way."""
        fixed, room = self.task.fixed, self.task.pad_room
        if fixed and fixed.rotation_deg is not None:
            yield Frame.at(self.stem.centre, fixed.rotation_deg)
            return
        nearest = min(
            room.lines or room.obstacles,
            key=lambda segment: round(_distance(self.stem.centre, *segment), 6),
            default=None,
        )
        edge = Frame.towards(*nearest) if nearest else self.line
        turn = (self.line.degrees - edge.degrees + 45) % 90 - 45
        square = [Frame.at(self.stem.centre, self.line.degrees - turn)] if angle_between(edge, self.line) > 1e-3 else []
        # A pad that is turned only a little to the line loses little room by it.
        yield from [self.line, *square] if abs(turn) < 5 else [*square, self.line]

    def _places(self, frame: Frame) -> Iterator[_Place]:
        basis, room, fixed = self.basis, self.task.pad_room, self.task.fixed
        direction = frame.local(self.line.world((1.0, 0.0)))
        if fixed and fixed.size_m:
            plan = fixed_plan(fixed, frame, (0.0, 0.0), room, basis, None)
            x0, _, x1, _ = bounds(self.line.local_outline(frame.world_outline(plan.outline)))
            require_standing(plan, self.column)
            if x1 >= self.span:
                raise fixed_error(
                    fixed.columns, "the edge pad reaches the inner column; shorten it, or combine the two"
                )
            yield _Place(frame, (x0 + x1) / 2, x1, lambda _, rib: [replace(plan, rib=rib)])
            return
        fitter = Fitter(pad_loading(self.column, frame, self.alone.thickness, basis), room, standing(self.column))
        side = max(math.sqrt(self.alone.least_area), basis.code.practice.min_width)
        behind = {
            axis: _room_behind(fitter, axis, direction[axis] < 0, side) for axis in (0, 1) if abs(direction[axis]) > 0.3
        }
        axis = 0 if behind.get(0, math.inf) < 0.6 * side else min(behind, key=lambda key: behind[key])
        if behind[axis] > 2 * side + 2:
            return
        sign, aspect = math.copysign(1, direction[axis]), basis.settings.footings.max_aspect
        length = basis.round_up(max(side / math.sqrt(aspect), 2 * behind[axis] + 0.1, basis.code.practice.min_width))
        while (end := (length - behind[axis]) / abs(direction[axis])) < self.span - self.task.anchor_reach + 0.5:
            fulcrum = (length / 2 - behind[axis]) / abs(direction[axis])
            low, high = sorted((-sign * behind[axis], sign * (length - behind[axis])))

            def plans(
                loading: PadLoading, rib: Rib, low: float = low, high: float = high, at: float = fulcrum
            ) -> list[Plan]:
                under = rectangle(self.line.world((at, 0.0)), 0.01, max(rib.width - 0.2, 0.01), self.line.degrees)
                fitter = Fitter(loading, room, [*standing(self.column), under], rib)
                along = fitter.limited(axis, low, high, fitter.limits(axis))
                widest = aspect * (high - low) + 2 * basis.projection
                plan = along and fitter.widen(axis, along, at * direction[1 - axis], widest, slide=basis.module / 2)
                return [plan] if plan and fitter.room.holds(plan.soil) else []

            yield _Place(frame, fulcrum, end, plans)
            length = basis.round_up(length * 1.1)

    def _lever(self, place: _Place, section: Section, lowest: float = math.inf) -> Lever:
        bases = highest_top(self.stem, self.basis), highest_top(self.task.partner, self.basis)
        ground = ground_under(
            self.alone.ground.soil,
            [self.stem],
            section.depth,
            self.basis,
            min(self.task.lowest, lowest, min(bases) - section.depth),
        )
        clear = place.end, self.span - self.task.anchor_reach
        return Lever(
            self.column, self.task.partner, self.line, self.span, place.fulcrum, clear, section, ground, self.basis
        )

    def _rib(self, frame: Frame, section: Section) -> Rib:
        return Rib(
            Frame.at((0.0, 0.0), self.line.degrees - frame.degrees),
            section.width,
            2 * self.stem.half_size(self.line.degrees),
        )

    def _ends(self, plan: Plan, width: float, lever: Lever) -> Ends | None:
        """The longest beam that the pads allow; None if it would be narrow under the column, or leave the room."""
        outline = self.line.local_outline(plan.frame.world_outline(plan.outline))
        shortest, *longer = beam_ends(lever, self.task.anchor_beyond)
        ends = ends_over(outline, width, self.back, shortest)
        if ends is None:
            return None
        room, world = self.task.beam_room, self.line.world_outline
        if not self.task.fixed and (
            ends.start > lever.faces[0] + _PAST_FACE or not room.holds(world(ends.outline(width)))
        ):
            return None
        options = (ends._replace(end=end) for end in reversed(longer))
        return next((option for option in options if room.holds(world(option.outline(width)))), ends)

    def _rough(self, place: _Place, guess: Section, settled: bool) -> tuple[float, Callable[[], Section | None]] | None:
        """An estimate of the cost at this place, and how to find the best section for the beam, which takes longer."""
        basis, lever = self.basis, self._lever(place, guess)
        loading = pad_loading(lever.pad_actions, place.frame, min(self.alone.thickness, guess.depth), basis)
        for plan in place.plans(loading, self._rib(place.frame, guess)):
            # Beside a line there may be no room for a beam as wide as the inner column.
            steps = range(round((self.usual - self.narrowest) / basis.module) + 1)
            widths = [guess.width] if settled else [self.usual - step * basis.module for step in steps]
            width, ends = next(((w, ends) for w in widths if (ends := self._ends(plan, w, lever))), (0.0, None))
            if ends is None:
                return None
            forces = lever.forces(Analysis(plan, loading), ends)
            search = partial(self._buildable, forces, plan, lever, width)
            price = 0.0 if settled else search(anchored=False)[0]

            def choose(search: Callable[..., tuple[float, Section]] = search) -> Section | None:
                price, section = (0.0, guess) if settled else search(anchored=True)
                return section if price < math.inf or self.task.fixed else None

            if price == math.inf and not self.task.fixed:
                return None
            thickness = max(basis.code.practice.min_thickness, 0.45 * (min(plan.size) + plan.size[1]) / 4)
            volume, soil = area(plan.outline) * thickness, area(plan.soil)
            return price + cost(
                basis.settings.prices, volume, soil * basis.spec.plain, 50 * volume, 0, soil * loading.ground.depth
            ), choose
        return None

    def _buildable(
        self, forces: Forces, plan: Plan, lever: Lever, width: float, anchored: bool
    ) -> tuple[float, Section]:
        """One too narrow to cover the inner column has more of its bars under a corner column, so may need fewer."""
        best = price, section = self._section(forces, plan, lever, width, anchored)
        if not (anchored and forces.ends.slants and width > self.narrowest + 1e-9):
            return best
        if price < math.inf and (ends := self._ends(plan, section.width, lever)):
            cage = reinforce_beam(section, forces._replace(ends=ends), self.basis)[0]
            if max(sum(bundle.rows) for bundle in cage.main) <= _CROWDED:
                return best
        return min(best, self._section(forces, plan, lever, self.narrowest, anchored))

    def _section(self, forces: Forces, plan: Plan, lever: Lever, width: float, anchored: bool) -> tuple[float, Section]:
        basis, support = self.basis, self.stem.support
        assert support is not None
        step = basis.round_up(0.1)
        moment = max(demand.value for demand in forces.moments)
        shallowest = basis.round_up(max(0.6, self.span / 9, support.embedment.value + basis.spec.cover + _LIFT + 0.01))
        deepest = min(basis.settings.footings.max_thickness_mm / 1000, forces.clear / _SHORTEST)
        best = math.inf, Section(width, max(basis.round_down(min(deepest, _SLENDEREST * width)), shallowest), _LIFT)
        while width < 2.5 and (ends := self._ends(plan, width, lever)):
            forces, length = forces._replace(ends=ends), 2 * self.span - lever.faces[1] - ends.start
            # Start a little shallower than the most that any code lets the concrete carry.
            depth = basis.round_down(math.sqrt(moment / (230 * basis.spec.concrete_mpa * width)))
            # Width that only reaches the corners of a turned column asks for no depth.
            depth = max(depth, shallowest, basis.round_up(_STOCKIEST * max(width - self.for_corners, _NARROWEST)))
            found, last = False, math.inf
            while depth <= min(_SLENDEREST * width + 0.1, deepest) + 1e-9:
                section = Section(width, depth, _LIFT)
                price = least = self._price(section, forces, length, anchored=False)
                if anchored and price < best[0]:
                    price = self._price(section, forces, length, anchored=True)
                if price < best[0] - 1e-9:
                    best, found = (price, section), True
                # At a slanted end the cost falls again once the beam is deep enough for a few large bars.
                if math.inf > price > last and (least >= best[0] or not ends.slants):
                    break
                last, depth = price, depth + step
            if best[0] < math.inf and not found:
                break
            width += step
        return best

    def _price(self, section: Section, forces: Forces, length: float, anchored: bool) -> float:
        cage, sound = reinforce_beam(section, forces, self.basis, anchored)
        if not sound:
            return math.inf
        (width, depth), steel = section[:2], cage.mass(section, length)
        if anchored and forces.ends.slants:
            steel += _THREADING * sum(sum(bundle.rows) for bundle in cage.main)
        dug = width * length * self.alone.ground.depth
        price = cost(self.basis.settings.prices, width * depth * length, 0, steel, 2 * depth * length, dug)
        return price * (_DEEPER if depth > self.headroom + 1e-9 else 1)

    def _exact(self, place: _Place, section: Section) -> Arm | None:
        fixed, lowest = self.task.fixed, math.inf
        rib, given = self._rib(place.frame, section), given_section(fixed) if fixed else FREE
        arm = None
        # A pad thicker than the beam is deep takes both down with it, and one that its column punches is thickened.
        lever = self._lever(place, section)
        for _ in range(28 if fixed or (self.stem.support and self.stem.support.pull) else 7):
            lever = replace(lever, ground=self._lever(place, section, lowest).ground)
            pad = cheapest_pad(
                lambda loading: place.plans(loading, rib), lever.pad_actions, place.frame, self.basis, given
            )
            ends = self._ends(pad.plan, section.width, lever) if pad else None
            if pad is None or ends is None:
                return None
            lowest = pad.loading.ground.bottom
            fitted = lever.fitted(pad.plan.frame.world_outline(pad.plan.outline), self.task.anchor_pad)
            if lowest < lever.ground.bottom - 1e-9 or fitted is not lever:
                lever = fitted
                continue
            arm = reinforced(self.task, lever, pad, lever.forces(Analysis(pad.plan, pad.loading), ends))
            through = (check for check in of_footing(arm.checks) if check.name.startswith(("punching", "breakout")))
            punched = max((check.ratio for check in through), default=0.0)
            thickest = self.basis.settings.footings.max_thickness_mm / 1000
            if punched <= 1 or (fixed and fixed.thickness_mm) or pad.thickness >= thickest - 1e-9:
                return arm
            given = given._replace(
                thickness=min(self.basis.round_up(pad.thickness * min(punched, 4) ** 0.35), thickest)
            )
        return arm


def _room_behind(fitter: Fitter, axis: int, end: int, side: float) -> float:
    """From the column's centre. A line that is nearly square to the pad comes nearest at one of its corners."""
    own, column = abs(fitter.limits(axis)[end].position), abs(fitter.covered[axis][end])
    before, after = (limit.position for limit in fitter.limits(1 - axis))
    for half in (2 * side + 1, side):
        across = max(before + _ASKEW, -half), min(after - _ASKEW, half)
        wide = abs(fitter.limits(axis, across)[end].position)
        if max(own - _ASKEW, column - OVERHANG / 2) <= wide < own:
            return wide
    return own


def _distance(point: tuple[float, float], start: tuple[float, float], end: tuple[float, float]) -> float:
    along, across = Frame.towards(start, end).local(point)
    return math.hypot(along - min(max(along, 0.0), math.dist(start, end)), across)
