"""What an index is: a formula over one kind of count, and a typed attribute of results."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, Generic, Self, TypeAlias, TypeVar, overload

from exactvote.exact.real import Number
from exactvote.model.counts import Profile
from exactvote.model.game import Game
from exactvote.model.index_names import RARE
from exactvote.planner.needs import COUNTS, Need
from exactvote.runtime.deadline import checkpoint

Data = TypeVar("Data")
Value = TypeVar("Value", bound=Number | int)
Shares: TypeAlias = tuple[Fraction, ...]
Values: TypeAlias = tuple[Number | int, ...]

_share = lru_cache(maxsize=1 << 16)(Fraction)  # making a fraction is slow, and among small games the same ones recur


class OfGame(ABC):
    """Has each index as a tuple, with a value for each member."""

    @abstractmethod
    def _index(self, index: "AnyIndex") -> Any: ...


class OfMember(ABC):
    """Has each index as one value."""

    @abstractmethod
    def _index(self, index: "AnyIndex") -> Any: ...


class Index(Generic[Data, Value]):
    """The formula gives it its name and its help. If it `is_optional`, "all" passes it over where it is dear."""

    def __init__(
        self, formula: Callable[[Data, Game], tuple[Value, ...]], needs: Need[Data], sums_to_one: bool = False
    ) -> None:
        self.compute: Callable[[Data, Game], tuple[Value, ...]] = formula
        self.name, self.needs, self.sums_to_one = formula.__name__, needs, sums_to_one
        self.is_optional = self.name in RARE
        self.__doc__ = formula.__doc__

    @property
    def is_free(self) -> bool:
        """Whether it follows from the swings, which every result has."""
        return self.needs is COUNTS

    @overload
    def __get__(self, holder: None, owner: type) -> Self: ...
    @overload
    def __get__(self, holder: OfGame, owner: type) -> tuple[Value, ...]: ...
    @overload
    def __get__(self, holder: OfMember, owner: type) -> Value: ...
    def __get__(self, holder: OfGame | OfMember | None, owner: type) -> Any:
        if holder is None:
            return self
        return holder.__dict__.setdefault(self.name, holder._index(self))  # later reads find it there


AnyIndex: TypeAlias = Index[Any, Any]


def index(
    needs: Need[Data], *, sums_to_one: bool = False
) -> Callable[[Callable[[Data, Game], tuple[Value, ...]]], Index[Data, Value]]:
    """Makes an index of a formula over the kind of count that it `needs`."""
    return lambda formula: Index(formula, needs, sums_to_one)


def over(scores: Sequence[int], total: int) -> Shares:
    """Each score as a fraction of the total."""
    if total.bit_length() <= 64:
        return tuple([_share(score, total) for score in scores])
    shares = {}
    for score in set(scores):
        checkpoint()  # reducing a long fraction is slow
        shares[score] = Fraction(score, total)
    return tuple(map(shares.__getitem__, scores))


def normalised(scores: Sequence[int]) -> Shares:
    """Each score as a share of their sum."""
    return over(scores, sum(scores))


def total_of(values: Sequence[Any]) -> Fraction:
    """The sum of fractions, which is reduced once and not after each term."""
    bottom = math.lcm(*{value.denominator for value in values})
    return Fraction(sum(value.numerator * (bottom // value.denominator) for value in values), bottom)


def by_row(rows: Profile, work: Callable[[list[int]], Data]) -> list[Data]:
    """`work` on each member's row, but only once for equal members, who share a row."""
    found: dict[int, Data] = {}
    for row in rows:
        if id(row) not in found:
            checkpoint()
            found[id(row)] = work(row)
    return [found[id(row)] for row in rows]


def shared_equally(profile: Profile) -> Shares:
    """Normalised scores, where a coalition counted under k gives the member 1/k."""
    whole = math.lcm(*range(1, len(profile) + 1))
    return normalised(by_row(profile, lambda row: sum(count * (whole // k) for k, count in enumerate(row) if count)))


def as_number(value: Number | int) -> Number:
    return Fraction(value) if isinstance(value, int) else value
