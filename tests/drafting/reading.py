"""Reads a written DXF as a stranger would, with none of the product's own geometry."""

import math
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

import ezdxf
import matplotlib
import shapely
from shapely import affinity

from foundation_bim.drafting.drawing import build_drawing, write_dxf


class Label(NamedTuple):
    text: str
    shape: shapely.Polygon
    layer: str


def written(result, folder):
    write_dxf(build_drawing(result.scheme, result.settings), folder / "foundations.dxf")
    return ezdxf.readfile(folder / "foundations.dxf")


@cache
def arial_widths(bold):
    """For capitals 1 high. Arial has Helvetica's widths."""
    folder = Path(matplotlib.get_data_path()) / "fonts" / "pdfcorefonts"
    metrics = (folder / ("Helvetica-Bold.afm" if bold else "Helvetica.afm")).read_text("latin-1")
    found = re.findall(r"^C (\d+) ; WX (\d+)", metrics, re.MULTILINE)
    return {chr(int(code)): int(width) / 716 for code, width in found if int(code) < 127}


def _label(entity, text, point, height, align, drop=0.0):
    widths = arial_widths("BOLD" in entity.dxf.style)
    width = height * sum(widths.get(character, 0.85) for character in text)
    shape = shapely.box(-align * width, -drop, (1 - align) * width, height - drop)
    shape = affinity.translate(affinity.rotate(shape, entity.dxf.rotation, (0, 0)), point.x, point.y)
    return Label(text, shape, entity.dxf.layer)


def labels(entities):
    """All text that is shown, with that of blocks and dimensions."""
    for entity in entities:
        kind, dxf = entity.dxftype(), entity.dxf
        if kind in ("TEXT", "ATTRIB") and dxf.text and not (kind == "ATTRIB" and entity.is_invisible):
            yield _label(
                entity, entity.plain_text(), dxf.align_point if dxf.halign else dxf.insert, dxf.height, dxf.halign / 2
            )
        elif kind == "MTEXT":
            pitch = dxf.char_height * 5 / 3 * dxf.line_spacing_factor
            for row, line in enumerate(entity.plain_text(split=True)):
                align = (dxf.attachment_point - 1) / 2
                yield _label(entity, line, dxf.insert, dxf.char_height, align, dxf.char_height + row * pitch)
        elif kind == "DIMENSION":
            yield from labels(entity.get_geometry_block())
        elif kind == "INSERT":
            yield from labels(entity.attribs)
            if entity.block().query("TEXT MTEXT"):
                yield from labels(entity.virtual_entities())


def overlaps(layout):
    """Pairs of labels that touch, and labels that a dimension's lines cross."""
    found = list(labels(layout))
    tree = shapely.STRtree([label.shape for label in found])
    pairs = zip(*tree.query(tree.geometries, "intersects"), strict=True) if found else ()
    clashes = [(found[a].text, found[b].text) for a, b in pairs if a < b]
    for dimension in layout.query("DIMENSION"):
        lines = [[line.dxf.start.vec2, line.dxf.end.vec2] for line in dimension.get_geometry_block().query("LINE")]
        crossed = tree.query(shapely.MultiLineString([[tuple(end) for end in line] for line in lines]), "intersects")
        clashes += [(found[index].text, "a dimension") for index in crossed]
    return clashes


def sheets(doc):
    return [doc.paperspace(name) for name in doc.layout_names_in_taborder()[1:]]


def viewports(sheet):
    return [viewport for viewport in sheet.viewports() if viewport.dxf.id != 1]


def on_paper(viewport):
    (x, y, _), width, height = viewport.dxf.center, viewport.dxf.width, viewport.dxf.height
    return shapely.box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)


def seen_through(viewport):
    """The part of model space that it shows."""
    back = viewport.get_transformation_matrix()
    back.inverse()
    return shapely.Polygon([tuple(back.transform(corner).vec2) for corner in on_paper(viewport).exterior.coords])


def title_block(sheet):
    return {
        attribute.dxf.tag: attribute.plain_text() for insert in sheet.query("INSERT") for attribute in insert.attribs
    }


def captions(doc):
    """The words in each viewport, sheet by sheet."""
    every = list(labels(doc.modelspace()))
    tree = shapely.STRtree([label.shape for label in every])
    return [
        [[every[index].text for index in sorted(tree.query(seen_through(v), "contains"))] for v in viewports(sheet)]
        for sheet in sheets(doc)
    ]


def table_rows(doc, title):
    """The cells of every part of a table, line by line."""
    every = list(labels(doc.modelspace()))
    tree = shapely.STRtree([label.shape for label in every])
    for viewport in (viewport for sheet in sheets(doc) for viewport in viewports(sheet)):
        inside = [every[index] for index in tree.query(seen_through(viewport), "contains")]
        if not any(label.text.removesuffix(" (CONTINUED)") == title for label in inside):
            continue
        scale, lines = viewport.dxf.view_height / viewport.dxf.height, {}
        for label in inside:
            lines.setdefault(round(label.shape.bounds[1] / scale, 2), []).append(label)
        for level in sorted(lines, reverse=True):
            yield [label.text for label in sorted(lines[level], key=lambda label: label.shape.bounds[0])]


def millimetres(figure):
    """Of "1250", or of 4'-1 1/4"."""
    if match := re.search(r"""(?:(\d+)'-)?(\d+)(?: (\d)/(\d))?\"""", figure):
        feet, inches, top, bottom = (int(part or 0) for part in match.groups())
        return 25.4 * (12 * feet + inches + top / (bottom or 1))
    return float(re.search(r"\d+", figure)[0])


def span(dimension):
    """Between its points, in its own direction."""
    step, angle = dimension.dxf.defpoint3 - dimension.dxf.defpoint2, math.radians(dimension.dxf.angle)
    return abs(step.x * math.cos(angle) + step.y * math.sin(angle))
