"""Outside solvers, played by small Python scripts."""

import ctypes
import json
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from unittest.mock import Mock

import pytest

from solvers import InputError
from solvers.experiments import command, supervisor
from solvers.experiments.folder import open_results
from solvers.experiments.plan import make_plan
from solvers.experiments.results import Results
from solvers.experiments.runner import Experiment
from solvers.experiments.spec import from_table
from solvers.experiments.statistics import lead, summarise
from solvers.experiments.trial import Task, perform
from solvers.progress import Cancelled
from tests.experiments import has_ended, outside_command, wait_until

SAT = "p cnf 3 3\n1 2 0\n-1 0\n-2 3 0\n%\n0\n"
UNSAT = "p cnf 1 2\n1 0\n-1 0\n"
WCNF = "h 1 2 0\n3 -1 0\n5 -2 0\n1 2 -1 0\n"  # x1 alone costs 4, and x2 alone 5
# Its children ignore SIGTERM, and one leaves the process group.
FAMILY = """
import os, signal, subprocess, sys, time
signal.signal(signal.SIGTERM, signal.SIG_IGN)
sleeper = [sys.executable, "-S", "-c", "import time; time.sleep(60)"]
children = [subprocess.Popen(sleeper, start_new_session=apart).pid for apart in (False, True)]
with open(__file__ + ".tmp", "w") as file:
    print(os.getpid(), *children, file=file)
os.rename(file.name, __file__ + ".pids")
"""


def spec_of(tmp_path, formula, script, megabytes=8000, **keys):
    (tmp_path / "f.cnf").write_text(formula)
    table = {
        "instances": [{"path": tmp_path / "f.cnf"}],
        "algorithms": [{"solver": "x", "megabytes": megabytes}],
    }
    return replace(
        from_table(table | keys), commands={"x": outside_command(tmp_path / "my solver.py", script)}
    )


def reports(*arguments, **keys):
    return perform(Task.of(make_plan(spec_of(*arguments, **keys)), 0))["reports"]


def family(tmp_path):
    return list(map(int, (tmp_path / "my solver.py.pids").read_text().split()))


@pytest.mark.parametrize(
    ("formula", "output", "status", "words"),
    [
        (SAT, "c hello\ns SATISFIABLE\nv -1 2\nv 3 0\n", "satisfiable", "passed"),
        (SAT, "\ufeffs SATISFIABLE\r\nv -1 2 3\r\nv 0\r\n", "satisfiable", "passed"),
        (SAT, "v 2 3 0\ns SATISFIABLE", "satisfiable", "passed"),
        (SAT, "s SATISFIABLE\nv 1 2 3 0\n", "wrong", "clause 2 false"),
        (SAT, "s SATISFIABLE\nv -1 1 2 3 0\n", "wrong", "both true and false"),
        (SAT, "s SATISFIABLE\nv -1 2 3 9 0\n", "wrong", "no variable"),
        (SAT, "s SATISFIABLE\n", "wrong", "no model"),
        (SAT, "s UNSATISFIABLE\n", "wrong", "there is a model"),
        (SAT, "s UNKNOWN\nv 1 2 3 0\n", "unknown", "gave up"),
        (SAT, "SAT\n-1 2 3 0\n", "unknown", "no s line"),
        (UNSAT, "s UNSATISFIABLE\n", "unsatisfiable", "agrees"),
        (UNSAT, "s UNSATISFIABLE\ns SATISFIABLE\n", "wrong", "both"),
        (WCNF, "o 5\nv 01\no 4\nv 10\ns OPTIMUM FOUND\n", "optimum", "and it is"),
        (WCNF, "o 5\ns SATISFIABLE\nv -1 2\n", "satisfiable", "passed"),
        (WCNF, "o 5\ns OPTIMUM FOUND\nv 01\n", "wrong", "the optimum is 4"),
        (WCNF, "o 4\ns SATISFIABLE\nv 01\n", "wrong", "but that is 5"),
    ],
)
def test_what_it_prints_is_checked(formula, output, status, words, tmp_path):
    (report,) = reports(tmp_path, formula, f"import sys; sys.stdout.buffer.write({output.encode()!r})")
    assert report["status"] == status and words in report["reason"]


def test_it_gets_plain_dimacs_and_the_seed_and_a_crash_is_quoted(tmp_path):
    script = "import sys; sys.exit(repr([open(sys.argv[1]).read(), sys.argv[2]]))"
    (report,) = reports(tmp_path, SAT, script, seeds=[7])
    assert report["reason"].endswith("exit code 1: " + repr([SAT.removesuffix("%\n0\n"), "7"]))


@pytest.mark.parametrize(
    ("script", "limits", "words"),
    [
        ("import time; time.sleep(60); print('s SATISFIABLE\\nv 2 3 0')", {"seconds": 0.1}, "time ran out"),
        ("import time; held = b'x' * 2**26; time.sleep(60)", {"megabytes": 40}, "memory"),
        ("import os, time; os.ftruncate(1, 2**29); time.sleep(60)", {}, "printed more"),
    ],
)
def test_limits(script, limits, words, tmp_path):
    (report,) = reports(tmp_path, SAT, script, **limits)
    assert report["status"] == "unknown" and words in report["reason"]


def test_a_maxsat_solver_that_is_stopped_keeps_its_last_whole_model(tmp_path):
    script = "import time; print('o 5\\nv -1 2 0\\no 4\\nv 1', end='', flush=True); time.sleep(60)"
    early, late = reports(tmp_path, WCNF, script, seconds=[0.01, 2])
    assert (early["status"], late["status"], late["cost"]) == ("unknown", "satisfiable", 5)


@pytest.mark.skipif(sys.platform == "darwin", reason="there an orphan that leaves its group at once is lost")
def test_children_end_with_a_solver_that_answers(tmp_path):
    (report,) = reports(tmp_path, UNSAT, FAMILY + "print('s UNSATISFIABLE')")
    assert report["status"] == "unsatisfiable" and all(map(has_ended, family(tmp_path)))


def test_children_end_when_the_worker_is_killed(tmp_path):
    def cancel_once_started(_):
        if (tmp_path / "my solver.py.pids").exists():
            raise Cancelled

    spec = spec_of(tmp_path, SAT, FAMILY + "time.sleep(60)")
    with closing(Experiment(spec, tmp_path / "out")) as experiment, pytest.raises(Cancelled):
        experiment.run(1, progress=cancel_once_started)
    wait_until(lambda: all(map(has_ended, family(tmp_path))), 30)


def test_children_end_without_process_groups_or_adoption(tmp_path):
    """As on Windows without its job object; macOS is between this and Linux."""
    words = command.split(outside_command(tmp_path / "my solver.py", FAMILY + "time.sleep(60)"))
    order = {"command": words, "folder": str(tmp_path), "seconds": 60, "megabytes": 8000, "grace": 0}
    code = "import os, runpy, sys, psutil; del os.killpg; sys.platform = 'other'; "
    code += "runpy.run_path(sys.argv[1], run_name='__main__')"
    with subprocess.Popen(
        [sys.executable, "-c", code, supervisor.__file__], stdin=subprocess.PIPE
    ) as process:
        process.stdin.write(json.dumps(order).encode() + b"\n")
        process.stdin.flush()
        wait_until((tmp_path / "my solver.py.pids").exists)
        members = family(tmp_path)
        assert not any(map(has_ended, members))
    assert all(map(has_ended, members))


def test_on_windows_the_supervisor_joins_a_job_that_ends_with_it(monkeypatch):
    kernel = Mock(**{"CreateJobObjectW.return_value": 2**40})
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(ctypes, "WinDLL", lambda _: kernel, raising=False)
    supervisor.adopt_orphans()
    job, kind, limits, size = kernel.SetInformationJobObject.call_args.args
    assert (job.value, kind, size, bytes(limits)[16:20]) == (2**40, 9, 144, b"\0\x20\0\0")
    assert kernel.AssignProcessToJobObject.call_args.args[0] is job


def test_a_windows_command_keeps_its_backslashes_and_runs_a_script(monkeypatch, tmp_path):
    (script := tmp_path / "o'neil's solver.py").touch()
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(command.shutil, "which", lambda name: name if name.endswith(".exe") else None)
    words = command.split(r'"C:\Program Files\k.exe" --log=C:\new\#1 {file}')
    assert words == (r"C:\Program Files\k.exe", r"--log=C:\new\#1", "{file}")
    assert command.split(f"{command.quoted(script)} {{file}}") == (sys.executable, str(script), "{file}")


def test_no_shell_sees_the_command(tmp_path):
    spec = spec_of(tmp_path, SAT, "import sys; sys.exit(' '.join(sys.argv[3:]))")
    spec = replace(spec, commands={"x": spec.commands["x"] + " ; echo $HOME > *"})
    assert perform(Task.of(make_plan(spec), 0))["reports"][0]["reason"].endswith("; echo $HOME > *")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "say what runs for x"),
        ("python", "needs {file}"),
        ("no-such-solver {file}", "no program"),
        ("'a {file}", "quotation"),
    ],
)
def test_a_bad_command_is_refused_before_anything_runs(text, words, tmp_path):
    with pytest.raises(InputError, match=words):
        make_plan(replace(spec_of(tmp_path, SAT, ""), commands={"x": text}))


def test_no_file_can_give_a_command(tmp_path):
    with pytest.raises(InputError, match="only names a solver"):
        from_table({"instances": [{}], "algorithms": [{"solver": "x", "command": "python {file}"}]})
    Experiment(spec_of(tmp_path, SAT, ""), tmp_path / "out").close()
    table, results = open_results(tmp_path / "out")
    assert results.notes.commands and not results.plan.commands and not from_table(table).commands


def test_an_edited_module_makes_another_solver(tmp_path):
    (tmp_path / "engine.py").write_text("1")
    words = command.split(outside_command(tmp_path / "main.py", "from engine import *"))
    before = command.program_digest(words)
    (tmp_path / "unrelated.py").write_text("1")
    assert command.program_digest(words) == before
    (tmp_path / "engine.py").write_text("22")
    assert command.program_digest(words) != before


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
@pytest.mark.parametrize("claim", [{"status": "unsatisfiable"}, {"status": "optimum", "cost": 5}])
def test_another_runs_model_refutes_a_claim_and_disqualifies(claim, order, tmp_path):
    results = Results(make_plan(spec_of(tmp_path, SAT, "", algorithms=[{"solver": "x"}, {"name": "cdcl"}])))
    answers = claim | {"seconds": 0.1}, {"status": "satisfiable", "cost": 4, "seconds": 9}
    for run in order:
        results.add({"run": run, "variables": 3, "clauses": 3, "reports": [answers[run]]})
    assert [(each["success"], each["wrong"]) for each in summarise(results).dictionaries()] == [
        (0, 1),
        (1, 0),
    ]
    assert lead(results, results.rows).best.label == "cdcl"
