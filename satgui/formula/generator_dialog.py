"""Asks what kind of random formula to make."""

from PySide6.QtWidgets import QWidget

from satgui.formula.document import FormulaDocument
from satgui.workbench.generator_dialog import GeneratorDialog
from solvers.generate import PARAMETERS, THRESHOLDS
from solvers.parameters import Settings
from solvers.wording import counted


def random_formula_dialog(parent: QWidget) -> GeneratorDialog:
    return GeneratorDialog(
        parent,
        "Generate random k-SAT",
        PARAMETERS,
        lambda settings, *_: FormulaDocument.random(**settings),
        _forecast,
    )


def _forecast(settings: Settings) -> str:
    k, size = settings["k"], counted(round(settings["variables"] * settings["ratio"]), "clause")
    if settings["planted"]:
        return f"{size}. It is sure to have a model."
    if k in THRESHOLDS:
        return f"{size}. Large random {k}-SAT has models up to about {THRESHOLDS[k]:g} clauses per variable."
    return f"{size}."
