"""Plans of a strap's slanted end, where each bar of a row has its own length."""

from collections.abc import Iterator, Sequence

import shapely

from ...model import BarSet, Beam, Foundation
from ...model.bars import main_leg
from ...model.shapes import lines_of
from ..paper import names
from ..paper.canvas import Canvas
from ..paper.items import CENTRE, Line, Text, View
from .conventions import Conventions

_SHOWN = 0.25  # of the beam past its slanted end
_CROWDED = 0.055  # of width for each bar; with less, their marks need a larger scale
_MARK = 1.8


def end_plans(foundation: Foundation, conventions: Conventions) -> Iterator[View]:
    """One for each row of main bars. The first shows the links of the end too."""
    for index, beam in enumerate(foundation.straps):
        own = [bars for bars in foundation.bars if bars.host == f"strap:{index}"] if beam.shaped else []
        links = [bars for bars in own if bars.role == "stirrup" and not bars.spacing]
        for number, layer in enumerate(sorted({bars.layer for bars in own if bars.layer})):
            row = [bars for bars in own if bars.layer == layer]
            scale = conventions.scale(20 if beam.width / sum(bars.count for bars in row) > _CROWDED else 10)
            canvas = _plan(beam, row, [] if number else links, scale)
            which = f" {index + 1}" if len(foundation.straps) > 1 else ""
            canvas.caption(f"END OF STRAP{which}, {layer}", f"{foundation.mark}, {conventions.scale_text(scale)}")
            yield canvas.view()


def _plan(beam: Beam, row: Sequence[BarSet], links: Sequence[BarSet], scale: int) -> Canvas:
    canvas = Canvas(scale, beam.frame)
    right, top = _SHOWN * canvas.per_metre, beam.width / 2 * canvas.per_metre
    window = shapely.box(-1e4, -1e4, right, 1e4)
    edge = shapely.LinearRing(canvas.outline(beam.outline)).intersection(window)
    canvas.add(*(Line(names.BEAM, points) for points in lines_of(edge)))
    canvas.add(Line(names.THIN, [(right, -top - 2), (right, top + 2)]))
    for bars in row:
        for path in bars.paths():
            leg = main_leg(path)
            x, y = min(canvas.at(point[:2]) for point in path[leg : leg + 2])
            if x < right:  # or else it is a further piece of a lapped bar
                canvas.add(Line(names.BAR, [(x, y), (right, y)]), Text(names.TEXT, bars.mark, (right + 1.5, y), _MARK))
    labelled = float("inf")
    for bars in sorted(links, key=lambda bars: -canvas.at(bars.path[0][:2])[0]):
        (x, _), *_ = points = [canvas.at(point[:2]) for point in bars.path]
        low, high = min(y for _, y in points), max(y for _, y in points)
        canvas.add(Line(names.LINK, [(x, low), (x, high)]))
        if labelled - x > 3:  # an inner link lies too close to its outer one for a mark of its own
            canvas.add(Line(names.THIN, [(x, high), (x, top + 1.5)]))
            canvas.add(Text(names.TEXT, bars.mark, (x, top + 3), _MARK, CENTRE))
            labelled = x
    return canvas
