"""The helper decorators of `solvers.jit`, made cheaper to compile for a kernel of many layers.

numba optimises and generates machine code for every helper together with all that it calls, and then again
inside each caller. These helpers are only linked, so that LLVM works once, on the whole kernel.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from solvers import jit


class _LinkedOnly(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # takes the copy that callers get
        for function in self.get_defined_functions():
            function.linkage = "available_externally"  # for which no machine code is made
        super()._finalize_final_module()


class _Pipeline(Compiler):
    def define_pipelines(self) -> Any:
        self.state.library = _LinkedOnly(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        return super().define_pipelines()


def _linked_only(helper: Any) -> Any:
    helper._compiler.pipeline_class = _Pipeline
    return helper


def inline(function: jit.Function) -> jit.Function:
    return _linked_only(jit.inline(function))


def routine(function: jit.Function) -> jit.Function:
    return _linked_only(jit.routine(function))
