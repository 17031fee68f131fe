"""The left side of a race: who takes part, and for how long."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QMenu, QSpinBox, QWidget

from satgui.engine.snapshot import Setup
from satgui.lab.controls import chain_focus, menu_button
from satgui.lab.form import captioned, offer_algorithms
from satgui.ui import theme
from satgui.ui.charts.drawing import STYLES
from satgui.ui.widgets import (
    GAP,
    STRETCH,
    LiveLabel,
    button,
    column,
    combo,
    frame,
    ignore_stray_wheel,
    label,
    row,
    scrolled,
    tool_button,
)
from satgui.workbench.parameter_form import ParameterForm
from solvers import registry
from solvers.algorithm import Algorithm
from solvers.experiments.plan import spelled
from solvers.experiments.race import Entrant
from solvers.parameters import Settings, holds

_FIRST = ("annealing", "tabu", "weighting", "cdcl")


class EntrantCard(QWidget):
    removed = Signal()

    def __init__(self, algorithm: Algorithm, settings: Settings) -> None:
        super().__init__()
        self.algorithm = algorithm
        self.form = ParameterForm(algorithm.parameters, settings)
        self.presets = combo(f"Preset of {algorithm.title}", dict.fromkeys(algorithm.presets))
        self.presets.setPlaceholderText("custom")
        self.presets.setFixedWidth(92)
        self.presets.view().setMinimumWidth(self.presets.view().sizeHintForColumn(0) + 24)
        self.presets.textActivated.connect(lambda preset: self.form.set_settings(algorithm.settings(preset)))
        self.form.edited.connect(self._match_preset)
        self.tune = tool_button("tune-variant", f"Parameters of {algorithm.title}")
        self.tune.setCheckable(True)
        self.tune.toggled.connect(self.form.setVisible)
        remove = tool_button("close", f"Remove {algorithm.title}", self.removed.emit)
        top = row((label(algorithm.title, "title", wrap=True), 1), self.presets, self.tune, remove, gap=2)
        layout = column(top, self.form, gap=6)
        layout.setContentsMargins(8, 6, 4, 6)
        self.setLayout(column(frame("card", layout)))
        self.form.hide()
        self._match_preset()

    def entrant(self, seed: int) -> Entrant:
        """Named after its nearest preset, and how it differs from that."""
        algorithm, settings = self.algorithm, dict(self.form.settings)
        active = [each.name for each in algorithm.parameters if holds(each.when, settings)]
        changes = {
            preset: [name for name in active if settings[name] != algorithm.settings(preset)[name]]
            for preset in algorithm.presets
        }
        preset = min(changes, key=lambda preset: len(changes[preset]))
        words = [algorithm.name] if preset == "default" else [algorithm.name, preset]
        words += [f"{name}={spelled(settings[name])}" for name in changes[preset]]
        return Entrant(" ".join(words), algorithm, settings, seed)

    def _match_preset(self) -> None:
        matching = [self.algorithm.settings(name) == self.form.settings for name in self.algorithm.presets]
        self.presets.setCurrentIndex(matching.index(True) if any(matching) else -1)


class RacePanel(QWidget):
    run_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.cards: list[EntrantCard] = []
        self._setup: Setup | None = None
        self.problem = LiveLabel()
        self.problem.setFont(theme.font(13, bold=True))
        self.add = menu_button("Add", self._offer, "plus", "flat")
        self.add.setAccessibleName("Add an entrant")
        self._cards = column(gap=5)
        self.seconds = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=3600, value=1, suffix=" s")
        self.seed = QSpinBox(minimum=0, maximum=2**31 - 1, value=1)
        for box in (self.seconds, self.seed):
            ignore_stray_wheel(box)
        self.run = button("Race", self.run_wanted.emit, "play", "primary", "Start or stop the race (F5)")
        origin = label(
            "From the Formula, Sudoku or Einstein page, whichever you were on last.", "small", wrap=True
        )
        entrants = row(label("Entrants", "heading"), STRETCH, self.add)
        self._area = scrolled(
            column(
                label("Problem", "heading"),
                self.problem,
                origin,
                entrants,
                self._cards,
                STRETCH,
                gap=5,
                margin=GAP,
            )
        )
        limits = column(
            captioned(
                "Time for each", self.seconds, tip="The entrants take turns, so each gets the same time."
            ),
            captioned("Seed", self.seed, tip="Entrants with the same settings get the seeds that follow it."),
            self.run,
            gap=6,
            margin=GAP,
        )
        self.setLayout(column((self._area, 1), frame("rule"), limits, gap=0))
        for algorithm in map(registry.algorithm, _FIRST):
            self.add_entrant(algorithm, algorithm.settings())

    def set_setup(self, setup: Setup | None) -> None:
        self._setup = setup
        self.problem.setText(setup.problem.title if setup else "Nothing is open")

    def entrants(self) -> list[Entrant]:
        found: list[Entrant] = []
        for card in self.cards:
            twins = sum(
                each.algorithm is card.algorithm and each.settings == card.form.settings for each in found
            )
            found.append(card.entrant(self.seed.value() + twins))
        return found

    def add_entrant(self, algorithm: Algorithm, settings: Settings) -> EntrantCard:
        card = EntrantCard(algorithm, settings)
        card.removed.connect(partial(self.remove_entrant, card))
        self.cards.append(card)
        self._cards.addWidget(card)
        self.add.setEnabled(len(self.cards) < STYLES)
        chain_focus(self.add, *self.cards)
        return card

    def remove_entrant(self, card: EntrantCard) -> None:
        self.cards.remove(card)
        self.add.setEnabled(True)
        self.add.setFocus()
        card.hide()
        card.deleteLater()

    def _offer(self, menu: QMenu) -> None:
        def add(algorithm: Algorithm, settings: Settings | None = None) -> None:
            card = self.add_entrant(algorithm, settings or algorithm.settings())
            card.presets.setFocus()
            QTimer.singleShot(20, card, partial(self._area.ensureWidgetVisible, card))

        if setup := self._setup:
            menu.addAction("As set on the problem's page", partial(add, setup.algorithm, setup.settings))
            menu.addSeparator()
        offer_algorithms(menu, add)
