"""A mutable record of numbers and arrays that kernels take by pointer, like a C struct.

numba passes a tuple of arrays by value, seven words an array. With forty arrays that makes every call, from
Python or between helpers, slow to run and slower to compile. Kernels see a structure's arrays as bare
pointers, without `len` or negative indices; under NUMBA_BOUNDSCHECK=1 they see checked arrays instead.
"""

from typing import Annotated, Any, ClassVar, get_args, get_type_hints

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    unbox,
)
from numba.np.arrayobj import populate_array

from solvers.arrays import Array

Int8s = Annotated[Array, np.int8]
Int32s = Annotated[Array, np.int32]
Int64s = Annotated[Array, np.int64]
UInt64s = Annotated[Array, np.uint64]
Floats = Annotated[Array, np.float64]

_WORD = ir.IntType(64)


class Structure:
    """Subclasses annotate their fields as int, float or one of the array types above. Numbers start at 0.

    Each field has two words: a number and a spare, or an array's address and length.
    """

    dtypes: ClassVar[dict[str, np.dtype]]
    _offsets: ClassVar[dict[str, int]]
    _numba_type_: ClassVar[Any]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        hints = {name: hint for name, hint in hints.items() if name not in Structure.__annotations__}
        cls._offsets = {name: 2 * place for place, name in enumerate(hints)}
        cls.dtypes = {name: np.dtype(get_args(hint)[1]) for name, hint in hints.items() if get_args(hint)}
        layout = {}
        for name, offset in cls._offsets.items():
            if name in cls.dtypes:
                layout[name] = offset, _kernel_array(numba.from_dtype(cls.dtypes[name]))
            else:
                layout[name] = offset, types.float64 if hints[name] is float else types.int64
                setattr(cls, name, _number(offset, "_reals" if hints[name] is float else "_integers"))
        cls._numba_type_ = _StructureType(cls.__name__, layout)

    def __init__(self) -> None:
        words = np.zeros(2 * len(self._offsets), np.int64)
        vars(self).update(_words=words, _integers=words.data, _reals=words.view(np.float64).data)
        vars(self).update(_address=words.ctypes.data)

    def __setattr__(self, name: str, value: Any) -> None:
        offset = self._offsets[name]
        if name in self.dtypes:
            value = np.ascontiguousarray(value, self.dtypes[name])
            integers = vars(self)["_integers"]
            integers[offset], integers[offset + 1] = value.ctypes.data, len(value)
        object.__setattr__(self, name, value)

    def numbers(self) -> Array:
        """A copy of all the fields that are not arrays, for `set_numbers`."""
        return vars(self)["_words"].copy()

    def set_numbers(self, numbers: Array) -> None:
        words = vars(self)["_words"]
        np.copyto(words, numbers, where=self._numba_type_.is_number)


def _number(offset: int, view: str) -> property:
    def write(structure: Structure, value: float) -> None:
        vars(structure)[view][offset] = value

    return property(lambda structure: vars(structure)[view][offset], write)


def _kernel_array(item: Any) -> Any:
    return types.Array(item, 1, "C") if numba.config.BOUNDSCHECK else types.CPointer(item)


class _StructureType(types.Type):
    def __init__(self, name: str, layout: dict[str, tuple[int, Any]]) -> None:
        self.layout = layout
        self.is_number = np.repeat([isinstance(kind, types.Number) for _, kind in layout.values()], 2)
        super().__init__(name)


@register_model(_StructureType)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _StructureType) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = _StructureType

    def generic_resolve(self, kind: _StructureType, name: str) -> Any:
        return kind.layout[name][1] if name in kind.layout else None


@unbox(_StructureType)
def _unbox(kind: _StructureType, structure: Any, boxing: Any) -> Any:
    address = boxing.pyapi.object_getattr_string(structure, "_address")
    pointer = boxing.builder.bitcast(boxing.pyapi.long_as_voidptr(address), _WORD.as_pointer())
    boxing.pyapi.decref(address)
    return NativeValue(pointer)


def _slot(context: Any, builder: Any, words: Any, offset: int, kind: Any) -> Any:
    return builder.bitcast(builder.gep(words, [_WORD(offset)]), context.get_value_type(kind).as_pointer())


@lower_getattr_generic(_StructureType)
def _read(context: Any, builder: Any, kind: _StructureType, words: Any, name: str) -> Any:
    offset, field = kind.layout[name]
    if isinstance(field, types.Number):
        return builder.load(_slot(context, builder, words, offset, field))
    data = builder.load(_slot(context, builder, words, offset, types.CPointer(field.dtype)))
    # Only Python replaces arrays, so the compiler may keep their addresses in registers.
    data.set_metadata("invariant.load", builder.module.add_metadata([]))
    if isinstance(field, types.CPointer):
        return data
    length = builder.load(_slot(context, builder, words, offset + 1, types.int64))
    array, item = context.make_array(field)(context, builder), _WORD(field.dtype.bitwidth // 8)
    populate_array(array, data=data, shape=[length], strides=[item], itemsize=item, meminfo=None)
    return array._getvalue()


@lower_setattr_generic(_StructureType)
def _write(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    (kind, given), (words, value) = signature.args, arguments
    offset, field = kind.layout[name]
    builder.store(context.cast(builder, value, given, field), _slot(context, builder, words, offset, field))
