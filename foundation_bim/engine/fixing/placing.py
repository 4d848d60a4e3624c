"""Gives each run its place in turn. Where one finds no room, those before it are asked to give way."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..concrete.bars import MOST_EASED
from .rods import NO_RODS, OWNER, within
from .runs import UP, Rank, Run, is_loose
from .sliding import Others, Slide
from .starters import Starters

_IN_MAT = 0.075  # the most that a bar of a mat, or a wall's starter, is eased
_IN_SIDE = 0.05
_NESTED = 0.024  # between links that lie one inside the other, at most
_ROUNDS = 3
_CLASH = 5e3  # what it costs, in millimetres of shift, to pass through a run that has its place
_PUSH = 400.0  # and through one that may yet give way
_SPARING = 100.0  # and through one that would rather not
_WEARY = 3.0
_NEAR = MOST_EASED + 0.04


class Yard:
    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs = sorted(runs, key=lambda run: (not run.bars.issued, run.rank))
        self.boxes = np.zeros((len(runs), 2, 3))
        for index, run in enumerate(self.runs):
            run.index = index
            run.place(run.pieces)
            self._bound(run)
        self.stuck: list[Counter[int]] = [Counter() for _ in runs]  # how often it has been found in each other run
        self.order = np.arange(len(runs))
        self.mats = np.array([run.rank == Rank.MAT and run.bars.role == "bottom" for run in self.runs])
        self.foundations = np.array([run.host[0] for run in self.runs])
        self.starters = np.array([run.rank == Rank.STARTERS for run in self.runs])
        self.stirrups = np.array([run.rank == Rank.LINKS for run in self.runs])
        self.walls = np.array([run.rank == Rank.WALL_STARTERS for run in self.runs])
        self.links: dict[tuple[int, str], list[int]] = {}
        self.ties: dict[tuple[int, str], list[int]] = {}
        for run in (run for run in self.runs if run.rank in (Rank.LINKS, Rank.TIES)):
            (self.links if run.rank == Rank.LINKS else self.ties).setdefault(run.host, []).append(run.index)

    def settle(self) -> None:
        for run in self.runs:
            # The legs of a mat stand in one plane, which only the links can leave.
            seen = (self.order < run.index) | (self.mats & (run.rank == Rank.LINKS))
            costs = np.where(seen | (self.order == run.index), _CLASH, 0.0)
            if run.rank in (Rank.BEAM_TOP, Rank.BEAM_BOTTOM):  # so that a tie beam leaves its footings alike
                costs[self.mats & (self.foundations != run.host[0])] = _SPARING
            self._ease(run, costs, first=True)
        tried = np.zeros(len(self.runs), dtype=bool)  # since a run that it meets last moved
        for _ in range(_ROUNDS):
            for run in self.runs:
                if run.clashes and not tried[run.index]:
                    costs = np.where(self.order <= run.index, _CLASH, _PUSH)
                    costs[list(run.clashes)] = _CLASH
                    self.stuck[run.index].update(run.clashes)
                    if self._ease(run, costs, first=False):
                        tried[list(run.clashes)] = False
                    tried[run.index] = True

    def _bound(self, run: Run) -> None:
        ends = run.rods[:, :6].reshape(-1, 3)
        self.boxes[run.index] = ends.min(axis=0) - _NEAR, ends.max(axis=0) + _NEAR

    def _others(self, run: Run, costs: np.ndarray) -> Others:
        low, high = self.boxes[run.index]
        if run.rank <= Rank.WALL_STARTERS:
            foot = max(np.abs(piece.path[-1] - piece.path[0])[:2].max() for piece in run.pieces)
            low, high = low - 1.5 * foot, high + 1.5 * foot
        near = ((self.boxes[:, 0] < high) & (self.boxes[:, 1] > low)).all(axis=1) & (costs > 0)
        near[run.index] = False
        own = self.links.get(run.host, []) if run.rank in (Rank.BEAM_TOP, Rank.BEAM_BOTTOM, Rank.SIDES) else []
        runs = (self.runs[i] for i in np.flatnonzero(near).tolist())
        tables = (each.sample(each.index + len(costs)) if each.index in own else each.rods for each in runs)
        rods = within(np.concatenate([NO_RODS, *tables]), low, high)
        yielding = self.starters & (run.rank in (Rank.BEAM_TOP, Rank.BEAM_BOTTOM))
        if own:
            return Others(rods, np.concatenate([costs, costs / 10]), np.tile(yielding, 2))
        return Others(rods, costs, yielding)

    def _ease(self, run: Run, costs: np.ndarray, first: bool) -> bool:
        """Whether it moved."""
        if not run.pieces:
            return False
        if run.rank in (Rank.BEAM_TOP, Rank.BEAM_BOTTOM):  # starters and links can give way, but not its own
            costs[self.starters] = _PUSH if first else 2 * _PUSH
            costs[self.stirrups] = _SPARING if first else _PUSH
            costs[self.links.get(run.host, [])] = 10 * _CLASH
        elif run.rank == Rank.STARTERS and not first:
            costs[[run.index, *self.ties.get(run.host, [])]] = 10 * _CLASH
        elif run.rank == Rank.WALL_STARTERS and not first:
            costs[self.walls] = _CLASH
            costs[[index for own in self.ties.values() for index in own]] = _CLASH
        for index, times in self.stuck[run.index].items():  # so that a clash which lasts is passed on to another run
            costs[index] *= _WEARY**times
        others, before, rules = self._others(run, costs), run.pieces, run.rules
        together = 1.05 * max(piece.bars.diameter for piece in run.pieces)

        def slid(slide: Slide) -> set[int]:
            if slide.moved:
                run.place(slide.pieces())
            return slide.met()

        if run.bars.issued and run.rank in (Rank.STARTERS, Rank.WALL_STARTERS):
            met = Starters(run, others).met()
        elif run.bars.issued:
            met = Slide(run, UP, 0.0, together, others).met()
        elif run.rank == Rank.STARTERS:
            pieces, met = Starters(run, others).ease(shifting=not first)
            run.place(pieces)
        elif run.rank in (Rank.LINKS, Rank.TIES):
            links = run.rank == Rank.LINKS
            slide = Slide(run, rules.way if links else UP, MOST_EASED, _NESTED if links else together, others)
            met = slid(slide.space(0.025 if links else 0.0))
        elif run.rank == Rank.WALL_STARTERS and not first:  # feet that still meet are turned
            rods = others.rods
            feet = self.walls[rods[:, OWNER].astype(int)] & (np.abs(rods[:, 2] - rods[:, 5]) < _NEAR)
            slid(Slide(run, rules.way, _IN_MAT, together, others._replace(rods=rods[~feet])).spread(within=True))
            pieces, met = Starters(run, others).ease(shifting=False)
            run.place(pieces)
        elif run.rank == Rank.SIDES:
            for way in (UP, rules.way, UP):
                if not (met := slid(Slide(run, way, _IN_SIDE, together, others).spread(within=False))):
                    break
        else:
            limit = MOST_EASED if run.rank in (Rank.BEAM_TOP, Rank.BEAM_BOTTOM) else _IN_MAT
            met = slid(Slide(run, rules.way, limit, together, others).spread(within=not is_loose(run.bars)))
            if met and run.rank == Rank.WALL_STARTERS:
                pieces, met = Starters(run, others).ease(shifting=False)
                run.place(pieces)
        if run.rank <= Rank.WALL_STARTERS and run.pieces is not before:  # a foot may have turned out of its box
            self._bound(run)
        met = {index % len(self.runs) for index in met}
        if first:  # those that come later have yet to find their places
            met = {index for index in met if index <= run.index}
        for index in run.clashes - met:
            self.runs[index].clashes.discard(run.index)
        for index in met:
            self.runs[index].clashes.add(run.index)
        run.clashes = met
        return run.pieces is not before
