"""SAT solvers that can be paused, rewound and asked why.

The names in `__all__` are the public API; the modules under this package are private.
"""

from solvers.errors import InputError, ParameterError
from solvers.explanation import Explanation
from solvers.formats.reader import read
from solvers.formula import Formula
from solvers.registry import start
from solvers.result import Result, Status
from solvers.search import Search

__all__ = [
    "Explanation",
    "Formula",
    "InputError",
    "ParameterError",
    "Result",
    "Search",
    "Status",
    "read",
    "start",
]
