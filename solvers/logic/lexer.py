"""Cuts typed logic into the terminals of grammar.lark."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from solvers.logic.spelling import ADVICE, C_COMMENT, KIND_OF, NUMBER_WORDS, SIGN

_WORD = r"[\w\u0900-\u0eff]+"  # \w lacks the vowel signs of South Asian scripts
_TOKEN = re.compile(rf"[ \t]*(?:({_WORD})|(#.*|//.*|{SIGN}|[^ \t]))")
_LINE_END = re.compile(r"[ \t]*(?:#|$)", re.M)
_INDICES = re.compile(r"(?:\(\w+(?:, ?\w+)*\)|\[\w+(?:, ?\w+)*\]|(?<=_)\{\w+(?:, ?\w+)*\})+")
_K = rf"(\d+|{'|'.join(NUMBER_WORDS)})\b"
_COUNT = re.compile(
    rf"(at[ _-]?most|at[ _-]?least|exactly)[ \t_]*(?:\([ \t]*{_K}[ \t]*[,;]|{_K}[ \t]*(?:of\b)?[ \t]*:?)",
    re.I,
)
_WEIGHT = re.compile(r"weight[ \t]+([^\s:]+)[ \t]*:", re.I)
_BEFORE_LIST = re.compile(r"[ \t]*(?:\\left|\\)?[(\[{]")
# What may stand before a line's first statement: a comment, a premise's number, or the name of a clause set.
_MARGIN = re.compile(
    rf"[ \t]*(?:%.*|```\w*|({C_COMMENT})|\d+[.)](?=[ \t])"
    r"|\(\d+\)(?=[ \t]+[\w(¬~!])(?![ \t]+(?i:v|and|x?or|implies|iff)\b)"
    r"|\w+[ \t]*:?=(?=[ \t]*[\[{]\s*[\[{]))"
)
_KEYWORD_STARTS = ("at", "exactly", "weight")
_NO_INDICES = ADVICE.keys() - {"exists", "weight"}
_ENDS_OPERAND = frozenset(("NAME", "TRUE", "FALSE", "PRIME", "CLOSE"))
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class Token(NamedTuple):
    type: str
    text: str
    start: int
    end: int
    value: str = ""  # a count's k, or a weight


class Fault(Exception):
    """A mistake, and its place in the text."""

    def __init__(self, cause: str, place: int) -> None:
        self.cause, self.place = cause, place


class Lexer:
    """A line end closes a statement unless a bracket is open, and `v` is "or" where no name can stand."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.open: list[Token] = []
        self.c_comments: list[int] = []

    def __iter__(self) -> Iterator[Token]:
        text, match = self.text, _TOKEN.match
        place, last = self._skip_margin(0), Token("_END", "", 0, 0)
        while found := match(text, place):
            (word, sign), place = found.groups(), found.end()
            if word:
                token = self._word(word, place - len(word), last.type in _ENDS_OPERAND)
                place = token.end
            elif kind := KIND_OF.get(sign.lower()):
                if kind == "LAYOUT":
                    continue
                token = Token(kind, sign, place - len(sign), place)
                if kind == "OPEN":
                    if sign[-1] == "{" and last.text[-1:] == "}" and last.type == "CLOSE":
                        yield Token("_COMMA", "", token.start, token.start)  # {a, b} {c}
                    self.open.append(token)
                elif kind == "CLOSE":
                    self._close(token)
            elif sign == "\n":
                if self.open:
                    continue
                token, place = Token("_END", "", place - 1, place - 1), self._skip_margin(place)
            elif sign[0] == "#" or sign[:2] == "//" or (sign == "." and _LINE_END.match(text, place)):
                continue
            else:
                token = Token("UNKNOWN", sign, place - len(sign), place)
            yield (last := token)
        if self.open:
            raise self.unclosed()
        yield Token("_END", "", len(text), len(text))

    def unclosed(self) -> Fault:
        bracket = self.open[-1]
        return Fault(f"this '{bracket.text[-1]}' is never closed", bracket.start)

    def _skip_margin(self, place: int) -> int:
        margin = _MARGIN.match(self.text, place)
        if margin and margin[1]:
            self.c_comments.append(place)
        return margin.end() if margin else place

    def _word(self, word: str, start: int, after_operand: bool) -> Token:
        text, end, lower = self.text, start + len(word), word.lower()
        kind = "_OR" if after_operand and lower == "v" else KIND_OF.get(lower)
        if kind:
            return Token(kind, word, start, end)
        if lower.startswith(_KEYWORD_STARTS):
            if count := _COUNT.match(text, start):
                return self._count(count)
            if weight := _WEIGHT.match(text, start):
                return Token("WEIGHT", weight[0], start, weight.end(), weight[1])
        if (
            text[end : end + 1] in "([{"
            and lower not in _NO_INDICES
            and (indices := _INDICES.match(text, end))
        ):
            return Token("NAME", word + indices[0].replace(" ", ""), start, indices.end())
        return Token("NAME", word, start, end)

    def _count(self, count: re.Match[str]) -> Token:
        kind = "COUNT" if _BEFORE_LIST.match(self.text, count.end()) else "BARE_COUNT"
        if count[2]:
            kind, bracket = "COUNT_CALL", self.text.index("(", count.start())
            self.open.append(Token("OPEN", "(", bracket, bracket + 1))
        return Token(kind, count[0].rstrip(), count.start(), count.end(), count[2] or count[3])

    def _close(self, token: Token) -> None:
        if not self.open:
            raise Fault(f"this '{token.text[-1]}' closes no bracket", token.start)
        opening = self.open.pop().text[-1]
        if _CLOSING[opening] != token.text[-1]:
            raise Fault(
                f"expected '{_CLOSING[opening]}' to close the '{opening}', not '{token.text}'", token.start
            )
