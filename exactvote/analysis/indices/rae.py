"""The chance that the outcome agrees with a member's vote: 1/2 + η_i / 2^n (Rae 1969)."""

from exactvote.analysis.indices import Index, Values, over
from exactvote.model.counts import Counts


def rae(counts: Counts) -> Values:
    coalitions = 1 << len(counts.containing)
    return over([coalitions // 2 + swing for swing in counts.swings], coalitions)


INDICES = (Index("rae", "Rae", "counts", rae),)
