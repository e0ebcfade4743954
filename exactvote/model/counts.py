"""The counts that both the generating functions and the enumerator deliver."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

Profile: TypeAlias = list[list[int]]  # a count for each member and each k from 0 to n


@dataclass(frozen=True)
class Counts:
    """ω, and ω_i for each member."""

    winning: int
    containing: tuple[int, ...]

    @cached_property
    def swings(self) -> tuple[int, ...]:
        return tuple(2 * count - self.winning for count in self.containing)


@dataclass(frozen=True)
class Tally:
    """ω and every ω_i, broken down by coalition size (or by another sum of small whole tags)."""

    winning: list[int]
    containing: Profile

    def total(self, least: int = 0) -> Counts:
        return Counts(sum(self.winning[least:]), tuple(sum(row[least:]) for row in self.containing))
