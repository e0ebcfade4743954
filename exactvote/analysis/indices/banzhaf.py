"""Swings η_i = 2ω_i − ω, as they are, over Ση and over 2^(n−1) (Penrose 1946; Banzhaf 1965)."""

from fractions import Fraction

from exactvote.analysis.indices import Index, normalised, over
from exactvote.model.counts import Counts


def absolute(counts: Counts) -> tuple[Fraction, ...]:
    return over(counts.swings, 1 << len(counts.containing) - 1)


INDICES = (
    Index("swings", "Swings", "counts", lambda counts: counts.swings, ("eta", "η", "raw banzhaf", "banzhaf score")),
    Index(
        "banzhaf",
        "Banzhaf",
        "counts",
        lambda counts: normalised(counts.swings),
        ("relative banzhaf", "bz", "bzi", "bpi", "nbi", "beta", "β", "relative penrose banzhaf"),
        sums_to_one=True,
    ),
    Index(
        "banzhaf_absolute",
        "Absolute Banzhaf",
        "counts",
        absolute,
        ("penrose", "penrose banzhaf", "absolute penrose banzhaf", "probabilistic banzhaf"),
    ),
)
