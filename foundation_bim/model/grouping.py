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
