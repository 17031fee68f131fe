"""An experiment's report: one HTML file that needs nothing else, and its tables as LaTeX."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from satgui.lab import conclusion
from satgui.lab.analysis import Analysis, Query, first_grouping
from satgui.lab.chart_kinds import CHARTS
from satgui.lab.figures import SUMMARY, duration
from satgui.lab.tables import TextTable, summary_table, telling
from satgui.markup import render
from satgui.ui.charts.svg import svg
from solvers import registry
from solvers.experiments.export import write_tables
from solvers.experiments.folder import REPORT, TABLES
from solvers.experiments.plan import Plan, Setting, effective, spelled
from solvers.experiments.results import FAILED, WRONG, Results
from solvers.experiments.spec import OUTSIDE_SECONDS
from solvers.experiments.spec_file import table_text
from solvers.experiments.statistics import Summary, summarise
from solvers.formats.atomic import write_atomically
from solvers.progress import Progress, unwatched
from solvers.wording import counted, listed

_MOST_ROWS = 40
_QUALITY = ("runs", "success", "satisfied", "mean_error", "worst_error", "mean_gap", "failed", "wrong")
_BRIEF = ("success", "mean_error", "mean_gap", "par2_seconds", "par2_steps", "wrong")
_WIDTH, _HEIGHT = 820, 310


def write_outputs(
    folder: Path, table: dict[str, Any], results: Results, progress: Progress = unwatched
) -> None:
    """All that a results folder holds for people to read."""
    write_tables(folder, results, progress)
    write_atomically(folder / TABLES, latex_tables(results))
    write_atomically(folder / REPORT, report(table, results, folder, progress))


def report(table: dict[str, Any], results: Results, folder: Path, progress: Progress = unwatched) -> str:
    """`table` is the spec; its paths are shown as seen from the report's `folder`."""
    plan, summary = results.plan, summarise(results)
    sentences = conclusion.conclusions(results)
    leader = Analysis(results, Query()).lead
    if leader and not plan.tuning:
        own = conclusion.figures_of(results, summary.groups.rows, leader.best)
        sentences.insert(1 if leader.second else 0, f"Over all instances, {leader.best.label} had {own}.")
    return render(
        "report.html",
        title=table.get("name") or "Experiment",
        description=table.get("description", ""),
        today=date.today().isoformat(),
        plan=plan,
        notes=results.notes,
        results=results,
        counted=counted,
        conclusions=sentences,
        design=_design(plan),
        method_tables=list(_method_tables(results)),
        definitions=[SUMMARY[name] for name in telling(summary) if name != "runs"],
        outside=any(each.outside for each in plan.settings),
        weighted="median_best_step" in telling(summary) or "mean_error" in telling(summary),
        tables=list(_result_tables(results)),
        charts=list(_charts(results, progress)),
        spec=table_text(table, folder),
    )


def latex_tables(results: Results) -> str:
    return "\n".join(each.latex() for each in _result_tables(results))


def _design(plan: Plan) -> str:
    sizes = counted(len(plan.settings), "setting"), counted(len(plan.instances), "instance")
    seeds = f"{counted(len(plan.seeds), 'seed')} ({listed(list(map(str, plan.seeds)), most=6)})"
    design = f"{sizes[0]} ran on {sizes[1]} with {seeds}, which makes {counted(plan.runs, 'run')}."
    steps, seconds = (
        [f"{int(text):,}" if text.isdecimal() else text for text in plan.budgets.steps],
        plan.budgets.seconds,
    )
    limits = [f"{listed(steps)} steps"] if steps else []
    if any("n" in text for text in steps if text != "unlimited"):
        limits[0] += " (n is the number of variables)"
    limits += [listed(list(map(duration, seconds)))] if seconds else []
    if not limits:
        design += " Each algorithm chose its own limit."
    elif len(plan.budgets.labels) > 1:
        design += f" Each run reported after {', within '.join(limits if len(steps) > 1 else limits[::-1])}."
        design += " Figures are those at the last of these, unless they say otherwise."
    else:
        design += f" A run was limited to {' and '.join(limits)}."
    if not seconds and any(each.outside for each in plan.settings):
        design += f" An outside solver had {duration(OUTSIDE_SECONDS)}."
    return design


def _method_tables(results: Results) -> Iterator[TextTable]:
    plan = results.plan
    parts = (
        {"Held out": plan.instances, "For tuning": plan.tuning.instances}
        if plan.tuning
        else {"Instances": plan.instances}
    )
    counts = [Counter(spelled(each.factors.get("set")) for each in part) for part in parts.values()]
    sets = dict.fromkeys(name for count in counts for name in count)
    rows = [[name, *(f"{count[name]:,}" for count in counts)] for name in sets]
    yield TextTable(_cut("The instances", len(rows)), ["Set", *parts], rows[:_MOST_ROWS], 1)
    settings = plan.settings[:-1] if results.is_tuning else plan.settings
    rows = [[each.label, _described(each, results)] for each in settings[:_MOST_ROWS]]
    yield TextTable(_cut("The settings", len(settings)), ["Setting", "What ran"], rows, 2)


def _described(setting: Setting, results: Results) -> str:
    if setting.outside:
        command, parameters = results.notes.commands.get(setting.algorithm, ""), setting.parameters
        return f"{command}, with at most {parameters.get('megabytes')} MB (digest {parameters['program']})"
    known = setting.algorithm in registry.NAMES
    title = registry.algorithm(setting.algorithm).title if known else setting.algorithm
    return f"{title}: {conclusion.spelled_out(setting)}"


def _result_tables(results: Results) -> Iterator[TextTable]:
    plan, summary = results.plan, summarise(results)
    if plan.tuning and not results.is_tuning:
        values = [dict(effective(each.algorithm, each.parameters)) for each in plan.settings]
        names = [name for name in plan.settings[0].parameters if any(name in each for each in values)]
        rows = [[name, *(spelled(each.get(name)) for each in values)] for name in names]
        yield TextTable(
            "The parameters before and after tuning",
            ["Parameter", *(each.preset for each in plan.settings)],
            rows,
            1,
        )
    if not summary.groups.count:
        return
    effort = [name for name in SUMMARY if name not in _QUALITY]
    yield _table(summary, _QUALITY, "What each setting achieved, best first")
    yield _table(summary, effort, "The effort that each setting took")
    for factor, words in (("set", "on each set"), ("budget", "at each budget")):
        if factor in results.varying():
            yield _table(summarise(results, [factor, "setting"]), _BRIEF, f"The settings {words}, best first")
    rows_at_fault = summary.groups.rows[np.isin(summary.groups.rows["status"], (WRONG, FAILED))]
    if len(rows_at_fault):
        columns = ("setting", "instance", "seed", "status", "reason")
        rows = [
            [str(row[name]) for name in columns] for row in results.dictionaries(rows_at_fault[:_MOST_ROWS])
        ]
        caption = _cut("Wrong answers and failed runs", len(rows_at_fault))
        yield TextTable(caption, [name.capitalize() for name in columns], rows, len(columns))


def _table(summary: Summary, names: Any, caption: str) -> TextTable:
    """When there are too many rows, each set or budget keeps its best."""
    order = summary.ranking()
    if len(summary.groups.by) > 1:
        levels = summary.groups.codes[0][order]
        kept = [order[levels == level] for level in np.unique(levels)[:_MOST_ROWS]]
        order = np.concatenate([each[: _MOST_ROWS // len(kept)] for each in kept])
    shown = order[:_MOST_ROWS]
    return summary_table(summary, shown, names, _cut(caption, summary.groups.count, len(shown)))


def _cut(caption: str, rows: int, shown: int = _MOST_ROWS) -> str:
    return f"{caption} ({shown} of {rows:,})" if rows > shown else caption


def _charts(results: Results, progress: Progress) -> Iterator[tuple[str, str]]:
    """Each chart that has something to show, as the window would first draw it; with its caption."""
    analysis = Analysis(results, Query(first_grouping(results)))
    for kind in CHARTS:
        progress(None)
        _, choices, drawing = kind.answer(analysis, {})
        idle = choices.get("along") in ("preset", "algorithm") or {"instance", "seed"} & {*choices.values()}
        diagonal_only = 0 < len(drawing.cells) <= max(len(drawing.x.names), len(drawing.y.names))
        if not (drawing.message or diagonal_only or idle):
            height = max(26 * len(drawing.y.names) + 50, 110) if drawing.y.names else _HEIGHT
            height = 440 if drawing.diagonal else max(height, 190) if drawing.cells else height
            yield f"{kind.title}. {drawing.note}".strip(), svg(replace(drawing, note=""), _WIDTH, height)
