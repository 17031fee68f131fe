"""The workbench file: a page's document and, for a workspace, the exact step of its run. It is plain JSON."""

import hashlib
import json
import re
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from satgui.engine.snapshot import Activity
from satgui.window.pages import PAGES, page_class
from satgui.workbench.algorithm_panel import SEED
from satgui.workbench.page import Page
from satgui.workbench.workspace import Workspace
from solvers import registry
from solvers.arrays import Array
from solvers.errors import InputError, ParameterError
from solvers.expression import UNLIMITED
from solvers.parameters import Integer, Settings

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


def recognises(text: str) -> bool:
    return bool(_MARK.match(text))


def digest(assignment: Array) -> str:
    return hashlib.sha256(assignment.tobytes()).hexdigest()[:16]


def capture(key: str, page: Page) -> Callable[[], str]:
    """Take the page as it is now. The returned function does the slow part, and may run on any thread."""
    document = page.dump()
    run = asdict(_position(page)) if isinstance(page, Workspace) else None
    head = {"format": "satgui", "version": VERSION, "page": key, "run": run}
    return lambda: json.dumps({**head, "document": document()}, indent=1) + "\n"


def parse(text: str) -> Opened:
    try:
        saved = json.loads(text)
        if saved["version"] > VERSION:
            raise InputError(f"a newer satgui saved this file, in format {saved['version']}; please upgrade")
        if saved["page"] not in PAGES:
            raise InputError(f"there is no page {saved['page']!r}")
        content = page_class(saved["page"]).undump(saved["document"])
        return Opened(saved["page"], content, _checked(saved["run"]) if saved["run"] else None)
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


def _position(workspace: Workspace) -> Position:
    panel, snapshot = workspace.algorithm_panel, workspace.run.snapshot
    choice = panel.algorithm.name, panel.form.settings, panel.seed
    if (
        snapshot is None
        or snapshot.setup is not workspace.run.setup
        or snapshot.activity == Activity.COMPILING
    ):
        return Position(*choice, {}, 0, "")
    return Position(*choice, dict(snapshot.branches), snapshot.step, digest(snapshot.assignment))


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
