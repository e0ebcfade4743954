"""What to suggest when work is refused: something that the same estimates say would fit."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace

from exactvote.exact.weights import Weights
from exactvote.model.scheme import Scheme
from exactvote.runtime.resources import Cost, Resources

_QUICK = 20.0  # seconds; a suggestion this quick is preferred to a finer one that merely fits


def fitting_digits(source: Weights, cost: Callable[[Weights], Cost], resources: Resources) -> int | None:
    """The most digits, up to 12, at which work on the rounded shares is quick, or else fits at all."""
    if len(source) > 2_000:  # trying would itself take too long
        return None
    fewest = len(str(len(source)))  # the largest share survives from here on
    costs: dict[int, Cost] = {}

    def too_dear(digits: int, limits: Resources) -> bool:
        if digits not in costs:
            costs[digits] = cost(Scheme(digits=digits).apply(source))
        return not limits.allows(costs[digits])

    for limits in (replace(resources, max_time=min(resources.seconds, _QUICK)), resources):
        if fitting := bisect_left(range(fewest, 13), True, key=lambda digits: too_dear(digits, limits)):
            return fewest + fitting - 1
    return None


def suggestion(
    source: Weights | None, cost: Callable[[Weights | None], Cost], forced: bool, resources: Resources
) -> str:
    """`cost` prices the work with the automatic method and no check, on other weights or (None) its own."""
    if forced and resources.allows(cost(None)):
        return "use --method auto without --check"
    digits = None if source is None else fitting_digits(source, cost, resources)
    return "" if digits is None else f"use --digits {digits}" + " with --method auto and no --check" * forced
