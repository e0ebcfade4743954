"""Names coalitions near a quota that win on one weight vector and lose on another."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice

import numpy as np

from exactvote.counting.split import Split

IntegerGame = tuple[Sequence[int], int]  # weights and quota

_PAIRS_AT_ONCE = 1_000_000


def nearest(
    first: IntegerGame, second: IntegerGame, member_quota: int, gained: bool, wanted: int
) -> list[tuple[int, ...]]:
    """Coalitions that only the second game wins if `gained`, and otherwise that only the first wins.

    It moves outward from the first game's quota until it has `wanted` of them, and then n keys further,
    so that the nearest are among them even if the keys are fixed-point.
    """
    (keys, edge), (weights, quota) = first, second
    split = Split(keys, list(zip(keys, weights)))
    left, right = split.left.sums(weights), split.right.sums(weights)
    found: list[tuple[int, tuple[int, ...]]] = []
    width = len(keys)
    while edge > 0 if gained else edge <= split.total:
        last = len(found) >= wanted
        width = len(keys) if last else width
        window = split.window(edge - width, edge) if gained else split.window(edge, edge + width)
        if window.size > _PAIRS_AT_ONCE and width > len(keys):
            width = max(width // 4, len(keys))
            continue
        a, b = window.pairs(member_quota)
        crossing = np.flatnonzero((left[a] + right[b] >= quota) == gained)
        distances = abs(split.left.keys[a[crossing]] + split.right.keys[b[crossing]] - first[1])
        chosen = crossing[np.argsort(distances, kind="stable")[: 20 * wanted]]
        for distance, taken in zip(np.sort(distances).tolist(), window.taken((a[chosen], b[chosen]))):
            found += [(distance, members) for members in islice(_coalitions(window.groups, taken.tolist()), wanted)]
        if last:
            break
        edge += -width if gained else width
        width *= 4 if window.size < _PAIRS_AT_ONCE // 8 else 1
    return [members for _, members in sorted(found)]


def _coalitions(groups: list[list[int]], taken: list[int]) -> Iterator[tuple[int, ...]]:
    if not groups:
        yield ()
        return
    for some in combinations(groups[0], taken[0]):
        for rest in _coalitions(groups[1:], taken[1:]):
            yield tuple(sorted(chain(some, rest)))
