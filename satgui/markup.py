"""HTML and LaTeX for exports, in which users' text stays text."""

import unicodedata
from functools import cache

import jinja2

from satgui.bundled import asset

_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"}
    | {"–": "--", "−": "$-$", "µ": r"$\mu$", "×": r"$\times$", "…": r"\dots{}"}
    | {"¬": r"$\lnot$", "∨": r"$\lor$", "∧": r"$\land$", "→": r"$\rightarrow$", "↔": r"$\leftrightarrow$"}
    | {"≤": r"$\le$", "≥": r"$\ge$", "≠": r"$\ne$", "ε": r"$\varepsilon$", "·": r"$\cdot$"}
)


def render(template: str, **values: object) -> str:
    """Fill in one of assets/templates, escaping every value."""
    return _templates().get_template(template).render(values)


def latex(text: str) -> str:
    """On one line. A letter that pdfLaTeX cannot set is spelled by its code, so the document still builds."""
    escaped = unicodedata.normalize("NFC", " ".join(text.split())).translate(_LATEX)
    return "".join(each if _is_latin(each) else f"(U+{ord(each):04X})" for each in escaped)


def _is_latin(character: str) -> bool:
    accented = character < "\u017f" and unicodedata.normalize("NFD", character)[0].isascii()
    return character.isprintable() and (accented or character in "ßæÆøØłŁœŒ‘’“”")


@cache
def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(asset("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
