"""Shapes that many routes share."""

from typing import Generic, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from laycan.app.errors import ErrorCode

Item = TypeVar("Item")


class Answer(BaseModel):
    """A response. Later releases may add fields."""

    model_config = ConfigDict(from_attributes=True, frozen=True)


class Items(Answer, Generic[Item]):
    items: list[Item]


class Page(Answer, Generic[Item]):
    """Newest first. Pass `next_cursor` as `cursor` for the next page; it is null on the last."""

    items: list[Item]
    next_cursor: str | None


class Fault(Answer):
    path: str = Field(examples=["cargoes[2].load_window.to"])
    message: str = Field(examples=["is before 'from'"])


class Problem(Answer):
    """An error, as RFC 9457 describes it. Programs should branch on `code`."""

    type: str
    title: str
    status: int
    code: ErrorCode
    detail: str
    errors: list[Fault]
    request_id: str
