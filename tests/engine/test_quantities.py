from dataclasses import replace

from pytest import approx

from foundation_bim.engine.quantities import measured, total
from foundation_bim.model import BarSet, Beam, Foundation, Neck, Pad
from foundation_bim.model.geometry import box
from foundation_bim.settings.footings import Prices


def foundation(kind, pads=(), straps=(), necks=()):
    return Foundation(kind, (), tuple(pads), (), 0.0, straps=tuple(straps), necks=tuple(necks))


def test_a_pad_with_its_plain_base_and_neck():
    pad = Pad(box(0, 0, 2, 3), -1.2, 0.5, plain_outline=box(-0.3, -0.3, 2.3, 3.3), plain_thickness=0.3)
    (found,) = measured([foundation("isolated", [pad], necks=[Neck("C1", box(1, 1, 1.4, 1.5), -0.7, 0)])], Prices())
    amounts = found.quantities
    assert (amounts.concrete_m3, amounts.plain_m3) == approx((3 + 0.14, 9.36 * 0.3))
    assert (amounts.formwork_m2, amounts.excavation_m3) == approx((5 + 1.8 * 0.7, 9.36 * 1.5))
    assert amounts.cost == approx(3.14 * 120 + 2.808 * 90 + 6.26 * 20 + 14.04 * 8)


def test_shared_concrete_is_counted_once():
    pads = [Pad(box(0, -1, 2, 1), -1, 0.5), Pad(box(5, -1, 7, 1), -1, 0.5)]
    strap = foundation("strap", pads, [Beam((0, 0), (7, 0), 0.5, 1.0, -1)])
    tie = foundation("tie", straps=[Beam((3, -2), (3, 2), 0.3, 0.4, -0.5)])
    walls = [foundation("strip", necks=[Neck("W", plan, 0, 1)]) for plan in (box(10, 0, 14, 0.2), box(10, 0, 10.2, 4))]
    found = [each.quantities.concrete_m3 for each in measured([tie, strap, *walls], Prices())]
    assert found == approx([0.3 * 0.4 * 3.5, 4 + 3.5 - 4 * 0.5 * 0.5, 0.8, 0.76])


def barred(mark, x, *sets):
    """A pad of 1 m³ with 2 m² of forms and 4 m³ dug, and Ø20 bars 2 m long as (mark, count)."""
    path = ((x, 0, -0.9), (x + 2, 0, -0.9))
    bars = [
        BarSet("bottom", 0.02, count, path, (0, 0.2, 0), "00", (2.0,), 2.0, 0.07, "pad:0", "B1", mark=name)
        for name, count in sets
    ]
    return replace(foundation("isolated", [Pad(box(x, 0, x + 2, 2), -1, 0.25)]), mark=mark, bars=tuple(bars))


def test_marks_and_types_are_charged_once_and_shared_by_those_that_have_them():
    pads = [barred("F1", 0, ("01", 10)), barred("F1", 5, ("01", 10)), barred("F2", 10, ("01", 4), ("02", 6))]
    found = [each.quantities for each in measured(pads, Prices(per_bar=2, per_bar_mark=30, per_type=100))]
    assert [each.labour for each in found] == approx([20 + 10 + 50, 20 + 10 + 50, 20 + 10 + 30 + 100])
    whole, materials = total(found), 3 * (120 + 2 * 20 + 4 * 8 + 20 * 2.46615 * 1.1)
    assert (whole.bars, whole.bar_marks, whole.types) == (30, 2, 2)
    assert (whole.materials, whole.labour, whole.cost) == approx((materials, 320, materials + 320))


def test_a_foundation_without_a_mark_pays_only_for_its_bars():
    (found,) = measured([barred("", 0, ("", 10))], Prices())
    assert found.quantities.labour == approx(5.5)


def test_labour_that_is_not_given_follows_the_currency_of_the_materials():
    pounds = Prices(currency="EGP", concrete_m3=6000, steel_kg=55)
    assert (pounds.bar, pounds.bar_mark, pounds.type) == approx((50 * 0.55, 50 * 4.4, 50 * 48))
    assert Prices(steel_kg=55, per_bar=0).bar == 0
