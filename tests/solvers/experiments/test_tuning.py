import math
from contextlib import closing

import pytest

from solvers import InputError, registry
from solvers.experiments.folder import open_results
from solvers.experiments.plan import make_plan
from solvers.experiments.runner import Experiment
from solvers.experiments.spec import from_table
from solvers.experiments.spec_file import parse_spec, spec_text
from solvers.experiments.tuning import Tuner
from solvers.experiments.variation import Variation
from solvers.progress import Cancelled
from tests.experiments import TUNING, run_here, timeless


def test_racing_finds_a_hidden_optimum_and_drops_poor_settings_early():
    algorithms = [{"name": "annealing", "parameters": {"reheat": False, "focus": [0.2, 0.4]}}]
    plan = make_plan(from_table(TUNING | {"steps": 10**6, "algorithms": algorithms, "tune": {"runs": 3000}}))
    tried = []

    def perform(trials):
        tried.extend(trials)
        efforts = (abs(math.log(each["start_temperature"] / 300)) + seed % 3 for _, each, seed in trials)
        return [
            {"variables": 9, "reports": [{"status": "satisfiable", "best_step": 1000 * each}]}
            for each in efforts
        ]

    rounds = list(Tuner(plan, perform).rounds())
    assert 200 < rounds[-1].winner["start_temperature"] < 450
    assert 2000 < rounds[-1].runs == len(tried) <= 3000
    assert len(tried) / sum(len(each.penalties) for each in rounds) < 16
    assert {instance for instance, _, _ in tried} == set(plan.tuning.instances)
    assert {each.digest for each in plan.instances}.isdisjoint(each.digest for each in plan.tuning.instances)
    assert not any(each["reheat"] for _, each, _ in tried)
    assert all(each["focus"] == 0.9 or 0.2 <= each["focus"] <= 0.4 for _, each, _ in tried)


@pytest.mark.parametrize("name", registry.NAMES)
def test_every_parameter_varies_within_its_range(name):
    algorithm = registry.algorithm(name)
    walk = [algorithm.settings()]
    variation = Variation(algorithm, dict.fromkeys(walk[0], ()))
    for _ in range(300):
        walk.append(variation.near(walk[-1]))
        assert algorithm.settings(overrides=walk[-1]) == walk[-1]
    assert all(len({each[parameter] for each in walk}) > 1 for parameter in walk[0])


def test_it_resumes_and_is_reused_to_the_same_end(tmp_path):
    whole = run_here(TUNING, tmp_path / "whole")
    assert [each.preset for each in whole.plan.settings] == ["classic-mn", "default", "tuned"]
    assert whole.plan.settings[-1].parameters != whole.plan.settings[0].parameters

    def cancel(share):
        if share and share > 0.4:
            raise Cancelled

    with pytest.raises(Cancelled):
        run_here(TUNING, tmp_path / "halves", progress=cancel)
    assert open_results(tmp_path / "halves")[1].is_tuning
    with (tmp_path / "halves" / "tuning.jsonl").open("a") as journal:
        journal.write('{"instance": "cut sho')
    resumed = run_here(TUNING, tmp_path / "halves")
    assert (resumed.plan, resumed.notes.rounds) == (whole.plan, whole.notes.rounds)
    assert timeless(resumed) == timeless(whole) == timeless(open_results(tmp_path / "halves")[1])
    assert (tmp_path / "halves" / "tuning.jsonl").read_text().count("\n") == whole.notes.searched
    with closing(Experiment(from_table(TUNING), tmp_path / "again", reuse=[tmp_path / "whole"])) as again:
        again.run(progress=lambda share: share is None or pytest.fail("a worker was started"))
    assert again.reused == whole.notes.searched + whole.plan.runs
    with pytest.raises(InputError, match="settings for tuning differ"):
        Experiment(from_table(TUNING | {"tune": {"runs": 999}}), tmp_path / "whole")


def test_a_small_space_is_soon_exhausted(tmp_path):
    table = TUNING | {"algorithms": [{"name": "cdcl"}], "tune": {"parameters": "restarts"}}
    assert run_here(table, tmp_path).notes.searched < 20
    assert parse_spec(spec_text(from_table(table))) == from_table(table)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"steps": "unlimited"}, "needs a limit"),
        ({"instances": [{"count": 1}, {"count": 1}]}, "two different instances"),
        ({"algorithms": [{"name": "cdcl"}, {"name": "dpll"}]}, "exactly one algorithm"),
        ({"tune": {"parameters": ["colling"]}}, "colling is not one of"),
        ({"tune": {"run": 5}}, "did you mean runs"),
        ({"algorithms": [{"name": "annealing"}], "tune": {"parameters": "normalisation"}}, "no parameter"),
    ],
)
def test_refusals(change, words):
    with pytest.raises(InputError, match=words):
        make_plan(from_table(TUNING | change))
