"""The pseudocode of SID and BSP. Explanations name their line by its key."""

_LINES = {
    "start": "draw random surveys",
    "loop": "repeat:",
    "sweep": "    sweep until no survey moves by ε",
    "trivial": "    if all are trivial: break",
    "release": "    maybe release the weakest",
    "fix": "    fix the most biased; propagate",
    "hand-over": "hand what remains to WalkSAT",
    "flip": "    flip until no clause is false",
    "fallback": "on failure: WalkSAT, from scratch",
}
_BACKTRACKING = _LINES | {"fix": "    else fix the safest; propagate"}


def pseudocode(backtracking: bool) -> dict[str, str]:
    return _BACKTRACKING if backtracking else {key: line for key, line in _LINES.items() if key != "release"}
