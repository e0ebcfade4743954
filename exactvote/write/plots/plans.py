"""Plans for fixed thresholds: by how much each member's power is off its target."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from exactvote.analyses.design.result import Design
from exactvote.write.plots.canvas import label, legend, literal, panels, series
from exactvote.write.plots.members import MOST_ROWS, as_floats, chosen_members, heading, index_title, name_labels

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def deviations(plans: Sequence[Design], sort: bool, top: int | None, given: "Axes | None") -> "Axes":
    """A row for each member, or for the largest of very many, and a marker for each plan."""
    first, target = plans[0], plans[0].setting.target
    order = chosen_members(target.populations, sort, top)[: top or MOST_ROWS]
    (axes,) = panels(given, 2.1 + 0.17 * len(order) + 0.2 * len(plans))
    measure = f"{index_title(first.index)} above the {target.description.replace('shares', 'share')}, in percent of it"
    label(axes, heading("Designed weights", first.game, len(order), with_rule=False), measure, "")
    for number, plan in enumerate(plans):
        off = [100 * (own / share - 1) if share else None for own, share in zip(plan._matched, target.shares.values)]
        rule = f"{plan.share}: {plan.votes_needed:,} of {plan.scale:,} votes"
        rule += f" and {plan.member_quota} members" if plan.member_quota else ""
        axes.plot(
            as_floats(off, order), range(len(order)), label=literal(rule), zorder=3, **series(number, joined=False)
        )
    axes.axvline(0, color="0.4", linewidth=0.8, zorder=1)
    axes.set_yticks(range(len(order)), name_labels([first.names[at] for at in order]), fontsize=9)
    axes.set_ylim(len(order) - 0.4, -0.6)
    legend(axes, 1, given is None)
    return axes
