"""API keys, and the rule for when they are needed."""

import asyncio
import hashlib
import ipaddress
import math
import secrets
import time
from collections.abc import Awaitable, Callable
from functools import lru_cache

from laycan.app.store.database import Database, lock
from laycan.app.store.keys import KeyRecord, KeyScope, insert_key, list_keys, mark_revoked
from laycan.solver.errors import FieldError, InvalidInputError

KEY_PREFIX = "laycan_key_"
# How long a running API may go on with the keys it last read.
KEYS_FRESH_SECONDS = 0.2
_LONGEST_NAME = 100


def create_key(database: Database, name: str, scope: KeyScope) -> str:
    """Returns the key, which cannot be had again."""
    if not name.strip() or not name.isprintable() or len(name) > _LONGEST_NAME:
        raise InvalidInputError([FieldError("name", f"must be 1 to {_LONGEST_NAME} printable characters")])
    key = KEY_PREFIX + secrets.token_urlsafe(32)
    with database.write() as connection:
        lock(connection, "keys")
        if any(known.name == name for known in _in_force(list_keys(connection))):
            message = f"a key named {name!r} is in force; revoke it, or choose another name"
            raise InvalidInputError([FieldError("name", message)])
        insert_key(connection, name, _hash(key), scope)
    return key


def revoke_key(database: Database, name: str) -> None:
    with database.write() as connection:
        for key in _in_force(list_keys(connection)):
            if key.name == name:
                mark_revoked(connection, key.id)
                return
    raise InvalidInputError([FieldError("name", "no key in force has this name; see `laycan keys list`")])


def refuse_open_bind(database: Database, host: str) -> None:
    with database.read() as connection:
        if is_loopback(host) or _in_force(list_keys(connection)):
            return
    message = (
        f"other machines can reach {host!r}, and there is no API key; "
        "make one with `laycan keys create NAME`, or bind to 127.0.0.1"
    )
    raise InvalidInputError([FieldError("host", message)])


@lru_cache(maxsize=64)
def is_loopback(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.lower() == "localhost"
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


class Keyring:
    """The keys in force, read a few times a second so that a poll costs one query and not two.

    It is `locked` on a public address, and once any key has been made, so revoking lets nobody in.
    """

    def __init__(self, host: str, read_keys: Callable[[], Awaitable[list[KeyRecord]]]) -> None:
        self.locked = not is_loopback(host)
        self._read_keys = read_keys
        self._scopes: dict[str, KeyScope] = {}
        self._read_at = self._asked_at = -math.inf
        self._reading: asyncio.Task[None] | None = None

    async def refresh(self) -> None:
        began = time.monotonic()
        if began - self._read_at < KEYS_FRESH_SECONDS:
            return
        # Requests that come together share one read.
        if self._reading is None or self._reading.done() or began - self._asked_at >= KEYS_FRESH_SECONDS:
            self._asked_at, self._reading = began, asyncio.create_task(self._read(began))
        await asyncio.shield(self._reading)

    async def _read(self, began: float) -> None:
        keys = await self._read_keys()
        if began > self._read_at:
            self._read_at = began
            self._scopes = {key.hash: key.scope for key in _in_force(keys)}
            self.locked |= bool(keys)

    def scope_of(self, key: str) -> KeyScope | None:
        return self._scopes.get(_hash(key))


def _in_force(keys: list[KeyRecord]) -> list[KeyRecord]:
    return [key for key in keys if key.revoked_at is None]


def _hash(key: str) -> str:
    # A key is 256 random bits, so there is nothing for a slow or salted hash to protect.
    return hashlib.sha256(key.encode()).hexdigest()
