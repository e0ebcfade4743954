"""`exactvote optimize`."""

from typing import Any

import exactvote as ev
from exactvote.cli.options import common
from exactvote.cli.options.body import Reading
from exactvote.cli.options.game import Weighting
from exactvote.cli.options.output import MemberWriting, Writing
from exactvote.cli.options.panel import By, run_by
from exactvote.cli.options.running import Computing, Running, Scheduler

EXAMPLES = (
    "optimize eu27-2007",
    "optimize eu27-2007 --digits 6 --member-quota 14",
    "optimize eu27-2026 --scale 1000 --min-efficiency 0.25",
)


def run(
    body: common.BodyArgument,
    weighting: Weighting,
    reading: Reading,
    writing: MemberWriting,
    running: Running,
    computing: Computing,
    member_quota: common.MemberQuota = 0,
    min_efficiency: common.MinEfficiency = None,
    plot: common.Plot = None,
    scheduler: Scheduler = None,
    by: By = None,
) -> int:
    """The quota that brings power closest to the fair shares.

    Without --digits, --scale or --weights, the weights are the unrounded shares.
    """
    writing.prepare(body, reading.join, plot=plot)
    asking = weighting.arguments() | computing.arguments()
    asking |= {"member_quota": member_quota, "min_efficiency": min_efficiency}

    def of_each(panel: "ev.Panel") -> "ev.PanelResult[Any]":
        with running.shared("Searching", scheduler) as resources:
            return panel.optimal_quota(**asking, enclose=computing.enclose, resources=resources)

    if by:
        return run_by(body, by, reading, of_each, writing, plot, running.limits)
    members = reading.load(body)
    with running.shared("Searching", scheduler) as resources:
        result = (ev.enclose_optimum if computing.enclose else ev.optimal_quota)(members, **asking, resources=resources)
    writing.write(result)
    Writing.draw(writing, result, plot, running.limits)  # σ against the quota, whatever the table shows
    return 0
