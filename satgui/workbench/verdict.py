"""A snapshot's state and answer in a few words."""

from satgui.engine.snapshot import Activity, Snapshot
from solvers.result import Result, Status
from solvers.trace import Event

EVENTS = {
    Event.IMPROVEMENT: "improvement",
    Event.RESTART: "restart",
    Event.CONFLICT: "conflict",
    Event.DECISION: "decision",
    Event.COOLING: "temperature change",
    Event.BREAKPOINT: "breakpoint",
}


def activity(snapshot: Snapshot) -> str:
    match snapshot.activity:
        case Activity.COMPILING:
            return "Compiling…"
        case Activity.RUNNING:
            return "Running"
        case Activity.SEEKING:
            return f"Going to {snapshot.goal:,}…"
        case Activity.FINISHED:
            return "Finished"
    if snapshot.stopped_by:
        return f"Paused: {EVENTS[max(snapshot.stopped_by)]}"
    return "Paused" if snapshot.step else "Ready"


def answer(snapshot: Snapshot) -> tuple[str, str]:
    """The words, and the name of their colour."""
    match snapshot.result.status:
        case Status.SATISFIABLE:
            return "✓ Satisfied, checked", "good"
        case Status.OPTIMUM:
            return "✓ Optimum, proved and checked", "good"
        case Status.UNSATISFIABLE:
            return "✕ Unsatisfiable", "bad"
    if snapshot.activity == Activity.FINISHED:
        return "? Unknown: the search gave up", "warning"
    return "No model yet", "muted"


def value(result: Result) -> int | None:
    """The weight, or for WCNF the cost."""
    return result.weight if result.cost is None else result.cost


def gap(result: Result, optimum: int, proved: bool) -> str:
    name, found = f"the {'proved' if proved else 'known'} optimum", value(result)
    if found is None:
        return f"{name.capitalize()} is {optimum:,}."
    if found == optimum:
        return f"That is {name}."
    distance = f"{abs(found - optimum):,}"
    if optimum:
        distance += f" ({100 * abs(found - optimum) / abs(optimum):.3g}%)"
    return f"{distance} {'below' if found < optimum else 'above'} {name}, {optimum:,}."
