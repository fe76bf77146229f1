"""What settles the things a file does not say about itself."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from laycan.solver.model.fields import Document

DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]
MAX_UNPACKED_BYTES = 256 * 2**20


def _known_encoding(name: str) -> str:
    try:
        if b"id,1 \\n".decode(name, errors="replace") == "id,1 \\n" or name.lower().startswith("utf"):
            return name
    except (LookupError, ValueError):
        pass
    raise ValueError(f"{name!r} is not a known encoding; use a name like windows-1252, cp850 or shift_jis")


class ReadSettings(Document):
    """Each is needed only where a file is ambiguous, and the error then asks for it."""

    date_order: DateOrder | None = Field(None, description="How to read 03/04/2027: `dmy` is 3 April.")
    decimal_mark: DecimalMark | None = Field(None, description="How to read 1,500: with `point` it is 1500.")
    encoding: Annotated[str, Field(max_length=40), AfterValidator(_known_encoding)] | None = Field(
        None, description="The code page of text that is not Unicode, such as `windows-1250`."
    )
