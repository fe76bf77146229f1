"""One JSON object a line on standard error, for Laycan and its libraries alike, with secrets blanked."""

import logging
import re
import sys

import structlog
from structlog.typing import EventDict, Processor, WrappedLogger

from laycan.app.access import KEY_PREFIX
from laycan.app.settings import Settings

_SECRETS = (
    re.compile(r"(://[^\s:/@]*:)\S+(?=@)"),
    re.compile(r"(password=)[^\s&]+", re.IGNORECASE),
    re.compile(rf"({KEY_PREFIX})[\w-]+"),
)
# At debug level these print the messages, statements and uploads that pass through them.
_TALKATIVE_LIBRARIES = ("alembic", "asyncio", "httpx", "kombu", "numba", "psycopg", "python_multipart")


def configure_logging(settings: Settings) -> None:
    shared: list[Processor] = [
        structlog.contextvars.merge_contextvars,
        structlog.stdlib.add_log_level,
        structlog.processors.TimeStamper(fmt="iso", utc=True),
    ]
    structlog.configure(
        processors=[
            structlog.stdlib.filter_by_level,
            *shared,
            structlog.stdlib.ProcessorFormatter.wrap_for_formatter,
        ],
        logger_factory=structlog.stdlib.LoggerFactory(),
        wrapper_class=structlog.stdlib.BoundLogger,
    )
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            foreign_pre_chain=[*shared, structlog.stdlib.add_logger_name],
            processors=[
                structlog.stdlib.ProcessorFormatter.remove_processors_meta,
                structlog.processors.format_exc_info,
                _blank_secrets,
                structlog.processors.JSONRenderer(),
            ],
        )
    )
    logging.basicConfig(handlers=[handler], level=settings.log_level.upper(), force=True)
    logging.captureWarnings(True)
    for name in _TALKATIVE_LIBRARIES:
        logging.getLogger(name).setLevel(logging.WARNING)


def _blank_secrets(_logger: WrappedLogger, _method: str, event: EventDict) -> EventDict:
    return {name: _blanked(value) for name, value in event.items()}


def _blanked(value: object) -> object:
    if value is None or isinstance(value, int | float):
        return value
    text = str(value)
    for secret in _SECRETS:
        text = secret.sub(r"\1***", text)
    return text
