"""Each minimal winning coalition shares one point equally among its members (Deegan and Packel 1978)."""

from exactvote.analysis.indices import Index, shared_equally

INDICES = (Index("deegan_packel", "Deegan-Packel", "minimal", shared_equally, ("dp", "dpi"), sums_to_one=True),)
