"""Random statements as nested tuples, their text in each notation, and their truth by brute force."""

from itertools import product

NAMES = ["p", "q", "rain", "x1", "at(1,2)"]
LEVELS = {"iff": 0, "implies": 1, "xor": 2, "or": 3, "and": 4}
SPELLINGS = {
    "not": ["¬", "~", "!", "-", "not ", r"\neg ", r"\lnot "],
    "and": ["∧", "&", "&&", "/\\", "*", "·", "and", r"\land", r"\wedge"],
    "or": ["∨", "|", "||", "\\/", "+", "or", r"\lor", r"\vee", "v"],
    "xor": ["⊕", "xor", r"\oplus"],
    "implies": ["→", "⇒", "⊃", "->", "=>", "implies", r"\to", r"\rightarrow", r"\Rightarrow", r"\implies"],
    "iff": ["↔", "⇔", "≡", "<->", "<=>", "iff", r"\leftrightarrow", r"\Leftrightarrow", r"\iff"],
    True: ["true", "⊤", r"\top", "1"],
    False: ["false", "⊥", r"\bot", "0"],
}
COUNTS = {"atmost": int.__le__, "atleast": int.__ge__, "exactly": int.__eq__}


def random_tree(rng, depth=3):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice([True, False]) if rng.random() < 0.06 else rng.choice(NAMES)
    op = rng.choice([*LEVELS, "not", "not", "or", rng.choice(list(COUNTS))])
    if op in COUNTS:
        return op, rng.randint(0, 4), *(random_tree(rng, depth // 2) for _ in range(rng.randint(2, 5)))
    return op, *(random_tree(rng, depth - 1) for _ in range(1 if op == "not" else 2))


def text_of(tree, rng, level=0):
    """With only the brackets that precedence needs, and a few more."""
    if isinstance(tree, bool):
        return rng.choice(SPELLINGS[tree])
    if isinstance(tree, str):
        return tree
    op, *parts = tree
    if op in COUNTS:
        items = ", ".join(text_of(part, rng) for part in parts[1:])
        return rng.choice(["{} {} of ({})", "{}({}, {})", "{} {} [{}]"]).format(op, parts[0], items)
    sign = rng.choice(SPELLINGS[op])
    sign = sign.upper() if rng.random() < 0.2 else sign
    if op == "not":
        is_primed = isinstance(parts[0], str) and rng.random() < 0.2
        return f"{parts[0]}'" if is_primed else sign + text_of(parts[0], rng, 5)
    own, gap = LEVELS[op], " " if sign[-1].isalpha() or rng.random() < 0.6 else ""
    left, right = (own + 1, own) if op == "implies" else (own, own + 1)
    text = gap.join([text_of(parts[0], rng, left), sign, text_of(parts[1], rng, right)])
    return rng.choice(["({})", "({})", "[{}]"]).format(text) if own < level or rng.random() < 0.1 else text


def holds(tree, values):
    if not isinstance(tree, tuple):
        return values.get(tree, tree is True)
    op, *parts = tree
    if op in COUNTS:
        return COUNTS[op](sum(holds(part, values) for part in parts[1:]), parts[0])
    a, b = holds(parts[0], values), holds(parts[-1], values)
    return {"not": not a, "and": a and b, "or": a or b, "xor": a != b, "implies": b or not a, "iff": a == b}[
        op
    ]


def rows(trees, names=NAMES):
    """The rows of the truth table in which all the trees hold."""
    table = product((False, True), repeat=len(names))
    return {row for row in table if all(holds(tree, dict(zip(names, row, strict=True))) for tree in trees)}
