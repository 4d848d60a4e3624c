"""Which types to build, as a problem of facility location: each foundation takes the cheapest type that is built."""

import math
from typing import NamedTuple

import numpy as np

_GAP = 0.002  # of the best total, on a large site; a small one is solved exactly
_EXACT = 400  # pairs of a foundation and a type
_NODES = 200


class Wish(NamedTuple):
    most: int  # types
    excess: float  # what it is worth to save a type beyond `most`, on top of its price; may be infinite
    budget: float  # for all the extra costs together; may be infinite


def cheapest_types(extra: np.ndarray, prices: np.ndarray, wish: Wish) -> np.ndarray:
    """The type of each foundation. `extra` is (foundation, type): infinite where it does not serve, and 0 somewhere."""
    extra = np.where(extra <= wish.budget + 1e-9, np.round(extra, 2), math.inf)
    rows, counts = np.unique(extra, axis=0, return_counts=True)
    allowed = np.isfinite(rows)
    if (allowed.sum(axis=1) == 1).all():
        return np.asarray(extra.argmin(axis=1))
    # Imported here, so that a site with nothing to choose never loads the solver.
    from scipy import optimize, sparse

    takers, types = np.nonzero(allowed)
    costs, pairs, built = rows[takers, types] * counts[takers], np.arange(len(takers)), extra.shape[1]
    excess = min(wish.excess, float(np.where(allowed, np.abs(rows), 0).max(axis=1) @ counts) * 2 + prices.max() + 1)

    def matrix(lines: np.ndarray, columns: np.ndarray, value: float | np.ndarray = 1.0) -> sparse.csr_matrix:
        shape = lines.max() + 1, len(pairs) + built + 1
        return sparse.csr_matrix((np.broadcast_to(value, lines.shape), (lines, columns)), shape)

    # The unknowns: whether each pair is taken, whether each type is built, and how many are built beyond the most.
    counted = matrix(np.zeros(built + 1, int), len(pairs) + np.arange(built + 1), np.array([1.0] * built + [-1.0]))
    constraints = [
        optimize.LinearConstraint(matrix(takers, pairs), 1, 1),
        optimize.LinearConstraint(matrix(pairs, pairs) - matrix(pairs, len(pairs) + types), ub=0),
        optimize.LinearConstraint(counted, ub=wish.most),
    ]

    def solved() -> np.ndarray | None:
        found = optimize.milp(
            np.concatenate([costs, prices + 1e-3 * (1 + np.arange(built) / built), [excess]]),  # ties go to the first
            integrality=[0] * len(pairs) + [1] * (built + 1),
            bounds=optimize.Bounds(0, [1] * (len(pairs) + built) + [built]),
            constraints=constraints,
            options={"mip_rel_gap": _GAP * (len(pairs) > _EXACT and wish.excess < math.inf), "node_limit": _NODES},
        )
        return None if found.x is None else np.where(found.x[len(pairs) : -1] > 0.5, extra, math.inf).argmin(axis=1)

    chosen = solved()
    # The budget makes the problem much harder, and seldom binds on a large site.
    if chosen is not None and extra[np.arange(len(extra)), chosen].sum() > wish.budget + 1e-9:
        constraints.append(optimize.LinearConstraint(matrix(0 * pairs, pairs, costs), ub=wish.budget))
        chosen = solved()
    return np.asarray(extra.argmin(axis=1) if chosen is None else chosen)
