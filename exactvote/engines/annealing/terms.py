"""What a chain of the annealing is given, in the types that a compiled loop takes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactvote.model.unions import chance_by_size

Floats = NDArray[np.float64]
Wholes = NDArray[np.int64]

SIGMA, ABSOLUTE, RELATIVE, RANGE = range(4)  # in the order of `model.target.MEASURES`


class Aim(NamedTuple):
    """Members with equal populations form a group, and the groups ascend."""

    shares: Floats  # that a member of each group should have
    sizes: Wholes
    measure: int
    terms: Floats  # see `terms_of`
    least_total: int
    slacks: Wholes  # for each total from the least on, the total less the quota
    is_total_free: bool  # otherwise the last total is meant, and another only if equal members leave no choice
    is_quota_free: bool  # to be higher than that
    no_veto: bool
    least_winning: float


class Style(NamedTuple):
    """How one chain goes about it."""

    steps: int
    seed: int
    reach: int = 1  # a change is below 2^reach votes
    first_heat: float = 0.0  # by this share of the error, a change for the worse is likely to be kept
    last_heat: float = 0.0
    directness: float = 0.0  # from 0, to follow a smooth relative of the error, to 1 for the error itself


def terms_of(members: int, member_quota: int, in_order: bool) -> Floats:
    """What a light coalition of each size counts for, in each term of the sum that gives a member's index.

    A member swings if those against, c others, are light and few enough, and with it would not be. That counts the
    same for every c under Banzhaf, and c!(n − 1 − c)!/n! if members come `in_order`, as under Shapley-Shubik. The last
    row says which sizes are few enough. Where sizes do not matter, there is one column.
    """
    if not member_quota and not in_order:
        return np.ones((2, 1))
    tops, whole = chance_by_size(members, in_order)
    most = members - member_quota

    def worth(size: int, limit: int) -> float:
        return tops[size] / whole if 0 <= size <= min(limit, members - 1) else 0.0

    terms = np.zeros((members + 2, members + 1))
    for step, row in enumerate(terms[:-1]):
        for size in range(members + 1):
            row[size] = (-1) ** step * (worth(size + step, most) + (worth(size + step - 1, most - 1) if step else 0))
    terms[-1, : most + 1] = 1
    return terms
