"""Decides who may ask, before any of a body is read."""

import re
from collections.abc import Sequence
from contextlib import suppress

import anyio
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from laycan.app.access import Keyring, is_loopback
from laycan.app.errors import ApiError, ErrorCode
from laycan.app.store.database import UNAVAILABLE
from laycan.app.store.keys import KeyScope

_SAFE_METHODS = frozenset({"GET", "HEAD", "OPTIONS"})
_PROXY_HEADERS = frozenset({b"forwarded", b"x-forwarded-for", b"x-forwarded-host", b"x-real-ip"})
_HOST_AND_PORT = re.compile(r"\[([^]]+)\](?::\d+)?|([^:]+)(?::\d+)?")
# For each of a scrape's two reads. Prometheus gives up after 10 s.
METRICS_PATIENCE_SECONDS = 4
_MAKE_A_KEY = "make a key with `laycan keys create NAME`"


def needs_key(path: str) -> bool:
    """The probes, the OpenAPI document and the dashboard's files hold nobody's data."""
    return path.startswith(("/v1/", "/metrics"))


def only_reads(method: str, path: str) -> bool:
    return method in _SAFE_METHODS or path == "/v1/evaluations"


class Guard:
    """With keys, a request needs one. Without, it must come from this machine and from no other site."""

    def __init__(self, app: ASGIApp, keyring: Keyring, cors_origins: Sequence[str]) -> None:
        self._app, self._keyring, self._origins = app, keyring, frozenset(cors_origins)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            await self._admit(scope)
        await self._app(scope, receive, send)

    async def _admit(self, scope: Scope) -> None:
        headers = Headers(scope=scope)
        # The router ignores a proxy's prefix, so the guard must too.
        path = scope["path"].removeprefix(scope.get("root_path", ""))
        guarded = needs_key(path) or needs_key(scope["path"])
        if not guarded and (self._keyring.locked or _is_local(scope, headers)):
            return
        if path == "/metrics":
            # It has to report an outage, in which the keys last read stand, and it then shows nobody's data.
            with anyio.move_on_after(METRICS_PATIENCE_SECONDS), suppress(ApiError, *UNAVAILABLE):
                await self._keyring.refresh()
        else:
            await self._keyring.refresh()
        if not self._keyring.locked:
            self._admit_keyless(scope, headers)
            scope["state"]["key_scope"] = "write"
        elif guarded:
            key_scope = scope["state"]["key_scope"] = self._scope_of_key(headers)
            if key_scope == "read" and not only_reads(scope["method"], path):
                raise ApiError(ErrorCode.FORBIDDEN, "this key may only read; use one with the write scope")

    def _scope_of_key(self, headers: Headers) -> KeyScope:
        scheme, _, key = headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            raise ApiError(ErrorCode.UNAUTHORIZED, "send an API key in the header Authorization: Bearer KEY")
        key_scope = self._keyring.scope_of(key.strip())
        if key_scope is None:
            raise ApiError(ErrorCode.UNAUTHORIZED, f"the key is unknown or revoked; {_MAKE_A_KEY}")
        return key_scope

    def _admit_keyless(self, scope: Scope, headers: Headers) -> None:
        if not _is_local(scope, headers):
            detail = (
                f"without keys the service answers only on localhost, and through no proxy; {_MAKE_A_KEY}"
            )
            raise ApiError(ErrorCode.NOT_LOCAL, detail)
        if self._is_cross_site(scope["method"], headers):
            detail = f"the request comes from another site; name it in LAYCAN_CORS_ORIGINS, or {_MAKE_A_KEY}"
            raise ApiError(ErrorCode.CROSS_SITE, detail)

    def _is_cross_site(self, method: str, headers: Headers) -> bool:
        """`*` among the CORS origins counts for nothing here: it would hand the fleet to any web page."""
        origin = headers.get("origin")
        if origin is None:
            return method not in _SAFE_METHODS and headers.get("sec-fetch-site") in (
                "cross-site",
                "same-site",
            )
        return origin not in self._origins and origin.partition("://")[2] != headers.get("host")


def _is_local(scope: Scope, headers: Headers) -> bool:
    """`Host` gives away a web page whose own name was made to point at this machine."""
    peer = scope.get("client")
    proxied = any(name in _PROXY_HEADERS for name, _ in headers.raw)
    return _names_loopback(headers.get("host", "")) and (peer is None or is_loopback(peer[0])) and not proxied


def _names_loopback(host_header: str) -> bool:
    match = _HOST_AND_PORT.fullmatch(host_header)
    return match is not None and is_loopback(match[1] or match[2])
