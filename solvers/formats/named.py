"""Named CNF: a clause a line, any token as a name. Most of the work is refusing what is no formula."""

import re
from array import array
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from solvers.arrays import Array
from solvers.errors import InputError
from solvers.formats import limits
from solvers.formats.header import HEADER
from solvers.formats.operators import V, check_counts, check_names
from solvers.formats.text import quoted
from solvers.formula import Formula
from solvers.logic.spelling import NEGATIONS
from solvers.progress import Progress

# Knuth's files have such comments. `~ p` and `~ p & q` are rather logic.
KNUTH_COMMENT = re.compile(r"^~(?:[ \t]+(?![(\[{~]|\w+[ \t]*(?:[&|∧∨→↔]|[-=<]+>|[vV]\b)).*)?$", re.MULTILINE)
_PROSE = re.compile(r"the|is|are|of|and|or|not|this|that|with|(un)?satisfiable|.*[!?]", re.IGNORECASE)

_C = ("c", "C")
_COMMENT_MARKS = (*_C, "~")
_AS_COMMENT = {
    "c": "read as a comment, not as a clause with the name 'c'",
    "~": "read as a comment, since it starts with '~' and a space",
}
_FORM = "named CNF has a clause a line, such as 'rain -wet'"
# An operator inside a word joins two names: a,-b or a∨b.
_NAME = re.compile(
    rf"(?![{NEGATIONS}+#(\"<])(?!.*([∨∧→]|->|[,;|&][{NEGATIONS}]\D))(?=.*[^\W_])\S+(?<![,.;:])"
)
_ROW_OF_CELLS = re.compile(r"[\d.*_-]{9,}|.*\.\..*|([^,;]*[,;]){3}.*|0\d{3,}|.{81,}")


def parse_named(blocks: Sequence[str], progress: Progress, is_chosen: bool = False) -> Formula:
    """If the user has chosen this format, nothing is suspected of being an operator or a count."""
    refuse_header(blocks)
    text = _Text(blocks, progress)
    variables: dict[str, int] = {}
    known: dict[str, int] = {}  # each word as written, with its literal
    first_lines: list[int] = []
    literals, starts = array("i"), array("q", [0])
    clause_lines = array("i")
    comments: dict[str, int] = {}
    for line, words in text.lines():
        if words[0] in _COMMENT_MARKS and text.is_comment(words):
            comments.setdefault(words[0].lower(), line)
            continue
        clause_lines.append(line)
        for word in words:
            if word not in known:
                name, sign = signed_name(word)
                if name not in variables:
                    _check_name(name, word, line)
                    variables[name] = len(variables) + 1
                    first_lines.append(line)
                    limits.require_at_most(len(variables), limits.MAX_VARIABLES, "variables", line)
                known[word] = sign * variables[name]
            literals.append(known[word])
        starts.append(len(literals))
    if not variables:
        raise InputError("there is no formula here: no header and no clause")

    names = list(variables)
    negated = {names[-literal - 1] for literal in known.values() if literal < 0}
    lines = dict(zip(names, first_lines, strict=True))
    signed = negated | {word[1:] for word in known if word[0] == "+"}
    _refuse_prose(lines, signed)
    _refuse_grids(lines, negated, np.diff(starts))
    warnings = [f"line {line}: {_AS_COMMENT[mark]}" for mark, line in comments.items()]
    if not is_chosen:
        warnings += check_names(lines, signed)
        warnings += check_counts(names, np.array(literals), np.array(starts), clause_lines[0])
    if not negated:
        warnings.append("read as named CNF, but no name is ever negated; is this a formula?")
    ordered, numbered = _in_order(names, np.array(literals))
    return Formula(
        len(names),
        numbered,
        np.array(starts),
        names=ordered,
        warnings=tuple(warnings),
        format="named",
        lines=np.array(clause_lines),
    )


def refuse_header(blocks: Sequence[str]) -> None:
    line = 1
    for block in blocks:
        if header := HEADER.search(block):
            at = line + block.count("\n", 0, header.start())
            raise InputError("only comments, which start with 'c', may come before this header", at)
        line += block.count("\n")


def signed_name(word: str) -> tuple[str, int]:
    if word[0] in NEGATIONS:
        return word[1:], -1
    return word.removeprefix("+"), 1


class _Text:
    def __init__(self, blocks: Sequence[str], progress: Progress) -> None:
        self._blocks = blocks
        self._progress = progress

    def lines(self) -> Iterator[tuple[int, list[str]]]:
        """The number and the words of each line that has some, without `#` comments."""
        line = 1
        for index, block in enumerate(self._blocks):
            self._progress(index / len(self._blocks))
            for number, text in enumerate(re.sub(r"#(?<!\S#).*", "", block).split("\n"), line):
                if words := text.split():
                    yield number, words
            line += block.count("\n")

    def is_comment(self, words: list[str]) -> bool:
        """`c -a b` is a clause. `c rules of play` is a comment as in DIMACS, unless c is a name elsewhere."""
        if words[0] == "~":
            is_clause = bool(words[1:]) and all(signed_name(word)[0] in self._names for word in words[1:])
            return not is_clause and bool(KNUTH_COMMENT.match(" ".join(words)))
        if not all(is_name(signed_name(word)[0]) for word in words):
            return True
        if words[0] in self._names:
            return False
        if len(words) == 1:
            return self._has_comments
        return any(word not in self._names and not _is_symbol(word) for word in words[1:])

    @cached_property
    def _has_comments(self) -> bool:
        return any(words[0] in _C and words[1:] and self.is_comment(words) for _, words in self.lines())

    @cached_property
    def _names(self) -> set[str]:
        """Those of the lines that are clauses beyond doubt."""
        lines = (words for _, words in self.lines() if words[0] != "~")
        clauses = (words for words in lines if words[0] not in _C or _has_negation(words))
        return {signed_name(word)[0] for words in clauses for word in words}


def _has_negation(words: list[str]) -> bool:
    return any(word[0] in NEGATIONS and is_name(word[1:]) for word in words)


def _is_symbol(name: str) -> bool:
    return bool(re.fullmatch(r"\w\d*", name))


def needs_a_sign(name: str) -> bool:
    """Whether the name could pass for prose, "or" or a comment's start, if it never had a - or a +."""
    return name in (*_C, *V) or bool(_PROSE.fullmatch(name))


def is_name(name: str) -> bool:
    if name.isalnum():
        return name != "0"
    is_balanced = all(name.count(opening) == name.count(closing) for opening, closing in ("()", "[]", "{}"))
    return is_balanced and name.isprintable() and bool(_NAME.fullmatch(name))


def _check_name(name: str, word: str, line: int) -> None:
    if name == "0":
        raise InputError(
            "clauses that end with 0 need the header 'p cnf VARIABLES CLAUSES' above them; "
            "--format cnf does without, and --format counted skips a first line of counts",
            line,
        )
    if not is_name(name):
        raise InputError(f"not a formula: {quoted(word)} cannot be a name; {_FORM}", line)


def _refuse_prose(first_lines: dict[str, int], signed: set[str]) -> None:
    """A name that is never negated does nothing in a formula, and sentences are made of such names."""
    for name, line in first_lines.items():
        if name not in signed and _PROSE.fullmatch(name):
            raise InputError(f"not a formula: {quoted(name)} reads like part of a sentence; {_FORM}", line)


def _refuse_grids(first_lines: dict[str, int], negated: set[str], lengths: Array) -> None:
    """Grids seem to negate only where they write an empty cell as -1, or start a row with a dash."""
    width = lengths.max()
    is_table = width >= 4 and np.count_nonzero(lengths == width) % width == 0
    if is_table and negated <= {"1"} and all(name.isdigit() for name in first_lines):
        raise InputError(f"not a formula: this looks like a Sudoku grid; {_FORM}", min(first_lines.values()))
    if not negated or (width == 1 and all("-" in name for name in negated)):
        for name, line in first_lines.items():
            if _ROW_OF_CELLS.fullmatch(f"-{name}" if name in negated else name):
                raise InputError(f"not a formula: {quoted(name)} looks like a row of cells; {_FORM}", line)


def _in_order(names: list[str], literals: Array) -> tuple[tuple[str, ...], Array]:
    """Names that are all numbers are sorted, so that 1 2 3 are variables 1, 2 and 3. Others stay as met."""
    if not all(name.isascii() and name.isdigit() and len(name) <= 18 for name in names):
        return tuple(names), literals
    order = np.fromiter((int(name) for name in names), np.int64).argsort(kind="stable")
    numbers = np.empty(len(names) + 1, np.int32)
    numbers[order + 1] = np.arange(1, len(names) + 1)
    return tuple(names[index] for index in order), np.sign(literals) * numbers[np.abs(literals)]
