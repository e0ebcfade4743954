"""One chance of yes for all members, which may itself be drawn by chance."""

import math
import operator
from collections.abc import Sequence
from fractions import Fraction

from exactvote.model.ballot import Behaviour, Passing
from exactvote.model.counts import Counts, Tally
from exactvote.runtime.deadline import checkpoint


def of_fair_coins(counts: Counts) -> Passing:
    """If every coalition of yes votes is equally likely."""
    half = counts.coalitions // 2
    own = {
        held: (Fraction(held, half), *[Fraction(counts.winning - held, half)] * 2) for held in set(counts.containing)
    }
    return Passing(counts.efficiency, [own[held] for held in counts.containing])


def of_sizes(tally: Tally, behaviour: Behaviour) -> Passing:
    """If only the yes votes count, a coalition's chance depends on its size alone."""
    n, turnout = len(tally.containing), behaviour.turnout[0]
    all_yes = [moment * turnout**count for count, moment in enumerate(behaviour.moments())]
    whole = math.lcm(*(chance.denominator for chance in all_yes))
    # For m given members, the chance that a given k of them vote yes and the rest do not, times `whole`.
    fewer, row = list[int](), [whole]
    for members in range(1, n + 1):
        checkpoint()
        fewer, row = row, [int(all_yes[members] * whole)]
        for chance in reversed(fewer):  # the further member either votes yes or does not
            row.append(chance - row[-1])
        row.reverse()
    either = sum(map(operator.mul, fewer, tally.winning))
    found = {}
    for key, held in {id(held): held for held in tally.containing}.items():  # equal members share a row
        checkpoint()
        without = Fraction(either - sum(map(operator.mul, fewer, held)), whole)
        found[key] = Fraction(sum(map(operator.mul, fewer, held[1:])), whole), without, without
    overall = Fraction(sum(map(operator.mul, row, tally.winning)), whole)
    return Passing(overall, [found[id(held)] for held in tally.containing])


def mixture(behaviour: Behaviour) -> list[tuple[Fraction, Fraction]]:
    """Chances of yes, each with a weight, whose mixture of independent votes gives just what correlated ones do.

    With n members, every answer is a polynomial of degree n at most in the common chance p. So it is fixed by its
    values at p = 0, 1/n, …, 1, and the weight of each is the mean of its Lagrange polynomial. Weights may be negative.
    """
    n = len(behaviour.yes)
    moments = [moment * n**power for power, moment in enumerate(behaviour.moments())]  # of x = n·p
    every = [1]  # the coefficients of x(x − 1)…(x − n), highest first
    for node in range(n + 1):
        every = [high - node * low for high, low in zip([*every, 0], [0, *every])]
    found = []
    for node in range(n + 1):
        checkpoint()
        mean, coefficient = Fraction(0), 0
        for own, moment in zip(every, reversed(moments)):  # divides x − node out
            coefficient = coefficient * node + own
            mean += coefficient * moment
        at_node = (-1) ** (n - node) * math.factorial(node) * math.factorial(n - node)
        found.append((Fraction(node, n), mean / at_node))
    return [(chance, weight) for chance, weight in found if weight]


def mixed(parts: Sequence[tuple[Fraction, Passing]]) -> Passing:
    """The weighted sum."""
    weights, found = [weight for weight, _ in parts], [own for _, own in parts]

    def mean(values: Sequence[Fraction]) -> Fraction:
        return sum(map(operator.mul, weights, values), Fraction(0))

    by_member = list(zip(*(own.by_vote for own in found)))
    means = {rows: tuple(map(mean, zip(*rows))) for rows in set(by_member)}
    return Passing(mean([own.overall for own in found]), [means[rows] for rows in by_member])
