"""The puzzle's title, author and rules, as its setter wrote them and as they were read."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from puzzles.document import Document
from puzzles.sudoku.model import Puzzle
from puzzles.sudoku.rules import explanations
from satgui.ui.widgets import STRETCH, button, column, label, named, row, scrolled
from solvers.formats.text import clean
from solvers.wording import sentence


class AboutPanel(QWidget):
    def __init__(self, document: Document[Puzzle], copy_link: Callable[[], None]) -> None:
        super().__init__()
        self._document = document
        self.title, self.author = label(role="title", wrap=True), label(role="muted", wrap=True)
        self.warnings, self.ruleset = label(role="warning", wrap=True), label(wrap=True)
        self._heading, self.applied = label("Rules in force", "heading"), label(role="muted", wrap=True)
        self.dialog = _Dialog(self)
        self.dialog.accepted.connect(
            lambda: document.edit(self.dialog.edited(document.puzzle), "the description")
        )
        body = column(
            self.title, self.author, self.warnings, self.ruleset, self._heading, self.applied, STRETCH, gap=6
        )
        body.setContentsMargins(2, 8, 2, 0)
        buttons = row(
            button("Edit…", lambda: self.dialog.ask(document.puzzle), "pencil-outline"),
            button("Copy link", copy_link, "link-variant", tip="A link that SudokuPad can play"),
            gap=4,
        )
        self.setLayout(column((scrolled(body), 1), buttons, gap=4))

    def show_puzzle(self, puzzle: Puzzle) -> None:
        texts = {
            self.title: puzzle.title or puzzle.rules.description,
            self.author: puzzle.author and f"by {puzzle.author}",
            self.warnings: "\n".join(f"△ {sentence(warning)}" for warning in puzzle.warnings),
            self.ruleset: puzzle.ruleset,
            self.applied: "\n".join(f"• {each}" for each in explanations(puzzle.rules)),
        }
        for widget, text in texts.items():
            widget.setText(text)
            widget.setVisible(bool(text))


class _Dialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About the puzzle")
        self.title, self.author = named(QLineEdit(), "Title"), named(QLineEdit(), "Author")
        self.ruleset = named(
            QPlainTextEdit(tabChangesFocus=True), "Rules", "Words for players; no solver reads them."
        )
        form = QFormLayout()
        for name, field in (("Title", self.title), ("Author", self.author), ("Rules", self.ruleset)):
            form.addRow(name, field)
        done = button("OK", self.accept, role="primary")
        done.setDefault(True)
        self.setLayout(column(form, row(STRETCH, button("Cancel", self.reject), done), margin=16))
        self.resize(480, 320)

    def ask(self, puzzle: Puzzle) -> None:
        self.title.setText(puzzle.title)
        self.author.setText(puzzle.author)
        self.ruleset.setPlainText(puzzle.ruleset)
        self.ruleset.setPlaceholderText("\n".join(explanations(puzzle.rules)))
        self.open()

    def edited(self, puzzle: Puzzle) -> Puzzle:
        title, author, ruleset = (
            clean(text).strip()
            for text in (self.title.text(), self.author.text(), self.ruleset.toPlainText())
        )
        return replace(puzzle, title=title, author=author, ruleset=ruleset)
