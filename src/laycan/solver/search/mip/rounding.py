"""Comparisons that rounding cannot turn. Whatever rules a plan out of a model goes through these."""

# Far above what adding hours can lose, and far below the second to which plans are checked.
SLACK_HOURS = 1e-6
SLACK_SHARE = 1e-9


def in_time(moment: float, deadline: float) -> bool:
    return moment <= deadline + SLACK_HOURS


def fits(quantity: float, room: float) -> bool:
    return quantity <= room + SLACK_SHARE * abs(room)


def difference(first: float, second: float) -> float:
    """Exactly 0 where the two differ only by rounding."""
    return 0.0 if fits(first, second) and fits(second, first) else first - second
