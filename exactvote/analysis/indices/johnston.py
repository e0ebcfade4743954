"""Each winning coalition shares one point equally among its critical members (Johnston 1978)."""

from exactvote.analysis.indices import Index, shared_equally

INDICES = (Index("johnston", "Johnston", "critical", shared_equally, ("relative johnston",), sums_to_one=True),)
