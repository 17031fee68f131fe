"""A mutable record of numbers and arrays that kernels take by pointer, like a C struct.

numba passes a tuple of arrays by value, seven words an array. With fifty arrays that makes every call, from
Python or between helpers, slow to run and slower to compile. In a kernel, an array of a structure can only be
indexed, from 0, and gives signed integers as int64. NUMBA_BOUNDSCHECK=1 checks the indices as usual.
"""

import operator
from typing import Annotated, Any, ClassVar, get_args, get_type_hints

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typing import templates

from solvers.arrays import Array
from solvers.hints import emit_prefetch

Int8s = Annotated[Array, np.int8]
Int32s = Annotated[Array, np.int32]
Int64s = Annotated[Array, np.int64]
UInt64s = Annotated[Array, np.uint64]
Floats = Annotated[Array, np.float64]

_WORD = ir.IntType(64)


class Structure:
    """Subclasses annotate their fields as int, float or one of the array types above. Numbers start at 0.

    Each field has two words: a number and a spare, or an array's address and length. No two fields may share
    memory, for the compiler is told that they do not.
    """

    dtypes: ClassVar[dict[str, np.dtype]]
    _offsets: ClassVar[dict[str, int]]
    _is_number: ClassVar[Array]
    _numba_type_: ClassVar[Any]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        hints = {name: hint for name, hint in hints.items() if name not in Structure.__annotations__}
        cls._offsets = {name: 2 * place for place, name in enumerate(hints)}
        cls.dtypes = {name: np.dtype(get_args(hint)[1]) for name, hint in hints.items() if get_args(hint)}
        cls._is_number = np.repeat([name not in cls.dtypes for name in hints], 2)
        layout: dict[str, tuple[int, Any]] = {}
        for name, offset in cls._offsets.items():
            if name in cls.dtypes:
                layout[name] = offset, _ArrayType(name, numba.from_dtype(cls.dtypes[name]))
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
        np.copyto(vars(self)["_words"], numbers, where=self._is_number)


def _number(offset: int, view: str) -> property:
    def write(structure: Structure, value: float) -> None:
        vars(structure)[view][offset] = value

    return property(lambda structure: vars(structure)[view][offset], write)


class _StructureType(types.Type):
    """In a kernel, the address of the words."""

    def __init__(self, name: str, layout: dict[str, tuple[int, Any]]) -> None:
        self.layout = layout
        super().__init__(name)


class _ArrayType(types.Type):
    """In a kernel, the address of the field's two words."""

    def __init__(self, field: str, stored: Any) -> None:
        self.stored = stored
        self.item = types.int64 if getattr(stored, "signed", False) else stored
        super().__init__(f"{field}[{stored}]")


@extending.register_model(_StructureType)
@extending.register_model(_ArrayType)
class _AddressModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@extending.unbox(_StructureType)
def _unbox(kind: _StructureType, structure: Any, boxing: Any) -> Any:
    address = boxing.pyapi.object_getattr_string(structure, "_address")
    words = boxing.builder.bitcast(boxing.pyapi.long_as_voidptr(address), _WORD.as_pointer())
    boxing.pyapi.decref(address)
    return extending.NativeValue(words)


@extending.infer_getattr
class _FieldTyping(templates.AttributeTemplate):
    key = _StructureType

    def generic_resolve(self, kind: _StructureType, name: str) -> Any:
        return kind.layout[name][1] if name in kind.layout else None


@templates.infer_global(operator.getitem)
@templates.infer_global(operator.setitem)
class _ItemTyping(templates.AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        array, _, *value = arguments
        if not isinstance(array, _ArrayType):
            return None
        return types.none(array, types.int64, array.stored) if value else array.item(array, types.int64)


def _only_in(field: str, access: Any) -> Any:
    """Tell the compiler that this load or store can meet only those of the same field."""
    node = access.module.add_metadata
    kind = node([field, node(["structure"]), _WORD(0)])
    access.set_metadata("tbaa", node([kind, kind, _WORD(0)]))
    return access


def _field(context: Any, builder: Any, words: Any, offset: int, kind: Any) -> Any:
    slot = builder.gep(words, [_WORD(offset)])
    if isinstance(kind, _ArrayType):
        return slot
    return builder.bitcast(slot, context.get_value_type(kind).as_pointer())


def _data(context: Any, builder: Any, kind: _ArrayType, field: Any) -> Any:
    pointer = context.get_value_type(kind.stored).as_pointer()
    return _only_in("address", builder.load(builder.bitcast(field, pointer.as_pointer())))


def _item(context: Any, builder: Any, kind: _ArrayType, field: Any, index: Any) -> Any:
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, index, builder.load(builder.gep(field, [_WORD(1)])))
    return builder.gep(_data(context, builder, kind, field), [index], inbounds=True)


@extending.lower_getattr_generic(_StructureType)
def _read_field(context: Any, builder: Any, kind: _StructureType, words: Any, name: str) -> Any:
    slot = _field(context, builder, words, *kind.layout[name])
    return slot if isinstance(kind.layout[name][1], _ArrayType) else _only_in(name, builder.load(slot))


@extending.lower_setattr_generic(_StructureType)
def _write_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    (kind, given), (words, value) = signature.args, arguments
    value = context.cast(builder, value, given, kind.layout[name][1])
    _only_in(name, builder.store(value, _field(context, builder, words, *kind.layout[name])))


@extending.lower_builtin(operator.getitem, _ArrayType, types.int64)
def _read_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind = signature.args[0]
    value = _only_in(kind.name, builder.load(_item(context, builder, kind, *arguments)))
    return context.cast(builder, value, kind.stored, kind.item)


@extending.lower_builtin(operator.setitem, _ArrayType, types.int64, types.Any)
def _write_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, (field, index, value) = signature.args[0], arguments
    _only_in(kind.name, builder.store(value, _item(context, builder, kind, field, index)))
    return context.get_dummy_value()


@extending.intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """`solvers.hints.prefetch`, for an array of a structure."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        emit_prefetch(builder, builder.gep(_data(context, builder, array, arguments[0]), [arguments[1]]))
        return context.get_dummy_value()

    return types.none(array, types.int64), generate
