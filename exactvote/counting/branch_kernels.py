"""The loops of `branch`. They work in floats and only ever exclude quotas, under the margins given here.

A *state* describes the game at one cut: η for each member, then the fields below. For a vector u of
length at most 1, ‖v − β‖ ≥ u·(β − v). So a game is worse than the distance `best` if the linear form
f(η) = Σ(u_i − u·v − best)·η_i is positive, and f can be bounded over a whole range of quotas.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactvote.runtime.jit import kernel

Floats = NDArray[np.float64]

WINNING, PAIRS, GAP, DISTANCE = -4, -3, -2, -1
_ROUNDING = 2.0**-52  # twice the relative error of one float operation
_BUCKETS = 2048
_ONE = np.uint64(1)


class Table(NamedTuple):
    """One half, its terms in order of weight. A term is a row of `low_taken` and one of `high_taken`."""

    keys: NDArray[np.int64]
    ways: Floats
    sizes: NDArray[np.uint16]
    needs: NDArray[np.uint16]  # the members that a partner must bring
    partners: Floats  # [need, j]: the other half's coalitions from term j on with that many members
    low_rows: NDArray[np.uint32]
    high_rows: NDArray[np.uint32]
    low_taken: Floats  # [row, member]: how many of the member's group are in
    high_taken: Floats


@kernel
def _merge(left: Table, right: Table, cut: int) -> tuple[NDArray[np.uint32], NDArray[np.uint32], int]:
    """Each term's first partner in the other half, and the distance from `cut` to the nearest pair."""
    a, b = left.keys, right.keys
    first_a, first_b = np.zeros(len(a), np.uint32), np.full(len(b), len(a), np.uint32)
    i, j, end, gap = np.uint64(0), np.uint64(len(b)), np.uint64(len(a)), 1 << 62
    while i < end and j > 0:  # no branch depends on the data
        excess = a[i] + b[j - _ONE] - cut
        gap = min(gap, abs(excess))
        first_a[i], first_b[j - _ONE] = j, i
        short = np.uint64(excess < 0)
        i, j = i + short, j + short - _ONE
    if i < end:
        first_a[i] = 0
    if j > 0:
        first_b[j - _ONE] = end
    return first_a, first_b, gap


@kernel
def _fold(table: Table, first: NDArray[np.uint32], taken: Floats) -> float:
    low, high = np.zeros(len(table.low_taken)), np.zeros(len(table.high_taken))
    for term in range(len(first)):
        count = table.ways[term] * table.partners[table.needs[term], first[term]]
        low[table.low_rows[term]] += count
        high[table.high_rows[term]] += count
    winning = 0.0
    for row in range(len(low)):
        winning += low[row]
        for member in range(len(taken)):
            taken[member] += low[row] * table.low_taken[row, member]
    for row in range(len(high)):
        for member in range(len(taken)):
            taken[member] += high[row] * table.high_taken[row, member]
    return winning


@kernel
def state_at(left: Table, right: Table, groups: Floats, shares: Floats, noise: float, cut: int) -> Floats:
    """The game at `cut`. Each η is within noise·ω, and DISTANCE is an upper bound on ‖v − β‖."""
    n = len(shares)
    state = np.zeros(n + 4)
    first_a, first_b, gap = _merge(left, right, cut)
    _fold(right, first_b, state[:n])
    winning = _fold(left, first_a, state[:n])
    pairs, total, square = 0, 0.0, 0.0
    for term in range(len(first_a)):
        pairs += len(first_b) - int(first_a[term])
    for i in range(n):
        state[i] = 2 * state[i] / groups[i] - winning
        total += state[i]
    for i in range(n):
        square += (state[i] / total - shares[i]) ** 2
    # Errors of noise·ω in each η move β by at most 2n·noise·ω/Ση; the rest covers this arithmetic.
    distance = np.sqrt(square) + 4 * n * noise * winning / total + 4 * (n + 8) * _ROUNDING
    state[WINNING], state[PAIRS], state[GAP] = winning, pairs, gap
    state[DISTANCE] = distance if total > 0 else np.inf
    return state


@kernel
def _form(low: Floats, high: Floats, shares: Floats, best: float) -> Floats:
    """The coefficients of f, with u along the residual midway between two states. Any u is valid."""
    n = len(shares)
    form = np.empty(n)
    total, square, inner = 0.0, 0.0, 0.0
    for i in range(n):
        total += low[i] + high[i]
    for i in range(n):
        form[i] = (low[i] + high[i]) / total - shares[i]
        square += form[i] ** 2
    length = np.sqrt(square) * (1 + (n + 4) * _ROUNDING) + 1e-100
    for i in range(n):
        form[i] /= length
        inner += form[i] * shares[i]
    for i in range(n):
        form[i] -= inner + best
    return form


@kernel
def _start(low: Floats, high: Floats, form: Floats, noise: float) -> float:
    """f at `high`, less a margin for the error of f anywhere between the two states.

    A coefficient is at most 4 in size and within (n + 8)·2^-52 of its true value, and no η in the range
    exceeds η + d, with d the coalitions gained. Summing n products adds 4n·2^-53 of each.
    """
    n = len(form)
    value = size = 0.0
    for i in range(n):
        value += form[i] * high[i]
        size += abs(high[i]) + abs(low[WINNING] - high[WINNING])
    return value - 8 * (n + 8) * _ROUNDING * size - 24 * n * noise * float(low[WINNING])


@kernel
def excluded(low: Floats, high: Floats, shares: Floats, noise: float, best: float) -> bool:
    """Whether every game between two states is farther than `best` from the shares.

    Going down from `high`, d coalitions are gained, d_i of them with member i. Wherever this stops,
    η_i has risen by at most d_i and fallen by at most d − d_i.
    """
    form = _form(low, high, shares, best)
    value, gained = _start(low, high, form, noise), low[WINNING] - high[WINNING]
    for i in range(len(form)):
        holding = (low[i] - high[i] + gained) / 2
        value += form[i] * (holding - gained if form[i] > 0 else holding)
    return value > 0


@kernel
def _row_gains(taken: Floats, form: Floats, groups: Floats) -> Floats:
    gains = np.zeros(len(taken))
    for row in range(len(taken)):
        for i in range(len(form)):
            gains[row] += 2 * form[i] * taken[row, i] / groups[i]
    return gains


@kernel
def sweep(
    left: Table,
    right: Table,
    groups: Floats,
    shares: Floats,
    noise: float,
    best: float,
    slack: int,
    start: int,
    stop: int,
    low: Floats,
    high: Floats,
) -> tuple[int, int, int]:
    """Narrow a range by adding each coalition's effect on f to a bucket of keys; nothing is sorted.

    Returns the first and the last key that may still hold a game as good as `best`, and the key where
    f is least. The first exceeds the last if there is none.
    """
    form = _form(low, high, shares, best)
    shift, absent = 0, 0.0
    while (stop - start - 1) >> shift >= _BUCKETS or 1 << shift <= slack:
        shift += 1
    for i in range(len(form)):
        absent -= form[i]
    low_gains, high_gains = (_row_gains(right.low_taken, form, groups), _row_gains(right.high_taken, form, groups))
    gains = np.empty(len(right.keys))
    for j in range(len(gains)):
        gains[j] = low_gains[right.low_rows[j]] + high_gains[right.high_rows[j]] + absent
    low_gains, high_gains = (_row_gains(left.low_taken, form, groups), _row_gains(left.high_taken, form, groups))
    buckets = np.zeros((((stop - start - 1) >> shift) + 1, 2))  # the sum, and the sum of its negative terms
    first, _, _ = _merge(left, right, start)
    keys, end = right.keys, np.uint64(len(right.keys))
    for term in range(len(first)):
        own = low_gains[left.low_rows[term]] + high_gains[left.high_rows[term]]
        offset, ways, need = left.keys[term] - start, left.ways[term], left.needs[term]
        at = np.uint64(first[term])
        while at < end and keys[at] + offset < stop - start:
            gain = (own + gains[at]) * (ways * right.ways[at] * (right.sizes[at] >= need))
            bucket = np.uint64((keys[at] + offset) >> shift)
            buckets[bucket, 0] += gain
            buckets[bucket, 1] += min(gain, 0.0)
            at += _ONE
    # A coalition changes f by at most 12n before cancellation, so this covers summing them in any order.
    additions = low[PAIRS] - high[PAIRS] + _BUCKETS + 2 * len(form)
    gained = abs(low[WINNING] - high[WINNING]) + 2 * noise * low[WINNING]
    value = _start(low, high, form, noise) - additions * _ROUNDING * 12 * len(form) * gained
    lowest, highest, least, where = stop, start - 1, np.inf, start
    for k in range(len(buckets) - 1, -1, -1):
        # A quota in bucket k admits all above it, and part of it; with inexact keys, part of k − 1 too.
        lower = max(k - 1, 0) if slack else k
        if not value + buckets[k, 1] + (buckets[lower, 1] if lower < k else 0.0) > 0:
            lowest, highest = (start + (lower << shift), max(highest, min(stop, start + ((k + 1) << shift)) - 1))
        value += buckets[k, 0]
        if value < least:
            least, where = value, start + (k << shift)
    return lowest, highest, where
