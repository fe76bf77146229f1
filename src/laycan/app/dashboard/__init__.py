"""The dashboard and the API reference: static pages that use only the public API."""

import base64
import hashlib
import mimetypes
import re
from pathlib import Path

from fastapi import FastAPI
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

_STATIC = Path(__file__).parent / "static"
_PAGES = {"/": "index.html", "/docs": "docs.html"}
_IMPORT_MAP = re.compile(r'<script type="importmap">(.*?)</script>', re.DOTALL)
# Revalidating on every load keeps a browser from mixing the modules of two releases.
_HEADERS = {"Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff"}


def mount(app: FastAPI) -> None:
    """Serve the dashboard at `/`, the API reference at `/docs`, and their files under `/static`."""
    # Some Windows registries call .js plain text, which browsers refuse to run as a module.
    mimetypes.add_type("text/javascript", ".js")
    for path, name in _PAGES.items():
        _add_page(app, path, (_STATIC / name).read_text(encoding="utf-8"))
    app.mount("/static", _Assets(directory=_STATIC))


def _add_page(app: FastAPI, path: str, page: str) -> None:
    headers = _HEADERS | {"Content-Security-Policy": _policy(page), "Referrer-Policy": "same-origin"}

    async def serve_page(_: Request) -> Response:
        return HTMLResponse(page, headers=headers)

    app.add_route(path, serve_page, methods=["GET"], include_in_schema=False)


def _policy(page: str) -> str:
    """Allow this service and nothing else. An import map has to be inline, so it is allowed by its hash."""
    digests = (hashlib.sha256(text.encode()).digest() for text in _IMPORT_MAP.findall(page))
    hashes = "".join(f" 'sha256-{base64.b64encode(digest).decode()}'" for digest in digests)
    return (
        f"default-src 'none'; script-src 'self'{hashes}; style-src 'self'; img-src 'self' data:; "
        "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    )


class _Assets(StaticFiles):
    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        response.headers.update(_HEADERS | {"Content-Security-Policy": _policy("")})
        return response
