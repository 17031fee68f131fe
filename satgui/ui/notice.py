"""A message in place, instead of a modal box."""

from collections.abc import Callable, Mapping
from typing import Literal

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QLabel

from satgui.ui.theme import colours, icon
from satgui.ui.widgets import button, label, row, set_role, tool_button

Tone = Literal["info", "good", "warning", "bad"]
Offers = Mapping[str, Callable[[], object]]

_ICONS = {"info": "information", "good": "check-circle", "warning": "alert", "bad": "alert-circle"}
_LONGEST = 600
_GOOD_NEWS_MS = 4000


class Notice(QFrame):
    """Hidden until it has something to say. Good news fades; the rest stays until it is dismissed."""

    def __init__(self) -> None:
        super().__init__()
        self._icon = QLabel()
        self._text = label(wrap=True)
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._offers = row()
        self._fade = QTimer(self, singleShot=True, interval=_GOOD_NEWS_MS)
        self._fade.timeout.connect(self.hide)
        layout = row(self._icon, (self._text, 1), self._offers, tool_button("close", "Dismiss", self.hide))
        layout.setContentsMargins(10, 3, 4, 3)
        self.setLayout(layout)
        self.hide()

    def text(self) -> str:
        return "" if self.isHidden() else self._text.text()

    def say(self, text: str, tone: Tone = "info", offers: Offers | None = None) -> None:
        """Each offer is a button that acts and dismisses the message."""
        while (item := self._offers.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        for name, act in (offers or {}).items():
            offer = button(name, self.hide)
            offer.clicked.connect(lambda _=False, act=act: act())
            self._offers.addWidget(offer)
            offer.show()  # at once, so that the height of the notice allows for it
        colour = colours.accent if tone == "info" else getattr(colours, tone)
        self._icon.setPixmap(icon(_ICONS[tone], colour).pixmap(18, 18))
        self._text.setText(text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…")
        self.setAccessibleName(text)
        set_role(self, tone)
        self._fade.stop()
        if tone == "good" and not offers:
            self._fade.start()
        self.show()
