"""The published optimum of a weighted formula: a line of `SET-opt.dat`, beside the folder `SET`."""

import os
import re
from dataclasses import replace
from pathlib import Path

from solvers import check
from solvers.errors import InputError
from solvers.formats import sets
from solvers.formats.answers import parse_answer
from solvers.formats.text import read_text
from solvers.formula import Formula


def with_optimum(formula: Formula, path: str | os.PathLike[str]) -> Formula:
    """The formula with its `optimum`, if it has one. A fault in the list is only a warning."""
    folder = Path(os.path.normpath(Path(path).absolute())).parent
    listing = folder.parent / f"{folder.name}-opt.dat"
    if not sets.exists(listing):
        return formula
    stem = Path(re.sub(r"\.(gz|bz2|xz|lzma)$", "", Path(path).name)).stem
    name = re.escape(stem.removeprefix("w").removesuffix("-A"))
    try:
        entry = re.search(rf"^[ \t]*{name}[ \t]+(-?[0-9]{{1,19}})(?!\S)(.*)", read_text(listing), re.I | re.M)
        if entry is None:
            return formula
        optimum, literals = int(entry[1]), entry[2]
        if literals.strip("0 \t") and not _is_model_of_weight(formula, literals, optimum):
            raise InputError("its model does not fit this formula")
    except InputError as error:
        warning = f"the optimum in {listing.name} was ignored: {error.cause}"
        return replace(formula, warnings=(*formula.warnings, warning))
    return replace(formula, optimum=optimum)


def _is_model_of_weight(formula: Formula, literals: str, weight: int) -> bool:
    assert formula.weights is not None
    assignment = parse_answer(literals, formula)
    return check.is_model(formula, assignment) and check.weight(formula.weights, assignment) == weight
