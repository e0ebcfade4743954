"""Weights for a threshold that is fixed, and the audit of a plan."""

import random
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise

import numpy as np
import pytest
from hypothesis import given, strategies as st

import exactvote as ev
from exactvote.engines.annealing import kernels
from exactvote.engines.annealing.terms import Aim, Style, terms_of
from exactvote.model.target import MEASURES
from tests import definitions, strategies

pytestmark = pytest.mark.slow

TOWNS = {"A": 5200, "B": 3100, "C": 2900, "D": 1800, "E": 400}
LINE = ",".join(f"{name}:{people}" for name, people in TOWNS.items())
COUNTY = [random.Random(town).randrange(700, 9_000) for town in range(14)]


def errors(power, shares):
    gaps = [own - share for own, share in zip(power, shares)]
    return {
        "sigma": sum(gap**2 for gap in gaps) / len(gaps),  # squared
        "absolute": sum(map(abs, gaps)),
        "relative": max(abs(gap / share) for gap, share in zip(gaps, shares) if share),
        "range": max(gaps) - min(gaps),
    }


def linear(populations):
    return [Fraction(people, sum(populations)) for people in populations]


def needed(total, share, strict):
    return next(votes for votes in range(1, total + 2) if (votes > share * total if strict else votes >= share * total))


@pytest.mark.parametrize("target", ["sqrt", "linear"])
@given(strategies.games(strategies.small, 6), st.data())
def test_the_errors_of_any_plan_follow_their_definitions(target, game, data):
    weights, quota, least = game
    people = data.draw(
        st.lists(st.sampled_from([0, 1, 2, 4, 8, 9, 50, 977]), min_size=len(weights), max_size=len(weights)).filter(any)
    )
    body = ev.load({"votes": weights, "population": people})
    result = ev.power(ev.game(body, share=quota / sum(weights), member_quota=least, target=target))
    shares = linear(people) if target == "linear" else definitions.root_shares(people)
    power = definitions.indices(definitions.winners(weights, quota, least), len(weights))["banzhaf"]
    found, expected = result.errors._replace(sigma=result.errors.sigma**2)._asdict(), errors(power, shares)
    if any(own and not share for own, share in zip(power, shares)):
        assert found.pop("relative") is None
    assert all(definitions.close(found[name], expected[name]) for name in found)
    assert result.votes_needed == needed(sum(weights), quota / sum(weights), False)


def test_an_existing_plan_is_audited_as_a_designed_one_is(cli, save):
    path = save("town,population,votes\nA,6000,2\nB,3000,1\nC,1000,1\n")
    found = cli("power", path, "--target", "linear", "--format", "json").json
    assert found["votes_needed"] == "3"
    assert {name: found["errors"][name] for name in MEASURES[1:]} == {
        "absolute": "1/5",
        "relative": "1",
        "range": "1/5",
    }
    assert [(own["population"], own["points_off"], own["percent_off"]) for own in found["members"]] == [
        *[("6000", "0", "0"), ("3000", "-10", "-100/3"), ("1000", "10", "100")]
    ]
    designed = cli("design", path, "--target", "linear", "--share", "majority", "--scale", 4)
    for page in (cli("power", path, "--target", "linear").out, designed.out):
        assert "3 of 4" in page and "relative error  100.0%" in page
        assert ["B", "3000", "0.300000", "1", "1", "0.200000", "-10.0000", "-33.333"] in (
            line.split()[:8] for line in page.splitlines()
        )
    assert "A has a veto; --no-veto" in designed.err


@pytest.mark.parametrize("index", ["banzhaf", "shapley_shubik"])
@given(st.lists(st.integers(1, 30), min_size=2, max_size=7), st.data())
def test_the_kernel_follows_each_change_of_a_weight(index, weights, data):
    """After a chain, the error that it reports is that of the plan which it reports."""
    weights, n = sorted(weights), len(weights)
    least, measure = data.draw(strategies.member_quotas(n)), data.draw(st.integers(0, 3))
    shares, slacks = linear(range(3, n + 3)), np.array([total // 3 for total in range(n, 300)])
    terms = terms_of(n, least, index != "banzhaf")
    aim = Aim(np.array(shares, float), np.ones(n, np.int64), measure, terms, n, slacks, True, False, False, 1.0)
    found = np.array(weights)
    faults, error, slack = kernels.anneal(found, sum(weights) // 3, aim, Style(500, 7, 2, 0.5, 0.5), np.empty(n))
    power = definitions.indices(definitions.winners(found.tolist(), found.sum() - slack, least), n)[index]
    expected = errors(power, shares)[MEASURES[measure]]
    assert slack == found.sum() // 3 and faults == power.count(0)
    assert error == pytest.approx(float(expected) if measure else float(n * expected) ** 0.5, abs=1e-12)


@pytest.mark.parametrize(
    "asked",
    [
        *({"minimize": measure} for measure in MEASURES),
        {"share": Fraction(1, 2), "strict": True},
        {"share": Fraction(3, 4), "no_veto": True, "minimize": "relative"},
        {"share": Fraction(3, 4), "minimize": "relative"},
        {"index": "shapley_shubik", "minimize": "absolute"},
        {"member_quota": 4, "minimize": "range"},
        {"max_scale": None, "scale": 13, "minimize": "absolute"},
        {"share": None, "minimize": "relative"},
        {"share": None, "min_efficiency": "0.4"},
    ],
    ids=str,
)
def test_a_small_county_gets_the_best_plan_that_there_is(asked):
    asked = {"share": Fraction(2, 3), "max_scale": 14, "minimize": "sigma", "index": "banzhaf"} | asked
    people, least, merits = sorted(TOWNS.values()), asked.get("member_quota", 0), {}
    for weights in combinations_with_replacement(range(1, 11), 5):
        total = sum(weights)
        if total == asked["scale"] if "scale" in asked else total <= 14:
            quotas = (
                [needed(total, asked["share"], asked.get("strict"))]
                if asked["share"]
                else range(total // 2 + 1, total + 1)
            )
            for quota in quotas:
                won = definitions.winners(weights, quota, least)
                power, has_veto = definitions.indices(won, 5)[asked["index"]], len(won) in definitions.swings(won, 5)
                if (
                    all(power)
                    and not (has_veto and asked.get("no_veto"))
                    and len(won) >= 32 * Fraction(asked.get("min_efficiency", 0))
                ):
                    merits[weights, quota] = errors(power, linear(people))[asked["minimize"]]
    plan = ev.design_weights(people, target="linear", **asked, budget=30_000, check=True)
    reported = plan.errors.sigma**2 if asked["minimize"] == "sigma" else getattr(plan.errors, asked["minimize"])
    assert merits[plan.weights, plan.quota] == min(merits.values()) == reported
    assert plan.quota in plan.interval and plan.checked


@given(strategies.vectors(st.one_of(st.integers(0, 3), st.integers(1, 10**7)), 7), st.data())
def test_plans_keep_their_promises(people, data):
    share, most = data.draw(st.fractions(Fraction(1, 4), 1, max_denominator=12)), data.draw(st.integers(7, 60))
    kind, least = data.draw(st.sampled_from(["scale", "max_scale"])), data.draw(strategies.member_quotas(len(people)))
    asked = {kind: most, "minimize": data.draw(st.sampled_from(MEASURES)), "member_quota": least}
    plan = ev.design_weights(people, share=share, target="linear", **asked, budget=data.draw(st.sampled_from([1, 600])))
    pairs = sorted(zip(people, plan.weights))
    assert all(
        light == heavy if small == large else light <= heavy for (small, light), (large, heavy) in pairwise(pairs)
    )
    assert plan.quota == needed(int(sum(plan.weights)), share, False) and sum(plan.weights) <= most
    assert plan.swings == definitions.swings(definitions.winners(plan.weights, plan.quota, least), len(people))
    if kind == "max_scale":  # where equal weights are always possible
        assert all(swings for swings, own in zip(plan.swings, people) if own)
    elif len(set(people)) == len(people):
        assert sum(plan.weights) == most or not all(plan.swings)


def test_a_seed_gives_the_same_plan_whatever_the_threads():
    def plan(seed, jobs):
        limits = ev.Resources(jobs=jobs)
        return ev.design_weights(
            COUNTY, share="2/3", max_scale=3000, seed=seed, budget=20_000, resources=limits
        ).weights

    assert plan(1, 1) == plan(1, 3) != plan(2, 1)


def test_a_county_is_matched_far_better_than_by_its_populations():
    plan = ev.design_weights(
        COUNTY, share="majority", target="linear", max_scale=5000, minimize="relative", budget=200_000
    )
    plain = ev.power(ev.game(ev.load({"votes": COUNTY, "population": COUNTY}), target="linear"))
    assert plan.errors.relative < plain.errors.relative / 10


def test_more_members_than_a_double_counts_exactly():
    people = [1000 + 37 * at for at in range(70)]
    plan = ev.design_weights(
        people, share="majority", target="linear", max_scale=3000, minimize="relative", budget=20_000
    )
    assert plan.errors.relative < Fraction(1, 40) and not plan.dummies


def test_several_shares_side_by_side(cli, tmp_path):
    line = "design", LINE, "--target", "linear", "--max-scale", 40, "--budget", 3000
    plans = cli(*line, "--share", "majority,2/3", "--share", ">3/4", "--format", "json").json["plans"]
    assert [plan["threshold"] for plan in plans] == ["more than 1/2", "at least 2/3", "more than 3/4"]
    assert plans[1] == cli(*line, "--share", "2/3", "--format", "json").json
    for form in ("table", "csv", "markdown", "latex", "html"):
        assert "at least 2/3" in cli(*line, "--share", "majority,2/3", "--format", form).out
    assert (
        cli(*line, "--share", "majority,2/3", "--output", tmp_path / "a.xlsx", "--plot", tmp_path / "a.svg").status == 0
    )


def test_the_plot_states_the_quota():
    plans = ev.design_weights(TOWNS, share=["majority", 2 / 3], target="linear", scale=30, budget=3000)
    figure = ev.plot(plans)
    labels = [text.get_text() for text in figure.legends[0].get_texts()]
    assert labels == ["more than 1/2: 16 of 30 votes", "at least 2/3: 20 of 30 votes"]
    power = definitions.indices(definitions.winners(plans.plans[0].weights, 16), 5)["banzhaf"]
    off = [float(100 * (own / share - 1)) for own, share in zip(power, linear(TOWNS.values()))]
    assert list(figure.axes[0].lines[0].get_xdata()) == off


@pytest.mark.parametrize("index", ["banzhaf", "shapley_shubik"])
@pytest.mark.parametrize("ending", ["txt", "csv", "json", "md", "tex", "html", "xlsx"])
def test_a_filed_plan_verifies(cli, save, tmp_path, ending, index):
    line, report = (
        ("design", LINE, "--target", "linear", "--share", "2/3", "--scale", 30, "--index", index),
        tmp_path / f"a.{ending}",
    )
    assert cli(*line, "--budget", 3000, "--output", report).status == 0
    votes = [member["weight"] for member in cli(*line, "--budget", 3000, "--format", "json").json["members"]]
    body = save(
        "name,population,votes\n"
        + "".join(f"{name},{people},{own}\n" for (name, people), own in zip(TOWNS.items(), votes))
    )
    assert cli("verify", body, "--target", "linear", "--quota", 20, "--claims", report).status == 0
    assert cli("verify", body, "--target", "linear", "--quota", 29, "--claims", report).status == 1


def test_what_a_close_fit_may_hide_is_said(cli):
    assert "its opposite can pass too" in cli("design", LINE, "--share", "1/2", "--scale", 20, "--budget", 500).err
    assert "never matters; --max-scale 9" in cli("design", "9000,8000,7000,1", "--scale", 9, "--budget", 50).err


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("--strict", "needs --share"),
        ("--share 66", "--share must be above 0"),
        ("--share 1 --strict", "--share must be above 0"),
        ("--share half", "--share 'half' is not a number"),
        ("--scale 10 --max-scale 20", "not both"),
        ("--share 2/3 --max-scale 4", "at least 5"),
        ("--share 0.81 --no-veto", "has a veto, whatever the weights"),
        ("--share 2/3 --no-veto --member-quota 5", "has a veto, whatever the weights"),
        ("--share 0.8 --no-veto --scale 7 --budget 99", "none of the weights that were tried meet --no-veto"),
        ("--minimize worst", "choose from sigma, absolute, relative, range"),
        ("--index johnston", "choose from banzhaf, shapley_shubik"),
        ("--share 2/3 --budget 1e9 --max-time 20s", "use --budget"),
        ("--budget 1e7 --max-time 20s", "use --budget"),
    ],
)
def test_faults(cli, arguments, says):
    status, _, err = cli("design", LINE, *arguments.split())
    assert status == 2 and says in err
