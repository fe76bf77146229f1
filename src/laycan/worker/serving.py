"""The HTTP server of `laycan serve`."""

import logging
import socket
import threading
from types import FrameType

import structlog
import uvicorn

from laycan.app.settings import Settings
from laycan.solver.errors import FieldError, InvalidInputError
from laycan.worker.loops import in_background

_GRACEFUL_SECONDS = 5
# Longer than the minute for which proxies keep an idle connection, so that they never use one as we close it.
_KEEP_ALIVE_SECONDS = 75

log = structlog.get_logger()


def listen(host: str, port: int) -> socket.socket:
    """Done before anything else starts, so that a second `serve` on one port takes no job."""
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        reason = str(error.strerror).partition(" (while")[0]
        message = f"cannot listen on {host!r}, port {port}: {reason}; choose another --host or --port"
        raise InvalidInputError([FieldError("", message)]) from None
    # Connections inherit this. asyncio does not set it for a socket made this way.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve_http(settings: Settings, listener: socket.socket, stopping: threading.Event) -> None:
    """Return once stopped by a signal, which sets `stopping` first so that work is handed back at once."""
    # Imported while the worker is starting.
    from laycan.app.main import create_app

    class Server(uvicorn.Server):
        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            in_background(stopping.set)
            super().handle_exit(sig, frame)

    config = uvicorn.Config(
        create_app(settings),
        # httptools drops the body of a request that offers `Upgrade: h2c`, as Java's client does.
        http="h11",
        ws="none",
        timeout_keep_alive=_KEEP_ALIVE_SECONDS,
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=_GRACEFUL_SECONDS,
    )
    logging.getLogger("uvicorn.error").addFilter(_is_not_about_upgrades)
    if not stopping.is_set():
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        log.info("serving", url=f"http://{host}:{settings.port}{settings.path_prefix}")
        Server(config).run([listener])


def _is_not_about_upgrades(record: logging.LogRecord) -> bool:
    """Declining an upgrade is ordinary, and uvicorn would warn twice at every request."""
    return not str(record.msg).startswith(("Unsupported upgrade", "No supported WebSocket"))
