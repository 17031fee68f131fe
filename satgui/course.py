"""The lessons of assets/lessons. docs/course.md describes their files."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from satgui.bundled import asset
from solvers import registry
from solvers.parameters import Settings
from solvers.questions.question import Form, Question, Verdict


@dataclass(frozen=True, eq=False)
class Stop:
    step: int
    text: str
    views: Sequence[str]  # the titles of one or two
    shows: str = ""  # words of the step's explanation, by which the tests hold the text to the run
    plots: bool = False
    select: Mapping[str, Sequence[int]] = field(default_factory=dict)  # variables and clauses, from 1
    ask: Sequence[str] = ()  # the topics of the run's own questions about the next step
    questions: Sequence[Question] = ()


@dataclass(frozen=True, eq=False)
class Lesson:
    name: str
    title: str
    chapter: str
    order: float
    summary: str
    file: str
    algorithm: str
    stops: Sequence[Stop]
    seed: int = 1
    settings: Settings = field(default_factory=dict)

    @property
    def path(self) -> Path:
        return asset(f"lessons/{self.file}")

    @property
    def all_settings(self) -> Settings:
        """Those of a saved run, so that a better default does not change what the text describes."""
        return registry.algorithm(self.algorithm).saved_settings(self.settings)


@cache
def lessons() -> dict[str, Lesson]:
    """By name, in the order of the course."""
    read = sorted(map(_read, asset("lessons").glob("*.toml")), key=lambda lesson: lesson.order)
    return {lesson.name: lesson for lesson in read}


def lesson_for(name: str) -> Lesson:
    """The one of this name, or else the first on the algorithm of this name."""
    return lessons().get(name) or next(each for each in lessons().values() if each.algorithm == name)


def after(lesson: Lesson) -> Lesson | None:
    course = list(lessons().values())
    return next(iter(course[course.index(lesson) + 1 :]), None)


def _read(path: Path) -> Lesson:
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    return Lesson(path.stem, stops=[_stop(**each) for each in data.pop("stops")], **data)


def _stop(questions: Sequence[dict[str, Any]] = (), **fields: Any) -> Stop:
    return Stop(questions=tuple(_question(**each) for each in questions), **fields)


def _question(prompt: str, right: dict[str, str], wrong: dict[str, str]) -> Question:
    """Each choice has its reason. They are sorted, so that their order gives nothing away."""
    verdicts = {choice: Verdict(choice in right, reason) for choice, reason in (right | wrong).items()}
    return Question(
        "choice", prompt, Form.CHOICE, next(iter(right)), verdicts.__getitem__, tuple(sorted(verdicts))
    )
