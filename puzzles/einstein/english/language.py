"""Whether a text is English. In another language, a negation would pass for a word that does not matter."""

from puzzles.einstein.english.verbs import FORMS
from puzzles.einstein.english.words import FUNCTION_WORDS, tokenize, word_set, words
from puzzles.einstein.puzzle import Puzzle

NOT_ENGLISH = "This does not look like English, which is the only language that is read."
_SHARED = word_set(
    "a i in no me an so am was as do on or her is also will die her come of over had we"
)  # with other languages
_LEAST_SHARE = 0.15  # English clues have three times as many


def is_english(text: str) -> bool:
    """For a whole puzzle's sentences. Too few words to tell count as English."""
    said = [token for token in tokenize(text[:20_000]) if token.raw.isalpha() or token.text in ("is", "not")]
    small = [token.text for token in said if not token.raw.istitle() or token.text in FUNCTION_WORDS]
    known = sum(word in FUNCTION_WORDS or word in FORMS for word in small)
    own = sum((word in FUNCTION_WORDS or word in FORMS) and word not in _SHARED - {"is"} for word in small)
    return len(small) < 4 or (known >= 2 * _LEAST_SHARE * len(small) and own >= _LEAST_SHARE * len(small))


def is_foreign(text: str, puzzle: Puzzle) -> bool:
    """Whether a sentence has several words that are no values, and not one of them English."""
    values = {
        word for each in puzzle.categories for text in (each.name, *each.values) for word in words(text)
    }
    values -= FUNCTION_WORDS
    rest = [token.text for token in tokenize(text) if token.text.isalpha() and token.text not in values]
    return len(rest) > 2 and not any(word in FUNCTION_WORDS or word in FORMS for word in rest)
