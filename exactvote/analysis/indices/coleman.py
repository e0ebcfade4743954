"""The power to prevent action, η_i / ω, and to initiate it, η_i / (2^n − ω) (Coleman 1971)."""

from exactvote.analysis.indices import Index, Values, over
from exactvote.model.counts import Counts


def prevent(counts: Counts) -> Values:
    return over(counts.swings, counts.winning)


def initiate(counts: Counts) -> Values:
    losing = (1 << len(counts.containing)) - counts.winning
    return over(counts.swings, losing)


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
