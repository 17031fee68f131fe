"""The pseudocode of CDCL and DPLL, by the kind of step that lights each line."""

CDCL_LINES = {
    "start": "repeat the first that applies:",
    "propagation": "  a clause is unit: propagate it",
    "conflict": "  a clause is false: learn from it",
    "refutation": "    no decision to blame: stop",
    "backjump": "    jump back to use what was learned",
    "model": "  all are assigned: a model",
    "restart": "  now and then: restart",
    "walk": "  now and then: try local search",
    "reduction": "  now and then: delete clauses",
    "decision": "  otherwise: decide a free variable",
}
DPLL_LINES = {
    "start": "repeat the first that applies:",
    "propagation": "  a clause is unit: propagate it",
    "conflict": "  a clause is false:",
    "refutation": "    no decision is open: stop",
    "backtrack": "    else reverse the latest one",
    "model": "  all are assigned: a model",
    "decision": "  otherwise: decide a free variable",
}
