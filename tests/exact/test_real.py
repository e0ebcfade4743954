import math
import pickle
from decimal import Decimal, localcontext
from fractions import Fraction

import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactvote as ev
from exactvote.exact.expressions import RootSum
from exactvote.exact.real import Real, square_root
from exactvote.exact.weights import Weights
from tests import definitions, strategies


def root(number):
    return Real(RootSum(((1, number),)))


def test_equal_sums_of_roots_are_equal_without_factoring():
    prime = 2**521 - 1
    assert root(2) + root(8) == root(18)
    assert root(3 * prime**2) == prime * root(3)
    assert (root(2) + root(3)) ** 2 == 5 + root(24)
    assert square_root(5 + root(24)) == root(2) + root(3)
    assert square_root(5 + root(24)) != -(root(2) + root(3))


def test_sums_that_no_double_separates_are_ordered():
    big = 10**40  # the root is concave
    assert root(big) + root(big + 2) < 2 * root(big + 1)
    assert root(10**400) + root(10**400 + 2) < 2 * root(10**400 + 1)


def test_an_exact_half_in_irrational_form_rounds_up():
    half = root(2) / (root(8) * 2)
    assert half.digits(1) == "0.3"
    assert round(half, 1) == Fraction(3, 10)
    assert f"{half:.1f} {half:8.2e} {half:.0%}" == "0.3  2.50e-1 25%"


@given(strategies.vectors(st.integers(1, 10**12), 5), st.integers(1, 40))
def test_shares_print_as_the_decimal_module_rounds_them(populations, digits):
    share = definitions.root_shares(populations)[0] + definitions.TIE
    with localcontext(prec=digits):
        expected = Decimal(share.numerator) / Decimal(share.denominator)
    found = ev.square_root_game(populations, "100%").weights[0]
    assert Decimal(found.digits(digits) if isinstance(found, Real) else (found * root(1)).digits(digits)) == expected
    assert float(found) == float(share)


@given(strategies.vectors(strategies.population, 5))
def test_codes_order_coalitions_as_their_weights_do(populations):
    weights, shares = Weights.root_shares(populations), definitions.root_shares(populations)
    totals = {
        sum(weights.codes[i] for i in members): sum(shares[i] for i in members)
        for members in definitions.coalitions(len(shares))
    }
    ordered = [totals[code] for code in weights.ascending(totals)]
    assert all(b - a > definitions.TIE for a, b in zip(ordered, ordered[1:]))  # noqa: RUF007
    assert all(definitions.close(weights.value(code), total) for code, total in totals.items())


def test_export_to_sympy():
    best = ev.optimal_quota([2, 3, 5])
    roots = [sympy.sqrt(number) for number in (2, 3, 5)]
    shares = [part / sum(roots) for part in roots]
    variance = sum((share - sympy.Rational(1, 3)) ** 2 for share in shares) / 3
    assert sympy.simplify(best.targets[0].to_sympy() - shares[0]) == 0
    assert sympy.simplify(best.interval.upto.to_sympy() - shares[0] - shares[1]) == 0
    assert abs(sympy.N((best.sigma**2).to_sympy() - variance, 60, maxn=200)) < 1e-50


def test_it_behaves_as_a_number():
    two = root(2)
    low, high = two.enclosure(200)
    assert low * low < 2 < high * high
    assert high - low <= Fraction(1, 2**200)
    assert float(two) == math.sqrt(2)
    assert 1.41 < two < Fraction(3, 2) < math.inf > two
    assert pickle.loads(pickle.dumps(two)) == two
    assert len({two, root(8) / 2}) == 1
    assert two not in ("1.41", math.nan)
