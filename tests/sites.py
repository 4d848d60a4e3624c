"""Small sites for tests, and ways to read their results."""

import numpy as np

from foundation_bim import design
from foundation_bim.model import Column, Load, Site
from foundation_bim.settings.files import settings_from


def column(name, x=0.0, y=0.0, b=0.4, h=0.4, rotation=0.0, z=0.0, **loads):
    """Each load is p, or (p, mx, my, vx, vy)."""
    cases = {case: Load(*load) if isinstance(load, tuple) else Load(load) for case, load in loads.items()}
    return Column(name, x, y, z, b, h, rotation, cases, "table")


def run(columns, boundary=None, /, **settings):
    """The results as results.json holds them."""
    outline = boundary and tuple(map(tuple, boundary))
    return design(Site(tuple(columns), boundary=outline), settings_from(settings)).to_dict()


def only(result):
    assert not result["unfounded"]
    (foundation,) = result["foundations"]
    return foundation


def checks(foundation, name, where=""):
    return [check for check in foundation["checks"] if check["name"] == name and where in check["where"]]


def greatest(foundation, name, where=""):
    return max(checks(foundation, name, where), key=lambda check: check["demand"])


def failed(foundation):
    return {check["name"] for check in foundation["checks"] if check["ratio"] > 1 + 1e-9}


def step(check, symbol):
    return next(step["result"] for step in check["steps"] if step["symbol"] == symbol)


def extent(outline):
    xs, ys = zip(*outline, strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def set_out(foundation):
    """Its bar sets in results.json as they were designed, before single bars were eased clear of others."""
    runs = {}
    for bars in foundation["bars"]:
        first = np.subtract(bars["path"], bars["eased"])
        for path in first + np.arange(bars["count"])[:, None, None] * np.array(bars["step"]):
            own = runs.setdefault((bars["host"], bars["group"], bars["mark"]), (bars, []))[1]
            if not (own and np.allclose(own[-1], path, rtol=0, atol=1e-6)):  # a link may have been doubled
                own.append(path)
    sets = []
    for bars, paths in runs.values():
        last = None
        for path in paths:
            if last:
                step = last["step"] if last["count"] > 1 else path[0] - last["path"][0]
                if np.allclose(last["path"] + last["count"] * np.array(step), path, rtol=0, atol=1e-6):
                    last.update(step=list(map(float, step)), count=last["count"] + 1)
                    continue
            sets.append(last := bars | {"path": path.tolist(), "count": 1, "step": [0.0] * 3, "eased": [0.0] * 3})
    return sets
