"""What to suggest after a refusal: something that the same estimates say would fit, with time to spare."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from exactvote.exact.weights import Weights
from exactvote.model.scheme import Scheme
from exactvote.planner.costs import Fourier
from exactvote.planner.resources import Cost, Resources, with_room
from exactvote.runtime.errors import Refusal
from exactvote.runtime.messages import Message, option

PLAIN_METHOD = Message("use ", option("method", "auto"), " without ", option("check", True))
_MOST_MEMBERS = 2_000  # for more, pricing other weights would itself take too long
_QUICK = 20.0  # seconds; a suggestion this quick is preferred to a finer one that merely fits


def suggestion(
    members: int, own: Callable[[], Cost], coarser: Callable[[], str], forced: bool, resources: Resources
) -> str:
    """Advice for refused work, or "" if none is found.

    `own` prices the work with the automatic method and no check, and `forced` says that the user chose otherwise.
    `coarser` names a rounding at which it would fit.
    """
    if forced and with_room(resources).allows(own()):
        return PLAIN_METHOD
    text = coarser() if members <= _MOST_MEMBERS else ""
    if text and forced:
        return Message(text, " with ", option("method", "auto"), " and no ", option("check", True))
    return text


@contextmanager
def advising(advice: Callable[[], str]) -> Iterator[None]:
    """Add `advice` to a refusal that comes up in the course of the work, where nothing is known of its options."""
    try:
        yield
    except Refusal as refusal:
        raise refusal.advising(refusal.advice or advice()) from None


def rounding(source: Weights, scheme: Scheme, cost: Callable[[Weights], Cost], resources: Resources) -> str:
    """The most digits, up to 12, at which work on the rounded shares is quick, or else fits at all."""
    fewest = len(str(len(source)))  # the largest share survives from here on
    costs: dict[int, Cost] = {}

    def too_dear(digits: int, limits: Resources) -> bool:
        if digits not in costs:
            costs[digits] = cost(replace(scheme, digits=digits, scale=None).apply(source))
        return not limits.allows(costs[digits])

    roomy = with_room(resources)
    for limits in (replace(roomy, max_time=min(roomy.seconds, _QUICK)), roomy):
        if fitting := bisect_left(range(fewest, 13), True, key=lambda digits: too_dear(digits, limits)):
            use = Message("use ", option("digits", fewest + fitting - 1))
            return Message(use, " in place of ", option("scale")) if scheme.scale else use
    return ""


def or_budget(other: str, cost: Callable[[int], Cost], budget: int, resources: Resources) -> str:
    """Advice for a refused design: the `other` advice, and if time is what it lacks, a smaller budget."""
    if cost(budget).seconds <= resources.seconds:
        return other
    smaller = (size for power in range(9, 0, -1) for size in (3 * 10**power, 10**power) if size < budget)
    fitting = next((size for size in smaller if with_room(resources).allows(cost(size))), None)
    if fitting:
        return Message("use ", option("budget", fitting), *([", or ", other] if other else []))
    return Message(other or "raise the limit", "; a smaller ", option("budget"), " alone would not do")


def bounds_first(call: Message, cost: Cost, resources: Resources, exact_advice: str) -> str:
    """Advice for refused work, with the bounds first if they fit with time to spare."""
    if not resources.allows(Cost(3 * cost.seconds + Fourier.COMMAND_SECONDS, cost.memory)):
        return exact_advice
    bounds = Message(call, " gives proven bounds")
    return Message(bounds, "; for exact values ", exact_advice) if exact_advice else bounds
