"""How estimates add up. The `costs` benchmark holds them against measured times."""

import pytest

from exactvote.planner.plan import Plan, priced_by_sample
from exactvote.planner.resources import Cost


def test_numba_is_loaded_once_however_often_its_kernels_run():
    step = Cost(1.25, 10, loading=0.25)
    assert (step + step + Cost(3, 20)).seconds == 5.25
    assert step.times(40).seconds == 40.25
    assert step.beside(step) == Cost(2.25, 20, 0.25)


@pytest.mark.parametrize(
    "seconds",
    [[1.0] * 80, list(range(1, 81)), [4.0**at for at in range(80)], [1.0] * 78 + [900.0, 1.0], [7.0], [1.0, 2.0]],
    ids=["even", "rising", "steep", "one near the end", "one", "two"],
)
def test_a_sample_of_steps_gives_nearly_their_sum(seconds):
    planned = []

    def plan_of(own):
        planned.append(own)
        return Plan("dense", Cost(own, own), print)

    _, cost = priced_by_sample(seconds, plan_of)
    assert cost.seconds == pytest.approx(sum(seconds), rel=0.4)
    assert cost.memory == max(seconds)
    assert len(planned) < 20
