"""Columns keep their issued bars where those still work, so that their starters need not change."""

import math
from collections.abc import Collection
from dataclasses import replace

from ....model import Column, Support
from ....model.geometry import SURVEY
from ....model.issued import IssuedCage
from ...basis import Basis
from .pedestal import needs_pedestal
from .supports import design_supports, with_marks


def supports_as_issued(basis: Basis, only: Collection[str] | None = None) -> dict[str, Support]:
    """As `design_supports`. Bars that the model or the settings give come before the issued ones."""
    issued = basis.site.issued
    if issued is None:
        return design_supports(basis, only)
    basis = replace(basis, soffits=_for_issued_necks(basis))
    tried = {
        name: replace(column, bars=(len(cage.bar_points), cage.bar_diameter))
        for name, cage in issued.cages.items()
        if isinstance(column := basis.members.get(name), Column) and (only is None or name in only)
        and column.bars is None and not needs_pedestal(column) and _same_section(cage, column)
        and len(cage.bar_points) >= 4
    }  # fmt: skip
    supports = design_supports(replace(basis, members=basis.members | tried), only)
    doubtful = [name for name in tried if not (supports[name].sound and same_cage(issued.cages[name], supports[name]))]
    for name, support in design_supports(basis, doubtful).items() if doubtful else ():
        if not supports[name].sound or same_cage(issued.cages[name], support):
            supports[name] = support
    return with_marks(supports)


def same_cage(cage: IssuedCage, support: Support) -> bool:
    sizes = ((each.bar_diameter, each.tie_diameter, each.tie_spacing) for each in (cage, support))
    return (
        _same_section(cage, support)
        and math.dist(*sizes) < 1e-6
        and len(cage.bar_points) == len(support.bar_points)
        and all(any(math.dist(a, b) < SURVEY for b in support.bar_points) for a in cage.bar_points)
    )


def _same_section(cage: IssuedCage, column: Column | Support) -> bool:
    return math.dist((cage.b, cage.h), (column.b, column.h)) < SURVEY


def _for_issued_necks(basis: Basis) -> dict[str, float]:
    """A column is designed for the thinnest footing on its soffit: these soffits give it the neck that it stands on."""
    assert basis.site.issued
    soffits = dict(basis.soffits)
    for neck in (neck for each in basis.site.issued.foundations for neck in each.necks):
        soffits[neck.member] = min(soffits.get(neck.member, math.inf), neck.bottom - basis.code.practice.min_thickness)
    return soffits
