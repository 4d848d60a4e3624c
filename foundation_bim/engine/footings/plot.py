"""Where concrete may go: inside the property line less its setbacks, and outside the keep-out areas."""

from collections.abc import Iterator

import shapely

from ...model import Check, Outline, Point, Site, say
from ...model.geometry import SURVEY, edges
from ...model.shapes import polygons_of
from ...settings import Settings
from .surroundings import TOUCH, Segment, Surroundings

_FAR = 200.0  # past the outermost column, where a site with no property line ends


class Plot:
    def __init__(self, site: Site, settings: Settings) -> None:
        self.allowed: shapely.Geometry | None = None
        if site.boundary:
            self.allowed = _set_back(site.boundary, settings.site.setback_m)
        if site.keep_out:
            members = [point for member in site.members for point in member.outline]
            open_ground = (
                self.allowed
                if self.allowed is not None
                else shapely.MultiPoint(members).envelope.buffer(_FAR, join_style="mitre")
            )
            self.allowed = open_ground.difference(shapely.union_all([shapely.Polygon(area) for area in site.keep_out]))
        self._segments = [] if self.allowed is None else list(segments_of(self.allowed))
        self._tree = shapely.STRtree([shapely.LineString(segment) for segment in self._segments])
        self._loose, self._exact = (
            None if self.allowed is None else self.allowed.buffer(by, join_style="mitre") for by in (SURVEY, 10 * TOUCH)
        )
        shapely.prepare([self._loose, self._exact])

    def holds(self, shape: shapely.Geometry) -> bool:
        """For concrete, none of which may lie over a line."""
        return self._exact is None or bool(self._exact.covers(shape))

    def admits(self, member: shapely.Geometry) -> bool:
        """A member that is over a line by less than a survey's error stands on it. Its footing stops at the line."""
        return self._loose is None or bool(self._loose.covers(member))

    def clip(self, shape: shapely.Geometry) -> shapely.Geometry:
        return shape if self.allowed is None else shape.intersection(self.allowed)

    def room(self, area: shapely.Geometry) -> Surroundings:
        """With the lines that come into an area."""
        if not self._segments:
            return Surroundings()
        return Surroundings(tuple(self._segments[index] for index in sorted(self._tree.query(area).tolist())))

    def room_round(self, footprint: shapely.Geometry) -> Surroundings:
        """With the lines that a footing's blinding could reach."""
        return self.room(footprint.envelope.buffer(1.0, join_style="mitre"))

    def distance(self, point: Point) -> float:
        return float("inf") if self.allowed is None else float(self.allowed.boundary.distance(shapely.Point(point)))


def clearance_check(where: str, area: float) -> Check:
    clause = say("No concrete over a property line or in another foundation")
    return Check("clearance", where, "", area, 1e-4, "m²", clause)


def _set_back(boundary: Outline, setback: float | tuple[float, ...]) -> shapely.Geometry:
    plot = shapely.Polygon(boundary)
    if not isinstance(setback, tuple):
        return plot.buffer(-setback, join_style="mitre") if setback else plot
    strips = [
        shapely.LineString(edge).buffer(distance)
        for edge, distance in zip(edges(boundary), setback, strict=True)
        if distance
    ]
    # Round ends are drawn as chords, so they are only needed, and only exact enough, at re-entrant corners.
    return plot.difference(shapely.union_all(strips))


def segments_of(shape: shapely.Geometry) -> Iterator[Segment]:
    for polygon in polygons_of(shape):
        for ring in (polygon.exterior, *polygon.interiors):
            points = tuple(map(tuple, shapely.get_coordinates(ring)[:-1].tolist()))
            yield from (edge for edge in edges(points) if edge[0] != edge[1])
