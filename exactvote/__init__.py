"""Exact voting power: no float ever decides a result.

>>> import exactvote as ev
>>> ev.power(ev.weighted_game([4, 4, 4, 2, 2, 1], quota=12)).swings
(10, 10, 10, 6, 6, 0)
"""

from exactvote import testing
from exactvote.analysis.citizen import CitizenPower, Decisiveness, citizen_power, decisiveness
from exactvote.analysis.curve import Curve, quota_curve
from exactvote.analysis.design import Design, design_weights
from exactvote.analysis.optimum import Optimum, optimal_quota
from exactvote.analysis.power import Power, power
from exactvote.analysis.rounding import RoundingEffect, rounding_effect
from exactvote.analysis.setting import Interval
from exactvote.analysis.study import Study, rounding_study
from exactvote.analysis.tradeoff import Tradeoff, efficiency_tradeoff
from exactvote.analysis.verification.verify import Verification
from exactvote.counting.polynomial import GeneratingFunction, generating_function
from exactvote.exact.real import Real
from exactvote.io import reports as _reports  # noqa: F401  (gives results their tables)
from exactvote.io.bodies import load
from exactvote.io.claims import verify
from exactvote.io.datasets import datasets
from exactvote.io.plots import plot
from exactvote.model.body import Body
from exactvote.model.game import Game, rule_game, square_root_game, weighted_game
from exactvote.model.rule_text import rule
from exactvote.model.rules import Rule, at_least, more_than
from exactvote.runtime.errors import CheckError, ExactVoteError, InputError, LimitError
from exactvote.runtime.resources import Resources

__version__ = "0.1.0"

__all__ = [
    "Body", "CheckError", "CitizenPower", "Curve", "Decisiveness", "Design", "ExactVoteError", "Game",
    "GeneratingFunction", "InputError", "Interval", "LimitError", "Optimum", "Power", "Real", "Resources",
    "RoundingEffect", "Rule", "Study", "Tradeoff", "Verification", "at_least", "citizen_power", "datasets",
    "decisiveness", "design_weights", "efficiency_tradeoff", "generating_function", "load", "more_than",
    "optimal_quota", "plot", "power", "quota_curve", "rounding_effect", "rounding_study", "rule", "rule_game",
    "square_root_game", "testing", "verify", "weighted_game",
]  # fmt: skip
