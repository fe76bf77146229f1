"""Turns JSON data into a document, and Pydantic's complaints into errors a user can act on."""

import typing
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from laycan.solver.errors import FieldError, InvalidInputError, suggestion

Model = TypeVar("Model", bound=BaseModel)
Location = Sequence[str | int]

_MESSAGES = {
    "missing": "is required; add it",
    "finite_number": "must be a finite number, not NaN or infinity",
    "float_type": "must be a number, written without quotes",
    "int_type": "must be a whole number, written without quotes",
    "string_type": 'must be text in quotes, such as "1"',
    "bool_type": "must be true or false",
    "list_type": "must be a list",
    "model_type": "must be an object",
    "model_attributes_type": "must be an object",
}


def parse_document(model: type[Model], data: object) -> Model:
    """Raises `InvalidInputError` with every fault in the shape of `data`."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InvalidInputError(field_errors(model, error.errors())) from None


def field_errors(model: type[BaseModel], faults: Iterable[Any]) -> list[FieldError]:
    """`faults` are the entries of a Pydantic `ValidationError.errors()` raised by `model`."""
    return [FieldError(path_of(fault["loc"]), _message(model, fault)) for fault in faults]


def path_of(location: Location) -> str:
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in location)
    return path.removeprefix(".").encode(errors="replace").decode()


def _message(model: type[BaseModel], fault: Any) -> str:
    if fault["type"] == "extra_forbidden":
        *parents, name = fault["loc"]
        return _unknown_field(
            model, tuple(part for part in parents if isinstance(part, str)), str(name)[:200]
        )
    message: str = _MESSAGES.get(fault["type"], fault["msg"])
    return message.removeprefix("Value error, ").replace("Input should", "must", 1)


# One misspelling is often repeated in every item of a long list.
@lru_cache(maxsize=256)
def _unknown_field(model: type[BaseModel], parents: tuple[str, ...], name: str) -> str:
    known = _field_names(model, parents)
    return "unknown field" + (
        suggestion(name, known, cutoff=0.5) or f"; remove it, or use one of {', '.join(known)}"
    )


def _field_names(model: type[BaseModel], location: Location) -> list[str]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    for part in location:
        if part in fields and (inner := model_in(fields[str(part)].annotation)):
            fields = {field.alias or name: field for name, field in inner.model_fields.items()}
    return list(fields)


def model_in(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(model_in, typing.get_args(annotation))), None)
