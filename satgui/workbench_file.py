"""The workbench file: a page's document and, for a workspace, the exact step of its run. It is plain JSON."""

import hashlib
import json
import re
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from solvers import registry
from solvers.arrays import Array
from solvers.errors import InputError, ParameterError
from solvers.expression import UNLIMITED
from solvers.parameters import SEED, Integer, Settings

FILTER = "Workbench file, with the run (*.satgui)"
VERSION = 1

_MARK = re.compile(r'\s*\{.*?"format"\s*:\s*"satgui"', re.DOTALL)
_STEP = Integer("step", 0, "", 0, UNLIMITED)
_LITERAL = Integer("a branch's literal", 0, "", -(2**31), 2**31)


@dataclass(frozen=True)
class Position:
    algorithm: str
    parameters: Settings
    seed: int
    branches: dict[int, int]
    step: int
    digest: str  # of the assignment at that step, to notice if a replay ever arrives somewhere else


@dataclass(frozen=True)
class Opened:
    page: str
    content: Any
    position: Position | None = None
    views: Sequence[str] = ()  # the titles of those in front


def recognises(text: str) -> bool:
    return bool(_MARK.match(text))


def digest(assignment: Array) -> str:
    return hashlib.sha256(assignment.tobytes()).hexdigest()[:16]


def write(page: str, position: Position | None, document: object, views: Sequence[str] = ()) -> str:
    head = {"format": "satgui", "version": VERSION, "page": page, "run": position and asdict(position)}
    return json.dumps({**head, "views": list(views), "document": document}, indent=1) + "\n"


def parse(text: str, undump: Callable[[str, Any], Any]) -> Opened:
    """`undump` turns a page's key and its document's data into the content."""
    try:
        saved = json.loads(text)
        if saved["version"] > VERSION:
            raise InputError(f"a newer satgui saved this file, in format {saved['version']}; please upgrade")
        content = undump(saved["page"], saved["document"])
        views = saved.get("views", [])
        if not (isinstance(views, list) and all(isinstance(title, str) for title in views)):
            raise TypeError("its views are not a list of titles")
        return Opened(saved["page"], content, _checked(saved["run"]) if saved["run"] else None, views)
    except json.JSONDecodeError as error:
        raise InputError(f"the workbench file is damaged: {error.msg}", error.lineno) from None
    except InputError:
        raise
    except ParameterError as error:
        raise InputError(str(error)) from None
    except KeyError as error:
        raise InputError(f"the workbench file is damaged: {error} is missing") from None
    except (TypeError, ValueError, AttributeError, IndexError, OverflowError, RecursionError) as error:
        raise InputError(f"the workbench file is damaged: {error}") from None


def _checked(run: dict[str, Any]) -> Position:
    algorithm = registry.algorithm(run["algorithm"])
    return Position(
        algorithm.name,
        algorithm.saved_settings(run["parameters"]),
        SEED.parse(run["seed"]),
        {_STEP.parse(step): _LITERAL.parse(literal) for step, literal in run["branches"].items()},
        _STEP.parse(run["step"]),
        str(run["digest"]),
    )
