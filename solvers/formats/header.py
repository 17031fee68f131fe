"""The `p` line of DIMACS and its weighted relatives."""

import re
from dataclasses import dataclass

from solvers.errors import InputError
from solvers.formats import limits
from solvers.formats.text import quoted

# `p q r` is a clause of named CNF, so a header needs a known format, or a word and two counts.
HEADER = re.compile(r"^[ \t]*p[ \t]+(?:m?w?cnf\b|[a-z+]{3,}[ \t]+\d+[ \t]+\d+[ \t]*$).*", re.I | re.M)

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


def parse_header(text: str, line: int) -> Header:
    _, kind, *counts = re.sub(r"(?<=\d)\s+[c#].*", "", text.lower()).split()
    if kind not in _FORMS:
        raise InputError(f"the format {quoted(kind)} is not one of {', '.join(_FORMS)}", line)
    sizes = (2, 3) if kind == "wcnf" else (2,)
    if len(counts) not in sizes or not all(re.fullmatch("[0-9]{1,100}", count) for count in counts):
        raise InputError(f"the header should be '{_FORMS[kind]}', not {quoted(text.strip())}", line)
    header = Header(kind, *map(int, counts))
    limits.require_at_most(header.variables, limits.MAX_VARIABLES, "variables", line)
    limits.require_at_most(header.clauses, limits.MAX_CLAUSES, "clauses", line)
    return header
