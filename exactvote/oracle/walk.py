"""The paper's method: pass over the coalitions from the heaviest down, with σ at every step.

A heap merges one sorted stream for each mask of the high members, so memory grows as 2^(n/2).
"""

import numpy as np
from numpy.typing import NDArray

from exactvote.runtime.jit import kernel

Words = NDArray[np.int64]


@kernel
def walk(
    low_keys: Words,
    low_masks: Words,
    heap: Words,
    counts: Words,
    shares: NDArray[np.float64],
    best: NDArray[np.float64],
    member_quota: int,
    least_winning: int,
    half: int,
    slack: int,
    found: NDArray[np.float64],
    runs: Words,
) -> tuple[int, bool]:
    """Go on for a while; return how many runs were recorded, and whether the walk is over.

    `low_keys` descend. A row of `heap` is (key, place in `low_keys`, high mask), the greatest key first.
    `counts` holds each ω_i and then ω. A *run* is a stretch of coalitions whose keys are within `slack`
    of their neighbours', so that only between runs is the order certain. `runs` gets the least and the
    greatest key of each run that may hold a game as good as `best[0]`, and `found` its lower bound.
    """
    n, recorded, steps = len(shares), 0, 0
    while heap[0, 0] >= max(0, half - slack) and recorded < len(runs) and steps < 1 << 22:
        top = key = heap[0, 0]
        before = counts[n]
        while heap[0, 0] >= max(0, key - slack):
            key, place, high = heap[0, 0], heap[0, 1], heap[0, 2]
            mask, size = high | low_masks[place], 0
            for i in range(n):
                size += mask >> i & 1
            if size >= member_quota:
                counts[n] += 1
                for i in range(n):
                    counts[i] += mask >> i & 1
            steps += 1
            following = key - low_keys[place] + low_keys[place + 1] if place + 1 < len(low_keys) else -1
            at = 0
            while 2 * at + 1 < len(heap):
                child = 2 * at + 1
                child += child + 1 < len(heap) and heap[child + 1, 0] > heap[child, 0]
                if heap[child, 0] <= following:
                    break
                heap[at, 0], heap[at, 1], heap[at, 2] = heap[child, 0], heap[child, 1], heap[child, 2]
                at = child
            heap[at, 0], heap[at, 1], heap[at, 2] = following, place + 1, high
        gained = counts[n] - before
        if gained == 0 or counts[n] < least_winning:
            continue
        total, square = 0, 0.0
        for i in range(n):
            total += 2 * counts[i] - counts[n]
        scale = 1 / total
        for i in range(n):
            square += ((2 * counts[i] - counts[n]) * scale - shares[i]) ** 2
        # The counts are exact, and fewer than 64 terms of size at most 1 lose less than 1e-13.
        distance, error = np.sqrt(square), 1e-13
        if key > half:
            best[0] = min(best[0], distance + error)
        if slack:  # inside the run each η differs by less than `gained`, which moves β by less than this
            error += 2 * n * (gained - 1) * scale
        if not distance - error > best[0]:
            runs[recorded, 0], runs[recorded, 1], found[recorded] = key, top, distance - error
            recorded += 1
    return recorded, heap[0, 0] < max(0, half - slack)
