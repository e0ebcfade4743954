"""The textbook count against the definitions, and each fast engine against the textbook count."""

import random
from math import comb

import pytest
from hypothesis import given, strategies as st

import exactvote as ev
from exactvote.engines import plain
from exactvote.engines.dense import exits, few_weights, grid, mirrored, packed, residues
from exactvote.engines.split import dominance
from exactvote.engines.split.pairs import Split
from tests import definitions

WORKERS = ev.Resources()
SMALL = st.lists(st.integers(0, 12), min_size=1, max_size=8).filter(any)
TABLES = {
    "packed": packed.count_up_to,
    "residues": lambda members, limits: residues.count_up_to(members, limits, WORKERS),
    "mirrored": lambda members, limits: mirrored.count_up_to(
        sorted(weight for weight, _ in members[2:]), [weight for weight, _ in members[:2]], limits, WORKERS
    ),
}


def weights_of(members, seed):
    return sorted(random.Random(seed).choices(range(1, 20), k=members), reverse=True)


@given(SMALL, st.data())
def test_the_textbook_count(weights, data):
    quota = data.draw(st.integers(1, sum(weights)))
    won = definitions.winners(weights, quota)
    found = plain.count(weights, quota)
    assert (found.winning, found.swings) == (len(won), definitions.indices(won, len(weights))["swings"])


def test_equal_members_have_the_binomial_coefficients():
    assert plain.multiply_out([1] * 80, 81) == [comb(80, k) for k in range(81)]
    assert plain.divide_out([comb(80, k) for k in range(81)], 1) == [comb(79, k) for k in range(81)]


@pytest.mark.parametrize("members", [5, 70])
@pytest.mark.parametrize("table", TABLES)
def test_each_table_by_weight_and_size(table, members):
    """Giving each member the weight (n + 1)·w + 1 makes the textbook's exponent say both weight and size."""
    weights, base = weights_of(members, 1), members + 1
    limit = sum(weights) // 2
    ways = plain.multiply_out([base * weight + 1 for weight in weights], base * (limit + 1))
    ((every, without),) = TABLES[table]([(weight, 1) for weight in weights], [limit])
    assert every == [sum(ways[size::base]) for size in range(base)]
    for weight in set(weights):
        others = plain.divide_out(ways, base * weight + 1)
        assert without[weight, 1] == [sum(others[size::base]) for size in range(base)]


@pytest.mark.parametrize("percent", [20, 51, 90])
@pytest.mark.parametrize("members", [6, 24])
def test_each_count(members, percent):
    weights = weights_of(members, percent)
    quota = sum(weights) * percent // 100
    expected = plain.count(weights, quota)
    assert Split(weights).count(quota) == expected
    assert grid.tally([tuple(weights)], {(quota,): 1}).total() == expected
    assert dominance.tally([tuple(weights)], {(quota,): 1}, sized=False).total() == expected
    assert ev.power(ev.weighted_game(weights, quota), method="dense").swings == expected.swings
    assert exits.count([*weights, 7], {members: quota}, WORKERS) == {members: expected}


@given(
    st.lists(st.sampled_from([0, 1, 2, 3, 7, 12, 10**30]), min_size=1, max_size=90),
    st.sets(st.integers(0, 200), min_size=1),
)
def test_the_count_from_the_derivative(weights, limits):
    def light(some, limit):
        return [sum(plain.multiply_out(some, limit + 1))]

    limits = sorted(limits)[:3]
    others = {weight: weights[: weights.index(weight)] + weights[weights.index(weight) + 1 :] for weight in weights}
    expected = [(light(weights, own), {(key, 0): light(some, own) for key, some in others.items()}) for own in limits]
    assert few_weights.count_up_to([(weight, 0) for weight in weights], limits) == expected
