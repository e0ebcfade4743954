"""What a search by annealing costs, and how many plans it tries unless the user says."""

from exactvote.planner.costs import Annealing
from exactvote.planner.plan import compiled
from exactvote.planner.resources import Cost, Resources, size

# A default budget must be the same on every machine, so it rests on these counts and on no measured time.
_WORK = 4 * 10**10  # cells in all
_STEP_CELLS = 700  # what a step costs beside its table
_LEAST_BUDGET = 2_000


def default_budget(cells: int, groups: int) -> int:
    """About the same work for any table, and less where few groups leave little to try."""
    return max(_LEAST_BUDGET, min(_WORK // (cells + _STEP_CELLS), 4_000 * groups**3))


def annealing_cost(cells: int, members: int, budget: int, resources: Resources) -> Cost:
    step = Annealing.STEP_SECONDS + size(cells) * Annealing.CELL_SECONDS
    memory = size(cells) * Annealing.CELL_BYTES * resources.threads + budget * Annealing.STEP_BYTES
    return compiled((budget + Annealing.FIRST_PASSES * members) * step, memory)
