"""A statement as a tree: how it is written out, and what its value is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import reduce
from typing import NamedTuple

import numpy as np

from solvers.arrays import Array

MAX_DEPTH = 100  # of operators inside one another; every walk of a tree is recursive


class Op(Enum):
    NAME = "name"
    TRUE = "⊤"
    FALSE = "⊥"
    NOT = "¬"
    AND = "∧"
    OR = "∨"
    XOR = "⊕"
    IMPLIES = "→"
    IFF = "↔"
    ATMOST = "atmost"
    ATLEAST = "atleast"
    EXACTLY = "exactly"
    LIST = "list"  # only while parsing


COUNTS = (Op.ATMOST, Op.ATLEAST, Op.EXACTLY)
_BINARY = (Op.AND, Op.OR, Op.XOR, Op.IMPLIES, Op.IFF)


@dataclass(slots=True, eq=False)
class Node:
    """`start` and `end` are places in the text. Only the parser changes a node."""

    op: Op
    parts: Sequence["Node"] = ()
    start: int = 0
    end: int = 0
    depth: int = 0
    name: str = ""
    bound: int = 0  # the k of a count
    bracket: str = ""  # the outermost one that the text has around it

    @property
    def is_literal(self) -> bool:
        return self.parts[0].is_literal if self.op is Op.NOT else self.op is Op.NAME

    @property
    def range(self) -> tuple[int, int]:
        """How few and how many parts of a count may be true."""
        least = 0 if self.op is Op.ATMOST else self.bound
        return least, len(self.parts) if self.op is Op.ATLEAST else self.bound


class Statement(NamedTuple):
    tree: Node
    start: int
    end: int
    weight: int | None = None  # what it costs if it is false; None if it must hold


Signed = tuple[Node, bool]
"""A node, or with False its negation."""


def written(node: Node, most: int | None = None) -> str:
    """With every bracket that precedence implied, cut short after `most` characters."""
    text = ""
    for piece in _pieces(node, enclosed=False):
        text += piece
        if most is not None and len(text) > most:
            return f"{text[: most - 1]}…"
    return text


def _pieces(node: Node, enclosed: bool) -> Iterator[str]:
    op = node.op
    if op is Op.NOT:
        yield op.value
        yield from _pieces(node.parts[0], enclosed=True)
    elif op in _BINARY:
        for place, part in enumerate(node.parts):
            yield f" {op.value} " if place else "(" if enclosed else ""
            yield from _pieces(part, enclosed=True)
        yield ")" if enclosed else ""
    elif op in COUNTS:
        yield f"{op.value} {node.bound} of ("
        for place, part in enumerate(node.parts):
            yield ", " if place else ""
            yield from _pieces(part, enclosed=False)
        yield ")"
    else:
        yield node.name if op is Op.NAME else op.value


def evaluate(node: Node, values: Mapping[str, Array]) -> Array:
    """Its truth in each of several assignments. This shares nothing with the conversions, and checks them."""
    parts = [evaluate(part, values) for part in node.parts]
    match node.op:
        case Op.NAME:
            return values[node.name]
        case Op.TRUE | Op.FALSE:
            return np.array([node.op is Op.TRUE])
        case Op.NOT:
            return ~parts[0]
        case Op.IMPLIES:
            return ~parts[0] | parts[1]
        case Op.IFF:
            return parts[0] == parts[1]
        case Op.AND | Op.OR | Op.XOR:
            return reduce(
                {Op.AND: np.logical_and, Op.OR: np.logical_or, Op.XOR: np.logical_xor}[node.op], parts
            )
    true, (least, most) = sum(parts, np.zeros(1, int)), node.range
    return (least <= true) & (true <= most)


def spread(node: Node, sign: bool, conjunction: bool) -> list[Signed]:
    """The conjuncts or the disjuncts of a signed node, with negations pushed through and, or and implies."""
    op = node.op
    while op is Op.NOT:
        node, sign = node.parts[0], not sign
        op = node.op
    if op is Op.NAME:
        return [(node, sign)]
    if op is Op.IMPLIES and sign != conjunction:
        return spread(node.parts[0], not sign, conjunction) + spread(node.parts[1], sign, conjunction)
    if op is (Op.AND if sign == conjunction else Op.OR):
        return [each for part in node.parts for each in spread(part, sign, conjunction)]
    return [(node, sign)]
