"""`satgui solve`, through `main` and as a process."""

import gzip
import json
import os
import signal
import subprocess
import sys
import time
import zipfile
from itertools import combinations

import numba
import pytest
from numba.core import event

from satgui.cli.main import main
from satgui.cli.stopwatch import Stopwatch
from solvers import registry
from solvers.formats.writer import dimacs
from solvers.formula import Formula
from solvers.generate import random_ksat

SATGUI = [sys.executable, "-m", "satgui"]
SAT = "p cnf 3 2\n1 0\n-1 -2 0\n"
UNSAT = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"
WEIGHTED = "p mwcnf 2 1\nw 3 4 0\n-1 -2 0\n"
LARGE_WEIGHTED = dimacs(random_ksat(2000, 4000, seed=1, weighted=True))

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, pipes and terminals as POSIX has them")


def pigeons(holes):
    homes = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    apart = [[-a, -b] for hole in zip(*homes, strict=True) for a, b in combinations(hole, 2)]
    return dimacs(Formula.from_clauses(homes + apart))


@pytest.fixture
def file(tmp_path):
    def write(text, name="formula.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return str(tmp_path / name)

    return write


@pytest.fixture
def solve(capsys):
    def run(*arguments):
        return main(["solve", *arguments]), *capsys.readouterr()

    return run


@pytest.fixture
def solve_json(solve, file):
    return lambda text, *arguments: json.loads(solve(file(text), "--json", *arguments)[1])


def lines(output, kind):
    return [line[2:] for line in output.splitlines() if line.startswith(kind)]


@pytest.mark.parametrize(
    ("text", "arguments", "code", "verdict"),
    [
        (SAT, [], 10, "SATISFIABLE"),
        (UNSAT, [], 20, "UNSATISFIABLE"),
        (WEIGHTED, [], 30, "OPTIMUM FOUND"),
        (UNSAT, ["-a", "walksat", "--steps", "1e3"], 0, "UNKNOWN"),
    ],
    ids=["satisfiable", "unsatisfiable", "optimum", "unknown"],
)
def test_verdicts_and_exit_codes(solve, file, text, arguments, code, verdict):
    found, output, errors = solve(file(text), *arguments)
    assert (found, lines(output, "s"), errors) == (code, [verdict], "")
    assert all(line[:2] in ("c ", "o ", "s ", "v ") for line in output.splitlines())
    assert bool(lines(output, "v")) == (code in (10, 30))
    assert solve(file(text), "--json", *arguments)[0] == code


@pytest.mark.parametrize("name", registry.NAMES)
def test_degenerate_formulas_with_every_algorithm(solve_json, name):
    for text in ("p cnf 1 1\n1 -1 0", "p cnf 2 2\n1 2 1 0\n-2 0", "p cnf 0 0", "p cnf 2 2\n1 0\n-2 0"):
        assert solve_json(text, "-a", name)["status"] == "satisfiable"
    for text in ("p cnf 1 2\n1 0\n-1 0", "p cnf 2 2\n1 2 0\n0"):
        assert solve_json(text, "-a", name)["status"] == "unsatisfiable"


def test_json_fields(solve_json):
    line = solve_json("p cnf 3 1\n1 0\n-1 -2 0\n-3 0", "--seed", "7")
    assert line.pop("file").endswith("formula.txt")
    assert [type(line.pop(name)) for name in ("seconds", "steps", "decisions")] == [float, int, int]
    assert line == {
        "algorithm": "cdcl",
        "seed": 7,
        "status": "satisfiable",
        "conflicts": 0,
        "warnings": ["the header's count of clauses is 1, but the file has 3"],
        "model": [1, -2, -3],
        "solution": None,
        "weight": None,
    }


def test_models_are_as_the_file_numbers_or_names_them(solve_json):
    assert solve_json("111\n-111 -112")["model"] == [111, -112]
    assert solve_json("rain\n-rain -dry")["model"] == ["rain", "-dry"]
    assert solve_json(WEIGHTED)["weight"] == 4
    line = solve_json("h -1 0\nh -2 0\n5 1 2 0")
    assert (line["model"], line["cost"], "weight" in line) == ([-1, -2], 5, False)


def test_a_bad_file_is_one_line_and_the_others_are_solved(solve, file):
    bad = file("p cnf 1 1\n1 x 0", "bad.cnf")
    code, output, errors = solve(bad, "--json", file(SAT), "no\nsuch")
    assert (code, json.loads(output)["status"]) == (1, "satisfiable")
    assert errors.splitlines()[0] == f"{bad}: line 2: expected a whole number, not 'x'"
    assert len(errors.splitlines()) == 2
    assert solve(bad)[:2] == (1, "")
    assert solve(file(SAT), file(UNSAT, "other"))[0] == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-a magic", "magic"),
        ("--preset magic", "no preset 'magic'"),
        ("-p magic=1", "no parameter 'magic'"),
        ("-p branching=magic", "branching must be"),
        ("-p branching", "KEY=VALUE"),
        ("--steps -1", "from 0 up"),
        ("--steps 1.5", "whole number"),
        ("--time-limit nan", "seconds"),
        ("--count 0", "from 1 up"),
        ("-a walksat --proof p", "cdcl or dpll"),
        ("second.cnf --proof p", "one formula"),
    ],
)
def test_bad_usage(solve, file, arguments, cause):
    code, output, errors = solve(file(SAT), *arguments.split())
    assert (code, output) == (2, "")
    assert cause in errors.splitlines()[-1]


def test_the_seed_and_steps_decide_the_result(solve_json):
    runs = [
        solve_json(LARGE_WEIGHTED, "-a", "annealing", "--steps", "200000", "--seed", seed) for seed in "112"
    ]
    assert runs[0]["steps"] == 200_000
    assert runs[0]["model"] == runs[1]["model"] != runs[2]["model"]


def test_the_time_limit_is_used_up(solve_json):
    line = solve_json(UNSAT, "-a", "probsat", "--time-limit", "0.2")
    assert line["status"] == "unknown" and line["seconds"] >= 0.2


def test_improvements_are_printed_until_the_target(solve, solve_json, file, monkeypatch):
    # Otherwise one slow check, on a busy machine, silences the rest of so short a run.
    monkeypatch.setattr("satgui.cli.solve._SEARCH_PER_CHECK", 0)
    weights = [*map(int, lines(solve(file(LARGE_WEIGHTED), "-a", "weighting", "--steps", "100000")[1], "o"))]
    assert len(weights) > 1 and weights == sorted(set(weights))
    line = solve_json(LARGE_WEIGHTED, "-a", "weighting", "--steps", "100000", "--target", str(weights[0]))
    assert weights[0] <= line["weight"] < weights[-1]


def test_proofs(solve, file, tmp_path):
    proof, formula = tmp_path / "proof.drat", file(pigeons(4))
    assert solve(formula, "--proof", str(proof))[0] == 20
    assert proof.read_text().splitlines()[-1] == "0" and len(proof.read_text().splitlines()) > 5
    assert solve(formula, "--proof", formula)[0] == 2
    code, _, errors = solve(formula, "--proof", str(tmp_path / "absent" / "proof"))
    assert (code, errors) == (1, f"{tmp_path / 'absent' / 'proof'}: no such file or directory\n")


def test_the_stopwatch_stands_still_while_numba_compiles(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("satgui.cli.stopwatch._CLOCK.clock", lambda: now[0])
    watch = Stopwatch()
    with event.trigger_event("numba:compiler_lock"), event.trigger_event("numba:compiler_lock"):
        now[0] += 60
    now[0] += 2
    assert watch.seconds == pytest.approx(2)


def test_a_packed_formula_on_standard_input_and_no_qt():
    command = [sys.executable, "-X", "importtime", "-m", "satgui", "solve", "-"]
    done = subprocess.run(command, input=gzip.compress(UNSAT.encode("utf-16")), capture_output=True)
    assert done.returncode == 20
    assert b"solvers.formats" in done.stderr and b"PySide" not in done.stderr


@posix
def test_ctrl_c_prints_the_best_so_far_and_starts_no_other_file(file):
    command = [*SATGUI, "solve", file(LARGE_WEIGHTED), file(SAT, "next"), "--time-limit", "100"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        first = next(line for line in process.stdout if line.startswith("o "))
        process.send_signal(signal.SIGINT)
        output = first + process.stdout.read()
    assert (process.returncode, lines(output, "s")) == (0, ["SATISFIABLE"])
    assert "c Interrupted." in output and "Traceback" not in output
    assert len(" ".join(lines(output, "v")).split()) == 2001


def test_ctrl_c_while_reading_gives_unknown(solve, monkeypatch):
    def slow_read(file, **choices):
        signal.raise_signal(signal.SIGINT)
        time.sleep(10)

    monkeypatch.setattr("satgui.cli.solve.read", slow_read)
    code, output, _ = solve("large.cnf", "--json")
    assert (code, json.loads(output)["status"]) == (0, "unknown")


@posix
def test_a_closed_pipe_ends_quietly(file):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*SATGUI, "solve", file(SAT)], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_only_a_terminal_hears_of_compiling_and_only_once(capsys, monkeypatch, is_terminal):
    monkeypatch.setattr("satgui.cli.stopwatch._NOTICE.shown", False)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    for _ in range(2):
        numba.njit(lambda: 1)()
    assert capsys.readouterr().err.count("compiling") == is_terminal


LOGIC = "p v q\ns -> t\n~p v r\n~q\n~r\n"


def test_a_core_numbers_statements_and_is_refuted(solve, file):
    code, output, _ = solve(file(LOGIC), "--core", "--count", "5", "--json")
    assert (code, json.loads(output)["core"], json.loads(output)["solutions"]) == (20, [1, 3, 4, 5], 0)
    output = solve(file(LOGIC), "--core")[1]
    assert "statement 3: ~p v r" in output and "the empty clause" in output
    assert json.loads(solve(file(SAT), "--core", "--json")[1])["core"] is None


@pytest.mark.parametrize("conversion", ["distribution", "tseitin"])
def test_models_and_counts_leave_helpers_out(solve, file, tmp_path, conversion):
    options = file("(a & b) | (b & c)"), "--conversion", conversion, "--cnf", str(tmp_path / "out")
    answer = json.loads(solve(*options, "--count", "9", "--json")[1])
    assert (answer["solutions"], [name[-1] for name in answer["model"]]) == (3, ["a", "b", "c"])
    assert f"p cnf {5 if conversion == 'tseitin' else 3} " in (tmp_path / "out").read_text(encoding="utf-8")
    assert "c at least 2 models" in solve(*options, "--count", "2")[1]


def test_a_question_that_is_cut_short_has_no_answer(solve, file):
    answer = json.loads(solve(file(pigeons(12)), "--core", "--time-limit", "0", "--json")[1])
    assert answer["core"] is None and "cut short" in answer["warnings"][0]


def test_what_follows(solve, file):
    premises = file("p -> q\nr\nq -> s")
    assert json.loads(solve(premises, "--follows", "p -> s", "--json")[1])["premises"] == [1, 3]
    assert "Counterexample: ¬p, q, r and s" in solve(premises, "--follows", "q -> p")[1]
    assert solve(premises, "--follows", "p ->")[0] == 2


def test_a_format_is_chosen_and_bits_are_printed(solve, file):
    code, output, _ = solve(file("1 2 0\n1 -2 0\n3 -1 0\n2 0"), "--format", "cnf", "--bits")
    assert (code, lines(output, "v")) == (10, ["111"])


def test_every_file_of_a_set_is_solved(solve, tmp_path):
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as made:
        for name, text in {"a": SAT, "b": "p cnf", "c": UNSAT}.items():
            made.writestr(name, text)
    code, output, errors = solve(str(tmp_path / "set.zip"), "--json")
    assert [json.loads(line)["status"] for line in output.splitlines()] == ["satisfiable", "unsatisfiable"]
    assert code == 1 and "set.zip/b: line 1" in errors


@posix
def test_sigterm_even_twice_gives_an_answer_and_leaves_no_draft(file, tmp_path):
    command = [*SATGUI, "solve", file(pigeons(13)), "--proof", str(tmp_path / "proof")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        while process.poll() is None and not list(tmp_path.glob(".proof*")):
            time.sleep(0.02)
        process.terminate()
        process.terminate()
        output = process.stdout.read()
    assert (process.returncode, lines(output, "s")) == (0, ["UNKNOWN"])
    assert not list(tmp_path.glob(".*"))


def test_generating_without_memory_gives_a_message(monkeypatch, capsys):
    def exhausted(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr("satgui.cli.generate.random_ksat", exhausted)
    assert main(["generate", "ksat"]) == 1 and "not enough memory" in capsys.readouterr().err
