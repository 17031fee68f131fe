"""The `p` line of DIMACS and its weighted relatives."""

import re
from dataclasses import dataclass
from fractions import Fraction

from solvers.errors import InputError
from solvers.formats import foreign, limits
from solvers.formats.text import quoted

# `p q r` is a clause of named CNF, so a header needs a known format, or a word and two counts.
HEADER = re.compile(
    r"^[ \t]*p[ \t]+(?:m?w?cnf\b|inccnf\b|sat(?:e?x?)[ \t]+\d+[ \t]*$|gcnf[ \t]+\d"
    r"|(?!(?:and|not|xor|iff|implies)\b)[a-z+]{3,}[ \t]+\d+[ \t]+\d+[ \t]*$).*",
    re.I | re.M,
)
_REAL = re.compile(
    r"(?<!\S)-?[0-9]{1,30}(?:\.[0-9]{0,30}(?:e[-+]?0?[0-9]{1,2})?|e[-+]?0?[0-9]{1,2})(?!\S)", re.I
)

_FORMS = {
    "cnf": "p cnf VARIABLES CLAUSES",
    "mwcnf": "p mwcnf VARIABLES CLAUSES",
    "wcnf": "p wcnf VARIABLES CLAUSES [TOP]",
}


@dataclass(frozen=True)
class Header:
    kind: str
    variables: int
    clauses: int
    top: int | None = None  # WCNF: a clause of this weight or more is hard


def parse_header(text: str, line: int, format: str = "auto") -> Header:
    """Weights are often written under `p cnf`, so `format` may overrule that header, and no other."""
    _, kind, *counts = re.sub(r"(?<=\d)\s+[c#].*", "", without_fractions(text).lower()).split()
    kind = "cnf" if kind in ("xcnf", "xnf") else kind
    if kind in foreign.BY_HEADER:
        raise foreign.refusal(f"{foreign.BY_HEADER[kind]} ({quoted(kind)})", line)
    if kind not in _FORMS:
        raise InputError(f"the format {quoted(kind)} is not one of {', '.join(_FORMS)}", line)
    if format not in ("auto", kind):
        if kind != "cnf":
            raise InputError(f"the header says {kind}, so this cannot be read as {format}", line)
        kind = format
    if kind == "cnf" and len(counts) == 3:
        raise InputError(
            "a third number after 'p cnf' may be WCNF's top weight; --format wcnf reads it so", line
        )
    sizes = (2, 3) if kind == "wcnf" else (2,)
    if len(counts) not in sizes or not all(re.fullmatch("[0-9]{1,100}", count) for count in counts):
        raise InputError(f"the header should be '{_FORMS[kind]}', not {quoted(text.strip())}", line)
    header = Header(kind, *map(int, counts))
    limits.require_at_most(header.variables, limits.MAX_VARIABLES, "variables", line)
    limits.require_at_most(header.clauses, limits.MAX_CLAUSES, "clauses", line)
    return header


def without_fractions(text: str) -> str:
    """Whole numbers that a script wrote as 2.0 or 1e+06, as digits. Other numbers stay."""

    def whole(number: re.Match[str]) -> str:
        value = Fraction(number[0])
        return str(value) if value.denominator == 1 else number[0]

    return _REAL.sub(whole, text)
