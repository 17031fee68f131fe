"""Simulated annealing: propose a flip, and take a loss with a chance that falls as the search cools."""

import math
from typing import Any

import numpy as np

from solvers.algorithm import Algorithm, Preset, Series
from solvers.explanation import Explanation, cell_text
from solvers.formula import Formula
from solvers.local import annealing_kernel
from solvers.local.annealing_kernel import ACCEPTED, CACHED, FIRST_PRICE, REHEATED, Schedule
from solvers.local.problem import mean_weight
from solvers.local.scene import Scene, signed, weight_words
from solvers.local.stepper import DECIMATION, EXPRESSION_HELP, PROPAGATE, LocalStepper
from solvers.local.steps import (
    COMMON_SERIES,
)
from solvers.local.walk import (
    new_record,
)
from solvers.parameters import Choice, Expression, Real, Settings, Switch
from solvers.trace import Event, Trace
from solvers.wording import percent


class Annealing(LocalStepper):
    restart_line, flip_line = 8, 4
    step_cost = 0.3

    def __init__(self, formula: Formula, settings: Settings, seed: int) -> None:
        super().__init__(formula, settings, seed)
        classic, weights = settings["score"] == "classic", self.problem.weights
        total, k = float(np.abs(weights).sum()), settings["normalisation"]
        self.schedule = Schedule(
            start=settings["start_temperature"],
            cooling=settings["cooling"],
            end=settings["end_temperature"],
            steps=min(max(self.amount("steps_per_temperature"), 1), 2**40),
            reheat=settings["reheat"],
            focus=settings["focus"],
            cache=settings["neighbour_cache"],
            classic=classic,
            unit=(total / k if k and total else 1.0) if classic else mean_weight(self.problem),
            lightest=int(weights.clip(max=0).sum()),
        )
        heat = new_record(
            temperature=self.schedule.start,
            left=self.schedule.steps,  # proposals at this temperature
            cooled_at=0,
            price=FIRST_PRICE,  # what a mean weight is worth, in clauses
            old_price=FIRST_PRICE,
            met_model=0,  # in the cold half of this round
            proposed=0,
            accepted=0,
            change=0.0,
        )
        self.state = (self.walk, heat, np.zeros(formula.variables, np.int64))

    @property
    def heat(self) -> Any:
        return self.state[1][0]

    def run(self, trace: Trace) -> None:
        walk, heat, counts = self.state
        annealing_kernel.run(self.problem, walk, heat, counts, self.schedule, trace)

    def readings(self) -> dict[str, float]:
        own = self.heat
        readings = super().readings() | {
            "temperature": float(own["temperature"]),
            "price": float(own["price"]),
        }
        return readings | (
            {"acceptance": float(own["accepted"] / own["proposed"])} if own["proposed"] else {}
        )

    def exhausted(self) -> str:
        own, schedule = self.heat, self.schedule
        if schedule.reheat or own["left"] > 0 or own["temperature"] * schedule.cooling >= schedule.end:
            return ""
        return "The temperature has reached its end, and so has the search."

    def sensible_steps(self) -> int | None:
        return super().sensible_steps() if self.schedule.reheat else None

    def explain_move(self, step: int) -> Explanation:
        if self.now["move"] == REHEATED:
            return self._explain_reheating()
        own, taken = self.heat, self.now["move"] == ACCEPTED
        scene, clause = self.scene(flipped=taken), int(self.now["clause"])
        change, temperature, draw = float(own["change"]), float(own["temperature"]), float(self.now["draw"])
        chance = math.exp(min(change / temperature, 0))
        if change >= 0:
            line, verdict = 4, f"That is {'better' if change else 'no worse'}, so it was accepted."
        else:
            outcome = "accepted" if taken else "rejected"
            line, which = 5 if taken else 6, "the new " if own["cooled_at"] == step else ""
            verdict = (
                f"At {which}temperature {temperature:.3g} that loss has a chance of "
                f"{percent(chance)}, and the draw was {percent(draw)}: {outcome}."
            )
        meets_model = not scene.false or scene.false == scene.scores(scene.variable)
        scaled = self.schedule.classic and meets_model and self.schedule.unit != 1
        basis = f" (in units of {cell_text(self.schedule.unit)})" if scaled else ""
        candidates = np.array([scene.variable])
        columns = scene.make_and_break(candidates)
        if self.problem.weighted:
            columns["Weight"] = [signed(int(scene.gains(scene.variable)))]
        columns |= {"Change": [change], "Chance": [percent(chance)]}
        columns["Draw"] = [percent(draw) if change < 0 else "–"]
        return scene.explanation(
            "accepted" if taken else "rejected",
            f"{self._proposal(scene, clause)}, so the score changes by {signed(change)}{basis}. {verdict}",
            line,
            candidates,
            columns,
            change=change,
            temperature=temperature,
            chance=chance,
            draw=draw,
            price=float(own["price"]),
        )

    def _proposal(self, scene: Scene, clause: int) -> str:
        source = ""
        if clause >= 0:
            source = f" to repair {scene.clause_words(clause)}"
        elif clause == CACHED:
            source = ", the variable most often found in false clauses"
        gained = int(scene.gains(scene.variable))
        weight = weight_words(gained)
        if gained and not self.schedule.classic:
            worth = abs(gained) * self.heat["price"] / self.schedule.unit
            weight += f", which the score prices at {worth:.3g} clauses"
        return f"Proposed flipping {scene.flipping()}{source}: it {scene.effect()}{weight}"

    def _explain_reheating(self) -> Explanation:
        own, finished = self.heat, int(self.now["restarts"])
        text = (
            f"Round {finished:,} has cooled to its end, so the temperature goes back to "
            f"{cell_text(self.schedule.start)}, to fall more slowly: "
            f"{int(own['left']):,} proposals at each level."
        )
        price, old = float(own["price"]), float(own["old_price"])
        if self.problem.weighted and not self.schedule.classic and price != old:
            cause = "It met a model while cold" if price > old else "It met no model while cold"
            text += f" {cause}, so a mean weight is now worth {price:.3g} clauses instead of {old:.3g}."
        facts = {"temperature": self.schedule.start, "price": price}
        return Explanation("restart", text, self.restart_line, facts=facts)


def _classic(description: str, start: float, cooling: float, end: float, steps: int, k: float) -> Preset:
    schedule = {"start_temperature": start, "cooling": cooling, "end_temperature": end}
    form = {
        "score": "classic",
        "reheat": False,
        "focus": 0,
        "neighbour_cache": True,
        "propagate": False,
        "decimation": False,
    }
    return Preset(description, schedule | form | {"steps_per_temperature": steps, "normalisation": k})


ANNEALING = Algorithm(
    name="annealing",
    title="Simulated annealing",
    description=(
        "Proposes one flip at a time. A better state is always taken, and a worse one with a chance that "
        "shrinks as the temperature falls, so the search roams at first and settles later."
    ),
    pseudocode=(
        "random values; T = start",
        "repeat:",
        "    propose a flip",
        "    d = its change in score",
        "    if d ≥ 0: flip",
        "    else if draw < exp(d / T): flip",
        "    else: stay",
        "    at intervals: T = T × cooling",
        "    if T < end: reheat, or stop",
    ),
    parameters=(
        Real(
            "start_temperature",
            1.2,
            "The first temperature. The hotter, the more losses are taken.",
            1e-6,
            1e12,
        ),
        Real("cooling", 0.95, "Each temperature is the one before times this.", 0.01, 0.999999),
        Real("end_temperature", 0.2, "A round ends when the temperature would fall below this.", 1e-6, 1e12),
        Expression(
            "steps_per_temperature",
            "n/3",
            f"Proposals at each temperature, in the first round. {EXPRESSION_HELP}",
        ),
        Switch(
            "reheat", True, "Start a new round when one ends. Round k cools k times as slowly as the first."
        ),
        Choice(
            "score",
            "adaptive",
            "Adaptive: satisfied clauses plus weight, at a price that is adjusted after each round. "
            "Classic: a model's weight, and for any other state minus its false clauses.",
            ("adaptive", "classic"),
        ),
        Real(
            "normalisation",
            10,
            "K: a change to or from a model is divided by (sum of weights) / K, "
            "so that temperatures suit any scale of weights. 0 divides by nothing.",
            0,
            1e6,
            when={"score": ("classic",)},
        ),
        Real(
            "focus",
            0.9,
            "The share of proposals that come from a false clause, not from all variables.",
            0,
            1,
        ),
        Switch(
            "neighbour_cache",
            False,
            "Until the first model, propose the variable that was most often found in false clauses.",
        ),
        PROPAGATE,
        DECIMATION,
    ),
    presets={
        "default": Preset(
            "Ever slower rounds of cooling, which learn what weight is worth. Needs no tuning."
        ),
        "classic": _classic("The published universal setting, also for the A sets.", 50, 0.99, 0.1, 500, 10),
        "classic-mn": _classic("The published quick setting for the M, N and R sets.", 3, 0.95, 0.01, 200, 5),
        "classic-q": _classic("The published slow setting for the deceptive Q sets.", 3, 0.99, 0.01, 500, 5),
    },
    series=(
        Series("temperature", "Temperature"),
        *COMMON_SERIES,
        Series("acceptance", "Acceptance rate"),
        Series("price", "Price of weight", weighted=True, when={"score": ("adaptive",)}, logarithmic=True),
    ),
    events=Event.IMPROVEMENT | Event.RESTART | Event.COOLING,
    stepper=Annealing,
    what_if="Flip",
)
