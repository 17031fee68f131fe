"""What `satgui solve` can add to its answer: `--count`, `--core` and `--follows`."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, field

from satgui.cli.options import whole_number
from solvers import Formula, InputError, ParameterError, Status
from solvers.cores import clauses_of, minimal_core
from solvers.counting import count_models
from solvers.logic import wording
from solvers.logic.entailment import follows
from solvers.progress import Cancelled, Progress
from solvers.refutation import refute
from solvers.wording import counted

_LONGEST_SHOWN = 60  # lines of a core or of a refutation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--count",
        type=whole_number(1),
        metavar="N",
        help="count models over the file's own variables, up to N",
    )
    add("--core", action="store_true", help="if there is no model, find a minimal part that has none")
    add("--follows", metavar="CLAIM", help="ask whether this statement of typed logic follows")


@dataclass
class Answers:
    """They come from a complete solver, whichever algorithm searched. One that was cut short is null."""

    fields: dict[str, object] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, args: argparse.Namespace) -> "Answers":
        asked = {"solutions": args.count, "core": args.core, "follows": args.follows is not None}
        return cls({name: None for name, is_asked in asked.items() if is_asked})

    def find(self, formula: Formula, status: Status, args: argparse.Namespace, guard: Progress) -> None:
        questions: dict[str, Callable[[], None]] = {
            "solutions": lambda: self._count(formula, status, args.count, guard),
            "core": lambda: self._core(formula, status, guard),
            "follows": lambda: self._follows(formula, args.follows, guard),
        }
        for name in list(self.fields):
            try:
                questions[name]()
            except Cancelled:
                self.warnings.append(f"the search for {name!r} was cut short, so it is not known")

    def _count(self, formula: Formula, status: Status, limit: int, guard: Progress) -> None:
        found = 0 if status == Status.UNSATISFIABLE else count_models(formula, limit, guard)
        self.fields["solutions"] = found
        self.lines.append(f"{'at least ' if found == limit else ''}{counted(found, 'model')}")

    def _core(self, formula: Formula, status: Status, guard: Progress) -> None:
        has_model = status in (Status.SATISFIABLE, Status.OPTIMUM)
        core = None if has_model else minimal_core(formula, progress=guard)
        if core is None:
            return
        self.fields["core"] = [index + 1 for index in core]
        self.lines += [f"core: {' '.join(str(index + 1) for index in core)}"]
        if len(core) > _LONGEST_SHOWN:
            return
        self.lines += [
            f"  {wording.cited(formula, [each])}: {wording.statement_text(formula, each)}" for each in core
        ]
        if (proof := refute(formula, clauses_of(formula, core))) and len(proof) <= _LONGEST_SHOWN:
            rows = wording.refutation_rows(formula, proof)
            width = max(len(clause) for clause, _ in rows)
            self.lines.append("refutation:")
            self.lines += [f"{n:4}. {clause:{width}}  {reason}" for n, (clause, reason) in enumerate(rows, 1)]

    def _follows(self, formula: Formula, claim: str, guard: Progress) -> None:
        try:
            found = follows(formula, claim, guard)
        except InputError as error:
            raise ParameterError(f"--follows: {error}") from None
        self.fields |= {
            "follows": found.premises is not None,
            "premises": None if found.premises is None else [index + 1 for index in found.premises],
            "counterexample": found.counterexample,
        }
        self.warnings += [f"--follows: {warning}" for warning in found.warnings]
        self.lines.append(f"{claim}: {wording.entailment_text(formula, found)}")
