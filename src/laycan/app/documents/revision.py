"""A scenario being changed. It is plain JSON until `finish` validates the whole of it."""

import json
import re
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from laycan.app.documents.reading import Faults, content_of, valid_scenario
from laycan.app.settings import Settings
from laycan.app.store.scenarios import ScenarioContent
from laycan.solver.errors import FieldError, InvalidInputError

_LISTED_ITEM = re.compile(r"((?:actuals\.)?\w+)\[(\d+)\]\.?(.*)", re.DOTALL)


class Revision:
    def __init__(self, document: str) -> None:
        self.data: dict[str, Any] = json.loads(document)
        self.faults = Faults()
        # Where in the request each new item came from, by its list and its place there.
        self._origins: dict[tuple[str, int], str] = {}
        self._set: set[str] = set()

    def items(self, field: str) -> list[Any]:
        """A list such as `vessels` or `actuals.delays`, to change in place."""
        owner, _, name = field.rpartition(".")
        items: list[Any] = (self.data.setdefault(owner, {}) if owner else self.data).setdefault(name, [])
        return items

    def upsert(self, field: str, given: Iterable[tuple[str, Any]], key: Callable[[Any], Hashable]) -> None:
        """`given` pairs each item with its path in the request. Remove nothing after this."""
        items = self.items(field)
        places = {key(item): place for place, item in enumerate(items)}
        for path, item in given:
            place = places.setdefault(key(item), len(items))
            if (field, place) in self._origins:
                self.faults.add(path, f"repeats {self._origins[field, place]}; keep one")
                continue
            items[place : place + 1] = [item]
            self._origins[field, place] = path

    def set_field(self, field: str, value: object) -> None:
        """None clears it."""
        self._set.add(field)
        self.data.pop(field, None)
        if value is not None:
            self.data[field] = value

    def finish(self, settings: Settings) -> ScenarioContent:
        with self.faults.under():
            try:
                scenario = valid_scenario(self.data, settings, "scenario.")
            except InvalidInputError as error:
                raise InvalidInputError(map(self._placed, error.errors)) from None
        self.faults.raise_any()
        return content_of(scenario)

    def _placed(self, fault: FieldError) -> FieldError:
        """A fault in what was sent gets its path in the request; any other, its path under `scenario`."""
        if re.split(r"[.\[]", fault.path)[0] in self._set:
            return FieldError(f"set.{fault.path}", fault.message)
        match = _LISTED_ITEM.fullmatch(fault.path)
        origin = self._origins.get((match[1], int(match[2]))) if match else None
        parts = ("scenario", fault.path) if match is None or origin is None else (origin, match[3])
        return FieldError(".".join(filter(None, parts)), fault.message)


def identity(item: object, *fields: str) -> Hashable:
    """What tells an item from its neighbours. One that is too faulty to tell is like no other."""
    if isinstance(item, dict):
        values = tuple(item.get(field) for field in fields)
        if any(values) and all(value is None or isinstance(value, str) for value in values):
            return values
    return object()


def emptied(lists: object) -> object:
    """An object of lists without their items, to check its shape; `finish` checks the items."""
    if not isinstance(lists, dict):
        return lists
    return {name: [] if isinstance(items, list) else items for name, items in lists.items()}


def numbered(path: str, items: Iterable[Any]) -> list[tuple[str, Any]]:
    return [(f"{path}[{place}]", item) for place, item in enumerate(items)]
