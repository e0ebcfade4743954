"""Whole weights for groups of members with equal populations, which a design treats alike."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction


def by_population(populations: Sequence[Fraction]) -> list[list[int]]:
    """The members with each population, from the smallest up."""
    groups = defaultdict(list)
    for member, population in enumerate(populations):
        groups[population].append(member)
    return [groups[population] for population in sorted(groups)]


def by_member(groups: Sequence[Sequence[int]], weights: Sequence[int]) -> list[int]:
    """Each member's weight, from each group's."""
    chosen = {member: weight for group, weight in zip(groups, weights) for member in group}
    return [chosen[member] for member in range(len(chosen))]


def apportioned(shares: Sequence[int], sizes: Sequence[int], total: int) -> tuple[int, ...]:
    """Ascending weights in about the proportions of the `shares`, for groups of these sizes, by largest remainders.

    They sum to the total as far as equal members allow.

    >>> apportioned([10, 25, 40], sizes=[1, 2, 1], total=12)
    (1, 3, 5)
    """
    shares = sorted(shares)
    whole = sum(share * size for share, size in zip(shares, sizes))
    weights, remainders = map(list, zip(*(divmod(share * total, whole) for share in shares)))
    left = total - sum(weight * size for weight, size in zip(weights, sizes))
    order, before = sorted(range(len(shares)), key=lambda at: (remainders[at], at), reverse=True), None
    while left != before:
        before = left
        for at in order:
            if sizes[at] <= left and (at + 1 == len(weights) or weights[at] < weights[at + 1]):
                weights[at] += 1
                left -= sizes[at]
    if not weights[-1]:  # the total is below the number of largest members
        weights[-1] = 1
    return tuple(weights)
