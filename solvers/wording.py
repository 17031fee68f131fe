"""Counts, lists and shares inside a sentence."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str], conjunction: str = "and", most: int | None = None) -> str:
    """With `most`, the last place stands for all that do not fit: "a, b and 7 more"."""
    if most is not None and len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1:,} more"]
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else "".join(words)


def percent(share: float) -> str:
    """Never rounds a share to all or to nothing."""
    if share and abs(share) < 1e-5:
        return f"{100 * share:.0e}%"
    return ">99.9%" if 0.9995 <= share < 1 else f"{100 * share:.3g}%"


def sentence(text: str) -> str:
    """With a capital and a full stop. A name such as r4c1 or x2 keeps its small letter."""
    first = text[:1] if text[1:2].isdigit() else text[:1].upper()
    return first + text[1:] + ("." if text and text[-1] not in ".?!…:" else "")
