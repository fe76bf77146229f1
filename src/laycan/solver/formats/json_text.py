"""JSON as people save it: with a byte-order mark, or in UTF-16 or UTF-32."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.formats.decoding import decode
from laycan.solver.formats.refusal import refusal
from laycan.solver.model.parsing import path_of


class _Repeating(dict[str, Any]):
    """An object that gave some of its keys twice."""

    repeated: list[str]


def read_json(content: bytes, encoding: str | None = None) -> Any:
    """The data in `content`. NaN is let through, for validation to refuse by the field's name."""
    return parse_json(decode(content, encoding))


def parse_json(text: str) -> Any:
    """A key given twice is an error, since one of its values would be lost."""
    repeats = False

    def build_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal repeats
        plain = dict(pairs)
        if len(plain) == len(pairs):
            return plain
        repeats, marked = True, _Repeating(plain)
        marked.repeated = [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]
        return marked

    try:
        data = json.loads(text, object_pairs_hook=build_object)
        if repeats:
            raise InvalidInputError(_repeated_keys(data, ()))
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise refusal(where, f"not valid JSON: {_syntax_fault(error)}") from None
    except RecursionError:
        raise refusal("", "the JSON is nested too deeply") from None
    except InvalidInputError:
        raise
    except ValueError:
        raise refusal("", "the JSON holds a number with too many digits") from None
    return data


def write_json(data: object) -> bytes:
    return json.dumps(data, indent=2, ensure_ascii=False).encode() + b"\n"


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos : error.pos + 200].lstrip(", \t\r\n")
    if not error.doc[error.pos :].strip():
        return "it ends too soon; was it cut short?" if before else "it is empty"
    if rest.startswith(("}", "]")) and (before.endswith(",") or error.doc[error.pos] == ","):
        return "remove the comma before the closing bracket"
    if rest.startswith(("//", "/*", "#")):
        return "remove the comment"
    if rest.startswith(("'", "\u201c", "\u201d", "\u2018")):
        return 'use straight double quotes (")'
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at")


def _repeated_keys(data: object, location: tuple[str | int, ...]) -> Iterator[FieldError]:
    if isinstance(data, _Repeating):
        for key in data.repeated:
            yield FieldError(path_of((*location, key)), "is given twice; keep one")
    if isinstance(data, dict | list):
        for part, child in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _repeated_keys(child, (*location, part))
