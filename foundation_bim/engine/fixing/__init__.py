"""The last step with the bars: eases them, as a fixer does, so that none passes through another."""

from .easing import eased

__all__ = ["eased"]
