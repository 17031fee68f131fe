"""Tabu search (Glover, 1986): always move to the best neighbour, but never straight back."""

from dataclasses import replace
from typing import Any

import numpy as np

from solvers.algorithm import Algorithm, Preset, Series
from solvers.arrays import Array
from solvers.explanation import Explanation, Ranking
from solvers.expression import UNLIMITED
from solvers.formula import Formula
from solvers.insight import Insight
from solvers.local import tabu_kernel
from solvers.local.neighbours import ALL, FOCUSED, KINDS, UNIFORM, new_neighbourhood, new_neighbours
from solvers.local.problem import mean_weight
from solvers.local.scene import MOST_ROWS, Column, Scene, signed, weight_words
from solvers.local.stepper import DECIMATION, EXPRESSION_HELP, PROPAGATE, LocalStepper
from solvers.local.steps import COMMON_SERIES
from solvers.local.tabu_kernel import ADAPTIVE, ALL_TABU, ASPIRED, CLASSIC_WEIGHT, RANKINGS, Rules
from solvers.local.tabu_memory import mark_tabu, new_memory
from solvers.local.walk import FLIP_COUNT, NONE, new_record
from solvers.parameters import Choice, Expression, Real, Settings, Switch
from solvers.result import Claim
from solvers.trace import Event, Trace
from solvers.wording import counted

_FIRST_PRICE = 0.15


class Tabu(LocalStepper):
    restart_line, flip_line = 7, 6
    step_cost = 3

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        super().__init__(formula, settings, seed)
        problem, on_states = self.problem, settings["memory"] == "states"
        free, budget, restarts = len(problem.free), max(self.amount("budget"), 1), self.amount("restarts")
        self.hood = new_neighbourhood(problem, settings["neighbours"])
        self.rules = rules = Rules(
            budget=budget,
            spacing=-(-budget // (restarts + 1)) if budget < UNLIMITED else UNLIMITED,
            patience=max(self.amount("patience"), 1),
            on_states=on_states,
            tenure=min(self.amount("tenure"), UNLIMITED // 2 if on_states else free),
            spread=0 if on_states else min(self.amount("tenure_spread"), free),
            aspiration=settings["aspiration"] and not on_states,
            ranking=RANKINGS.index(settings["ranking"]),
            unit=mean_weight(problem),
            lightest=int(problem.weights.clip(max=0).sum()),
            frequency_penalty=settings["frequency_penalty"],
        )
        if on_states:
            per_step = {ALL: free, FOCUSED: 1}.get(self.hood.kind, self.hood.sample)
            states = min(rules.tenure, budget // max(per_step, 1)) + 2
            memory = new_memory(self.walk.values, states, rules.tenure)
        else:
            memory = new_memory(self.walk.values, 0, rules.tenure + rules.spread)
        progress = new_record(
            evaluated=0,
            next_restart=rules.spacing,
            price=_FIRST_PRICE,  # what a mean weight is worth, in clauses
            # The last step, for its explanation.
            used_price=_FIRST_PRICE,
            step=0,
            wear=0.0,  # what each earlier flip of a variable took from its value
            listed=0,
            tenure=0,
            scheduled=0,
        )
        self.state = (self.walk, memory, new_neighbours(problem), progress)

    @property
    def progress(self) -> Any:
        return self.state[3][0]

    def run(self, trace: Trace) -> None:
        walk, memory, neighbours, progress = self.state
        tabu_kernel.run(self.problem, walk, memory, neighbours, progress, self.hood, self.rules, trace)

    def readings(self) -> dict[str, float]:
        size = int(self.state[1].status[0]["size"])
        return super().readings() | {"tabu": size, "price": float(self.progress["price"])}

    def insight(self, detailed: bool) -> Insight:
        return Insight({**super().insight(detailed).variables, "Tabu": self._tabu_now()})

    def claim(self) -> Claim:
        claim = super().claim()
        return replace(claim, statistics={**claim.statistics, "evaluated": int(self.progress["evaluated"])})

    def exhausted(self) -> str:
        if self.progress["evaluated"] < self.rules.budget:
            return ""
        return f"The budget of {counted(self.rules.budget, 'neighbour')} is spent, so the search ends."

    def restart_cause(self) -> str:
        own = self.progress
        if own["scheduled"]:
            return f"A restart was due after {counted(int(own['evaluated']), 'neighbour')} of the budget"
        return f"The best state had not improved for {counted(self.rules.patience, 'step')}"

    def sensible_steps(self) -> int | None:
        steps = super().sensible_steps()
        return steps // max(len(self.problem.free) // 20, 1) if steps and self.hood.kind == ALL else steps

    def explain_move(self, step: int) -> Explanation:
        scene, neighbours = self.scene(), self.state[2]
        listed, price = int(self.progress["listed"]), float(self.progress["used_price"])
        variables, until = neighbours.variables[:listed], np.zeros(self.formula.variables, np.int64)
        until[variables] = neighbours.tabu_until[:listed]
        barred = int((until >= step).sum())
        merits = self._merits(scene, variables, price)
        candidates = scene.leaders(variables, merits)
        columns = self._values(scene, candidates, price)
        columns["Was tabu"] = [self._tabu_words(int(last), step) for last in until[candidates]]
        columns["Tabu now"] = ["yes" if flag else "no" for flag in self._tabu_now()[candidates]]
        kind, line, verdict = self._verdict(scene, barred)
        gained = int(scene.gains(scene.variable))
        text = (
            f"Compared {self._source(scene, listed)}; {barred or 'none'} {'were' if barred > 1 else 'was'} "
            f"tabu. {verdict}: it {scene.effect()}{weight_words(gained)}{self._consequence()}."
            f"{self._rivals(scene, variables, merits, until[variables] >= step)}"
        )
        ranking = self._ranking(scene, variables, merits, until[variables] >= step)
        return scene.explanation(
            kind, text, line, candidates, columns, ranking, listed=listed, tabu=barred, price=price
        )

    def _tabu_now(self) -> Array:
        """The flips that the next step may not make."""
        flags = np.zeros(self.formula.variables, bool)
        mark_tabu(self.state[1], self.rules.on_states, int(self.progress["step"]) + 1, flags)
        return flags

    def _ranking(self, scene: Scene, variables: Array, merits: Array, tabu: Array) -> Ranking:
        allowed = ~tabu
        if scene.move == ASPIRED:  # so would any flip with the same effect have been
            same_score = scene.scores(variables) == scene.scores(scene.variable)
            allowed |= same_score & (scene.gains(variables) == scene.gains(scene.variable))
        if self.rules.ranking != ADAPTIVE:
            measure = (
                "rank by satisfied clauses, then weight"
                if self.problem.weighted
                else "rank by satisfied clauses"
            )
        else:
            weight = ", plus weight at its price" if self.problem.weighted else ""
            wear = ", less a penalty for overuse" if self.rules.frequency_penalty else ""
            measure = f"value (make − break{weight}{wear})" if weight or wear else "make − break"
        names = [self.formula.variable_name(each) for each in variables[:MOST_ROWS].tolist()]
        others = f" and {len(variables) - MOST_ROWS:,} more" if len(variables) > MOST_ROWS else ""
        among = "all variables" if self.hood.kind == ALL else ", ".join(names) + others
        return Ranking("flip", variables.astype(int), merits, measure, among, tabu=tabu, allowed=allowed)

    def _source(self, scene: Scene, listed: int) -> str:
        if self.hood.kind == ALL:
            return f"all {counted(listed, 'flip')}"
        if self.hood.kind != FOCUSED:
            manner = "at random" if self.hood.kind == UNIFORM else "by weight"
            return f"{counted(listed, 'flip')} drawn {manner}"
        if self.now["clause"] == NONE:
            return f"{counted(listed, 'flip')} in search of more weight"
        others = " or add weight" if listed > len(scene.variables_of(self.now["clause"])) else ""
        return f"{counted(listed, 'flip')} that would repair {scene.clause_words(self.now['clause'])}{others}"

    def _verdict(self, scene: Scene, barred: int) -> tuple[str, int, str]:
        flip = scene.flipping()
        if scene.move == ASPIRED:
            return "aspiration", 4, f"Flipping {flip} is tabu, but allowed as it beats the best so far"
        if scene.move == ALL_TABU:
            return "all tabu", 5, f"The first to come free is flipping {flip}, so it was taken anyway"
        best = f"best{' of the rest' if barred else ''} is flipping {flip}"
        return "flip", 5, f"No flip gains: a dead end. The {best}" if self._is_stuck(scene) else f"The {best}"

    def _is_stuck(self, scene: Scene) -> bool:
        """Only a step that compared every flip can tell."""
        if self.hood.kind != ALL:
            return False
        scores, gains = scene.scores(self.problem.free), scene.gains(self.problem.free)
        return not ((scores > 0) | (gains > 0)).any()

    def _rivals(self, scene: Scene, variables: Array, merits: Array, tabu: Array) -> str:
        """Why a flip that looks as good in the table was passed over."""
        if scene.move == ALL_TABU:
            return ""
        own, others = merits[variables == scene.variable][0], variables != scene.variable
        barred = np.flatnonzero(others & tabu & (merits >= own))
        if len(barred):
            rival = barred[merits[barred].argmax()]
            name = self.formula.variable_name(int(variables[rival]))
            return f" Flipping {name} is {'better' if merits[rival] > own else 'as good'}, but tabu."
        return " A tie was broken at random." if (others & (merits == own)).any() else ""

    def _consequence(self) -> str:
        tenure = int(self.progress["tenure"])
        return f"; undoing it is tabu for {counted(tenure, 'step')}" if tenure else ""

    def _tabu_words(self, until: int, step: int) -> str:
        if until < step:
            return "no"
        return "visited" if self.rules.on_states else f"until step {until:,}"

    def _merits(self, scene: Scene, variables: Array, price: float) -> Array:
        """Numbers that order the neighbours as the kernel does."""
        scores, gains = scene.scores(variables), scene.gains(variables)
        if self.rules.ranking == ADAPTIVE:
            return scores + price / self.rules.unit * gains - self._wear(scene, variables)
        counted = (scores == scene.false) | (self.rules.ranking == CLASSIC_WEIGHT)
        keys = np.column_stack([scores, gains * counted])
        return np.unique(keys, axis=0, return_inverse=True)[1].ravel()

    def _wear(self, scene: Scene, variables: Array) -> Array:
        earlier_flips = self.walk.flips[variables, FLIP_COUNT] - (variables == scene.variable)
        return self.progress["wear"] * earlier_flips

    def _values(self, scene: Scene, candidates: Array, price: float) -> dict[str, Column]:
        columns, gains = scene.make_and_break(candidates), scene.gains(candidates)
        if self.rules.ranking == ADAPTIVE:
            if self.problem.weighted:
                columns["Weight"] = [*map(signed, gains.tolist())]
            if self.rules.frequency_penalty:
                columns["Overuse"] = -self._wear(scene, candidates)
            return columns | {"Value": self._merits(scene, candidates, price)}
        false = scene.false - scene.scores(candidates)
        columns["Satisfied"] = self.problem.total - false
        if self.problem.weighted:
            columns["Model's weight"] = (scene.weight + gains) * (false == 0)
            columns |= {"Weight": scene.weight + gains} if self.rules.ranking == CLASSIC_WEIGHT else {}
        return columns


_CLASSIC_SETTINGS = {
    "neighbours": "uniform",
    "ranking": "classic",
    "memory": "states",
    "tenure": "unlimited",
    "budget": "n^3",
    "restarts": "n",
    "patience": "unlimited",
    "propagate": False,
    "decimation": False,
}

TABU = Algorithm(
    name="tabu",
    title="Tabu search",
    description=(
        "Moves to the best neighbouring state, even when that is worse than staying. Going straight back is "
        "forbidden, or tabu, for a while, so the search climbs out of a dead end instead of circling in it."
    ),
    pseudocode=(
        "start from random values",
        "while the budget lasts:",
        "    list flips to neighbours",
        "    strike out the tabu ones,",
        "        unless they set a record",
        "    pick the best of the rest",
        "    flip; make going back tabu",
        "    if it is time: restart",
    ),
    parameters=(
        Choice(
            "neighbours",
            "focused",
            "The flips compared on each step. Focused: those of one false clause and, at or near a model, "
            "those that add weight. Uniform and by-weight: log n of them, drawn that way.",
            KINDS,
        ),
        Choice(
            "ranking",
            "adaptive",
            "Adaptive: satisfied clauses plus weight, at a price that rises at models and falls elsewhere. "
            "Classic: a model's weight, then satisfied clauses. Classic-weight: then any state's weight.",
            RANKINGS,
        ),
        Real(
            "frequency_penalty",
            0.5,
            "Long-term memory: a variable flipped as often as the average loses this much value, "
            "and a busier one more. It drives the search to new ground.",
            0,
            100,
            when={"ranking": ("adaptive",)},
        ),
        Choice(
            "memory",
            "variables",
            "What becomes tabu: flipping the same variable again, or returning to a whole visited state.",
            ("variables", "states"),
        ),
        Expression("tenure", "1", f"For how many steps it stays tabu. {EXPRESSION_HELP}"),
        Expression(
            "tenure_spread",
            "3",
            "Up to this many steps are added to each tenure at random, which breaks cycles.",
            when={"memory": ("variables",)},
        ),
        Switch(
            "aspiration",
            True,
            "Allow a tabu flip if it leads to the best state so far.",
            when={"memory": ("variables",)},
        ),
        Expression("budget", "unlimited", f"Stop after evaluating this many neighbours. {EXPRESSION_HELP}"),
        Expression("restarts", "0", "This many restarts are spaced evenly over a limited budget."),
        Expression("patience", "unlimited", "Also restart after this many steps without a new best state."),
        PROPAGATE,
        DECIMATION,
    ),
    presets={
        "default": Preset("Short tabus on variables, and a price for weight that adapts. Needs no tuning."),
        "classic": Preset(
            "Visited states are tabu. The best values of the published study.", _CLASSIC_SETTINGS
        ),
        "classic-wishes": Preset(
            "The classic form with the three changes that its author proposed: weight breaks ties, "
            "stagnation restarts, and variables are tabu.",
            _CLASSIC_SETTINGS
            | {"ranking": "classic-weight", "restarts": "0", "patience": "10n"}
            | {"memory": "variables", "tenure": "2", "tenure_spread": "0"},
        ),
    },
    series=(
        *COMMON_SERIES,
        Series("tabu", "Tabu list size"),
        Series("price", "Price of weight", weighted=True, when={"ranking": ("adaptive",)}, logarithmic=True),
    ),
    events=Event.IMPROVEMENT | Event.RESTART,
    stepper=Tabu,
    what_if="Flip",
)
