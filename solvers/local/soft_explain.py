"""The last step of the soft-clause search in plain words."""

from solvers.clauses import literals_of
from solvers.explanation import Explanation, cell_text
from solvers.formula import Formula
from solvers.local import decimation, soft_kernel
from solvers.local.problem import Preparation
from solvers.local.scene import MOST_ROWS, clause_words, flipping, signed
from solvers.local.soft_walk import HARD, SAMPLE, SOFT, UNIT, SoftWalk
from solvers.local.walk import IMPOSED, RESTARTED
from solvers.wording import counted, percent

# Lines of the pseudocode of `weighting`.
_START, _GREEDY, _RANDOM, _RAISE, _PULL, _LOWER, _REPAIR, _RESTART = 0, 2, 3, 5, 6, 7, 8, 9
_CHOICES = {
    decimation.AT_RANDOM: "are drawn at random",
    decimation.ALL_FALSE: "are false",
    decimation.AS_BEST: "are as in the best model",
    decimation.NEAR_BEST: "are as in the best model",
}
_FORCERS = {
    decimation.IGNORED: "the hard clauses",
    decimation.SATISFIED: "the hard clauses, and then the soft ones,",
    decimation.KEPT_AS_IN_BEST: "a soft clause that the best model misses, and then the hard clauses,",
    decimation.SOME_GIVEN_UP: "the hard clauses, and a random half of the soft ones,",
}


class SoftNarrator:
    def __init__(self, formula: Formula, preparation: Preparation, s: SoftWalk) -> None:
        assert formula.soft is not None
        self.formula, self.origin, self.s = formula, preparation.origin, s
        self.cost = formula.soft.ceiling - s.ideal + s.cost

    def explain(self) -> Explanation:
        if self.s.move == RESTARTED:
            return self._try()
        if self.s.move in (soft_kernel.RAISED, soft_kernel.PULLED):
            return self._raising()
        return self._lowering() if self.s.move == soft_kernel.LOWERED else self._flip()

    def _try(self) -> Explanation:
        s = self.s
        if s.decimating:
            values = (
                f"by decimation: variables get values one by one, and what {_FORCERS[s.unit_rule]} force "
                f"comes first. The other values, {s.decided:,} of {s.free_count:,}, {_CHOICES[s.choice]}"
            )
        else:
            values = f"from values that {_CHOICES[s.choice]}"
        hard = counted(s.violated, "hard clause") if s.violated else "no hard clause"
        standing = f"That leaves {hard} false, at a cost of {self.cost:,}."
        if s.tries == 1:
            return Explanation("start", f"The search starts {values}. {standing}", _START)
        text = f"The last try had stopped improving, so try {s.tries:,} starts {values}. {standing}"
        return Explanation("restart", text, _RESTART)

    def _flip(self) -> Explanation:
        s = self.s
        hard, soft = (-s.scores[2 * s.variable + kind] / UNIT for kind in (HARD, SOFT))
        gain = float(hard + s.price * soft)
        change = s.cost - s.cost_before
        effect = (
            f"Flipping {flipping(self.formula, self._flip_to(s.variable))} scores {signed(gain)} in search "
            f"weight ({signed(hard)} in hard clauses, {signed(s.price * soft)} in soft ones), and "
            + (
                f"{'raises' if change > 0 else 'lowers'} the cost by {abs(change):,}."
                if change
                else "keeps the cost."
            )
        )
        rivals = dict(zip(s.rivals[: s.rival_count].tolist(), s.rival_gains / UNIT, strict=False))
        rivals.pop(s.variable, None)
        leaders = [s.variable, *sorted(rivals, key=lambda rival: -rivals[rival])[: MOST_ROWS - 1]]
        rows = tuple(
            (self.formula.literal_name(self._flip_to(each)), float(rivals.get(each, gain)))
            for each in leaders
        )
        kind, line, why = self._cause()
        return Explanation(
            kind,
            f"{why} {effect}",
            line,
            ("Flip to", "Gain"),
            rows,
            0,
            (s.variable,),
            self._of_formula([s.clause] if s.move in (soft_kernel.REPAIRING, soft_kernel.NOISY) else []),
            {"candidates": tuple(leaders), "gain": gain, "cost_change": change},
        )

    def _cause(self) -> tuple[str, int, str]:
        s = self.s
        if s.move == IMPOSED:
            return "imposed", _GREEDY, "You chose this flip."
        if s.move == soft_kernel.GREEDY:
            drawn = "drawn from those " if s.rival_count == SAMPLE else ""
            rank = f"the best of {s.rival_count} flips {drawn}that gain"
            return "greedy", _GREEDY, f"This is {rank if s.rival_count > 1 else 'the only gain on offer'}."
        if s.move == soft_kernel.WANDERING:
            return (
                "noisy",
                _RANDOM,
                f"By a chance of {percent(soft_kernel.WANDER)}, any flip that gains is taken.",
            )
        drawn = f"After the raise, the false {self._name(s.clause)} is drawn to be repaired"
        if s.move == soft_kernel.NOISY:
            return "noisy", _REPAIR, f"{drawn}, and by a chance of {percent(s.noise)} any of its variables."
        return "repair", _REPAIR, f"{drawn} by its best flip."

    def _raising(self) -> Explanation:
        s = self.s
        kind = HARD if s.move == soft_kernel.RAISED else SOFT
        count, scale = int(s.false_counts[kind]), 1 if kind == HARD else s.price
        shown = sorted(s.false[kind * s.clauses :][: min(count, MOST_ROWS)].tolist())
        rows = tuple((self._name(clause), float(scale * s.penalties[clause] / UNIT)) for clause in shown)
        if kind == HARD:
            text = (
                f"No flip gains, with {counted(count, 'clause')} false that a better model must satisfy. "
                f"The search weight of each rises by {cell_text(s.hard_step)}."
            )
        elif s.price_step:
            text = (
                "No flip gains and every hard clause is satisfied, so all soft clauses pull harder: one of "
                f"mean weight now has search weight {cell_text(s.price)}."
            )
        elif s.soft_step:
            text = (
                f"No flip gains, with {counted(count, 'soft clause')} false. Each pulls harder by "
                f"{percent(s.soft_step)} of its first search weight, until it has {s.soft_cap:g} times that."
            )
        else:
            text = f"No flip gains, with {counted(count, 'soft clause')} false. This try raises no pulls."
        name, line = ("raise", _RAISE) if kind == HARD else ("pull", _PULL)
        columns = ("False clause", "New search weight")
        named = self._of_formula([clause for clause in shown if kind == SOFT or not s.costs[clause]])
        return Explanation(name, text, line, columns, rows, clauses=named)

    def _lowering(self) -> Explanation:
        text = "The search weights have grown too far, so it is time to forget: all that was added is halved."
        return Explanation("lower", text, _LOWER)

    def _flip_to(self, variable: int) -> int:
        """The literal that flipping the variable would have made true, before the step."""
        was_true = bool(self.s.values[variable]) != (variable == self.s.variable)
        return -(variable + 1) if was_true else variable + 1

    def _name(self, clause: int) -> str:
        s = self.s
        if not s.costs[clause]:
            return clause_words(self.formula, int(self.origin[clause]))
        literals = literals_of(s.codes[s.starts[clause] : s.starts[clause + 1]]).tolist()
        return f"soft clause ({self.formula.disjunction(literals, 6)}) of weight {s.costs[clause]:,}"

    def _of_formula(self, clauses: list[int]) -> tuple[int, ...]:
        return tuple(int(self.origin[clause]) for clause in clauses if clause < len(self.origin))
