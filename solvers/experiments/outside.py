"""A run of an outside solver: it gets a DIMACS file, and we believe nothing of what it prints."""

import json
import re
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from solvers import check
from solvers.arrays import FALSE, UNASSIGNED
from solvers.errors import InputError
from solvers.experiments import supervisor
from solvers.experiments.command import filled
from solvers.formats.answers import parse_answer
from solvers.formats.atomic import write_atomically
from solvers.formats.writer import dimacs
from solvers.formula import Formula
from solvers.progress import Progress
from solvers.result import Claim, Result, Status, checked

WRONG = "wrong"
NO_ANSWER = "It printed no s line with an answer"
_GRACE_SECONDS = 1.0
_VERDICTS = {
    "SATISFIABLE": Status.SATISFIABLE,
    "OPTIMUM FOUND": Status.OPTIMUM,
    "UNSATISFIABLE": Status.UNSATISFIABLE,
}
_LIMITS = {
    "time": "The time ran out.",
    "memory": "It needed more memory than it was allowed.",
    "output": f"It printed more than {supervisor.MOST_OUTPUT >> 20} MB.",
}
_LINE = re.compile(rb"(?:\xef\xbb\xbf)?\s*([sov])\s(.*)", re.DOTALL)

Report = dict[str, Any]


@dataclass
class Printed:
    """The competition's lines of a program that has ended."""

    seconds: float
    code: int | None
    limit: str = ""  # the one that ended it
    verdicts: list[str] = field(default_factory=list)
    objective: str = ""
    models: deque[list[str]] = field(default_factory=lambda: deque(maxlen=2))  # the last may be cut short
    complaint: str = ""  # the last line on standard error


def execute(
    formula: Formula, command: Sequence[str], seed: int, seconds: float, megabytes: int, progress: Progress
) -> Printed:
    with tempfile.TemporaryDirectory(prefix="satgui-", ignore_cleanup_errors=True) as scratch:
        weighted = formula.weights is not None
        file = Path(scratch, f"formula.{'wcnf' if formula.soft else 'mwcnf' if weighted else 'cnf'}")
        write_atomically(file, _dimacs(formula))
        limits = {"seconds": seconds, "megabytes": megabytes, "grace": _GRACE_SECONDS if weighted else 0}
        outcome = _supervised({"command": filled(command, file, seed), "folder": scratch, **limits}, progress)
        if "error" in outcome:
            raise InputError(f"{command[0]} could not be started: {outcome['error']}")
        printed = Printed(**outcome)
        if printed.limit != "output":
            _read(Path(scratch), printed)
        return printed


def reports(
    printed: Printed,
    formula: Formula,
    optimum: int | None,
    own_status: Callable[[], Status],
    limits: list[float],
) -> list[Report]:
    """One for each time limit. `own_status` is what our own solver makes of the formula."""
    anytime = formula.weights is not None and printed.limit == "time"
    if printed.limit and not anytime:
        answer = {"status": Status.UNKNOWN.value, "reason": _LIMITS[printed.limit]}
    else:
        answer = _judged(printed, formula, optimum, own_status)
    late, found = {"status": Status.UNKNOWN.value, "reason": _LIMITS["time"]}, []
    for limit in limits:
        counts = printed.seconds <= limit or (formula.weights is not None and limit == max(limits))
        seconds = round(min(printed.seconds, limit), 7)
        found.append((answer if counts else late) | {"seconds": seconds, "best_seconds": seconds})
    return found


def _judged(
    printed: Printed, formula: Formula, optimum: int | None, own_status: Callable[[], Status]
) -> Report:
    said = {_VERDICTS[each] for each in printed.verdicts if each in _VERDICTS}
    result, fault = None, "It gave no model."
    for lines in reversed(printed.models):
        try:
            result = _checked_model(lines, formula, whole=bool(printed.limit))
        except InputError as error:
            fault = f"Its model is at fault: {error.cause}."
        if result or not printed.limit:
            break
    if Status.UNSATISFIABLE in said:
        own = Status.SATISFIABLE if result or optimum is not None else own_status()
        if len(said) > 1:
            return _wrong("It said both satisfiable and unsatisfiable.")
        if own in (Status.SATISFIABLE, Status.OPTIMUM):
            return _wrong("It said unsatisfiable, but there is a model.")
        confirmed = "and our CDCL agrees" if own == Status.UNSATISFIABLE else "which we could not confirm"
        return {"status": Status.UNSATISFIABLE.value, "reason": f"It said unsatisfiable, {confirmed}."}
    if result:
        return _with_model(result, printed, Status.OPTIMUM in said, optimum)
    if said and not printed.limit:
        return _wrong(f"It said satisfiable. {fault}")
    return {"status": Status.UNKNOWN.value, "reason": _LIMITS.get(printed.limit) or _silence(printed)}


def _with_model(result: Result, printed: Printed, said_optimal: bool, optimum: int | None) -> Report:
    name, value = ("weight", result.weight) if result.cost is None else ("cost", result.cost)
    if value is None:
        return {"status": Status.SATISFIABLE.value, "reason": "Its model passed our check."}
    if printed.objective and not printed.limit and printed.objective != str(value):
        return _wrong(f"It said that its model's {name} is {printed.objective:.30}, but that is {value}.")
    if not said_optimal:
        reason = _LIMITS.get(printed.limit, "Its model passed our check.")
        return {"status": Status.SATISFIABLE.value, name: value, "reason": reason}
    if optimum is not None and (value < optimum if name == "weight" else value > optimum):
        return _wrong(f"It said that {name} {value} is optimal, but the optimum is {optimum}.")
    confirmed = "which we could not confirm" if optimum is None else "and it is"
    return {
        "status": Status.OPTIMUM.value,
        name: value,
        "reason": f"It said that its model is optimal, {confirmed}.",
    }


def _checked_model(lines: list[str], formula: Formula, whole: bool) -> Result:
    """The variables that a model leaves out are false, as are the selectors of soft clauses."""
    text = "".join(f"v {line}\n" for line in lines)
    empty = all(line in ("", "0") for line in lines)
    values = (
        np.full(formula.variables, UNASSIGNED, np.int8) if empty else parse_answer(text, _numbered(formula))
    )
    if whole and (values[: formula.own_variables] == UNASSIGNED).any():
        raise InputError("it is cut short")
    values[values == UNASSIGNED] = FALSE
    if len(false := np.flatnonzero(check.true_counts(formula, values) == 0)):
        raise InputError(f"it makes clause {false[0] + 1:,} false")
    return checked(formula, Claim(Status.SATISFIABLE, values))


def _wrong(reason: str) -> Report:
    return {"status": WRONG, "reason": reason}


def _silence(printed: Printed) -> str:
    if "UNKNOWN" in printed.verdicts:
        return "It gave up."
    code = printed.code or 0
    ending = f"signal {-code}" if code < 0 else f"exit code {code}"
    words = f"s {printed.verdicts[-1]}" if printed.verdicts else printed.complaint
    return f"{NO_ANSWER}, and ended with {ending}" + (f": {words:.200}" if words else ".")


@lru_cache(maxsize=1)  # the runs of an instance follow one another
def _dimacs(formula: Formula) -> bytes:
    """Plain, since few solvers read compressed files, names, or the end mark of SATLIB's."""
    return dimacs(_numbered(formula)).encode()


def _numbered(formula: Formula) -> Formula:
    return replace(formula, names=None, helpers=0)


def _supervised(order: dict[str, Any], progress: Progress) -> dict[str, Any]:
    with subprocess.Popen(
        [sys.executable, "-P", supervisor.__file__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:  # leaving closes its input, which ends the program
        assert process.stdin and process.stdout
        process.stdin.write(json.dumps(order).encode() + b"\n")
        process.stdin.flush()
        while process.returncode is None:
            progress(None)
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.02)
        return json.loads(process.stdout.read() or '{"error": "its supervisor died"}')


def _read(folder: Path, printed: Printed) -> None:
    complete = True  # so the next `v` line begins another model
    with (folder / supervisor.OUTPUT).open("rb") as output:
        for match in filter(None, map(_LINE.match, output)):
            kind, text = match[1], " ".join(match[2].decode(errors="replace").split())
            if kind == b"s":
                printed.verdicts.append(text.upper())
            elif kind == b"o":
                printed.objective, complete = text, True
            elif match[0].endswith(b"\n") or not printed.limit:
                if complete and not (text == "0" and printed.models):
                    printed.models.append([])
                printed.models[-1].append(text)
                complete = text == "0" or text.endswith(" 0")
    with (folder / supervisor.ERRORS).open("rb") as errors:
        last = deque(filter(bytes.strip, errors), maxlen=1)
    printed.complaint = b"".join(last).decode(errors="replace").strip()
