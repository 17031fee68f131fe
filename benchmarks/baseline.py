"""The yardstick for flips a second: `probsat.c`, built with the machine's C compiler."""

import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from solvers import Formula

SOURCE = Path(__file__).with_name("probsat.c")


@contextmanager
def c_probsat(formula: Formula) -> Iterator[Callable[[int], float]]:
    """Yields a function that runs at most so many flips on a 3-SAT formula and gives flips per CPU second."""
    if (np.diff(formula.starts) != 3).any():
        raise ValueError("the C baseline reads only clauses of three literals")
    with tempfile.TemporaryDirectory() as folder:
        program, cnf = Path(folder, "probsat"), Path(folder, "formula.cnf")
        subprocess.run(["cc", "-O3", "-march=native", SOURCE, "-lm", "-o", program], check=True)
        header = f"p cnf {formula.variables} {formula.clauses}"
        np.savetxt(cnf, formula.literals.reshape(-1, 3), "%d %d %d 0", header=header, comments="")
        yield lambda flips: float(subprocess.check_output([program, cnf, str(flips)]))
