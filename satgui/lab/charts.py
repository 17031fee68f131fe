"""The drawings of an experiment's charts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from satgui.lab import figures
from satgui.lab.analysis import Analysis
from satgui.lab.figures import MEASURES, RUN, SUMMARY, title_of
from satgui.ui.charts.drawing import (
    BOX_SHARES,
    STYLES,
    Box,
    Cell,
    Drawing,
    Line,
    Scale,
    categories,
    fitted,
    share_scale,
    thinned,
)
from solvers.experiments.plan import spelled
from solvers.experiments.results import Results
from solvers.experiments.statistics import Groups, Summary
from solvers.wording import counted

BOXES = 12
_MOST_LEVELS = 40
_MOST_DOTS = 800
_LINEAR = ("error", "gap", "weight", "cost")
_OF_SETTINGS = ("algorithm", "preset")
_UNTIL_BEST = {"steps": "best_step", "seconds": "best_seconds"}  # a run may go on after it has succeeded
_NO_SUCCESS = Drawing(message="No run has succeeded yet.")

Choices = Mapping[str, str]


def box_plots(analysis: Analysis, choices: Choices) -> Drawing:
    groups, figure = analysis.groups, MEASURES[choices["measure"]]
    values = groups.column(figure.name)
    # One run without a model would stretch the axis to 100%, and flatten every box.
    lost = (values >= 1) & (figure.spell is figures.percent)
    quantiles = groups.quantiles(np.where(lost, np.nan, values), BOX_SHARES)
    runs, misses = groups.size(values), np.bincount(groups.member[lost], minlength=groups.count)
    shown, boxes = analysis.charted(BOXES), []
    for row, group in enumerate(reversed(shown)):
        least, _, lower, median, upper, _, most = map(figure.text, quantiles[:, group])
        tip = f"{groups.label(group)}\nmedian {median}, quartiles {lower} to {upper}, range {least} to {most}"
        aside = f"{misses[group]:,} of {runs[group]:,} at 100%" if misses[group] else ""
        style = -1 if (own := analysis.style(group)) is None else own
        boxes.append(Box(style, row, quantiles[:, group], tip, aside, analysis.is_faint(group)))
    x = fitted(figure.title, [box.quantiles for box in boxes], figure.spell, figure.name not in _LINEAR)
    which = "Runs at 100%, as without a model, are counted on the right." if lost.any() else "All runs."
    note = _note(groups, shown, f"{which} Boxes: quartiles; whiskers: 5% to 95%; dots: extremes.")
    return Drawing(x, categories("", short_labels(groups, shown)[::-1]), boxes=boxes, note=note)


def run_lengths(analysis: Analysis, choices: Choices) -> Drawing:
    figure, lines = RUN[choices["effort"]], []
    for line, runs in _successes(analysis, figure.name):
        lines.append(
            replace(
                line,
                x=np.r_[line.y[:1], line.y],
                y=np.r_[np.zeros_like(line.x[:1]), line.x / runs],
                stairs=True,
            )
        )
    if not any(len(line.x) for line in lines):
        return _NO_SUCCESS
    x = fitted(figure.title, [line.x for line in lines], figure.spell, log=True)
    note = _note(
        analysis.groups, analysis.charted(STYLES), "The share of runs that succeeded within this effort."
    )
    return Drawing(x, share_scale("Success"), lines, note=note)


def cactus(analysis: Analysis, choices: Choices) -> Drawing:
    figure = RUN[choices["effort"]]
    lines = [line for line, _ in _successes(analysis, figure.name)]
    if not any(len(line.x) for line in lines):
        return _NO_SUCCESS
    x = fitted("Successful runs", [np.zeros(1), *(line.x for line in lines)], figures.count)
    y = fitted(figure.title, [line.y for line in lines], figure.spell, log=True)
    note = _note(
        analysis.groups,
        analysis.charted(STYLES),
        "Successful runs, quickest first: lower and longer is better.",
    )
    return Drawing(x, y, lines, note=note)


def heat_map(analysis: Analysis, choices: Choices) -> Drawing:
    across, down, figure = choices["across"], choices["down"], SUMMARY[choices["figure"]]
    if across == down or not across or not down:
        return Drawing(message="A heat map needs two different things that vary, such as two parameters.")
    groups = Groups(analysis.results, analysis.rows_for((across, down)), (across, down))
    summary = Summary(groups).columns
    (xs, columns), (ys, rows) = (np.unique(codes, return_inverse=True) for codes in groups.codes)
    values, runs = summary[figure.name].astype(float), summary["runs"]
    shown = np.flatnonzero((columns < _MOST_LEVELS) & (rows < _MOST_LEVELS) & ~np.isnan(values))
    if not len(shown):
        return Drawing(message="These runs have no such figure.")
    low, high = values[shown].min(), values[shown].max()
    log = figure.spell is not figures.percent and low > 0
    shades = Scale("", low, high, log=log).place(values) if high > low else np.full(len(values), 0.5)
    best = (values == (high if figure.more_is_better else low)) & (high > low)
    names = [
        [spelled(factor.levels[code]) for code in codes[:_MOST_LEVELS]]
        for factor, codes in zip(groups.factors, (xs, ys), strict=True)
    ]
    cells = [
        Cell(
            int(columns[group]),
            len(names[1]) - 1 - int(rows[group]),
            float(shades[group]),
            figure.text(values[group]),
            f"{groups.label(group)}\n{figure.text(values[group])} over {counted(runs[group], 'run')}",
            bool(best[group]),
        )
        for group in shown.tolist()
    ]
    note = "Each cell pools all that is not on an axis. A star marks the best."
    if max(len(xs), len(ys)) > _MOST_LEVELS:
        note = f"Only the first {_MOST_LEVELS} values of an axis. {note}"
    x, y = categories(title_of(across), names[0]), categories(title_of(down), names[1][::-1])
    return Drawing(
        x,
        y,
        row_styles={},
        cells=cells,
        shades=(figure.title, figure.text(low), figure.text(high)),
        note=note,
    )


def trend(analysis: Analysis, choices: Choices) -> Drawing:
    along, figure, results = choices["along"], SUMMARY[choices["figure"]], analysis.results
    if not along:
        return Drawing(message="Nothing varies here. Give the instances several clause ratios, for example.")
    by = _apart_from(results, analysis.query.by, along)
    rows = analysis.rows_for((*by, along))
    curves, points = Groups(results, rows, by), Groups(results, rows, (*by, along))
    summary, as_in_table = Summary(points).columns, by == analysis.query.by
    shown = analysis.charted(STYLES) if as_in_table else sorted(Summary(curves).ranking()[:STYLES].tolist())
    curve_of = np.zeros(points.count, int)
    curve_of[points.member] = curves.member
    levels = points.factors[-1].levels
    numeric = all(type(level) in (int, float) or level is None for level in levels)
    xs = (np.array(levels, float) if numeric else np.arange(len(levels), dtype=float))[points.codes[-1]]
    lines = []
    for place, (curve, name) in enumerate(zip(shown, short_labels(curves, shown), strict=True)):
        own = np.flatnonzero((curve_of == curve) & ~np.isnan(xs + summary[figure.name]))
        own = own[thinned(len(own))]
        ends = (f"{figure.name}_low", f"{figure.name}_high")
        spread = (summary[ends[0]][own], summary[ends[1]][own]) if ends[0] in summary else None
        style = (analysis.style(curve) or 0) if as_in_table else place
        faint = as_in_table and analysis.is_faint(curve)
        line = Line(
            name, style, xs[own], summary[figure.name][own], every_point=True, spread=spread, faint=faint
        )
        lines.append(replace(line, nudge=3 * (place - (len(shown) - 1) / 2)) if spread else line)
    if numeric:
        known = xs[~np.isnan(xs)]
        wide = len(known) > 0 and known.max() >= 16 * known.min() > 0
        x = fitted(title_of(along), [known], lambda value: f"{value:,.10g}", wide)
    else:
        x = categories(title_of(along), [spelled(level) for level in levels])
    is_rate = f"{figure.name}_low" in summary
    log = figure.spell is not figures.percent
    y = (
        share_scale(figure.title)
        if is_rate
        else fitted(figure.title, [line.y for line in lines], figure.spell, log)
    )
    note = _note(curves, shown, "Bars are 95% intervals." if is_rate else "")
    return Drawing(
        x, y, lines, note=note, row_styles=None if as_in_table else _row_styles(analysis, curves, shown)
    )


def _row_styles(analysis: Analysis, curves: Groups, shown: Sequence[int]) -> dict[int, int]:
    """A row of the table takes the marker of the curve that all of its runs are on."""
    groups, styles = analysis.groups, dict[int, int]()
    factors = [analysis.results.factor(name, groups.rows) for name in curves.by]
    for style, curve in enumerate(shown):
        on_it = np.ones(len(groups.rows))
        for factor, value in zip(factors, curves.key(curve).values(), strict=True):
            on_it *= factor.codes == factor.code(value)
        styles |= dict.fromkeys(np.flatnonzero(groups.mean(on_it) == 1).tolist(), style)
    return styles


def scatter(analysis: Analysis, choices: Choices) -> Drawing:
    figure, names, results = (
        MEASURES[choices["measure"]],
        (choices["first"], choices["second"]),
        analysis.results,
    )
    if names[0] == names[1]:
        return Drawing(message="A scatter plot needs two different settings.")
    instances, rows = results.plan.instances, analysis.rows_for(())
    sides = (Groups(results, results.select({"setting": name}, rows), ()) for name in names)
    xs, ys = (side.by_instance(side.column(figure.name)) for side in sides)
    both = np.flatnonzero(~np.isnan(xs + ys))
    if not len(both):
        return Drawing(message="No instance has this figure for both settings.")
    shown = both[:: math.ceil(len(both) / _MOST_DOTS)]
    sets = np.array([spelled(instances[place].factors.get("set")) for place in shown])
    if len(set(sets)) > STYLES:
        sets = np.full(len(shown), "instances")
    lines = []
    for style, name in enumerate(dict.fromkeys(sets.tolist())):
        own = shown[sets == name]
        tips = [instances[place].name for place in own]
        lines.append(Line(name, style, xs[own], ys[own], every_point=True, joined=False, tips=tips))
    scale = fitted("", [xs[both], ys[both]], figure.spell, figure.name not in _LINEAR)
    wins, losses = int((xs < ys).sum()), int((xs > ys).sum())
    if figure.more_is_better:
        wins, losses = losses, wins
    note = f"{figure.title} on each instance, as the mean over its seeds. "
    note += f"{names[0]} is better on {wins:,}, {names[1]} on {losses:,}."
    if len(shown) < len(both):
        note += f" {len(shown):,} of {len(both):,} are drawn."
    x, y = (replace(scale, title=name) for name in names)
    return Drawing(x, y, lines, diagonal=True, row_styles={}, note=note)


def tuning(analysis: Analysis, _: Choices) -> Drawing:
    if not (rounds := [each for each in analysis.results.notes.rounds if each.penalties]):
        return Drawing(message="The first round of tuning has not ended yet.")
    others = rounds[:: math.ceil(len(rounds) / 30)]
    xs = np.array([each.runs for each in others for _ in each.penalties[1:]])
    ys = np.array([penalty for each in others for penalty in each.penalties[1:]])
    runs, best = np.array([(each.runs, each.penalties[0]) for each in rounds]).T
    lines = [
        Line("dropped", -8, xs, ys, every_point=True, joined=False),
        Line("winner of the round", 0, runs, best, every_point=True),
    ]
    x, y = fitted("Runs spent", [np.zeros(1), runs]), fitted("Penalty", [ys, best], log=True)
    note = "In training, a success costs its share of the limit; a miss costs 2, plus 20 times its error."
    return Drawing(x, y, lines, row_styles={}, note=note)


def _successes(analysis: Analysis, effort: str) -> list[tuple[Line, int]]:
    """For each charted group, the k-th least effort of a success against k, and its number of runs."""
    groups, shown = analysis.groups, analysis.charted(STYLES)
    effort = _UNTIL_BEST.get(effort, effort)
    ordered, starts = groups.ordered(np.where(groups.column("success") == 1, groups.column(effort), np.nan))
    found = []
    for group, name in zip(shown, short_labels(groups, shown), strict=True):
        kept = thinned(starts[group + 1] - starts[group])
        style, faint = analysis.style(group) or 0, analysis.is_faint(group)
        line = Line(name, style, kept + 1.0, ordered[starts[group] + kept], faint=faint)
        found.append((line, max(analysis.summary.columns["runs"][group], 1)))
    return found


def _apart_from(results: Results, by: tuple[str, ...], along: str) -> tuple[str, ...]:
    """The grouping for curves along a factor. A setting or a set that fixes that factor is taken apart."""
    varying = results.varying()
    of_settings = [name for name in varying if name in (*_OF_SETTINGS, *results.parameters)]
    of_sets = [name for name in varying if name in results.traits]
    parts = {"setting": of_settings, "set": of_sets}
    names = [part for name in by for part in (parts[name] if along in parts.get(name, ()) else [name])]
    return tuple(name for name in dict.fromkeys(names) if name != along)


def short_labels(groups: Groups, shown: Sequence[int]) -> list[str]:
    """Only what tells the groups apart: no factor that they share, and no first words."""
    keys = [groups.key(group) for group in shown]
    telling = [name for name in groups.by if len({key[name] for key in keys}) > 1]
    words = [groups.label(group, telling or None).split(" ") for group in shown]
    leading = zip(*(each[:-1] for each in words), strict=False)
    shared = (
        len(list(takewhile(lambda same: len(set(same)) == 1, leading))) if "setting" in telling[:1] else 0
    )
    return [" ".join(each[shared:]) for each in words]


def _note(groups: Groups, shown: Sequence[int], text: str) -> str:
    """It says what the chart leaves out: groups without room, and the values that all of its groups share."""
    if len(shown) == groups.count:
        return text
    keys = [groups.key(group) for group in shown]
    shared = [name for name in groups.by if len({key[name] for key in keys}) == 1]
    common = "".join(f", {name}={spelled(keys[0][name])}" for name in shared)
    return f"{len(shown)} of {groups.count:,} groups{common}. {text}"
