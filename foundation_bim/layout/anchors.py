"""Foundations that anchor the straps of others are checked again, with all those straps at once."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ..engine.basis import Basis
from ..engine.footings.protocol import Brief
from ..model import Check, say
from .foundation_plan import Footing, FoundationPlan
from .pads import listed

_UNHELD = say("The foundation that this strap ends on could not be checked with it")


def own_brief(footing: Footing, plan: FoundationPlan, basis: Basis | None = None) -> Brief:
    """To check a placed footing again. What the settings fix of it stays."""
    given = tuple(entry for entry in plan.basis.settings.fixed if footing.fixed and footing.members[0] in entry.columns)
    return plan.brief(footing.members, fixed=given)._replace(basis=basis or plan.basis)


def with_anchors(plan: FoundationPlan, on_strips: Collection[str]) -> tuple[list[Footing], Basis]:
    """The plan's footings, and the basis in which their columns have the straps' pulls.

    A strap fails if its anchor is no longer the one that it was designed for, or its wall is not `on_strips`.
    """
    found, basis = {footing: footing for footing in plan.footings()}, plan.basis
    strapped = [each for each in found if each.offer.type == "strap" and (each.offer.pulls or each.offer.walls)]
    if names := dict.fromkeys(name for footing in strapped for name in footing.offer.pulls):
        sums = (np.sum([each.offer.pulls[name] for each in strapped if name in each.offer.pulls], 0) for name in names)
        basis = replace(basis, pulls={name: (lift, push) for name, (lift, push) in zip(names, sums, strict=True)})
    for holder in dict.fromkeys(plan.carrier[name] for name in names if name in plan.carrier):
        leaning = [each for each in strapped if not set(holder.members).isdisjoint(each.offer.pulls)]
        known = leaning[0].offer.holders.get(holder.offer) if len(leaning) == 1 else None
        if offer := known or holder.offer.under(own_brief(holder, plan, basis)):
            own = listed([name for name in holder.members if name in names])
            reason = say("{reason} Straps end on it at {names}.", reason=holder.reason, names=own)
            found[holder] = replace(holder, offer=offer, reason=reason)
    for footing in strapped:
        lost = [run.wall.name for run in footing.offer.walls if run.wall.name not in on_strips]
        for name in footing.offer.pulls:
            now = plan.carrier.get(name)
            lost += [name] * (now is None or found[now] is now or now.offer not in footing.offer.holders)
        checks = (Check("uplift", name, "", 1.0, 0.0, "", _UNHELD) for name in lost)
        found[footing] = replace(footing, extra_checks=(*footing.extra_checks, *checks))
    return list(found.values()), basis
