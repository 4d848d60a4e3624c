"""The set partition, on options with made-up prices, against trying every set."""

import math
import random
import subprocess
import sys
from itertools import chain, combinations

import pytest
from pytest import approx

from foundation_bim.layout.options import Option
from foundation_bim.layout.solver import Solver


def option(members, price, partners="", kind="combined"):
    return Option("strap" if partners else kind, tuple(members), price, None, tuple(partners), priced=True)


def worth(chosen, conflicts):
    """Members left out and price, or None for a set that cannot be built."""
    names = [name for each in chosen for name in each.members]
    price = sum(each.price for each in chosen) + sum(extra for each, extra in conflicts.items() if each <= set(chosen))
    anchored = all(partner in names for each in chosen for partner in each.partners)
    return (-len(names), price) if anchored and len(names) == len(set(names)) and price < math.inf else None


@pytest.mark.parametrize("seed", range(12))
def test_it_finds_the_cheapest_of_the_sets_that_found_most(seed):
    rng, options = random.Random(seed), {}
    while len(options) < 11:
        a, b = rng.sample("ABCDEF", 2)
        price = rng.uniform(100, 900)
        new = rng.choice((option(a, price), option(sorted((a, b)), price), option(a, price, b)))
        options[new.key] = new
    options = list(options.values())
    conflicts = {frozenset(rng.sample(options, 2)): extra for extra in (math.inf, math.inf, 300.0, -80.0)}
    sets = chain.from_iterable(combinations(options, count) for count in range(7))
    count, price = min(filter(None, (worth(each, conflicts) for each in sets)))
    assert worth(Solver().cheapest(options, conflicts), conflicts) == (count, approx(price, rel=0.006))


def test_no_price_is_too_high_for_founding_a_member():
    cheap, dear = option("A", 1.0), option("AB", 1e9)
    assert Solver().cheapest([cheap, dear], {}) == [dear]


def test_several_straps_share_an_anchor_and_none_stands_without_it():
    pad, straps = option("C", 100), [option(name, 50, "C") for name in "AB"]
    assert set(Solver().cheapest([pad, *straps], {})) == {pad, *straps}
    assert Solver().cheapest(straps, {}) == []


def test_a_tie_breaks_alike_in_any_order_and_under_a_survey_s_noise():
    chosen = set()
    for seed in range(8):
        rng = random.Random(seed)
        options = [option("B", 100), option("C", 100), *(option("A", 500 + rng.uniform(0, 0.1), to) for to in "BC")]
        rng.shuffle(options)
        chosen.add(tuple(each.key for each in Solver().cheapest(options, {})))
    assert len(chosen) == 1


def test_a_plain_grid_of_pads_never_loads_the_solver():
    script = (
        "import sys; from tests.sites import column, run; "
        "run([column(f'C{i}', 7 * i, D=500) for i in range(4)], soil={'bearing_kpa': 200}); "
        "sys.exit('scipy.optimize' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
