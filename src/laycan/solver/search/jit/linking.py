"""Two ways to compile less, both through Numba's private parts."""

from typing import Any

from llvmlite import binding
from numba.core import codegen, compiler, types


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


class ForLinkingOnly(compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _UnfinishedLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


def widening(dispatcher: Any) -> Any:
    """Have one version serve every integer argument. Numba would compile one per width and per constant."""
    template_for = dispatcher.get_call_template

    def widened(kind: Any) -> Any:
        if isinstance(kind, types.BooleanLiteral):
            return types.boolean
        return types.int64 if isinstance(kind, types.Integer) and kind != types.uint64 else kind

    dispatcher.get_call_template = lambda args, keywords: template_for(tuple(map(widened, args)), keywords)
    return dispatcher
