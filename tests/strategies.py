"""Small games, rich in the awkward cases: zero, equal and huge weights, and exact irrational ties."""

from fractions import Fraction

from hypothesis import strategies as st

small = st.integers(0, 9)
moderate = st.one_of(small, st.integers(0, 300), st.fractions(0, 5, max_denominator=4))
huge = st.one_of(small, st.integers(10**24, 10**24 + 3), st.integers(0, 10**30))
population = st.one_of(
    st.sampled_from([0, 1, 2, 3, 4, 8, 9, 12, 18, 27, 32, 50]), st.integers(1, 10**8), st.integers(10**40, 10**40 + 4)
)


def vectors(values, most=7):
    return st.lists(values, min_size=1, max_size=most).filter(any)


@st.composite
def games(draw, values, most=7):
    """Weights, a quota on or beside a coalition's weight, and a member quota."""
    weights = draw(vectors(values, most))
    on = sum(weight for weight in weights if draw(st.booleans()))
    quota = min(sum(weights), on + draw(st.sampled_from([0, 0, Fraction(1, 7), 1]))) or sum(weights)
    return weights, Fraction(quota), draw(member_quotas(len(weights)))


def member_quotas(members):
    return st.one_of(st.just(0), st.integers(0, members))
