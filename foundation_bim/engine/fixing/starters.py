"""Turns the feet of starters so that they miss each other, and eases a column's starters between a beam's bars."""

import math

import numpy as np

from ..codes.protocol import Array
from ..concrete.bars import MOST_TURNED
from .rods import OWNER, STILL, TOUCH, Piece, clear_gaps, in_plan, meeting, within
from .runs import UP, Run
from .sliding import Others

MOST_IN_COLUMN = 0.03  # a starter may lap its column's bar from either side

_NEAR_TURNS = (0, *(way * angle for angle in range(5, MOST_TURNED + 1, 5) for way in (1, -1)))
_FAR_TURNS = tuple(way * angle for angle in (*range(30, 120, 5), *range(120, 181, 15)) for way in (1, -1))
_GRID = 0.004
_SWEEPS = 3
_FAR = 0.25  # more than any cover
_TRIED = 14  # places or turns for a whole starter


class Starters:
    """One run's starters, each for itself."""

    def __init__(self, run: Run, others: Others) -> None:
        self.run, self.costs = run, others.costs
        self.fixed = others.rods
        self.bars = [piece.part(index, 1, STILL) for piece in run.pieces for index in range(piece.number)]
        self.own = len(self.costs)  # the owner of the first bar; those of the others follow
        self.costs = np.concatenate([self.costs, np.full(len(self.bars), self.costs[run.index])])
        homes = [(bar.path[0] - bar.eased)[:2].tolist() for bar in self.bars]
        feet = [
            run.feet.setdefault((round(x * 200), round(y * 200)), tuple((bar.path[-1] - bar.path[1])[:2].tolist()))
            for (x, y), bar in zip(homes, self.bars, strict=True)
        ]
        self.home = np.hstack([homes, feet])

    def _table(self) -> Array:
        own = np.concatenate([bar.first for bar in self.bars])
        own[:, OWNER] = self.own + np.repeat(np.arange(len(self.bars)), [len(bar.first) for bar in self.bars])
        return np.concatenate([own, self.fixed])

    def _all_hits(self) -> list[set[int]]:
        table = self._table()
        i, j = meeting(table[: len(table) - len(self.fixed)], table)
        hits: list[set[int]] = [set() for _ in self.bars]
        for one, other in set(zip(table[i, OWNER].tolist(), table[j, OWNER].tolist(), strict=True)):
            if other != one:
                hits[int(one) - self.own].add(int(other))
        return hits

    def met(self) -> set[int]:
        """The runs that they pass through as they stand, which may be their own."""
        return self._runs(self._all_hits())

    def _runs(self, hits: list[set[int]]) -> set[int]:
        return {owner if owner < self.own else self.run.index for owners in hits for owner in owners}

    def ease(self, shifting: bool) -> tuple[list[Piece], set[int]]:
        """The pieces, and the runs that they still pass through."""
        before, hits = list(self.bars), self._all_hits()
        for sweep in range(_SWEEPS):
            stuck = [i for i, owners in enumerate(hits) if any(o >= self.own or not sweep for o in owners)]
            # Feet that lie under the column have most to pass, so they are the ones to turn.
            moved = [self._move(index, shifting) for index in sorted(stuck, key=lambda i: not self._inward(i))]
            if not any(moved):
                break
            hits = self._all_hits()
        same = all(a is b for a, b in zip(before, self.bars, strict=True))
        return self.run.pieces if same else _joined(self.bars), self._runs(hits)

    def _inward(self, index: int) -> bool:
        home = self.home
        return bool((home[:, :2].mean(axis=0) - home[index, :2]) @ home[index, 2:] > 1e-6)

    def _move(self, index: int, shifting: bool) -> bool:
        start, rules, table = self.bars[index], self.run.rules, self._table()
        table = table[table[:, OWNER] != self.own + index]
        reach = np.array([1.0, 1.0, 0.0]) * np.abs(start.path[-1] - start.path[1]).sum() + 0.12
        table = within(table, start.path[1] - reach, start.path[0] + reach)
        rods, _ = meeting(start.first, table)
        if shifting and (rods == 0).any() and len(moves := self._shifts(index)):
            self._shift(index, moves, table)
        # A check of breakout counts on a foot that is turned under its member, which a small turn leaves there.
        held = bool(rules.support.pull and self._inward(index)) if rules.support else rules.under
        if len(start.path) > 2 and (self.bars[index] is not start or (rods > 0).any()):
            low = table[np.minimum(table[:, 2], table[:, 5]) < start.first[1, 2] + 0.04]
            turned = self._turn(index, _NEAR_TURNS, low) or (not held and self._turn(index, _FAR_TURNS, low))
            turned = turned or self._raise(index, table)
            if not turned and shifting and len(moves := self._shifts(index)):
                self._shift(index, moves, table)
        return self.bars[index] is not start

    def _prices(self, options: Array, table: Array) -> Array:
        """Of options that are (option, rod, field)."""
        i, j = meeting(options.reshape(-1, 8), table)
        hit = np.zeros((len(options), len(self.costs)), dtype=bool)
        hit[i // options.shape[1], table[j, OWNER].astype(int)] = True
        return hit @ self.costs

    def _covered(self, options: Array) -> np.ndarray:
        """Which options keep the cover; or, if the first is short of it, as much as that has."""
        plan = in_plan(np.hstack([options[:, 0, :3], options[:, -1, 3:]]))  # a bar and its foot are one line in plan
        ends = plan[:, :6].reshape(-1, 3)
        if not len(faces := within(self.run.faces, ends.min(axis=0) - _FAR, ends.max(axis=0) + _FAR)):
            return np.ones(len(options), dtype=bool)
        gaps = clear_gaps(plan, faces)
        return np.asarray(gaps >= min(gaps[0], -TOUCH) - 1e-9)

    def _best(self, options: Array, telling: int, table: Array) -> tuple[int, float]:
        """The cheapest option and its price. One `telling` rod of each rules out most, and quickly."""
        kept = np.flatnonzero(self._covered(options))
        order = np.argsort(self._prices(options[kept][:, [telling]], table)[1:], kind="stable")[:_TRIED] + 1
        tried = [0, *kept[order].tolist()]
        prices = self._prices(options[tried], table)
        return tried[prices.argmin()], float(prices.min())

    def _shift(self, index: int, moves: Array, table: Array) -> None:
        bar = self.bars[index]
        shifts = np.zeros((len(moves) + 1, 1, 8))
        shifts[1:, 0, :2] = shifts[1:, 0, 3:5] = moves
        if best := self._best(bar.first + shifts, 0, table)[0]:
            self.bars[index] = bar.part(0, 1, shifts[best, 0, :3])

    def _raise(self, index: int, table: Array) -> bool:
        """Onto the other feet. Whether its own then lies clear; if not, it stays down."""
        bar, rise = self.bars[index], self.run.rules.rise
        if not rise or bar.eased[2]:
            return False
        self.bars[index] = bar.part(0, 1, UP * rise)
        if not (clear := self._turn(index, (*_NEAR_TURNS, *_FAR_TURNS), table)):
            self.bars[index] = bar
        return clear

    def _turn(self, index: int, angles: tuple[int, ...], table: Array) -> bool:
        """Whether its foot then lies clear."""
        bar = self.bars[index]
        paths, rods = self._turned(index, angles)
        best, price = self._best(np.concatenate([bar.first[None, 1:], rods[:, 1:]]), -1, table)
        if best:
            self.bars[index] = bar._replace(path=paths[best - 1], first=rods[best - 1])
        return not price

    def _turned(self, index: int, angles: tuple[int, ...]) -> tuple[Array, Array]:
        bar, (u, v) = self.bars[index], self.home[index, 2:].tolist()
        x, y = (bar.path[2] - bar.path[1])[:2].tolist()
        turns = np.radians(angles) + math.atan2(v, u) - math.atan2(y, x)
        points = np.concatenate([bar.path, bar.first[:, :3], bar.first[:, 3:6]])
        centre = complex(*bar.path[0, :2])
        plan = centre + (points[:, 0] + 1j * points[:, 1] - centre) * np.exp(1j * turns)[:, None]
        turned = np.stack([plan.real, plan.imag, np.broadcast_to(points[:, 2], plan.shape)], axis=2)
        rods, count = np.repeat(bar.first[None], len(turns), axis=0), len(bar.first)
        rods[:, :, :3], rods[:, :, 3:6] = turned[:, 3 : 3 + count], turned[:, 3 + count :]
        return turned[:, :3], rods

    def _shifts(self, index: int) -> Array:
        """Nearest first: in the cage, clear of the others, and no nearer to its axes than the reserve allows."""
        support, bar, home = self.run.rules.support, self.bars[index], self.home[:, :2]
        if support is None:
            return np.zeros((0, 2))
        cos, sin, _ = self.run.rules.way
        axes = np.array([(cos, sin), (-sin, cos)])
        local = (home - home.mean(axis=0)) @ axes.T
        steps = np.arange(-7, 8) * _GRID
        moves = np.stack(np.meshgrid(steps, steps), axis=2).reshape(-1, 2)
        size = np.hypot(*moves.T)
        places, reach = local[index] + moves, np.abs(local).max(axis=0)
        if support.circular:
            inside = np.hypot(*places.T) <= np.hypot(*local[index]) + 1e-6
        else:
            inside = (np.abs(places) <= reach + 1e-6).all(axis=1)
        kept = inside & (size <= MOST_IN_COLUMN)
        kept &= (np.abs(local[index]) - np.abs(places) <= self.run.rules.inward * reach + 1e-6).all(axis=1)
        others = np.array([each.path[0, :2] for i, each in enumerate(self.bars) if i != index]).reshape(-1, 2)
        apart = np.linalg.norm((moves @ axes + home[index])[:, None] - others, axis=2)
        designed = np.linalg.norm(np.delete(home, index, axis=0) - home[index], axis=1)
        kept &= (apart >= np.minimum(designed, self.run.rules.closest) - 1e-6).all(axis=1)
        nearest = moves[kept][np.argsort(size[kept].round(6), kind="stable")]
        return np.asarray(nearest @ axes + home[index] - bar.path[0, :2])


def _joined(bars: list[Piece]) -> list[Piece]:
    """Neighbours that are still alike and evenly spaced share a piece."""
    pieces: list[Piece] = []
    for bar in bars:
        if pieces and (last := pieces[-1]).source == bar.source:
            step = last.step if last.number > 1 else bar.path[0] - last.path[0]
            if np.abs(last.path + last.number * step - bar.path).max() < 1e-6 and np.array_equal(last.eased, bar.eased):
                pieces[-1] = last._replace(step=step, number=last.number + 1)
                continue
        pieces.append(bar)
    return pieces
