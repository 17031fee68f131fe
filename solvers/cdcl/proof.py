"""DRAT proofs of unsatisfiability."""

from typing import BinaryIO

from solvers.cdcl.stepper import CompleteSearch
from solvers.errors import ParameterError
from solvers.search import Search


def log_proof(search: Search, stream: BinaryIO) -> None:
    """From now on, advancing the search writes its proof to the stream as text. Rewinding ends that.

    The proof is complete, and ends with the empty clause, once the search ends as unsatisfiable.
    """
    if not isinstance(search.stepper, CompleteSearch):
        raise ParameterError(f"{search.algorithm.name} cannot write a proof; use cdcl or dpll")
    if search.formula.weights is not None:
        raise ParameterError("a DRAT proof cannot express weights, so it needs an unweighted formula")
    if search.steps:
        raise ParameterError("a proof must be logged from step 0")
    search.stepper.proof = stream
