"""The options that the textbook rules allow, and those that are added where a rule fails."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

import shapely

from ..engine.footings.kinds import in_a_row
from ..engine.footings.protocol import Shortfall, passing
from ..engine.footings.surroundings import Surroundings
from .clusters import neighbours
from .edge import EdgeColumn, Trial
from .foundation_plan import Footing, FoundationPlan
from .options import Conflict, Conflicts, Option, OptionKind
from .pads import overlapping, part_plain_bases

_STRAPS, _ROWS = 3, 2  # partners tried for each, until a column proves hard to found
_GROWTHS = 5  # of a raft by its neighbours
_LONGER = 2  # of a combined footing by the next column in its row
_HALF_BEAM = 0.2
_ASKEW = math.radians(38)  # a single strap that is farther off the push seldom centres its pad
_UNLIKELY = 1.3  # the doubt of its estimate, and of a diagonal strap's, which is slow to design and hard to build
_SLAB = 20.0  # times the usual price, for a combined footing that only its own weight holds level
_REACH = 13.0


class Candidates:
    """Made while the plan holds each column's isolated footing, where it has room for one."""

    def __init__(self, plan: FoundationPlan, columns: Sequence[str]) -> None:
        self.plan, self.columns = plan, columns
        self.options: dict[object, Option] = {}
        self.of: dict[str, list[Option]] = {name: [] for name in plan.names}
        self.conflicts: Conflicts = {}
        self.overlaps: dict[str, list[Footing]] = {}  # the isolated footings that clash with a column's, and its own
        self.trials: dict[tuple[str, str], Trial] = {}
        self.customary: dict[str, Option] = {}  # what a rule calls for, by column, while that stands
        self.rivals: dict[str, list[str]] = {}  # edge columns that the trial would combine with the same partner
        self._crowded: set[Conflict] = set()  # isolated footings that the rule would have combined
        self._widened: dict[str, int] = {}
        self._uncrossed: list[Option] = []
        groups = [group for group in overlapping(plan) if not part_plain_bases(group, plan)]
        self.pads = {name: self._designed("isolated", plan.carrier[name]) for name in columns if name in plan.carrier}
        for group in groups:
            self._overlap(group)
        self.edges = {name: EdgeColumn(name, plan) for name in columns if name not in self.pads}
        for edge in self.edges.values():
            self._at_line(edge)
        self._contested()

    @property
    def settled(self) -> bool:
        """Whether the rules leave nothing to price: every column has its pad, or what a rule calls for."""
        return all(name in self.customary for name in (*self.edges, *self.overlaps))

    def open(self) -> tuple[list[Option], Conflicts]:
        self._cross()
        found = [option for option in self.options.values() if not (option.failed or option.withheld)]
        return found, self.conflicts | dict.fromkeys(self._crowded, math.inf)

    def give(self, footings: Sequence[Footing]) -> None:
        """The footings under walls, which are settled apart from the choice. They replace any given before."""
        for option in self.options.values():
            option.failed |= option.kind == "given"
        for footing in footings:
            self._designed("given", footing)

    def fail(self, option: Option, lacking: Shortfall) -> None:
        """With what might serve in its place."""
        option.failed = True
        self.release(option.members, option)
        if option.kind != "strap" and all(name in self.overlaps for name in option.members):
            self.release([name for name in option.members if not self._shared(name)])
        members, grown = option.members, option.growths + 1
        if option.kind == "strap":
            self._raft(self._bay(self.edges[members[0]]))
        if lacking.joins:
            self.merge([*members, *lacking.joins], option.growths)
        elif option.kind == "raft" and grown <= _GROWTHS:
            if added := neighbours(self.plan, members, lacking.lean, self.columns):
                self._raft([*members, *added], grown)
        elif option.kind == "combined" and grown <= _LONGER:
            for name in self._next_in_row(members):
                self._row([*members, name], grown)

    def price(self, straps: Sequence[Option], total: float) -> None:
        """Shares the true price of a foundation's straps among them."""
        shared = sum(min(self.conflicts.get(frozenset(pair), 0.0), 0.0) for pair in combinations(straps, 2))
        scale = max(total - shared, 1e-6) / sum(strap.price for strap in straps)
        for strap in straps:
            strap.price, strap.priced = strap.price * scale, True

    def clash(self, first: Option, second: Option) -> None:
        """Neither can give way, so their columns may have to share a footing."""
        if "given" in (first.kind, second.kind):
            self.fail(second if first.kind == "given" else first, Shortfall())
            return
        self.forbid([first, second])
        self.merge([*first.members, *second.members], max(first.growths, second.growths))

    def forbid(self, options: Sequence[Option]) -> None:
        self.conflicts[frozenset(options)] = math.inf
        for option in options:
            self.release(option.members, option)

    def surcharge(self, options: Sequence[Option], extra: float) -> None:
        """They fit together only if reshaped, at this much more. One footing for both may then be cheaper."""
        self.conflicts[frozenset(options)] = max(extra, 0.0)
        if len(options) == 2 and not any(option.kind in ("given", "strap") for option in options):
            self._row(self._closed([name for option in options for name in option.members]))

    def merge(self, members: Sequence[str], growths: int = 0) -> None:
        members = self._closed(members)
        if not self._row(members, growths):
            self._raft(members, growths)

    def release(self, names: Sequence[str], failed: Option | None = None) -> None:
        """Ends the rule that binds these columns, if it called for `failed`."""
        for name in names:
            if name in self.customary and failed in (None, self.customary[name]):
                del self.customary[name]
                for option in self.of[name]:
                    option.withheld = option.withheld and any(map(self.customary.__contains__, option.members))
        if failed is None:  # their pads may be reshaped instead
            pads = {self.pads.get(name) for name in names}
            self._crowded = {pair for pair in self._crowded if pair.isdisjoint(pads)}

    def widen(self, name: str, together: Mapping[str, Sequence[str]]) -> bool:
        """More options for a column that is left unfounded. False once there are no more.

        `together` gives the members of the foundation that each of the others would have.
        """
        step = self._widened[name] = self._widened.get(name, 0) + 1
        edge = self.edges.get(name)
        if step > 3:
            return False
        if step == 1:
            self.release([name, *(edge.partners if edge else self._group(name))])
            for partner in edge.partners if edge else ():
                self._strap(self.edges[name], partner)
                self._row(self._closed([name, partner]))
            return True
        if edge and edge.partners:
            near = self._bay(edge)
        else:
            near = self._group(name) or neighbours(self.plan, [name], among=self.columns)
        if step == 3:  # the raft may have been of no use, since it took the anchors of others
            near = [member for other in near for member in together.get(other, [other]) if self._is_free(member)]
        self._raft([name, *near])
        return True

    def _group(self, name: str) -> list[str]:
        return [footing.members[0] for footing in self.overlaps.get(name, ())]

    def _is_free(self, name: str) -> bool:
        return name in self.pads or name in self.edges

    def _overlap(self, group: list[Footing]) -> None:
        """One continuous footing for a row. Otherwise a local raft or several combined footings, by price."""
        names = [footing.members[0] for footing in group]
        self.overlaps.update(dict.fromkeys(names, group))
        near = {each.members[0]: [other.members[0] for other in self.plan.clashing(each)] for each in group}
        pairs = [(a, b) for a in names for b in near[a] if a < b and b in near]
        self._crowded.update(frozenset((self.pads[a], self.pads[b])) for a, b in pairs)
        whole = self._row(names)
        if not whole:
            self._raft(names)
        parts = [self._row(row) for pair in pairs for row in (pair, self._chain(list(pair), near))]
        if whole:
            self.customary.update(dict.fromkeys(names, whole))
            for part in filter(None, parts):
                part.withheld = part is not whole

    def _chain(self, row: list[str], near: dict[str, list[str]]) -> list[str]:
        """Carried on both ways through overlapping footings, while it stays a row."""
        for name in row:
            for other in near[name]:
                if other in near and other not in row and self._in_line([*row, other]):
                    row.append(other)
        return row

    def _at_line(self, edge: EdgeColumn) -> None:
        """The trial with its best partner calls for a strap or for a combined footing. Price picks the partner."""
        name, plan = edge.name, self.plan
        alone = {}
        for kind in ("ballasted", "eccentric")[not (edge.need.lifted and not edge.at_a_line) :]:
            offer = passing(plan.offers(kind, [name], room=edge.room))
            if offer and plan.allows(footing := plan.footing([name], offer)):
                alone[kind] = self._designed(kind, footing)  # type: ignore[arg-type]
        roomy = [partner for partner in edge.partners if edge.has_room_towards(partner)]
        straps = {partner: self._strap(edge, partner) for partner in roomy[:_STRAPS]}
        settled = {partner: self._strap(edge, partner) for partner in edge.settled_anchors()}
        pair = self._strap(edge, *partners) if (partners := edge.pair()) else None
        rows = {partner: self._row(self._closed([name, partner])) for partner in edge.partners[:_ROWS]}
        trial = self.trials.get((name, edge.partners[0])) if edge.partners else None
        rule = alone.get("ballasted") or (trial and (straps if trial.holds else rows).get(trial.partner))
        if not rule:
            return
        self.customary[name] = rule
        for partner, option in (*straps.items(), *settled.items(), *rows.items(), ("", pair)):
            if option and option is not rule and option not in map(self.customary.get, option.members):
                other = self.trials.get((name, partner))
                option.withheld |= option.kind != rule.kind or bool(option.partners and other and not other.holds)

    def _contested(self) -> None:
        """The rule combines one edge column with its partner. Where several claim that partner, price decides."""
        claims: dict[str, list[str]] = {}
        for name, rule in self.customary.items():
            if name in self.edges and rule.kind == "combined":
                claims.setdefault(self.edges[name].partners[0], []).append(name)
        for names in claims.values():
            if len(names) > 1:
                self.rivals.update({name: [other for other in names if other != name] for name in names})
                self.release(names)
        for name in self.edges:
            if name not in self.customary and (partner := next(iter(self.edges[name].partners), None)):
                others = (other for other, edge in self.edges.items() if edge.partners[:1] == [partner])
                for other in others:
                    if other != name and other not in self.customary:
                        self._row(self._closed([name, partner, other]))

    def _strap(self, edge: EdgeColumn, *partners: str) -> Option | None:
        """One strap, or two from a corner."""
        name, plan = edge.name, self.plan
        if known := self.options.get(((name,), "strap", partners)):
            return known
        pad = self.pads[partners[0]].footing if partners[0] in self.pads and partners[0] not in self.overlaps else None
        if pad and pad.offer.passes and len(partners) == 1:
            self.trials[name, partners[0]] = edge.trial(partners[0], pad.offer)
        lines = [(edge.centre, edge.met_at(partner)) for partner in partners]
        core = shapely.MultiLineString(lines).buffer(_HALF_BEAM, quad_segs=1)
        if self._blocked(core, (name, *partners)) or not (len(partners) > 1 or edge.has_room_towards(*partners)):
            return None
        pads, beams = zip(*map(edge.strap_prices, partners), strict=True)
        strap = self._add(Option("strap", (name,), max(pads) + sum(beams), core, partners))
        strap.settled = plan.is_wall(partners[0]) or partners[0] not in plan.free
        if len(partners) == 1 and (edge.angle(partners[0]) > _ASKEW or edge.is_diagonal(partners[0])):
            strap.doubt = _UNLIKELY
        for partner, beam in zip(partners, beams, strict=True):
            for facing in (other for other in self.of[partner] if name in other.partners):  # they share one beam
                self.conflicts[frozenset((strap, facing))] = -min(beam, self.edges[partner].strap_prices(name)[1])
        return strap

    def _row(self, names: Iterable[str], growths: int = 0) -> Option | None:
        members, plan = tuple(sorted(set(names))), self.plan
        if known := self.options.get((members, "combined", ())):
            return None if known.failed else known
        if not self._in_line(members) or self._blocked(core := self._hull(members), members):
            return None
        price = plan.estimates.row(members, plan.room(members, only_fixed=True))
        if price == math.inf:
            if plan.basis.settings.raft.use != "never" or self._widened.keys().isdisjoint(members):
                return None
            price = _SLAB * plan.estimates.row(members, Surroundings())
        return self._add(Option("combined", members, price, core, growths=growths))

    def _raft(self, names: Sequence[str], growths: int = 0) -> None:
        """One under all the columns is left to the planner, unless their footings overlap."""
        members = tuple(self._closed(names))
        everything = len(members) == len(self.plan.free) and len(self.overlaps.get(members[0], ())) < len(members)
        if (
            self.plan.basis.settings.raft.use == "never"
            or everything
            or len(members) < 2
            or (members, "raft", ()) in self.options
        ):
            return
        core = shapely.union_all([self.plan.shapes[name] for name in members])
        self._add(Option("raft", members, self.plan.estimates.raft(members), core, growths=growths))

    def _designed(self, kind: OptionKind, footing: Footing) -> Option:
        core = self.plan.shapes[footing.members[0]] if kind != "given" else footing.footprint
        price = footing.cost if kind != "given" else 0.0
        return self._add(Option(kind, footing.members, price, core, footing=footing, priced=True))

    def _add(self, option: Option) -> Option:
        self.options[option.key] = option
        for name in option.members:
            self.of[name].append(option)
        if option.kind in ("strap", "combined"):
            self._uncrossed.append(option)
        return option

    def _cross(self) -> None:
        """Straps and combined footings that cross exclude each other, which needs no design to see."""
        if not self._uncrossed:
            return
        long = [option for option in self.options.values() if option.kind in ("strap", "combined")]
        tree = shapely.STRtree([option.core for option in long])
        for one, other in tree.query([option.core for option in self._uncrossed], "intersects").T.tolist():
            if set(self._uncrossed[one].touches).isdisjoint(long[other].touches):
                self.conflicts[frozenset((self._uncrossed[one], long[other]))] = math.inf
        self._uncrossed.clear()

    def _closed(self, names: Sequence[str]) -> list[str]:
        """With the rest of any row that the rule of overlaps still binds."""
        rules = (self.customary.get(name) for name in names if name in self.overlaps)
        return sorted({*names, *(name for rule in rules if rule for name in rule.members)})

    def _shared(self, name: str) -> bool:
        """Whether the footing under all the columns that overlap with it can still be had."""
        group = len(self.overlaps[name])
        return any(len(option.members) == group and not option.failed for option in self.of[name])

    def _bay(self, edge: EdgeColumn) -> list[str]:
        """With the partner that is most in line, and the other corners of a bay whose diagonal the two span."""
        name, partner = (
            edge.name,
            min(edge.partners, key=lambda other: edge.angle(other) > _ASKEW / 2, default=edge.name),
        )
        ends = [self.plan.basis.supports[each].centre for each in (name, partner)]
        near = self.plan.members_near(shapely.LineString(ends).centroid, 0.52 * math.dist(*ends))
        return [each for each in near if self._is_free(each)]

    def _hull(self, members: Iterable[str]) -> shapely.Geometry:
        return shapely.GeometryCollection([self.plan.shapes[name] for name in members]).convex_hull

    def _blocked(self, core: shapely.Geometry, own: Sequence[str]) -> bool:
        near = self.plan.members_near(core, 0.0)
        return any(name not in own and not self.plan.is_wall(name) for name in near)

    def _in_line(self, names: Sequence[str]) -> bool:
        points = [self.plan.basis.supports[name].centre for name in names[-3:]]
        longest = max((math.dist(*pair) for pair in combinations(points, 2)), default=0.0)
        if shapely.MultiPoint(points).convex_hull.area > 1.1 * longest:  # plainly not, and quicker to see
            return False
        return len(names) > 1 and in_a_row(tuple(names), self.plan.basis)

    def _next_in_row(self, members: Sequence[str]) -> list[str]:
        plan, hull = self.plan, self._hull(members)
        near = [name for name in plan.members_near(hull, _REACH) if name not in members and self._is_free(name)]
        return [
            name for name in near
            if self._in_line([*members, name]) and not self._blocked(self._hull([*members, name]), [*members, name])
        ]  # fmt: skip
