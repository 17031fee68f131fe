"""Whether a statement follows from a formula: it does if the formula contradicts its negation."""

from dataclasses import dataclass

import numpy as np

from solvers.cdcl.incremental import Solver
from solvers.cores import BACKGROUND, clauses_of, guarded, statement_of
from solvers.errors import CheckError, InputError
from solvers.formats.text import clean
from solvers.formula import Formula, flatten
from solvers.logic.parser import parse_logic
from solvers.logic.translation import Translation
from solvers.logic.tree import Node, Op, evaluate
from solvers.logic.tseitin import Tseitin
from solvers.progress import Progress, unwatched


@dataclass(frozen=True)
class Entailment:
    premises: list[int] | None = None  # if it follows: statements that suffice, of which none can be dropped
    is_vacuous: bool = False  # those contradict each other, so that anything follows
    counterexample: dict[str, bool] | None = None  # if not: the premises hold here, and the claim is false
    warnings: tuple[str, ...] = ()


def follows(formula: Formula, claim: str, progress: Progress = unwatched) -> Entailment:
    """For a claim in typed logic. It may use new names; in DIMACS, variable 3 is `x3` or `3`."""
    numbers = _numbers(formula)
    if formula.names is None:
        numbers |= {str(number): number for number in numbers.values()}
    script = parse_logic(clean(claim), progress, numbers)
    if any(statement.weight is not None for statement in script.statements):
        raise InputError("a claim cannot have a weight")
    new = [name for name in script.names if name not in numbers]
    numbers |= {name: number for number, name in enumerate(new, formula.variables + 1)}
    tree = Node(Op.AND, [statement.tree for statement in script.statements])
    warnings = (*script.warnings, *(f"the formula has no variable '{name}'" for name in new))
    return _decide(formula, tree, numbers, new, BACKGROUND, progress, warnings)


def follows_from_rest(formula: Formula, statement: int, progress: Progress = unwatched) -> Entailment:
    """For one of the formula's own statements, by its index."""
    if isinstance(formula, Translation):
        return _decide(
            formula, formula.statements[statement].tree, _numbers(formula), [], statement, progress
        )
    clauses = [formula.clause(index) for index in clauses_of(formula, [statement])]
    if not clauses or any(abs(literal) > formula.own_variables for clause in clauses for literal in clause):
        raise InputError("this can be asked only of a hard clause or a short XOR; type the claim instead")
    tree = Node(Op.AND, [_disjunction(formula, clause) for clause in clauses])
    return _decide(formula, tree, _numbers(formula), [], statement, progress)


def _numbers(formula: Formula) -> dict[str, int]:
    return {formula.variable_name(variable): variable + 1 for variable in range(formula.own_variables)}


def _disjunction(formula: Formula, clause: list[int]) -> Node:
    names = [Node(Op.NAME, name=formula.variable_name(abs(literal) - 1)) for literal in clause]
    parts = [
        name if literal > 0 else Node(Op.NOT, [name]) for name, literal in zip(names, clause, strict=True)
    ]
    return Node(Op.OR if parts else Op.FALSE, parts)


def _decide(
    formula: Formula,
    claim: Node,
    numbers: dict[str, int],
    new: list[str],
    left_out: int,
    progress: Progress,
    warnings: tuple[str, ...] = (),
) -> Entailment:
    denial = Tseitin(numbers, formula.variables + len(new))
    denial.require(claim, False)
    literals, starts = flatten(denial.clauses)
    both = Formula(
        formula.variables + len(new) + len(denial.helpers),
        np.append(formula.literals, literals),
        np.append(formula.starts, formula.starts[-1] + starts[1:]),
    )
    group_of = statement_of(formula)
    last = int(group_of.max(initial=-1)) + 1  # the denial's group
    solver = Solver(
        guarded(both, np.append(group_of, np.full(len(denial.clauses), last)), last + 1), progress
    )
    first = both.variables + 1
    premises = [first + group for group in range(last) if group != left_out]

    is_vacuous = not solver.solve(premises)
    core = solver.minimal_core(premises if is_vacuous else [first + last, *premises])
    if core is not None:
        return Entailment([each - first for each in core if each - first != last], is_vacuous, None, warnings)
    values = {name: solver.model[number - 1 : number] == 1 for name, number in numbers.items()}
    if evaluate(claim, values).any():
        raise CheckError("the counterexample does not make the claim false")
    return Entailment(
        None, False, {name: bool(values[name][0]) for name in (*_numbers(formula), *new)}, warnings
    )
