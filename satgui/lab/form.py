"""The form of an experiment, generated from the declarations of the algorithms and the kinds of instance."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QBoxLayout, QCheckBox, QLineEdit, QMenu, QWidget

from puzzles.instances import KINDS
from satgui.lab import typed
from satgui.lab.controls import Picker, chain_focus, check_box, clear_layout, menu_button, menu_text
from satgui.lab.draft import Draft, Table
from satgui.lab.solver_commands import save_command, saved_commands
from satgui.ui import dialogs
from satgui.ui.widgets import (
    STRETCH,
    column,
    frame,
    holder,
    label,
    named,
    row,
    set_role,
    tool_button,
    tooltip,
)
from solvers import registry
from solvers.algorithm import Algorithm
from solvers.errors import ParameterError
from solvers.experiments.command import quoted
from solvers.experiments.instances import GENERATED_COUNT, Kind
from solvers.experiments.plan import spelled
from solvers.experiments.spec import MEGABYTES, TUNING, Key, SpecError
from solvers.parameters import Choice, Parameter, Switch

CAPTION_WIDTH = 98
_KINDS = {kind.name: kind for kind in KINDS}
_COMMAND = (
    "A program that prints the competition's s and v lines. {file} and {seed} are filled in. "
    "It runs without a shell, and is kept in your preferences."
)
_TUNE = (
    "Search the algorithm's parameters, starting from the ticked presets, and confirm the winner on "
    "instances that the search has not seen. A parameter with one value stays fixed; "
    "several values give its range."
)
_SWITCHES = (
    (
        "stop_at_optimum",
        "Stop at the optimum",
        False,
        "End a local search when it reaches the known optimum.",
    ),
    (
        "prove_optima",
        "Prove unknown optima",
        True,
        "Let CDCL try to prove each optimum that has no -opt.dat.",
    ),
)


def captioned(caption: str, *parts: QWidget, tip: str = "") -> QBoxLayout:
    text = label(caption, wrap=True)
    text.setFixedWidth(CAPTION_WIDTH)
    parts[0].setAccessibleName(parts[0].accessibleName() or caption)
    for widget in (text, parts[0]):
        widget.setToolTip(tooltip(tip))
    return row(text, (parts[0], 1), *parts[1:], gap=2)


class ExperimentForm(QWidget):
    command_edited = Signal()  # which is a preference, and no edit of the draft

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.fields: dict[Key, QWidget] = {}
        self._draft = draft
        self.name = named(QLineEdit(placeholderText="Name of the experiment"), "Name")
        self.name.textEdited.connect(lambda text: draft.set(("name",), text or None))
        self._body = column()
        self.setLayout(column(self.name, self._body, gap=6))
        draft.reshaped.connect(self._build)
        self._build()

    def mark(self, error: SpecError | None) -> QWidget | None:
        """Mark the field at fault, and no other."""
        culprit = self.fields.get(error.key) if error else None
        for field in self.fields.values():
            if isinstance(field, QLineEdit):
                set_role(field, "bad" if field is culprit else "")
        return culprit

    def _build(self) -> None:
        table, focus = self._draft.table, QApplication.focusWidget()
        focused = next((key for key, field in self.fields.items() if field is focus), None)
        if focus and self.isAncestorOf(focus):
            self.setFocus()  # or Qt would pass the focus on, and scroll to wherever it lands
        clear_layout(self._body)
        self.fields = {}
        self.name.setText(table.get("name", ""))
        self.name.setCursorPosition(0)
        description = label(table.get("description", ""), "small", wrap=True)
        body = holder(
            column(
                *([description] if description.text() else []),
                self._heading("Instances", self._offer_kinds),
                *(self._family(("instances", place), each) for place, each in enumerate(table["instances"])),
                self._heading("Algorithms", self._offer_algorithms),
                *(self._grid(("algorithms", place), each) for place, each in enumerate(table["algorithms"])),
                self._runs(),
                self._tuning(),
                gap=5,
            )
        )
        self._body.addWidget(body)
        body.show()
        chain_focus(self.name, body)
        if self.hasFocus():
            self.fields.get(focused or (), self.fields.get((focused or ())[:1], self.name)).setFocus()

    def _heading(self, title: str, fill: Callable[[QMenu], None]) -> QBoxLayout:
        add = self.fields[title.lower(),] = menu_button("Add", fill, "plus", "flat")
        add.setAccessibleName(f"Add {title.lower()}")
        return row(label(title, "heading"), STRETCH, add)

    def _card(self, key: Key, title: str, rows: list[QBoxLayout], *tools: QWidget) -> QWidget:
        remove = self.fields[*key, "remove"] = tool_button(
            "close", f"Remove {title}", partial(self._draft.set, key, None, True)
        )
        layout = column(row((label(title, "title", wrap=True), 1), *tools, remove, gap=0), *rows, gap=4)
        layout.setContentsMargins(8, 3, 6, 7)
        return frame("card", layout)

    def _family(self, key: Key, table: Table) -> QWidget:
        kind, rows = _KINDS[table["kind"]], []
        from_files = "path" in table or kind.path == "required"
        if from_files:
            rows.append(self._path((*key, "path"), kind))
        tip = (
            "The most to take from each folder or puzzle file."
            if from_files
            else "How many, for each combination."
        )
        rows.append(self._line((*key, "count"), "Count", "all" if from_files else str(GENERATED_COUNT), tip))
        parameters = kind.parameters_for("files" if from_files else "")
        # Seldom-changed parameters wait in the menu, as those of the algorithms do.
        always = parameters[:2]
        rows += [
            self._values(key, each, each.default, each not in always)
            for each in parameters
            if each in always or each.name in table
        ]
        others = [
            (each, each.default) for each in parameters if each not in always and each.name not in table
        ]
        return self._card(key, kind.title, rows, *self._more(key, others))

    def _solver(self, key: Key, table: Table) -> QWidget:
        name = self.fields[*key, "solver"] = QLineEdit(table["solver"])
        command = self.fields[*key, "command"] = QLineEdit(placeholderText="kissat {file}")
        command.setText(saved_commands().get(name.text().strip(), ""))
        command.setCursorPosition(0)

        def save() -> None:
            save_command(name.text().strip(), command.text())
            self.command_edited.emit()

        def rename(text: str) -> None:
            self._draft.set((*key, "solver"), text)
            command.setText(saved_commands().get(text.strip(), ""))

        def browse() -> None:
            if path := dialogs.ask_open(self, "The solver's program"):
                command.setText(f"{quoted(path)} {{file}}")
                save()

        name.textEdited.connect(rename)
        command.textEdited.connect(save)
        rows = [
            captioned("Name", name, tip="A saved experiment holds only this name."),
            captioned(
                "Command", command, tool_button("file-outline", "Choose the program", browse), tip=_COMMAND
            ),
            self._line((*key, MEGABYTES.name), "Megabytes", str(MEGABYTES.default), MEGABYTES.help),
        ]
        return self._card(key, "Outside solver", rows)

    def _grid(self, key: Key, table: Table) -> QWidget:
        if "solver" in table:
            return self._solver(key, table)
        algorithm = registry.algorithm(table["name"])
        presets = self.fields[*key, "preset"] = Picker(f"Presets of {algorithm.title}")
        tips = {name: preset.description for name, preset in algorithm.presets.items()}
        presets.offer({name: name for name in tips}, typed.as_list(table.get("preset", "default")), tips)
        presets.changed.connect(lambda: self._draft.set((*key, "preset"), list(presets.picked)))
        given, by_name = table.get("parameters", {}), {each.name: each for each in algorithm.parameters}
        inner = (*key, "parameters")
        rows = [captioned("Presets", presets, tip="Tick several to compare them.")]
        rows += [self._values(inner, by_name[name], by_name[name].default, True) for name in given]
        settings = algorithm.settings(presets.picked[0])
        others = [(each, settings[each.name]) for each in algorithm.parameters if each.name not in given]
        return self._card(key, algorithm.title, rows, *self._more(inner, others))

    def _more(self, key: Key, others: list[tuple[Parameter, Any]]) -> list[QWidget]:
        """A menu of the parameters that the card does not show yet, each with its present value."""

        def add(parameter: Parameter, value: Any) -> None:
            swept = _choices(parameter) if key[-1] == "parameters" else []
            self._draft.set((*key, parameter.name), swept or [value], reshape=True)
            self.fields[*key, parameter.name].setFocus(Qt.FocusReason.TabFocusReason)  # selects its text

        def fill(menu: QMenu) -> None:
            for each, value in others:
                needs = "".join(
                    f"\nOnly with {name}: {typed.text_of([*values])}" for name, values in each.when.items()
                )
                menu.addAction(each.label, partial(add, each, value)).setToolTip(tooltip(each.help + needs))

        if not others:
            return []
        more = self.fields[*key, "more"] = menu_button("Vary", fill, role="flat")
        more.setAccessibleName("Set or vary a parameter")
        more.setToolTip("Set a parameter, or try several values of it")
        return [more]

    def _values(self, table: Key, parameter: Parameter, default: Any, removable: bool) -> QBoxLayout:
        key = (*table, parameter.name)
        given, tip = (
            typed.as_list(self._draft.get(key, default)),
            f"{parameter.help}\n\n{parameter.expected}.",
        )
        field: QWidget
        if choices := _choices(parameter):
            field = picker = Picker(parameter.label)
            picker.offer({each: spelled(each) for each in choices}, [parameter.parse(each) for each in given])
            picker.changed.connect(lambda: self._draft.set(key, list(picker.picked)))
        else:
            field, tip = self._list_field(key, given, keep_empty=True), f"{tip} {typed.HELP}"
        self.fields[key] = field
        remove = (
            [tool_button("minus", f"Remove {parameter.label}", partial(self._draft.set, key, None, True))]
            if removable
            else []
        )
        return captioned(parameter.label, field, *remove, tip=tip)

    def _list_field(self, key: Key, given: Any, keep_empty: bool = False) -> QLineEdit:
        def enter(text: str) -> None:
            values = typed.values_of(text)
            self._draft.set(key, values if values or keep_empty else None)

        field = self.fields[key] = QLineEdit(typed.text_of(given), cursorPosition=0)
        field.textEdited.connect(enter)
        # Writing the values back shows how they were understood.
        field.editingFinished.connect(lambda: field.setText(typed.text_of(typed.values_of(field.text()))))
        return field

    def _line(self, key: Key, caption: str, placeholder: str, tip: str) -> QBoxLayout:
        def enter(text: str) -> None:
            values = typed.values_of(text)
            is_list = len(values) > 1 or text.rstrip().endswith(",")
            self._draft.set(key, (values if is_list else values[0]) if values else None)

        given = self._draft.get(key)
        text = typed.text_of(given) + ("," if isinstance(given, list) and len(given) == 1 else "")
        field = self.fields[key] = QLineEdit(text, placeholderText=placeholder)
        field.textEdited.connect(enter)
        return captioned(caption, field, tip=tip)

    def _path(self, key: Key, kind: Kind) -> QBoxLayout:
        field = self.fields[key] = QLineEdit(self._draft.get(key, ""), placeholderText="A folder or a file")
        field.setAccessibleName(f"Path of the {kind.title.lower()}")
        field.setToolTip(tooltip("A file, a folder with all that is under it, or a pattern such as wuf50-*."))
        field.textEdited.connect(lambda text: self._draft.set(key, text))

        def browse(ask: Callable[..., Any]) -> None:
            if path := ask(self, "Instances"):
                field.setText(str(path))
                self._draft.set(key, str(path))

        folder = tool_button("folder-outline", "Choose a folder", lambda: browse(dialogs.ask_folder))
        file = tool_button("file-outline", "Choose a file", lambda: browse(dialogs.ask_open))
        return row((field, 1), folder, file, gap=2)

    def _runs(self) -> QBoxLayout:
        steps, seconds = (
            self._list_field((name,), self._draft.get((name,))) for name in ("steps", "seconds")
        )
        steps.setPlaceholderText("no limit")
        seconds.setPlaceholderText("no limit")
        several = "A run reports at each that you list. With no limit at all, the algorithm picks one."
        heading = label("Each run", "heading")
        heading.setContentsMargins(0, 8, 0, 2)
        return column(
            heading,
            self._line(
                ("seeds",), "Seeds", "1", "How many seeds to run, from 1; or a list of seeds, with commas."
            ),
            captioned("Steps", steps, tip=f"A number, or an expression in n such as 100n or n^2. {several}"),
            captioned(
                "Seconds", seconds, tip=f"Unlike steps, time gives other results on each machine. {several}"
            ),
            *(self._switch(*each) for each in _SWITCHES),
            gap=5,
        )

    def _tuning(self) -> QBoxLayout:
        tuned = self._draft.get(("tune",)) is not None
        box = self.fields["tune",] = check_box("Tune the parameters", tuned, _TUNE)
        box.clicked.connect(lambda checked: self._draft.set(("tune",), {} if checked else None, reshape=True))
        if not tuned:
            return column(box)
        rows = [self._line(("tune", each.name), each.label, str(each.default), each.help) for each in TUNING]
        key, grids = (
            ("tune", "parameters"),
            [each for each in self._draft.table["algorithms"] if "solver" not in each],
        )
        declared = registry.algorithm(grids[0]["name"]).parameters if grids else ()
        picker = self.fields[key] = Picker("Parameters to tune", nothing="all")
        picked = self._draft.get(key, [])  # some may be left from another algorithm, to be unticked
        picker.offer(
            {each.name: each.label for each in declared}
            | {name: name for name in picked if all(name != each.name for each in declared)},
            picked,
        )
        picker.changed.connect(lambda: self._draft.set(key, list(picker.picked) or None))
        return column(
            box, *rows, captioned("Parameters", picker, tip="Those that the search may change."), gap=5
        )

    def _switch(self, name: str, text: str, default: bool, tip: str) -> QCheckBox:
        box = self.fields[name,] = check_box(text, self._draft.get((name,), default), tip)
        box.clicked.connect(lambda checked: self._draft.set((name,), checked))
        return box

    def _append(self, name: str, table: Table, first_field: str) -> None:
        key = (name, len(self._draft.table[name]))
        self._draft.set(key, table, reshape=True)
        self.fields[*key, first_field].setFocus(Qt.FocusReason.TabFocusReason)

    def _offer_kinds(self, menu: QMenu) -> None:
        for kind in KINDS:
            both = kind.path == "optional"
            if kind.path != "never":
                table = {"kind": kind.name, "path": ""}
                menu.addAction(
                    f"{kind.title}, from files" if both else kind.title,
                    partial(self._append, "instances", table, "path"),
                )
            if kind.path != "required":
                table = {"kind": kind.name}
                menu.addAction(
                    f"{kind.title}, generated" if both else kind.title,
                    partial(self._append, "instances", table, "count"),
                )

    def _offer_algorithms(self, menu: QMenu) -> None:
        offer_algorithms(
            menu, lambda algorithm: self._append("algorithms", {"name": algorithm.name}, "preset")
        )
        menu.addSeparator()
        for title, name in {
            "Your own solver": "my-solver",
            **{menu_text(name): name for name in saved_commands()},
        }.items():
            menu.addAction(title, partial(self._append, "algorithms", {"solver": name}, "solver"))


def offer_algorithms(menu: QMenu, add: Callable[[Algorithm], object]) -> None:
    for algorithm in map(registry.algorithm, registry.NAMES):
        menu.addAction(algorithm.title, partial(add, algorithm)).setToolTip(tooltip(algorithm.description))


def can_show(table: Any) -> bool:
    """Is this the shape of a draft? Only what is typed into a field may be wrong in one."""
    try:
        texts = [table.get("name", ""), table.get("description", "")]
        for family in table["instances"]:
            texts.append(family.get("path", ""))
            _check_picked(family, _KINDS[family["kind"]].parameters_for(""))
        texts = texts + table.get("tune", {}).get("parameters", [])
        for grid in table["algorithms"]:
            if "solver" in grid:
                texts.append(grid["solver"])
                continue
            algorithm, given = registry.algorithm(grid["name"]), grid.get("parameters", {})
            first, *others = typed.as_list(grid.get("preset", "default"))
            if (
                not {first, *others} <= {*algorithm.presets}
                or not given.keys() <= algorithm.settings().keys()
            ):
                return False
            _check_picked(given, algorithm.parameters)
        switches = [table.get(name, default) for name, _, default, _ in _SWITCHES]
    except (ParameterError, LookupError, TypeError, ValueError, AttributeError):
        return False
    lists = isinstance(table["instances"], list) and isinstance(table["algorithms"], list)
    return lists and all(type(each) is str for each in texts) and all(type(each) is bool for each in switches)


def _check_picked(table: Table, parameters: tuple[Parameter, ...]) -> None:
    for parameter in filter(_choices, parameters):
        for value in typed.as_list(table.get(parameter.name)):
            parameter.parse(value)


def _choices(parameter: Parameter) -> list[Any]:
    if isinstance(parameter, Choice):
        return list(parameter.choices)
    return [True, False] if isinstance(parameter, Switch) else []
