"""Formats that we do not read. Naming one tells the user more than its first strange word would."""

import re

from solvers.errors import InputError

BY_HEADER = {
    "inccnf": "iCNF, with cubes or assumptions",
    "sat": "the DIMACS SAT format",
    "satx": "the DIMACS SAT format",
    "sate": "the DIMACS SAT format",
    "satex": "the DIMACS SAT format",
    "edge": "a DIMACS graph",
    "col": "a DIMACS graph",
    "knf": "KNF, with cardinality constraints",
    "cnf+": "CNF+, with cardinality constraints",
    "wcnf+": "WCNF+, with cardinality constraints",
    "gcnf": "group-oriented CNF",
    "dnf": "DIMACS DNF",
    "pcnf": "projected CNF",
}

_IN_CLAUSES = {
    r"[ae]([ \t]+\d+)*[ \t]+0[ \t]*$": "QDIMACS, with quantifiers",
    r"a([ \t]+-?\d+)*[ \t]+0[ \t]*$": BY_HEADER["inccnf"],
    r"d([ \t]+-?\d+)*[ \t]+0[ \t]*$": "a DRAT proof",
    r"w[ \t]+-?\d+[ \t]+\d*\.\d*[1-9]\d*([ \t]+0)?[ \t]*$": "CNF for weighted model counting",
    r"\{\d+\}([ \t]+-?\d+)+[ \t]+0[ \t]*$": BY_HEADER["gcnf"],
    r"o\d+[ \t]+\d+([ \t]+-?\d+)*[ \t]+0[ \t]*$": "MCNF, with several objectives",
}
_HEADERLESS = {
    r"\*[ \t]*#variable=|(min|max):.*;|([+-]?\d+[ \t]+~?x\d+[ \t]+)+[<>]?=[ \t]*[+-]?\d+": "OPB",
    r"\((set-logic|set-info|declare-(fun|const)|check-sat)\b": "SMT-LIB",
    r"aag([ \t]+\d+){5,9}[ \t]*$": "an AIGER circuit",
    r"(cnf|fof|tff|thf)\([^,\n]+,[ \t]*(axiom|hypothesis|(negated_)?conjecture)\b": "TPTP",
    r"\.(model|inputs|names)\b": "a BLIF circuit",
    r"\w+[ \t]*=[ \t]*(N?AND|X?N?OR|NOT|BUFF?|DFF)\(": "an ISCAS circuit",
    r"#QCIR-": "QCIR, with quantifiers",
    r"(?i:subject to)[ \t]*:?[ \t]*$": "a linear program",
    r"solve[ \t]+(satisfy|minimize|maximize)\b.*;": "MiniZinc",
    r"<\?xml\b|<instance\b": "XML",
    r"(?i:<!doctype html|<html)\b": "a web page",
    r'\A\s*\[?\s*\{\s*"[^"\n]*"\s*:': "JSON",
    r"s[ \t]+((UN)?SATISFIABLE|OPTIMUM FOUND|UNKNOWN)[ \t]*$": "a solver's answer",
}
_SAMPLE = 2**16


def refusal(kind: str, line: int) -> InputError:
    return InputError(f"this is {kind}, which satgui does not read as a formula", line)


def kind_of_line(line: str) -> str | None:
    """The format of which this line, found among DIMACS clauses, is a sign."""
    return next((kind for pattern, kind in _IN_CLAUSES.items() if re.match(pattern, line.strip())), None)


def refuse_foreign(text: str) -> None:
    """For a text that has no `p` line."""
    sample = text[:_SAMPLE]
    for pattern, kind in _HEADERLESS.items():
        if found := re.search(rf"^[ \t]*(?:{pattern})", sample, re.MULTILINE):
            raise refusal(kind, sample.count("\n", 0, found.start()) + 1)
