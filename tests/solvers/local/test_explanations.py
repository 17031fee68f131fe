"""Each step, and what is said of it, against the algorithm's rule applied to the state before it."""

import math
from collections import Counter
from statistics import fmean

import pytest
from pytest import approx

import solvers
from solvers import Formula
from tests.formulas import random_formula
from tests.solvers.local.recount import State, busy_formula, watch


@pytest.mark.parametrize(
    ("formula", "settings", "odds"),
    [
        (busy_formula(), {}, lambda broken: 3.7**-broken),
        (random_formula(1, 20, 140), {}, lambda broken: (0.9 + broken) ** -2.06),
        (random_formula(1, 12, 200, (4,)), {}, lambda broken: 2.85**-broken),
        (random_formula(1, 12, 150, (2, 3, 9)), {"preset": "classic"}, lambda broken: 5.4**-broken),
        (busy_formula(), {"function": "polynomial", "offset": 1, "exponent": 3}, lambda b: (1 + b) ** -3),
        (busy_formula(), {"function": "exponential", "base": 2}, lambda broken: 2**-broken),
    ],
    ids=["5-SAT", "3-SAT", "4-SAT", "9-SAT", "own-polynomial", "own-exponential"],
)
def test_probsat(formula, settings, odds):
    search = solvers.start(formula, "probsat", **settings)
    for step in watch(search, 100):
        step.check_table()
        assert set(step.candidates) == step.drawn_variables()
        shares, chosen = [odds(broken) for broken in step.column("Break")], step.told.chosen
        assert step.column("g(break)") == approx(shares)
        assert step.told.facts["chance"] == approx(shares[chosen] / sum(shares))
        assert sum(shares[:chosen]) <= step.told.facts["draw"] * sum(shares) <= sum(shares[: chosen + 1])
    assert search.steps == 100


@pytest.mark.parametrize("preset", ["classic", "classic-aging", "classic-skc"])
def test_walksat(preset):
    formula, seen = busy_formula(), set()
    for step in watch(solvers.start(formula, "walksat", preset=preset)):
        step.check_table()
        assert set(step.candidates) == step.drawn_variables()
        aged = len(step.before.false) / formula.clauses
        noise = {"classic": 0.3, "classic-aging": aged, "classic-skc": 0.567}[preset]
        assert step.told.facts["noise"] == approx(noise)
        skc = preset == "classic-skc"
        costs = step.column("Break") if skc else [-step.before.score(each) for each in step.candidates]
        kind = "free" if skc and 0 in costs else "noisy" if step.told.facts["draw"] < noise else "greedy"
        assert step.told.kind == kind
        assert kind == "noisy" or costs[step.told.chosen] == min(costs)
        seen.add(kind)
    assert seen == {"noisy", "greedy"} | ({"free"} if skc else set())


def test_adaptive_novelty():
    formula, seen = busy_formula(), Counter()
    search = solvers.start(formula, "walksat", preset="classic-novelty")
    noise, changed_at, false_then = 0.0, 0, len(State(formula, search.assignment).false)
    proper = sum(
        not clause & {-each for each in clause} for clause in State(formula, search.assignment).clauses
    )
    for step in watch(search, 600):
        step.check_table()
        assert set(step.candidates) == step.drawn_variables()
        assert step.told.facts["noise"] == approx(noise)
        ages = step.last_flipped
        assert step.column("Last flipped") == [ages[each] or "never" for each in step.candidates]
        ranked = sorted(step.candidates, key=lambda each: (-step.before.score(each), ages[each]))
        repeats = len(ranked) > 1 and 0 < ages[ranked[0]] == max(ages[each] for each in ranked)
        second = repeats and step.told.facts["draw"] < noise
        if step.told.kind != "noisy":
            assert (step.told.kind, step.variable) == ("second best" if second else "greedy", ranked[second])
        seen[step.told.kind] += 1
        false = len(step.after.false)
        if false < false_then or step.number - changed_at > proper / 6:
            noise += -noise / 10 if false < false_then else (1 - noise) / 5
            changed_at, false_then = step.number, false
    assert seen["second best"] > 20 > seen["noisy"] > 0


@pytest.mark.parametrize("preset", ["default", "classic"])
def test_gsat(preset):
    search, seen = solvers.start(busy_formula(), "gsat", preset=preset, flips_per_try=40), set()
    for step in watch(search, 150):
        seen.add(step.told.kind)
        assert (step.told.kind == "restart") == (step.number % 41 == 0)
        if step.told.kind == "restart":
            continue
        step.check_table()
        scores, facts = [step.before.score(each) for each in step.free], step.told.facts
        assert (facts["best"], facts["tied"]) == (max(scores), scores.count(max(scores)))
        assert step.told.kind == ("noisy" if facts["draw"] < search.settings["noise"] else "greedy")
        if step.told.kind == "greedy":
            assert step.before.score(step.variable) == max(scores)
            assert step.column("Make − break") == sorted(scores, reverse=True)[:10]
        elif preset == "default":
            assert step.variable in step.drawn_variables()
    assert seen == {"greedy", "noisy", "restart"}


def check_metropolis(step, change, temperature):
    facts = step.told.facts
    chance = math.exp(min(change / temperature, 0))
    assert (facts["change"], facts["temperature"], facts["chance"]) == approx((change, temperature, chance))
    assert step.told.kind == ("accepted" if facts["draw"] < chance else "rejected")
    step.check_table(taken=step.told.kind == "accepted")


def test_default_annealing():
    formula = busy_formula(weighted=True)
    settings = {"start_temperature": 2, "cooling": 0.5, "end_temperature": 0.1, "steps_per_temperature": 6}
    search = solvers.start(formula, "annealing", **settings)
    # Round k has k times as many proposals at each temperature, and a reheating (None) follows it.
    levels = [2, 1, 0.5, 0.25, 0.125]
    schedule = [level for k in range(1, 6) for level in [*sorted(levels * 6 * k, reverse=True), None]]
    price = search.readings()["price"]
    for step, temperature in zip(watch(search, len(schedule)), schedule, strict=True):
        if temperature is None:
            assert step.told.kind == "restart"
            assert step.after.values == step.before.values
            assert step.told.facts["price"] > price or step.before.false
            assert step.told.facts["price"] != price
            price = step.told.facts["price"]
            continue
        unit = fmean(weight for each in step.free if (weight := step.before.weights[each]))
        change = step.before.score(step.variable) + price * step.before.gain(step.variable) / unit
        check_metropolis(step, change, temperature)
        assert not step.told.clauses or step.variable in step.drawn_variables()


@pytest.mark.parametrize(("k", "cache"), [(5, True), (0, True), (10, False)])
def test_classic_annealing(k, cache):
    formula = random_formula(3, 10, 30, weighted=True)
    settings = {"normalisation": k, "neighbour_cache": cache, "steps_per_temperature": 3}
    search, borders = solvers.start(formula, "annealing", preset="classic-mn", **settings), set()
    for step in watch(search, 1000):
        before, proposed = step.before, State(formula, step.before.flipped(step.variable))
        old, new = (-len(state.false) or state.weight for state in (before, proposed))
        scale = sum(before.weights) / k if k and not (before.false and proposed.false) else 1
        check_metropolis(step, (new - old) / scale, 3 * 0.95 ** ((step.number - 1) // 3))
        borders.add((bool(before.false), bool(proposed.false)))
    assert len(borders) == 4
    assert search.finished
    assert search.steps == 3 * math.ceil(math.log(0.01 / 3, 0.95))


def test_the_neighbour_cache_proposes_the_highest_count():
    counts = Counter()
    for step in watch(solvers.start(busy_formula(), "annealing", preset="classic"), 100):
        found = Counter(abs(each) - 1 for clause in step.before.false for each in step.before.clauses[clause])
        counts += found
        assert counts[step.variable] == max(counts[each] for each in found)
        counts[step.variable] = 0
    assert step.number == 100


@pytest.mark.parametrize(
    ("neighbours", "tenure", "ranking"),
    [("all", "unlimited", "classic"), ("uniform", "2", "classic-weight"), ("by-weight", "n", "classic")],
)
def test_classic_tabu(neighbours, tenure, ranking):
    formula = random_formula(3, 8, 24, weighted=True)
    settings = {"neighbours": neighbours, "tenure": tenure, "ranking": ranking, "budget": 900, "restarts": 2}
    search = solvers.start(formula, "tabu", preset="classic", **settings)
    visited, evaluated, restarts, barred = {tuple(search.assignment.tolist()): 0}, 0, [], 0
    lasts = {"unlimited": math.inf, "2": 2, "n": 8}[tenure]

    def value(state):
        return (0 if state.false else state.weight, -len(state.false), state.weight * (ranking != "classic"))

    for step in watch(search, 1000):
        if step.told.kind == "restart":
            restarts.append(evaluated // 300)
        else:
            step.check_table()
            assert len(step.candidates) == step.told.facts["listed"] == (8 if neighbours == "all" else 3)
            evaluated += len(step.candidates)
            states = [State(formula, step.before.flipped(each)) for each in step.candidates]
            tabu = [
                each.values in visited and step.number - 1 - visited[each.values] <= lasts for each in states
            ]
            assert [cell != "no" for cell in step.column("Was tabu")] == tabu
            assert step.column("Satisfied") == [24 - len(state.false) for state in states]
            assert step.column("Model's weight") == [value(state)[0] for state in states]
            allowed = [value(state) for state, is_tabu in zip(states, tabu, strict=True) if not is_tabu]
            assert step.told.kind == ("flip" if allowed else "all tabu")
            assert not allowed or (not tabu[step.told.chosen] and value(step.after) == max(allowed))
            barred += sum(tabu)
        visited[step.after.values] = step.number
    assert barred > 20
    assert restarts == [1, 2]
    assert search.finished
    assert 900 <= evaluated == search.result().statistics["evaluated"] < 908


def test_default_tabu():
    formula, seen = random_formula(4, 10, 36, weighted=True), set()
    for seed in range(20):
        search = solvers.start(formula, "tabu", seed=seed, tenure=7, tenure_spread=0)
        best, price = (-math.inf, 0), search.readings()["price"]
        for step in watch(search, 25):
            step.check_table()
            before, candidates, ages = step.before, step.candidates, step.last_flipped
            best = max(best, (-len(before.false), 0 if before.false else before.weight))
            heavier = {each for each in step.free if before.gain(each) > 0 and len(before.false) <= 1}
            assert set(candidates) == (step.drawn_variables() if before.false else set()) | heavier
            unit, wear = fmean(filter(None, before.weights)), 0.5 / (1 + step.number / 10)
            values = [
                before.score(v) + price * before.gain(v) / unit - wear * step.flips[v] for v in candidates
            ]
            assert step.column("Value") == approx(values)
            tabu = [ages[each] > 0 and step.number - ages[each] <= 7 for each in candidates]
            assert [cell != "no" for cell in step.column("Was tabu")] == tabu
            states = [State(formula, before.flipped(each)) for each in candidates]
            records = [(-len(state.false), 0 if state.false else state.weight) > best for state in states]
            allowed = [row for row in range(len(candidates)) if records[row] or not tabu[row]]
            chosen = step.told.chosen
            assert step.told.kind == ("all tabu" if not allowed else "aspiration" if tabu[chosen] else "flip")
            if allowed:
                assert chosen in allowed
                assert values[chosen] == approx(max(values[row] for row in allowed))
            else:
                assert ages[step.variable] == min(ages[each] for each in candidates)
            seen.add(step.told.kind)
            price *= 0.99 if step.after.false else 1.1
    assert seen == {"flip", "aspiration", "all tabu"}


@pytest.mark.parametrize("weighted", [False, True], ids=["plain", "weighted"])
def test_weighting(weighted):
    formula, seen = busy_formula(weighted), set()
    settings = {
        "lower_after": 7,
        "vary_lowering": False,
        "noise": 0.1,
        "sideways": 0.4,
        "pull_step": 0.25,
        "pull_cap": 1,
    }
    search = solvers.start(formula, "weighting", **settings)
    costs, pulls, raises = Counter(dict.fromkeys(range(formula.clauses), 1)), Counter(), 0
    for step in watch(search, 400):
        before, kind = step.before, step.told.kind
        unit = fmean([weight for each in step.free if (weight := before.weights[each])] or [1])
        gains = {}
        for each in step.free:
            make, broken = before.make_and_break(each, costs.get)
            gains[each] = make - broken + before.gain(each) / unit * 0.25 * pulls[each]
        assert (kind == "lower") == (raises == 7)
        assert kind == "lower" or (kind == "greedy") == (max(gains.values()) > 0)
        if kind in ("greedy", "sideways", "noisy"):
            step.check_table(costs.get)
            assert step.column("Gain") == approx([gains[each] for each in step.candidates])
            assert kind == "noisy" or gains[step.variable] == approx(max(*gains.values(), 0))
            assert not step.told.clauses or step.variable in step.drawn_variables()
        elif kind == "raise":
            costs.update(before.false)
            assert list(step.told.clauses) == sorted(before.false)[:10] != []
            assert step.column("New search weight") == [costs[clause] for clause in step.told.clauses]
        elif kind == "pull":
            wanting = [each for each in step.free if before.gain(each) > 0 and pulls[each] < 4]
            pulls.update(wanting)
            assert not before.false
            assert step.told.facts["changed"] == len(wanting)
            assert step.column("New pull") == approx(
                [before.gain(v) / unit / 4 * pulls[v] for v in step.candidates]
            )
        else:
            assert step.told.facts["changed"] == sum(cost > 1 for cost in costs.values())
            for counter in (costs, pulls):
                counter.subtract([key for key, amount in counter.items() if amount > 1])
        raises = 0 if kind == "lower" else raises + (kind in ("raise", "pull"))
        seen.add(kind)
    shown = search.stepper.insight(True).clauses["Search weight"]
    assert all(shown[clause] in (cost, 0 if cost == 1 else cost) for clause, cost in costs.items())
    assert seen >= {"greedy", "noisy", "raise", "lower", "pull" if weighted else "sideways"}


@pytest.mark.parametrize("name", ["annealing", "tabu", "gsat", "walksat", "probsat", "weighting"])
def test_puzzles_speak_their_own_words(name):
    plain = busy_formula()
    words = {
        "names": [f"cell {number} is 7" for number in range(26)],
        "negations": [f"cell {number} is not 7" for number in range(26)],
        "labels": [f"rule {number} holds" for number in range(plain.clauses)],
    }
    formula = Formula(26, plain.literals, plain.starts, **words)
    search = solvers.start(formula, name)
    for step in watch(search, 60):
        assert "clause 1" not in step.told.text
        assert "¬" not in str(step.told)
        for variable in step.told.variables:
            meaning = words["negations" if step.before.values[variable] else "names"][variable]
            assert f"to “{meaning}”" in step.told.text
        for clause in step.told.clauses:
            assert f"“rule {clause} holds”" in str(step.told)
    assert search.steps == 60
