"""An argument that a person can follow, in literals, and how it is told in any puzzle's words."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Protocol

from solvers.wording import sentence

INDENT = "    "


@dataclass(frozen=True)
class Link:
    """One rule applied to what is known, or else one `case` that fails."""

    conclusions: tuple[int, ...]  # none if it is a contradiction
    rules: tuple[int, ...]  # the one that decides it first; several only where they share helper variables
    premises: tuple[int, ...]
    case: "Argument | None" = None


@dataclass(frozen=True)
class Argument:
    """Each supposed literal leads, by the links, to a contradiction.

    With nothing supposed, the one link is the whole argument. With no links, a full search is the proof.
    """

    supposed: tuple[int, ...]
    links: tuple[Link, ...]
    facts: tuple[int, ...]  # what it takes as known

    @classmethod
    def direct(cls, link: Link) -> "Argument":
        return cls((), (link,), link.premises)

    @property
    def conclusions(self) -> tuple[int, ...]:
        return tuple(-literal for literal in self.supposed) or self.links[0].conclusions

    @property
    def length(self) -> int:
        return sum(1 + (link.case.length if link.case else 0) for link in self.links)

    @property
    def depth(self) -> int:
        """How many times cases are nested."""
        return max((1 + link.case.depth for link in self.links if link.case), default=0)

    @property
    def rules(self) -> tuple[int, ...]:
        return _once(link.case.rules if link.case else link.rules for link in self.links)


def merged(links: Sequence[Link]) -> Link:
    """Links that do not depend on each other, as one."""
    return Link(
        _once(link.conclusions for link in links),
        _once(link.rules for link in links),
        _once(link.premises for link in links),
    )


def gathered(links: Iterable[Link], alike: Callable[[Link, Link], bool]) -> tuple[Link, ...]:
    """Links that strike things out become one, if they are alike and the later need not wait."""
    kept: list[Link] = []
    for link in links:
        for at in reversed(range(len(kept))) if _strikes_out(link) else ():
            if set(kept[at].conclusions).intersection(link.premises):
                kept.append(link)
                break
            if _strikes_out(kept[at]) and alike(kept[at], link):
                kept[at] = merged([kept[at], link])
                break
        else:
            kept.append(link)
    return tuple(kept)


def _strikes_out(link: Link) -> bool:
    return not link.case and bool(link.conclusions) and link.conclusions[0] < 0


def together(arguments: Sequence[Argument]) -> Argument:
    """Arguments of one link each, as one."""
    link = merged([argument.links[0] for argument in arguments])
    return Argument(
        _once(each.supposed for each in arguments), (link,), _once(each.facts for each in arguments)
    )


def essential(arguments: Sequence[Argument], goals: Iterable[int]) -> list[Argument]:
    """A sequence without its detours: only the arguments that the goals rest on."""
    needed, kept = set(goals), []
    for argument in reversed(arguments):
        if needed.intersection(argument.conclusions):
            kept.append(argument)
            needed.update(argument.facts)
    return kept[::-1]


class Deduction(Protocol):
    """A step of any puzzle's solution, as hints and paths show it."""

    @property
    def where(self) -> str:
        """To look: "box 5", "clue 3"."""

    @property
    def title(self) -> str:
        """The technique."""

    @property
    def idea(self) -> str:
        """A line on how the technique works."""

    @property
    def headline(self) -> str:
        """What it finds."""

    @property
    def lines(self) -> tuple[str, ...]:
        """The argument, a sentence at a time."""


def in_one_line(lines: Iterable[str]) -> str:
    return " ".join(line.strip() for line in lines)


class Voice(Protocol):
    """A puzzle's words. Each method gives part of a sentence."""

    def all_of(self, literals: Sequence[int]) -> str: ...

    def follows(self, link: Link, facts: Sequence[int]) -> str:
        """The link's conclusions with their reason: "r4c7 is 5, the last place in row 4".

        `facts` are those of its premises that the argument has not just stated.
        """

    def fails(self, link: Link, facts: Sequence[int]) -> str:
        """The contradiction: "row 4 has no place for 5"."""


def told(argument: Argument, voice: Voice, opening: str = "suppose") -> Iterator[str]:
    """The sentences from one supposition to its contradiction. Those of a case are indented."""
    yield sentence(f"{opening} {voice.all_of(argument.supposed)}")
    if not argument.links:
        yield "Then a full search finds no solution."
    for link in argument.links:
        if link.case:
            yield from (INDENT + line for line in told(link.case, voice, "suppose also that"))
            yield sentence(f"so {voice.all_of(link.conclusions)}")
        else:
            facts = [premise for premise in link.premises if premise in argument.facts]
            yield sentence(f"then {(voice.follows if link.conclusions else voice.fails)(link, facts)}")


def _once(groups: Iterable[Iterable[int]]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(chain.from_iterable(groups)))
