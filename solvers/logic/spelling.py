"""Every way in which people spell the operators. Letter case does not matter."""

import re

NEGATIONS = "-–—~!¬"

_SPELLINGS = {
    "NOT": r"¬ ~ ! - – — ∼ ˜ not \neg \lnot \sim",
    "PRIME": "' ’ ′",
    "_AND": r"∧ & && /\ * · ⋅ ∙ • ^ and \land \wedge \& \cdot",
    "_OR": r"∨ | || \/ + or \lor \vee",
    "_XOR": r"⊕ ⊻ xor \oplus \veebar",
    "_IMPLIES": r"→ ⇒ ⊃ ⟶ ⟹ -> => --> ==> –> —> implies \to \rightarrow \longrightarrow \implies \supset",
    "_IFF": r"↔ ⇔ ≡ ⟷ ⟺ <-> <=> <--> <==> iff \leftrightarrow \longleftrightarrow \iff \equiv",
    "IF": "if",
    "_THEN": "then",
    "TRUE": r"⊤ true \top",
    "FALSE": r"⊥ □ false \bot \square \box",
    "OPEN": r"( [ { \{",
    "CLOSE": r") ] } \}",
    "_COMMA": ",",
    "_SEMICOLON": ";",
    "LAYOUT": r"$ \left \right \big \bigl \bigr \, \; \! \quad \\",
}
KIND_OF = {spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings.split()}
"""The grammar's terminal for each spelling, in lower case."""

BINARY = ("_AND", "_OR", "_XOR", "_IMPLIES", "_IFF")
NUMBER_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")

_CONCLUSION = "leave it out, and ask whether the conclusion follows from the rest"
_QUANTIFIER = "quantifiers are not propositional logic; write out each case"
_COUNT = "write a count as 'atmost 2 of (a, b, c)'"
ADVICE = {
    **dict.fromkeys(
        ("∴", "⊢", "⊨", "|-", "|=", "therefore", r"\therefore", r"\vdash", r"\models"), _CONCLUSION
    ),
    **dict.fromkeys(("∀", "∃", "forall", "exists", r"\forall", r"\exists"), _QUANTIFIER),
    **dict.fromkeys(("atmost", "atleast", "exactly"), _COUNT),
    **dict.fromkeys(("nand", "↑", "⊼"), "write 'not (a and b)'"),
    **dict.fromkeys(("nor", "↓", "⊽"), "write 'not (a or b)'"),
    **dict.fromkeys(("xnor", "equiv", "eqv", "="), "write '<->' for equivalence"),
    **dict.fromkeys(("←", "⇐", "<"), "write an implication from left to right, with '->'"),
    **dict.fromkeys((">", "imp"), "write '->' for implication"),
    ".": "write '&' for 'and'",
    "unless": "write 'a or b'",
    "weight": "write a weight as 'weight 5: a -> b'",
    ":": "write a weight as 'weight 5: a -> b'",
}
"""What people write that has no meaning here, and what to write instead."""

OPERATOR_WORDS = frozenset(word for word in (*KIND_OF, *ADVICE) if word.isascii() and word.isalpha())

SIGN = "|".join(
    [
        r"\\[A-Za-z]+",
        r"(?<=\s)\|[-=](?=\s)",
        *map(
            re.escape,
            sorted((each for each in KIND_OF if each[1:] and not each[-1].isalpha()), key=len)[::-1],
        ),
    ]
)
"""A pattern for the signs that are longer than one character."""

# `c` is also a good name, so DIMACS's comment needs a word after it, and a long one somewhere.
_NOT_BINARY = "|".join(
    ["v", "then", *(word for word in KIND_OF if word.isalpha() and KIND_OF[word] in BINARY)]
)
C_COMMENT = rf"[cC][ \t]+(?!(?i:{_NOT_BINARY})\b)(?=\w)(?=.*[^\W\d]{{3}}).*"
