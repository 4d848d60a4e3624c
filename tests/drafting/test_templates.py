import runpy

import ezdxf
import pytest
import shapely

from foundation_bim import InputError
from foundation_bim.drafting.dxf.template import read_template
from foundation_bim.resources import bundled
from tests.drafting import reading
from tests.drafting.designs import pair


def outline(layout, x0, y0, x1, y1):
    layout.add_polyline2d([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], close=True)


def corner_block(doc, width=150):
    block = doc.blocks.new("Acme title", base_point=(500, 500))
    outline(block, 500, 500, 500 + width, 540)
    block.add_text("ACME CONSULTING", height=4).set_placement((505, 530))
    block.add_attdef("DWG_NO", (505, 505), height=4)
    block.add_attdef("Project Name", (505, 518), height=4)
    block.add_attdef("DISCIPLINE", (580, 505), "Structure", height=3)
    return shapely.box(831 - width, 10, 831, 50)


def side_strip(doc):
    """A border and a strip down the right, drawn in a layout."""
    layout, block = doc.paperspace(), doc.blocks.new("ACME")
    outline(layout, 15, 15, 826, 579)
    outline(block, 0, 0, 110, 564)
    block.add_text("ACME CONSULTING", height=4).set_placement((5, 500))
    for tag, y in (("DWG_NO", 10), ("Project Name", 40)):
        block.add_attdef(tag, (5, y), height=4)
    block.add_attdef("DISCIPLINE", (5, 70), "Structure", height=3)
    layout.add_blockref("ACME", (716, 15))
    return shapely.box(716, 15, 826, 579)


@pytest.mark.parametrize(("version", "title"), [("R2018", side_strip), ("R12", corner_block)])
def test_an_offices_title_block_layers_and_styles_are_used(tmp_path, version, title):
    office = ezdxf.new(version)
    office.layers.add("S-FOOTING", color=3)
    office.styles.add("S-TEXT", font="isocp.shx")
    office.modelspace().add_text("LEFT OVER")
    taken = title(office)
    office.saveas(tmp_path / "office.dxf")
    result = pair(project={"name": "Depot"}, drawings={"template": str(tmp_path / "office.dxf")})
    doc = reading.written(result, tmp_path)
    assert not doc.audit().has_errors
    assert doc.layers.get("S-FOOTING").color == 3
    assert doc.layers.get("S-BAR").dxf.lineweight == 50
    assert doc.styles.get("S-TEXT").dxf.font == "isocp.shx"
    assert "LEFT OVER" not in [label.text for label in reading.labels(doc.modelspace())]
    for number, sheet in enumerate(reading.sheets(doc), start=1):
        fields = {tag.upper(): value for tag, value in reading.title_block(sheet).items()}
        assert fields == {"DWG_NO": f"S-0{number}", "PROJECT NAME": "Depot", "DISCIPLINE": "Structure"}
        assert all(taken.contains(label.shape) for label in reading.labels(sheet))
        assert "ACME CONSULTING" in [label.text for label in reading.labels(sheet)]
        assert not any(reading.on_paper(viewport).intersects(taken) for viewport in reading.viewports(sheet))


def test_a_template_without_a_title_block_gets_ours(tmp_path):
    ezdxf.new().saveas(tmp_path / "office.dxf")
    doc = reading.written(pair(drawings={"template": str(tmp_path / "office.dxf"), "sheet": "A0"}), tmp_path)
    assert reading.title_block(reading.sheets(doc)[0])["SCALE"] == "As shown at A0"


def test_our_own_drawing_serves_as_a_template(tmp_path):
    (tmp_path / "again").mkdir()
    first = reading.written(pair(), tmp_path)
    again = reading.written(pair(drawings={"template": first.filename}), tmp_path / "again")
    assert not again.audit().has_errors
    assert again.layout_names_in_taborder() == first.layout_names_in_taborder()
    assert len(again.modelspace()) == len(first.modelspace())


@pytest.mark.parametrize("fault", ["missing", "empty", "dwg", "truncated", "inches", "too wide"])
def test_a_bad_template_is_refused_by_name(tmp_path, fault):
    path = tmp_path / "office.dxf"
    whole = (bundled("dxf_templates") / "foundations.dxf").read_bytes()
    if fault in ("inches", "too wide"):
        office = ezdxf.new()
        outline(office.blocks.new("TITLE_BLOCK"), 0, 0, *((34, 22) if fault == "inches" else (1100, 60)))
        office.saveas(path)
    elif fault != "missing":
        path.write_bytes({"empty": b"", "dwg": b"AC1032\0\0\0\x9c\x03", "truncated": whole[: len(whole) // 2]}[fault])
    with pytest.raises(InputError, match="office.dxf: the"):
        read_template(str(path), "A1")


def test_the_bundled_template_is_what_its_script_makes(tmp_path):
    folder = bundled("dxf_templates")
    runpy.run_path(str(folder / "make_template.py"))["make"]().saveas(tmp_path / "made.dxf")
    made, bundled_one = read_template(str(tmp_path / "made.dxf"), "A2"), read_template(None, "A2")
    for part in ("pens", "symbols", "title", "fields"):
        assert getattr(made, part) == getattr(bundled_one, part)


@pytest.mark.parametrize("office", [False, True])
def test_every_layer_and_style_that_is_used_is_defined(tmp_path, office):
    """An office's file may itself use layers that it does not define."""
    drawings = {"marks": "attributes"}
    if office:
        template = ezdxf.new()
        corner_block(template)
        template.blocks.get("Acme title").add_line((500, 510), (520, 510), {"layer": "ACME-RULES"})
        template.saveas(tmp_path / "office.dxf")
        drawings["template"] = str(tmp_path / "office.dxf")
    doc = reading.written(pair(drawings=drawings), tmp_path)
    lines = (tmp_path / "foundations.dxf").read_text(encoding="utf-8").splitlines()
    tags = set(zip(map(int, lines[::2]), lines[1::2], strict=True))
    for code, table in ((8, doc.layers), (7, doc.styles), (6, doc.linetypes)):
        used = {name for each, name in tags if each == code and name}
        assert used and {name for name in used if name not in table} == set()
