"""A forward checker of text DRAT proofs, by the definition. It shares no code with the solver."""

from collections import defaultdict


class Checker:
    def __init__(self, clauses):
        self.holding = defaultdict(list)
        self.short = []
        for clause in clauses:
            self.add(frozenset(clause))

    def lists_of(self, clause):
        return [self.holding[literal] for literal in clause] + [self.short] * (len(clause) < 2)

    def add(self, clause):
        for clauses in self.lists_of(clause):
            clauses.append(clause)

    def delete(self, clause):
        for clauses in self.lists_of(clause):
            clauses.remove(clause)

    def follows_by_propagation(self, lemma):
        false = set(lemma)
        if any(-literal in false for literal in false):
            return True
        queue = [self.short, *(self.holding[literal] for literal in false)]
        for clauses in queue:
            for clause in clauses:
                left = clause - false
                if not left:
                    return True
                if len(left) == 1 and (opposite := -min(left)) not in false:
                    false.add(opposite)
                    queue.append(self.holding[opposite])
        return False

    def is_redundant(self, lemma):
        if self.follows_by_propagation(lemma):
            return True
        return bool(lemma) and all(
            self.follows_by_propagation({*lemma, *(other - {-lemma[0]})}) for other in self.holding[-lemma[0]]
        )


def refutes(clauses, proof):
    checker = Checker(clauses)
    for line in proof.splitlines():
        *literals, end = map(int, line.removeprefix("d ").split())
        if end != 0:
            return False
        if line.startswith("d "):
            checker.delete(frozenset(literals))
        elif not checker.is_redundant(literals):
            return False
        elif not literals:
            return True
        else:
            checker.add(frozenset(literals))
    return False
