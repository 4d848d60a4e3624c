"""--keep from the command line, with the lists that it shows and the files that it refuses."""

import json

import pytest
from typer.testing import CliRunner

from foundation_bim import InputError, design, load_settings, read_site
from foundation_bim.app.commands import app
from foundation_bim.reader.issued import read_issued
from foundation_bim.report.diff import diff_results
from tests.paths import RELEASED

FIRST = "column,x,y,D,L\nA,0,0,500,150\nB,6,0,500,150\nC,12,0,900,300\n"
SECOND = "column,x,y,D,L\nA,0,0,500,150\nB,6,0,1100,350\nN,0,7,300,100\n"


def run(folder, table, *flags):
    (folder / "loads.csv").write_text(table)
    arguments = ["design", str(folder / "loads.csv"), "--bearing", "200", "-o", str(folder / "out"), *flags]
    done = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.output


def test_the_file_that_a_run_keeps_and_replaces_is_set_aside_and_all_lists_agree(tmp_path):
    results, aside = tmp_path / "out" / "results.json", tmp_path / "out" / "results-issued-1.json"
    assert "since issue" not in run(tmp_path, FIRST, "--only", "json")
    issued = results.read_bytes()
    shown = run(tmp_path, SECOND, "--only", "json,html", "--keep", str(results))
    assert aside.read_bytes() == issued
    report = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    for text in (shown, report):
        assert all(title in text for title in ("Kept as", "Changed since", "Added since", "Removed since"))
        assert "F1: A" in text and "(B), issued as F1. As issued it fails in" in text and "F2 (C): C: no longer" in text
    lines = diff_results(aside, results)
    assert {"kept (1): F1 (A)", "changed (1): F4 (B)", "added (1): F3 (N)", "removed (1): F2 (C)"} <= set(lines)
    assert any(line.startswith("F4 (B)") and "with a ratio of" in line for line in lines)
    assert not [line for line in diff_results(RELEASED / "table" / "results.json", results) if line.startswith("kept")]

    second = results.read_bytes()
    assert "Kept as issued (3)" in run(tmp_path, SECOND, "--only", "json", "--keep", str(results))
    assert (aside.read_bytes(), aside.with_name("results-issued-2.json").read_bytes()) == (issued, second)
    results.write_bytes(issued)  # which is set aside already
    run(tmp_path, SECOND, "--only", "json", "--keep", str(results))
    assert results.read_bytes() == second and not aside.with_name("results-issued-3.json").exists()


def test_the_setting_is_read_from_beside_its_file(tmp_path):
    run(tmp_path, FIRST, "--only", "json")
    (tmp_path / "settings.toml").write_text('[soil]\nbearing_kpa = 250\n[keep]\nfile = "out\\results.json"\n')
    settings = load_settings(tmp_path / "settings.toml")
    results = design(read_site(tmp_path / "loads.csv", settings), settings).to_dict()
    assert results["revision"]["counts"]["kept"] == 3 and "keep" not in results["settings"]


def edited(*keys, value):
    data = place = json.loads((RELEASED / "table" / "results.json").read_bytes())
    for key in keys[:-1]:
        place = place[key]
    place[keys[-1]] = value
    return json.dumps(data)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (None, "cannot be read"),
        ("", "line 1 is not JSON"),
        ('{"format": 1,\n "columns": [', "line 2 is not JSON"),
        ("[" * 100_000, "too large"),
        ("[1]", "is not a results file"),
        ('{"format": 2}', "update foundation-bim"),
        ('{"format": 1}', "materials is missing"),
        (edited("foundations", 0, "pads", 0, "thickness", value="0.55"), r"foundations\[0\].pads\[0\].thickness"),
        (edited("foundations", 0, "pads", 0, "outline", value=[[0, 0], [1, 1], [1, 0], [0, 1]]), "outline"),
        (edited("foundations", 1, "bars", 2, "count", value=10**12), r"bars\[2\].count"),
        (edited("foundations", 1, "bars", 2, "step", value=[0, float("nan"), 0]), "step"),
        (edited("foundations", 1, "mark", value="<b>"), "mark"),
        (edited("foundations", 1, "bars", 2, "shape", value="51"), r"bars\[2\] is not"),
        (edited("tie_beams", 0, "straps", value=[]), r"tie_beams\[0\] does not have the parts"),
    ],
    ids=range(14),
)
def test_a_bad_file_is_refused_in_one_line(tmp_path, text, words):
    if text is not None:
        (tmp_path / "old.json").write_text(text)
    with pytest.raises(InputError, match=f"old.json: .*{words}") as error:
        read_issued(tmp_path / "old.json")
    assert "\n" not in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_an_editor_saved_again_is_read_alike(tmp_path, encoding):
    path = RELEASED / "table" / "results.json"
    text = json.dumps(json.loads(path.read_bytes()), indent=4, ensure_ascii=False, sort_keys=True)
    (tmp_path / "old.json").write_text(text, encoding, newline="\r\n")
    assert read_issued(tmp_path / "old.json").foundations == read_issued(path).foundations
