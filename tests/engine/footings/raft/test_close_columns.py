"""One-way shear beside columns that stand so close that one section takes the peaks of two."""

import pytest

from tests.checker import faults
from tests.sites import column, only, run


@pytest.mark.parametrize(
    ("code", "span", "loads", "size"),
    [("aci318-19", 2.0, (900, 900), 5.4), ("bs8110", 1.8, (1100, 800), 5.6), ("ecp203", 2.2, (1000, 1200), 6.0)],
)
def test_the_section_between_two_columns_holds(code, span, loads, size):
    columns = [column(f"C{i}{j}", span * i, span * j, D=loads[i ^ j], L=300) for i in (0, 1) for j in (0, 1)]
    fixed = {"columns": [each.name for each in columns], "type": "raft", "size_m": [size, size]}
    results = run(columns, code=code, soil={"bearing_kpa": 220}, columns={"design": False}, fixed=[fixed])
    assert only(results)["status"] == "pass"
    assert faults(results) == []
