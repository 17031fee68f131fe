"""What `solve`, `sudoku` and `einstein` print alike: JSON lines, and an error for each bad file."""

import json
import sys
from collections.abc import Callable, Iterable, Mapping

from satgui.cli import interrupt
from satgui.cli.options import Plan
from solvers.errors import InputError

OK, BAD_INPUT = 0, 1


def each_file(files: Iterable[str], handle: Callable[[str], object]) -> int:
    """Handle every file, until Ctrl-C, and return the exit code. A bad file does not stop the others."""
    code = OK
    for file in files:
        try:
            handle(file)
        except InputError as error:
            code = report(error.in_file(file))
        except MemoryError:
            code = report(InputError("there is not enough memory for this problem", file=file))
        except KeyboardInterrupt:
            break
        if interrupt.requested():
            break
    return code


def report(error: InputError) -> int:
    """Print the file, the line and the cause as one line on standard error, and return the exit code."""
    sys.stdout.flush()
    print(one_line(str(error)), file=sys.stderr)
    return BAD_INPUT


def one_line(text: str) -> str:
    """The text with line ends and terminal escapes spelled out."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def record(
    file: str,
    plan: Plan,
    status: str,
    steps: int,
    seconds: float,
    statistics: Mapping[str, int] | None = None,
    warnings: Iterable[str] = (),
    **fields: object,
) -> dict[str, object]:
    """One problem's JSON object. `fields` are the command's own: model, solution, solutions, unread..."""
    counts = {name: int(count) for name, count in (statistics or {}).items()}
    return {
        "file": file,
        "algorithm": plan.algorithm.name,
        "seed": plan.seed,
        "status": str(status),
        "steps": steps,
        "seconds": round(seconds, 6),
        **{name: counts.get(name, 0) for name in ("decisions", "conflicts") if plan.algorithm.complete},
        "warnings": list(warnings),
        "model": None,
        "solution": None,
        **fields,
    }


def print_json(value: object) -> None:
    print(json.dumps(value), flush=True)
