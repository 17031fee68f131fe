"""Steps that no named technique covers: the puzzle's own rules, and forcing chains through any rules."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from puzzles.argument import Argument, Link, merged, together, told
from puzzles.deduction import Deducer
from puzzles.implications import NO_LIMIT
from puzzles.sudoku.builder import IMPLIED, Labels
from puzzles.sudoku.encode import STRONG, encode_rules
from puzzles.sudoku.model import Group, Puzzle
from puzzles.sudoku.techniques.position import Layout, Place, Position, first, members, union
from puzzles.sudoku.techniques.step import Arrow, Step, Technique
from solvers.cores import BACKGROUND
from solvers.progress import Progress
from solvers.wording import listed, sentence

_RULE_COST, _IMPLIED_COST = 1, 2


def candidates_of(literals: Sequence[int], sign: int) -> int:
    """Those that the literals make true, or false."""
    return union(1 << abs(literal) - 1 for literal in literals if literal * sign > 0)


class Statements:
    """The clauses as rules to cite: a cell has a digit, a house has a place for one, or a relation holds.

    That no digit repeats goes without saying. This is also the `Voice` in which they are cited.
    """

    def __init__(self, puzzle: Puzzle, layout: Layout) -> None:
        self._layout, self._rules, self._parts = layout, puzzle.rules, puzzle.rules.parts
        self._encoding = encoding = encode_rules(puzzle.rules, STRONG, puzzle.symbols)
        self.formula = formula = encoding.formula
        assert isinstance(formula.labels, Labels)
        self._texts, self._bounds = formula.labels.texts, np.array([0, *formula.labels.ends])
        self._owners = owners = encoding.rule_of[self._bounds[:-1]]
        numbers = np.arange(len(owners))
        in_group = np.array([isinstance(part, Group) for part in self._parts])[owners] & (owners >= 0)
        self.of_cell = numbers < puzzle.rules.cells
        openers = formula.literals[formula.starts[self._bounds[:-1]]]
        self.of_house = in_group & (openers > 0)
        self.digits = (openers - 1) % puzzle.size  # that the rules of houses speak of
        self.of_relation = (owners >= 0) & ~in_group
        _, firsts, kinds = np.unique(owners, return_index=True, return_inverse=True)
        rules = np.where(self.of_relation, firsts[kinds], numbers)  # a relation is cited as a whole
        cited = self.of_cell | self.of_house | self.of_relation | (owners == IMPLIED)
        self.rule_of = np.where(cited, rules, BACKGROUND).repeat(np.diff(self._bounds))
        self.costs = np.where(owners == IMPLIED, _IMPLIED_COST, _RULE_COST)
        self.hidden = np.arange(formula.variables) >= puzzle.size**3

    def deducer(self, progress: Progress) -> Deducer:
        return Deducer(self.formula, self.rule_of, self.costs, self.hidden, progress)

    def choices(self, link: Link) -> int:
        """If the link rests on one cell or house alone, the candidates of which one must be true."""
        if len(link.rules) == 1 and (self.of_cell | self.of_house)[link.rules[0]]:
            return candidates_of(self.formula.clause(self._bounds[link.rules[0]]), 1)
        return 0

    def area(self, rules: Sequence[int]) -> int:
        cells: set[int] = set()
        for rule in rules:
            if self._owners[rule] >= 0:
                cells.update(self._parts[self._owners[rule]].cells)
            else:
                start, end = self.formula.starts[self._bounds[rule : rule + 2]]
                cells |= self._encoding.cells_of(np.unique(self.formula.literals[start:end]).tolist())
        return self._layout.area(cells)

    def name(self, link: Link) -> str:
        """Of the cage, line or clue that the link applies, if it is one."""
        rule = (
            self._parts[self._owners[link.rules[0]]].rule
            if link.rules and self.of_relation[link.rules[0]]
            else None
        )
        return rule.name(self._rules) if rule else ""

    def claims(self, link: Link) -> str:
        parts = [self._parts[self._owners[rule]] if self.of_relation[rule] else None for rule in link.rules]
        texts = [
            getattr(part, "text", self._texts[rule]) for part, rule in zip(parts, link.rules, strict=True)
        ]
        return listed(texts) or "no digit repeats"

    def all_of(self, literals: Sequence[int]) -> str:
        phrases = [self._layout.say(1 << each) for each in members(candidates_of(literals, 1))]
        false = candidates_of(literals, -1)
        return listed([*phrases, self._layout.deny(false)] if false else phrases)

    def follows(self, link: Link, facts: Sequence[int]) -> str:
        conclusion = self.all_of(link.conclusions)
        if not self.choices(link):
            return f"{conclusion}, since {self.claims(link)}"
        if self.of_cell[link.rules[0]]:
            return f"{conclusion}, its last candidate"
        return f"{conclusion}, the last place in {self._house(link)}"

    def fails(self, link: Link, facts: Sequence[int]) -> str:
        layout, true = self._layout, candidates_of(link.premises, 1)
        if not link.rules and true.bit_count() == len(link.premises) == 2:
            if len(layout.cells(true)) == 1:
                return f"{layout.cell_names(true)} is both {layout.digit_names(true)}"
            if layout.digits(true).bit_count() == 1 and (group := layout.group_of(true)):
                return f"{group.name} has two {layout.digit_names(true)}s"
        if not link.rules:
            return f"it cannot be that {self.all_of(link.premises)}"
        if not (choices := self.choices(link)):
            return f"there is no way that {self.claims(link)}"
        if self.of_cell[link.rules[0]]:
            return f"{self._layout.cell_names(choices)} has no candidate left"
        return f"{self._house(link)} has no place for {self._layout.digit_names(choices)}"

    def _house(self, link: Link) -> str:
        group = self._parts[self._owners[link.rules[0]]]
        assert isinstance(group, Group)
        return group.name


class Forcing:
    """Its methods are finders. They expect a position with no singles, from which `solution` is in reach."""

    def __init__(self, puzzle: Puzzle, layout: Layout, solution: int, progress: Progress) -> None:
        self._puzzle, self._layout, self._solution, self._progress = puzzle, layout, solution, progress
        self._known: Position | None = None

    @cached_property
    def _statements(self) -> Statements:
        return Statements(self._puzzle, self._layout)

    @cached_property
    def _deducer(self) -> Deducer:
        return self._statements.deducer(self._progress)

    def rule(self, position: Position) -> Iterator[Step]:
        if self._layout.plain or not (links := self._at(position).direct()):
            return
        link, statements = merged(links), self._statements
        area = statements.area(link.rules)
        lines = sentence(statements.claims(link)), sentence(f"so {statements.all_of(link.conclusions)}")
        placements, eliminations = (candidates_of(link.conclusions, sign) for sign in (1, -1))
        technique = Technique.RULE if statements.of_relation[link.rules[0]] else Technique.TOTALS
        where = Place(
            statements.name(link) or f"the sums around {self._layout.cell_names(area & -area)}", area
        )
        yield Step(technique, where, lines, placements, eliminations, area, position.placed & area)

    def chains(self, position: Position, longest: int = NO_LIMIT - 1, simple: bool = False) -> Iterator[Step]:
        found = self._at(position).chains(self._goals(position.alive), longest, simple=simple)
        if found and found[0].length == 1:
            found = [together([each for each in found if each.length == 1 and each.rules == found[0].rules])]
        return (self._step(position, argument) for argument in found)

    def nishio(self, position: Position) -> Iterator[Step]:
        """The chains that follow one digit alone."""
        statements, found = self._statements, []
        for digit, candidates in enumerate(position.by_digit):
            rules = statements.of_house & (statements.digits == digit)
            found += self._at(position).chains(self._goals(candidates), rules=rules) if candidates else []
        return (self._step(position, argument) for argument in sorted(found, key=lambda each: each.length))

    def cases(self, position: Position) -> Iterator[Step]:
        found = self._at(position).cases(self._goals(position.alive))
        return (self._step(position, argument) for argument in found)

    def _at(self, position: Position) -> Deducer:
        if position is not self._known:
            dead = (1 << self._layout.size**3) - 1 & ~position.alive & ~position.placed
            self._deducer.know(_literals(position.placed, dead))
            self._known = position
        return self._deducer

    def _goals(self, candidates: int) -> list[int]:
        return _literals(candidates & self._solution, candidates & ~self._solution)[::-1]

    def _step(self, position: Position, argument: Argument) -> Step:
        layout, statements = self._layout, self._statements
        derived, arrows, branching = set(argument.supposed), [], False
        for link in argument.links:
            tails = [1 << abs(premise) - 1 for premise in link.premises if premise in derived]
            branching |= len(tails) > 1 and bool(link.conclusions)
            for head in link.conclusions[:1] if not link.case else ():
                arrows += [Arrow(tail, 1 << abs(head) - 1, head > 0) for tail in tails]
            derived.update(link.conclusions)
        emptied = area = 0
        if argument.links:
            area = statements.area(argument.links[-1].rules)
            emptied = statements.choices(argument.links[-1]) & position.alive
            arrows += [
                Arrow(tail, 1 << first(hit), False)
                for tail in tails
                if (hit := layout.rivals[first(tail)] & emptied) and tail & candidates_of(list(derived), 1)
            ]
        if not argument.links:
            technique = Technique.FORCING_SEARCH
        elif argument.depth:
            technique = Technique.FORCING_CASES
        else:
            technique = Technique.FORCING_NET if branching else Technique.FORCING_CHAIN
        placements, eliminations = (candidates_of(argument.conclusions, sign) for sign in (1, -1))
        supposed = placements | eliminations
        on, off = (candidates_of(list(derived), sign) & ~supposed for sign in (1, -1))
        conclusion = statements.all_of(argument.conclusions)
        lines = (*told(argument, statements), sentence(f"so {conclusion}"))
        if len(argument.supposed) > 1:
            lines = sentence(conclusion), sentence(f"otherwise {statements.fails(argument.links[0], ())}")
        return Step(
            technique,
            position.start_of(supposed),
            lines,
            placements,
            eliminations,
            area,
            on,
            off | emptied & ~supposed,
            supposed,
            tuple(arrows),
            2 * argument.length + 2,
            argument.depth,
        )


def _literals(true: int, false: int) -> list[int]:
    return [each + 1 for each in members(true)] + [-each - 1 for each in members(false)]
