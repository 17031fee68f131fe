"""The solution as small deductions on the grid, easiest first, each with the argument for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, groupby

from puzzles.argument import Argument, Link, essential, gathered, in_one_line, merged, together, told
from puzzles.deduction import Deducer
from puzzles.einstein import grid, wording
from puzzles.einstein.encode import Encoder
from puzzles.einstein.grid import Cell, Marks
from puzzles.einstein.kinds import clue_relation
from puzzles.einstein.puzzle import POSITION, Item, Puzzle
from puzzles.einstein.relations import Pair
from solvers.cores import BACKGROUND
from solvers.progress import Progress, unwatched
from solvers.wording import listed, sentence

# What a person finds easy: the last free cell of a line, then copying marks across a tick, then a clue.
_ELIMINATION_COST, _TRANSFER_COST, _CLUE_COST = 2, 3, 8
_MOST_TRANSFER_CLAUSES = 50_000  # past this, reason on positions and on the cells that clues name

_IDEAS = {
    "Clue": "Hold a clue against the marks that are already on the grid.",
    "Elimination": "When a line of a block has only one free cell, that cell gets the tick.",
    "Cross-reference": "Two values that go together agree about every third value.",
    "What if": "Suppose a mark, and follow it until something breaks.",
    "Cases": "Suppose a mark, and show that something breaks in every case.",
    "Search": "No argument short enough to read was found; the solver proved it.",
    "Contradiction": "The clues and the marks leave no solution.",
}

Mark = tuple[Cell, bool]


@dataclass(frozen=True)
class Step:
    title: str  # the kind of reasoning
    where: str  # to look
    headline: str
    lines: tuple[str, ...]  # the argument, a sentence at a time
    conclusions: tuple[Mark, ...]  # none when the premises contradict each other
    clues: tuple[int, ...]
    facts: tuple[Mark, ...]
    supposed: tuple[Mark, ...] = ()  # the marks that follow on the way to a contradiction
    length: int = 1  # links

    @property
    def idea(self) -> str:
        return _IDEAS[self.title]

    @property
    def text(self) -> str:
        return in_one_line([self.headline, *self.lines])


class _GridEncoder(Encoder):
    """Encodes the cells of the grid as variables, in rules that a person would apply one at a time."""

    def __init__(self, puzzle: Puzzle, marked: list[Cell]) -> None:
        super().__init__(puzzle)
        self.costs = [_CLUE_COST] * len(puzzle.clues)  # so that a clue's rule has the clue's index
        self.line_of: dict[int, tuple[Item, int]] = {}  # by rule: an item, and the axis that it chooses from
        axes = grid.axes(puzzle)
        everything = grid.cells(puzzle)
        self.whole = whole = len(everything) * (len(axes) - 2) * 2 * puzzle.size <= _MOST_TRANSFER_CLAUSES
        for cell in everything if whole else marked:
            self.together(*cell)
        for first, second in combinations(axes, 2):
            if whole or first == POSITION:
                for item, along, line in self.lines(first, second):
                    self.owner = BACKGROUND
                    self.at_most_one(line)
                    self._start_rule(_ELIMINATION_COST)
                    self.line_of[self.owner] = item, along
                    self.add(line)
        for self.owner, clue in enumerate(puzzle.clues):
            if clue.active:
                self.require(clue_relation(clue, puzzle))
        for cell in list(self.variables):
            self._transfer(cell, axes if whole else [POSITION])

    def define(self, cell: Cell) -> None:
        self.declare(cell)  # the transfer rules give it its meaning

    def pair(self, pair: Pair, true: bool, unless: tuple[int, ...]) -> None:
        super().pair(pair, true, unless)
        apart = all(((at, at) in pair.allowed) != true for at in range(self.puzzle.size))
        if apart and grid.cell_of(pair.first, pair.second, self.puzzle) in self.variables:
            self.add([*unless, -self.together(pair.first, pair.second)])

    def _start_rule(self, cost: int) -> None:
        self.owner = len(self.costs)
        self.costs.append(cost)

    def _transfer(self, cell: Cell, axes: list[int]) -> None:
        """Two values that go together agree about every third value."""
        shared = self.variables[cell]
        thirds: list[Item] = [
            item
            for axis in axes
            if axis not in (cell[0].category, cell[1].category)
            for item in self.puzzle.items(axis)
        ]
        if thirds:
            self._start_rule(_TRANSFER_COST)
        for third in thirds:
            one, other = (self.together(item, third) for item in cell)
            self.add((-shared, -one, other))
            self.add((-shared, one, -other))
            if len(axes) == 1:  # with the whole grid, the other cells' rules say this
                self.add((shared, -one, -other))


class _Voice:
    def __init__(self, encoder: _GridEncoder) -> None:
        self._encoder, self._puzzle = encoder, encoder.puzzle

    def marks(self, literals: Sequence[int]) -> tuple[Mark, ...]:
        meanings = ((self._encoder.meanings[abs(literal) - 1], literal > 0) for literal in literals)
        return tuple((cell, ticked) for cell, ticked in meanings if not isinstance(cell, int))

    def phrases(self, literals: Sequence[int]) -> list[str]:
        return grid.phrases(self.marks(literals), self._puzzle)

    def clues(self, rules: Sequence[int]) -> tuple[int, ...]:
        return tuple(sorted(rule for rule in rules if rule < len(self._puzzle.clues)))

    def copies_one_line(self, one: Link, other: Link) -> bool:
        """Whether both are cross-references, and one phrase says what they find."""
        by_clues = self.clues(one.rules + other.rules)
        return not by_clues and len(self.phrases(one.conclusions + other.conclusions)) == 1

    def all_of(self, literals: Sequence[int]) -> str:
        phrases = self.phrases(literals)
        return ", and ".join(phrases) if len(phrases) == 2 else listed(phrases)

    def reason(self, link: Link) -> str:
        if clues := self.clues(link.rules):
            return f"by {wording.clue_numbers(clues)}{self._since(link.premises)}"
        if line := self._encoder.line_of.get(link.rules[0]):
            return f"that is the only choice left for {self._chooser(line[0])}"
        return f"because {self.all_of(link.premises)}"

    def follows(self, link: Link, facts: Sequence[int]) -> str:
        if clues := self.clues(link.rules):
            return f"{self.all_of(link.conclusions)}, by {wording.clue_numbers(clues)}"
        reason = self.reason(replace(link, premises=tuple(facts) or link.premises))
        return f"{self.all_of(link.conclusions)}, {reason.removeprefix('that is ')}"

    def fails(self, link: Link, facts: Sequence[int]) -> str:
        if clues := self.clues(link.rules):
            return f"{wording.clue_numbers(clues)} cannot hold{self._since(facts)}"
        if link.rules and (line := self._encoder.line_of.get(link.rules[0])):
            item, along = line
            name = wording.axis_name(along, self._puzzle)
            return f"no {name} {'are' if name.endswith('s') else 'is'} left for {self._chooser(item)}"
        return f"it cannot be that {self.all_of(link.premises)}"

    def where(self, argument: Argument) -> str:
        if clues := self.clues(argument.rules):
            return wording.clue_numbers(clues)
        if line := self._encoder.line_of.get(argument.rules[0]) if argument.rules else None:
            return f"the choices of {wording.axis_name(line[1], self._puzzle)} for {self._chooser(line[0])}"
        cell, _ = self.marks(argument.conclusions)[0]
        return f"what is known about {listed([self._puzzle.label(item) for item in cell])}"

    def _since(self, facts: Sequence[int]) -> str:
        return f", since {self.all_of(facts)}" if facts else ""

    def _chooser(self, item: Item) -> str:
        return wording.subject(item, self._puzzle)


class Explainer:
    def __init__(self, puzzle: Puzzle, marks: Marks | None = None, progress: Progress = unwatched) -> None:
        marks = marks or {}
        self._puzzle, self._progress = puzzle, progress
        self._encoder = encoder = _GridEncoder(puzzle, list(marks))
        self._voice = _Voice(encoder)
        hidden = [isinstance(meaning, int) for meaning in encoder.meanings]
        self._deducer = Deducer(encoder.formula(), encoder.owners, encoder.costs, hidden, progress)
        self._facts = [encoder.variables[cell] * (1 if ticked else -1) for cell, ticked in marks.items()]

    def contradiction(self) -> Step | None:
        """A few marks and clues that cannot all be right, if the marks leave no solution."""
        link, voice = self._deducer.contradiction(self._facts), self._voice
        if link is None:
            return None
        clues, said = voice.clues(link.rules), listed(voice.phrases(link.premises))
        parts = [wording.clue_numbers(clues)] if clues else []
        reason = sentence(", and ".join([*parts, f"the marks that {said}"] if said else parts))
        return Step(
            "Contradiction", "", "These cannot all be true.", (reason,), (), clues, voice.marks(link.premises)
        )

    def hint(self) -> Step | None:
        """The first of the `steps`; on a very large grid, just the easiest, which may be a detour."""
        return next(iter(self.steps(None if self._encoder.whole else 1)), None)

    def steps(self, most: int | None = None) -> list[Step]:
        """From the marks to the solution, or as far as the clues force. Detours are left out."""
        goals, placements = self._deducer.solution(self._facts), self._encoder.placements
        if goals is None:
            return list(filter(None, [self.contradiction()]))
        wanted = {goal for goal in goals if 0 < goal <= placements}
        unplaced = wanted.difference(self._facts)
        arguments: list[Argument] = []
        for argument in self._deducer.sequence(self._facts, goals) if unplaced else ():
            arguments.append(argument)
            unplaced.difference_update(argument.conclusions)
            self._progress(1 - len(unplaced) / len(wanted))
            if not unplaced or len(arguments) == most:
                break
        kept = arguments if unplaced else essential(arguments, wanted)
        runs = groupby(kept, key=lambda each: (each.rules, each.length, bool(each.supposed)))
        return [self._step(argument) for _, run in runs for argument in self._by_line(list(run))]

    def _by_line(self, run: list[Argument]) -> list[Argument]:
        """What one rule says about one line of the grid is one step."""
        kept: list[Argument] = []
        for argument in run:
            for at in reversed(range(len(kept))) if argument.length == 1 else ():
                if set(kept[at].conclusions).intersection(argument.facts):
                    kept.append(argument)
                    break
                both = [kept[at], argument]
                whole = (
                    together(both)
                    if argument.supposed
                    else Argument.direct(merged([e.links[0] for e in both]))
                )
                if not (whole.facts or whole.supposed) or len(self._voice.phrases(whole.conclusions)) == 1:
                    kept[at] = whole
                    break
            else:
                kept.append(argument)
        return kept

    def _step(self, argument: Argument) -> Step:
        voice = self._voice
        argument = replace(argument, links=gathered(argument.links, voice.copies_one_line))
        clues = voice.clues(argument.rules)
        lines: tuple[str, ...]
        if argument.supposed and argument.length == 1:
            title = "Clue" if clues else "What if"
            lines = (sentence(f"otherwise {voice.fails(argument.links[0], argument.facts)}"),)
        elif argument.supposed:
            title = "Cases" if argument.depth else "What if" if argument.links else "Search"
            lines = tuple(told(argument, voice))
        else:
            eliminating = argument.rules[0] in self._encoder.line_of
            title = "Clue" if clues else "Elimination" if eliminating else "Cross-reference"
            lines = (sentence(voice.reason(argument.links[0])),)
        on_the_way = [each for link in argument.links if argument.supposed for each in link.conclusions]
        return Step(
            title,
            voice.where(argument),
            sentence("; ".join(voice.phrases(argument.conclusions))),
            lines,
            voice.marks(argument.conclusions),
            clues,
            voice.marks(argument.facts),
            voice.marks(on_the_way),
            argument.length,
        )


def explain(puzzle: Puzzle, marks: Marks | None = None, progress: Progress = unwatched) -> list[Step]:
    """The first step is the hint. If the marks or clues contradict, the only step says which."""
    return Explainer(puzzle, marks, progress).steps()
