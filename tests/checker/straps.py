"""Strap footings: each beam evens the pressure along its edge pad, and hands the difference to its anchor.

The anchor may be an edge pad too, or another foundation. All the beams of a footing are solved at once.
"""

from functools import partial

import numpy as np
import shapely

from .bars import bar_area, bar_paths
from .beams import Beam
from .findings import SLACK, Finding, fault, label, worst
from .loads import pad_loads, point_load
from .pads import Bent, solids, turned_faces
from .punching import punching
from .sections import ROLES, Slab
from .shapes import axes_at, bearing_plan, left_of, middle, plain_bears, plan, span, top_of, unit
from .soil import plain_base, pressure_under, rigid_bearing
from .stability import hanging, stability


class Strap(Beam):
    def __init__(self, job, foundation, index):
        super().__init__(job, foundation, index)
        pads, self.index = foundation["pads"], index
        carried = [(name, i) for i, pad in enumerate(pads) for name in pad["columns"]]
        self.column, self.edge = min(carried, key=lambda item: np.linalg.norm(job.section(item[0])[0] - self.start))
        anchors = [(*item, foundation) for item in carried if item[1] != self.edge]
        anchors += _in_other_foundations(job, foundation, self.end)
        line = shapely.LineString([self.start, self.end])
        self.anchor_column, self.anchor, self.holder = min(
            anchors,
            key=lambda item: (round(line.distance(job.footprint(item[0])), 2), self._met_at(item[0]) @ self.along),
        )
        self.anchor_pad, self.facing = self.holder["pads"][self.anchor], foundation["straps"][index].get("both_ways")
        self.anchor = self.anchor if self.holder is foundation else None
        self.root, self.tip = job.section(self.column)[0], self._met_at(self.anchor_column)
        self.middle, self.weight, self.water = hanging(job, foundation, foundation["straps"][index])  # on no soil
        self.lift = 0.0
        ground = job.soil_under(plan(pads[self.edge]))["ground_m"]
        if ground is None:
            ground = max(job.members[name]["z"] for name in (self.column, self.anchor_column))
        self.buried = hanging(job, foundation, foundation["straps"][index], ground)[1]
        over = [self.outline.intersection(plan(pad)) for pad in (pads[self.edge], self.anchor_pad)]
        self.joins = all(part.area > 0 for part in over) and self.outline.intersects(job.footprint(self.anchor_column))
        if self.joins:
            self.gap = span(over[0], self.along)[1], span(over[1], self.along)[0]
            self.runs_through = span(plan(self.anchor_pad), self.along)[1] < self.end @ self.along + 0.1
            self.runs_through &= self.cast_in(self.anchor_pad)
            self.joins = self.bottom + self.depth <= self.job.members[self.anchor_column]["z"] + SLACK

    def _met_at(self, name):
        """The point of the beam's axis that is nearest to a column, or under a wall."""
        if name in self.job.walls:
            wall = self.job.walls[name]
            start, normal = np.array(wall["start"]), left_of(np.subtract(wall["end"], wall["start"]))
            return self.start + self.along * ((start - self.start) @ normal) / ((self.along @ normal) or 1e-9)
        return self.start + self.along * ((self.job.section(name)[0] - self.start) @ self.along)

    def cast_in(self, pad):
        return self.bottom < pad["bottom"] + SLACK

    def evens(self, index):
        return index == self.edge or (self.facing and index == self.anchor)

    def hung(self, rows):
        """The net weight of the clear span."""
        return rows.dead * self.weight - np.maximum(rows.dead, 1) * self.lift

    def half_side(self, name):
        """Of a column, along the beam. One that stands askew is the square-on column of the same inertia."""
        if name in self.job.walls:
            return self.job.walls[name]["thickness"] / 2
        _, sides, degrees = self.job.section(name)
        return np.linalg.norm(axes_at(degrees) @ self.along * sides) / 2


def _in_other_foundations(job, foundation, end):
    """(member, pad, foundation) for each anchor that the footing names: on the pad that is nearest to a beam's end."""
    found = []
    for name in foundation.get("anchors", ()):
        pads = [
            (i, each)
            for each in job.results["foundations"]
            for i, pad in enumerate(each["pads"])
            if name in (*pad["columns"], *pad["walls"])
        ]
        found += (
            [(name, *min(pads, key=lambda item: plan(item[1]["pads"][item[0]]).distance(shapely.Point(end))))]
            if pads
            else []
        )
    return found


def pulled(job, foundation):
    """The same job, with the straps of other foundations pulling on this one; None if none ends on it."""
    forces = {}
    for other in job.results["foundations"]:
        if other is not foundation and {*other.get("anchors", ())} & {*foundation["columns"], *foundation["walls"]}:
            straps = [Strap(job, other, index) for index in range(len(other["straps"]))]
            for strap in (strap for strap in straps if strap.holder is foundation):
                forces.setdefault(id(strap.anchor_pad), []).append(partial(_pull, job, other, straps, strap))
    return job.loaded(forces) if forces else None


def _pull(job, foundation, straps, strap, rows, on_soil):
    """A wall spreads it along its strip."""
    end = _share(job, foundation, straps, rows, False, on_soil)[1][strap.index]
    load = point_load(strap.tip, -end.total, name=strap.anchor_column)
    if strap.anchor_column in job.walls:
        along = unit(strap.anchor_pad["rotation"])
        reach = 2 * np.abs(np.array(span(plan(strap.anchor_pad), along)) - strap.tip @ along).min()
        return load._replace(
            sides=np.array([[reach * along, job.walls[strap.anchor_column]["thickness"] * left_of(along)]])
        )
    _, sides, degrees = job.section(strap.anchor_column)
    return load._replace(sides=(axes_at(degrees) * sides[:, None])[None])


def check_straps(job, foundation):
    """The beam may be pinned at its anchor or may even that pad's pressure too. Either is in equilibrium."""
    straps = [Strap(job, foundation, index) for index in range(len(foundation["straps"]))]
    if not all(strap.joins for strap in straps):
        return [fault("strap_seat", f"{label(foundation)}: a beam does not reach its anchor")]
    found = list(_stability(job, foundation, straps))
    for strap in straps:
        for name, index in [(strap.column, strap.edge), *[(strap.anchor_column, strap.anchor)] * bool(strap.facing)]:
            found += _seat(job, foundation, strap, name, foundation["pads"][index])
    found += _kinder(job, foundation, straps)
    if any(strap.water > strap.weight for strap in straps):  # the beam lifts both its pads
        for strap in straps:
            strap.lift = strap.water
        found += _kinder(job, foundation, straps)
    if any(strap.buried > strap.weight + 1e-6 for strap in straps):  # the fill may also reach the ground
        for strap in straps:
            strap.weight, strap.lift = strap.buried, 0.0
        found += _kinder(job, foundation, straps)
    return found


def _stability(job, foundation, straps):
    """Where another foundation holds a strap down, that force is among this one's loads."""

    def held(strap, rows, on_soil):
        return _share(job, foundation, straps, rows, False, on_soil)[1][strap.index]

    forces = {}
    for strap in (strap for strap in straps if strap.anchor is None):
        forces.setdefault(id(foundation["pads"][strap.edge]), []).append(partial(held, strap))
    return stability(job.loaded(forces), foundation, lambda rows: _share(job, foundation, straps, rows, False, True)[0])


def _kinder(job, foundation, straps):
    outcomes = []
    for fixed in (False, True):
        outcomes.append(list(_check(job, foundation, straps, fixed)))
        if not any(finding.fails for finding in outcomes[-1]):
            break
    return min(outcomes, key=lambda each: max(finding.ratio for finding in each))


def _seat(job, foundation, strap, name, pad):
    """An edge column is not checked for punching, so all of it must stand on the beam.

    A beam above its pad must bear on it all along, and be tied to it.
    """
    footprint, where = job.footprint(name), f"{label(foundation)} {name}"
    yield Finding("strap_seat", where, footprint.area, footprint.intersection(strap.outline.buffer(SLACK)).area)
    if strap.bottom + strap.depth > job.columns[name]["z"] + SLACK:
        yield fault("above_base", where)
    if strap.cast_in(pad):
        return
    shared, top = strap.outline.intersection(plan(pad)), top_of(pad)
    if strap.bottom > top + SLACK:
        walls = [n for n in foundation["necks"] if n["bottom"] < top + SLACK and n["top"] > strap.bottom - SLACK]
        under = shapely.union_all([shapely.Polygon(neck["outline"]) for neck in walls])
        yield Finding("strap_seat", f"{where}, concrete under the beam", shared.area, shared.intersection(under).area)
    legs = sum(
        2 * bar_area(bars)
        for bars in foundation["bars"]
        if bars["role"] == "stirrup" and bars["host"].startswith("pad")
        for path in bar_paths(bars)
        if path[:, 2].min() < top - 0.15
        and path[:, 2].max() > strap.bottom + strap.depth / 2
        and shapely.contains_xy(shared, *path[:, :2].T).all()
    )
    # A wall's least upright steel, which is 0.12 % in the kindest code. The column has its starters.
    beside = shared.difference(footprint.buffer(0.05, join_style="mitre")).area
    yield Finding("min_steel", f"{where}, links from the pad into the beam", 1200 * beside, 1e6 * legs)


def _check(job, foundation, straps, fixed):
    pads, names = foundation["pads"], [f"{label(foundation)} pad {i}" for i in range(len(foundation["pads"]))]
    rows = job.rows("service", foundation)
    for pad, loads, where in zip(pads, _share(job, foundation, straps, rows, fixed, True)[0], names, strict=True):
        yield from rigid_bearing(job, foundation, pad, loads, rows, where)

    rows = job.rows("strength", foundation)
    if any(map(plain_bears, pads)):
        for pad, loads, where in zip(pads, _share(job, foundation, straps, rows, fixed, True)[0], names, strict=True):
            yield from plain_base(job, pad, pressure_under(job, foundation, pad, loads, rows, True).at, rows, where)
    shared, ends = _share(job, foundation, straps, rows, fixed, False)
    pressures = [pressure_under(job, foundation, p, on, rows, False) for p, on in zip(pads, shared, strict=True)]
    for index, pad in enumerate(pads):
        own = [strap for strap in straps if index in (strap.edge, strap.anchor)]
        bent = Bent(Slab(job, foundation, index), shared[index], pressures[index], rows, names[index], own)
        yield from bent.as_a_whole()
        on_beams = {s.column for s in own} | {s.anchor_column for s in own if s.runs_through or s.facing}
        free = [name for name in pad["columns"] if name not in on_beams]
        if evening := [strap for strap in own if strap.evens(index)]:
            yield from (_edge_pad if len(evening) == 1 else _corner_pad)(bent, evening)
        else:
            yield from _anchor_pad(job, foundation, bent, own, ends)
        yield from punching(
            bent.slab, free, _net_of_pulls(shared[index], own, ends), bent.pressure.at, rows, bent.where
        )
    for strap in straps:
        yield from _beam(strap, ends[strap.index], pressures, rows, f"{label(foundation)} beam")


def _edge_pad(bent, straps):
    """It cantilevers from the sides of its beam."""
    bent.beams = ()
    for strap in straps:
        beam = strap.outline.intersection(bent.slab.outline)
        yield from bent.sections(strap.across, np.array([span(beam, strap.across)]))


def _corner_pad(bent, straps):
    """A slab on two beams. Two mechanisms: a crack along its diagonal, and a twist of the whole panel."""
    slab, rules, spans, strengths, shears = bent.slab, bent.rules, [], {role: [] for role in ROLES}, []
    for strap in straps:
        beam, (low, high) = (
            span(strap.outline.intersection(slab.outline), strap.across),
            span(slab.outline, strap.across),
        )
        way = 1 if high - beam[1] > beam[0] - low else -1
        face = beam[way > 0]
        spans.append(abs((low, high)[way > 0] - face))
        for role in ROLES:
            met = slab.face(role, strap.across, np.array([face + way * spans[-1] / 3]))
            strengths[role].append((rules.moment(met.steel, met.depth, met.pressed) / met.width)[0])
        shears.append((met.shear(rules)[0] / met.width[0], rules.shear_at * met.depth[0]))
    (a, b), pressure = spans, bent.loads.total / slab.outline.area
    top, bottom = strengths["top"], strengths["bottom"]
    for sign, (m_a, m_b), role in ((1, top, "top"), (-1, bottom, "bottom")):
        yield worst(
            "flexure",
            f"{bent.where} {role}, diagonal",
            sign * pressure * a * b / 3,
            m_a * b / a + m_b * a / b,
            bent.rows,
        )
    twisting = np.sqrt(np.prod(top)) + np.sqrt(np.prod(bottom))
    yield worst("flexure", f"{bent.where}, twist", np.abs(pressure) * a * b / 4, twisting, bent.rows)
    (v_a, out_a), (v_b, out_b) = shears
    a, b = max(a - out_a, 0), max(b - out_b, 0)
    yield worst("shear", f"{bent.where}, beside both beams", np.abs(pressure) * a * b, v_a * b + v_b * a, bent.rows)


def _anchor_pad(job, foundation, bent, straps, ends):
    """Pad and beams are cut together, so each strap's pull acts where the beam comes in over the pad's edge."""
    pad, bent.loads = bent.slab.pad, bent.loads.of({*bent.loads.names} - {""})
    bent.beams = [strap for strap in straps if strap.cast_in(pad)]
    for strap in straps:  # one above the pad pulls on the column
        end, run = ends[strap.index], (strap.gap[1] - strap.tip @ strap.along) * strap.cast_in(pad)
        entry = strap.tip + run * strap.along
        bent.loads += point_load(entry, -end.total, -end.about(entry))
    for normal in (unit(pad["rotation"]), unit(pad["rotation"] + 90), *turned_faces(job, pad)):
        lying = [span(s.outline, normal) for s in straps if s.runs_through and abs(s.along @ normal) < 0.05]
        yield from bent.sections(
            normal, np.concatenate([solids(job, foundation, pad, normal), np.reshape(lying, (-1, 2))])
        )
    if len(pad["columns"]) > 1:
        bent.loads = _net_of_pulls(bent.loads, straps, ends)
        yield from bent.hidden_beams()


def _net_of_pulls(loads, straps, ends):
    """A strap's pull goes straight into its anchor column, and so does not punch the pad."""
    for strap in straps:
        if strap.anchor_column in loads.names:
            end = ends[strap.index]
            loads += point_load(strap.tip, -end.total, -end.about(strap.tip), strap.anchor_column)
    return loads


def _share(job, foundation, straps, rows, fixed, on_soil):
    """The forces on each pad, and what each anchor puts on the end of its beam."""
    pads = foundation["pads"]
    centres = [middle(bearing_plan(pad) if on_soil else plan(pad)) for pad in pads]
    loads = [pad_loads(job, foundation, pad, rows, on_soil) for pad in pads]

    def moved(load, to, sign=1):
        return point_load(to, sign * load.total, sign * load.about(to))

    for strap in straps:
        loads[strap.edge] += moved(point_load(strap.middle, strap.hung(rows)), strap.root)
    for index, pad in enumerate(pads):  # the walls under raised beams
        for neck in foundation["necks"]:
            beside = shapely.Polygon(neck["outline"]).difference(job.footprint(neck["member"]).buffer(SLACK))
            if neck["member"] in pad["columns"] and beside.area > 0.01:
                weight = (job.concrete - job.soil["unit_weight_kn_m3"]) * beside.area * (neck["top"] - neck["bottom"])
                loads[index] += moved(point_load(middle(beside), rows.dead * weight), job.section(neck["member"])[0])

    # Unknowns: a force at each anchor and, if fixed, a couple. Each leaves one pad with no moment along the beam.
    unknowns = [(strap, strap.edge, 1.0, np.zeros(2)) for strap in straps]
    inner = {i for i in range(len(pads)) if not any(strap.evens(i) for strap in straps)}
    unknowns += [(s, s.anchor, 0.0, s.along) for s in straps if s.facing or (fixed and s.anchor in inner)]
    matrix = [
        [
            ((pad == other.edge) - (pad == other.anchor)) * (down * (other.tip - centres[pad]) + couple) @ strap.along
            for other, _, down, couple in unknowns
        ]
        for strap, pad, _, _ in unknowns
    ]
    unbalanced = [loads[pad].about(centres[pad]) @ strap.along for strap, pad, _, _ in unknowns]
    solved = np.linalg.lstsq(np.array(matrix), -np.array(unbalanced), rcond=1e-3)[0]

    ends = []
    for strap in straps:
        mine = [(v, down, couple) for v, (s, _, down, couple) in zip(solved, unknowns, strict=True) if s is strap]
        end = point_load(strap.tip, sum(v * d for v, d, _ in mine), sum(np.outer(v, c) for v, _, c in mine))
        loads[strap.edge] += moved(end, strap.root)
        if strap.anchor is not None:
            loads[strap.anchor] += moved(end, strap.tip, -1)
        ends.append(end)
    return loads, ends


def _beam(strap, end, pressures, rows, where):
    """From face to face, with everything on the anchor's side of each cut but the soil under an inner pad."""
    along, (near, far) = strap.along, strap.gap
    faces = strap.root @ along + strap.half_side(strap.column), strap.tip @ along - strap.half_side(strap.anchor_column)
    first = faces[0] + strap.rules.shear_at * strap.steel("top", np.array([near]))[2][0] + 1e-3
    stations = np.unique([*np.linspace(*faces, 48), min(first, far)])
    up, sagging = pressures[strap.edge].beyond(along, stations)
    if strap.facing:  # the end's force holds all of that pad's soil, and some of it lies before the cut
        before, lever = pressures[strap.anchor].beyond(-along, -stations)
        up, sagging = up - before, sagging + lever
    share = np.clip((far - stations) / max(far - near, 1e-6), 0, 1)
    weight = np.outer(strap.hung(rows), share)
    down, hogging = end.beyond(along, stations)
    hogging = hogging + weight * ((np.maximum(stations, near) + far) / 2 - stations)
    yield from strap.check(stations, sagging - hogging, down + weight - up, faces, rows, f"{where} {strap.index}")

    if strap.job.code.startswith("aci") and faces[1] - faces[0] < 4 * strap.depth:  # 9.9: a deep beam's web steel
        yield worst("min_steel", f"{where} {strap.index} web", 0.0025, strap.links(stations))
    # Every code carries at least a quarter of the span's steel past the centre of a simple support.
    (passing,), _, _ = strap.steel("top", np.array([strap.root @ along + SLACK]))
    needed = (hogging - sagging).max() / (1000 * strap.rules.phi * strap.rules.fyd * 0.9 * strap.depth)
    yield Finding("strap_seat", f"{where} {strap.index} top bars", 1e6 * needed / 4, 1e6 * passing)
