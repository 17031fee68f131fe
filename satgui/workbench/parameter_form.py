"""A form generated from an algorithm's declaration."""

from typing import cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QComboBox, QLineEdit, QPushButton, QWidget

from satgui.ui.theme import colours, icon
from satgui.ui.widgets import button, column, combo, holder, label, row, set_role, tooltip
from solvers.errors import ParameterError
from solvers.formula import Formula
from solvers.parameters import Choice, Parameter, Settings, Switch, holds

FIELD_WIDTH = 78
CHOICE_WIDTH = 112
_FIELD_LETTERS = 9


def _bears_on(parameter: Parameter, formula: Formula) -> bool:
    return not parameter.needs or getattr(formula, parameter.needs) is not None


class ParameterForm(QWidget):
    """`settings` always holds valid values: a bad entry is marked and explained, and changes nothing."""

    edited = Signal()

    def __init__(self, parameters: tuple[Parameter, ...], settings: Settings) -> None:
        super().__init__()
        self.settings = dict(settings)
        self.fields: dict[str, QWidget] = {}
        self._parameters = parameters
        self._idle: set[str] = set()  # those that do nothing for the formula at hand
        self._rows: dict[str, QWidget] = {}
        self.error = label(role="bad", wrap=True)
        self.sections: dict[str, QPushButton] = {}
        rows = column(gap=4)
        for parameter in sorted(parameters, key=lambda each: each.section):
            if parameter.section and parameter.section not in self.sections:
                rows.addWidget(self._add_section(parameter.section))
            self._add(parameter)
            rows.addWidget(self._rows[parameter.name])
        rows.addWidget(self.error)
        self.setLayout(rows)
        self.set_settings(settings)

    def set_settings(self, settings: Settings) -> None:
        self.settings = dict(settings)
        for name, field in self.fields.items():
            value = settings[name]
            if isinstance(field, QCheckBox):
                field.setChecked(value)
            elif isinstance(field, QComboBox):
                field.setCurrentText(value)
            elif isinstance(field, QLineEdit):
                field.setText(f"{value:.12g}" if isinstance(value, float) else str(value))
            set_role(field, "")
        self.error.hide()
        self._show_relevant()

    def suit(self, formula: Formula) -> None:
        idle = {each.name for each in self._parameters if not _bears_on(each, formula)}
        if idle != self._idle:
            self._idle = idle
            self._show_relevant()

    def complain(self, text: str, below: QWidget | None = None) -> None:
        """Under one of the rows, or else at the top."""
        rows = cast(QBoxLayout, self.layout())
        rows.removeWidget(self.error)
        rows.insertWidget(rows.indexOf(below) + 1 if below else 0, self.error)
        self.error.setText(text)
        self.error.show()

    def _add_section(self, title: str) -> QPushButton:
        heading = self.sections[title] = button(
            title, self._show_relevant, role="section", tip="Show or hide these"
        )
        heading.setCheckable(True)
        return heading

    def _add(self, parameter: Parameter) -> None:
        field: QWidget
        tip = tooltip(f"{parameter.help}\n\n{parameter.name}: {parameter.expected}")
        if isinstance(parameter, Switch):
            field = QCheckBox(parameter.label)
            field.clicked.connect(lambda checked: self._enter(parameter, checked))
            self._rows[parameter.name] = field
        else:
            if isinstance(parameter, Choice):
                field = combo(parameter.label, dict.fromkeys(parameter.choices))
                field.textActivated.connect(lambda text: self._enter(parameter, text))
            else:
                field = line = QLineEdit()
                line.editingFinished.connect(lambda: self._enter(parameter, line.text()))
            wide = isinstance(parameter, Choice) or len(str(self.settings[parameter.name])) > _FIELD_LETTERS
            field.setFixedWidth(CHOICE_WIDTH if wide else FIELD_WIDTH)
            caption = label(parameter.label, wrap=True)
            caption.setToolTip(tip)
            self._rows[parameter.name] = holder(row((caption, 1), field, gap=4))
        field.setAccessibleName(parameter.label)
        field.setToolTip(tip)
        self.fields[parameter.name] = field

    def _enter(self, parameter: Parameter, entry: object) -> None:
        field = self.fields[parameter.name]
        try:
            value = parameter.parse(entry)
        except ParameterError:
            set_role(field, "bad")
            self.complain(f"{parameter.label} must be {parameter.expected}.", self._rows[parameter.name])
            return
        changed = value != self.settings[parameter.name]
        self.set_settings({**self.settings, parameter.name: value})
        if changed:
            self.edited.emit()

    def _show_relevant(self) -> None:
        for title, heading in self.sections.items():
            inside = {each.name for each in self._parameters if each.section == title}
            heading.setVisible(not inside <= self._idle)
            heading.setIcon(icon("chevron-down" if heading.isChecked() else "chevron-right", colours.muted))
        for parameter in self._parameters:
            unfolded = not parameter.section or self.sections[parameter.section].isChecked()
            relevant = parameter.name not in self._idle and holds(parameter.when, self.settings)
            self._rows[parameter.name].setVisible(unfolded and relevant)
