"""Chooses the foundations of all the columns at once: solve on estimates, design what is chosen, and solve again."""

import math
from collections.abc import Callable, Sequence

from ..model import Alternative
from .arrangement import Arrangement, Arranger
from .candidates import Candidates
from .foundation_plan import FoundationPlan
from .options import Conflicts, Option
from .reasons import described, reason
from .solver import Solver, linked

Outbid = Callable[[float, list[str]], bool]  # is told a scheme's estimate, and the columns that it leaves out

_ROUNDS = 40
_SECOND_THOUGHTS = 2  # other schemes that are designed after one that stands


class Choice:
    """Made while the plan holds each column's isolated footing, where it has room for one."""

    def __init__(self, plan: FoundationPlan, columns: Sequence[str]) -> None:
        self.plan, self.columns = plan, columns
        self.candidates, self.solver = Candidates(plan, columns), Solver()
        self.arranger = Arranger(self.candidates)
        hard = len(self.candidates.edges) + len(self.candidates.overlaps)
        self._most = {"raft": 8 + hard // 2, "other": 30 + 6 * hard}
        room = plan.plot.allowed.area if plan.plot.allowed is not None else math.inf
        if (
            hard
            and sum(plan.estimates.need(name).area for name in (*self.candidates.edges, *self.candidates.overlaps))
            > room
        ):  # no scheme founds them all
            self._most = {"raft": 0, "other": 2 * hard}

    def make(self, tick: Callable[[], None], outbid: Outbid) -> None:
        """Leaves the result in the plan, unless it is `outbid`. Footings under walls that the plan holds are kept."""
        plan = self.plan
        self.candidates.give([f for f in plan.footings() if not f.fixed and any(map(plan.is_wall, f.members))])
        if (best := self._search(tick, outbid)) is None:
            return
        plan.clear()
        conflicts = self.candidates.open()[1]
        chosen = {name: parts for footing, parts in best.parts.items() for name in footing.members}
        for footing, parts in best.parts.items():
            if parts[0].kind != "given":
                footing.reason = reason(footing, parts, best.gave_way, self.candidates)
                footing.alternative = self._next_best(parts, chosen, conflicts)
            plan.place(footing)

    def _search(self, tick: Callable[[], None], outbid: Outbid) -> Arrangement | None:
        found: list[Arrangement] = []
        seen: list[list[Option]] = []
        for left in reversed(range(_ROUNDS)):
            chosen = self._solve()
            if chosen in seen:
                break
            founded = {name for option in chosen for name in option.members}
            missing = [name for name in self.columns if name not in founded]
            if not seen and (missing or not self.candidates.settled):
                self.plan.clear()
                if outbid(_price(chosen, set(chosen), self.candidates.open()[1]), missing):
                    return None
            last = not left or self.arranger.designs["other"] > 1.5 * self._most["other"]
            found.append(self.arranger.arrange(chosen, to_the_end=last))
            seen += [chosen] * found[-1].whole
            tick()
            if last or len(seen) > _SECOND_THOUGHTS:
                break
        return min(found, key=lambda each: each.rank)

    def _solve(self) -> list[Option]:
        """With more options for as long as a column is left out and there are more."""
        while True:
            options, conflicts = self.candidates.open()
            spent = {kind: self.arranger.designs[kind] >= most for kind, most in self._most.items()}
            options = [each for each in options if each.priced or not spent["raft" if each.kind == "raft" else "other"]]
            chosen = self.solver.cheapest(options, conflicts)
            networks = ([name for option in group for name in option.members] for group in linked(chosen))
            together = {name: names for names in networks for name in names}
            if not sum(self.candidates.widen(name, together) for name in self.columns if name not in together):
                return chosen

    def _next_best(
        self, parts: list[Option], chosen: dict[str, list[Option]], conflicts: Conflicts
    ) -> Alternative | None:
        """The cheapest other way to found these columns, with their neighbours free to change too."""
        candidates = self.candidates
        rivals = [other for part in parts for name in part.members for other in candidates.of[name] if not other.failed]
        decided = any(part.kind != "isolated" for part in parts)
        if not decided or set(rivals) <= set(parts):
            return None
        now = {option for rival in rivals for name in rival.touches for option in chosen.get(name, ())}
        names = {name for option in now for name in option.members}
        near = {option for name in names for option in candidates.of[name] if not option.failed}
        near = {option for option in near if names.issuperset(option.members if option.settled else option.touches)}
        conflicts = {each: extra for each, extra in conflicts.items() if each <= near}
        other = set(self.solver.cheapest(list(near), conflicts | {frozenset(parts): math.inf}))
        if sum(len(option.members) for option in other) < len(names):
            return None
        changed = linked(sorted(now ^ other, key=lambda option: option.key), by_partners=False)
        own = [option for group in changed if not set(group).isdisjoint(parts) for option in group]
        new, old = ([option for option in own if option in side] for side in (other, now))
        return Alternative(
            described(new),
            tuple(sorted(name for option in new for name in option.members)),
            _price(new, other, conflicts),
            _price(old, now, conflicts),
            estimated=not all(option.priced for option in new),
            against_rule=any(option.withheld for option in new),
        )


def _price(options: list[Option], among: set[Option], conflicts: Conflicts) -> float:
    """With what it costs to fit them among the others."""
    extras = (extra for each, extra in conflicts.items() if each <= among and not each.isdisjoint(options))
    return sum(option.price for option in options) + sum(extras)
