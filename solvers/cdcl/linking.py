"""The helper decorators of `solvers.jit`, made cheaper to compile for a kernel of many layers.

numba optimises and generates machine code for every helper together with all that it calls, and then again
inside each caller. These helpers are only linked, so that LLVM works once, on the whole kernel. A technique
that many searches never reach is not even linked: see `on_demand`.
"""

from typing import Any, get_type_hints

import numpy as np
from llvmlite import ir
from numba import extending, typeof, types
from numba.core import cgutils
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.typing import templates

from solvers import jit
from solvers.trace import Trace

_NUMBA_TYPES = {int: types.int64, float: types.float64, bool: types.boolean, type(None): types.none}
_NUMBA_TYPES[Trace] = typeof(
    Trace(
        np.zeros(0, np.int64),
        np.zeros((0, 0, 0)),
        *(np.zeros(0, each) for each in (np.uint8, np.int8, np.int32)),
    )
)
_techniques: dict[str, tuple[Any, Any]] = {}  # by qualified name: the kernel and its signature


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
    template = helper.get_call_template  # would compile it again for each constant that it is given
    helper.get_call_template = lambda given, keywords: template(tuple(map(types.unliteral, given)), keywords)
    return helper


def inline(function: jit.Function) -> jit.Function:
    return _linked_only(jit.inline(function))


def routine(function: jit.Function) -> jit.Function:
    return _linked_only(jit.routine(function))


def on_demand(function: jit.Function) -> jit.Function:
    """A routine that is compiled, or loaded from the cache, when a running kernel first calls it.

    Its annotations are its signature: structures, Trace, int, float and bool. Python cannot call it.
    """
    hints = get_type_hints(function).values()
    *arguments, result = (_NUMBA_TYPES.get(hint) or hint._numba_type_ for hint in hints)
    name, signature = f"{function.__module__}.{function.__qualname__}", result(*arguments)
    _techniques[name] = jit.kernel(function), signature

    class Typing(templates.ConcreteTemplate):
        key, cases = staticmethod(function), (signature,)

    templates.infer_global(function, types.Function(Typing))

    @extending.lower_builtin(function, *arguments)
    def call(context: Any, builder: Any, _: Any, values: Any) -> Any:
        kind = context.call_conv.get_function_type(result, arguments)
        callee = builder.inttoptr(_linked_address(context, builder, name), kind.as_pointer())
        status, value = context.call_conv.call_function(builder, callee, result, arguments, values)
        with cgutils.if_unlikely(builder, status.is_error):
            context.call_conv.return_status_propagate(builder, status)
        return value

    return function


def compile_techniques() -> None:
    """All that have been imported."""
    for name in list(_techniques):
        _address(name)


def _address(name: str) -> int:
    kernel, signature = _techniques[name]
    kernel.compile(signature)
    compiled = kernel.overloads[signature.args]
    return compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)


def _linked_address(context: Any, builder: Any, name: str) -> Any:
    """Code that asks Python for the address once, and keeps it in a global word."""
    word = cgutils.add_global_variable(builder.module, cgutils.intp_t, f"address.{name}")
    word.linkage, word.initializer = "internal", ir.Constant(cgutils.intp_t, 0)
    with cgutils.if_unlikely(builder, cgutils.is_null(builder, builder.load(word))):
        python = context.get_python_api(builder)
        lock = python.gil_ensure()
        lookup, key = (python.unserialize(python.serialize_object(each)) for each in (_address, name))
        address = python.call_function_objargs(lookup, [key])
        python.decref(lookup)
        python.decref(key)
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, address)):
            python.gil_release(lock)
            context.call_conv.return_exc(builder)
        builder.store(builder.ptrtoint(python.long_as_voidptr(address), cgutils.intp_t), word)
        python.decref(address)
        python.gil_release(lock)
    return builder.load(word)
