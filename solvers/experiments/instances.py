"""The problems of an experiment. A kind of instance declares itself, so puzzles plug in from above."""

import glob
import hashlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import chain, product
from pathlib import Path
from typing import Any, Literal

from solvers.errors import InputError
from solvers.formats import sets
from solvers.formats.reader import read
from solvers.formats.sets import natural
from solvers.formula import Formula
from solvers.generate import PARAMETERS, random_ksat
from solvers.parameters import Integer, Parameter, Settings

Sweep = Mapping[str, tuple[Any, ...]]
"""The values to try for each named parameter."""

GENERATED_COUNT = 10


@dataclass(frozen=True)
class Instance:
    name: str
    digest: str  # of what it is made from, so that a changed file is noticed
    factors: Mapping[str, Any] = field(hash=False)  # what results can be grouped by
    # Builds the formula on a worker, so it must pickle. An instance read from a results folder has none.
    recipe: Callable[[], Formula] | None = field(default=None, compare=False, repr=False)

    def formula(self) -> Formula:
        assert self.recipe is not None
        return self.recipe()

    def portable(self) -> "Instance":
        """The same instance for a worker that cannot see our disk."""
        if isinstance(self.recipe, FormulaFile):
            return replace(self, recipe=partial(replace, self.recipe()))
        return self


@dataclass(frozen=True)
class Family:
    """One `[[instances]]` table of a spec."""

    kind: "Kind"
    path: str = ""
    count: int | None = None  # how many to generate, or the most to take from each folder or puzzle file
    sweep: Sweep = field(default_factory=dict)

    def combinations(self) -> Iterator[dict[str, Any]]:
        defaults = {each.name: each.default for each in self.kind.parameters_for(self.path)}
        return (defaults | values for values in combinations(self.sweep))

    def seeds(self, values: Settings) -> range:
        """One for each instance to generate."""
        return range(values["seed"], values["seed"] + (self.count or GENERATED_COUNT))


@dataclass(frozen=True)
class Kind:
    name: str
    title: str
    path: Literal["required", "optional", "never"]  # without a path, instances are generated
    instances: Callable[[Family, Settings], Iterator[Instance]]
    parameters: tuple[Parameter, ...] = ()
    generator: tuple[Parameter, ...] = ()  # more parameters, for generated instances only

    def parameters_for(self, path: str) -> tuple[Parameter, ...]:
        return self.parameters if path else (*self.generator, *self.parameters)


@dataclass(frozen=True)
class FormulaFile:
    path: Path

    def __call__(self) -> Formula:
        return read(self.path)


def combinations(sweep: Sweep) -> Iterator[dict[str, Any]]:
    return (dict(zip(sweep, values, strict=True)) for values in product(*sweep.values()))


def digest_of(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    try:
        if inside := sets.digest(path):
            return inside[:16]
        status = path.stat()
        return _content_digest(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    except OSError:
        return "unreadable"  # its runs will say why


@lru_cache(maxsize=2**16)  # the form counts its runs after each edit
def _content_digest(path: Path, *version: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def files_at(pattern: str, also_skip: str | None = None) -> list[Path]:
    """A file, a folder's files at any depth, or the matches of a wildcard; without the notes beside them."""
    if sets.exists(pattern):
        return [Path(pattern)]
    roots = [pattern] if Path(pattern).is_dir() else glob.glob(pattern, recursive=True)  # noqa: PTH207
    if not roots:
        raise InputError(f"there is no file or folder {pattern}")
    found = {
        file for root in map(Path, roots) for file in _files_under(root) if file.suffix.lower() != also_skip
    }
    if not found:
        raise InputError(f"there are no instances in {pattern}")
    return sorted(found, key=lambda file: (natural(file.as_posix()), file))


def _files_under(root: Path) -> Iterator[Path]:
    for file in root.rglob("*") if root.is_dir() else [root]:
        hidden = sets.is_hidden(file.relative_to(root).parts)
        if not hidden and not sets.is_companion(file.name) and file.is_file():
            yield file


def _files_in(file: Path) -> list[Path]:
    """An archive of many files counts as a folder."""
    try:
        paths = sets.paths_in(file)
    except InputError:
        return [file]  # its runs will say why
    return [file] if len(paths) == 1 else [Path(path) for path in paths]


def _formula_files(family: Family, _: Settings) -> Iterator[Instance]:
    taken: Counter[Path] = Counter()
    for file in chain.from_iterable(map(_files_in, files_at(family.path, also_skip=".csv"))):
        taken[file.parent] += 1
        if family.count is None or taken[file.parent] <= family.count:
            folder = file.absolute().parent.name
            yield Instance(f"{folder}/{file.name}", file_digest(file), {"set": folder}, FormulaFile(file))


def _random_formulas(family: Family, values: Settings) -> Iterator[Instance]:
    variables, ratio, k = values["variables"], values["ratio"], values["k"]
    if k > variables:
        raise InputError(f"clauses of k = {k} different variables need more than {variables} variables")
    flags = {name: values[name] for name in ("weighted", "planted")}
    group = " ".join([*(name for name, on in flags.items() if on), f"{k}-SAT n={variables} ratio={ratio:g}"])
    factors = {"set": group, "variables": variables, "ratio": ratio, "k": k, **flags}
    for seed in family.seeds(values):
        recipe = partial(random_ksat, variables, round(variables * ratio), k, seed=seed, **flags)
        yield Instance(f"{group} #{seed}", digest_of(factors, seed), factors, recipe)


FIRST_SEED = Integer("seed", 1, "The seed of the first instance; the others count on from it.", 0, 2**31 - 1)
FORMULAS = Kind("formulas", "Formula files", "required", _formula_files)
RANDOM = Kind("random", "Random k-SAT", "never", _random_formulas, generator=(*PARAMETERS, FIRST_SEED))
KINDS = (FORMULAS, RANDOM)
