"""The decorators for the simulator's inner functions, and the random draws they share."""

import random
from types import SimpleNamespace
from typing import Any, cast

from numba.core import codegen, compiler

from laycan.solver.compiled import Function, subroutine

_LIBRARY_PARTS = (
    "_codegen",
    "_ensure_finalized",
    "_final_module",
    "_finalized",
    "_get_module_for_linking",
    "_linking_libraries",
)


class _LinkOnlyLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Code that is only ever linked into a kernel, and so is optimised and turned to machine code there.

    Numba would do both for every function together with all its callees, which takes most of its time.
    """

    def finalize(self) -> None:
        for library in dict.fromkeys(self._linking_libraries):
            self._final_module.link_in(library._get_module_for_linking(), preserve=True)
        self._finalized = True
        self._codegen = SimpleNamespace(set_env=lambda *_: None)

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _LinkOnlyCompiler(compiler.Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        library = _LinkOnlyLibrary(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        # These are Numba's own affair: should they change, it compiles in its usual, slower way.
        if all(hasattr(library, name) for name in _LIBRARY_PARTS):
            self.state.library = library
        return super().define_pipelines()


def routine(function: Function) -> Function:
    """A subroutine that allocates nothing, and so need not count references to the arrays it is handed."""
    dispatcher: Any = subroutine(function)
    dispatcher.targetoptions.update(_nrt=False, forceinline=False)
    dispatcher._compiler.pipeline_class = _LinkOnlyCompiler
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """A routine on the hottest path, where handing over the tables would cost more than the work."""
    dispatcher: Any = routine(function)
    dispatcher.targetoptions["forceinline"] = True
    return cast(Function, dispatcher)


# In compiled code `random` is Numba's generator, of which each thread has its own. Kernels seed it on entry.


@routine
def chance(probability: float) -> bool:
    return random.random() < probability


@routine
def below(count: int) -> int:
    return int(random.random() * count)


@routine
def between(low: float, high: float) -> float:
    return low + (high - low) * random.random()
