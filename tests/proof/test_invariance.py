"""Statics that must hold: equilibrium, and no change when a site is moved, turned, mirrored or reordered."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import foundation_bim
from foundation_bim.report.results import scheme_json
from foundation_bim.settings import Settings
from tests.checker.combinations import rows_of
from tests.checker.job import Job
from tests.checker.loads import pad_loads
from tests.random_sites import GROUPS, moved, random_group, random_site, results_of
from tests.tight_sites import resurveyed, tight_site

CROWDED = 9  # two straps leave one column, and the number of links that find room depends on the hand


def summary(results):
    """Everything about each foundation that does not depend on where it is."""
    return {
        (f["type"], f["status"], *sorted(f["columns"] + f["walls"])): (
            f["utilisation"],
            *(f["quantities"][key] for key in ("concrete_m3", "plain_m3", "steel_kg")),
            *sorted(pad["thickness"] for pad in f["pads"]),
        )
        for f in results["foundations"]
    }


@cache
def in_place(make, seed):
    return results_of(*make(seed))


@pytest.mark.parametrize(
    ("make", "seed"),
    [
        *((random_group, seed) for seed in range(2, 12)),
        (random_site, 0),
        *((tight_site, seed) for seed in (0, 3, 6)),
    ],
)
def test_another_survey_of_the_site_gives_the_same_foundations(make, seed):
    """Turned, perhaps mirrored, far from the origin, reordered, and written to the millimetre."""
    site, settings = make(seed)
    twin = resurveyed(replace(site, boundary=site.boundary or ()), seed)
    before, after = in_place(make, seed), results_of(replace(twin, boundary=twin.boundary or None), settings)
    assert summary(after).keys() == summary(before).keys()
    assert after["quantities"]["cost"] == pytest.approx(before["quantities"]["cost"], rel=0.02)


def assert_the_same_elsewhere(seed, results, mirrored):
    site, settings = random_group(seed)
    other = moved(replace(site, columns=site.columns[::-1]), 117.3, (612_345.678, 3_321_987.654), mirrored=mirrored)
    before, after = summary(results), summary(results_of(other, settings))
    assert after.keys() == before.keys()
    for key, figures in before.items():
        assert after[key] == pytest.approx(figures, rel=2e-3), key


@pytest.mark.parametrize("seed", range(2, 12))
def test_exact_coordinates_give_the_same_figures_anywhere(seed):
    assert_the_same_elsewhere(seed, in_place(random_group, seed), mirrored=seed != CROWDED)


def test_a_crowded_corner_and_its_mirror_image_are_the_same_until_their_bars_are_eased(no_easing):
    assert_the_same_elsewhere(CROWDED, results_of(*random_group(CROWDED)), mirrored=True)


def resultant(outline, values, origin):
    """Force and first moments of a plane of pressure over a convex outline, by triangles."""
    points, total = np.array(outline) - origin, np.zeros(3)
    for index in range(1, len(points) - 1):
        corners, q = points[[0, index, index + 1]], np.array(values)[[0, index, index + 1]]
        area = abs(np.linalg.det(corners[1:] - corners[0])) / 2
        total += area * np.array([q.mean(), *((q @ corners + q.sum() * corners.sum(axis=0)) / 12)])
    return total


def test_the_reported_pressure_balances_the_loads(no_easing):
    balanced = 0
    for seed in (seed for seed in range(24) if GROUPS[seed % len(GROUPS)] in ("single", "pair", "edge")):
        site, settings = random_group(seed)
        settings["combinations"] = {"patterns": False}  # so that each name is that of a plain combination
        result = foundation_bim.design(site, Settings(**settings))
        scheme, results = result.scheme, scheme_json(result.scheme, result.settings)
        job, factors = Job(results), {c.name: dict(c.factors) for c in scheme.combinations}
        for foundation, stored in zip(scheme.foundations, results["foundations"], strict=True):
            if foundation.type not in ("isolated", "combined"):
                continue
            (pressure,), (pad,) = foundation.figures.pressures, stored["pads"]
            if min(pressure.values) <= 0:  # where it lifts, the footing's own weight takes part
                continue
            row, origin = rows_of([(factors[pressure.combination], False)], job.cases), np.array(pad["outline"][0])
            loads = pad_loads(job, stored, pad, row, True)
            down, moments = loads.total[0], loads.about(origin)[0]
            assert resultant(pressure.contact, pressure.values, origin) == pytest.approx(
                [down, *moments], abs=0.005 * down
            )
            balanced += 1
    assert balanced >= 20
