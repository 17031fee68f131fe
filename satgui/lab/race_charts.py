"""A race as drawings: false clauses, and weight if the formula has weights."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from satgui.engine.snapshot import Problem
from satgui.lab import figures
from satgui.lab.drawing import Drawing, Line, Scale, fitted
from solvers.algorithm import BEST_WEIGHT, SATISFIED, WEIGHT
from solvers.arrays import Array
from solvers.experiments.race import Lane
from solvers.experiments.trial import value_of


@dataclass(frozen=True, eq=False)
class Entry:
    """A lane as it is shown: of this race, or pinned from an earlier one."""

    lane: Lane
    problem: Problem
    label: str
    style: int
    pinned: bool = False
    faint: bool = False


@dataclass(frozen=True)
class View:
    by_time: bool = True
    log: bool = True
    current: bool = False  # the current values, beside the best so far


def drawings(entries: Sequence[Entry], view: View, optimum: int | None) -> tuple[Drawing, Drawing | None]:
    clauses = [line for entry in entries for line in _lines(entry, view, *_false_clauses(entry.lane))]
    weighted = [entry for entry in entries if entry.lane.result.formula.weights is not None]
    weights = [line for entry in weighted for line in _lines(entry, view, *_weights(entry.lane))]
    x = _effort_scale(clauses + weights, view)
    y = fitted(
        "False clauses", [np.array([0, 1]), *(np.ceil(line.y) for line in clauses)], figures.count, log=True
    )
    if not weighted:
        return Drawing(x, y, clauses), None
    is_cost = weighted[0].lane.result.formula.soft is not None
    goal = None if optimum is None else (f"optimum {optimum:,}", float(optimum))
    ends = [line.y for line in weights] + [np.array(goal[1:] if goal else [])]
    weight_scale = fitted("Cost" if is_cost else "Weight", ends, figures.count)
    return Drawing(replace(x, title=""), y, clauses, legend=False), Drawing(
        x, weight_scale, weights, goal=goal
    )


def fewest_false(lane: Lane) -> int | None:
    fewest = _false_clauses(lane)[0][1]
    return int(fewest[-1]) if len(fewest) else None


Points = tuple[Array, Array]


def _false_clauses(lane: Lane) -> tuple[Points, Points]:
    """The fewest so far, and the current number."""
    curve, clauses = lane.curves[SATISFIED.name], lane.result.formula.clauses
    steps, fewest = curve.steps, clauses - np.maximum.accumulate(curve.high)
    if (
        lane.result.assignment is not None and not (fewest[-1:] == 0).any()
    ):  # sampled series may miss the model
        steps, fewest = np.r_[steps, lane.steps], np.r_[fewest, 0]
    return (steps, fewest), (curve.steps, clauses - curve.mean)


def _weights(lane: Lane) -> tuple[Points, Points]:
    soft, found = lane.result.formula.soft, []
    for name in (BEST_WEIGHT.name, WEIGHT.name):
        curve = lane.curves.get(name)
        steps, values = (
            (curve.steps, curve.mean if name == WEIGHT.name else curve.high) if curve else (np.zeros(0),) * 2
        )
        found.append((steps, values if soft is None else soft.ceiling - values))
    (steps, best), current = found
    if (value := value_of(lane.result)) is not None and not len(best):
        steps, best = np.array([lane.steps]), np.array([float(value)])
    return (steps, best), current


def _lines(entry: Entry, view: View, best: Points, current: Points) -> list[Line]:
    lane = entry.lane

    def effort(steps: Array) -> Array:
        return lane.seconds_at(steps) if view.by_time else np.maximum(steps, view.log).astype(float)

    steps, values = best
    if len(steps):
        steps, values = np.r_[steps, lane.steps], np.r_[values, values[-1]]
    lines = [
        Line(entry.label, entry.style, effort(steps), values, True, dashed=entry.pinned, faint=entry.faint)
    ]
    if view.current and not entry.pinned and not entry.faint:
        lines.append(Line("", entry.style, effort(current[0]), current[1], faint=True))
    return lines


def _effort_scale(lines: Sequence[Line], view: View) -> Scale:
    ends = [line.x[[0, -1]] for line in lines if len(line.x)] + [np.zeros(int(not view.log))]
    if view.by_time:
        return fitted("Time", ends, figures.duration, view.log)
    return fitted("Steps", ends, figures.count, view.log)
