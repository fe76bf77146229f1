"""The HTTP server of `laycan serve`."""

import threading
from types import FrameType

import uvicorn

from laycan.app.main import create_app
from laycan.app.settings import Settings
from laycan.worker.loops import in_background

_GRACEFUL_SECONDS = 5


def serve_http(settings: Settings, stopping: threading.Event) -> None:
    """Return once stopped by a signal, which sets `stopping` first so that work is handed back at once."""

    class Server(uvicorn.Server):
        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            in_background(stopping.set)
            super().handle_exit(sig, frame)

    config = uvicorn.Config(
        create_app(settings),
        host=settings.host,
        port=settings.port,
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=_GRACEFUL_SECONDS,
    )
    if not stopping.is_set():
        Server(config).run()
