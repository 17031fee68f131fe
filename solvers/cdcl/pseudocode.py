"""The pseudocode of CDCL and DPLL, and the line of each kind of step."""

CDCL_LINES = {
    "start": "repeat:",
    "propagation": "  if a clause has one literal left: make it true",
    "conflict": "  else if a clause is false: learn a clause from it",
    "refutation": "    if no decision is to blame: stop, nothing is left to try",
    "backjump": "    jump back to where the learned clause is unit",
    "model": "  else if no variable is free: a model (with weights: beat it)",
    "restart": "  else if it is time: restart, keeping what was learned",
    "walk": "  else if it is time: try a short local search for phases",
    "reduction": "  else if it is time: delete the worse learned clauses",
    "decision": "  else: decide a free variable, on a new level",
}
DPLL_LINES = {
    "start": "repeat:",
    "propagation": "  if a clause has one literal left: make it true",
    "conflict": "  else if a clause is false:",
    "refutation": "    if no decision is open: stop, nothing is left to try",
    "backtrack": "    undo the latest open decision, and take its opposite",
    "model": "  else if no variable is free: a model (with weights: beat it)",
    "decision": "  else: decide a free variable, on a new level",
}
