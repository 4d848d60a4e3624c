"""Where a finding is shown, and which file it names."""

import subprocess
import sys

import pytest

from foundation_bim import InputError, Settings, design, load_settings, read_site
from foundation_bim.settings.overrides import overridden

TABLE = "column,x,y,b,h,case,p\n" + "".join(
    f"C{n},{5 * n},{n % 2 * 6},0.4,0.4,{case},{{{case}}}\n" for n in range(3) for case in "DL"
)


@pytest.mark.parametrize(
    ("dead", "live", "plot", "words"),
    [(600, -240, 1, "case L acts upward"), (0.6, 0.24, 1, "in MN"), (600, 240, 100, "would fit it in cm")],
)
def test_a_warning_stands_above_the_verdict(tmp_path, dead, live, plot, words):
    (tmp_path / "loads.csv").write_text(TABLE.format(D=dead, L=live))
    corners = ((-3, -3), (13, -3), (13, 9), (-3, 9))
    (tmp_path / "plot.csv").write_text("".join(f"{x * plot},{y * plot}\n" for x, y in corners))
    flags = ["--bearing", "200", "--boundary", "plot.csv", "--only", "json"]
    command = [sys.executable, "-m", "foundation_bim", "design", "loads.csv", *flags]
    lines = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8").stdout.splitlines()
    *warnings, verdict = lines[lines.index("Warnings") + 1 :]
    assert words in warnings[0] and all(line.startswith("  - ") for line in warnings) and verdict.startswith("PASS")


@pytest.mark.parametrize(
    "slip",
    [
        "ground_m = 150",
        "[[soil.zones]]\nbearing_kpa = 80\npolygon = [[3000, -2000], [8000, -2000], [8000, 2000]]",
        "[site]\nboundary = [[-3000, -3000], [13000, -3000], [13000, 9000], [-3000, 9000]]",
        '[[fixed]]\ncolumns = ["C1"]\nsize_m = [3, 3]\ncentre_m = [5000, 6000]',
    ],
)
def test_a_refusal_names_the_settings_file(tmp_path, slip):
    table, path = tmp_path / "loads.csv", tmp_path / "tower.toml"
    table.write_text(TABLE.format(D=600, L=240))
    path.write_text(f"[soil]\nbearing_kpa = 200\n{slip}\n")
    with pytest.raises(InputError, match=r"^tower\.toml, \["):
        design(read_site(table), path)
    with pytest.raises(InputError, match=r"^tower\.toml with --set, \["):
        design(read_site(table), overridden(load_settings(path), ["soil.depth_m=2"]))


def test_settings_are_equal_wherever_they_were_read():
    assert Settings().read_from("tower.toml") == Settings()
