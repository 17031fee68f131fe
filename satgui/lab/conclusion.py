"""What an experiment has shown, in sentences that claim no more than its runs do."""

import numpy as np

from satgui.lab.figures import SUMMARY
from solvers.arrays import Array
from solvers.experiments.outside import NO_ANSWER
from solvers.experiments.plan import Setting, effective, spelled
from solvers.experiments.results import WRONG, Results
from solvers.experiments.statistics import Groups, Lead, Summary, comparable, lead
from solvers.wording import counted, listed

_DECIDERS = {
    "success": "success",
    "gap": "error",
    "seconds": "time",
    "best_step": "steps to the best",
    "best_seconds": "time to the best",
}
_MOST_NAMED = 5


def conclusions(results: Results) -> list[str]:
    if results.is_tuning:
        return ["The tuning has not ended, so nothing has been confirmed yet."]
    rows, sentences = comparable(results, (), {}), []
    if results.plan.tuning:
        sentences = [" ".join(each) for each in verdicts(results, rows)]
        sentences.append(f"The tuned setting: {spelled_out(results.plan.settings[-1])}.")
    elif (found := lead(results, rows)) and found.second:
        sentences = [f"Best: {found.best.label}. {margin(found)}.", *_exceptions(results, rows, found.best)]
    return sentences + wrong_answers(results) + _silences(results)


def margin(lead: Lead) -> str:
    if lead.second is None:
        return ""
    how = "Clearly" if lead.is_clear else "Not clearly"
    return f"{how} ahead of {lead.second.label} in {_DECIDERS[lead.by]}: {_score(lead.wins, lead.losses)}"


def verdicts(results: Results, rows: Array) -> list[tuple[str, str]]:
    """On the tuned setting against the default, and against the best other start; each with its evidence."""
    plan = results.plan
    places = plan.places(rows["run"])[1]
    default = next((place for place, each in enumerate(plan.settings) if each.preset == "default"), 0)
    start = lead(results, rows[(places != default) & (places != len(plan.settings) - 1)])
    rivals = [default, plan.settings.index(start.best)] if start else [default]
    duels = {rival: rows[np.isin(places, (rival, len(plan.settings) - 1))] for rival in rivals}
    return [found for rival, own in duels.items() if (found := _verdict(results, own, plan.settings[rival]))]


def figures_of(results: Results, rows: Array, setting: Setting) -> str:
    values = Summary(Groups(results, results.select({"setting": setting.label}, rows), ())).columns
    success, error = (SUMMARY[name].text(values[name][0]) for name in ("success", "mean_gap"))
    return (
        f"{success} success"
        if np.isnan(values["mean_gap"][0])
        else f"{success} success and {error} mean error"
    )


def spelled_out(setting: Setting) -> str:
    return ", ".join(
        f"{name}={spelled(value)}" for name, value in effective(setting.algorithm, setting.parameters)
    )


def wrong_answers(results: Results) -> list[str]:
    rows = results.rows
    return _faults(results, rows[rows["status"] == WRONG], "{} gave {}, and is not ranked.", "wrong answer")


def _silences(results: Results) -> list[str]:
    rows, codes = (
        results.rows,
        [code for code, text in enumerate(results.reasons) if text.startswith(NO_ANSWER)],
    )
    return _faults(results, rows[np.isin(rows["reason"], codes)], "{} ended {} without an answer.", "run")


def _faults(results: Results, rows: Array, pattern: str, noun: str) -> list[str]:
    """A sentence for each setting that has such rows, with an example."""
    plan, sentences = results.plan, []
    instances, settings, _ = plan.places(rows["run"])
    for setting, first in zip(*np.unique(settings, return_index=True), strict=True):
        count = counted(len(np.unique(rows["run"][settings == setting])), noun)
        example = f"On {plan.instances[instances[first]].name}: {results.reasons[rows['reason'][first]]}"
        sentences.append(f"{pattern.format(plan.settings[setting].label, count)} {example}")
    return sentences


def _verdict(results: Results, rows: Array, rival: Setting) -> tuple[str, str] | None:
    tuned, found = results.plan.settings[-1], lead(results, rows)
    name = "the default" if rival.preset == "default" else rival.label
    if effective(rival.algorithm, rival.parameters) == effective(tuned.algorithm, tuned.parameters):
        return f"Tuned is no better than {name}.", "The search found nothing that beats it."
    if found is None or found.second is None:
        return None
    ahead = found.best is tuned
    score = _score(found.wins, found.losses) if ahead else _score(found.losses, found.wins)
    if found.is_clear:
        verdict = f"clearly better than {name}" if ahead else f"no better than {name}: it is clearly worse"
    else:
        verdict = f"no better than {name}, as far as these runs can tell"
    held_out = f"{figures_of(results, rows, tuned)}, against {figures_of(results, rows, rival)}"
    return f"Tuned is {verdict}.", f"Held out, it has {held_out}; in {_DECIDERS[found.by]} it is {score}."


def _exceptions(results: Results, rows: Array, best: Setting) -> list[str]:
    """The sets on which another setting clearly leads."""
    sets, others = results.levels("set") if "set" in results.factors else [], []
    for name in sets if 1 < len(sets) <= 100 else ():
        found = lead(results, results.select({"set": name}, rows))
        if found and found.best is not best and found.is_clear:
            others.append(f"{found.best.label} on {name}")
    return (
        [f"But another is clearly ahead on some sets: {listed(others, most=_MOST_NAMED)}."] if others else []
    )


def _score(wins: int, losses: int) -> str:
    return f"better on {counted(wins, 'instance')}, worse on {losses:,}"
