"""Compiled kernels on disk.

Numba's own cache notices edits only to the file a function stands in, and raises where a file is damaged or
cannot be written. Here an edit to any callee counts, and any trouble costs a compilation and nothing more.
"""

import hashlib
import pickle
import re
from contextlib import AbstractContextManager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize

from laycan.cache_folder import cache_folder

_SOURCE_ROOT = Path(__file__).parents[4]
_OWN_IMPORT = re.compile(r"^from (laycan\.solver[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def cache_on_disk(dispatcher: Any) -> None:
    if cache_folder() is not None:
        dispatcher._cache = _Cache(dispatcher.py_func)


@cache
def _source_and_imports(path: Path) -> tuple[bytes, tuple[Path, ...]]:
    source = path.read_bytes()
    candidates = []
    for module, names in _OWN_IMPORT.findall(source.decode()):
        base = _SOURCE_ROOT.joinpath(*module.split("."))
        candidates += [base.with_suffix(".py"), *(base / f"{name}.py" for name in re.findall(r"\w+", names))]
    return source, tuple(candidate for candidate in candidates if candidate.is_file())


@cache
def source_key(path: Path) -> str:
    """A hash of a module and of every module of the solver that it imports, however indirectly."""
    digest = hashlib.sha256(numba.__version__.encode())
    reached = [path]
    for module in reached:
        source, imports = _source_and_imports(module)
        digest.update(source)
        reached += [imported for imported in dict.fromkeys(imports) if imported not in reached]
    return digest.hexdigest()[:20]


class _Locator(caching.InTreeCacheLocator):  # type: ignore[misc]
    @classmethod
    def from_function(cls, function: Any, path: str) -> "_Locator":
        return cls(function, path)

    def get_cache_path(self) -> str:
        return f"{cache_folder()}/kernels/{self.get_source_stamp()}"

    def get_source_stamp(self) -> str:
        return source_key(Path(self._py_file))


class _Format(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class _CheckedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """Machine code is stored with its signature and a checksum: running the wrong bytes would crash."""

    def save(self, key: object, code: object) -> None:
        pickled = serialize.dumps(code)
        super().save(key, (key, hashlib.sha256(pickled).digest(), pickled))

    def load(self, key: object) -> object:
        saved_key, checksum, pickled = super().load(key) or (None, b"", b"")
        is_sound = saved_key == key and checksum == hashlib.sha256(pickled).digest()
        return pickle.loads(pickled) if is_sound else None

    def _load_index(self) -> object:
        with suppress(Exception):
            return dict(super()._load_index())
        return {}


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Format

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self._cache_path, self._impl.filename_base, stamp)

    def _guard_against_spurious_io_errors(self) -> AbstractContextManager[None]:
        return suppress(Exception)
