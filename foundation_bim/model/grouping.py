"""What sharing types did to a design."""

from typing import NamedTuple


class Choice(NamedTuple):
    """The type that a foundation has under some settings."""

    type: str  # equal for those that share it
    extra: float  # what it costs over the foundation's own design, in materials and fixing


class Grouped(NamedTuple):
    """Of one foundation that was free to share a type."""

    own: str  # equal for those that are alike without grouping
    extra: float
    default: Choice | None = None  # without `footings.max_types`, where that is set
    capped: bool = False  # `footings.grouping` kept the types from being fewer


class Types(NamedTuple):
    """Of a whole design. Costs are the estimates that the choice was made on."""

    footings: int = 0
    tie_beams: int = 0
    ungrouped: int = 0  # of both, if each were built as it was designed
    grouping_cost: float = 0.0  # in materials and fixing
    grouping_saving: float = 0.0  # in the price of types
    limit: int | None = None  # `footings.max_types`; the rest tell of it
    default: int | None = None  # types of footing without it
    limit_cost: float | None = None  # in materials and fixing, against the default
    unmet: str = ""  # why there are more
