"""Edits the selected clue, or makes a new one: as a sentence, or from drop-downs."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFrame, QLineEdit, QToolButton

from puzzles.einstein import edits, notation, wording
from puzzles.einstein.english.suggestions import suggestions
from puzzles.einstein.puzzle import Clue, Joiner, Statement
from satgui.einstein.meanings import Meanings
from satgui.einstein.state import PuzzleState
from satgui.einstein.statement_row import StatementRow, fitted
from satgui.ui.jobs import Job
from satgui.ui.widgets import (
    STRETCH,
    LiveLabel,
    button,
    column,
    combo,
    holder,
    label,
    named,
    row,
    scrolled,
    tool_button,
)

_JOINERS = {"All parts hold": Joiner.AND, "At least one holds": Joiner.OR, "Exactly one holds": Joiner.XOR}
_ROWS_SHOWN = 3


class ClueEditor(QFrame):
    """A change in the drop-downs applies at once. A new or unread clue waits for the button."""

    def __init__(self, state: PuzzleState) -> None:
        super().__init__()
        self._state = state
        self._draft = Clue("")  # what the drop-downs show
        self._typed = False  # the sentence has changed since
        self._reading = Job(self)
        self.heading = label(role="heading")
        self.sentence = named(QLineEdit(maxLength=2000), "The clue as a sentence")
        self.apply = button("Add", self._apply, role="primary")
        self.feedback = LiveLabel("muted")
        self.keep = named(
            QCheckBox("Keep the sentence"),
            "Keep the sentence",
            "Correct only the meaning. Otherwise the sentence is rewritten to match the drop-downs.",
        )
        self.joiner = combo("How the parts are joined", {text: str(each) for text, each in _JOINERS.items()})
        self.joiner.setMinimumContentsLength(13)
        self.add_part = tool_button("playlist-plus", "Add a part to this clue", self._add_part)
        self.meanings = Meanings(3)
        self._suggesting = Job(self)
        self._ties: list[QComboBox] = []
        self.rows: list[StatementRow] = []
        self._removers: list[QToolButton] = []
        self._parts = column(gap=3)
        self._area = scrolled(column(self._parts, STRETCH, gap=0))
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.setLayout(
            column(
                row(self.heading, (self.sentence, 1), self.apply, gap=6),
                self.meanings,
                self._area,
                row((self.feedback, 1), self.keep, self.joiner, self.add_part, gap=6),
                gap=4,
            )
        )
        self.sentence.textEdited.connect(lambda: self._read(commit=False))
        self.sentence.returnPressed.connect(self._apply)
        self.joiner.activated.connect(lambda: self._redraft(joiner=Joiner(self.joiner.currentData())))
        self._reading.failed.connect(lambda cause: self.feedback.setText(cause, "bad"))
        self.meanings.chosen.connect(self._take)
        state.selected.connect(self._load)

    def showEvent(self, event: QShowEvent) -> None:
        self._load()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._load()
        else:
            super().keyPressEvent(event)

    def _load(self) -> None:
        self._reading.cancel()
        self._suggesting.cancel()
        if not self.isVisible():
            return
        clue, at = self._state.selected_clue, self._state.clue
        self._typed = False
        self.heading.setText("NEW CLUE" if at is None else f"CLUE {at + 1}")
        self.sentence.setText(clue.text if clue else "")
        self.sentence.setCursorPosition(0)
        self.keep.setChecked(bool(clue and (clue.note or not clue.statements)))
        self.keep.setVisible(clue is not None)
        self._show(clue or Clue(""))
        self.meanings.offer((), self._state.puzzle)
        if clue and (clue.guessed or not clue.statements):
            derived = self._state.derived
            self._suggesting.start(
                lambda progress: suggestions(derived.reader, clue.text, progress),
                lambda found: self.meanings.offer(found, derived.puzzle),
                needs="cdcl",
            )
        if clue is None:
            self.feedback.setText("Type a sentence and press Enter, or choose from the drop-downs.", "muted")

    def _show(self, clue: Clue) -> None:
        puzzle, old = self._state.puzzle, self._state.selected_clue
        self._draft = (
            clue
            if clue.statements
            else replace(clue, statements=(self._guess(clue.text),), joiner=Joiner.AND)
        )
        count = len(self._draft.statements)
        while len(self.rows) < count:
            self._add_row()
        for at, (line, remover) in enumerate(zip(self.rows, self._removers, strict=True)):
            if parent := line.parentWidget():
                parent.setVisible(at < count)
            remover.setVisible(count > 1)
            self._show_tie(at, count)
            if at < count:
                line.show_statement(self._draft.statements[at], puzzle)
        self._area.setFixedHeight(
            min(count, _ROWS_SHOWN)
            * (max(self.rows[0].sizeHint().height(), self._removers[0].sizeHint().height()) + 3)
            + 2
        )
        self.joiner.setVisible(count > 1)
        self.joiner.setCurrentIndex(self.joiner.findData(str(self._draft.joiner)))
        self.add_part.setEnabled(count < notation.MAX_STATEMENTS)
        self.sentence.setPlaceholderText(wording.worded(self._draft, puzzle).text)
        unread = old is not None and not old.statements and not self._typed
        self.apply.setText("Add" if old is None else "Use this meaning" if unread else "Apply")
        self.apply.setEnabled(old is None or unread or self._typed)
        if clue.statements:
            self.feedback.setText(f"Means: {notation.describe(clue, puzzle)}", "muted")
        else:
            self.feedback.setText(f"? {clue.note or 'Not understood.'}", "warning")

    def _show_tie(self, at: int, count: int) -> None:
        """Whether a part stands alone, or joins the one above: the two "and"s of "A and B, or C and D"."""
        tie, joiner = self._ties[at], self._draft.joiner
        tie.setVisible(count > 2)
        tie.setEnabled(at > 0)
        tie.clear()
        if 0 < at < count:
            tie.addItems([f"; {joiner}", f"… {joiner.inner}"])
            tie.setCurrentIndex(self._draft.statements[at].tied)

    def _take(self, clue: Clue) -> None:
        self._commit(replace(clue, note="The meaning was chosen by hand."))

    def _guess(self, text: str) -> Statement:
        """A start for the drop-downs: the values that the sentence names."""
        items = tuple(self._state.derived.reader.named(text[:500]))
        return fitted(
            Statement({3: "either", 4: "pairing"}.get(len(items), "same"), items), self._state.puzzle
        )

    def _add_row(self) -> None:
        at, line = len(self.rows), StatementRow()
        line.changed.connect(lambda statement: self._replace_part(at, statement))
        self._removers.append(tool_button("close", "Remove this part", lambda: self._replace_part(at)))
        tie = named(
            combo(""),
            f"How part {at + 1} is joined",
            "“…” binds this part to the one above, as brackets would.",
        )
        tie.activated.connect(
            lambda tied: self._replace_part(at, replace(self._draft.statements[at], tied=bool(tied)))
        )
        self._ties.append(tie)
        self.rows.append(line)
        self._parts.addWidget(holder(row(tie, (line, 1), self._removers[-1], gap=2)))

    def _replace_part(self, at: int, *statement: Statement) -> None:
        parts = self._draft.statements
        self._redraft(statements=(*parts[:at], *statement, *parts[at + 1 :]))

    def _add_part(self) -> None:
        first = self._draft.statements[0].items[:1]
        self._replace_part(
            len(self._draft.statements), fitted(Statement("same", first, True), self._state.puzzle)
        )

    def _redraft(self, statements: tuple[Statement, ...] | None = None, joiner: Joiner | None = None) -> None:
        self._reading.cancel()
        first, *rest = statements or self._draft.statements
        joiner = (joiner or self._draft.joiner) if rest else Joiner.AND
        if rest and all(each.tied for each in rest):  # one part alone is joined by the other word
            joiner, rest = joiner.inner, [replace(each, tied=False) for each in rest]
        statements = (replace(first, tied=False), *rest)
        self._typed, old = False, self._state.selected_clue
        self._draft = replace(self._draft, statements=statements, joiner=joiner)
        if old and old.statements:
            self._commit(self._from_drop_downs())
        else:
            if old is None:
                self.sentence.clear()
            self._show(self._draft)

    def _from_drop_downs(self) -> Clue:
        if self._state.clue is not None and self.keep.isChecked():
            return replace(
                self._draft,
                text=" ".join(self.sentence.text().split()),
                note="The meaning was set by hand.",
                guessed=False,
            )
        return wording.worded(self._draft, self._state.puzzle)

    def _apply(self) -> None:
        if self._typed and self.sentence.text().strip():
            self._read(commit=True)
        elif self.apply.isEnabled():
            self._commit(self._from_drop_downs())

    def _read(self, commit: bool) -> None:
        self._typed, text, derived = True, self.sentence.text(), self._state.derived
        self.apply.setEnabled(True)
        self._reading.start(lambda _: derived.reader.read(text), self._commit if commit else self._show)

    def _commit(self, clue: Clue) -> None:
        state, old, keep = self._state, self._state.selected_clue, self.keep.isChecked() and not self._typed
        at = len(state.puzzle.clues) if state.clue is None else state.clue
        changed = edits.with_clue(state.puzzle, at, replace(clue, enabled=old.enabled if old else True))
        state.edit(changed, f"{'change' if old else 'add'} clue {at + 1}")
        if old is None and not clue.statements:
            state.select(at)
        self._load()
        self.keep.setChecked(keep or not clue.statements)
