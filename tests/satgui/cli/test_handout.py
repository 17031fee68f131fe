"""A run handed over as a web page, Markdown or LaTeX."""

import html
import json
import re
import shutil
import subprocess

import pytest
from PySide6.QtGui import QImage, QTextDocument

import solvers
from satgui import workbench_file
from satgui.cli.main import main
from satgui.formula.saved import to_data
from satgui.ui import dialogs, theme
from satgui.window.handout_dialog import HandoutDialog
from solvers.formula import Formula
from tests.satgui.driving import click, until_step
from tests.satgui.looking import lesson

NAMES = ["</script><b>a", "b_*c*|d", r"\input{x}%$", "é\x0b☃ & [x](y)"]
CLAUSES = [[-1, 2], [-1, 3], [-2, -3, 4], [-2, -4], [1, 4]]
# Steps through the page by keys and buttons, and leaves what it saw in the title.
DRIVER = """<script>
(async () => {
  const seen = [], press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
  for (const act of [() => {}, () => press("ArrowRight"), () => byId("next").click(), () => press("End")]) {
    act();
    const pictures = [...document.images];
    await Promise.all(pictures.map((each) => each.decode()));
    seen.push({
      text: byId("text").textContent, line: document.querySelector("#pseudocode .lit").textContent,
      cells: [...document.querySelectorAll("td")].map((each) => each.textContent),
      pictures: pictures.map((each) => decodeURIComponent(each.src).includes("&lt;b&gt;a")),
      bold: document.querySelectorAll("b").length,
    });
  }
  document.title = JSON.stringify(seen);
})();
</script>"""


def search():
    return solvers.start(
        Formula.from_clauses(CLAUSES, names=NAMES), "cdcl", preset="classic", branching="ordered"
    )


def saved(tmp_path, step, run=None):
    run, path = run or search(), tmp_path / "run.satgui"
    formula = to_data(run.formula)
    position = workbench_file.Position(run.algorithm.name, run.settings, 1, {}, step, "")
    document = {"title": "t", "optimum": None, "formula": formula}
    path.write_text(workbench_file.write("formula", position, document, ["Trail"]), encoding="utf-8")
    return str(path)


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_page_steps_in_a_browser(tmp_path):
    page = tmp_path / "run.html"
    assert main(["replay", saved(tmp_path, 5), "--out", str(page)]) == 0
    text = page.read_text("utf-8")
    assert not re.search(r"(src|href)=.http|F10|scroll to", text)
    page.write_text(text.replace("</body>", f"{DRIVER}</body>"), encoding="utf-8")
    options = ["--headless", "--no-sandbox", "--disable-background-networking", "--virtual-time-budget=9000"]
    command = ["chromium", *options, f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom", page.as_uri()]
    dom = subprocess.run(command, capture_output=True, timeout=240, check=True).stdout.decode()
    seen, run = json.loads(html.unescape(re.search("<title>(.*?)</title>", dom, re.DOTALL)[1])), search()
    for shown, step in zip(seen, (0, 1, 2, 5), strict=True):
        run.seek(step)
        told = run.explain()
        assert shown["text"].split() == told.text.split()
        assert shown["line"] == run.algorithm.pseudocode[told.line]
        assert shown["cells"] == [str(cell) for row in told.rows for cell in row]
        assert (shown["pictures"], shown["bold"]) == ([step > 0, True], 1)


def test_markdown_reads_back_as_the_same_words(tmp_path, qapp):
    assert main(["replay", saved(tmp_path, 99), "--out", str(tmp_path / "run.md"), "--from", "2"]) == 1
    document, run = QTextDocument(), search()
    document.setMarkdown((tmp_path / "run.md").read_text("utf-8"))
    words = " ".join(document.toPlainText().split())
    run.seek(1)
    while run.advance(1):
        assert f"Step {run.steps} {' '.join(run.explain().text.split())}" in words
    assert "Step 1 " not in words and words.endswith("has been checked.")


def test_latex_keeps_names_as_text(tmp_path):
    assert main(["replay", saved(tmp_path, 5), "--out", str(tmp_path / "run.tex")]) == 0
    text = (tmp_path / "run.tex").read_text("utf-8")
    assert r"\input" not in text and r"\textbackslash{}input\{x\}\%\$" in text and r"$\lor$" in text
    if shutil.which("pdflatex"):
        subprocess.run(["pdflatex", "-halt-on-error", "-draftmode", "run.tex"], cwd=tmp_path, check=True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--out", "run.pdf"], "does not end in"),
        (["--out", "run.md", "--from", "0", "--to", "501"], "more than the 500"),
        (["--out", "run.md", "--from", "4", "--to", "2"], "no stretch"),
        (["--out", "run.md", "--from", "90"], "the search ends at step"),
        (["--out", "missing/run.md"], "cannot be written"),
        (["--to", "3"], "need --out"),
    ],
)
def test_a_bad_export_is_refused_and_writes_nothing(tmp_path, monkeypatch, capsys, options, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["replay", saved(tmp_path, 5), *options]) == 1
    assert cause in capsys.readouterr().err
    assert [each.name for each in tmp_path.iterdir()] == ["run.satgui"]


def test_a_long_run_gives_its_last_steps_and_says_so(tmp_path, capsys):
    run = solvers.start(Formula.from_clauses([[1, 2], [1, -2], [-1, 2], [-1, -2]]), "walksat")
    assert main(["replay", saved(tmp_path, 2000, run), "--out", str(tmp_path / "run.md")]) == 0
    assert "steps 1,500 to 2,000" in capsys.readouterr().err
    assert (tmp_path / "run.md").read_text("utf-8").count("### Step") == 501


def test_the_window_exports_a_stretch_and_light_pictures(qtbot, window, tmp_path, monkeypatch):
    lesson(qtbot, window, "cdcl")
    window.workspace.run.engine.seek(9)
    until_step(qtbot, window, 9)
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (tmp_path / "run.md", ""))
    window.menus._hand_over(window.workspace)
    dialog = window.findChild(HandoutDialog)
    dialog.form.fields["first_step"].setText("8")
    dialog.form.fields["first_step"].editingFinished.emit()
    click(dialog.go)
    window.documents.finish_writing()
    assert re.findall(r"### Step (\d+)", (tmp_path / "run.md").read_text("utf-8")) == ["8", "9"]
    theme.apply("dark")
    try:
        monkeypatch.setattr(dialogs, "ask_save", lambda *given: (tmp_path / "view.png", given[-1][0]))
        window.workspace.stage.export()
        assert QImage(str(tmp_path / "view.png")).pixelColor(1, 1).lightness() > 240 and theme.is_dark()
    finally:
        theme.apply("light")
    monkeypatch.setattr(dialogs, "ask_save", lambda *_: (tmp_path / "plots.svg", ""))
    window.workspace.plot_stack.export()
    assert "click" not in (tmp_path / "plots.svg").read_text("utf-8")
