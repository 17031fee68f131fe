import pytest

import solvers
from solvers import ParameterError, registry
from solvers.expression import UNLIMITED, evaluate
from solvers.parameters import Choice, Expression, Integer, Real, Switch
from tests.formulas import random_formula


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("n^3", 4096),
        ("n log n", 64),
        ("N LOG N", 64),
        ("400n", 6400),
        ("2(n+1)", 34),
        ("n^2 log(n)", 1024),
        ("n/10", 2),
        ("1e3", 1000),
        ("sqrt n", 4),
        ("unlimited", UNLIMITED),
        ("9^9^9", UNLIMITED),
    ],
)
def test_expressions_in_n(text, value):
    assert evaluate(text, 16) == value


@pytest.mark.parametrize(
    ("parameter", "good", "value", "bad"),
    [
        (Switch("s", True, ""), "Off", False, ["maybe", 2]),
        (Choice("c", "a", "", ("a", "b")), " B", "b", ["c", ""]),
        (Real("r", 0.5, "", 0, 1), "1e-1", 0.1, ["nan", "1.5", "half", None]),
        (Integer("i", 1, "", 0, 10**6), "1e3", 1000, ["1.5", "-1", "inf", "nan", True]),
        (Expression("e", "n", ""), 20, "20", ["m", "n +", "", "__import__('os')", "(" * 500]),
    ],
)
def test_a_parameter_takes_its_text_and_names_itself_when_it_refuses(parameter, good, value, bad):
    assert parameter.parse(good) == value
    for entry in bad:
        with pytest.raises(ParameterError, match=f"^{parameter.name} must be"):
            parameter.parse(entry)


@pytest.mark.parametrize(
    ("name", "keywords", "message"),
    [
        ("nope", {}, "no algorithm 'nope'"),
        ("walksat", {"preset": "nope"}, "no preset 'nope'"),
        ("walksat", {"nope": 1}, "no parameter 'nope'"),
    ],
)
def test_unknown_names_are_refused(name, keywords, message):
    with pytest.raises(ParameterError, match=message):
        solvers.start(random_formula(1), name, **keywords)


@pytest.mark.parametrize("name", registry.NAMES)
def test_a_declaration_is_complete(name):
    algorithm = registry.algorithm(name)
    assert algorithm.name == name
    assert next(iter(algorithm.presets)) == "default"
    assert all(parameter.help for parameter in algorithm.parameters)
    declared = {parameter.name for parameter in algorithm.parameters}
    assert all(set(each.when) <= declared for each in (*algorithm.parameters, *algorithm.series))
    for preset in algorithm.presets:
        settings = algorithm.settings(preset)
        assert algorithm.settings(overrides=settings) == settings


@pytest.mark.parametrize("name", registry.NAMES)
def test_every_parameter_runs_at_its_extremes(name):
    formula = random_formula(3, 30, 125, weighted=True)
    algorithm = registry.algorithm(name)
    for parameter in algorithm.parameters:
        if isinstance(parameter, Real | Integer):
            values = parameter.minimum, parameter.maximum
        else:
            values = getattr(
                parameter, "choices", ("0", "1") if isinstance(parameter, Switch) else ("0", "unlimited")
            )
        in_effect = {other: wanted[0] for other, wanted in parameter.when.items()}
        for value in values:
            try:
                search = solvers.start(formula, name, **in_effect, **{parameter.name: value})
            except ParameterError as refusal:
                assert parameter.name in str(refusal).replace(" ", "_").lower()
                continue
            assert search.advance(300) == 300 or search.finished
            assert "nan" not in search.explain().text.split()
            search.result()
