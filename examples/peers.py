"""Four PyPI packages behind one interface, each called through its own API.

Every function takes weights, a quota and "banzhaf" or "shapley_shubik", and returns what the package
returns, with the name of the index that this is. They need the extra `peers`.
"""

from collections.abc import Callable, Sequence
from typing import Any

Answer = tuple[str, list[float]]


def power_bdd(weights: Sequence[Any], quota: Any, index: str) -> Answer:
    from power_bdd.bdd import BDD, WeightedGame

    diagram = BDD(WeightedGame(quota, list(weights)))
    if index == "banzhaf":
        return "banzhaf_absolute", list(diagram.calc_banzhaf())
    return index, list(diagram.calc_shapley())


def powerindex(weights: Sequence[Any], quota: Any, index: str) -> Answer:
    from powerindex.powerindex import calculate_power_index

    return index, list(calculate_power_index(list(weights), quota, "bz" if index == "banzhaf" else "ss"))


def powerindices(weights: Sequence[Any], quota: Any, index: str) -> Answer:
    from powerindices import compute_pbi, compute_ssi

    if index == "banzhaf":
        return "banzhaf_absolute", list(compute_pbi(quota, list(weights)))
    return index, list(compute_ssi(quota, list(weights)))


def tucoopy(weights: Sequence[Any], quota: Any, index: str) -> Answer:
    """Its dynamic program, which is annotated as taking integers."""
    from tucoopy import power

    count = power.banzhaf_index_weighted_voting if index == "banzhaf" else power.shapley_shubik_index_weighted_voting
    return index, list(count(weights, quota))


def tucoopy_game(weights: Sequence[Any], quota: Any, index: str) -> Answer:
    """Its general games, which take floats and list all coalitions."""
    from tucoopy import power, weighted_voting_game

    count = power.banzhaf_index if index == "banzhaf" else power.shapley_shubik_index
    return index, list(count(weighted_voting_game(weights, quota)))


PEERS: dict[str, Callable[[Sequence[Any], Any, str], Answer]] = {
    "power-bdd": power_bdd,
    "powerindex": powerindex,
    "powerindices": powerindices,
    "tucoopy": tucoopy,
}
