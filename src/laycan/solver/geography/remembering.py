"""Ways by sea, remembered in memory and on disk so that the lanes seldom have to be loaded."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from laycan.cache_folder import cache_folder
from laycan.solver.geography.sphere import Position

Pair = tuple[Position, Position]
# Miles, miles in emission control areas, and the canals in the order sailed.
Way = tuple[float, float, Sequence[str]]
_MOST_REMEMBERED = 300_000
_remembered: dict[Pair, list[Way]] = {}


def all_ways(pairs: Sequence[Pair]) -> list[list[Way]]:
    """For each pair, its ways by every choice of canals, to a tenth of a mile and shortest first."""
    known = {pair: ways for pair in pairs if (ways := _remembered.get(pair)) is not None}
    if keys := {f"{a[0]},{a[1]} {b[0]},{b[1]}": (a, b) for a, b in pairs if (a, b) not in known}:
        texts = _stored(list(keys))
        if wanted := {key: pair for key, pair in keys.items() if key not in texts}:
            measured = dict(zip(wanted, _measure(list(wanted.values())), strict=True))
            _store(measured)
            texts |= measured
        known |= {pair: json.loads(texts[key]) for key, pair in keys.items()}
        if len(_remembered) > _MOST_REMEMBERED:
            _remembered.clear()
        _remembered.update(known)
    return [known[pair] for pair in pairs]


def _measure(pairs: list[Pair]) -> Iterator[str]:
    from laycan.solver.geography.lanes import ways_between

    for ways in ways_between(pairs):
        yield json.dumps(
            sorted((round(miles, 1), round(min(eca, miles), 1), via) for miles, eca, via in ways)
        )


def _stored(keys: list[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    # The cache only saves time, so one that is busy, damaged or on a full disk is passed over.
    with suppress(sqlite3.Error):
        if keys:
            with _database() as database:
                for key in keys:
                    found.update(database.execute("SELECT pair, ways FROM distances WHERE pair = ?", [key]))
    return found


def _store(distances: dict[str, str]) -> None:
    with suppress(sqlite3.Error), _database() as database:
        if database.execute("SELECT count(*) FROM distances").fetchone()[0] > _MOST_REMEMBERED:
            database.execute("DELETE FROM distances")
        database.executemany("INSERT OR REPLACE INTO distances VALUES (?, ?)", distances.items())


@contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    folder = cache_folder()
    path = folder / f"distances-{_method_key()}.sqlite" if folder else ":memory:"
    with closing(sqlite3.connect(path, timeout=1)) as database, database:
        database.execute(
            "CREATE TABLE IF NOT EXISTS distances (pair TEXT PRIMARY KEY, ways TEXT) WITHOUT ROWID"
        )
        yield database


@cache
def _method_key() -> str:
    """Changes with anything that could change a distance."""
    digest = sha256(version("searoute").encode())
    for file in sorted(Path(__file__).parent.glob("*.*")):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:16]
