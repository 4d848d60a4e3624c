"""Counts the bars that pass through each other, by kind: python -m benchmarks.clashes results.json ..."""

import json
import sys
from collections import Counter
from pathlib import Path

from tests.checker.clashes import clashes


def kind(clash):
    names = sorted(f"{f['type']} {bars['host'].partition(':')[0]} {bars['role']}" for f, bars in clash[:2])
    return " x ".join(names) + ("" if clash.first[0] is clash.second[0] else ", of two foundations")


def main():
    found = [clash for name in sys.argv[1:] for clash in clashes(json.loads(Path(name).read_text(encoding="utf-8")))]
    examples = {kind(clash): clash for clash in found}
    for name, count in Counter(map(kind, found)).most_common():
        print(f"{count:6}  {name}: {examples[name].overlap * 1000:.0f} mm at {examples[name].at}")
    print(f"{len(found):6}  in all")


if __name__ == "__main__":
    main()
