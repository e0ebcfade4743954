"""The power to prevent action, η_i / ω, and to initiate it, η_i / (2^n − ω) (Coleman 1971)."""

from fractions import Fraction

from exactvote.analysis.indices import Index, Values
from exactvote.model.counts import Counts


def prevent(counts: Counts) -> Values:
    return tuple(Fraction(swing, counts.winning) for swing in counts.swings)


def initiate(counts: Counts) -> Values:
    losing = (1 << len(counts.containing)) - counts.winning
    return tuple(Fraction(swing, losing) for swing in counts.swings)


INDICES = (
    Index("coleman_prevent", "Coleman prevent", "counts", prevent, ("prevent", "prevent action", "coleman preventive")),
    Index(
        "coleman_initiate",
        "Coleman initiate",
        "counts",
        initiate,
        ("initiate", "initiate action", "coleman initiative"),
    ),
)
