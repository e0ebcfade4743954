"""What a computation may use, and the refusal of work that would need more."""

import math
import os
import re
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass

from exactvote.runtime import limits
from exactvote.runtime.errors import InputError, LimitError, quoted
from exactvote.runtime.memory import available_memory

_BYTES = {"": 1, "b": 1} | {
    prefix + suffix: base**power
    for power, prefix in enumerate("kmgt", 1)
    for suffix, base in (("", 1000), ("b", 1000), ("ib", 1024))
}
_SECONDS: dict[str, float] = {"": 1, "s": 1, "ms": 0.001, "m": 60, "min": 60, "h": 3600, "d": 86400}
_ALWAYS_AVAILABLE = 64e6  # bytes; smaller work does not stop to ask the system


def size(count: int) -> float:
    """A count as a float for cost estimates, capped so that products stay finite."""
    return float(min(count, 10**100))


@dataclass(frozen=True)
class Cost:
    """An estimate of single-threaded seconds and peak bytes. It never affects an answer."""

    seconds: float
    memory: float

    def __add__(self, then: "Cost") -> "Cost":
        return Cost(self.seconds + then.seconds, max(self.memory, then.memory))

    def times(self, repeats: float) -> "Cost":
        return Cost(self.seconds * repeats, self.memory)


@dataclass(frozen=True)
class Resources:
    """Limits and helpers for one call. They change the time, never the answer.

    Attributes:
        max_memory: Bytes, or text such as "2GB". Default: half of what is available.
        max_time: Seconds, or text such as "10m". Default: an hour.
        jobs: Threads. Default: every core.
        executor: Runs the parts of studies and large optimum searches instead of local threads.
        progress: Called with (done, total) as a study or search advances.
    """

    max_memory: float | str | None = None
    max_time: float | str = 3600
    jobs: int | None = None
    executor: Executor | None = None
    progress: Callable[[int, int], None] | None = None

    def __post_init__(self) -> None:
        if self.max_memory is not None:
            _amount("max memory", self.max_memory, _BYTES, "500MB or 2GB")
        _amount("max time", self.max_time, _SECONDS, "90s, 10m or 2h")
        if self.jobs is not None and not (isinstance(self.jobs, int) and 1 <= self.jobs <= limits.JOBS):
            raise InputError(f"jobs must be a whole number from 1 to {limits.JOBS}")

    @property
    def threads(self) -> int:
        if self.jobs:
            return self.jobs
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

    @property
    def memory(self) -> float:
        if self.max_memory is None:
            return available_memory() / 2
        return _amount("max memory", self.max_memory, _BYTES, "")

    @property
    def seconds(self) -> float:
        return _amount("max time", self.max_time, _SECONDS, "")

    def holds(self, memory: float) -> bool:
        return (self.max_memory is None and memory <= _ALWAYS_AVAILABLE) or memory <= self.memory

    def allows(self, cost: Cost) -> bool:
        return cost.seconds <= self.seconds and self.holds(cost.memory)

    def require(self, cost: Cost, work: str, advice: Callable[[], str] = lambda: "") -> None:
        """Refuse `work` if its estimate is past a limit; `advice` names something that would fit."""
        if self.allows(cost):
            return
        past = []
        if not self.holds(cost.memory):
            past.append(f"--max-memory {_bytes_text(self.memory)}")
        if cost.seconds > self.seconds:
            past.append(f"--max-time {_time_text(self.seconds)}")
        raise LimitError(
            f"{work} needs an estimated {_bytes_text(cost.memory)} and {_time_text(cost.seconds)}, "
            f"past {' and '.join(past)}; {advice() or 'raise the limit or use fewer members'}"
        )

    def report(self, done: int, total: int) -> None:
        if self.progress:
            self.progress(done, total)


def _amount(what: str, value: float | str, units: Mapping[str, float], example: str) -> float:
    number = math.nan
    if isinstance(value, int | float):
        number = min(value, 1e300)
    elif match := re.fullmatch(r"(\d+\.?\d*(?:e[+-]?\d+)?|inf) *([a-z]*)", str(value).strip().lower()):
        number = float(match[1]) * units.get(match[2], math.nan)
    if not number > 0:
        raise InputError(f"{what} {quoted(str(value))} is not a positive amount such as {example}")
    return number


def _bytes_text(amount: float) -> str:
    return _scaled(amount, {"TB": 1e12, "GB": 1e9, "MB": 1e6, "kB": 1e3, "bytes": 1})


def _time_text(amount: float) -> str:
    return _scaled(amount, {"years": 31_557_600, "days": 86400, "h": 3600, "min": 60, "s": 1})


def _scaled(amount: float, units: dict[str, float]) -> str:
    unit = next((name for name, factor in units.items() if amount >= factor), list(units)[-1])
    return f"{amount / units[unit]:.3g} {unit}" if amount < 1e60 else f"over 1e+40 {unit}"  # see `size`


DEFAULT = Resources()
