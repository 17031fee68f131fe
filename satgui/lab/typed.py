"""Lists of values as they are typed in the form: `n, n log n` or `0.1..0.5 by 0.1`."""

import re
from decimal import Decimal
from typing import Any

from solvers.experiments.plan import spelled

HELP = "Several values, with commas between them; or a range, such as 0.1..0.5 by 0.1."

_NUMBER = r"-?[0-9]{1,18}(?:\.[0-9]{1,18})?"
_RANGE = re.compile(rf"({_NUMBER})\s*(?:\.\.|to)\s*({_NUMBER})(?:\s*(?:by|step)\s*({_NUMBER}))?")
# 25,000 is one number, since no list holds "000"; 100,200 is two.
_THOUSANDS = re.compile(r"(?<![0-9.,])(?=[0-9,]*,0[0-9])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9.]|,[0-9])")
_LONGEST_RANGE = 10_000


def values_of(text: str) -> list[Any]:
    """What makes no sense stays as it was typed, for the spec's own check to refuse by name."""
    text = _THOUSANDS.sub(lambda match: match[0].replace(",", ""), text)
    return [value for piece in re.split("[,;]", text) if piece.strip() for value in _expanded(piece.strip())]


def text_of(values: Any) -> str:
    return ", ".join(map(spelled, as_list(values)))


def as_list(values: Any) -> list[Any]:
    return values if isinstance(values, list) else [] if values is None else [values]


def _expanded(piece: str) -> list[str]:
    if match := _RANGE.fullmatch(piece):
        first, last, step = (Decimal(number or 1) for number in match.groups())
        if step > 0 and 0 <= (last - first) / step < _LONGEST_RANGE:
            return [
                f"{(first + count * step).normalize():f}" for count in range(int((last - first) / step) + 1)
            ]
    return [piece]
