"""A race as drawings: unsatisfied clauses, and weight if the formula has weights."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from satgui.engine.snapshot import Problem
from satgui.lab import figures
from satgui.ui.charts.drawing import Drawing, Line, Scale, fitted
from solvers.algorithm import BEST_WEIGHT, SATISFIED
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
    clauses = [_best_line(entry, view, *_fewest_unsatisfied(entry.lane)) for entry in entries]
    clauses += [
        _current_line(entry, view) for entry in entries if view.current and not (entry.pinned or entry.faint)
    ]
    weighted = [entry for entry in entries if entry.lane.result.formula.weights is not None]
    weights = [_best_line(entry, view, *_best_weights(entry.lane)) for entry in weighted]
    x = _effort_scale(clauses + weights, view)
    y = fitted(
        "Unsatisfied clauses",
        [np.array([0, 1]), *(np.ceil(line.y) for line in clauses)],
        figures.count,
        log=True,
    )
    if not weighted:
        return Drawing(x, y, clauses), None
    is_cost = weighted[0].lane.result.formula.soft is not None
    goal = None if optimum is None else (f"optimum {optimum:,}", float(optimum))
    ends = [line.y for line in weights] + [np.array(goal[1:] if goal else [])]
    weight_scale = fitted("Cost" if is_cost else "Weight", ends, figures.count)
    return Drawing(replace(x, title=""), y, clauses), Drawing(
        x, weight_scale, weights, goal=goal, legend=False
    )


def fewest_unsatisfied(lane: Lane) -> int | None:
    fewest = _fewest_unsatisfied(lane)[1]
    return int(fewest[-1]) if len(fewest) else None


Points = tuple[Array, Array]


def _fewest_unsatisfied(lane: Lane) -> Points:
    curve, clauses = lane.curves[SATISFIED.name], lane.result.formula.clauses
    steps, fewest = curve.steps, clauses - np.maximum.accumulate(curve.high)
    if (
        lane.result.assignment is not None and not (fewest[-1:] == 0).any()
    ):  # sampled series may miss the model
        steps, fewest = np.r_[steps, lane.steps], np.r_[fewest, 0]
    return steps, fewest


def _best_weights(lane: Lane) -> Points:
    """An algorithm that ignores weights may have no such series, only the weight of its one model."""
    curve, soft, value = lane.curves.get(BEST_WEIGHT.name), lane.result.formula.soft, value_of(lane.result)
    if curve is not None and len(curve.steps):
        return curve.steps, curve.high if soft is None else soft.ceiling - curve.high
    return (np.zeros(0), np.zeros(0)) if value is None else (np.array([lane.steps]), np.array([float(value)]))


def _best_line(entry: Entry, view: View, steps: Array, values: Array) -> Line:
    if len(steps):
        steps, values = np.r_[steps, entry.lane.steps], np.r_[values, values[-1]]
    effort = _effort(entry.lane, view, steps)
    return Line(entry.label, entry.style, effort, values, stairs=True, dashed=entry.pinned, faint=entry.faint)


def _current_line(entry: Entry, view: View) -> Line:
    curve, clauses = entry.lane.curves[SATISFIED.name], entry.lane.result.formula.clauses
    return Line(
        "", entry.style, _effort(entry.lane, view, curve.steps), clauses - curve.mean, width=1, faint=True
    )


def _effort(lane: Lane, view: View, steps: Array) -> Array:
    return lane.seconds_at(steps) if view.by_time else np.maximum(steps, 1 if view.log else 0).astype(float)


def _effort_scale(lines: Sequence[Line], view: View) -> Scale:
    ends = [line.x[[0, -1]] for line in lines if len(line.x)] + [np.zeros(0 if view.log else 1)]
    if view.by_time:
        return fitted("Time", ends, figures.duration, view.log)
    return fitted("Steps", ends, figures.count, view.log)
