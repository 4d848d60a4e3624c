"""What joins a raised strap to its edge pad: a wall along the pad under the strap, and links through all three.

The wall is as long as the pad, so the pad's pressure reaches the strap where it acts and no neck is bent by the
pad's eccentricity. Under a strap that lies on its pad the wall has no height.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from ....model import BarSet, Beam, Check, Neck, Outline, Step, say
from ....model.bars import STEEL_KG_M3, bar_area
from ...concrete.bars import bent_bars, link_path
from ...members.beam.section import side_cover
from ...statics import chord
from ..pad.sizing import mat_height
from .arm import End
from .reach import extent

TALLEST = 8.0  # times its thickness, so that the wall is not slender

_SPACINGS = (0.2, 0.15, 0.1)
_INSIDE = 0.04  # of the pad's bent bars, and of the column
_PLAY = 0.04  # along the wall, to set the links between the strap's
_LEAST_STEEL = 0.0025  # of the wall's section, upright and level
_LEVEL_SPACING = 0.2

_TWO_FACES = say("The wall under a raised strap: one face's bars in tension, the other half in compression")
_ENDS = say("What a push along the strap adds at one end of the wall and takes off the other")


class Pier(NamedTuple):
    end: End
    beam: Beam
    outline: Outline
    span: tuple[float, float]  # along the lever, where it has its full thickness
    linked: tuple[float, float]  # the first link and the last, at most; the column has its starters
    diameter: float
    links: int
    checks: tuple[Check, ...]

    @property
    def column(self) -> str:
        return self.end.lever.link[0]

    @property
    def bottom(self) -> float:
        return self.end.pad.loading.ground.bottom + self.end.pad.thickness

    @property
    def height(self) -> float:
        return max(self.beam.bottom - self.bottom, 0.0)

    @property
    def mass(self) -> float:
        link = 2 * (self.end.lever.rise + self.beam.depth + self.beam.width - 0.15)
        level = _LEAST_STEEL * self.beam.width * self.height * (self.span[1] - self.span[0])
        return (self.links * link * bar_area(self.diameter) + level) * STEEL_KG_M3

    @property
    def necks(self) -> list[Neck]:
        return (
            [Neck(self.column, self.outline, self.bottom, self.beam.bottom, under_strap=True)]
            if self.height > 1e-6
            else []
        )


def pier_under(end: End, beam: Beam) -> Pier:
    """With the first links that pass."""
    (lever, pad), basis = end, end.lever.basis
    plan = shapely.orient_polygons(shapely.Polygon(beam.outline).intersection(pad.plan.body))
    outline = tuple(plan.exterior.coords[:-1])
    sides = [
        chord(lever.line.local_outline(outline), 1, way * (beam.width / 2 - 0.01)) or (0.0, 0.0) for way in (-1, 1)
    ]
    span = max(low for low, _ in sides), min(high for _, high in sides)
    length = max(span[1] - span[0], 0.2)
    front = extent(basis.supports[lever.link[0]], lever.line)[1]
    last = span[1] - basis.spec.cover - _INSIDE
    linked = min(max(span[0] + basis.spec.cover + _INSIDE, front + _INSIDE), last - 0.15), last
    # The thinnest first, since only links as thin as the strap's own pass round its bars.
    for size, spacing in product((size for size in basis.spec.link_sizes if size > 0.0094), _SPACINGS):
        count = max(math.ceil((linked[1] - linked[0] - _PLAY) / spacing - 1e-6) + 1, 2)
        pier = Pier(end, beam, outline, span, linked, size, count, ())
        pier = pier._replace(checks=tuple(_checks(pier, length)))
        if all(check.passes for check in pier.checks if check.name not in ("column_bearing", "size")):
            break
    return pier


def _checks(pier: Pier, length: float) -> Iterator[Check]:
    lever, pad = pier.end
    basis, line, rows, width = lever.basis, lever.line, pad.actions.strength, pier.beam.width
    where, code = say("wall under the strap of {name}", name=pier.column), basis.code
    force, moment = rows.values[:, 0, 0], rows.values[:, 0, 1:3] @ (-line.sin, line.cos)
    along, across = (rows.values[:, 1, 3:] @ way for way in ((line.cos, line.sin), (-line.sin, line.cos)))
    moment = np.maximum(np.abs(moment), np.abs(moment - across * lever.rise))
    ends = 6 * np.abs(along) * lever.rise / length
    apart = width - 2 * side_cover(pier.diameter, basis) - pier.diameter
    least, arm = force - ends, apart / 2 + width / 4
    tension = np.maximum((moment - least * width / 4) / arm, np.where(least < 0, moment / apart - least / 2, 0.0))
    pressed = np.where(tension > 0, force + ends + tension, (force + ends) / 2 + 2 * moment / width)

    def working(row: int, symbol: str, value: float) -> tuple[Step, ...]:
        return (
            Step("R_1", "", {}, float(force[row]), "kN"),
            Step("M_u", "", {}, float(moment[row]), "kN·m"),
            Step("N_v", "", {}, float(ends[row]), "kN", note=_ENDS),
            Step(symbol, "", {}, value, "kN", note=_TWO_FACES),
        )

    row, bearing = int(pressed.argmax()), code.bearing(length * width / 2, length * width / 2)
    steps = (*working(row, "C_u", float(pressed[row])), *bearing.steps)
    yield Check(
        "column_bearing",
        where,
        rows.combinations[row].name,
        float(pressed[row]),
        bearing.value,
        "kN",
        bearing.clause,
        steps,
    )
    steel = pier.links * bar_area(pier.diameter)
    beside = pier.linked[1] - pier.linked[0] + 2 * _INSIDE
    yield Check("min_steel", where, "", _LEAST_STEEL * beside * width * 1e6, 2 * steel * 1e6, "mm²", _TWO_FACES)
    yield Check("size", where, "", pier.height * 1000, TALLEST * width * 1000, "mm", say("A taller wall is slender"))
    if (pull := float(tension[row := int(tension.argmax())])) > 1e-3:
        values = {"n": pier.links, "d_b": pier.diameter * 1000, "f_s": code.bar_stress()}
        held = Step("T_r", "n*pi*d_b**2/4*f_s/1000", values, 1000 * steel * code.bar_stress(), "kN")
        name = rows.combinations[row].name
        yield Check("flexure", where, name, pull, held.result, "kN", _TWO_FACES, (*working(row, "T_u", pull), held))
        needed = code.anchorage(
            pier.diameter, hooked=True, top=False, spacing=length / pier.links, cover=basis.spec.cover,
            stress=min(pull / held.result, 1.0),
        )  # fmt: skip
        there = pad.thickness - mat_height(pad.steel, basis) + code.bend_credit(pier.diameter, apart / 2)
        yield Check("anchorage", where, name, needed.value * 1000, there * 1000, "mm", needed.clause, needed.steps)


def pier_bars(pier: Pier, host: str, stirrups: Sequence[BarSet]) -> Iterator[BarSet]:
    """Closed links from the pad's mat to the top of the strap, between its stirrups, and level bars inside them."""
    (lever, pad), beam, size = pier.end, pier.beam, pier.diameter
    basis, line = lever.basis, lever.line
    low, high = pier.linked
    pitch = math.floor((high - low - _PLAY) / (pier.links - 1) / 0.005) * 0.005
    taken = np.array([line.local(path[0][:2])[0] for bars in stirrups for path in bars.paths()])

    def clearance(first: float) -> float:
        return round(float(np.abs(first + pitch * np.arange(pier.links)[:, None] - taken).min()), 4)

    first = max(np.linspace(low, high - pitch * (pier.links - 1), 21).tolist(), key=clearance)
    half, radius = beam.width / 2 - side_cover(size, basis) - size / 2, basis.code.bend_radius(size)
    top = max(z for bars in stirrups for *_, z in bars.path) - max(size - stirrups[0].diameter, 0.0) / 2
    bottom = pad.loading.ground.bottom + mat_height(pad.steel, basis) + size / 2
    ring = [(*line.world((first, y)), z) for y, z in ((-half, top), (half, top), (half, bottom), (-half, bottom))]
    yield bent_bars(
        "stirrup", size, link_path(ring, size, radius), radius=radius, host=host, group=f"{host} wall links 1",
        count=pier.links, step=(line.cos * pitch, line.sin * pitch, 0.0), spacing=pitch,
    )  # fmt: skip
    count = math.ceil(pier.height / _LEVEL_SPACING - 0.5)
    needed = _LEAST_STEEL * beam.width * _LEVEL_SPACING / 2
    bar = next((each for each in basis.spec.bar_sizes if bar_area(each) >= needed), basis.spec.bar_sizes[-1])
    clear = basis.spec.cover + bar / 2
    level = pier.bottom + (pier.height - (count - 1) * _LEVEL_SPACING) / 2
    for way in (-1, 1) if count > 0 else ():
        path = [
            (*line.world((x, way * (half - (size + bar) / 2))), level)
            for x in (pier.span[0] + clear, pier.span[1] - clear)
        ]
        yield bent_bars(
            "skin", bar, path, radius=basis.code.bend_radius(bar), host=host, group=f"{host} wall bars", count=count,
            step=(0.0, 0.0, _LEVEL_SPACING), spacing=_LEVEL_SPACING,
        )  # fmt: skip
