"""Statements as a `Formula` that remembers where each clause and each helper variable came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count, pairwise

import numpy as np

from solvers.arrays import Array
from solvers.errors import CheckError, InputError
from solvers.formats import limits
from solvers.formats.soft import with_soft_clauses
from solvers.formula import MAX_WEIGHT, Formula, flatten
from solvers.logic.distribution import BlowUp, Distribution
from solvers.logic.parser import Script
from solvers.logic.tree import Node, Op, Statement, evaluate, spread
from solvers.logic.tseitin import TRUE, Helper, Tseitin
from solvers.progress import Progress, unwatched

_SMALL = 64  # clauses, up to which "auto" distributes. Saved runs replay only while this stays.
_STATEMENTS_PER_REPORT = 64
_LONGEST_LABEL = 60
_LONGEST_MEANING = 20


@dataclass(frozen=True, eq=False)
class Translation(Formula):
    text: str = field(default="", repr=False)
    statements: Sequence[Statement] = field(default=(), repr=False)
    definitions: Sequence[Helper] = field(default=(), repr=False)  # of the helpers, in their order

    @property
    def is_hard(self) -> Array:
        return np.array([statement.weight is None for statement in self.statements])

    def truths(self, assignments: Array) -> Array:
        """For each row of values and each statement, whether it holds as it was typed."""
        names = (self.names or ())[: self.own_variables]
        values = dict(zip(names, assignments.T == 1, strict=False))
        table = np.empty((len(assignments), len(self.statements)), bool)
        for index, statement in enumerate(self.statements):
            table[:, index] = evaluate(statement.tree, values)
        return table

    def check(self, models: Array) -> None:
        """Test rows of values against the statements themselves, so that the conversion is not trusted."""
        if not self.truths(models)[:, self.is_hard].all():
            raise CheckError("the model of the clauses does not satisfy the statements")

    def wording(self, statement: int, most: int | None = None) -> str:
        """The statement as it was typed, on one line."""
        _, start, end, _ = self.statements[statement]
        return _shortened(self.text, start, end, most)


def translate(script: Script, conversion: str = "auto", progress: Progress = unwatched) -> Translation:
    """`conversion` is one of `reader.CONVERSIONS`."""
    text, statements = script.text, script.statements
    is_numbered = all(name.isascii() and name.isdigit() and len(name) <= 18 for name in script.names)
    names = sorted(script.names, key=int) if is_numbered else list(script.names)
    lines = _lines(text, statements)
    converter = _Converter(dict(zip(names, count(1))), conversion)
    ends, soft = [], []
    for index, statement in enumerate(statements):
        if index % _STATEMENTS_PER_REPORT == 0:
            progress(index / len(statements))
        try:
            converter.convert(index, statement)
        except InputError as error:
            column = statement.start - text.rfind("\n", 0, statement.start)
            raise InputError(error.cause, int(lines[index]), column=column) from None
        ends.append(len(converter.output.clauses))
        if statement.weight is not None:
            soft.append((ends[-1] - 1, statement.weight))

    helpers = converter.output.helpers
    origins = np.repeat(np.arange(len(statements)), np.diff(ends, prepend=0))
    formula = _formula(len(names) + len(helpers), converter.output.clauses, soft)
    origins = origins if formula.origins is None else origins[formula.origins]
    names += _helper_names(helpers, names)
    selectors = np.flatnonzero(formula.literals < -len(names))
    selected = origins[np.searchsorted(formula.starts, selectors, "right") - 1]
    names += [f"[statement {index + 1:,} is kept]" for index in selected.tolist()]
    labels = [
        f"statement {number:,}: {_shortened(text, each.start, each.end, _LONGEST_LABEL)}"
        for number, each in enumerate(statements, 1)
    ]
    return Translation(
        formula.variables,
        formula.literals,
        formula.starts,
        formula.weights,
        names=tuple(names),
        labels=[labels[index] for index in origins.tolist()],
        soft=formula.soft,
        warnings=tuple(script.warnings),
        format="logic",
        helpers=len(helpers),
        origins=origins,
        lines=lines,
        text=text,
        statements=statements,
        definitions=helpers,
    )


class _Converter:
    def __init__(self, numbers: dict[str, int], conversion: str) -> None:
        self.output = Tseitin(numbers, len(numbers))
        self._numbers = numbers
        self._conversion = conversion
        self._most = _SMALL if conversion == "auto" else limits.MAX_DISTRIBUTED_CLAUSES

    def convert(self, index: int, statement: Statement) -> None:
        """A weighted statement's last clause is its soft one."""
        output = self.output
        output.statement = index
        if statement.weight is not None:
            output.clauses.append(self._as_one_clause(statement.tree))
        else:
            for part, sign in spread(statement.tree, True, conjunction=True):
                if (clause := self._as_written(part, sign)) is not None:
                    output.clauses.append(clause)
                elif (clauses := self._distributed(part, sign)) is not None:
                    output.clauses += clauses
                else:
                    output.require(part, sign)
        output.check_size()

    def _as_written(self, node: Node, sign: bool) -> list[int] | None:
        """What is a clause already stays as it is."""
        clause = []
        for part, holds in spread(node, sign, conjunction=False):
            if part.op is not Op.NAME:
                return None
            clause.append(self._numbers[part.name] if holds else -self._numbers[part.name])
        return clause

    def _distributed(self, node: Node, sign: bool) -> list[tuple[int, ...]] | None:
        if self._conversion == "tseitin":
            return None
        try:
            return Distribution(self._numbers, self._most).clauses(node, sign)
        except BlowUp:
            if self._conversion == "auto":
                return None
            raise InputError(
                f"distribution would take more than the limit of {self._most:,} clauses; "
                "choose Tseitin's method (--conversion tseitin)"
            ) from None

    def _as_one_clause(self, node: Node) -> Sequence[int]:
        """Only one clause can carry a weight, so anything else gets a helper that is equivalent to it."""
        output = self.output
        if (clause := self._as_written(node, True)) is not None:
            return clause
        true = self._distributed(node, True)
        false = None if true is None else self._distributed(node, False)
        if true is None or false is None:
            literal = output.literal(node)
            if abs(literal) != TRUE:
                return [literal]
            true, false = ([], [()]) if literal == TRUE else ([()], [])
        helper = output.new_helper(node)
        output.clauses += [(-helper, *clause) for clause in true] + [(helper, *clause) for clause in false]
        return [helper]


def _formula(variables: int, clauses: Sequence[Sequence[int]], soft: list[tuple[int, int]]) -> Formula:
    literals, starts = flatten(clauses)
    if not soft:
        return Formula(variables, literals, starts)
    if sum(weight for _, weight in soft) > MAX_WEIGHT:
        raise InputError("the weights add up to more than the limit of 64 bits (2^63 - 1)")
    weights, is_hard = np.zeros(len(clauses), np.int64), np.ones(len(clauses), bool)
    for clause, weight in soft:
        weights[clause], is_hard[clause] = weight, False
    return with_soft_clauses(variables, literals, np.diff(starts), weights, is_hard)


def _helper_names(helpers: Sequence[Helper], taken: Sequence[str]) -> list[str]:
    """t1[p ∧ q], or just t1 if its meaning is long. The letter is one that the user has not numbered."""
    stems = {name.split("[")[0].rstrip("0123456789") for name in taken if name[-1] in "0123456789]"}
    stem = "t"
    while stem in stems:
        stem += "t"
    meanings = (helper.meaning(_LONGEST_MEANING) for helper in helpers)
    return [
        f"{stem}{number}" if meaning.endswith("…") else f"{stem}{number}[{meaning}]"
        for number, meaning in enumerate(meanings, 1)
    ]


def _lines(text: str, statements: Sequence[Statement]) -> Array:
    starts = [0, *(statement.start for statement in statements)]
    return 1 + np.cumsum([text.count("\n", *span) for span in pairwise(starts)])


def _shortened(text: str, start: int, end: int, most: int | None) -> str:
    words = " ".join(text[start : end if most is None else min(end, start + 4 * most)].split())
    return words if most is None or len(words) <= most else f"{words[: most - 1]}…"
