"""Numba decorators, and a cache of compiled code that notices an edit to any callee.

Numba's own cache looks only at the file a function stands in, and raises where no folder is writable.
"""

import hashlib
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import binding
from numba.core import caching, codegen, compiler, config, event, types

from laycan.cache_folder import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCE_ROOT = Path(__file__).parents[4]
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
    return cast(
        Function,
        _widening(numba.njit(no_cpython_wrapper=True, pipeline_class=_ForLinkingOnly, **_FLAGS)(function)),
    )


class _UnfinishedLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Code that is optimised and made machine code only as a part of the kernel that calls it.

    Numba would do both for each function with all that it calls, again at every level of calls.
    """

    _final_module: Any

    def _optimize_final_module(self) -> None:
        return None

    def _finalize_final_module(self) -> None:
        # Numba writes to each function's environment variable, so those alone must exist at run time.
        code = self._final_module
        variables = [str(variable) for variable in code.global_variables if variable.linkage.name == "common"]
        self._final_module = binding.parse_assembly("\n".join(variables))
        super()._finalize_final_module()
        self._variables, self._final_module = self._final_module, code


class _ForLinkingOnly(compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _UnfinishedLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


def _widening(dispatcher: Any) -> Any:
    """Have one version serve every integer argument. Numba would compile one per width and per constant."""
    template_for = dispatcher.get_call_template

    def widened(kind: Any) -> Any:
        if isinstance(kind, types.BooleanLiteral):
            return types.boolean
        return types.int64 if isinstance(kind, types.Integer) and kind != types.uint64 else kind

    dispatcher.get_call_template = lambda args, keywords: template_for(tuple(map(widened, args)), keywords)
    return dispatcher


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
