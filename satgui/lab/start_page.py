"""What the Lab shows in place of results: experiments to start from, and the past ones."""

from datetime import datetime
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from satgui.lab.controls import placeholder
from satgui.lab.past import Past, past_experiments
from satgui.lab.ready_made import TITLES
from satgui.ui.jobs import Job
from satgui.ui.table import Column, Table
from satgui.ui.widgets import GAP, STRETCH, button, column, frame, label, row


class StartPage(QWidget):
    ready_made_wanted = Signal(str)
    past_wanted = Signal(object)  # its folder

    def __init__(self) -> None:
        super().__init__()
        self.past: list[Past] = []
        self.listing = Job(self)
        self.table = Table("Past experiments", sortable=False)
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.opened.connect(lambda place: self.past_wanted.emit(self.past[place].folder))
        hint = label("Double-click to open. No run of these is done again.", "small")
        layout = column(
            row(label("Past experiments", "heading"), STRETCH, hint), (self.table, 1), gap=4, margin=GAP
        )
        self._card = frame("card", layout)
        grid = QGridLayout()
        grid.setSpacing(GAP)
        grid.setContentsMargins(0, 12, 0, 0)
        for place, (name, title) in enumerate(TITLES.items()):
            grid.addWidget(button(title, partial(self.ready_made_wanted.emit, name)), *divmod(place, 2))
        advice = "Describe an experiment on the left and press Run, or start from one of these."
        welcome = placeholder(
            "flask-outline", "Results fill in here as the runs finish", advice, row(STRETCH, grid, STRETCH)
        )
        self.setLayout(column(welcome, (self._card, 1)))
        self._card.hide()

    def showEvent(self, event: QShowEvent) -> None:
        self.listing.start(past_experiments, self._show)

    def _show(self, past: list[Past]) -> None:
        def runs(row: int) -> str:
            each = past[row]
            return f"{each.runs:,}" if each.finished == each.runs else f"{each.finished:,} of {each.runs:,}"

        self.past = past
        columns = [
            Column("name", "Name", lambda row: past[row].name),
            Column("contents", "What ran", lambda row: past[row].contents),
            Column("runs", "Runs", runs, numeric=True),
            Column(
                "when",
                "When",
                lambda row: f"{datetime.fromtimestamp(past[row].changed):%Y-%m-%d %H:%M}",
                numeric=True,
            ),
        ]
        self._card.setVisible(bool(past))
        self.table.fill(columns, len(past))
