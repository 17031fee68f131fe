"""The terms of assets/glossary.toml, and where they stand in a text."""

import re
import tomllib
from functools import cache
from typing import NamedTuple

from satgui.bundled import asset


class Term(NamedTuple):
    name: str
    text: str
    also: tuple[str, ...] = ()
    common: bool = False  # in nearly every sentence, so not worth pointing out

    def __str__(self) -> str:
        return f"{self.name[0].upper()}{self.name[1:]}: {self.text}"


class Mention(NamedTuple):
    start: int
    end: int
    term: Term


@cache
def terms() -> list[Term]:
    entries = tomllib.loads(asset("glossary.toml").read_text(encoding="utf-8"))
    return [
        Term(name, entry["text"], tuple(entry.get("also", ())), entry.get("common", False))
        for name, entry in entries.items()
    ]


def mentions(text: str) -> list[Mention]:
    pattern, spellings = _spellings()
    return [Mention(*found.span(), spellings[found[1].lower()]) for found in pattern.finditer(text)]


def explained(text: str) -> str:
    """The meaning of each term in a short text, such as a heading."""
    return "\n\n".join(dict.fromkeys(str(each.term) for each in mentions(text)))


@cache
def _spellings() -> tuple[re.Pattern[str], dict[str, Term]]:
    spellings = {spelling.lower(): term for term in terms() for spelling in (term.name, *term.also)}
    longest_first = "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))
    return re.compile(rf"(?<!\w)((?ai:{longest_first}))s?(?!\w)"), spellings
