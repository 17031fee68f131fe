"""What the grammar cannot decide: whether 1 and T are constants, and what may not mean what it says."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice, pairwise

from solvers.formats.text import quoted
from solvers.logic.lexer import Fault, Lexer
from solvers.logic.tree import Node, Op, Statement

Caution = tuple[int, str]
"""A place in the text, and a warning."""

_CONSTANTS = {"1": Op.TRUE, "0": Op.FALSE, "T": Op.TRUE, "F": Op.FALSE}
_NEIGHBOURS = {"T": "SU", "F": "EG"}
_GLUED_V = re.compile(r"(?:[A-Z]\d*v)+[A-Z]\d*")


def settle(
    lexer: Lexer,
    statements: Sequence[Statement],
    first_uses: Mapping[tuple[str, str], int],
    known: Collection[str],
) -> tuple[list[str], list[Caution]]:
    """Turn the names that are constants into constants. Gives the other names, and the warnings."""
    names = {text: place for (kind, text), place in first_uses.items() if kind == "NAME"}
    cautions = [(place, "read as a comment, since it starts with 'c'") for place in lexer.c_comments[:1]]
    if names.keys() & _CONSTANTS.keys():
        constants = _number_constants(lexer.text, statements, names, known)
        constants |= _letter_constants(names, known, cautions)
        for statement in statements:
            _replace(statement.tree, constants)
        names = {name: place for name, place in names.items() if name not in constants}
    if (place := first_uses.get(("_AND", "^"))) is not None:
        cautions.append((place, "'^' was read as 'and'; write 'xor' for exclusive or, or '&' to be clear"))
    is_algebra = ("_OR", "+") in first_uses or any(kind == "PRIME" for kind, _ in first_uses)
    for found in (_odd_names(names, is_algebra), _odd_layout(lexer.text, statements)):
        cautions += islice(found, 2)
    return list(names), cautions


def hidden_formula(name: str, names: Collection[str]) -> str | None:
    """A warning if the name may be a formula: PvQ, or oneof(a,b) where a and b are variables."""
    indices = name.partition("(")[2].removesuffix(")").split(",") if name.endswith(")") else ()
    if indices and all(each in names and not each.isdigit() for each in indices):
        return f"{quoted(name)} was read as one name, which has nothing to do with {quoted(indices[0])}"
    if "v" not in name or name.startswith("v_"):
        return None
    pieces = [piece.strip("()") for piece in name.split("v")]
    is_formula = all(piece in names and not piece.isdigit() for piece in pieces if piece) and any(pieces)
    if is_formula or _GLUED_V.fullmatch(name):
        return f"{quoted(name)} was read as one name; for 'or', put spaces around the v"
    return None


def _number_constants(
    text: str, statements: Sequence[Statement], names: Mapping[str, int], known: Collection[str]
) -> set[str]:
    """0 and 1, unless variables are numbered: by other numbers, or in lists such as [[1], [-1]]."""
    is_numbered = any(name.isdigit() and name not in _CONSTANTS for name in (*names, *known)) or "1" in known
    if not is_numbered and not any(_lists_a_number(text, each.tree) for each in statements):
        return {"0", "1"}
    if "0" in names:
        raise Fault("among numbered variables, 0 could be false or the end of a clause", names["0"])
    return set()


def _lists_a_number(text: str, tree: Node) -> bool:
    literals = tree.parts if tree.op is Op.OR and "," in text[tree.start : tree.end] else [tree]
    if tree.bracket not in ("[", "{") or not all(each.is_literal for each in literals):
        return False
    return any((each.parts[0] if each.parts else each).name.isdigit() for each in literals)


def _letter_constants(names: Mapping[str, int], known: Collection[str], cautions: list[Caution]) -> set[str]:
    """T and F, if no other name is a capital letter."""
    letters = [letter for letter in _NEIGHBOURS if letter in names and letter not in known]
    others = {name for name in (*names, *known) if name[:1].isupper() and name not in _NEIGHBOURS}
    for letter in letters:
        word = _CONSTANTS[letter].name.lower()
        if not others:
            cautions.append((names[letter], f"'{letter}' was read as {word}; rename it if it is a variable"))
        elif others.isdisjoint(_NEIGHBOURS[letter]):
            cautions.append((names[letter], f"'{letter}' was read as a variable; the constant is '{word}'"))
    return set() if others else set(letters)


def _replace(node: Node, constants: Collection[str]) -> None:
    if node.name in constants:
        node.op, node.name = _CONSTANTS[node.name], ""
    for part in node.parts:
        _replace(part, constants)


def _odd_names(names: Mapping[str, int], is_algebra: bool) -> Iterator[Caution]:
    for name, place in names.items():
        if caution := hidden_formula(name, names):
            yield place, caution
        elif (
            is_algebra
            and 1 < len(name) <= 4
            and name.isalpha()
            and (name.isupper() or set(name) <= names.keys())
        ):
            yield place, f"{quoted(name)} was read as one name; for a product, write {'*'.join(name)}"
        elif name != name.lower() and name.lower() in names:
            yield place, f"{quoted(name)} and {quoted(name.lower())} are different variables"


def _odd_layout(text: str, statements: Sequence[Statement]) -> Iterator[Caution]:
    if len(statements) > 1 and all(text.startswith("- ", each.start) for each in statements):
        yield (
            statements[0].start,
            "the '-' before each statement was read as 'not'; remove it if it is a bullet",
        )
    for one, other in pairwise(statements):
        is_bare = all(each.tree.is_literal and each.tree.bracket in ("", "(") for each in (one, other))
        line = text[text.rfind("\n", 0, one.start) + 1 : one.start] if is_bare else ""
        if is_bare and text[one.end : other.start].strip(" \t") == "," and not line.strip():
            yield one.start, "the comma separates statements, which must all hold; write a clause as {a, b}"
