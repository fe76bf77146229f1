"""Scenarios that ship with Laycan. Their figures are made up, unless a scenario's name credits a source."""

import json
from importlib import resources
from typing import Any

from laycan.solver.errors import FieldError, InvalidInputError


def names() -> list[str]:
    files = resources.files(__name__).iterdir()
    return sorted(file.name.removesuffix(".json") for file in files if file.name.endswith(".json"))


def load(name: str) -> dict[str, Any]:
    """The example as JSON data, which the caller may change."""
    if name not in names():
        message = f"there is no example {name!r}; choose one of {', '.join(names())}"
        raise InvalidInputError([FieldError("name", message)])
    example: dict[str, Any] = json.loads(resources.files(__name__).joinpath(f"{name}.json").read_bytes())
    return example
