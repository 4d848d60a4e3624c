"""The forces that columns and walls put on a pad."""

from typing import NamedTuple

import numpy as np

from .shapes import axes_at, bearing_level, left_of, middle, past, plan, top_of, unit


class Loads(NamedTuple):
    """Patches of load. A couple is a downward force times its eccentricity along x and y."""

    names: np.ndarray
    at: np.ndarray  # (patch, xy)
    sides: np.ndarray  # (patch, side, xy)
    down: np.ndarray  # (combination, patch)
    couple: np.ndarray  # (combination, patch, xy)
    thrust: np.ndarray  # horizontal, likewise

    def __add__(self, other):
        pairs = enumerate(zip(self, other, strict=True))
        return Loads(*(np.concatenate(pair, axis=int(i > 2)) for i, pair in pairs))

    def of(self, names):
        kept = np.isin(self.names, list(names))
        return Loads(*(values[kept] if i < 3 else values[:, kept] for i, values in enumerate(self)))

    @property
    def total(self):
        return self.down.sum(axis=1)

    def about(self, point):
        return self.couple.sum(axis=1) + self.down @ (self.at - point)

    def beyond(self, normal, stations):
        """By (combination, station): the force past each line, and its moment about the line."""
        share, arm = past(self.at @ normal, np.linalg.norm(self.sides @ normal, axis=1), stations)
        return self.down @ share, self.down @ arm + self.couple @ normal @ share


def point_load(at, down, couple=None, name=""):
    none = np.zeros((len(down), 1, 2))
    couple = none if couple is None else couple[:, None]
    return Loads(np.array([name]), np.array([at]), np.zeros((1, 2, 2)), down[:, None], couple, none)


def member_load(job, name, rows, top, level):
    """Force, couple about `level` and thrust of a member whose neck stands at `top`. A wall's are per metre."""
    p, mx, my, vx, vy = job.table(name, rows).T
    z = job.members[name]["z"]
    area = job.walls[name]["thickness"] if name in job.walls else job.footprint(name).area
    neck = rows.dead * (job.concrete - job.soil["unit_weight_kn_m3"]) * max(z - top, 0) * area
    arm = max(z, top) - level
    return p + neck, np.stack([my + vx * arm, -mx + vy * arm], axis=1), np.stack([vx, vy], axis=1)


def wall_load(job, name, start, end, rows, top, level):
    """A moment in the wall's own plane is a load that varies along the whole wall."""
    down, couple, thrust = member_load(job, name, rows, top, level)
    wall, length = job.walls[name], np.linalg.norm(end - start)
    ends, along, count = np.array([wall["start"], wall["end"]]), (end - start) / length, int(length / 0.4) + 2
    at, piece = start + np.outer((np.arange(count) + 0.5) / count, end - start), length / count
    in_plane = couple @ along
    slope = 12 * in_plane / np.linalg.norm(ends[1] - ends[0]) ** 2
    down = down[:, None] + np.outer(slope, (at - ends.mean(axis=0)) @ along)
    couple = couple + np.outer(slope * piece**2 / 12 - in_plane, along)
    sides = np.tile([along * piece, left_of(along) * wall["thickness"]], (count, 1, 1))
    each = np.ones((1, count, 1)) * piece
    return Loads(np.full(count, name), at, sides, down * piece, couple[:, None] * each, thrust[:, None] * each)


def pad_loads(job, foundation, pad, rows, on_soil):
    """About the underside of a plain base that bears if `on_soil`, and otherwise about the pad's own."""
    level, loads = bearing_level(pad) if on_soil else pad["bottom"], point_load(pad["outline"][0], np.zeros(len(rows)))
    for name in pad["columns"]:
        centre, sides, degrees = job.section(name)
        down, couple, thrust = member_load(job, name, rows, top_of(pad), level)
        down = down + rows.dead * rows.tied * job.tie_weights.get(name, 0)
        patch = (axes_at(degrees) * sides[:, None])[None]
        loads += point_load(centre, down, couple, name)._replace(sides=patch, thrust=thrust[:, None])
    for name, start, end in job.pieces(pad, on_soil):
        wall = wall_load(job, name, start, end, rows, top_of(pad), level)
        if foundation["type"] == "strip" and crosses(pad, start, end):  # a cross wall holds its own end level
            axis, centre = unit(pad["rotation"]), middle(job.footprint(pad["walls"][0]))
            lines = [(a + b) / 2 for _, a, b in job.pieces(pad, False) if runs_along(pad, a, b)]
            if not on_soil:
                wall = wall._replace(sides=0 * wall.sides)
            if len(lines) > 1:  # of parallel walls on one strip, it bears beside the one that it meets
                centre = min(lines, key=lambda line: abs((line - (start + end) / 2) @ left_of(axis)))
            elif on_soil:
                centre = middle(plan(pad))
            wall = wall._replace(at=centre + np.outer((wall.at - centre) @ axis, axis), couple=0 * wall.couple)
        loads += wall
    for force in job.forces.get(id(pad), ()):
        loads += force(rows, on_soil)
    return loads


def crosses(pad, start, end):
    """At 20° or more. A wall that slants less loads the strip where it stands."""
    return abs(unit(pad["rotation"]) @ (end - start)) < 0.94 * np.linalg.norm(end - start)


def runs_along(pad, start, end):
    """Parallel to the strip, for most of its length."""
    axis = unit(pad["rotation"])
    length = np.ptp(np.array(pad["outline"]) @ axis)
    return abs(left_of(axis) @ (end - start)) < 0.05 and np.linalg.norm(end - start) > max(0.6 * length, length - 2)
