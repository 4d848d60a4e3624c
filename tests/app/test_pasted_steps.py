"""The code blocks of the tutorial and the README, pasted into a real shell as they stand."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from foundation_bim.folder.authorship import RECORD
from foundation_bim.pipeline.outputs import FILES
from tests.paths import ROOT

SHELL = os.environ.get("FOUNDATION_BIM_SHELL") or shutil.which("bash" if os.name == "posix" else "cmd")
# The real script, with the Python of these tests in place of the one that it would install.
BOOTSTRAP = """import runpy, sys
main = runpy.run_path({path!r})["main"]
main.__globals__.update(install=lambda extras: None, PYTHON=sys.executable)
sys.exit(main(sys.argv[1:]))
"""

pytestmark = pytest.mark.skipif(not SHELL, reason="needs bash")


def blocks(page):
    """Each with its language and the paragraph that leads to it."""
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(r"((?:^[^\n]+\n)+)\n```(\w*)\n(.*?)```", text, re.MULTILINE | re.DOTALL)


@pytest.fixture
def paste(tmp_path):
    shutil.copytree(ROOT / "sample_models", tmp_path / "sample_models")
    (tmp_path / "bootstrap.py").write_text(BOOTSTRAP.format(path=str(ROOT / "bootstrap.py")), encoding="utf-8")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path, "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}}

    def run(line):
        in_cmd = Path(SHELL).stem.lower() == "cmd"
        command = line if in_cmd else [SHELL, "-c", line]
        done = subprocess.run(command, shell=in_cmd, capture_output=True, encoding="utf-8", **options)
        assert (done.returncode, done.stderr) == (0, ""), (line, done.stdout)
        return done.stdout

    return run


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial/first-design.md"])
def test_the_commands_use_only_what_bash_powershell_and_cmd_read_alike(page):
    found = blocks(page)
    assert len(found) == (ROOT / page).read_text(encoding="utf-8").count("```") // 2 > 1
    for line in (line for _, language, block in found if not language for line in block.splitlines()):
        assert re.fullmatch(r'python( [\w./=-]+| "[\w./= -]+")+', line)


def test_the_tutorial(paste, tmp_path):
    folder, printed = tmp_path / "tutorial", {}
    for lead, language, block in blocks("docs/tutorial/first-design.md"):
        if language == "toml":
            assert ("replace all" in lead) != ("at the end" in lead)
            with (folder / "settings.toml").open("a" if "at the end" in lead else "w", encoding="utf-8") as settings:
                settings.write(block)
        else:
            printed |= {line.split()[2]: paste(line) for line in block.splitlines()}
    assert re.search(r"\(C9\).*-> 3\.00 × 3\.00 m", printed["diff"])
    assert all((folder / revision / name).is_file() for revision in ("rev-a", "rev-b") for name in FILES.values())
    assert json.loads((folder / "rev-b" / "results.json").read_bytes())["project"] == "Nile Tower"
    assert re.match(rb"BF2D@Hj2417@r\w+@iB@", (folder / "rev-b" / "bars.abs").read_bytes())
    assert b"\nFOR APPROVAL\n" in (folder / "rev-b" / "foundations.dxf").read_bytes()


def test_the_readmes_first_steps(paste, tmp_path):
    lines = [line for _, _, block in blocks("README.md") for line in block.splitlines()]
    lines.remove("python bootstrap.py test")  # which is what runs this
    printed = {line.split()[2]: paste(line) for line in lines}
    for folder in (tmp_path / "out", tmp_path / "out" / "first"):
        assert (folder / "report.html").is_file() and (folder / "foundations.pdf").is_file()
    # The demo has every kind of footing and every output.
    assert {path.name for path in (tmp_path / "out").iterdir()} == {*FILES.values(), RECORD, "first"}
    found = json.loads((tmp_path / "out" / "results.json").read_bytes())["foundations"]
    assert {(each["type"], each["pads"][0]["shape"]) for each in found} >= {
        ("isolated", "rectangle"), ("combined", "rectangle"), ("combined", "trapezoid"), ("strap", "rectangle"),
    }  # fmt: skip
    assert all(f" {each['mark']} " in printed["demo"] for each in found)
