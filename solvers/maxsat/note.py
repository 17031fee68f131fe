"""What a search on the side reports of its step."""

from typing import NamedTuple

from solvers.explanation import Explanation


class Note(NamedTuple):
    """A step taken on the side, with what its explanation needs."""

    kind: str
    literals: tuple[int, ...] = ()  # the soft literals that it acted on, as codes
    weights: tuple[int, ...] = ()  # theirs, before the step
    gain: int = 0  # what it added to the bound
    number: int = 0  # whichever one its kind speaks of
    clauses: tuple[int, ...] = ()  # the origins of the reasons behind a core
    told: Explanation | None = None  # if the step has explained itself
