"""Which sheets and columns hold a scenario. It is read off the model, so no field can be left out."""

import math
import re
import typing
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache, cached_property
from types import NoneType, UnionType
from typing import Annotated, Any, Literal

from pydantic import BaseModel

from laycan.solver.model import fields
from laycan.solver.model.scenario import Scenario

# What a row of each list is called, which also heads the column by which other sheets refer to it.
_NOUNS = {
    "ports": "port",
    "vessels": "vessel",
    "cargoes": "cargo",
    "storages": "storage",
    "inventory_pairs": "pair",
    "compartments": "compartment",
    "fuels": "fuel",
    "canals": "canal",
}
_REFERS_TO = {"from": "port", "to": "port", "source": "storage", "sink": "storage", "via": "canal"}
_ID_KINDS = (*_NOUNS.values(), "product", "parcel")
_SHEET_ALIASES = {
    "scenario": ("settings", "general"),
    "vessels": ("vessel", "ships", "fleet"),
    "cargoes": ("cargo", "cargos"),
    "ports": ("port",),
    "storages": ("storage",),
    "inventory_pairs": ("pairs",),
    "legs": ("distances",),
    "fuels": ("fuel", "bunkers"),
    "canals": ("canal",),
    "forecast": ("forecasts",),
}
_COLUMN_ALIASES = {
    "lat": ("latitude",),
    "lon": ("longitude", "long", "lng"),
    "locode": ("un/locode",),
    "quantity": ("qty",),
    "draft_m": ("draught_m",),
    "max_draft_m": ("max_draught_m",),
    "load_window_from": ("laycan_from", "laycan_start"),
    "load_window_to": ("laycan_to", "laycan_end"),
}
_NOTES = frozenset({"note", "notes", "comment", "comments", "remark", "remarks", "guide", "readme"})


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    WHOLE_NUMBER = auto()
    FLAG = auto()
    CHOICE = auto()
    MOMENT = auto()
    TIME_OF_DAY = auto()
    TIMEZONE = auto()
    # Its content has sheets of its own. The column only says `(none)`, to tell empty from absent.
    PART = auto()


@dataclass(frozen=True)
class Column:
    """`path` leads from a row's record to the value. `names` is the kind of id it holds, such as `port`."""

    path: tuple[str, ...]
    kind: Kind
    required: bool = False
    is_list: bool = False
    names: str | None = None
    choices: tuple[str, ...] = ()
    most: float = math.inf

    @cached_property
    def heading(self) -> str:
        return "_".join(self.path)


@dataclass(frozen=True)
class SheetLayout:
    """The list at `path`: in the scenario, or in each row of `parent`, which its first column then names."""

    name: str
    path: tuple[str, ...]
    columns: tuple[Column, ...]
    parent: "SheetLayout | None" = None

    @cached_property
    def by_heading(self) -> dict[str, Column]:
        known: dict[str, Column] = {}
        for column in self.columns:
            aliases = _COLUMN_ALIASES.get(column.heading, ())
            if column.heading == "id":
                aliases = (f"{column.names}", f"{column.names}_id", "code", f"{column.names}_code")
            known |= {spelling_key(heading): column for heading in (column.heading, *aliases)}
        return known


def spelling_key(heading: str) -> str:
    """The same for `load_port`, `Load Port` and `LoadPort`."""
    return re.sub(r"[\W_]", "", heading.casefold())


def is_for_notes(name: str) -> bool:
    """A sheet or column that is the planner's own, and is passed over."""
    return name.lstrip().startswith(("#", "_")) or spelling_key(name) in _NOTES


def layout_named(name: str) -> SheetLayout | None:
    # Google Sheets and Numbers put the workbook's name before the sheet's.
    key = spelling_key(name.rpartition(" - ")[2])
    for layout in layouts():
        if key in map(spelling_key, (layout.name, *_SHEET_ALIASES.get(layout.name, ()))):
            return layout
    return None


@cache
def layouts() -> tuple[SheetLayout, ...]:
    """The `scenario` sheet first, and every parent before its children."""
    main, children = [], []
    for path, model in _lists(Scenario):
        name = path[0] if len(path) == 1 else f"{path[0].removesuffix('s')}_{path[1]}"
        sheet = SheetLayout(name, path, tuple(_columns(model, _NOUNS.get(name))))
        main.append(sheet)
        for child_path, child in _lists(model):
            owner = Column((_NOUNS[name],), Kind.TEXT, required=True, names=_NOUNS[name])
            columns = (owner, *_columns(child, _NOUNS.get(child_path[0])))
            children.append(SheetLayout(child_path[0], child_path, columns, sheet))
    settings = tuple(column for column in _columns(Scenario, None) if _is_setting(column))
    rest = sorted([*main, *children], key=lambda sheet: len(sheet.path))
    return (SheetLayout("scenario", (), settings), *rest)


def _is_setting(column: Column) -> bool:
    """The scenario's own lists need no `(none)`: a sheet with no rows says it."""
    return column.kind is not Kind.PART or (len(column.path) == 1 and not column.is_list)


def _lists(model: type[BaseModel]) -> Iterator[tuple[tuple[str, ...], type[BaseModel]]]:
    for name, info in model.model_fields.items():
        inner, is_list, _ = _unwrap(info.annotation)
        if _is_model(inner) and is_list:
            yield (name,), inner
        elif _is_model(inner):
            yield from (((name, *path), item) for path, item in _lists(inner))


def _columns(model: type[BaseModel], noun: str | None) -> Iterator[Column]:
    for attribute, info in model.model_fields.items():
        name, required = info.alias or attribute, info.is_required()
        inner, is_list, marks = _unwrap(info.annotation)
        marks += info.metadata
        if not _is_model(inner):
            kind = _kind(inner, marks)
            names = (noun if name == "id" else _named_by(name)) if kind is Kind.TEXT else None
            most = min(
                (getattr(mark, "le", getattr(mark, "lt", math.inf)) for mark in marks), default=math.inf
            )
            yield Column((name,), kind, required, is_list, names, typing.get_args(inner), most)
        elif is_list or any(_lists(inner)):
            yield Column((name,), Kind.PART, is_list=is_list)
        else:
            for part in _columns(inner, None):
                yield replace(part, path=(name, *part.path), required=required and part.required)


def _named_by(name: str) -> str | None:
    noun = _REFERS_TO.get(name, name.rpartition("_")[2].removesuffix("s"))
    return noun if noun in _ID_KINDS else None


def _kind(inner: Any, marks: list[Any]) -> Kind:
    if typing.get_origin(inner) is Literal:
        return Kind.CHOICE
    texts = {Kind.MOMENT: fields.Moment, Kind.TIME_OF_DAY: fields.TimeOfDay, Kind.TIMEZONE: fields.Timezone}
    for kind, annotated in texts.items():
        if typing.get_args(annotated)[-1] in marks:
            return kind
    return {str: Kind.TEXT, float: Kind.NUMBER, int: Kind.WHOLE_NUMBER, bool: Kind.FLAG}[inner]


def _unwrap(annotation: Any) -> tuple[Any, bool, list[Any]]:
    """The type under `Annotated`, `| None` and `list`; whether it is a list; and its constraints."""
    is_list, marks = False, []
    while (origin := typing.get_origin(annotation)) in (Annotated, typing.Union, UnionType, list):
        annotation, *extras = (arg for arg in typing.get_args(annotation) if arg is not NoneType)
        marks += [mark for extra in extras for mark in getattr(extra, "metadata", [extra])]
        is_list |= origin is list
    return annotation, is_list, marks


def _is_model(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, BaseModel)
