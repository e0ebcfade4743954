"""Each float bound against exact arithmetic.

Where real rounding errors stay far below a margin, the test plants the largest errors that the proof allows.
"""

import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, strategies as st

import exactvote as ev
from exactvote.engines.search import branch, branch_kernels
from exactvote.engines.search.dense import DenseSearch
from exactvote.engines.search.selection import least_sigma
from exactvote.engines.search.states import Rows, State
from exactvote.exact.weights import Weights
from exactvote.model.counts import Counts
from exactvote.model.target import Target
from exactvote.runtime.jit import entry
from tests import definitions, tables

FEW = ([3, 7, 16], [5, 4, 3])  # weights and sizes of groups; every count is an exact float
MANY = ([3, 7, 16], [35, 25, 15])
FORM, START = (entry(getattr(branch_kernels, name).py_func) for name in ("_form", "_start"))


def linear(weights):
    return Target(tuple(map(Fraction, weights)), "linear", "value")


def games(weights, sizes, member_quota=0):
    """(quota, ω, η by member, ‖v − β‖²) for the quotas above half."""
    members = tables.spread(weights, sizes)
    shares = [Fraction(weight, sum(members)) for weight in members]
    return [
        (
            upto,
            winning,
            tables.spread(swings, sizes),
            len(members) * definitions.variance(shares, tables.spread(swings, sizes)),
        )
        for upto, winning, swings in tables.group_steps(weights, sizes, member_quota)
        if 2 * upto > sum(members)
    ]


def state_of(swings, winning):
    rows = Rows(np.zeros(1), np.zeros(1))
    return State(swings, float(winning), rows, rows)


def loaded_search(weights, sizes, member_quota=0):
    members = tables.spread(weights, sizes)
    search = branch.BranchAndBound(Weights.of(members).keys(), members, member_quota, linear(members), 1)
    return search


@pytest.mark.slow
@pytest.mark.parametrize("member_quota", [0, 8])
@pytest.mark.parametrize("body", [FEW, MANY, ([3, 7, 16], [20, 17, 10]), ([3, 7, 16], [25, 20, 12])])
def test_a_cut_is_within_its_noise_and_bounds_its_distance(body, member_quota):
    search = loaded_search(*body, member_quota)
    for quota, winning, swings, square in games(*body, member_quota):
        cut = search._cut(quota)
        assert all(
            abs(Fraction(found) - true) <= Fraction(search.tables.noise) * winning
            for found, true in zip(cut.state.swings, swings)
        )
        assert square <= Fraction(cut.distance) ** 2 and cut.distance < float(square) ** 0.5 + 1e-9


@pytest.mark.slow
def test_fifty_members_in_small_groups_are_counted_without_noise():
    """A margin for noise would hide the differences in σ between billions of their games."""
    weights, sizes = [2, 3, 5, 7, 11, 13, 17], [8, 7, 7, 7, 7, 7, 7]
    search = loaded_search(weights, sizes)
    assert search.tables.noise == 0
    for quota in (200, 251, 300):
        expected = ev.power(ev.game(tables.spread(weights, sizes), quota), method="dense").swings
        assert tuple(map(int, search._cut(quota).state.swings)) == expected


def test_a_cuts_distance_allows_for_the_noise():
    exact, chance = loaded_search(*FEW).tables, np.random.default_rng(1)
    left, right = (t._replace(ways=t.ways * chance.uniform(1 - 1e-5, 1 + 1e-5, len(t.ways))) for t in exact[:2])
    noisy = exact._replace(left=left, right=right, noise=3e-5)
    for quota, _, _, square in games(*FEW):
        assert square <= Fraction(branch_kernels.cut_at(noisy, quota).distance) ** 2


def test_the_floor_on_winners_is_judged_with_a_margin():
    search = loaded_search(*MANY)
    dense = DenseSearch(Weights.of(tables.spread(*MANY)), 0, counts=None)
    table = dense._table(dense.total // 2)
    for quota, winning, _, _ in games(*MANY):
        cut, rough = search._cut(quota), table[-1][[dense.total - quota]]
        search.least_winning = float(winning)
        assert search._enough(cut, surely=False) and dense._enough(rough, winning)[1]
        search.least_winning = float(winning + 1)
        assert not search._enough(cut, surely=True) and not dense._enough(rough, winning + 1)[0]


def test_only_games_above_half_with_enough_winners_count_as_achieved():
    search = loaded_search(*FEW)
    assert search._achieved(search._cut(search.half)) == np.inf > search._achieved(search._cut(search.half + 1))
    search.least_winning = 2.0**12
    assert search._achieved(search._cut(search.half + 1)) == np.inf


@given(*[st.lists(st.integers(0, 30), min_size=1, max_size=12).map(sorted)] * 2, st.integers(-2, 62))
def test_the_merge_finds_every_first_partner_and_the_nearest_pair(a, b, cut):
    first_a, first_b, gap = branch_kernels.merge(np.array(a), np.array(b), cut)
    assert list(first_a) == [sum(x + y < cut for y in b) for x in a]
    assert list(first_b) == [sum(x + y < cut for x in a) for y in b]
    assert gap == min(abs(x + y - cut) for x in a for y in b)


def test_the_direction_is_no_longer_than_one():
    chance = np.random.default_rng(2)
    for _ in range(200):
        state = chance.uniform(0, 1, 9)
        direction = FORM(state, state, np.zeros(9), 0.0)
        assert 1 - 1e-12 < sum(Fraction(part) ** 2 for part in direction) <= 1


@pytest.mark.parametrize("noise", [0.0, 1e-6])
def test_the_start_is_below_the_true_form(noise):
    chance = np.random.default_rng(3)
    for _ in range(200):
        form, swings = chance.uniform(-2, 2, 9), chance.uniform(0, 1e6, 9)
        state = state_of(swings + np.sign(form) * noise * 1e6, 1e6)
        true = sum(Fraction(a) * Fraction(b) for a, b in zip(form, swings))
        assert Fraction(START(state, state, form, noise, 0.0)) <= true


def test_the_start_allows_for_the_additions_that_follow():
    additions = 10**6
    low, high = state_of(np.zeros(2), additions), state_of(np.zeros(2), 0)
    added = np.cumsum(np.full(additions, 0.1))[-1]  # one at a time, this comes out too high
    start = START(low, high, np.array([0.1, 0.0]), 0.0, float(additions))
    assert Fraction(start) + Fraction(added) <= Fraction(0.1) * additions


def test_a_sweep_allows_for_the_additions_in_its_buckets():
    additions = 10**6
    added = np.cumsum(np.full(additions, 0.1))[-1]
    error = branch_kernels._summing_error.py_func(np.array([added, -added]), additions)
    assert 0 < 2 * (Fraction(added) - Fraction(0.1) * additions) <= error


@pytest.mark.slow
@pytest.mark.parametrize("member_quota", [0, 11])
def test_ranges_that_are_listed_early_give_the_same_optimum(member_quota, monkeypatch):
    monkeypatch.setattr(branch, "_TERMS_A_PAIR", 16)
    populations = [1000 + 7**at % 9973 for at in range(18)]
    found, walked = (
        ev.optimal_quota(populations, member_quota=member_quota, method=own) for own in ("split", "enumerate")
    )
    assert (found.interval, found.swings) == (walked.interval, walked.swings)


@pytest.mark.parametrize("member_quota", [0, 8])
@pytest.mark.parametrize("body", [FEW, MANY])
def test_no_range_is_dropped_that_holds_a_game_as_good_as_the_best(body, member_quota):
    """`best` is the least float that is not below a game of the range: the nearest tie that there can be."""
    search, steps, chance = loaded_search(*body, member_quota), games(*body, member_quota), random.Random(4)
    for quota, _, _, square in steps:
        best = float(square) ** 0.5
        while Fraction(best) ** 2 < square:
            best = float(np.nextafter(best, 2))
        for reach in (0, 2, 30):
            low, high = search._cut(quota - chance.randint(0, reach)), search._cut(quota + 1 + chance.randint(0, reach))
            assert not search._outlook(low, high, best).bound > 0
            first, last, _ = branch_kernels.sweep(search.tables, best, 0, low, high)
            assert first <= quota <= last


@pytest.mark.slow
@pytest.mark.parametrize("member_quota", [0, 40])
@pytest.mark.parametrize("planted", [False, True])
def test_the_dense_distances_are_within_their_error(member_quota, planted):
    body = ([1, 40, 170], [35, 25, 15])
    members, steps = tables.spread(*body), games(*body, member_quota)[::7]
    dense = DenseSearch(Weights.of(members), member_quota, counts=None)
    spare = np.array([dense.total - quota for quota, *_ in steps])
    table = dense._table(int(spare.max()))
    if planted:  # with signs that alternate, so that dividing out a member of weight 1 adds them all up
        table *= 1 + (-1) ** np.arange(table.shape[1]) * 64 * 2.0**-53
    distances, errors = dense._distances(table, spare, np.array(linear(members).floats))
    for distance, error, (*_, square) in zip(map(Fraction, distances), map(Fraction, errors), steps):
        assert max(distance - error, 0) ** 2 <= square <= (distance + error) ** 2
        assert error < 1e-6


def test_the_last_screen_keeps_games_that_no_float_tells_apart():
    chance, weights = random.Random(5), Weights.of([500, 300, 200])
    target, shares = linear(weights.codes), [Fraction(code, 10) for code in weights.codes]
    for _ in range(300):
        base = [chance.randrange(10**19, 10**20) for _ in range(3)]
        near = {upto: Counts(2, tuple(count + chance.randrange(3000) for count in base)) for upto in range(6, 11)}
        expected = min(near, key=lambda upto: definitions.variance(shares, near[upto].swings))
        assert least_sigma(near.items(), [[0], [1], [2]], weights, target, 1) == [(expected, near[expected])]


@pytest.mark.parametrize("members", [11, 12, 13])
def test_the_walk_keeps_exact_ties_that_round_differently(monkeypatch, members):
    """Among equal members every quota gives σ = 0, but η · (1 / Ση) is not always the same float."""
    monkeypatch.setattr("exactvote.engines.enumerator.search._JOINED", 0)
    assert len(ev.optimal_quota([1] * members, method="enumerate").ties) == (members - 1) // 2


@pytest.mark.parametrize("members", [61, 75, 98])
def test_the_dense_screen_keeps_exact_ties_that_round_differently(members):
    assert len(ev.optimal_quota([1] * members, method="dense").ties) == (members - 1) // 2
