"""EN 1992-1-1: least steel and spacing in slabs. Arguments are in m, m² and kN."""

from ....model import Calc
from ..protocol.slabs import Band, Strut
from ..shared.slab_rules import edge_transfer, full_strut, gap_past_aggregate
from ..shared.working import worked
from .parameters import Parameters


def min_slab_steel(m: Parameters, width: float, depth: float, height: float, one_way: bool = False) -> Calc:
    """Eq. 9.1N, in m²."""
    values = {"f_ctm": m.tensile, "f_yk": m.steel_mpa, "b": width * 1e3, "d": depth * 1e3}
    area = max(0.26 * m.tensile / m.steel_mpa, 0.0013) * width * depth * 1e6
    return worked("A_s_min", "max(0.26*f_ctm/f_yk, 0.0013)*b*d", values, area, "mm²", "EN 1992-1-1 9.2.1.1")


def max_slab_spacing(m: Parameters, depth: float, height: float, ratio: float) -> Calc:
    """9.3.1.1(3) for main bars under concentrated loads, in m."""
    h = height * 1e3
    return worked("s_max", "min(2*h, 250)", {"h": h}, min(2 * h, 250.0), "mm", "EN 1992-1-1 9.3.1.1")


def min_clear_gap(m: Parameters, diameter: float) -> Calc:
    """8.2(2), in m."""
    return gap_past_aggregate(diameter, "EN 1992-1-1 8.2")


def moment_transfer(m: Parameters, along: float, across: float, depth: float, height: float, gap: float) -> Band | None:
    """9.4.2, at edge and corner columns."""
    return edge_transfer(along, across, depth, gap, "EN 1992-1-1 9.4.2")


def strut(m: Parameters, overhang: float, column: float, depth: float) -> Strut:
    """9.8.2.2, in a footing of any proportions. Beside a short overhang the node may still be d/2 in."""
    return full_strut(max(overhang, depth), column, "EN 1992-1-1 9.8.2.2")
