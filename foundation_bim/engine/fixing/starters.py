"""Turns the feet of starters so that they miss each other, and eases a column's starters between a beam's bars."""

import math

import numpy as np

from ...model import Support
from ..codes.protocol import Array
from ..concrete.bars import MOST_TURNED
from .rods import FACE, NO_RODS, OWNER, STILL, Piece, blocks
from .runs import UP, Run
from .sliding import BARRED, Others

MOST_IN_COLUMN = 0.03  # a starter may lap its column's bar from either side

_NEAR_TURNS = (0, *(way * angle for angle in range(5, MOST_TURNED + 1, 5) for way in (1, -1)))
_FAR_TURNS = tuple(way * angle for angle in (*range(30, 120, 5), *range(120, 181, 15)) for way in (1, -1))
_GRID = 0.004
_SWEEPS = 3


class Starters:
    """One run's starters, each for itself."""

    def __init__(self, run: Run, others: Others) -> None:
        self.run, self.costs = run, others.costs
        self.fixed = np.concatenate([others.rods, run.faces])
        self.bars = [piece.part(index, 1, STILL) for piece in run.pieces for index in range(piece.number)]
        self.own = len(self.costs) - 1  # the owner of the first bar; those of the others follow
        self.costs = np.concatenate([self.costs[:-1], np.full(len(self.bars), self.costs[run.index]), self.costs[-1:]])
        homes = [(bar.path[0] - bar.eased)[:2].tolist() for bar in self.bars]
        feet = [
            run.feet.setdefault((round(x * 200), round(y * 200)), tuple((bar.path[-1] - bar.path[1])[:2].tolist()))
            for (x, y), bar in zip(homes, self.bars, strict=True)
        ]
        self.home = np.hstack([homes, feet])

    def _hits(self, options: list[Array], bars: list[int]) -> list[set[int]]:
        """The owners that each option meets. `bars` says which starter each is, so that it does not meet itself."""
        own = [bar.first.copy() for bar in self.bars]
        for index, rods in enumerate(own):
            rods[:, OWNER] = self.own + index
        own = [rods for index, rods in enumerate(own) if {index} != set(bars)]
        found = blocks(options, UP, [(0.0, 0.0)] * len(options), np.concatenate([self.fixed, NO_RODS, *own]))
        found = found.only((found.low < 0) & (found.high > 0))
        hits: list[set[int]] = [set() for _ in options]
        for option, owner in zip(found.bar.tolist(), found.owner.tolist(), strict=True):
            if owner != self.own + bars[option]:
                hits[option].add(owner)
        return hits

    def _price(self, owners: set[int]) -> float:
        return sum(float(self.costs[owner]) for owner in owners)

    def ease(self, shifting: bool) -> tuple[list[Piece], set[int]]:
        """The pieces, and the runs that they still pass through."""
        before, every = list(self.bars), list(range(len(self.bars)))
        hits = self._hits([bar.first for bar in self.bars], every)
        for _ in range(_SWEEPS):
            # Feet that lie under the column have most to pass, so they are the ones to turn.
            stuck = sorted((i for i in every if self._price(hits[i] - {FACE})), key=lambda i: not self._inward(i))
            moved = [self._move(index, shifting) for index in stuck]
            if not any(moved):
                break
            hits = self._hits([bar.first for bar in self.bars], every)
        met = {owner if owner < self.own else self.run.index for owners in hits for owner in owners} - {FACE}
        same = all(a is b for a, b in zip(before, self.bars, strict=True))
        return self.run.pieces if same else _joined(self.bars), met

    def _inward(self, index: int) -> bool:
        home = self.home
        return bool((home[:, :2].mean(axis=0) - home[index, :2]) @ home[index, 2:] > 1e-6)

    def _move(self, index: int, shifting: bool) -> bool:
        start = self.bars[index]
        (met,) = self._hits([start.first], [index])
        price = self._price(met - {FACE})
        rules = self.run.rules
        # A check of breakout counts on a foot that is turned under its member, which a small turn leaves there.
        held = bool(rules.support.pull and self._inward(index)) if rules.support else rules.under
        steps = [("turn", _NEAR_TURNS), *[("turn", _FAR_TURNS)] * (not held), *[("shift", ())] * shifting]
        for move, angles in steps:
            if not price:
                break
            options = self._turned(index, angles) if move == "turn" else self._shifted(index)
            if not options:
                continue
            prices = [self._price(owners) for owners in self._hits([o.first for o in options], [index] * len(options))]
            if min(prices) < min(price, BARRED):
                price, self.bars[index] = min(prices), options[prices.index(min(prices))]
        return self.bars[index] is not start

    def _turned(self, index: int, angles: tuple[int, ...]) -> list[Piece]:
        bar, (u, v) = self.bars[index], self.home[index, 2:].tolist()
        if len(bar.path) < 3:
            return []
        x, y = (bar.path[2] - bar.path[1])[:2].tolist()
        turns = np.radians(angles) + math.atan2(v, u) - math.atan2(y, x)
        points = np.concatenate([bar.path, bar.first[:, :3], bar.first[:, 3:6]])
        centre = complex(*bar.path[0, :2])
        plan = centre + (points[:, 0] + 1j * points[:, 1] - centre) * np.exp(1j * turns)[:, None]
        turned = np.stack([plan.real, plan.imag, np.broadcast_to(points[:, 2], plan.shape)], axis=2)
        rods, count = np.repeat(bar.first[None], len(turns), axis=0), len(bar.first)
        rods[:, :, :3], rods[:, :, 3:6] = turned[:, 3 : 3 + count], turned[:, 3 + count :]
        return [bar._replace(path=path, first=own) for path, own in zip(turned[:, :3], rods, strict=True)]

    def _shifted(self, index: int) -> list[Piece]:
        """Nearest first, inside the cage, and no nearer to the column's axes than its reserve allows."""
        support, bar, home = self.run.rules.support, self.bars[index], self.home[:, :2]
        if support is None:
            return []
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
        kept &= (np.abs(local[index]) - np.abs(places) <= reserve(support) * reach + 1e-6).all(axis=1)
        moves = moves[kept][np.argsort(size[kept].round(6), kind="stable")] @ axes + home[index] - bar.path[0, :2]
        return [bar.part(0, 1, np.array([x, y, 0.0])) for x, y in moves.tolist()]


def reserve(support: Support) -> float:
    """The share of its bars' lever arm that a neck and its joint can spare."""
    bending = [check.ratio for check in (*support.checks, *support.joint) if check.unit == "kN·m"]
    return max(math.floor((1 - max(bending, default=0.0)) * 20) / 20, 0.0)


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
