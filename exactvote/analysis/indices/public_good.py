"""Power in proportion to the minimal winning coalitions that hold a member (Holler 1982)."""

from exactvote.analysis.indices import Index, Values, normalised
from exactvote.model.counts import Profile


def public_good(minimal: Profile) -> Values:
    return normalised([sum(row) for row in minimal])


INDICES = (Index("public_good", "Public good", "minimal", public_good, ("pgi", "holler", "holler packel"), True),)
