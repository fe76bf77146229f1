"""`If-Match` and `If-None-Match`, as they arrive through proxies."""

import re
from dataclasses import dataclass, replace

from laycan.app.errors import ApiError, ErrorCode

# Our tags are letters and digits. A proxy that compresses may mark one weak, or add such as `-gzip` to it.
_TAG = re.compile(r'\s*(?:W/)?"?(\*|[0-9A-Za-z]*)')


def bare_tags(header: str) -> set[str]:
    return {parts[1] for tag in header.split(",") if (parts := _TAG.match(tag))}


def names(header: str | None, tag: str) -> bool:
    return header is not None and bool(bare_tags(header) & (bare_tags(tag) | {"*"}))


@dataclass(frozen=True)
class Precondition:
    """What a request asks of the version of the scenario that it changes."""

    if_match: str | None = None
    if_none_match: str | None = None

    @property
    def only_if_new(self) -> bool:
        return "*" in bare_tags(self.if_none_match or "")

    def of_the_whole(self) -> "Precondition":
        """For a change to one item, where `If-None-Match: *` is about the item and not the scenario."""
        return replace(self, if_none_match=None) if self.only_if_new else self

    def require(self, version: int) -> None:
        if self.if_match is not None and not names(self.if_match, str(version)):
            detail = f"the scenario is now at version {version}; read it again, and send its ETag in If-Match"
            raise ApiError(ErrorCode.VERSION_MISMATCH, detail)
        if names(self.if_none_match, str(version)):
            detail = f"the scenario exists, at version {version}, which If-None-Match rules out"
            raise ApiError(ErrorCode.VERSION_MISMATCH, detail)
