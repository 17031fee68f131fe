"""One tiny case for each oddity of real files. `/` is a line break."""

import pytest

import solvers
from solvers import InputError, Status
from solvers.formats import archive
from solvers.formats.reader import has_header, parse
from solvers.progress import Cancelled

BIG = 2**63 - 1


def parsed(text):
    return parse(text.replace(" / ", "\n"))


def clauses_of(formula):
    return [formula.clause(index) for index in range(formula.clauses)]


def cases(table):
    return [pytest.param(*case, id=name) for name, case in table.items()]


@pytest.fixture(autouse=True, params=[archive.CHUNK, 3], ids=["whole", "in-pieces"])
def chunk(request, monkeypatch):
    monkeypatch.setattr(archive, "CHUNK", request.param)


def assert_warns(formula, warning):
    assert any(warning in each for each in formula.warnings) if warning else not formula.warnings


DIMACS = {
    "plain": ("p cnf 2 2 / 1 -2 0 / 2 0", 2, [[1, -2], [2]], None),
    "percent-ends-the-file": ("p cnf 1 1 / 1 0 / % / 0", 1, [[1]], None),
    "clauses-after-percent": ("p cnf 1 1 / 1 0 / % / -1 0", 1, [[1]], "line 3: '%' ends"),
    "lone-zero-after-all": ("p cnf 1 1 / 1 0 / 0", 1, [[1]], "line 3: a lone 0"),
    "lone-zero-after-extra-clauses": ("p cnf 2 1 / 1 0 / 2 0 / 0", 2, [[1], [2]], "a lone 0"),
    "declared-empty-clause": ("p cnf 2 2 / 1 2 0 / 0", 2, [[1, 2], []], None),
    "more-clauses-than-declared": ("p cnf 1 1 / 1 0 / -1 0", 1, [[1], [-1]], "is 1, but the file has 2"),
    "fewer-clauses-than-declared": ("p cnf 1 3 / 1 0", 1, [[1]], "is 3, but the file has 1"),
    "fewer-with-zeros-on-own-lines": ("p cnf 2 4 / 1 / 0 / 2 / 0", 2, [[1], [2]], "the file has 2"),
    "unused-variables": ("p cnf 3 1 / 1 0", 3, [[1]], None),
    "clause-over-lines": ("p cnf 2 1 / 1 / 2 / 0", 2, [[1, 2]], None),
    "clauses-on-one-line": ("p cnf 2 2 / 1 0 -2 0", 2, [[1], [-2]], None),
    "no-zeros": ("p cnf 2 2 / 1 2 / -1", 2, [[1, 2], [-1]], "line 2: zeros are missing"),
    "some-zeros-missing": ("p cnf 2 3 / 1 0 / 2 / -1 0", 2, [[1], [2], [-1]], "line 3: zeros are missing"),
    "last-zero-missing": ("p cnf 2 2 / 1 / 2 0 / -1", 2, [[1, 2], [-1]], "line 4: the last clause"),
    "tautology-and-repeat-stay": ("p cnf 2 2 / 1 -1 0 / 1 2 1 0", 2, [[1, -1], [1, 2, 1]], None),
    "nothing": ("p cnf 0 0", 0, [], None),
    "header-in-a-comment": ("c p cnf 9 9 / p cnf 1 1 / c p cnf 1 1 / 1 0", 1, [[1]], None),
    "comment-without-space": ("c{ / p cnf 1 1 / c} 5 0 / 1 0 / c", 1, [[1]], None),
    "comment-inside-a-clause": ("p cnf 2 1 / 1 / c 7 / 2 0", 2, [[1, 2]], None),
    "comment-after-a-clause": ("p cnf 2 2 c size / 1 0 c first 3 0 / 2 0 # second", 2, [[1], [2]], None),
    "long-comment": (f"c {'é 1 ' * 3000} / p cnf 1 1 / 1 0", 1, [[1]], None),
    "variable-beyond-header": ("p cnf 1 2 / 1 0 / -4 0", 4, [[1], [-4]], "line 3: variable 4"),
    "capitals-and-spacing": (" C x /  / \tP  CNF\t2  1  /  / \t1\t\t-2   0 \t", 2, [[1, -2]], None),
    "typographic-signs": ("p cnf 3 1 / −1\xa0–2 +3 0", 3, [[-1, -2, 3]], None),
    "leading-zeros": (f"p cnf 10 1 / 007 -{'0' * 30}10 0", 10, [[7, -10]], None),
}


@pytest.mark.parametrize(("text", "variables", "clauses", "warning"), cases(DIMACS))
def test_dimacs(text, variables, clauses, warning):
    formula = parsed(text)
    assert (formula.variables, clauses_of(formula), formula.weights) == (variables, clauses, None)
    assert_warns(formula, warning)


WEIGHTED = {
    "plain": ("p mwcnf 2 1 / w 3 4 0 / 1 -2 0", [3, 4], None),
    "zero-weights": ("p mwcnf 3 1 / w 0 4 0 0 / 1 -2 0", [0, 4, 0], None),
    "one-clause-too-many": ("p mwcnf 2 2 / w 3 4 0 / 1 -2 0", [3, 4], "the file has 1"),
    "wrapped": ("p mwcnf 3 1 / W 3 / 4 5 / 0 / 1 -2 0", [3, 4, 5], None),
    "closing-zero-on-next-line": ("p mwcnf 2 2 / w 3 4 / 0 / 1 -2 0", [3, 4], "the file has 1"),
    "no-closing-zero": ("p mwcnf 2 1 / w 3 4 / 1 -2 0", [3, 4], None),
    "weights-last": ("p mwcnf 2 1 / 1 -2 0 / w 3 4 0", [3, 4], None),
    "sixty-four-bits": (f"p mwcnf 2 1 / w {BIG - 10**17} {10**17} 0 / 1 -2 0", [BIG - 10**17, 10**17], None),
    "variable-beyond-header": ("p mwcnf 1 1 / w 3 0 / 1 -2 0", [3, 0], "have weight 0"),
}


@pytest.mark.parametrize(("text", "weights", "warning"), cases(WEIGHTED))
def test_weighted_cnf(text, weights, warning):
    formula = parsed(text)
    assert (formula.weights.tolist(), clauses_of(formula), formula.soft) == (weights, [[1, -2]], None)
    assert_warns(formula, warning)


WCNF = {
    "no-top-is-all-soft": ("p wcnf 1 2 / 10 1 0 / 3 -1 0", 3, None),
    "top": ("p wcnf 2 3 9 / 9 -1 0 / 4 1 2 0 / 2 -2 0", 2, None),
    "above-top-is-hard": ("p wcnf 1 2 5 / 6 1 0 / 7 -1 0", None, None),
    "top-beyond-64-bits": (f"p wcnf 1 2 {2**64} / {2**64} 1 0 / {BIG} -1 0", BIG, None),
    "headerless": ("c new / h 1 2 0 / H -1 0 / 5 -2 0", 5, None),
    "headerless-soft-first": ("5 -2 0 / h 2 0", 5, None),
    "headerless-all-soft": ("5 1 0 / 2 -1 0", 2, "read as WCNF"),
    "weight-zero": ("0 -1 0 / h 1 0 / 0 -1 2 0", 0, None),
    "empty-soft-clause": ("h 1 0 / 7 0", 7, None),
    "empty-hard-clause": ("h 0 / 7 1 0", None, None),
    "repeated-soft-clause": ("h -1 0 / h -2 0 / 2 1 2 0 / 2 1 2 0 / 1 1 0 / 1 1 0", 6, None),
    "nothing": ("p wcnf 0 0 1", 0, None),
    "lone-zero-after-all": ("p wcnf 1 1 / 4 1 0 / 0", 0, "a lone 0"),
}


@pytest.mark.parametrize(("text", "cost", "warning"), cases(WCNF))
def test_wcnf(text, cost, warning):
    formula = parsed(text)
    search = solvers.start(formula)
    search.advance(10_000)
    result = search.result()
    assert (result.status, result.cost) == (Status.UNSATISFIABLE if cost is None else Status.OPTIMUM, cost)
    assert_warns(formula, warning)


NAMED = {
    "words": ("rain -wet / -rain", "rain wet", [[1, -2], [-1]], None),
    "numbers-are-sorted": ("112 -111 / 9 -112", "9 111 112", [[3, -2], [1, -3]], None),
    "case-tells-names-apart": ("a -A", "a A", [[1, -2]], None),
    "any-token": ("at(1,2) -x_1 né -1.5 a-b", "at(1,2) x_1 né 1.5 a-b", [[1, -2, 3, -4, 5]], None),
    "many-indices": ("x(1,2,3,4) -x(4,3,2,1)", "x(1,2,3,4) x(4,3,2,1)", [[1, -2]], None),
    "other-negations": ("~a !b ¬d +a", "a b d", [[-1, -2, -3, 1]], None),
    "p-h-and-w-are-names": ("p q / h -p / w", "p q h w", [[1, 2], [3, -1], [4]], None),
    "c-is-a-name": ("c -a / a b / c b", "c a b", [[1, -2], [2, 3], [1, 3]], None),
    "c-is-a-unit": ("-a / c", "a c", [[-1], [2]], None),
    "names-starting-with-c": ("cat cow / -cat", "cat cow", [[1, 2], [-1]], None),
    "c-comment": ("c / c a small example / a -b", "a b", [[1, -2]], "line 1: read as a comment"),
    "c-comment-and-c-name": ("c Two rules. / c -b / -c", "c b", [[1, -2], [-1]], "read as a comment"),
    "hash-comments": ("# the rules / a -b#1 # why", "a b#1", [[1, -2]], None),
    "nothing-negated": ("rain snow", "rain snow", [[1, 2]], "no name is ever negated"),
}


@pytest.mark.parametrize(("text", "names", "clauses", "warning"), cases(NAMED))
def test_named_cnf(text, names, clauses, warning):
    formula = parsed(text)
    assert (list(formula.names), clauses_of(formula)) == (names.split(), clauses)
    assert_warns(formula, warning)


REFUSED = {
    "empty": ("", None, "no formula"),
    "only-comments": ("c nothing here / c at all", None, "no formula"),
    "short-header": ("c x / p cnf 3", 2, "p cnf VARIABLES CLAUSES"),
    "negative-header": ("p cnf -3 1", 1, "p cnf VARIABLES CLAUSES"),
    "other-format": ("p edge 3 2 / e 1 2", 1, "'edge'"),
    "title-above-header": ("Example / p cnf 1 1 / 1 0", 2, "before this header"),
    "clause-above-header": ("1 0 / p cnf 1 1", 2, "a header in the middle"),
    "two-headers": ("p cnf 1 1 / 1 0 / p cnf 1 1 / -1 0", 3, "a header in the middle"),
    "word": ("p cnf 2 2 / c / 1 0 /  / 1 x 0", 5, "'x'"),
    "fraction": ("p cnf 2 1 / 1.0 0", 2, "'1.0'"),
    "detached-minus": ("p cnf 2 1 / - 1 0", 2, "'-'"),
    "joined-literals": ("p cnf 2 1 / 1-2 0", 2, "'1-2'"),
    "double-minus": ("p cnf 2 1 / --2 0", 2, "'--2'"),
    "foreign-digit": ("p cnf 2 1 / ٢ 0", 2, "whole number"),
    "zeros-missing-and-count-off": ("p cnf 2 3 / 1 2 / -1", 2, "does not end with 0"),
    "no-zeros-and-one-declared": ("p cnf 2 1 / 1 2 / -1", 2, "does not end with 0"),
    "cut-off-in-a-clause": ("p cnf 2 3 / 1 2 0 / -1", 3, "does not end with 0"),
    "too-many-variables": ("p cnf 4000000000 1 / 1 0", 1, "limit of 20,000,000"),
    "too-many-clauses": ("p cnf 1 4000000000 / 1 0", 1, "limit of 100,000,000"),
    "literal-that-wraps-32-bits": ("p cnf 1 1 / 4294967297 0", 2, "limit of 20,000,000"),
    "literal-that-wraps-64-bits": (f"p cnf 1 1 /  / {2**64 + 1} 0", 3, "limit of 64 bits"),
    "endless-literal": (f"p cnf 1 1 / {'9' * 5000} 0", 2, "limit of 64 bits"),
    "no-weights": ("p mwcnf 1 1 / 1 0", None, "needs a line 'w"),
    "too-few-weights": ("p mwcnf 3 1 / w 1 2 0 / 1 0", 2, "2 weights for 3"),
    "too-many-weights": ("p mwcnf 1 1 / w 1 2 0 / 1 0", 2, "2 weights for 1"),
    "two-weight-lines": ("p mwcnf 1 1 / w 1 0 / w 2 0", 3, "a second 'w'"),
    "weights-beyond-64-bits": (f"p mwcnf 2 1 / w {BIG} 1 0 / 1 0", 2, "limit of 64 bits"),
    "soft-weights-beyond-64-bits": (f"h 1 0 / {BIG} 1 0 / {BIG} 2 0 / 2 1 0", 3, "limit of 64 bits"),
    "negative-soft-weight": ("p wcnf 1 1 9 / -3 1 0", 2, "negative weight -3"),
    "fractional-soft-weight": ("0.5 1 0", 1, "'0.5'"),
    "hard-clause-without-zero": ("h 1 0 / h 1 2 / 3 1 0", 2, "one 0"),
    "h-inside-a-clause": ("p wcnf 1 1 / 1 h 0", 2, "hard clause starts"),
    "zero-as-a-name": ("a -b 0", 1, "p cnf VARIABLES CLAUSES"),
    "prose": ("Five houses stand in a row.", 1, "not a formula"),
    "prose-without-stops": ("a -b / the cat is well-fed", 2, "sentence"),
    "json": ('{"a": 1}', 1, "JSON"),
    "web-page": ("<html> / <body>", 1, "web page"),
    "an-answer": ("s SATISFIABLE / v 1 -2", 1, "a solver's answer"),
    "sudoku-line": ("1..4.2...3..4..1", 1, "row of cells"),
    "sudoku-line-of-dashes": ("-1-4-2---3--4--1", 1, "row of cells"),
    "sudoku-rows": ("1004 / 0200 / 0300 / 4001", 2, "row of cells"),
    "sudoku-with-dots": ("1 . . 4 / . 2 . .", 1, "'.'"),
    "sudoku-with-zeros": ("1 2 3 0 / 0 3 0 0 / 2 0 0 0 / 0 0 0 1", 2, "one 0"),
    "sudoku-with-minus-ones": ("1 -1 -1 4 / -1 2 -1 -1 / -1 3 -1 -1 / 4 -1 -1 1", 1, "Sudoku"),
    "solved-sudoku": ("1 2 3 4 / 3 4 1 2 / 2 1 4 3 / 4 3 2 1", 1, "Sudoku"),
}


@pytest.mark.parametrize(("text", "line", "cause"), cases(REFUSED))
def test_refusals_name_the_line_and_the_cause(text, line, cause):
    with pytest.raises(InputError) as caught:
        parsed(text)
    assert cause in caught.value.cause
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("c x\r\nP CNF 1 1\r\n", True),
        ("p cnf nonsense", True),
        ("3 1 0\nh -1 2 0\n", True),
        ("c p cnf 1 1", False),
        ("p q\n-p", False),
        ("1 2 3 0\n", False),
    ],
)
def test_has_header(text, expected):
    assert has_header(text) is expected


def test_progress_rises_and_can_cancel(tmp_path):
    path = tmp_path / "long.cnf"
    path.write_text(f"p cnf 2 {archive.CHUNK}\n" + "1 -2 0\n" * archive.CHUNK)
    shares = []
    solvers.read(path, shares.append)
    assert len(shares) > 5 and shares == sorted(shares) and shares[-1] == 1

    def cancel(share):
        raise Cancelled

    with pytest.raises(Cancelled):
        solvers.read(path, cancel)


OPTIMA = {
    "found": ("wuf2-01.mwcnf", "uf2-010 9 1 2 0\nuf2-01 4 -1 2 0\nuf2-01 4 -1 2 0", 4, None),
    "set-a": ("wuf2-01-A.mwcnf", "uf2-01 4 -1 2 0 \r\n", 4, None),
    "archive": ("wuf2-01.mwcnf.gz", "uf2-01 4 -1 2 0", 4, None),
    "not-listed": ("wuf2-01.mwcnf", "uf2-010 4 -1 2 0", None, None),
    "of-another-formula": ("wuf2-01.mwcnf", "uf2-01 7 1 2 0", None, "does not fit"),
    "damaged": ("wuf2-01.mwcnf", "\0\0\0", None, "binary"),
}


@pytest.mark.parametrize(("name", "listing", "optimum", "warning"), cases(OPTIMA))
def test_published_optimum(tmp_path, monkeypatch, name, listing, optimum, warning):
    (tmp_path / "set").mkdir()
    (tmp_path / "set" / name).write_text("p mwcnf 2 1\nw 3 4 0\n-1 -2 0\n")
    (tmp_path / "set-opt.dat").write_text(listing)
    monkeypatch.chdir(tmp_path / "set")
    formula = solvers.read(name)
    assert (formula.optimum, formula.source) == (optimum, name)
    assert_warns(formula, warning)
