"""A stretch as Markdown or as a LaTeX document."""

import re
from collections.abc import Sequence

from satgui.handout.stretch import Step, Stretch
from satgui.markup import latex

_CHOSEN = "→"
_WRAPPED_FROM = 24  # letters in a cell
_LINE_LETTERS = 85
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2.5cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\raggedright
\begin{document}"""


def markdown(stretch: Stretch) -> str:
    parts = [f"# {_plain(stretch.title)}", _plain(stretch.about), f"Settings: {_plain(stretch.settings)}"]
    if stretch.clauses:
        parts += ["## The formula", _markdown_table(("Clause", "Literals"), stretch.clauses)]
    parts += [
        "## The algorithm",
        "\n".join(f"    {line}" for line in stretch.algorithm.pseudocode),
        "## The steps",
    ]
    for step in stretch.steps:
        parts += [f"### Step {step.number:,}", _plain(step.text)]
        if step.rows:
            parts.append(_markdown_table(*_marked(step)))
        if step.state:
            parts.append(_plain(step.state))
    if stretch.outcome:
        parts += ["## The outcome", stretch.outcome]
    return "\n\n".join(parts) + "\n"


def document(stretch: Stretch) -> str:
    """For pdfLaTeX, with its standard packages alone."""
    parts = [_PREAMBLE, rf"\section*{{{latex(stretch.title)}}}", latex(stretch.about)]
    parts.append(rf"{{\small Settings: {latex(stretch.settings)}}}")
    if stretch.clauses:
        parts += [
            r"\subsection*{The formula}",
            *(f"{latex(name)}: {latex(text)}" for name, text in stretch.clauses),
        ]
    parts.append(r"\subsection*{The algorithm}")
    code = stretch.algorithm.pseudocode
    parts.append(
        "\\\\\n".join(rf"\hspace*{{{(len(line) - len(line.lstrip())) / 2}em}}{latex(line)}" for line in code)
    )
    parts.append(r"\subsection*{The steps}")
    for step in stretch.steps:
        parts.append(rf"\textbf{{Step {step.number:,}.}} {latex(step.text)}")
        if step.rows:
            parts.append(_latex_table(*_marked(step)))
        if step.state:
            parts.append(rf"{{\small {latex(step.state)}}}")
    if stretch.outcome:
        parts += [r"\subsection*{The outcome}", stretch.outcome]
    return "\n\n".join([*parts, r"\end{document}"]) + "\n"


def _marked(step: Step) -> tuple[Sequence[str], Sequence[Sequence[str]]]:
    """The table, with an arrow at the row that was taken."""
    if step.chosen is None:
        return step.columns, step.rows
    return ["", *step.columns], [
        [_CHOSEN if place == step.chosen else "", *row] for place, row in enumerate(step.rows)
    ]


def _plain(text: str) -> str:
    """On one line, with nothing that Markdown would act on."""
    line = " ".join("".join(each if each.isprintable() else " " for each in text).split())
    line = re.sub(r"[\\`*_\[\]<>|#~$&!@]|:(?=\S)|(?<=www)\.|^[-+=]", r"\\\g<0>", line)
    return re.sub(r"^(\d+)([.)])(?=\s|$)", r"\1\\\2", line)


def _markdown_table(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [map(_plain, columns), ["---"] * len(columns), *(map(_plain, row) for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _latex_table(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Long texts wrap, and share the width that the short ones leave."""
    lengths = [max(map(len, cells)) for cells in zip(columns, *rows, strict=True)]
    long = [length for length in lengths if length >= _WRAPPED_FROM]
    left = 1 - sum(length + 3 for length in lengths if length < _WRAPPED_FROM) / _LINE_LETTERS
    share = max(left / max(len(long), 1) - 0.04, 0.15)
    layout = "".join("l" if length < _WRAPPED_FROM else rf"p{{{share:.2f}\linewidth}}" for length in lengths)
    heading, *body = (" & ".join(map(latex, cells)) + r" \\" for cells in (columns, *rows))
    return "\n".join(
        [rf"{{\small\begin{{tabular}}{{{layout}}}", heading, r"\hline", *body, r"\end{tabular}}"]
    )
