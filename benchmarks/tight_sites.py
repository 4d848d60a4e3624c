"""The cost, steadiness and speed of layouts on seeded sites that are built to the line.

From the repository's root: python -m benchmarks.tight_sites [--sites 300] [--twins] [--check] [--against FILE]
`--save FILE` keeps the figures of one revision, for `--against FILE` in another. The exit status is 1 when the
checker finds a fault or a design raises an error.
"""

import argparse
import gc
import json
import sys
import time
import traceback
from collections import Counter
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from statistics import mean

from benchmarks.random_sites import TooSlow, limited, plot
from tests.checker import faults
from tests.random_sites import results_of
from tests.tight_sites import material_cost, resurveyed, tight_site

STEADY = 0.02  # of the cost


def figures(results: dict) -> dict:
    foundations = results["foundations"]
    return {
        "status": results["status"],
        "whole": not results["unfounded"] and all(each["status"] == "pass" for each in foundations),
        "cost": results["quantities"]["cost"],
        "materials": material_cost(results),
        "bars": sum(bars["count"] for each in foundations for bars in each["bars"]),
        "bar_marks": len({bars["mark"] for each in foundations for bars in each["bars"]}),
        "types": len({each["mark"] for each in foundations}),
        "kinds": dict(sorted(Counter(each["type"] for each in foundations).items())),
    }


def trial(options: argparse.Namespace, seed: int) -> dict:
    site, settings = tight_site(seed, (4, 3) if options.twelve else None)
    row: dict = {"seed": seed, "columns": len(site.columns), "faults": []}
    try:
        for name in ("site", "twin")[: 1 + options.twins]:
            given, start = site if name == "site" else resurveyed(site, seed), time.process_time()
            with limited(options.limit):
                results = results_of(given, settings)
            row[name] = figures(results) | {"seconds": time.process_time() - start}
            if options.check:
                row["faults"] += [f"{name}: {fault}" for fault in faults(results)]
            if options.plot:
                options.plot.mkdir(parents=True, exist_ok=True)
                plot(results, f"seed {seed}, {row[name]['materials']:.0f}", options.plot / f"{seed:03}-{name}.png")
    except TooSlow:
        row["slow"] = True
    except Exception:
        row["faults"].append(traceback.format_exc(limit=-2))
    return row


def is_steady(row: dict) -> bool:
    if "twin" not in row:
        return False
    site, twin = row["site"], row["twin"]
    return site["status"] == twin["status"] and abs(twin["cost"] - site["cost"]) <= STEADY * site["cost"]


def described(row: dict, earlier: dict[int, dict]) -> str:
    runs = {"site": row.get("site"), "twin": row.get("twin"), "before": earlier.get(row["seed"], {}).get("site")}
    parts = [
        f"{name} {run['status']} {run['materials']:.0f} {run['seconds']:.1f} s {run['kinds']}"
        for name, run in runs.items()
        if run
    ]
    parts += ["UNSTEADY"] * ("twin" in row and not is_steady(row)) + ["GIVEN UP"] * ("slow" in row)
    return "\n  FAULT ".join([f"{row['seed']} ({row['columns']}): {' | '.join(parts)}", *row["faults"][:5]])


def summarise(rows: list[dict], earlier: dict[int, dict], twins: bool) -> None:
    done = [row for row in rows if "site" in row]
    print(f"{len(rows)} sites, {sum(row['site']['whole'] for row in done)} wholly founded", end="; ")
    print(f"{sum('slow' in row for row in rows)} given up; {sum(bool(row['faults']) for row in rows)} with a fault")
    if seconds := [row["site"]["seconds"] for row in done if row["columns"] == 12]:
        print(f"12 columns, {len(seconds)} sites: {mean(seconds):.2f} s of CPU on average, {max(seconds):.2f} at worst")
    if twins:
        print(f"steady: {sum(map(is_steady, rows))} of {len(rows)}")
    pairs = [(row["site"], before) for row in done if (before := earlier.get(row["seed"], {}).get("site"))]
    if both := [(now, before) for now, before in pairs if now["whole"] and before["whole"]]:
        lost = sum(before["whole"] and not now["whole"] for now, before in pairs)
        print(f"on the {len(both)} sites wholly founded in both runs ({lost} others were so only before):")
        for key in ("materials", "bars", "bar_marks", "types"):
            now, before = (sum(pair[side][key] for pair in both) for side in (0, 1))
            print(f"  {key}: {before:.0f} to {now:.0f}, {now / before - 1:+.1%}")


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--sites", type=int, default=12)
    parser.add_argument("--twelve", action="store_true", help="only sites of 12 columns")
    parser.add_argument("--twins", action="store_true", help="design each again, turned, moved and rounded")
    parser.add_argument("--check", action="store_true", help="put each through the independent checker")
    parser.add_argument("--processes", type=int, default=1)
    parser.add_argument("--limit", type=float, default=30, help="seconds of CPU for one design; 0 for no limit")
    parser.add_argument("--plot", type=Path, metavar="DIR", help="write each plan there as a PNG")
    parser.add_argument("--save", type=Path, metavar="FILE")
    parser.add_argument("--against", type=Path, metavar="FILE")
    options = parser.parse_args(arguments)

    earlier = {row["seed"]: row for row in json.loads(options.against.read_text())} if options.against else {}
    rows = []
    results_of(*tight_site(0))  # loads the libraries, which is not part of a design's time
    gc.set_threshold(200_000, 20, 100)  # as the command sets it
    with Pool(options.processes) as pool:
        for row in pool.imap(partial(trial, options), range(options.first, options.first + options.sites)):
            rows.append(row)
            print(described(row, earlier), flush=True)
    if options.save:
        options.save.write_text(json.dumps(rows))
    summarise(rows, earlier, options.twins)
    return int(any(row["faults"] for row in rows))


if __name__ == "__main__":
    sys.exit(main())
