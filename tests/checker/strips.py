"""Whether a strip can carry its walls' loads as far along it as the soil, or the holding weight, needs."""

import numpy as np
import shapely

from .findings import worst
from .loads import pad_loads
from .shapes import band, bearing_plan, plan, span, unit
from .soil import rigid_bearing

STOREY = 3.0
WALL_SHEAR = {"masonry": 150.0, "concrete": 400.0}  # kPa: what the strip's own wall may take off, to each side
CRACKING = 1500.0  # kPa, for a face with no bars


def spreading(job, foundation, slab, where):
    """The least moment that is possible: the soil gives all that it may, as near to the load as it can."""
    pad, rows = slab.pad, job.rows("service", foundation)
    own, along, base = pad["walls"][0], unit(pad["rotation"]), bearing_plan(pad)
    loads, (first, last) = pad_loads(job, foundation, pad, rows, True), span(plan(pad), along)
    length, wall = last - first, job.walls[own]
    line = loads.of([own]).total / length
    allowed = max(soil["bearing_kpa"] for soil in job.soils_under(base))
    spare = allowed * np.where(rows.lateral, job.soil["lateral_increase"], 1) * base.area / length - line
    holding = line + job.weight(foundation, pad, True).held(rows) * base.area / length
    relief = 2 * WALL_SHEAR[wall["material"]] * wall["thickness"] * STOREY
    cracking = CRACKING * plan(pad).area / length * slab.thickness**2 / 6
    for name in sorted({name for name, _, _ in job.pieces(pad, True)} - {own}):
        other = loads.of([name])
        at = other.at @ along
        breadth = np.ptp(at) + np.abs(other.sides[0] @ along).sum()
        station = np.clip([at.mean()], first + 0.4 * min(length, 2.0), last - 0.4 * min(length, 2.0))
        for role, force, resisted in (("bottom", other.total, spare), ("top", -other.total, holding)):
            resisted = np.maximum(resisted, 1.0)
            moment = np.maximum(force - relief - resisted * breadth, 0) ** 2 / (8 * resisted)
            if moment.any():
                face = slab.face(role, along, station)
                held = np.maximum(job.rules.moment(face.steel, face.depth, face.pressed), cracking)
                yield worst("spread", f"{where} {role} under {name}", moment[:, None], held, rows)


def stiff_part(job, foundation, pad, where):
    """Bearing on the part that a beam on springs can load: no further past the walls than 1.2/λ."""
    along, base = unit(pad["rotation"]), bearing_plan(pad)
    reached = [point @ along for _, *ends in job.pieces(pad, False) for point in ends]
    springs = min(soil["subgrade_kn_m3"] or 120 * soil["bearing_kpa"] for soil in job.soils_under(base))
    reach = 1.2 * (1000 * job.rules.modulus * pad["thickness"] ** 3 / 3 / springs) ** 0.25
    (first, last), middle = span(base, along), np.array(base.centroid.coords[0])
    if reached and (min(reached) - reach > first or max(reached) + reach < last):
        ends = (middle + (at - middle @ along) * along for at in (min(reached) - reach, max(reached) + reach))
        stiff, rows = band(*ends, 100.0), job.rows("service", foundation)
        part = pad | {
            key: shapely.get_coordinates(shapely.Polygon(pad[key]) & stiff)[:-1].tolist()
            for key in ("outline", "plain_outline")
            if pad[key]
        }
        yield from rigid_bearing(job, foundation, part, pad_loads(job, foundation, pad, rows, True), rows, where)
