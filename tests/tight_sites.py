"""Seeded small buildings built to the line, and the same sites as another survey would give them."""

import random
from dataclasses import replace

from foundation_bim.model import Column, Load, Site
from foundation_bim.model.geometry import box
from tests.random_sites import CODES, moved

GRIDS = ((3, 2), (3, 3), (4, 3), (3, 2), (4, 2), (4, 3))
MATERIALS = {"concrete_m3": 120, "plain_m3": 90, "steel_kg": 1.1, "formwork_m2": 20, "excavation_m3": 8}


def tight_site(seed, grid=None):
    """Two to six storeys on spans of 3 to 7 m, with columns flush with the line, or nearly, on one to four sides."""
    rng = random.Random(f"tight {seed}")
    counts, bearing = grid or GRIDS[seed % len(GRIDS)], rng.choice((150, 200, 250, 300))
    xs, ys = (_lines(rng, count) for count in counts)
    pressure, windy = min(12 * rng.randint(2, 6), 0.3 * bearing), rng.random() < 0.3
    columns = []
    for i, x in enumerate(xs):
        for j, y in enumerate(ys):
            weight = pressure * _width(xs, i) * _width(ys, j) * rng.uniform(0.85, 1.15)
            b, h = (max(0.3, round((weight / 7000 + 0.04) ** 0.5 * rng.uniform(0.9, 1.2) * 20) / 20) for _ in "bh")
            mx, my = (round(rng.uniform(-0.01, 0.01) * weight, 1) for _ in "xy")
            loads = {"D": Load(round(0.72 * weight), mx, my), "L": Load(round(0.28 * weight))}
            if windy:
                sway, shear = round(0.03 * weight, 1), round(0.015 * weight, 1)
                loads |= {"WX": Load(0, my=sway, vx=shear), "WY": Load(0, mx=-sway, vy=shear)}
            # Outer faces are in line, as they are on a façade.
            dx, dy = b / 2 * ((i == 0) - (x == xs[-1])), h / 2 * ((j == 0) - (y == ys[-1]))
            name = f"C{len(columns) + 1}"
            columns.append(Column(name, x + dx, y + dy, b=b, h=h, loads=loads, load_source="table", height=3.0))
    touching = rng.sample(range(4), rng.choice((1, 2, 2, 3, 3, 4)))
    west, south, east, north = (rng.choice((0, 0, 0.05, 0.2)) if side in touching else 4 for side in range(4))
    site = Site(tuple(columns), boundary=box(-west, -south, xs[-1] + east, ys[-1] + north))
    return site, {"code": CODES[seed % len(CODES)], "soil": {"bearing_kpa": bearing}}


def resurveyed(site, seed):
    """Turned, mirrored, far from the origin, reordered, and written to 1 mm, 0.01° and 0.1 kN."""
    rng = random.Random(f"survey {seed}")
    far = rng.uniform(2e5, 8e5), rng.uniform(2e6, 4e6)
    site = moved(site, rng.uniform(0, 360), far, mirrored=rng.random() < 0.5)
    columns = [
        replace(
            column, x=round(column.x, 3), y=round(column.y, 3), rotation=round(column.rotation, 2),
            loads={case: Load(*(round(value, 1) for value in load)) for case, load in column.loads.items()},
        )
        for column in site.columns
    ]  # fmt: skip
    rng.shuffle(columns)
    return replace(site, columns=tuple(columns), boundary=tuple((round(x, 3), round(y, 3)) for x, y in site.boundary))


def material_cost(results):
    """At the default prices, without labour."""
    return sum(results["quantities"][key] * price for key, price in MATERIALS.items())


def _lines(rng, count):
    lines = [0.0]
    for _ in range(count - 1):
        lines.append(round(lines[-1] + rng.uniform(3, 7), 1))
    return lines


def _width(lines, index):
    return (lines[min(index + 1, len(lines) - 1)] - lines[max(index - 1, 0)]) / 2 + 0.3 * (index in (0, len(lines) - 1))
