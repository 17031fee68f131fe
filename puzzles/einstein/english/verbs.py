"""The verbs that the reader knows, in all their forms."""

from enum import Flag, auto
from functools import lru_cache

from puzzles.einstein.english.words import word_set

# "Ann ___ the cat" can only mean that the two go together, in any puzzle.
HAVING = word_set(
    "own possess keep get like love prefer enjoy favor adore fancy choose pick select use take bring buy "
    "purchase order receive wear hold carry live sit seat stand stay reside dwell occupy inhabit belong go "
    "come drink sip eat play drive ride smoke study work teach grow breed rear raise cost weigh measure pay "
    "spend earn score win finish arrive start begin name call paint color locate situate position place put "
    "make feature contain include pair match associate assign bear age dress hail originate major specialize "
    "rank number price speak practice practise become rent park moor happen occur schedule lie head sport"
)
# These do too, where a story calls for them. None of them tells of lacking, losing or only wishing.
DOING = word_set(
    "accept achieve acquire act add adopt advertise aim anchor appear apply arrange ask attend award bake "
    "base bet bid bind bite blow board book borrow bottle bowl brew build camp capture care carve cast "
    "catch celebrate charge check clean climb close coach collect command compete complete compose conduct "
    "construct consume contribute cook cover craft create cross cut cycle dance deal decide decorate "
    "deliver depart design develop dig dine direct discover discuss display dive do donate draw edit elect "
    "employ end enroll enter entertain examine exercise exhibit explore farm fall feed fetch fill film find "
    "fish fit fix fly focus found gain gather give graduate guard guide handle hang harvest hatch hear help "
    "hide hike hire hit host house hunt identify install interview introduce invent invest involve issue "
    "jog join jump knit land last launch lay lead learn lecture lift list listen load log look mail "
    "maintain manage manufacture march mark mend mix move mow nest observe obtain offer open operate opt "
    "organize pack participate perform photograph pilot plan plant portray post pour prepare present print "
    "produce provide publish pull race reach read record register release remain repair replace report "
    "represent request require rescue research reserve retire return review roll run sail sample save "
    "search send serve set settle sew shelve ship shoot shop show sign sing ski sleep solve spot stage star "
    "steer stock submit suggest supply support swim talk taste tell tend test throw tour tow trade train "
    "transport travel treat try turn vacation view volunteer vote walk wash watch write"
)
# A category establishes the verbs that it calls for. The keys match its name, or the class of its values.
SUITED = {
    "destination|country|countries|city|cities|state|island|resort": word_set(
        "travel fly visit tour vacation holiday sail journey"
    ),
    "food|dish|meal|dessert|pie|cake|cookie|bread|soup|snack|sandwich": word_set(
        "bake cook prepare serve taste sample pack munch"
    ),
    "flower|plant|tree|vegetable|crop|fruit": word_set("plant harvest cultivate"),
    "gift|present|donation": word_set("give donate send wrap"),
    "book|novel|title|author|magazine": word_set("read write borrow"),
    "song|instrument|dance|act": word_set("sing perform"),
    "film|movie|show": word_set("watch see view"),
    "pet|animal": word_set("adopt"),
    "sport|event": word_set("compete participate coach enter"),
    "school|college|university|class|course|subject": word_set("attend enroll graduate learn"),
    "job|occupation|profession|employer|company": word_set("employ hire"),
}
# These say the opposite, unless the puzzle is about what people hate.
SHUNNING = word_set("hate dislike detest loathe despise avoid shun")
# "Ann ___ to drink tea" says that she does, or will.
LEADING = word_set(
    "go like love prefer enjoy choose decide plan opt happen manage get schedule elect set come"
)
# The verb and the word after it are one verb.
PHRASAL = frozenset(
    tuple(pair.split("-"))
    for pair in word_set(
        "pick-up pick-out end-up wind-up take-up take-out sign-up show-up turn-up turn-out grow-up set-up "
        "set-out set-off check-out line-up dress-up come-up work-out take-off sit-down dig-up start-out "
        "try-out go-out go-away go-off bring-along bring-back come-back put-up clean-up move-in stand-up "
        "decide-on decide-upon opt-for settle-on leave-for depart-for care-for"
    )
)
_IRREGULAR = word_set(
    "bear/bore/born become/became/become begin/began/begun bet/bet/bet bid/bid/bid bind/bound/bound "
    "bite/bit/bitten blow/blew/blown break/broke/broken breed/bred/bred bring/brought/brought "
    "build/built/built buy/bought/bought cast/cast/cast catch/caught/caught choose/chose/chosen "
    "come/came/come cost/cost/cost cut/cut/cut deal/dealt/dealt dig/dug/dug dive/dove/dived do/did/done "
    "draw/drew/drawn drink/drank/drunk drive/drove/driven eat/ate/eaten fall/fell/fallen feed/fed/fed "
    "feel/felt/felt fight/fought/fought find/found/found fly/flew/flown forget/forgot/forgotten "
    "get/got/gotten give/gave/given go/went/gone grow/grew/grown hang/hung/hung hear/heard/heard "
    "hide/hid/hidden hit/hit/hit hold/held/held keep/kept/kept know/knew/known lay/laid/laid lead/led/led "
    "leave/left/left lend/lent/lent lose/lost/lost make/made/made meet/met/met pay/paid/paid put/put/put "
    "read/read/read ride/rode/ridden run/ran/run say/said/said see/saw/seen sell/sold/sold send/sent/sent "
    "set/set/set shoot/shot/shot show/showed/shown sing/sang/sung sit/sat/sat sleep/slept/slept "
    "speak/spoke/spoken spend/spent/spent stand/stood/stood steal/stole/stolen swim/swam/swum "
    "take/took/taken teach/taught/taught tell/told/told think/thought/thought throw/threw/thrown "
    "wear/wore/worn win/won/won wind/wound/wound write/wrote/written"
)
_OTHERS = word_set(
    "stop visit see chase claim drop want need wish hope seem marry date meet invite accompany suffer fear"
)


class Tense(Flag):
    BASE = auto()
    PRESENT = auto()
    PAST = auto()
    PARTICIPLE = auto()
    GERUND = auto()


def _inflections(verb: str) -> dict[str, Tense]:
    root = verb[:-1] + "i" if verb[-1] == "y" and verb[-2] not in "aeou" else verb
    past = Tense.PAST | Tense.PARTICIPLE
    return {
        verb: Tense.BASE,
        root + ("es" if root.endswith(("i", "s", "sh", "ch", "x", "o")) else "s"): Tense.PRESENT,
        **dict.fromkeys((root.removesuffix("e") + "ed", verb + verb[-1] + "ed"), past),
        **dict.fromkeys(
            (verb + "ing", verb.removesuffix("e") + "ing", verb + verb[-1] + "ing"), Tense.GERUND
        ),
    }


def _forms() -> dict[str, tuple[str, Tense]]:
    irregular = sorted(each.split("/") for each in _IRREGULAR)
    verbs = sorted(HAVING | DOING | SHUNNING | _OTHERS | {verb for verb, _, _ in irregular})
    forms = {word: (verb, tense) for verb in verbs for word, tense in _inflections(verb).items()}
    for verb, past, participle in irregular:
        for word, tense in ((past, Tense.PAST), (participle, Tense.PARTICIPLE)):
            forms[word] = verb, forms.get(word, (verb, tense))[1] | tense
    return forms | {"got": ("get", Tense.PAST | Tense.PARTICIPLE)}


FORMS = _forms()


@lru_cache(maxsize=4096)
def analysed(word: str) -> tuple[str, Tense]:
    """The verb and the forms that a word can be. One that is not known goes by its ending."""
    if word in FORMS:
        return FORMS[word]
    if word.endswith("ed"):
        return word, Tense.PAST | Tense.PARTICIPLE
    if word.endswith("ing"):
        return word, Tense.GERUND
    return word, Tense.PRESENT if word.endswith("s") and not word.endswith("ss") else Tense.BASE
