"""The names of exactvote's argument types, for annotating your own code."""

from exactvote.analyses.result import Format
from exactvote.exact.reading import Numeric
from exactvote.exact.real import Number
from exactvote.exact.rounding import Rounding
from exactvote.model.body import BodyLike
from exactvote.model.target import Measure, TargetLaw
from exactvote.planner.choice import Method
from exactvote.planner.enclosing import EnclosingMethod
from exactvote.read.tables.table import DecimalMark

__all__ = [
    "BodyLike",
    "DecimalMark",
    "EnclosingMethod",
    "Format",
    "Measure",
    "Method",
    "Number",
    "Numeric",
    "Rounding",
    "TargetLaw",
]
