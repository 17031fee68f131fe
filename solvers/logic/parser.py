"""Typed logic as a list of statements, or an error that points at its column."""

import re
from collections.abc import Collection
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from solvers.errors import InputError
from solvers.formats import limits
from solvers.formats.text import quoted
from solvers.logic import doubts
from solvers.logic.builder import Builder
from solvers.logic.lexer import Fault, Lexer, Token
from solvers.logic.spelling import ADVICE, BINARY
from solvers.logic.tree import Op, Statement
from solvers.progress import Progress, unwatched

_TOKENS_PER_REPORT = 4096
_NEEDS_OPERAND = (*BINARY, "NOT", "IF", "_THEN", "WEIGHT", "BARE_COUNT", "COUNT_CALL", "_COMMA", "OPEN")
_STARTS_OPERAND = ("NAME", "TRUE", "FALSE", "NOT", "OPEN", "COUNT", "COUNT_CALL")
_EMPTY_LIST = re.compile(r"\\?[\[{]\s*\\?[\]}]")


class Script(NamedTuple):
    text: str
    statements: list[Statement]
    names: list[str]  # as they first appear
    warnings: list[str]


def parse_logic(text: str, progress: Progress = unwatched, known: Collection[str] = ()) -> Script:
    """`text` has been through `clean`. The `known` names are never constants, even T or 1."""
    limits.require_at_most(len(text), limits.MAX_LOGIC_CHARACTERS, "characters of typed logic")
    lexer = Lexer(text)
    try:
        statements, first_uses = _parse(lexer, progress)
        if not statements:
            raise InputError("there is no formula here: no statement")
        start, end = statements[0].start, statements[0].end
        if len(statements) == 1 and statements[0].tree.op is Op.FALSE and _is_whole(text, start, end):
            raise Fault("this could be the empty clause or no clause at all; write false or true", start)
        names, cautions = doubts.settle(lexer, statements, first_uses, known)
    except Fault as fault:
        line, column = _position(text, fault.place)
        raise InputError(fault.cause, line, column=column) from None
    warnings = [f"line {_position(text, place)[0]}: {caution}" for place, caution in sorted(cautions)]
    return Script(text, statements, names, warnings)


def _is_whole(text: str, start: int, end: int) -> bool:
    """Whether these are empty brackets with no others around them."""
    return bool(_EMPTY_LIST.fullmatch(text, start, end)) and not text[:start].rstrip().endswith(("[", "{"))


@cache
def _grammar() -> Any:
    from lark import Lark  # slow to import, and most formulas are DIMACS

    source = files("solvers.logic").joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(source, parser="lalr", lexer="basic", start="text", transformer=Builder())


def _parse(lexer: Lexer, progress: Progress) -> tuple[list[Statement], dict[tuple[str, str], int]]:
    """The statements, and where each kind and spelling of token is first used."""
    from lark import UnexpectedToken

    feed = _grammar().parse_interactive("").parser_state.feed_token
    first_uses: dict[tuple[str, str], int] = {}
    last = Token("_END", "", 0, 0)
    for count, token in enumerate(lexer):
        try:
            feed(token)
        except UnexpectedToken as error:
            raise _explained(lexer, last, token, error.expected) from None
        first_uses.setdefault(token[:2], token.start)
        last = token
        if count % _TOKENS_PER_REPORT == 0:
            progress(token.start / max(len(lexer.text), 1))
    return feed(last._replace(type="$END"), is_end=True), first_uses


def _explained(lexer: Lexer, last: Token, token: Token, expected: Collection[str]) -> Fault:
    """Why the token cannot follow the last one."""
    found = "the end of the line" if token.type == "_END" else quoted(token.text)
    still_open = [each for each in lexer.open if each.start < token.start]
    if still_open and "\n" in lexer.text[last.end : token.start] and last.type not in _NEEDS_OPERAND:
        rest = lexer.text[token.start :]
        if sum(map(rest.count, ")]}")) - sum(map(rest.count, "([{")) < len(still_open):
            return Fault(f"this '{still_open[-1].text[-1]}' is never closed", still_open[-1].start)
    for each in (token, last):
        if advice := ADVICE.get(each.text.lower()):
            return Fault(f"{quoted(each.text)} is not understood here; {advice}", each.start)
    if token.type == "UNKNOWN":
        return Fault(f"{found} is not an operator, a bracket or part of a name", token.start)
    if token.type == "WEIGHT":
        return Fault("a weight stands at the start of its statement", token.start)
    if token.type == "BARE_COUNT" or (token.type in BINARY and not _is_in_formula(expected, last)):
        return Fault("inside a formula, a count needs brackets: 'atmost 1 of (a, b, c)'", token.start)
    if last.type in ("_END", "_SEMICOLON"):
        return Fault(f"a statement cannot start with {found}", token.start)
    if last.type in _NEEDS_OPERAND:
        return Fault(f"expected a name or a bracket after {quoted(last.text)}, not {found}", token.start)
    if token.type in _STARTS_OPERAND:
        is_glued = token.type == "NOT" and token.start == last.end
        is_worded = token.type == last.type == "NAME" and not token.text.isdigit()
        advice = "; join the words of a name with _" if is_glued or is_worded else ""
        return Fault(f"expected an operator between {quoted(last.text)} and {found}{advice}", token.start)
    if "_THEN" in expected and token.type == "_END":
        return Fault("expected 'then' after 'if'", token.start)
    return Fault(f"did not expect {found} after {quoted(last.text)}", token.start)


def _is_in_formula(expected: Collection[str], last: Token) -> bool:
    """After a name, only a count's bare list cannot go on with an operator."""
    return last.type != "NAME" or "_AND" in expected


def _position(text: str, place: int) -> tuple[int, int]:
    return text.count("\n", 0, place) + 1, place - text.rfind("\n", 0, place)
