"""Numba decorators, and a cache of compiled code that notices an edit to any callee.

Numba's own cache looks only at the file a function stands in, and raises where no folder is writable.
"""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, config, event

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCE_ROOT = Path(__file__).parents[2]
_OWN_IMPORT = re.compile(r"^from (laycan[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_FLAGS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached on disk, and releases the GIL."""
    previous = config.CACHE_LOCATOR_CLASSES
    config.CACHE_LOCATOR_CLASSES = f"{__name__}.{_SourceKeyedLocator.__name__}"
    try:
        return cast(Function, numba.njit(cache=cache_folder() is not None, **_FLAGS)(function))
    finally:
        config.CACHE_LOCATOR_CLASSES = previous


def subroutine(function: Function) -> Function:
    """Compile a function that only compiled code calls. Without a Python wrapper it compiles faster."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_FLAGS)(function))


@contextmanager
def announcing_compilation(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` once if anything in the block has to be compiled, not just loaded."""

    class FirstCompilation(event.Listener):  # type: ignore[misc]
        announced = False

        def on_start(self, _: object) -> None:
            if not self.announced:
                self.announced = True
                announce()

        def on_end(self, _: object) -> None:
            return None

    with event.install_listener("numba:compile", FirstCompilation()):
        yield


@cache
def cache_folder() -> Path | None:
    """The first writable of `LAYCAN_CACHE_DIR`, the user's cache folder and a private temporary one."""
    chosen = os.environ.get("LAYCAN_CACHE_DIR")
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "laycan")
    for folder in [Path(chosen), home] if chosen else [home]:
        if _writable(folder):
            return folder
    if not hasattr(os, "getuid"):
        return None
    fallback = Path(tempfile.gettempdir(), f"laycan-cache-{os.getuid()}")
    # Cached code is executed, so a folder that someone else made in a shared place will not do.
    return fallback if _writable(fallback) and fallback.lstat().st_uid == os.getuid() else None


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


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
    """A hash of a module and of every module of ours that it imports, however indirectly."""
    digest = hashlib.sha256(numba.__version__.encode())
    reached = [path]
    for module in reached:
        source, imports = _source_and_imports(module)
        digest.update(source)
        reached += [imported for imported in dict.fromkeys(imports) if imported not in reached]
    return digest.hexdigest()[:20]


class _SourceKeyedLocator(caching.InTreeCacheLocator):  # type: ignore[misc]
    def __init__(self, py_func: Any, py_file: str) -> None:
        super().__init__(py_func, py_file)
        self._key = source_key(Path(py_file))

    def get_cache_path(self) -> str:
        return f"{cache_folder()}/kernels/{self._key}"

    def get_source_stamp(self) -> str:
        return self._key
