"""Words of a text without a header that might be an operator, a list or a count rather than a name."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats.text import quoted
from solvers.logic.doubts import hidden_formula
from solvers.logic.spelling import KIND_OF, NEGATIONS, OPERATOR_WORDS

V = ("v", "V")

_SIGNS = re.escape("".join(each for each in KIND_OF if len(each) == 1 and each not in "-–—()[]{},;'’′"))
_WORDS = "|".join(sorted(OPERATOR_WORDS))
_OPERATOR = re.compile(
    rf"[{_SIGNS}∀∃∴⊢⊨←↑↓]|[-=–—]>|<[-=]|['’′]$|^[{NEGATIONS}>(\[{{]|^$|\\[/a-zA-Z]|/\\|^[vV]-[^\W\d]"
    rf"|^(?i:{_WORDS}|(?:at[_-]?most|at[_-]?least|exactly)\w*|most|least)(?:$|[(\[{{:])"
)
_JOINT = re.compile(rf"[{_SIGNS}=<>/,;:()\[\]{{}}-]+|(?<!\d)\.")
# These are names more often than logic, so they get only a warning.
COMMON_NAMES = ("true", "false", "weight", "exists", "most", "least", "imp", "eqv")
_OPTIONS = "--format named reads it as a name"
_MOST_WARNINGS = 3


def might_be_logic(name: str) -> bool:
    """For a word without its sign."""
    return bool(_OPERATOR.search(name))


def check_names(lines: Mapping[str, int], signed: Collection[str]) -> list[str]:
    """Warnings about names, given with their first lines. The clearest cases are refused."""
    warnings = []
    for name, line in lines.items():
        if name.isdigit():
            continue
        is_word = name.lower() in OPERATOR_WORDS
        pieces = [] if name.isalnum() else [piece.lstrip(NEGATIONS) for piece in _JOINT.split(name) if piece]
        joins_names = len(pieces) > 1 and all(piece in lines for piece in pieces)
        if is_word and name in signed:
            continue
        if is_word or (might_be_logic(name) and not name.isalpha()):
            is_clear = name.lower() not in COMMON_NAMES if is_word else joins_names and name not in signed
            if is_clear:
                cause = (
                    f"{quoted(name)} looks like an operator, in a text that is not typed logic; {_OPTIONS}"
                )
                raise InputError(cause, line)
            warnings.append(f"line {line}: {quoted(name)} was read as a name, not as logic")
        elif (joins_names or re.search("[,;]-", name)) and not name.endswith((")", "]", "}")):
            warnings.append(f"line {line}: {quoted(name)} was read as one name")
        elif caution := hidden_formula(name, lines):
            warnings.append(f"line {line}: {caution}")
    return warnings[:_MOST_WARNINGS]


def check_counts(names: Sequence[str], literals: Array, starts: Array, first_line: int) -> Iterator[str]:
    """Warnings about numbers that may count things: on the first line, or at the start of every line."""
    numbers = np.array([0, *(int(name) if name.isdecimal() and len(name) <= 18 else -1 for name in names)])
    values = np.where(literals > 0, numbers[np.abs(literals)], -1)
    first, clauses = values[: starts[1]].tolist(), len(starts) - 2
    if clauses and len(first) <= 3 and min(first) > 0:
        rest = np.unique(np.abs(literals[starts[1] :]))
        if _may_count(first, clauses, len(rest), int(numbers[rest].max())):
            yield (
                f"line {first_line}: this may be a count of variables or clauses, but was read as a clause; "
                "--format counted skips it"
            )
    firsts = values[starts[:-1]]
    if clauses and (firsts == np.diff(starts) - 1).all():
        yield "each line's first number may be a count of its literals, but was read as a literal"
    elif clauses > 1 and np.diff(starts).min() > 1 and (firsts == np.arange(1, len(firsts) + 1)).all():
        yield "each line's first number may be its own number, but was read as a literal"


def _may_count(first: list[int], clauses: int, variables: int, largest: int) -> bool:
    """`largest` is the highest numbered name in the other clauses, or -1 if none of them is a number."""
    if largest < 0 or len(first) == 1:
        return largest < 0 or first[0] in (clauses, variables, largest)
    one, other = first[:2]
    is_in_order = (one >= variables and other == clauses) or (one == largest and len(first) == 2)
    return is_in_order or (one == clauses and other >= variables and len(first) == 2)
