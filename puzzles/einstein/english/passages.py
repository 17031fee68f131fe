"""What each sentence of a pasted puzzle is for: story, list, clue, question or answer. None is left out."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import groupby

from puzzles.einstein.english import layout, lists
from puzzles.einstein.english.layout import Block
from puzzles.einstein.english.words import line_of
from puzzles.einstein.puzzle import MAX_NAME, Category


class Role(StrEnum):
    STORY = "story"
    LIST = "list"
    CLUE = "clue"
    QUESTION = "question"
    ANSWER = "answer"


@dataclass(frozen=True)
class Passage:
    """A sentence, a line of a list, or a numbered clue with all its sentences."""

    start: int
    end: int
    text: str
    role: Role
    line: int
    lists: tuple[Category, ...] = ()
    paragraph: int = 0
    alone: bool = False  # it has its lines to itself
    heading: bool = False
    numbered: bool = False  # or bulleted


_CLUES = re.compile(
    r"\W*(?:\w+ ){0,3}(?:clues?|hints?|facts?|constraints?|conditions|statements|info|information"
    r"|rules|premises)"
    r"(?:\(s\))?(?: are)?(?: as follows)?\W*",
    re.I,
)
_CREDIT = re.compile(
    r"\W*(?:(?:source|from)\W+)?(?:https?://|www\.)\S+|.{0,40}\b(?:issue|page|vol|volume) \d+.{0,20}", re.I
)
_ANSWER = re.compile(r"(?:the |final |correct )?(?:answers?|solutions?)\W*", re.I)
_ASKING = re.compile(
    r"(?:(?:now|so|(?:the )?question(?: is)?|given [^,]*|(?:from|using|with|based on) [^,]*"
    r"(?:clues|information|hints|facts)[^,]*) [,:] )?"
    r"(?:who|which|what|whose|where|(?:can|could) you|find|determine|identify|match|discover|deduce|"
    r"(?:work|figure) out"
    r"|(?:use|follow|using) (?:only )?the|your (?:task|job|goal)|(?:try|see if you can) )\b"
)
_SETTING = re.compile(
    r"^there (?:are|were|is) (?:a row of )?\d+ (?!.*\bbetween\b)"
    r"|^(?:in )?(?:each|every\w*|all|no \w+|none of|no one|nobody|these|they|the \d+)\b.*\b"
    r"(?:different|same|certain|unique|distinct|(?:exactly|only) one)\b"
    r"|^(?:each|every\w*|they (?:each|all))\b(?!.*\b(?:next|left|right|than|before|after|not|between)\b)"
    r"|\bnumbered\b.*\bleft\b|\bleft to right\b|\b(?:clues|hints|puzzle|riddle|problem|good luck)\b"
    r"|^(?:the )?\d+ [a-z ]*\b(?:in a (?:row|line|circle)|side by side|a?round a|1th , 2th)\b"
    r"|^(?:the|they) [a-z ]*\b(?:in a (?:row|line|circle)|side by side)$"
)


def is_setting(text: str) -> bool:
    """Whether a sentence tells the rules that all such puzzles have."""
    return _SETTING.search(line_of(text[:400])) is not None


def passages(text: str) -> list[Passage]:
    """By the layout alone. Only what is numbered, bulleted or announced is a clue so far."""
    bare, blocks = layout.unmarked(text), layout.blocks(text)
    stacks = dict(lists.vertical_lists(blocks))
    found: list[Passage] = []
    section, paragraph, at = Role.STORY, 0, 0
    while at < len(blocks):
        block, end = blocks[at], at + 1
        paragraph += block.parted
        label = block.text.partition(":")[0]
        short = block.heading or block.text.endswith(":") or not (block.marked or block.finished)
        if found and (_ANSWER.fullmatch(label) or re.fullmatch(r"options|choices", label, re.I)):
            section = Role.ANSWER if _ANSWER.fullmatch(label) else Role.QUESTION
        elif short and (
            _CLUES.fullmatch(block.text)
            or (block.text.endswith(":") and len(block.text) < 60 and "clues" in block.text.casefold())
        ):
            section = Role.CLUE
            found.append(_passage(block, Role.STORY, paragraph))
            at += 1
            continue
        if section in (Role.ANSWER, Role.QUESTION):
            found.append(_passage(block, section, paragraph))
        elif at in stacks:
            end = stacks[at]
            category = Category(
                _list_name(block, found), tuple(each.text.rstrip(",;") for each in blocks[at + 1 : end])
            )
            found.append(_list_passage(blocks[at:end], bare, [category]))
        elif (listing := lists.labelled(block.text)) and not (
            section is Role.CLUE and block.marked and len(block.text.partition(":")[0].split()) > 2
        ):
            found.append(_list_passage([block], bare, [listing]))
            section = Role.STORY
        elif "|" in block.text and block.text.count("|") > 1:
            while end < len(blocks) and "|" in blocks[end].text and not blocks[end].parted:
                end += 1
            found.append(
                _list_passage(blocks[at:end], bare, lists.table_lists([each.text for each in blocks[at:end]]))
            )
        elif (
            block.heading
            or _CREDIT.fullmatch(block.text)
            or (short and _is_title(block.text) and all(each.heading or each.lists for each in found))
        ):
            found.append(replace(_passage(block, Role.STORY, paragraph), heading=True))
            section = Role.STORY
        else:
            clues = [each for each in found if each.role is Role.CLUE]
            later = any(each.marked for each in blocks[at : end + 40])
            if (
                section is Role.CLUE
                and not block.marked
                and clues
                and not later
                and (
                    blocks[at - 1].marked
                    or (block.parted and len(clues) > 2 and clues[-1].paragraph == clues[-2].paragraph)
                )
            ):
                section = Role.STORY  # the clues are over
            announced = section is Role.CLUE and not block.text.endswith(":") and not (later and not clues)
            found += _prose(block, bare, paragraph, block.marked or announced)
        at = end
    return found


def _passage(block: Block, role: Role, paragraph: int) -> Passage:
    return Passage(
        block.start,
        block.end,
        block.text,
        role,
        block.line,
        paragraph=paragraph,
        alone=True,
        numbered=block.marked,
    )


def _list_name(head: Block, earlier: list[Passage]) -> str:
    """A whole sentence is no name; the heading above it may be one."""
    if len(head.text.split()) <= 5:
        return head.text.rstrip(": ")
    return earlier[-1].text[:MAX_NAME] if earlier and earlier[-1].heading else ""


def _list_passage(blocks: list[Block], bare: str, categories: list[Category]) -> Passage:
    start, end = blocks[0].start, blocks[-1].end
    role = Role.LIST if categories else Role.STORY
    return Passage(
        start, end, " ".join(bare[start:end].split()), role, blocks[0].line, tuple(categories), alone=True
    )


def _prose(block: Block, bare: str, paragraph: int, is_clue: bool) -> list[Passage]:
    pieces = layout.sentences(block, bare)
    found = []
    for asked, group in groupby(pieces, key=lambda piece: _is_question(piece.text)):
        run = list(group)
        role = Role.QUESTION if asked else Role.CLUE if is_clue else Role.STORY
        if role is Role.CLUE and block.marked and not any(is_setting(each.text) for each in run):
            run = [replace(run[0], end=run[-1].end, text=" ".join(each.text for each in run))]
        found += [replace(_passage(each, role, paragraph), alone=len(pieces) == 1) for each in run]
    return found


def _is_question(text: str) -> bool:
    return text.rstrip("\"”') ").endswith("?") or _ASKING.match(line_of(text[:200])) is not None


def _is_title(text: str) -> bool:
    verbs = (
        r"\b(is|are|was|lives?|has|drinks|keeps|owns|likes|sits|does|did|\w+n.t|not|than|next to)\b|[:=]\S|=="
    )
    return len(re.findall(r"\w\w+", text)) < 9 and not re.search(verbs, text, re.I) and not text.endswith(":")
