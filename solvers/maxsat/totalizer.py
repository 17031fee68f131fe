"""Counting true literals in unary, by a tree that grows only as far as it is asked (Martins and others)."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Totalizer(NamedTuple):
    """`outputs[k]` is forced true when more than k of the `size` inputs are. Literals are codes."""

    size: int
    outputs: tuple[int, ...]
    halves: tuple["Totalizer", ...] = ()


def totalizer(inputs: Sequence[int]) -> Totalizer:
    """With no outputs yet."""
    if len(inputs) == 1:
        return Totalizer(1, (inputs[0],))
    middle = len(inputs) // 2
    return Totalizer(len(inputs), (), (totalizer(inputs[:middle]), totalizer(inputs[middle:])))


def extended(
    tree: Totalizer, count: int, new_literal: Callable[[], int], clauses: list[Sequence[int]]
) -> Totalizer:
    """The tree with up to `count` outputs. The clauses that they need are appended."""
    had, count = len(tree.outputs), min(count, tree.size)
    if count <= had:
        return tree
    left, right = (extended(half, count, new_literal, clauses) for half in tree.halves)
    outputs = tree.outputs + tuple(new_literal() for _ in range(had, count))
    for total in range(had + 1, count + 1):
        for on_left in range(max(total - right.size, 0), min(total, left.size) + 1):
            shares = ((left, on_left), (right, total - on_left))
            clauses.append(
                [outputs[total - 1], *(half.outputs[share - 1] ^ 1 for half, share in shares if share)]
            )
    return Totalizer(tree.size, outputs, (left, right))
