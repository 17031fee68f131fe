"""Builds statements as the grammar's rules are matched, and gives lists their meaning."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from solvers.formats.text import quoted
from solvers.formula import MAX_WEIGHT
from solvers.logic.lexer import Fault, Token
from solvers.logic.spelling import NUMBER_WORDS
from solvers.logic.tree import COUNTS, MAX_DEPTH, Node, Op, Statement


class Builder:
    """Each method gets what its rule matched: tokens, and the results of other rules."""

    def text(self, sentences: list[list[Statement]]) -> list[Statement]:
        return [statement for sentence in sentences for statement in sentence]

    def sentence(self, items: list[Any]) -> list[Statement]:
        weight = items.pop(0) if isinstance(items[0], Token) else None
        for item, following in pairwise(items):
            if item.op in COUNTS and len(item.parts) == 1:
                raise Fault("put the whole list of this count in one pair of brackets", following.start)
        trees = [tree for item in items for tree in _members(item)]
        if weight is None:
            return [Statement(tree, tree.start, tree.end) for tree in trees]
        if len(trees) > 1:
            raise Fault("a weight is for one statement; join these with 'and' or 'or'", trees[1].start)
        return [Statement(trees[0], weight.start, items[0].end, _weight(weight))]

    def iff(self, parts: list[Node]) -> Node:
        return _node(Op.IFF, parts, parts[0].start, parts[1].end)

    def implies(self, parts: list[Node]) -> Node:
        return _node(Op.IMPLIES, parts, parts[0].start, parts[1].end)

    def if_then(self, parts: list[Any]) -> Node:
        return _node(Op.IMPLIES, parts[1:], parts[0].start, parts[2].end)

    def xor(self, parts: list[Node]) -> Node:
        return _chained(Op.XOR, *parts)

    def or_(self, parts: list[Node]) -> Node:
        return _chained(Op.OR, *parts)

    def and_(self, parts: list[Node]) -> Node:
        return _chained(Op.AND, *parts)

    def not_(self, parts: list[Any]) -> Node:
        return _node(Op.NOT, parts[1:], parts[0].start, parts[1].end)

    def primed(self, parts: list[Any]) -> Node:
        return _node(Op.NOT, parts[:1], parts[0].start, parts[1].end)

    def name(self, tokens: list[Token]) -> Node:
        return Node(Op.NAME, (), tokens[0].start, tokens[0].end, 0, tokens[0].text)

    def constant(self, tokens: list[Token]) -> Node:
        return Node(Op[tokens[0].type], (), tokens[0].start, tokens[0].end)

    def group(self, parts: list[Any]) -> Node:
        opening, *items, closing = parts
        node = items[0] if len(items) == 1 and items[0].op is not Op.LIST else Node(Op.LIST, items)
        node.start, node.end, node.bracket = opening.start, closing.end, opening.text[-1]
        return node

    def count(self, parts: list[Any]) -> Node:
        return _count(parts[0], [part for part in parts if isinstance(part, Node)], parts[-1].end)

    def bare_count(self, parts: list[Any]) -> Node:
        return _count(parts[0], parts[1:], parts[-1].end)


def _node(op: Op, parts: list[Node], start: int, end: int) -> Node:
    depth = 0
    for part in parts:
        if part.parts or part.op is Op.LIST:
            depth = max(depth, _operand_depth(part))
    return Node(op, parts, start, end, depth + 1)


def _operand_depth(node: Node) -> int:
    if node.op is Op.LIST:
        cause = "a list cannot be part of a formula; join its members with 'and' or 'or'"
        raise Fault(cause if node.parts else "there is nothing between these brackets", node.start)
    if node.depth >= MAX_DEPTH:
        raise Fault(f"operators are nested more deeply than the limit of {MAX_DEPTH}", node.start)
    return node.depth


def _chained(op: Op, left: Node, right: Node) -> Node:
    """A run of one associative operator is one node, so that its length does not count as depth."""
    if left.op is not op:
        return _node(op, [left, right], left.start, right.end)
    assert isinstance(left.parts, list)
    left.parts.append(right)
    left.end, left.depth, left.bracket = right.end, max(left.depth, _operand_depth(right) + 1), ""
    return left


def _count(token: Token, items: Sequence[Node], end: int) -> Node:
    while len(items) == 1 and items[0].op is Op.LIST:
        items = items[0].parts
    word = re.match(r"at.?most|at.?least|exactly", token.text.lower())
    assert word is not None
    node = _node(Op(re.sub(r"[ _-]", "", word[0])), list(items), token.start, end)
    k = token.value.lower()
    if len(k) > 9:
        raise Fault(f"the count {quoted(k)} is too large", token.start)
    node.bound = NUMBER_WORDS.index(k) if k in NUMBER_WORDS else int(k)
    return node


def _weight(token: Token) -> int:
    if not re.fullmatch(r"[0-9]{1,19}", token.value) or int(token.value) > MAX_WEIGHT:
        place = token.start + token.text.index(token.value, len("weight"))
        raise Fault(f"a weight is a whole number from 0 to 2^63 - 1, not {quoted(token.value)}", place)
    return int(token.value)


def _members(item: Node) -> Sequence[Node]:
    """A list of literals is a clause. A list of clauses or of formulas holds so many statements."""
    if item.op is not Op.LIST:
        return [item]
    if item.bracket == "(" and not (item.parts and all(map(_is_clause, item.parts))):
        cause = "commas in round brackets could mean 'and' or 'or'; write a clause as {a, b}"
        raise Fault(cause if item.parts else "there is nothing between these brackets", item.start)
    bare = [part for part in item.parts if part.is_literal and not part.bracket]
    if not item.parts or (bare and all(part.is_literal and not _is_clause(part) for part in item.parts)):
        return [_clause(item)]
    if bare and any(map(_is_clause, item.parts)):
        raise Fault("this literal stands among clauses; give it brackets of its own", bare[0].start)
    return [_clause(part) if part.op is Op.LIST else part for part in item.parts]


def _is_clause(node: Node) -> bool:
    return node.op is Op.LIST or (node.is_literal and node.bracket in ("[", "{"))


def _clause(node: Node) -> Node:
    for part in node.parts:
        if not part.is_literal or _is_clause(part):
            raise Fault("a clause holds only names and negated names", part.start)
    clause = _node(Op.OR if node.parts else Op.FALSE, list(node.parts), node.start, node.end)
    clause.bracket = node.bracket
    return clause
