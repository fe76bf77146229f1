"""Spreadsheets and other files, read and written."""

import json

from laycan import examples
from laycan.app.errors import not_found
from laycan.app.schemas.scenarios import Example


def list_examples() -> list[Example]:
    loaded = {name: examples.load(name) for name in examples.names()}
    parts = ("vessels", "cargoes", "storages", "inventory_pairs")
    return [
        Example(name=name, title=data.get("name"), **{part: len(data.get(part, ())) for part in parts})
        for name, data in loaded.items()
    ]


def read_example(name: str) -> str:
    if name not in examples.names():
        raise not_found("example", name)
    return json.dumps(examples.load(name))
