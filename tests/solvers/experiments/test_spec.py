import gzip
import random
from pathlib import Path

import pytest

from solvers import InputError, registry
from solvers.experiments.plan import make_plan
from solvers.experiments.spec import from_table
from solvers.experiments.spec_file import parse_spec, read_spec, spec_text
from solvers.parameters import Choice, Expression, Switch

SPEC = """\
version = 1
name = "Café"
seeds = 3
steps = ["n log n", 1000]
stop_at_optimum = true

[[instances]]
variables = 20
ratio = [3.5, 4]

[[instances]]
path = "data/new"
count = 2

[[algorithms]]
name = "walksat"
preset = ["classic", "classic-skc"]
[algorithms.parameters]
noise = [0.1, 0.5]
"""


def test_a_spec_says_what_was_written():
    spec = parse_spec(SPEC, base=Path("/base"))
    assert (spec.name, spec.seeds, spec.budgets.labels) == ("Café", (1, 2, 3), ("n log n", "1,000"))
    assert spec.families[0].sweep == {"variables": (20,), "ratio": (3.5, 4.0)}
    assert Path(spec.families[1].path).parts[-3:] == ("base", "data", "new")
    assert spec.grids[0].sweep == {"noise": (0.1, 0.5)}


@pytest.mark.parametrize(
    "saved",
    [
        pytest.param(SPEC.encode("utf-8-sig"), id="byte-order-mark"),
        pytest.param(SPEC.replace("\n", "\r\n").encode("utf-16"), id="notepad-unicode"),
        pytest.param(SPEC.encode("cp1252"), id="code-page"),
        pytest.param(SPEC.replace("\n", "\r").rstrip().encode(), id="old-mac"),
        pytest.param(SPEC.replace(" = ", "\xa0=\t").encode(), id="odd-spaces"),
        pytest.param(f"```toml\n{SPEC}```".encode(), id="markdown-fence"),
        pytest.param(gzip.compress(SPEC.encode()), id="gzip"),
        pytest.param(SPEC.replace("data/new", "data\\new").encode(), id="windows-path"),
        pytest.param(SPEC.replace("data/new", "data\\\\new").encode(), id="escaped-windows-path"),
        pytest.param(SPEC.replace('"walksat"', "“walksat”").encode(), id="curly-quotes"),
        pytest.param(SPEC.replace("true", "True").replace("seeds", "Seeds").encode(), id="capitals"),
        pytest.param(
            SPEC.replace("stop_at_", "stop-at-").replace("walksat", "WalkSAT").encode(), id="spelling"
        ),
    ],
)
def test_a_spec_reads_the_same_however_it_was_saved(saved, tmp_path):
    (tmp_path / "spec.toml").write_bytes(saved)
    assert read_spec(tmp_path / "spec.toml") == parse_spec(SPEC, base=tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("version = 1", "version = 2", 1, "version: this satgui reads version 1"),
        ("seeds = 3", "seed = 3", 3, "seed: unknown key; did you mean seeds?"),
        ("seeds = 3", "seeds = 0", 3, "seeds: must be a whole number"),
        ("seeds = 3", "seeds = [1, 1]", 3, "seeds: lists a value twice"),
        ("seeds = 3", "seconds = [1, 2]", 3, "seconds: list several budgets in steps or in seconds"),
        ("seeds = 3", "seconds = nan", 3, "seconds: must be a number"),
        ("seeds = 3", "seconds = 0,5", 3, "not valid TOML"),
        ('"n log n"', '"lots"', 4, "steps: must be a number"),
        ("[3.5, 4]", "[]", 9, "instances[1].ratio: list at least one value"),
        ("count = 2", "ratio = 4", 13, "instances[2].ratio: unknown key"),
        ("count = 2", 'kind = "chess"', 13, "instances[2].kind: must be one of formulas, random"),
        ('"walksat"', '"runsat"', 16, "algorithms[1].name: must be one of annealing"),
        ('"classic-skc"', '"best"', 17, "algorithms[1].preset: must be one of default"),
        ("[algorithms.parameters]\n", "", 18, "algorithms[1].noise: a parameter belongs under"),
        ("noise =", "nois =", 19, "algorithms[1].parameters.nois: unknown key; did you mean noise?"),
        ("0.5]", "7]", 19, "algorithms[1].parameters.noise: must be a number from 0 to 1, not 7"),
    ],
)
def test_a_mistake_is_refused_by_key_and_line(old, new, line, words):
    with pytest.raises(InputError) as refusal:
        parse_spec(SPEC.replace(old, new))
    assert words in str(refusal.value)
    assert refusal.value.line == line


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"instances": [{"path": "nowhere"}]}, r"instances\[1\].path: there is no file or folder"),
        ({"instances": [{"variables": 2}]}, r"instances\[1\]: clauses of k = 3"),
        ({"instances": [{"count": 10**6, "ratio": [1, 2]}]}, "more than 1,000,000 instances"),
        (
            {"algorithms": [{"name": "cdcl", "parameters": {"branching": "dlis", "decay": [0.8, 0.9]}}]},
            "decay: has no effect unless branching is vsids",
        ),
        ({"seeds": 10**6}, "seeds: .* the limit is 5,000,000"),
        (
            {
                "algorithms": [
                    {"name": "walksat", "parameters": {"tries": range(200), "flips_per_try": range(200)}}
                ]
            },
            "algorithms: .* settings",
        ),
    ],
)
def test_what_cannot_be_planned_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        make_plan(from_table({"instances": [{}], "algorithms": [{"name": "cdcl"}]} | change))


def test_a_parameter_without_effect_does_not_multiply_the_runs():
    sweep = {"branching": ["vsids", "dlis"], "decay": [0.8, 0.9]}
    plan = make_plan(from_table({"instances": [{}], "algorithms": [{"name": "cdcl", "parameters": sweep}]}))
    assert [setting.label for setting in plan.settings] == [
        "cdcl branching=vsids decay=0.8",
        "cdcl branching=vsids decay=0.9",
        "cdcl branching=dlis",
    ]


def test_folders_give_their_formulas_in_natural_order_and_in_turns(tmp_path):
    for name in (
        "a/f10.cnf",
        "a/f2.cnf",
        "a/f30.cnf",
        "b/g",
        "a-opt.dat",
        "a/README",
        "a/.hidden",
        "a/runs.csv",
    ):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("p cnf 1 1\n1 0\n")
    plan = make_plan(
        from_table({"instances": [{"path": tmp_path, "count": 2}], "algorithms": [{"name": "cdcl"}]})
    )
    assert [instance.name for instance in plan.instances] == ["a/f2.cnf", "b/g", "a/f10.cnf"]


def random_spec(rng, base):
    def values(parameter):
        if isinstance(parameter, Switch | Choice | Expression):
            pool = getattr(
                parameter, "choices", [True, False] if isinstance(parameter, Switch) else ["n^2", 7]
            )
        else:
            pool = [parameter.minimum, parameter.maximum]
        return rng.sample(list(pool), rng.randint(1, 2))

    def grid():
        algorithm = registry.algorithm(rng.choice(registry.NAMES))
        swept = rng.sample(algorithm.parameters, rng.randint(0, 1))
        preset = rng.choice(list(algorithm.presets))
        return {
            "name": algorithm.name,
            "preset": preset,
            "parameters": {each.name: values(each) for each in swept},
        }

    text = "".join(rng.choices("ab \"'#=[]é中“”", k=8))
    table = {
        "name": text + rng.choice(["", "\n\\"]),
        "seeds": rng.choice([1, 4, [0], [7, 2**40]]),
        "steps": rng.choice([5, ["n", 10**12]]),
        "seconds": rng.uniform(0.01, 9),
        "prove_optima": rng.random() < 0.5,
        "instances": [
            {"path": f"x{text}x"},
            {"ratio": [rng.random(), 4], "planted": [True, False], "count": 3},
        ],
        "algorithms": [grid() for _ in range(rng.randint(1, 3))],
    }
    return from_table(table, base=base)


def test_what_is_written_reads_back(tmp_path):
    rng = random.Random(1)
    for _ in range(150):
        spec = random_spec(rng, tmp_path)
        assert parse_spec(spec_text(spec)) == spec


def test_a_damaged_spec_gives_our_own_error():
    rng = random.Random(2)
    scraps = [
        "",
        "[",
        "]",
        "[[",
        '"',
        "\\",
        "=",
        "\n",
        "{a=1}",
        "-1",
        "1e999",
        "1979-05-27",
        "9" * 5000,
        "[" * 3000,
    ]
    refused = 0
    for _ in range(1500):
        start = rng.randrange(len(SPEC))
        try:
            parse_spec(SPEC[:start] + rng.choice(scraps) + SPEC[start + rng.randrange(8) :])
        except InputError:
            refused += 1
    assert refused > 1000


def test_any_value_in_any_place_gives_our_own_error():
    oddities = [None, True, -1, 1.5, 10**400, "", "\0", [], [[]], [{}], {}, {"a": 1}, float("inf")]
    refused = 0
    for odd in oddities:
        changes = [
            {key: odd} for key in ("version", "name", "seeds", "steps", "seconds", "instances", "algorithms")
        ]
        changes += [{"instances": [{key: odd}]} for key in ("kind", "path", "count", "variables", "ratio")]
        changes += [{"algorithms": [{"name": "cdcl", key: odd}]} for key in ("name", "preset", "parameters")]
        for change in changes:
            try:
                make_plan(from_table({"instances": [{}], "algorithms": [{"name": "cdcl"}]} | change))
            except InputError:
                refused += 1
    assert refused > 150


def test_a_huge_spec_is_refused():
    with pytest.raises(InputError, match="at most 1,048,576 characters"):
        parse_spec(SPEC + "#" * 2**20)
