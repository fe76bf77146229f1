"""`HEAD` and `If-None-Match`, for every route that takes `GET`."""

import hashlib

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from laycan.app.preconditions import names


class ConditionalReads:
    """An answer with no ETag of its own gets a hash of its body, so that a poller can be told 304."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        method = scope.get("method")
        if method not in ("GET", "HEAD"):
            await self._app(scope, receive, send)
            return
        opening: Message | None = None
        bodiless = method == "HEAD"

        async def send_if_wanted(message: Message) -> None:
            nonlocal opening, bodiless
            if message["type"] == "http.response.start":
                opening = message
                return
            if opening is not None:
                bodiless |= _tag_and_compare(scope, opening, message)
                await send(opening)
                opening = None
            await send({**message, "body": b""} if bodiless else message)

        # A copy, since the server reads the method again when it sends the answer.
        as_get = {**scope, "method": "GET"}
        try:
            await self._app(as_get, receive, send_if_wanted)
        finally:
            scope.update(as_get, method=method)


def _tag_and_compare(scope: Scope, opening: Message, first_chunk: Message) -> bool:
    """Turns the opening into a 304, and returns True, if the caller has this answer already."""
    if opening["status"] != 200 or scope["path"] in ("/healthz", "/readyz"):
        return False
    headers = MutableHeaders(scope=opening)
    if (tag := headers.get("etag")) is None:
        if first_chunk.get("more_body"):
            return False
        tag = headers["etag"] = f'W/"{hashlib.sha256(first_chunk.get("body", b"")).hexdigest()[:32]}"'
    if not names(", ".join(Headers(scope=scope).getlist("if-none-match")) or None, tag):
        return False
    opening["status"] = 304
    del headers["content-length"], headers["content-type"]
    return True
