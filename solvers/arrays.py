"""Conventions for the arrays that every layer shares.

A *variable* or *clause* is an index from 0. A *literal* is signed and counts from 1, as in DIMACS.
Kernels use a literal's *code*, 2 * variable + negated. An *assignment* is an int8 per variable.
"""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]

TRUE = 1
FALSE = 0
UNASSIGNED = -1
ELIMINATED = 2  # the views show it in place of UNASSIGNED, for a variable that simplification took out
