"""Every output tells a column that fails from its sound footing, and holds back its starters."""

import json
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from foundation_bim.app.commands import app
from foundation_bim.app.terminal import show_result
from foundation_bim.model import Check, Unfounded
from foundation_bim.pipeline.designing import Result
from foundation_bim.report.diff import diff_results
from foundation_bim.settings import Settings
from tests.drafting.ifc.reading import results
from tests.report import example, written


@pytest.fixture(scope="module", params=[("aci318-19", 0.3, 9.0), ("ec2", 0.25, 8.0)], ids=lambda case: case[0])
def run(request, tmp_path_factory):
    """Two columns with equal loads, bars and footings. Tall is too slender; Stout is not."""
    code, side, height = request.param
    folder = tmp_path_factory.mktemp(code)
    rows = [f"{name},{x},0,{side},{side},D,500,{tall}" for name, x, tall in (("Tall", 0, height), ("Stout", 6, 2.0))]
    (folder / "loads.csv").write_text("\n".join(["column,x,y,b,h,case,p,height", *rows]))
    pads = (f'[[fixed]]\ncolumns = ["{name}"]\nthickness_mm = 600\n' for name in ("Tall", "Stout"))
    (folder / "settings.toml").write_text('[columns]\nbars = { Tall = "4x20", Stout = "4x20" }\n' + "".join(pads))
    arguments = ["design", folder / "loads.csv", "--settings", folder / "settings.toml", "--code", code]
    arguments += ["--bearing", "200", "-o", folder, "--only", "json,dxf,ifc,html,xlsx,bvbs"]
    outcome = CliRunner().invoke(app, list(map(str, arguments)))
    return outcome, folder, json.loads((folder / "results.json").read_bytes())


def marks_of(stored, name):
    return {bars["mark"] for f in stored["foundations"] for bars in f["bars"] if bars["host"] == f"column:{name}"}


def test_the_run_fails_for_the_column_and_the_footings_share_a_mark(run):
    outcome, _, stored = run
    assert outcome.exit_code == 1 and (stored["status"], stored["failed_columns"]) == ("fail", ["Tall"])
    verdicts = {f["columns"][0]: (f["mark"], f["status"], f["failed_columns"]) for f in stored["foundations"]}
    assert verdicts == {"Tall": ("F1", "pass", ["Tall"]), "Stout": ("F1", "pass", [])}
    assert {each["column"]: each["status"] for each in stored["supports"]} == {"Tall": "fail", "Stout": "pass"}
    assert {c["column"] for f in stored["foundations"] for c in f["checks"] if c["ratio"] > 1} == {"Tall"}
    text = outcome.output
    assert "FAIL (1 column fails)" in text and "column Tall FAILS" in text and "  - Tall: column at" in text
    assert "Failed checks" not in text


def test_its_starters_are_not_ordered(run):
    _, folder, stored = run
    held = marks_of(stored, "Tall")
    assert held and not held & marks_of(stored, "Stout")
    assert {record["p"] for record in written.bending_records(folder) if "FAILED" in record["j"]} == held
    stopped = {row["Bar mark"]: row["Status"] for row in written.workbook(folder)["Bars"] if row["Status"]}
    assert stopped == dict.fromkeys(held, "DO NOT CUT: its column fails")
    assert written.drawing_text(folder).count("DO NOT CUT: COLUMN FAILS") == len(held)
    every = written.model(folder).by_type("IfcReinforcingBar")
    assert {bars.Tag for bars in every if results(bars)["Status"] == "fail"} == held
    assert {bars.Tag for bars in every if bars.Description} == held


def test_the_drawings_cloud_the_column_and_leave_the_footing(run):
    _, folder, _ = run
    red = " ".join(label.text for label in written.drawing_labels(folder) if label.layer == "S-NOT-FOR-CONSTRUCTION")
    for words in ("CONSTRUCTION: A COLUMN FAILS", "Tall COLUMN FAILS", "F1, passes.", "but column Tall FAILS"):
        assert words in red
    assert "FOOTING FAILS" not in red and "Stout" not in red
    assert "Drawn for Stout" in written.drawing_text(folder)


def test_the_report_and_the_workbook_say_which_fails(run):
    _, folder, _ = run
    summary = written.report_text(folder, "summary")
    assert "Columns that fail 1 Tall : Column" in summary and "Its foundation, F1, passes." in summary
    assert "Foundations that fail" not in summary
    assert written.report_text(folder, "schedules").count("✓ Pass ✕ Column fails: Tall") == 1
    book = written.workbook(folder)
    assert [(row["Status"], row["What fails on it"]) for row in book["Footings"]] == [("pass", "column Tall FAILS")]
    assert {row["Columns"]: row["Status"] for row in book["Columns"]} == {"Stout": "pass", "Tall": "FAIL"}
    assert {(row["Kind"], row["Member"]) for row in book["Notes"] if "Fail" in row["Kind"]} == {
        ("Failed column", "Tall")
    }


def test_the_ifc_fails_the_neck_and_not_the_pad(run):
    found = {(r["Columns"], r["Part"]): r for r in map(results, written.model(run[1]).by_type("IfcFooting"))}
    assert [key for key, values in found.items() if values["Status"] == "fail"] == [("Tall", "neck")]
    pad = found["Tall", "pad"]
    assert (pad["FailedColumns"], pad["SchemeStatus"]) == ("Tall", "fail")
    assert pad["Utilisation"] <= 1 < pad["Ratio_column"] and "FailedColumns" not in found["Stout", "pad"]


OVERLOADED = Check("column", "C2", "1.4D", 1300, 1000, "kN", "clause")


def fails_on_its_neck(scheme):
    """Only the foundation holds the check, as it does for a neck that is taller than was foreseen."""
    first, second = scheme.foundations
    second = replace(second, checks=(*second.checks, OVERLOADED._replace(column="C2")))
    return replace(scheme, foundations=(first, second))


def fails_with_no_footing(scheme):
    supports = {**scheme.supports, "C2": replace(scheme.supports["C2"], checks=(OVERLOADED,))}
    return replace(
        scheme, supports=supports, foundations=scheme.foundations[:1], unfounded=(Unfounded("C2", "No room."),)
    )


@pytest.mark.parametrize("spoil", [fails_on_its_neck, fails_with_no_footing])
def test_a_failed_column_is_seen_wherever_its_check_is_kept(spoil, tmp_path, capsys):
    scheme = spoil(example.scheme())
    paths = Result(scheme, Settings()).write(tmp_path, ("json", "dxf", "ifc", "html", "xlsx"))
    show_result(scheme, Settings(), paths, [])
    assert "C2: column at C2, 1300" in capsys.readouterr().out
    assert json.loads(paths[0].read_bytes())["failed_columns"] == ["C2"]
    assert "Column C2 Column, axial load, C2: 1300" in written.drawing_text(tmp_path)
    assert "C2 : Column, axial load 1.30" in written.report_text(tmp_path, "summary")
    assert [row["Status"] for row in written.workbook(tmp_path)["Columns"] if row["Columns"] == "C2"] == ["FAIL"]
    assert {results(f)["SchemeFailedColumns"] for f in written.model(tmp_path).by_type("IfcFooting")} == {"C2"}
    (before,) = Result(example.scheme(), Settings()).write(tmp_path / "before", "json")
    assert "column C2 status none -> fail" in diff_results(before, paths[0])
