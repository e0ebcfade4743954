"""The formulas behind `Real`.

Each can be enclosed between rationals at any precision. Most can also be multiplied out to a quotient
of two sums of roots, which is slow and is asked for only when enclosures fail to separate two values.
"""

import operator
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import gmpy2
from gmpy2 import mpq

from exactvote.exact import roots
from exactvote.exact.roots import Terms

Enclosure: TypeAlias = tuple[Any, Any]  # two gmpy2 rationals
# The denominator stays a product of factors, so that a common one is not multiplied in twice.
Quotient: TypeAlias = tuple[Terms, Counter[Terms]]

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


def whole(denominator: int) -> Counter[Terms]:
    return Counter([((denominator, 1),)])


class TooCoarse(Exception):
    """A divisor's enclosure holds zero at this precision."""


class Expression(ABC):
    def enclose(self, bits: int) -> Enclosure:
        """Bounds that close in on the value as `bits` grows."""
        known: dict[int, Enclosure] = self.__dict__.setdefault("_enclosures", {})
        if bits not in known:
            known[bits] = self.compute(bits)
        return known[bits]

    @abstractmethod
    def compute(self, bits: int) -> Enclosure: ...

    @abstractmethod
    def symbolic(self, sympy: Any) -> Any: ...

    def expand(self) -> Quotient | None:
        """The value as a quotient of sums of roots, or None if it has no such form."""
        return None


@dataclass(frozen=True)
class Constant(Expression):
    value: Fraction

    def compute(self, bits: int) -> Enclosure:
        value = mpq(self.value.numerator, self.value.denominator)
        return value, value

    def symbolic(self, sympy: Any) -> Any:
        return sympy.Rational(self.value.numerator, self.value.denominator)

    def expand(self) -> Quotient:
        return ((self.value.numerator, 1),), whole(self.value.denominator)


@dataclass(frozen=True)
class RootSum(Expression):
    terms: Terms

    def compute(self, bits: int) -> Enclosure:
        low, high = roots.enclose(self.terms, bits)
        return mpq(low, 1 << bits), mpq(high, 1 << bits)

    def symbolic(self, sympy: Any) -> Any:
        return sympy.Add(*(coefficient * sympy.sqrt(radicand) for coefficient, radicand in self.terms))

    def expand(self) -> Quotient:
        return self.terms, Counter()


@dataclass(frozen=True)
class Operation(Expression):
    sign: str
    left: Expression
    right: Expression

    def compute(self, bits: int) -> Enclosure:
        left, right = self.left.enclose(bits), self.right.enclose(bits)
        if self.sign == "/" and right[0] <= 0 <= right[1]:
            raise TooCoarse
        corners = [_OPERATORS[self.sign](a, b) for a in left for b in right]
        return min(corners), max(corners)

    def symbolic(self, sympy: Any) -> Any:
        return _OPERATORS[self.sign](self.left.symbolic(sympy), self.right.symbolic(sympy))

    def expand(self) -> Quotient | None:
        left, right = self.left.expand(), self.right.expand()
        if left is None or right is None:
            return None
        (a, b), (c, d) = left, right
        if self.sign == "*":
            return roots.product(a, c), b + d
        if self.sign == "/":
            return reduce(roots.product, d.elements(), a), b + Counter([c])
        a, c = reduce(roots.product, (d - b).elements(), a), reduce(roots.product, (b - d).elements(), c)
        factor = 1 if self.sign == "+" else -1
        return roots.merged([*a, *((factor * k, r) for k, r in c)]), b | d


@dataclass(frozen=True)
class SquareRoot(Expression):
    square: Expression  # never negative

    def compute(self, bits: int) -> Enclosure:
        low, high = (max(end, 0) * 4**bits // 1 for end in self.square.enclose(bits))
        return mpq(gmpy2.isqrt(low), 1 << bits), mpq(gmpy2.isqrt(high) + 1, 1 << bits)

    def symbolic(self, sympy: Any) -> Any:
        return sympy.sqrt(self.square.symbolic(sympy))

    def expand(self) -> Quotient | None:
        if not isinstance(self.square, Constant):
            return None
        top, bottom = self.square.value.as_integer_ratio()
        return ((1, top * bottom),), whole(bottom)
