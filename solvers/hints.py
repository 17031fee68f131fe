"""Hints for the compiler and the processor. None changes what a kernel computes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from solvers.arrays import Array

_CACHE_LINE, _HUGE_PAGE = 64, 2**21


def together(arrays: Sequence[Array]) -> list[Array]:
    """Copies in one block. numpy puts a large one on huge pages, which spares misses in the page table."""
    sizes = [array.nbytes + -array.nbytes % _CACHE_LINE for array in arrays]
    if sum(sizes) < _HUGE_PAGE:
        return list(arrays)
    block = np.empty(sum(sizes) + 2 * _HUGE_PAGE, np.uint8)
    starts = np.cumsum([-block.ctypes.data % _HUGE_PAGE, *sizes[:-1]])
    copies = [
        np.ndarray(each.shape, each.dtype, block.data, at) for each, at in zip(arrays, starts, strict=True)
    ]
    for copy, array in zip(copies, arrays, strict=True):
        copy[:] = array
    return copies


@intrinsic
def keep_rolled(typing_context: Any) -> Any:
    """Stop LLVM from unrolling the loop around this call, by an empty piece of assembly.

    Our loops are short and of unpredictable length, so each unrolled part costs one more mispredicted branch.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)
        return context.get_dummy_value()

    return types.none(), generate


@intrinsic
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Start loading `array[index]` into the cache. An index out of range does no harm."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        emit_prefetch(builder, builder.gep(data, [arguments[1]]))
        return context.get_dummy_value()

    return types.none(array, types.int64), generate


def emit_prefetch(builder: Any, address: Any) -> None:
    kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
    function = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind)
    for_reading, into_every_level, as_data = map(cgutils.int32_t, (0, 3, 1))
    builder.call(
        function, [builder.bitcast(address, cgutils.voidptr_t), for_reading, into_every_level, as_data]
    )
