"""Reads the sound fields of a faulty document, so that one fault does not hide the others."""

from contextlib import suppress
from functools import partial
from typing import Any, cast, get_args, get_origin

from pydantic import BaseModel, ValidationError

from laycan.solver.model.parsing import Model, model_in


class UnreadableError(Exception):
    """A check needs a field whose fault is already reported."""


# `with readable:` runs a check as far as its fields allow.
readable = suppress(UnreadableError)


def salvage(model: type[Model], data: object) -> Model:
    """The document, or a stand-in for it whose faulty fields raise `UnreadableError`."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        faulty = {fault["loc"][0] if fault["loc"] else None for fault in error.errors()}
        return cast(Model, _Salvaged(model, None if None in faulty else data, faulty))


class _Salvaged:
    def __init__(self, model: type[BaseModel], data: object, faulty: set[int | str | None]) -> None:
        self._model, self._data, self._faulty = model, data, faulty

    def __getattr__(self, name: str) -> Any:
        if name not in self._model.model_fields:
            member = getattr(self._model, name)
            return (
                member.fget(self) if isinstance(member, property) and member.fget else partial(member, self)
            )
        value = self._read(name)
        setattr(self, name, value)
        return value

    def _read(self, name: str) -> Any:
        if not isinstance(self._data, dict):
            raise UnreadableError
        field = self._model.model_fields[name]
        key = field.alias or name
        value = self._data.get(key, field.default)
        if inner := model_in(field.annotation):
            if isinstance(value, list) and _is_list(field.annotation):
                return [salvage(inner, item) for item in value]
            if isinstance(value, dict) and not _is_list(field.annotation):
                return salvage(inner, value)
        if key in self._faulty:
            raise UnreadableError
        return value


def _is_list(annotation: object) -> bool:
    return get_origin(annotation) is list or any(map(_is_list, get_args(annotation)))
