"""Finds what in a new OpenAPI document would break a client written for an old one."""

import math
from collections.abc import Iterator

_LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minLength", "minItems")
_UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")


def breaking_changes(old: dict, new: dict) -> list[str]:
    return list(_Comparison(old, new).of_documents())


class _Comparison:
    """`sent` tells a request's schema, which may only widen, from a response's, which may only grow."""

    def __init__(self, old: dict, new: dict) -> None:
        self._old, self._new = old, new
        self._compared: set[tuple] = set()

    def of_documents(self) -> Iterator[str]:
        for path, operations in self._old["paths"].items():
            for method, operation in operations.items():
                if successor := self._new["paths"].get(path, {}).get(method):
                    yield from self._of_operations(f"{method} {path}", operation, successor)
                else:
                    yield f"{method} {path} is gone"

    def _of_operations(self, where: str, old: dict, new: dict) -> Iterator[str]:
        if old["operationId"] != new["operationId"]:
            yield f"{where} has another operationId"
        yield from self._of_schemas(where, _parameters(old), _parameters(new), sent=True)
        yield from self._of_content(where, old.get("requestBody", {}), new.get("requestBody", {}), sent=True)
        if "requestBody" not in old and new.get("requestBody", {}).get("required"):
            yield f"{where} now needs a body"
        for status, response in old["responses"].items():
            successor = new["responses"].get(status)
            if successor is None or response.get("headers", {}).keys() - successor.get("headers", {}).keys():
                yield f"{where} {status} is gone, or has lost a header"
            else:
                yield from self._of_content(f"{where} {status}", response, successor, sent=False)

    def _of_content(self, where: str, old: dict, new: dict, *, sent: bool) -> Iterator[str]:
        for media_type, content in old.get("content", {}).items():
            if successor := new.get("content", {}).get(media_type):
                yield from self._of_schemas(where, content["schema"], successor["schema"], sent=sent)
            else:
                yield f"{where} has lost {media_type}"

    def _of_schemas(self, where: str, old: dict, new: dict, *, sent: bool) -> Iterator[str]:
        if sent and old.get("default") != new.get("default") and not isinstance(old.get("default"), dict):
            yield f"{where} has another default"
        olds, news = _choices(old), _choices(new)
        if "null" in news.keys() - olds.keys() and not sent:
            yield f"{where} may now be null"
        for kind, choice in olds.items():
            if kind not in news:
                yield f"{where} is no longer {kind}"
            elif "$ref" not in choice:
                yield from self._of_values(where, choice, news[kind], sent=sent)
            elif (kind, sent) not in self._compared:
                self._compared.add((kind, sent))
                pair = (document["components"]["schemas"][kind] for document in (self._old, self._new))
                yield from self._of_values(kind, *pair, sent=sent)

    def _of_values(self, where: str, old: dict, new: dict, *, sent: bool) -> Iterator[str]:
        if "enum" in new and (lost := set(old.get("enum", ["any value"])) - set(new["enum"])):
            yield f"{where} has lost {sorted(lost)}"
        if sent and _is_narrower(old, new):
            yield f"{where} accepts less"
        before, after = set(old.get("required", ())), set(new.get("required", ()))
        for name in sorted(after - before if sent else before - after):
            yield f"{where}.{name} is now {'required' if sent else 'optional'}"
        for name, field in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                # No client can have relied on the default of a field that it had to send.
                successor = new["properties"][name] | (
                    {"default": field.get("default")} if name in before else {}
                )
                yield from self._of_schemas(f"{where}.{name}", field, successor, sent=sent)
            else:
                yield f"{where}.{name} is gone"
        if "items" in old:
            yield from self._of_schemas(f"{where}[]", old["items"], new.get("items", {}), sent=sent)


def _parameters(operation: dict) -> dict:
    parameters = {f"{each['in']} {each['name']}": each for each in operation.get("parameters", ())}
    return {
        "type": "object",
        "properties": {name: each["schema"] for name, each in parameters.items()},
        "required": [name for name, each in parameters.items() if each["required"]],
    }


def _choices(schema: dict) -> dict[str, dict]:
    """By the name of the model, or else by type."""
    return {
        choice.get("$ref", choice.get("type", "anything")).rpartition("/")[2]: choice
        for choice in schema.get("anyOf", [schema])
    }


def _is_narrower(old: dict, new: dict) -> bool:
    return (
        any(new.get(bound, -math.inf) > old.get(bound, -math.inf) for bound in _LOWER_BOUNDS)
        or any(new.get(bound, math.inf) < old.get(bound, math.inf) for bound in _UPPER_BOUNDS)
        or new.get("pattern") not in (None, old.get("pattern"))
    )
