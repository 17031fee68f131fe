import json
import random
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from solvers import InputError
from solvers.experiments.folder import Journal, open_results
from solvers.experiments.plan import make_plan
from solvers.experiments.runner import Experiment
from solvers.experiments.spec import from_table
from solvers.experiments.statistics import summarise

SAMPLE = Path(__file__).parent / "results-version-1"


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(SAMPLE, tmp_path / "results"))


def test_the_first_version_still_opens():
    table, results = open_results(SAMPLE)
    assert from_table(table).name == "Kept sample"
    assert (results.finished, list(results.failures.values())) == (
        8,
        ["two workers died during this run (signal 9)"],
    )
    entries = summarise(results, ["algorithm"]).dictionaries()
    assert [(entry["algorithm"], entry["runs"], entry["success"]) for entry in entries] == [
        ("annealing", 4, 1.0),
        ("cdcl", 3, 1.0),
    ]


def test_a_later_version_is_refused(folder):
    manifest = json.loads((folder / "experiment.json").read_text())
    (folder / "experiment.json").write_text(json.dumps(manifest | {"version": 2}))
    with pytest.raises(InputError, match="reads version 1, not 2"):
        open_results(folder)


def test_damage_costs_a_line_or_gives_our_own_error(folder):
    rng = random.Random(3)
    scraps = [b"", b"\0", b"null", b"[]", b'"x"', b"-1", b"1e999", b"9" * 30, b"{}", b"\xff", b"true"]
    for name in ("runs.jsonl", "experiment.json"):
        sound, outcomes = (folder / name).read_bytes(), set()
        for _ in range(250):
            start = rng.choice([place for place in range(len(sound)) if sound[place] == ord(":")]) + 1
            end = min(place for mark in (b",", b"}", b"\n") if (place := sound.find(mark, start)) >= 0)
            (folder / name).write_bytes(sound[:start] + rng.choice(scraps) + sound[end:])
            try:
                results = open_results(folder)[1]
            except InputError:
                outcomes.add("refused")
                continue
            summarise(results, results.factors).dictionaries()
            outcomes.add(len(list(results.dictionaries())) // 2)
        (folder / name).write_bytes(sound)
        assert outcomes == {7, 8} if name == "runs.jsonl" else "refused" in outcomes


def test_two_experiments_cannot_share_a_folder(tmp_path):
    spec = from_table({"instances": [{}], "algorithms": [{"name": "cdcl"}]})
    with (
        closing(Experiment(spec, tmp_path)),
        pytest.raises(InputError, match="another experiment is running"),
    ):
        Experiment(spec, tmp_path)
    Experiment(spec, tmp_path).close()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"seeds": 2}, "seeds"),
        ({"steps": 5}, "budgets"),
        ({"instances": [{"ratio": 3}]}, "instances"),
        ({"algorithms": [{"name": "cdcl", "parameters": {"decay": 0.8}}]}, "algorithms or parameters"),
        ({"stop_at_optimum": True}, "options for optima"),
    ],
)
def test_a_folder_refuses_a_different_experiment(change, words, tmp_path):
    table = {"instances": [{}], "algorithms": [{"name": "cdcl"}]}
    Experiment(from_table(table), tmp_path).close()
    before = (tmp_path / "experiment.json").read_bytes()
    with pytest.raises(InputError, match=f"holds a different experiment .its {words} differ"):
        Experiment(from_table(table | change), tmp_path)
    assert (tmp_path / "experiment.json").read_bytes() == before
    Experiment(from_table(table | {"name": "Only renamed"}), tmp_path).close()


def test_someone_elses_table_is_not_overwritten(tmp_path):
    (tmp_path / "summary.csv").write_text("mine")
    with pytest.raises(InputError, match=r"summary\.csv of something else"):
        Experiment(from_table({"instances": [{}], "algorithms": [{"name": "cdcl"}]}), tmp_path)


def test_a_full_disk_names_the_file(tmp_path):
    resource = pytest.importorskip("resource")
    spec, limits = (
        from_table({"instances": [{}], "algorithms": [{"name": "cdcl"}]}),
        resource.getrlimit(resource.RLIMIT_FSIZE),
    )
    journal = Journal(tmp_path, spec, make_plan(spec))
    resource.setrlimit(resource.RLIMIT_FSIZE, (10, limits[1]))
    try:
        with pytest.raises(OSError, match=r"runs\.jsonl"), closing(journal):
            journal.add({"run": 0, "failure": "too long for the room that is left"})
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert open_results(tmp_path)[1].finished == 0
