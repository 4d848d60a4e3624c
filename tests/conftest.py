import gc
import os
from pathlib import Path

import openpyxl
import pytest


def pytest_collection_modifyitems(items):
    """The slowest folders first, so that no worker is left with a long file at the end."""
    items.sort(key=lambda item: not item.nodeid.startswith(("tests/proof/", "tests/app/", "tests/drafting/")))


def pytest_collection_finish():
    """Spares the collector the modules and the collected tests, and runs it as seldom as the command does."""
    gc.freeze()
    gc.set_threshold(200_000, 20, 100)


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("FOUNDATION_BIM_CORPUS")
    if not folder or not (Path(folder) / "manifest.json").is_file():
        pytest.skip("FOUNDATION_BIM_CORPUS does not name the corpus of real files")
    return Path(folder)


@pytest.fixture
def no_cones(monkeypatch):
    """For a test of another check, in a pad that its starters' cone would make too thick to show it."""
    from foundation_bim.engine.members.column.breakout import _Group

    monkeypatch.setattr(_Group, "cones", lambda self, depth: iter(()))


@pytest.fixture
def no_easing(monkeypatch):
    """Leaves the bars as they are set out, for a test that does not look at where single bars lie."""
    monkeypatch.setattr("foundation_bim.layout.scheme.eased", lambda foundations, basis: (tuple(foundations), []))


@pytest.fixture
def save(tmp_path):
    """Writes text, bytes, or a workbook given as {sheet: rows}."""

    def save(content, name=None):
        if isinstance(content, dict):
            path = tmp_path / (name or "table.xlsx")
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            path = tmp_path / (name or "table.csv")
            path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8"))
        return path

    return save
