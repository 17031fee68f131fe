import io

import pytest

import solvers
from solvers import Formula, ParameterError, Status
from solvers.cdcl.proof import log_proof
from tests.formulas import random_formula
from tests.solvers.cdcl.drat_checker import refutes


def clauses_of(formula):
    return [formula.clause(index) for index in range(formula.clauses)]


def proved(formula, name="cdcl", chunk=10**9, **settings):
    search, stream = solvers.start(formula, name, **settings), io.BytesIO()
    log_proof(search, stream)
    while search.advance(chunk):
        pass
    return search.result().status, stream.getvalue().decode()


@pytest.mark.parametrize(
    ("name", "settings"),
    [("cdcl", {}), ("cdcl", {"preset": "classic"}), ("cdcl", {"branching": "random"}), ("dpll", {})],
)
def test_a_proof_checks_exactly_when_the_formula_is_unsatisfiable(name, settings):
    verdicts = set()
    for seed in range(25):
        formula = random_formula(seed, 30, 125, (2, 3, 3, 3, 3, 3, 3, 4, 5), messy=seed % 2)
        status, proof = proved(formula, name, **settings)
        assert refutes(clauses_of(formula), proof) == (status == Status.UNSATISFIABLE)
        verdicts.add(status)
    assert len(verdicts) == 2


@pytest.mark.parametrize("clauses", [[[]], [[1], [-1]], [[1], [-1, 2], [-2, -1]]])
def test_trivial_refutations(clauses):
    assert proved(Formula.from_clauses(clauses)) == (Status.UNSATISFIABLE, "0\n")


def test_a_proof_with_deletions_checks_and_does_not_depend_on_slicing():
    formula = random_formula(3, 110, 500)
    _, proof = proved(formula)
    assert "\nd " in proof
    assert refutes(clauses_of(formula), proof)
    assert proved(formula, chunk=97)[1] == proof


def test_damaged_proofs_are_rejected():
    formula = random_formula(1, 50, 260)
    clauses, lines = clauses_of(formula), proved(formula)[1].splitlines()
    assert refutes(clauses, "\n".join(lines))
    damaged = {
        "no empty clause": lines[:-1],
        "first half missing": lines[len(lines) // 2 :],
        "a lemma cut to one literal": [f"{lines[0].split()[0]} 0", *lines[1:]],
        "clauses deleted too early": [f"d {' '.join(map(str, each))} 0" for each in clauses[:130]] + lines,
    }
    for damage, proof in damaged.items():
        assert not refutes(clauses, "\n".join(proof)), damage


def test_a_long_proof_is_streamed_in_bounded_pieces():
    class Sink:
        total = largest = 0

        def write(self, data):
            self.total, self.largest = self.total + len(data), max(self.largest, len(data))

    search, sink = solvers.start(random_formula(1, 300, 1400)), Sink()
    log_proof(search, sink)
    search.advance(2_000_000)
    assert sink.total > 2 * 2**20 > sink.largest


def test_impossible_proofs_are_refused_with_a_reason():
    begun = solvers.start(random_formula(1))
    begun.advance(1)
    for search, reason in [
        (solvers.start(random_formula(1), "walksat"), "walksat cannot write a proof"),
        (solvers.start(random_formula(1, weighted=True)), "weights"),
        (begun, "step 0"),
    ]:
        with pytest.raises(ParameterError, match=reason):
            log_proof(search, io.BytesIO())
