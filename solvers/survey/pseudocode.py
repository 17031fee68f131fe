"""The pseudocode of SID and BSP. Explanations name their line by its key."""

_LINES = {
    "start": "propagate units; draw random surveys",
    "loop": "repeat:",
    "sweep": "    sweep until no survey moves by ε",
    "trivial": "    if the surveys are trivial: leave the loop",
    "release": "    with chance r / (1 + r): release the least supported",
    "fix": "    fix the most biased variables; propagate units",
    "hand-over": "hand what remains to WalkSAT",
    "flip": "    flip until every clause is true",
    "fallback": "on any failure: WalkSAT on the whole formula",
}
_BACKTRACKING = _LINES | {"fix": "    otherwise fix the safest; propagate units"}


def pseudocode(backtracking: bool) -> dict[str, str]:
    return _BACKTRACKING if backtracking else {key: line for key, line in _LINES.items() if key != "release"}
