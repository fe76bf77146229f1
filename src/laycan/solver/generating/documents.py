"""What the generators share: the calendar, random streams and the check of their arguments."""

from datetime import datetime, timedelta
from random import Random
from typing import Any

from laycan.solver.errors import FieldError, InvalidInputError

Json = dict[str, Any]
_START = datetime(2027, 2, 1)


def moment(hours: float) -> str:
    return f"{_START + timedelta(hours=hours):%Y-%m-%dT%H:%M:%S}Z"


def stream(seed: int, part: str) -> Random:
    """Each part draws on its own, so that one more vessel leaves the ports and the pairs as they were."""
    return Random(f"{seed}/{part}")


def require_within(**arguments: tuple[float, float, float]) -> None:
    """Each argument comes as (value, least, most)."""
    errors = [
        FieldError(name, f"must be from {least:g} to {most:g}, not {value}")
        for name, (value, least, most) in arguments.items()
        if not least <= value <= most
    ]
    if errors:
        raise InvalidInputError(errors)
