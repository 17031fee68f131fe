"""Sentences as tokens, and the closed classes of English words."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from puzzles.einstein.scales import CARDINALS, ORDINALS


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


PLACES = (
    "house|home|position|place|spot|seat|chair|slot|room|door|building|cottage|villa|cabin|office|desk|table|"
    "locker|lane|booth|stall|apartment|flat|box|floor|shop|tent|plot|space|stool|ship|bay|storey|level"
)
NUMBER = r"\d{1,18}(?:\.\d{1,18}|/[1-9]\d{0,8})?"
BE = word_set("is are was were be been being am")
HAVE = word_set("has have had having")
MODALS = word_set("do does did will shall would should can must could")
ARTICLES = word_set("the a an")
POSSESSIVES = word_set("his her its their my our your")
PRONOUNS = word_set("he she it they him her them i me we us you")
TITLES = word_set("mr mrs ms miss dr prof st mt inc co jr sr ltd no vs capt sgt lt gen rev col")
# These say no more than that two things go together.
LINKS = word_set("in on at to by for from with of as into inside onto during about upon via aboard")
ADVERBS = word_set(
    "also actually really indeed only always still already definitely certainly currently usually then too "
    "however today yesterday tonight here himself herself itself themselves both all each now finally again "
    "proudly happily simply promptly entirely mostly mainly regularly often recently exclusively obviously "
    "clearly naturally eventually therefore thus meanwhile instead please"
)
SMALL_WORDS = (
    ARTICLES
    | LINKS
    | BE
    | HAVE
    | MODALS
    | POSSESSIVES
    | PRONOUNS
    | word_set("and or nor not no may who whose whom that which where what one very so up out off all")
)
# Words of logic, quantity, order and place. Only a rule of the grammar can account for one.
OPERATORS = word_set(
    "not no none nobody nothing neither nor either or if unless except without whether else otherwise same "
    "different distinct separate other others another than more less fewer most least twice half double "
    "triple times next beside besides adjacent neighbor neighbors neighboring near nearby close opposite "
    "across facing between among apart away far before after prior previous preceding following ahead "
    "behind above below beneath under underneath over beyond within front left right leftmost rightmost "
    "middle center central end ends edge corner odd even last top bottom north south east west upstairs "
    "downstairs alongside consecutive every everyone everybody any anyone anything together respectively "
    "unlike rather may might maybe perhaps until since against immediately directly exactly just somewhere "
    "best immediate true false untrue incorrect impossible worst older younger earlier later higher "
    "lower taller shorter larger smaller bigger longer better worse oldest youngest eldest earliest latest "
    "highest lowest tallest shortest largest smallest biggest longest"
)
FUNCTION_WORDS = (
    SMALL_WORDS
    | ADVERBS
    | OPERATORS
    | word_set(
        "but yet while whilst whereas although though because when why how there this these those some such "
        "whoever whichever someone somebody something down through around along sometime somewhat once ago "
        "much many several few"
    )
)

# A negation that went unnoticed would turn a clue into its opposite: isnt, was't, does'nt.
_MISSPELT_NOT = (
    r"\b(?i:(?:is|was|were|are|do|does|did|has|have|had|ca|wo|ai|would|should)(?:nt|'nt|'t|n 't))\b"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split()  # noqa: SIM905
_TOKEN = re.compile(
    r"==|!=|(?:(?<![^\s(])-)?(?:\d+(?:,\d{3}(?!\d))*(?:[.:/]\d+)*|(?<![\w.])\.\d+)(?:(?i:st|nd|rd|th)\b)?"
    rf"|(?i:(?:{'|'.join(_TENS)})-(?:{'|'.join(CARDINALS[1:10])}))\b"
    rf"|{_MISSPELT_NOT}|(?i:cannot|won't|can't|n't|'s|'ll)\b|(?<=[sS])'(?!\w)|\b[A-Z]{{1,2}}[+#-]+(?!\w)"
    r"|[^\W\d_]+?(?=(?i:n't)\b)|[^\W\d_]+|[,;:()&$%€£¢.!?=≠—–<>+]|(?<=\s)-(?=\s)|--|(?<=\d)['\"]"
    r"|[^\w\s\x00-\x7f“”‘’…•«»°]"
)
_SPELLINGS = {
    **{word: str(number) for number, word in enumerate(CARDINALS) if word != "one"},
    **{word: f"{number}th" for number, word in enumerate(ORDINALS)},
    **{word: str(20 + 10 * at) for at, word in enumerate(_TENS)},
    **{
        f"{tens}-{CARDINALS[n]}": str(20 + 10 * at + n) for at, tens in enumerate(_TENS) for n in range(1, 10)
    },
    **dict.fromkeys(("n't", "never"), "not"),
    **dict.fromkeys(("cannot", "can't"), "can not"),
    **dict.fromkeys(("(", ")", "—", "–", "-", "--"), ","),
    **{"won't": "will not", "'ll": "will", "&": "and", "==": "is", "=": "is", "!=": "is not", "≠": "is not"},
    **{"centre": "center", "favourite": "favorite"},
}


class Token(NamedTuple):
    text: str  # in lower case; numbers in one spelling, "3th" for every way to write third
    raw: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.raw)


@lru_cache(maxsize=2048)
def tokenize(sentence: str) -> tuple[Token, ...]:
    """A full stop is dropped, unless it parts two sentences."""
    sentence = sentence.replace("’", "'").replace("‘", "'").replace("´", "'")
    tokens: list[Token] = []
    for match in _TOKEN.finditer(sentence):
        raw, last = match[0], tokens[-1].text if tokens else ""
        if raw in ".!?":
            if tokens and ends_sentence(tokens[-1].raw, sentence[match.end() : match.end() + 40]):
                tokens.append(Token(".", raw, match.start()))
        elif raw == "'" and not last[-1:].isdigit():
            tokens.append(Token("'s", raw, match.start()))
        elif raw.casefold() == "'s" and last in ("who", "it", "he", "she", "that", "there", "what"):
            tokens.append(Token("is", raw, match.start()))
        elif raw.casefold() == "second" and (last.isdigit() or last == "per"):
            tokens.append(Token("second", raw, match.start()))
        else:
            tokens += [Token(text, raw, match.start()) for text in _normal(raw).split()]
        if [token.text for token in tokens[-3:]] in (["his", "or", "her"], ["he", "or", "she"]):
            tokens[-3:] = [tokens[-3]._replace(text="their" if tokens[-1].text == "her" else "they")]
    while tokens and tokens[-1].text in (",", ";", ":", "."):
        tokens.pop()
    return tuple(tokens)


def words(text: str) -> list[str]:
    return [token.text for token in tokenize(text)]


def line_of(text: str) -> str:
    """The tokens with a space between each two, for patterns to search."""
    return " ".join(words(text))


def ends_sentence(word: str, following: str) -> bool:
    """Whether a full stop between the two parts sentences. It does not in "Mr. Fox" or "J. R. Hartley"."""
    after = re.match(r"[\"”')]*\s+[\"“'(]?([^\W\d_]+)(\.| is\b| sits\b| and\b)?", following)
    if not after or not after[1][0].isupper() or word.casefold() in TITLES:
        return False
    if len(word) == 1 and word.isalpha():
        return after[1].casefold() in FUNCTION_WORDS if len(after[1]) > 1 else after[2] != "."
    return True


def is_open(word: str) -> bool:
    """Whether it can be a noun, an adjective or a verb."""
    return word.isalpha() and word not in FUNCTION_WORDS


def is_operator(word: str) -> bool:
    return word in OPERATORS or word[-1:].isdigit() or word[:1].isdigit()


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
        return (
            "is not" if re.match("is|was|were|are|ai", word) else "has not" if word[0] == "h" else "does not"
        )
    if word in _SPELLINGS:
        return _SPELLINGS[word]
    if word[-1].isdigit():
        word = re.sub(r"^\.", "0.", word.replace(",", ""))
        return re.sub(r":00$|\.0+$|(\.\d*?[1-9])0+$", r"\1", word)
    if word[0].isdigit():
        return word[:-2] + "th"
    plain = "".join(each for each in unicodedata.normalize("NFD", word) if not unicodedata.combining(each))
    return re.sub(r"^(col|neighb|flav|fav)our", r"\1or", plain or word)
