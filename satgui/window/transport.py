"""Run, step, reset and speed, for whichever page is in front."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QSlider, QToolButton, QWidget

from satgui.ui.numbers import compact
from satgui.ui.theme import colours, icon
from satgui.ui.widgets import LiveLabel, action, button, keys_of, label, row
from satgui.workbench.page import Page
from satgui.workbench.verdict import EVENTS
from satgui.workbench.workspace import Workspace
from solvers.trace import Event

SPEEDS: list[float | None] = [*(digit * 10**power for power in range(6) for digit in (1, 3)), 10**6, None]


class Transport(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._page: Page | None = None
        self._state: object = None
        self._of_workspaces: list[QAction] = []
        self.run = action(self, "&Run", self._toggle, "F5; Ctrl+R", "play")
        self.step = self._action("&Step", lambda page: page.run.engine.step(1), "F10; Ctrl+T", "step-forward")
        self.back = self._action(
            "Step &back", lambda page: page.run.engine.step(-1), "Shift+F10; Ctrl+Shift+T", "step-backward"
        )
        self.reset = self._action("R&eset", Workspace.reset, "Shift+F5; Ctrl+Shift+R", "restart")
        self.until = {event: self._until(event) for event in EVENTS}
        self.until_menu = QMenu("Run &until", self)
        self.until_menu.addActions(list(self.until.values()))
        self.jumps = [
            self._action("&Go to step…", lambda page: page.timeline.ask_for_step(), "Ctrl+G"),
            self._action(
                "Go to the bes&t state", lambda page: page.timeline.go_to_best(), "Ctrl+B", "trophy-outline"
            ),
        ]
        self.speeds = [
            self._action("&Faster", lambda _: self.slider.setValue(self.slider.value() + 1), "Ctrl+]"),
            self._action("S&lower", lambda _: self.slider.setValue(self.slider.value() - 1), "Ctrl+["),
            self._action(
                "Fl&at out", lambda _: self.slider.setValue(self.slider.maximum()), "Ctrl+F5; Ctrl+Shift+F"
            ),
        ]
        self.prove = self._action("&Prove the optimum", lambda page: page.answer_card.prove_optimum())
        self.clear = self._action("&Clear the breakpoints", lambda page: page.focus.clear_breakpoints())
        self._lay_out()

    def attach(self, page: Page) -> None:
        self._page = page
        self.setVisible(isinstance(page, Workspace))
        if isinstance(page, Workspace):
            self.slider.setValue(SPEEDS.index(page.run.speed))
            self._set_speed()
        self.refresh()

    def refresh(self) -> None:
        page = self._page if isinstance(self._page, Workspace) else None
        snapshot = page.run.snapshot if page else None
        running, loaded = bool(page and page.run.running), bool(page and page.run.setup)
        watching = bool(page and page.focus.breakpoints.watching)
        events = snapshot.setup.algorithm.events if snapshot else Event.NONE
        weighted = bool(snapshot and snapshot.formula.weights is not None)
        state = (running, loaded, watching, events, weighted)
        if state == self._state:
            return
        self._state = state
        for each in self._of_workspaces:
            each.setEnabled(loaded)
        for event, each in self.until.items():
            each.setEnabled(watching if event == Event.BREAKPOINT else event in events)
        self.prove.setEnabled(weighted)
        self.clear.setEnabled(watching)
        self.run.setText("&Pause" if running else "&Run")
        self.run.setIcon(icon("pause" if running else "play"))
        self.run_button.setText("Pause" if running else "Run")
        self.run_button.setIcon(icon("pause" if running else "play", colours.on_accent))

    def _lay_out(self) -> None:
        self.run_button = button(
            "Run", self._toggle, "play", "primary", f"Run or pause ({keys_of(self.run)})"
        )
        self.run_button.setFixedWidth(88)
        until = _tool(None)
        until.setText("Until")
        until.setIcon(icon("debug-step-over"))
        until.setToolTip("Run flat out until something happens")
        until.setMenu(self.until_menu)
        until.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.back.setIconText("Back")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(len(SPEEDS) - 1)
        self.slider.setPageStep(2)
        self.slider.setAccessibleName("Speed")
        self.slider.setFixedWidth(130)
        self.slider.valueChanged.connect(self._set_speed)
        self._speed = LiveLabel()
        self._speed.setFixedWidth(96)
        tools = row(_tool(self.back), _tool(self.step), until, _tool(self.reset), gap=2)
        self.setLayout(row(self.run_button, tools, label("Speed", "muted"), self.slider, self._speed, gap=10))

    def _action(
        self, text: str, slot: Callable[[Workspace], object], keys: str = "", icon_name: str = ""
    ) -> QAction:
        def act() -> None:
            _commit_typing()
            if isinstance(self._page, Workspace):
                slot(self._page)

        made = action(self, text, act, keys, icon_name)
        made.setToolTip(f"{text.replace('&', '')} ({keys_of(made)})")
        self._of_workspaces.append(made)
        return made

    def _until(self, event: Event) -> QAction:
        number = {Event.IMPROVEMENT: 6, Event.CONFLICT: 7, Event.BREAKPOINT: 8}.get(event)
        keys = f"F{number}; Ctrl+{number}" if number else ""
        return self._action(f"The next {EVENTS[event]}", lambda page: page.run.engine.run(event), keys)

    def _toggle(self) -> None:
        _commit_typing()
        if self._page:
            self._page.toggle_run()
            self.refresh()

    def _set_speed(self) -> None:
        speed = SPEEDS[self.slider.value()]
        self._speed.setText(
            "flat out" if speed is None else f"{compact(speed)} step{'s' if speed > 1 else ''}/s"
        )
        if isinstance(self._page, Workspace):
            self._page.run.set_speed(speed)


def _tool(default: QAction | None) -> QToolButton:
    tool = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    tool.setIconSize(QSize(18, 18))
    tool.setProperty("role", "flat")
    if default:
        tool.setDefaultAction(default)
    return tool


def _commit_typing() -> None:
    """A shortcut does not move the focus, so a value that is still being typed would be left out."""
    field = QApplication.focusWidget()
    if isinstance(field, QLineEdit) and field.isModified():
        field.editingFinished.emit()
