"""Any puzzle as a kind of instance for experiments."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from puzzles import registry
from puzzles.kind import PuzzleKind
from solvers.errors import InputError
from solvers.experiments import instances
from solvers.experiments.instances import FIRST_SEED, Family, Instance, Kind, digest_of, file_digest, files_at
from solvers.experiments.plan import spelled
from solvers.formula import Formula
from solvers.parameters import Settings

Found = tuple[str, int, str, Callable[[], Formula]]  # its set, number, file's digest and recipe


def _instances(kind: PuzzleKind[Any, Any], family: Family, values: Settings) -> Iterator[Instance]:
    # What a spec does not name stays out of names and digests, so a new parameter changes no old folder.
    others = [each.name for each in kind.generator if f"{{{each.name}}}" not in kind.set_name]
    unnamed = {"seed", *others} - (family.sweep.keys() - {"seed"})
    factors = {name: value for name, value in values.items() if name not in unnamed}
    swept = [f"{name}={spelled(values[name])}" for name in others if name in family.sweep]
    swept += [values[each.name] for each in kind.encoding if each.name in family.sweep]
    for group, number, digest, recipe in (_read if family.path else _generated)(kind, family, values):
        group = ", ".join([group, *swept])
        yield Instance(
            f"{group} #{number}", digest_of(digest, number, factors), {"set": group, **factors}, recipe
        )


def _read(kind: PuzzleKind[Any, Any], family: Family, values: Settings) -> Iterator[Found]:
    for file in files_at(family.path):
        try:
            entries = kind.read(file)[: family.count]
        except InputError as error:
            entries = [error]
        for number, entry in enumerate(entries, 1):
            refusal = str(entry.in_file(str(file))) if isinstance(entry, InputError) else ""
            recipe = partial(_refuse, refusal) if refusal else partial(_encoded, kind, values, entry)
            yield file.name, number, file_digest(file), recipe


def _generated(kind: PuzzleKind[Any, Any], family: Family, values: Settings) -> Iterator[Found]:
    for seed in family.seeds(values):
        yield kind.set_name.format(**values), seed, "", partial(_made, kind, values, seed)


def _made(kind: PuzzleKind[Any, Any], values: Settings, seed: int) -> Formula:
    return kind.encode(kind.generate(values, seed), values)


def _encoded(kind: PuzzleKind[Any, Any], values: Settings, puzzle: object) -> Formula:
    obstacle = kind.obstacle(puzzle)
    return _refuse(obstacle) if obstacle else kind.encode(puzzle, values)


def _refuse(cause: str) -> Formula:
    raise InputError(cause)


def _for_experiments(kind: PuzzleKind[Any, Any]) -> Kind:
    generator = (*kind.generator, FIRST_SEED)
    return Kind(kind.name, kind.plural, "optional", partial(_instances, kind), kind.encoding, generator)


KINDS = (*instances.KINDS, *(_for_experiments(registry.kind(name)) for name in registry.PUZZLES))
