"""Sea distances, remembered in memory and on disk so that the lanes seldom have to be loaded."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from laycan.cache_folder import cache_folder
from laycan.solver.geography.ports import Position

Pair = tuple[Position, Position]
_MOST_REMEMBERED = 500_000
_remembered: dict[str, float] = {}


def sea_distances_nm(pairs: Sequence[Pair], avoid: Iterable[str] = ()) -> list[float]:
    """To a tenth of a mile, the same both ways; infinite where no sea lane serves one of the two.

    `avoid` may hold `suez` and `panama`.
    """
    canals = _canals(avoid)
    ordered = [(min(pair), max(pair)) for pair in pairs]
    keys = [f"{a[0]},{a[1]} {b[0]},{b[1]} {','.join(canals)}" for a, b in ordered]
    known = {key: miles for key in keys if (miles := _remembered.get(key)) is not None}
    known |= _stored([key for key in keys if key not in known])
    if wanted := {key: pair for key, pair in zip(keys, ordered, strict=True) if key not in known}:
        measured = _measure(wanted, canals)
        _store(measured)
        known |= measured
    if len(_remembered) > _MOST_REMEMBERED:
        _remembered.clear()
    _remembered.update(known)
    return [known[key] for key in keys]


def sea_path(origin: Position, destination: Position, avoid: Iterable[str] = ()) -> list[Position]:
    """Both ends and the turning points between, longitudes from -180 to 180. Empty where there is no way."""
    from laycan.solver.geography.lanes import sea_lanes

    return sea_lanes(_canals(avoid)).path(origin, destination)


def _canals(avoid: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(avoid)))


def _measure(wanted: dict[str, Pair], canals: tuple[str, ...]) -> dict[str, float]:
    from laycan.solver.geography.lanes import sea_lanes

    keys, destinations = defaultdict(list), defaultdict(list)
    for key, (origin, destination) in wanted.items():
        keys[origin].append(key)
        destinations[origin].append(destination)
    found = sea_lanes(canals).distances_nm(destinations)
    return {
        key: round(miles, 1) for start in keys for key, miles in zip(keys[start], found[start], strict=True)
    }


def _stored(keys: list[str]) -> dict[str, float]:
    found: dict[str, float] = {}
    # The cache only saves time, so one that is busy, damaged or on a full disk is passed over.
    with suppress(sqlite3.Error):
        if keys:
            with _database() as database:
                for key in keys:
                    found.update(database.execute("SELECT pair, miles FROM distances WHERE pair = ?", [key]))
    return found


def _store(distances: dict[str, float]) -> None:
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
            "CREATE TABLE IF NOT EXISTS distances (pair TEXT PRIMARY KEY, miles REAL) WITHOUT ROWID"
        )
        yield database


@cache
def _method_key() -> str:
    """Changes with anything that could change a distance."""
    digest = sha256(version("searoute").encode())
    for name in ("lanes.py", "land.py", "land.npz", "rivers.py", "sphere.py"):
        digest.update(Path(__file__).with_name(name).read_bytes())
    return digest.hexdigest()[:16]
