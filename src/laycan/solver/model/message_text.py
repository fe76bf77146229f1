"""Figures and lists as people read them in a message."""

from collections.abc import Sequence

_NAMES_TOLD = 4


def figure(number: float) -> str:
    """Whole from a thousand up, and four significant digits below."""
    return f"{number:,.0f}" if abs(number) >= 999.95 else f"{round(number, 6) + 0.0:.4g}"


def listed(names: Sequence[str]) -> str:
    """`A, B and C`; a long list ends with how many more there are."""
    told = list(names)
    if len(told) > _NAMES_TOLD:
        told[_NAMES_TOLD - 1 :] = [f"{len(told) - _NAMES_TOLD + 1} more"]
    return " and ".join(filter(None, [", ".join(told[:-1]), *told[-1:]]))
