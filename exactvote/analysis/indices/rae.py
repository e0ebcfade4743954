"""The chance that the outcome agrees with a member's vote: 1/2 + η_i / 2^n (Rae 1969)."""

from fractions import Fraction

from exactvote.analysis.indices import Index, Values
from exactvote.model.counts import Counts


def rae(counts: Counts) -> Values:
    coalitions = 1 << len(counts.containing)
    return tuple(Fraction(coalitions // 2 + swing, coalitions) for swing in counts.swings)


INDICES = (Index("rae", "Rae", "counts", rae),)
