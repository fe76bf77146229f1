"""Lists, newest first, whose cost does not grow with the table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sqlalchemy import ColumnElement, Connection, Select

Item = TypeVar("Item")


@dataclass(frozen=True)
class Page(Generic[Item]):
    items: list[Item]
    next_cursor: str | None


def read_page(
    connection: Connection,
    query: Select[Any],
    key: ColumnElement[Any],
    record: Callable[..., Item],
    limit: int,
    cursor: str | int | None,
) -> Page[Item]:
    """The rows of `query` whose `key` is below `cursor`, each passed to `record` by column name."""
    if cursor is not None:
        query = query.where(key < cursor)
    rows = connection.execute(query.order_by(key.desc()).limit(limit + 1)).mappings().all()
    next_cursor = str(rows[limit - 1][key]) if len(rows) > limit else None
    return Page([record(**row) for row in rows[:limit]], next_cursor)
