"""The editor's two pages, clues and categories, under one tab."""

from PySide6.QtWidgets import QStackedWidget

from satgui.einstein.categories_tab import CategoriesTab
from satgui.einstein.clues_tab import CluesTab
from satgui.einstein.state import PuzzleState
from satgui.einstein.switch import switch


class EditTab(QStackedWidget):
    """Each page has the switch in its own row of tools, which saves a line of height."""

    def __init__(self, state: PuzzleState) -> None:
        super().__init__()
        self.switches = [switch("What to edit", "Clues", "Categories") for _ in range(2)]
        self.clues = CluesTab(state, self.switches[0])
        self.categories = CategoriesTab(state, self.switches[1])
        for page, bar in zip((self.clues, self.categories), self.switches, strict=True):
            bar.setCurrentIndex(self.addWidget(page))
            bar.currentChanged.connect(self._turn)

    def _turn(self, page: int) -> None:
        self.setCurrentIndex(page)
        for own, bar in enumerate(self.switches):
            bar.blockSignals(True)
            bar.setCurrentIndex(own)
            bar.blockSignals(False)
        self.switches[page].setFocus()
