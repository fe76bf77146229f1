"""The addresses among the settings, read as their users write them. No message repeats a secret."""

import math
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import parse_qsl, quote, unquote, urlencode

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

_DRIVERS = {
    "postgres": "postgresql+psycopg",
    "postgresql": "postgresql+psycopg",
    "postgresql+psycopg": "postgresql+psycopg",
    "sqlite": "sqlite",
    "sqlite+pysqlite": "sqlite",
}
_HOST_LIST = re.compile(r"(postgres[\w+]*://(?:[^@]*@)?)([^/?@]*,[^/?@]*)([^@]*)")
_HOST = re.compile(r"(\[[\w:.%]+\]|[^:\[\]]+)(?::(\d{1,5}))?")
_REDIS_URL = re.compile(
    r"(rediss?)://(?:([^/?#]*)@)?((?:[\w.-]+|\[[\w:]+\])(?::(\d{1,5}))?)(/\d*)?(?:\?(.*))?"
)
_ORIGIN = re.compile(r"([a-z][a-z\d+.-]*)://([^/?#@*\s]+)/*")
_USUAL_PORTS = {"http": ":80", "https": ":443"}
_OUR_PATHS = ("v1", "static", "docs", "openapi.json", "healthz", "readyz", "metrics")


def database_address(text: str) -> URL:
    """With our driver. Prints without its password."""
    try:
        url = _with_host_list(*parts.groups()) if (parts := _HOST_LIST.fullmatch(text)) else make_url(text)
        url = url.set(drivername=_DRIVERS[url.drivername])
    except (ArgumentError, KeyError, ValueError):
        raise ValueError(
            "must look like postgresql://user:password@host:5432/name or sqlite:///path/laycan.db"
        ) from None
    if "@" in (url.host or ""):
        raise ValueError("has an @ in its password; write that as %40")
    if url.drivername != "sqlite":
        return url.set(host=unquote(url.host)) if url.host else url
    if not url.database or url.database == ":memory:":
        raise ValueError("must name a file, which the API and the worker share: sqlite:///path/laycan.db")
    return url.set(database=os.path.expanduser(url.database))


def _with_host_list(before: str, hosts: str, after: str) -> URL:
    """libpq's `host1:5432,host2:5432`, which SQLAlchemy takes only in the query."""
    names, ports = [], []
    for host in hosts.split(","):
        if (parts := _HOST.fullmatch(host)) is None:
            raise ValueError(host)
        names.append(unquote(parts[1].strip("[]")))
        ports.append(parts[2] or "5432")
    url = make_url(before + after)
    # Of a primary and its standbys, only the primary is of use.
    query = {"target_session_attrs": "read-write", **url.query}
    return url.set(query=query | {"host": ",".join(names), "port": ",".join(ports)})


def _seconds(text: str) -> float:
    if not 0 <= float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def _flag(text: str) -> bool:
    return {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}[text.lower()]


def _certificate_check(text: str) -> str:
    return {name: name for name in ("required", "optional", "none")}[text.lower().removeprefix("cert_")]


# Celery takes these beside the URL, and fails on them inside it.
_TRANSPORT_OPTIONS: dict[str, Callable[[str], object]] = {
    "socket_timeout": _seconds,
    "socket_connect_timeout": _seconds,
    "health_check_interval": _seconds,
    "socket_keepalive": _flag,
    "retry_on_timeout": _flag,
    "client_name": str,
    "global_keyprefix": str,
}
_URL_OPTIONS: dict[str, Callable[[str], object]] = {
    "ssl_cert_reqs": _certificate_check,
    "ssl_check_hostname": _flag,
    **dict.fromkeys(("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile"), os.path.expanduser),
    **dict.fromkeys(("ssl_ca_data", "ssl_password", "ssl_ciphers", "credential_provider"), str),
    "connect_timeout": _seconds,
}


@dataclass(frozen=True, repr=False)
class BrokerAddress:
    url: str
    transport_options: dict[str, object]


def broker_address(text: str) -> BrokerAddress:
    parts = _REDIS_URL.fullmatch(text)
    if parts is None or int(parts[4] or 0) > 65535:
        raise ValueError(
            "must look like redis://:password@host:6379/0, or rediss://… for TLS, "
            "with any /, ? or # in the password percent-encoded"
        )
    scheme, login, host, _, database, query = parts.groups("")
    given = _broker_options(query)
    in_url = {name: value for name, value in given.items() if name in _URL_OPTIONS}
    if scheme == "rediss":
        in_url.setdefault("ssl_cert_reqs", "required")
    # Celery splits a URL at every semicolon, even in a password.
    login = ":".join(quote(unquote(part), safe="") for part in login.split(":", 1))
    url = f"{scheme}://{login}{'@' if login else ''}{host}{database or '/0'}?{urlencode(in_url)}".rstrip("?")
    return BrokerAddress(url, {name: value for name, value in given.items() if name not in in_url})


def _broker_options(query: str) -> dict[str, object]:
    readers, options = _TRANSPORT_OPTIONS | _URL_OPTIONS, {}
    for name, value in parse_qsl(query, keep_blank_values=True):
        if name not in readers:
            # It is not named, since it may be the tail of a password.
            raise ValueError(f"has a query parameter that is none of {', '.join(readers)}; remove it")
        try:
            options[name] = readers[name](value)
        except (KeyError, ValueError):
            raise ValueError(
                f"has a bad {name}; times are in seconds, switches are true or false, "
                "and ssl_cert_reqs is required, optional or none"
            ) from None
    return options


def origin(text: str) -> str:
    """As a browser sends it: in lower case, with no slash at the end and no port that goes without saying."""
    if text in ("*", "null"):
        return text
    parts = _ORIGIN.fullmatch(text.lower())
    if parts is None:
        raise ValueError("must list origins such as https://desk.example.com, each with no path or wildcard")
    return f"{parts[1]}://{parts[2].removesuffix(_USUAL_PORTS.get(parts[1], ''))}"


def path_prefix(text: str) -> str:
    """Empty, or such as `/tools/laycan`."""
    segments = [segment for segment in text.split("/") if segment]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", segment, re.ASCII) for segment in segments):
        raise ValueError("must be a path such as /laycan, of letters, digits and -._~")
    if len(segments) == 1 and segments[0] in _OUR_PATHS:
        raise ValueError("is one of the service's own paths; choose another, such as /laycan")
    return "".join(f"/{segment}" for segment in segments)
