"""A formula as JSON data, whole: DIMACS would lose its names and labels, and reorder soft clauses."""

from typing import Any

import numpy as np

from solvers.arrays import Array
from solvers.formats import limits
from solvers.formula import Formula, SoftClauses

_WORDS = ("names", "negations", "labels")
_NUMBERS_PER_LINE = 4096  # so that other threads get their turn


def to_data(formula: Formula) -> dict[str, Any]:
    data = _clauses_to_data(formula)
    for key in _WORDS:
        data[key] = None if (words := getattr(formula, key)) is None else list(words)
    if formula.origins is not None:
        data |= {"helpers": formula.helpers, "origins": _lines(formula.origins)}
    soft = formula.soft
    return data | {"soft": soft and _clauses_to_data(soft) | {"ceiling": soft.ceiling}}


def from_data(data: Any) -> Formula:
    """Raises ValueError, KeyError or TypeError if it is damaged."""
    plain = _clauses_from_data(data)
    weights = None if data["weights"] is None else _numbers(data["weights"], np.int64)
    details: dict[str, Any] = {key: tuple(map(str, data[key])) for key in _WORDS if data[key] is not None}
    for key, each in details.items():
        if len(each) != (plain.clauses if key == "labels" else plain.variables):
            raise ValueError(f"the {key} do not match the formula")
    soft = None
    if data["soft"] is not None:
        clauses, costs = _clauses_from_data(data["soft"]), _numbers(data["soft"]["weights"], np.int64)
        if weights is None or len(costs) != clauses.clauses or clauses.variables > plain.variables:
            raise ValueError("the soft clauses do not match the formula")
        soft = SoftClauses(
            clauses.literals, clauses.starts, costs, clauses.variables, int(data["soft"]["ceiling"])
        )
    if "origins" in data:
        helpers, origins = int(data["helpers"]), _numbers(data["origins"], np.int64)
        is_in_range = ((origins >= 0) & (origins < limits.MAX_CLAUSES)).all()
        if not 0 <= helpers <= (soft or plain).variables or len(origins) != plain.clauses or not is_in_range:
            raise ValueError("the origins do not match the formula")
        details |= {"helpers": helpers, "origins": origins}
    return Formula(plain.variables, plain.literals, plain.starts, weights, soft=soft, **details)


def _clauses_to_data(clauses: Formula | SoftClauses) -> dict[str, Any]:
    """The clauses are written as in DIMACS, each ended by 0."""
    return {
        "variables": int(clauses.variables),
        "clauses": _lines(np.insert(clauses.literals, clauses.starts[1:], 0)),
        "weights": None if clauses.weights is None else _lines(clauses.weights),
    }


def _clauses_from_data(data: Any) -> Formula:
    variables, numbers = int(data["variables"]), _numbers(data["clauses"], np.int32)
    limits.require_at_most(variables, limits.MAX_VARIABLES, "variables")
    ends = np.flatnonzero(numbers == 0)
    return Formula(variables, numbers[numbers != 0], np.append(0, ends - np.arange(len(ends))))


def _lines(numbers: Array) -> list[str]:
    firsts = range(0, len(numbers), _NUMBERS_PER_LINE)
    return [" ".join(map(str, numbers[first : first + _NUMBERS_PER_LINE].tolist())) for first in firsts]


def _numbers(lines: list[str], dtype: type[np.integer[Any]]) -> Array:
    return np.concatenate(
        [np.zeros(0, dtype), *(np.array(list(map(int, line.split())), dtype) for line in lines)]
    )
