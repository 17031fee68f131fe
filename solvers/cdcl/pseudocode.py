"""The pseudocode of CDCL and DPLL, by the kind of step that lights each line.

Neither a false nor a unit clause goes first: the search acts on whichever it visits first.
"""

CDCL_LINES = {
    "start": "visit the clauses in turn:",
    "conflict": "  if one is false: learn from it",
    "refutation": "    no decision to blame: stop",
    "backjump": "    else jump back",
    "propagation": "  if one is unit: propagate it",
    "settled": "when none is false or unit:",
    "model": "  all are assigned: a model",
    "simplification": "  once it proves hard: simplify",
    "restart": "  now and then: restart",
    "walk": "  now and then: try local search",
    "reduction": "  now and then: delete clauses",
    "decision": "  otherwise: decide a free variable",
    "weights": "with weights, on the side:",
    "core": "  find a core: raise the bound",
    "relax": "  change what is assumed",
    "improve": "  look for a better model",
    "closed": "  bound meets best model: stop",
}
DPLL_LINES = {
    "start": "visit the clauses in turn:",
    "conflict": "  if one is false: a conflict",
    "refutation": "    no decision is open: stop",
    "backtrack": "    else reverse the latest one",
    "propagation": "  if one is unit: propagate it",
    "settled": "when none is false or unit:",
    "model": "  all are assigned: a model",
    "decision": "  otherwise: decide a free variable",
}
