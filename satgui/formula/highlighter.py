"""Colours the operators, keywords and comments of a formula's text."""

import re

from PySide6.QtGui import QColor, QSyntaxHighlighter

from satgui.ui.theme import colours
from solvers.logic.spelling import KIND_OF, SIGN

_PLAIN = ("OPEN", "CLOSE", "_COMMA", "_SEMICOLON", "LAYOUT")
_SIGNS = re.escape("".join(each for each, kind in KIND_OF.items() if len(each) == 1 and kind not in _PLAIN))
_WORDS = "|".join(each for each in KIND_OF if each.isalpha())
_OPERATOR = re.compile(
    rf"{SIGN}|[{_SIGNS}]|\b(?:{_WORDS}|at ?most|at ?least|exactly|of|weight)\b|(?<=[\w)\]'] )v(?= \S)", re.I
)
# `c` alone would be a name, so a comment needs a word after it.
_COMMENT = re.compile(r"(?<!\S)#.*|^\s*[cC]\s+(?!(?i:and|x?or|implies|iff)\b)\w[^\s-].*")
_KEYWORD = re.compile(r"^\s*(p\s+m?w?cnf\b.*|[whx](?=\s+-?\d))")
_END = re.compile(r"(?<=\d )\s*0\s*$")


class Highlighter(QSyntaxHighlighter):
    is_logic = False

    def highlightBlock(self, text: str) -> None:
        own = (
            [(_OPERATOR, colours.accent)]
            if self.is_logic
            else [(_END, colours.faint), (_KEYWORD, colours.accent)]
        )
        for pattern, colour in (*own, (_COMMENT, colours.muted)):
            for found in pattern.finditer(text):
                self.setFormat(units(text[: found.start()]), units(found[0]), QColor(colour))


def units(text: str) -> int:
    """Qt counts positions in UTF-16."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2
