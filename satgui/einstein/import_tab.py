"""The guided import: the pasted text beside its categories. Each correction reads all the rest again."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton, QWidget

from puzzles.einstein import notation
from puzzles.einstein.english.arrangement import Arrangement, arrangement_of
from puzzles.einstein.english.draft import Corrections
from puzzles.einstein.english.guide import Guide, State, guide
from puzzles.einstein.english.passages import Passage, Role
from puzzles.einstein.english.suggestions import MOST
from puzzles.einstein.puzzle import MAX_CATEGORIES, MAX_NAME, Clue
from puzzles.einstein.wording import plain_note
from satgui.einstein.found_categories import FoundCategories
from satgui.einstein.meanings import Meanings
from satgui.einstein.source_view import SourceView
from satgui.einstein.state import PuzzleState
from satgui.einstein.switch import switch
from satgui.ui.jobs import Job
from satgui.ui.widgets import (
    STRETCH,
    LiveLabel,
    button,
    column,
    combo,
    frame,
    label,
    named,
    row,
    set_role,
    tool_button,
)
from solvers.wording import counted, sentence

_ROLES = (Role.STORY, Role.LIST, Role.CLUE, Role.QUESTION)
_ARRANGEMENTS = {"No row": Arrangement.GRID, "In a row": Arrangement.ROW, "Round a table": Arrangement.RING}
_PRESSING = (State.UNREAD, State.LIKELY, State.GUESSED)
_REMEMBERED = 100  # guides, for undo


class ImportTab(QWidget):
    def __init__(self, state: PuzzleState) -> None:
        super().__init__()
        self._state = state
        self.guide: Guide | None = None
        self._guides: list[tuple[object, Guide]] = []  # each with the document's puzzle that it shows
        self._wanted: int | None = None  # the clue to go to once the text is read
        self.job = Job(self)
        self.summary = LiveLabel()
        self.next = button("Next", self._next, "arrow-down", "flat", "Go to the next clue that needs a look.")
        self.confirm = button(
            "Accept the guesses",
            self._confirm,
            "check-all",
            tip="Take each clue marked ≈ in its likeliest meaning.",
        )
        self.arrangement = combo(
            "How the positions are laid out", {text: str(each) for text, each in _ARRANGEMENTS.items()}
        )
        self.arrangement.setMinimumContentsLength(10)
        self.text, self.table = SourceView(), FoundCategories()
        self.as_value = self._menu_button(
            "Value of", "Make the selected words a value", self._list_categories
        )
        self.as_term = self._menu_button("Same as", "Make the selected words a synonym", self._list_values)
        self.selection = LiveLabel("muted")
        self.add = tool_button("plus", "Add a category", self.table.start_new)
        self.remove = tool_button("delete-outline", "Remove the selected category", self.table.remove_current)
        self.remarks = label(role="small", wrap=True)
        self.role = switch("What this sentence is", *(str(role).capitalize() for role in _ROLES))
        self.reading = label(wrap=True)
        self.meanings = Meanings(MOST)
        self.rewording = named(QLineEdit(maxLength=2000), "The clue in other words")
        self.rewording.setPlaceholderText("Or say it in other words, and press Enter")
        self.build = button("Drop-downs…", self._build, role="flat", tip="Set the meaning on the Edit tab.")
        words = row((self.selection, 1), self.as_value, self.as_term, gap=4)
        tools = row(self.arrangement, STRETCH, self.add, self.remove, gap=2)
        self.setLayout(
            column(
                row((self.summary, 1), self.next, self.confirm, gap=4),
                (
                    row(
                        (column((self.text, 1), words, gap=4), 3),
                        (column((self.table, 1), self.remarks, tools, gap=4), 2),
                    ),
                    1,
                ),
                frame("rule"),
                row(self.role, (self.rewording, 1), self.build, gap=6),
                self.reading,
                self.meanings,
                gap=4,
                margin=6,
            )
        )
        self.text.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.text.customContextMenuRequested.connect(self._offer_menu)
        self.text.moved.connect(self._show_passage)
        self.table.edited.connect(
            lambda found: self._correct(lambda shown: shown.with_categories(found), "change the categories")
        )
        self.arrangement.activated.connect(self._arrange)
        self.role.currentChanged.connect(self._cast)
        self.meanings.chosen.connect(self._mean)
        self.rewording.returnPressed.connect(lambda: self._mean(self.rewording.text().strip()))
        self.job.failed.connect(lambda cause: self.summary.setText(cause, "bad"))
        state.edited.connect(self._follow_puzzle)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_puzzle()

    def knows(self, clue: int) -> bool:
        """Whether the clue is a sentence of the text."""
        puzzle = self._state.puzzle
        return bool(puzzle.source) and (
            not puzzle.sentences or any(puzzle.clues[clue].text == text for text, _ in puzzle.sentences)
        )

    def go_to_clue(self, clue: int) -> None:
        self._wanted = clue
        if self.guide and not self.job.busy:
            self._go_on()

    def _follow_puzzle(self) -> None:
        """After a new text, an undo, or an edit on another tab."""
        puzzle = self._state.puzzle
        if not puzzle.source or not self.isVisible():
            self.job.cancel()
            return
        if known := next((shown for own, shown in reversed(self._guides) if own is puzzle), None):
            self.job.cancel()
            self._show(known)
            return
        if self.guide and self.guide.draft.text is puzzle.source:
            corrections = self.guide.following(puzzle)
        else:
            corrections = Corrections()
            self._show(None)
        self.job.start(partial(guide, puzzle.source, corrections), partial(self._take, ""), needs="cdcl")

    def _correct(self, change: Callable[[Guide], Corrections], title: str) -> None:
        if shown := self.guide:
            corrections = change(shown)
            self.guide = replace(shown, corrections=corrections)  # a quick second correction keeps this one
            self.job.start(
                partial(guide, shown.draft.text, corrections), partial(self._take, title), needs="cdcl"
            )

    def _take(self, title: str, found: Guide) -> None:
        if title:
            self._guides.append((found.puzzle, found))
            self._state.edit(
                found.puzzle, title, keep_marks=found.puzzle.categories == self._state.puzzle.categories
            )
        self._guides = [*self._guides[-_REMEMBERED:], (self._state.puzzle, found)]
        self._show(found)
        self._go_on()

    def _go_on(self) -> None:
        """To the clue that was asked for, or on from one that is settled."""
        shown, wanted, here = self.guide, self._wanted, self.text.passage
        self._wanted = None
        if shown and wanted is not None and wanted < len(self._state.puzzle.clues):
            text = self._state.puzzle.clues[wanted].text
            self._go_to(next((each for each in shown.draft.passages if each.text == text), None))
        elif shown and (not here or shown.state(here) not in _PRESSING[:2]):
            self._go_to(next(iter(shown.having(*_PRESSING)), None))

    def _next(self) -> None:
        if self.guide and (pressing := self.guide.having(*_PRESSING)):
            here = self.text.passage
            self._go_to(pressing[(pressing.index(here) + 1) % len(pressing) if here in pressing else 0])

    def _go_to(self, passage: Passage | None) -> None:
        """A word that the puzzle does not know is selected, ready to be made a value."""
        if self.guide and passage:
            self.text.select(*self.guide.stranger(passage))

    def _show(self, shown: Guide | None) -> None:
        self.guide = shown
        self.text.show_guide(shown)
        categories = shown.draft.categories if shown else ()
        self.table.show_categories(categories, shown.puzzle.size if shown and shown.draft.puzzle else 0)
        self.add.setEnabled(len(categories) < MAX_CATEGORIES)
        self.next.setVisible(bool(shown and shown.having(*_PRESSING)))
        self.confirm.setVisible(bool(shown and shown.having(State.LIKELY, State.GUESSED)))
        remarks = [*shown.puzzle.warnings, plain_note(shown.puzzle)] if shown and shown.draft.puzzle else []
        text = " ".join(each for each in remarks if "“" not in each[20:] or "plain" in each)
        self.remarks.setText(text[:300])
        self.remarks.setVisible(bool(text.strip()))
        if shown:
            self.arrangement.setCurrentIndex(
                self.arrangement.findData(str(shown.corrections.arrangement or arrangement_of(shown.puzzle)))
            )
        self.summary.setText(*_summary(shown))

    def _show_passage(self) -> None:
        shown, passage, words = self.guide, self.text.passage, self.text.words
        usable = 0 < len(words) <= MAX_NAME
        self.selection.setText(
            f"“{words}”" if usable else "Select words to make them a value or a synonym.",
            "text" if usable else "muted",
        )
        self.as_value.setEnabled(usable)
        self.as_term.setEnabled(usable and bool(shown and shown.draft.categories))
        for part in (self.role, self.rewording):
            part.setEnabled(passage is not None)
        clue = shown.clue(passage) if shown and passage else None
        self.build.setEnabled(clue is not None)
        self.meanings.offer(
            shown.options.get(passage.start, ()) if shown and passage else (),
            shown.puzzle if shown else self._state.puzzle,
        )
        if not shown or not passage:
            self.reading.clear()
            return
        self.role.blockSignals(True)
        self.role.setCurrentIndex(_ROLES.index(passage.role) if passage.role in _ROLES else 0)
        self.role.blockSignals(False)
        if not self.rewording.hasFocus():
            self.rewording.clear()
        meaning = f"Means: {notation.describe(clue, shown.puzzle)}." if clue and clue.active else ""
        self.reading.setText(f"{meaning} {clue.note}".strip()[:400] if clue else _NO_CLUE[passage.role])
        set_role(self.reading, "warning" if shown.state(passage) in _PRESSING else "muted")

    def _menu_button(self, text: str, name: str, fill: Callable[[QMenu], None]) -> QPushButton:
        made = named(QPushButton(text), name, f"{name}.")
        menu = QMenu(made)
        menu.aboutToShow.connect(lambda: fill(menu))
        made.setMenu(menu)
        return made

    def _list_categories(self, menu: QMenu) -> None:
        menu.clear()
        categories = self.guide.draft.categories if self.guide else ()
        for at, category in enumerate(categories):
            menu.addAction(category.name.replace("&", "&&"), partial(self.make_value, at))
        menu.addSeparator()
        menu.addAction("A new category", partial(self.make_value, None)).setEnabled(
            len(categories) < MAX_CATEGORIES
        )

    def _list_values(self, menu: QMenu) -> None:
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        menu.clear()
        for at, category in enumerate(self.guide.draft.categories if self.guide else ()):
            values = menu.addMenu(category.name.replace("&", "&&"))
            for value in category.values:
                values.addAction(value.replace("&", "&&"), partial(self.make_term, at, value))

    def _offer_menu(self, point: QPoint) -> None:
        menu = self.text.createStandardContextMenu()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self.as_value.isEnabled():
            menu.addSeparator()
            self._list_categories(menu.addMenu(self.as_value.text()))
            self._list_values(menu.addMenu(self.as_term.text()))
        menu.popup(self.text.viewport().mapToGlobal(point))

    def make_value(self, category: int | None) -> None:
        if words := self.text.words:
            self._correct(lambda shown: shown.with_value(words, category), "add a value")

    def make_term(self, category: int, value: str) -> None:
        if words := self.text.words:
            self._correct(lambda shown: shown.with_term(words, category, value), "add a synonym")

    def _cast(self, role: int) -> None:
        if passage := self.text.passage:
            self._correct(lambda shown: shown.with_role(passage, _ROLES[role]), "change what a sentence is")

    def _mean(self, meaning: Clue | str) -> None:
        if meaning and (passage := self.text.passage):
            self.rewording.clear()
            self._correct(lambda shown: shown.with_meanings({passage.start: meaning}), "set a clue’s meaning")

    def _confirm(self) -> None:
        self._correct(Guide.with_all_confirmed, "accept the guesses")

    def _arrange(self) -> None:
        wanted = Arrangement(self.arrangement.currentData())
        self._correct(lambda shown: shown.with_arrangement(wanted), "change the positions")

    def _build(self) -> None:
        passage = self.text.passage
        texts = [clue.text for clue in self._state.puzzle.clues]
        if passage and passage.text in texts:
            self._state.editor_wanted.emit(texts.index(passage.text))


_NO_CLUE = {
    Role.STORY: "Part of the story. If it says something about the values, make it a clue.",
    Role.LIST: "A list of values.",
    Role.CLUE: "This clue is read once there are categories.",
    Role.QUESTION: "A question.",
    Role.ANSWER: "Part of the answer, which is not used.",
}


def _summary(shown: Guide | None) -> tuple[str, str]:
    if shown is None:
        return "Reading the text…", "muted"
    if shown.draft.problem:
        return f"? {sentence(shown.draft.problem.cause)}", "warning"
    counts = [f"{len(found)} {state}" for state in State if (found := shown.having(state))]
    text = f"{counted(len(shown.draft.clues), 'clue')}: {', '.join(counts)}" if counts else "No clues yet"
    return text, "warning" if shown.having(*_PRESSING) else "text"
