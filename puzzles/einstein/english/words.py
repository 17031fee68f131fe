"""Sentences as tokens, and the classes of words that the rest of the reader leans on."""

# ruff: noqa: SIM905

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from puzzles.einstein.scales import CARDINALS, ORDINALS

PLACES = (
    "house|home|position|place|spot|seat|chair|slot|room|door|building|cottage|villa|cabin|office|desk|table|"
    "locker|lane|booth|stall|apartment|flat|box|floor|shop|tent|plot|space|stool|ship|bay"
)
PEOPLE = (
    "person|man|woman|lady|gentleman|guy|boy|girl|child|kid|one|owner|resident|inhabitant|occupant|individual"
)
COPULAS = "is|are|was|were|be|been|being"
TITLES = frozenset(
    ("mr mrs ms miss dr prof professor sir st mt inc co jr sr ltd no vs capt sgt lt gen rev").split()
)
SMALL_WORDS = frozenset(
    (
        "a an the of in on at to by for from with as and or nor not no is are was were be been has have "
        "had do does did will may can who whose whom that which where what it its he she they his her "
        "their one very so up out off all i me my we you"
    ).split()
)
# A clue with one of these means more than "these go together", so some rule must account for each.
LOADED = re.compile(
    r"(?<![^ ])(?:not|no|never|none|nobody|nothing|neither|nor|either|"
    r"or|and|but|if|unless|except|without|both|"
    r"same|different|differs?|other|another|else|than|more|less|fewer|"
    r"most|least|twice|half|double|triple|couple|"
    r"next|beside|adjacent|neighbou?r\w*|near\w*|close to|closer?|opposite|across|facing|between|apart|away|"
    r"far|farther|further|before|after|earlier|later|prior|ahead|"
    r"behind|above|below|beneath|under|over|beyond|"
    r"front|follow(?:s|ed|ing)?|preced\w+|previous|(?:north|south|east|west)\w* of|upstairs|downstairs|"
    r"(?:the|his|her|its|their|'s|my|your) (?:left|right)|(?:left|right) "
    r"(?:of|from|to|side)|leftmost|rightmost|"
    r"middle|cent(?:er|re|ral)|ends?(?! up| with| in| at| on)|edge|corner|odd|even|last(?! name)|"
    r"adjoin(?:s|ing)?|abut(?:s|ting)?|border(?:s|ing)|flank(?:s|ed|ing)|sandwiched|alongside|"
    r"shares an? (?:wall|fence)|(?:left|right)wards?|(?:up|down) the (?:road|street|row)|"
    r"hates?|dislikes?|avoids?|detests?|refuses?|allergic|lacks?|false|"
    r"loathes?|despises?|shuns?|abstains?|clear of|moved out|rarely|seldom|hardly|scarcely|"
    r"impossible|incorrect|wrong that|denies|pretends|fails? to|unable|unlike|besides|"
    r"untrue|lie[sd]|lying|maybe|might|perhaps|"
    r"may|could|used to|stopped|quit|gave up|formerly|possibly|probably|"
    r"every|everyone|each|all|as \w+ as|instead|rather|"
    r"\w*(?:old|young|tall|short|long|larg|small|bigg|high|low|cheap|"
    r"earli|lat|fast|slow|heavi|light|new|few)est|"
    r"(?:old|young|tall|short|larg|small|bigg|high|cheap|heavi)er|-?\d[^ ]*)(?![^ ])"
)

# A negation that went unnoticed would turn a clue into its opposite: isnt, was't, does'nt.
_MISSPELT_NOT = (
    r"\b(?i:(?:is|was|were|are|do|does|did|has|have|had|ca|wo|ai|would|should)(?:nt|'nt|'t|n 't))\b"
)
_TOKEN = re.compile(
    r"==|!=|(?:(?<![^\s(])-)?(?:\d+(?:,\d{3}(?!\d))*(?:[.:/]\d+)*|(?<![\w.])\.\d+)(?:(?i:st|nd|rd|th)\b)?"
    rf"|{_MISSPELT_NOT}|(?i:cannot|won't|can't|n't|'s)\b|(?<=[sS])'(?!\w)|\b[A-Z][+#-]+(?!\w)"
    r"|[^\W\d_]+?(?=(?i:n't)\b)|[^\W\d_]+|[,;:()&$%€£¢.!?=≠—–]| - |(?<=\d)['\"]|[^\w\s\x00-\x7f“”‘’…•«»°]"
)
_SPELLINGS = {
    **{word: str(number) for number, word in enumerate(CARDINALS) if word != "one"},
    **{word: f"{number}th" for number, word in enumerate(ORDINALS)},
    **dict(
        zip(
            ("thirty forty fifty sixty seventy eighty ninety").split(),
            map(str, range(30, 100, 10)),
            strict=True,
        )
    ),
    **dict.fromkeys(("n't", "cannot", "won't", "can't", "never"), "not"),
    **dict.fromkeys(("(", ")", "—", "–", " - "), ","),
    **{
        "&": "and",
        "==": "is",
        "=": "is",
        "!=": "is not",
        "≠": "is not",
        "colour": "color",
        "favourite": "favorite",
    },
}


class Token(NamedTuple):
    text: str  # in lower case; numbers in one spelling, "3th" for every way to write third
    raw: str
    start: int


def tokenize(sentence: str) -> list[Token]:
    """A full stop is dropped, unless it parts two sentences; then it is a semicolon."""
    sentence = sentence.replace("’", "'").replace("‘", "'").replace("´", "'")
    tokens: list[Token] = []
    for match in _TOKEN.finditer(sentence):
        raw, last = match[0], tokens[-1].text if tokens else ""
        if raw in ".!?":
            if re.match(r"\s+[A-Z]", sentence[match.end() :]) and not is_abbreviation(last):
                tokens.append(Token(";", raw, match.start()))
        elif raw == "'" and not last[-1:].isdigit():
            tokens.append(Token("'s", raw, match.start()))
        elif raw.casefold() == "second" and (last.isdigit() or last == "per"):
            tokens.append(Token("second", raw, match.start()))
        else:
            tokens += [Token(text, raw, match.start()) for text in _normal(raw).split()]
    return tokens


def words(text: str) -> list[str]:
    return [token.text for token in tokenize(text)]


def is_abbreviation(word: str) -> bool:
    return word in TITLES or (len(word) == 1 and word.isalpha())


@lru_cache(maxsize=8192)
def singular(word: str) -> str:
    """One spelling for a noun and its plural. It need not be a word: lily and lilies both give "lili"."""
    if len(word) < 3 or not word[-1].isalpha():
        return word
    return re.sub(r"(?<=..)y$", "i", re.sub(r"(?<=...)e$", "", re.sub(r"(?<=\w[^\ds])s$", "", word)))


@lru_cache(maxsize=8192)
def stem(word: str) -> str:
    """One spelling for paints, painting and painter."""
    root = re.sub(r"(?<=...)(ing|ed|er|ist)$", "", word.removesuffix("s"))
    return re.sub(r"(.)\1$", r"\1", singular(root))


def _normal(raw: str) -> str:
    word = raw.casefold()
    if re.fullmatch(_MISSPELT_NOT, word):
        return "does not" if word.startswith("d") else "is not"
    if word in _SPELLINGS:
        return _SPELLINGS[word]
    if word[-1].isdigit():
        word = re.sub(r"^\.", "0.", word.replace(",", ""))
        return re.sub(r":00$|\.0+$|(\.\d*?[1-9])0+$", r"\1", word)
    if word[0].isdigit():
        return word[:-2] + "th"
    plain = "".join(each for each in unicodedata.normalize("NFD", word) if not unicodedata.combining(each))
    return plain or word
