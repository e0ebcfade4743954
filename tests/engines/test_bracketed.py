"""A long search begins inside the proven bracket. Here every search does, and the enumerator checks it."""

import random
from fractions import Fraction

import pytest

import exactvote as ev
from exactvote.analyses.quotas import optimum
from exactvote.engines.fourier import effort
from exactvote.engines.search import branch
from exactvote.engines.search.split import SplitSearch
from exactvote.exact.formula import floor_scaled


@pytest.fixture
def brackets(monkeypatch):
    """Those that the searches are given."""
    given, windows = [], branch.BranchAndBound.windows

    def recorded(self, split, resources, within=None):
        given.append(within)
        return windows(self, split, resources, within)

    bracket = optimum._bracket
    monkeypatch.setattr(effort, "PATIENCE", 0.05)
    monkeypatch.setattr(
        optimum, "_bracket", lambda setting, floor, _, resources: bracket(setting, floor, 30, resources)
    )
    monkeypatch.setattr(branch.BranchAndBound, "windows", recorded)
    return given


def populations(members):
    chance = random.Random(members)
    return [chance.randrange(10**5, 10**8) for _ in range(members)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{}, {"digits": 9}, {"scale": 10**11}, {"member_quota": 11}, {"min_efficiency": "0.3"}], ids=str
)
def test_the_optimum_is_the_enumerators(brackets, options):
    ours, known = (ev.optimal_quota(populations(19), method=name, **options) for name in ("auto", "enumerate"))
    assert (ours.interval, ours.ties, ours.swings) == (known.interval, known.ties, known.swings)
    ((lower, upper, _),) = brackets
    assert lower <= known.interval.upto / known.game.vector.total <= upper


def test_a_check_does_not_rest_on_the_bracket(brackets):
    assert ev.optimal_quota(populations(16), check=True).checked
    assert brackets == [None]


def test_a_bracket_without_a_game_as_near_as_it_names_is_left():
    people = populations(14)
    best = ev.optimal_quota(people, digits=9, method="enumerate")
    search = SplitSearch(best.game.vector, 0, ev.Resources(), lambda *_: None)
    search.within = branch.Bracket(Fraction(9, 10), Fraction(19, 20), 1e-9)
    ((_, counts),) = search.optimal(best.game.target, 1)
    assert counts.swings == best.swings


@pytest.mark.parametrize("digits", [None, 9])
def test_the_ends_of_a_bracket_are_searched(digits):
    """The bracket is a single weight. Unrounded, its key lies below it by the keys' error."""
    people = populations(14)
    best = ev.optimal_quota(people, digits=digits, method="enumerate")
    weights = best.game.vector
    search = SplitSearch(weights, 0, ev.Resources(), lambda *_: None)
    whole = floor_scaled(best.interval.upto / weights.total, 10**40)
    search.within = branch.Bracket(Fraction(whole, 10**40), Fraction(whole + 1, 10**40))
    ((upto, counts),) = search.optimal(best.game.target, 1)
    assert (weights.value(upto), counts.swings) == (best.interval.upto, best.swings)
