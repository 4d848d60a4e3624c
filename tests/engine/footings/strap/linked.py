"""Designs a site with the straps that a test names, whatever the layout would choose."""

from unittest.mock import patch

from foundation_bim import design
from foundation_bim.engine.footings.protocol import passing
from foundation_bim.layout import scheme
from foundation_bim.layout.foundation_plan import FoundationPlan
from foundation_bim.layout.planner import Layout
from foundation_bim.settings.files import settings_from


class NoStraps(Exception):
    pass


def linked(site, links, **settings):
    """`links` is "A>B C>A". Every column that starts no strap has an isolated pad."""
    links = tuple(tuple(link.split(">")) for link in links.split())

    class Planner:
        def __init__(self, basis, plot, *_):
            self.plan = FoundationPlan(basis, plot, basis.members)

        def run(self, *_):
            plan, edges, partners = self.plan, *map(set, zip(*links, strict=True))
            inner = [name for name in plan.names if name not in edges]
            pads = {name: passing(plan.offers("isolated", [name], room=plan.room([name]))) for name in inner}
            anchors = tuple(pads.pop(name) for name in inner if name in partners)
            members = sorted(edges | partners)
            offers = list(plan.offers("strap", members, room=plan.room(members), anchors=anchors, links=links))
            if not passing(offers):
                raise NoStraps(*offers[0].joins)
            return Layout([each.build(plan.plot) for each in (passing(offers), *pads.values())], {}, [])

    with patch.object(scheme, "Planner", Planner):
        return design(site, settings_from(settings))
