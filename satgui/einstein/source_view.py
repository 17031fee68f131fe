"""The pasted text, with each value in its category's colour and a tag that says what each sentence is."""

from bisect import bisect_left
from collections.abc import Iterator

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFont, QTextBlockFormat, QTextCharFormat, QTextCursor, QTextFormat
from PySide6.QtWidgets import QTextEdit

from puzzles.einstein.english.guide import Guide, State
from puzzles.einstein.english.passages import Passage, Role
from satgui.ui import theme
from satgui.ui.theme import colours, faded
from satgui.ui.widgets import named, tooltip

_SIGNS = {State.UNREAD: "?", State.LIKELY: "≈?", State.GUESSED: "≈", State.OFF: "off", State.SURE: "✓"}
_NO_BREAK = "\xa0"


def category_colour(category: int) -> QColor:
    return colours.series[category % len(colours.series)]


class SourceView(QTextEdit):
    moved = Signal()  # the cursor, or the selection

    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        named(self, "The text, and how it was read")
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.TextSelectableByMouse | Qt.TextInteractionFlag.TextSelectableByKeyboard
        )
        self._guide: Guide | None = None
        self._offsets: list[int] = []  # for each position of the document, its place in the text
        self.cursorPositionChanged.connect(self._follow_cursor)
        self.selectionChanged.connect(self.moved)
        theme.signals.changed.connect(self._draw)

    @property
    def passage(self) -> Passage | None:
        """The one that the cursor is in, or else the nearest before it."""
        if not self._guide or not self._guide.draft.passages:
            return None
        passages = self._guide.draft.passages
        offset = self._offset(self.textCursor().selectionStart())
        return next((each for each in reversed(passages) if each.start <= offset), passages[0])

    @property
    def words(self) -> str:
        cursor = self.textCursor()
        if not self._guide or not cursor.hasSelection():
            return ""
        text = self._guide.draft.text[
            self._offset(cursor.selectionStart()) : self._offset(cursor.selectionEnd())
        ]
        return " ".join(text.split()).strip(' ,.;:()*_`"“”')

    def show_guide(self, guide: Guide | None) -> None:
        self._guide = guide
        self._draw()

    def select(self, start: int, end: int) -> None:
        """By places in the text."""
        self.setTextCursor(self._stretch(start, end))
        self.ensureCursorVisible()
        self._follow_cursor()

    def _stretch(self, start: int, end: int) -> QTextCursor:
        cursor, last = QTextCursor(self.document()), self.document().characterCount() - 1
        cursor.setPosition(min(self._position(start), last))
        if end > start:
            cursor.setPosition(min(self._position(end - 1) + 1, last), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _offset(self, position: int) -> int:
        return self._offsets[min(position, len(self._offsets) - 1)] if self._offsets else 0

    def _position(self, offset: int) -> int:
        """Past any tag that stands before that place."""
        return max(bisect_left(self._offsets, offset + 1) - 1, 0)

    def _draw(self) -> None:
        scrolled, offset = self.verticalScrollBar().value(), self._offset(self.textCursor().selectionStart())
        self.blockSignals(True)
        self.clear()
        self._offsets = []
        cursor = QTextCursor(self.document())
        spacing = QTextBlockFormat()
        spacing.setBottomMargin(3)
        cursor.beginEditBlock()
        cursor.setBlockFormat(spacing)
        for text, places, look in self._pieces(self._guide) if self._guide else ():
            cursor.insertText(text, look)
            for character, place in zip(text, places, strict=True):  # Qt counts in UTF-16
                self._offsets += [place, place] if ord(character) > 0xFFFF else [place]
        cursor.endEditBlock()
        self._offsets.append(len(self._guide.draft.text) if self._guide else 0)
        cursor.setPosition(min(self._position(offset), self.document().characterCount() - 1))
        self.setTextCursor(cursor)
        self.blockSignals(False)
        self.verticalScrollBar().setValue(scrolled)
        self._follow_cursor()

    def _pieces(self, guide: Guide) -> Iterator[tuple[str, list[int], QTextCharFormat]]:
        text, marks, last = guide.draft.text, list(reversed(guide.marks)), None
        if not guide.draft.passages:
            yield *_flowed(text, 0, len(text)), QTextCharFormat()
        for passage in guide.draft.passages:
            state = guide.state(passage)
            runs_on = last is not None and "\n" not in text[last.end : passage.start]
            if last is not None:
                prose = passage.role is last.role is not Role.CLUE and not (passage.alone or last.alone)
                yield (
                    " " if prose or (runs_on and state is None and passage.role is last.role) else "\n",
                    [last.end],
                    QTextCharFormat(),
                )
            if (
                state is not None
                or passage.role is Role.CLUE
                or last is None
                or passage.role is not last.role
                or guide.state(last) is not None
            ):
                yield from self._tag(guide, passage, state)
            plain = QTextCharFormat()
            plain.setForeground(colours.text if passage.role is Role.CLUE else colours.muted)
            plain.setFontWeight(QFont.Weight.DemiBold if passage.heading else QFont.Weight.Normal)
            at = passage.start
            while marks and marks[-1].start < passage.end:
                mark = marks.pop()
                yield *_flowed(text, at, mark.start), plain
                yield *_flowed(text, mark.start, mark.end), _value_look(guide, mark.category)
                at = mark.end
            yield *_flowed(text, at, passage.end), plain
            last = passage

    def _tag(
        self, guide: Guide, passage: Passage, state: State | None
    ) -> Iterator[tuple[str, list[int], QTextCharFormat]]:
        name = str(passage.role).upper()
        look = QTextCharFormat()
        look.setProperty(QTextFormat.Property.FontPixelSize, 10)
        look.setFontWeight(QFont.Weight.Bold)
        ink, paper = colours.muted, colours.hover
        if state is not None:
            name = f"CLUE {guide.draft.clues[passage.start] + 1} {_SIGNS[state]}"
            look.setToolTip(tooltip(str(state).capitalize()))
            if state is State.UNREAD:
                ink, paper = colours.bad, colours.bad_soft
            elif state is State.SURE:
                ink, paper = colours.good, colours.good_soft
            elif state is not State.OFF:
                ink, paper = colours.warning, colours.warning_soft
        look.setForeground(ink)
        look.setBackground(paper)
        tag = f" {name} ".replace(" ", _NO_BREAK)
        yield tag, [passage.start] * len(tag), look
        yield " ", [passage.start], QTextCharFormat()

    def _follow_cursor(self) -> None:
        """Lights the passage, around its values so that they keep their colours."""
        lit, passage = [], self.passage
        if passage and self._guide:
            inside = (mark for mark in self._guide.marks if passage.start <= mark.start < passage.end)
            cuts = [
                passage.start,
                *(place for mark in inside for place in (mark.start, mark.end)),
                passage.end,
            ]
            for start, end in zip(cuts[::2], cuts[1::2], strict=True):
                selection, look = QTextEdit.ExtraSelection(), QTextCharFormat()
                look.setBackground(faded(colours.accent, 0.12))
                selection.cursor, selection.format = self._stretch(start, end), look
                lit.append(selection)
        self.setExtraSelections(lit)
        self.moved.emit()


def _value_look(guide: Guide, category: int) -> QTextCharFormat:
    look = QTextCharFormat()
    look.setForeground(colours.text)
    look.setBackground(faded(category_colour(category), 0.3))
    look.setFontWeight(QFont.Weight.DemiBold)
    look.setToolTip(tooltip(guide.draft.categories[category].name))
    return look


def _flowed(text: str, start: int, end: int) -> tuple[str, list[int]]:
    """A stretch with each run of white space as one space, and the place of each of its characters."""
    places = [at for at in range(start, end) if not (text[at].isspace() and at and text[at - 1].isspace())]
    return "".join(text[at] if text[at].isprintable() else " " for at in places), places
