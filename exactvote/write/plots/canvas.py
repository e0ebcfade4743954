"""What all figures share. Matplotlib is loaded here, on first use, and its global state is left alone."""

import importlib.util
import io
import re
import textwrap
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from exactvote.model.body import Body
from exactvote.runtime.errors import InputError, note, quoted
from exactvote.write.style import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLOURS = ("#000000", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#8C6D00")
_MARKERS = "os^DvPX"
_LINES = ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))


def file_kind(path: Path) -> str:
    """The format for a path; an error if it cannot be drawn."""
    _require_matplotlib()
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"a plot's file must end in .png, .svg or .pdf, not {quoted(path.name)}")
    return path.suffix.lower()[1:]


def panels(given: "Axes | None", height: float, count: int = 1, beside: bool = False) -> list["Axes"]:
    """The caller's axes, or those of a new figure: one above the other, or beside it."""
    if given is not None:
        return [given]
    _require_matplotlib()
    from exactvote.write.plots.figure import ShownFigure

    figure = ShownFigure(figsize=(7.5, height), layout="constrained")
    if beside:
        return list(figure.subplots(1, count, sharey=True))
    return list(figure.subplots(count, sharex=True, squeeze=False)[:, 0])


def label(axes: "Axes", title: str, x: str, y: str) -> None:
    axes.set_title("\n".join(literal(line, 80) for line in title.split("\n")), fontsize=11)
    axes.set(xlabel=literal(x, 90), ylabel=literal(y, 44))
    axes.grid(color="0.9")
    axes.set_axisbelow(True)


def of_body(title: str, body: Body) -> str:
    name = without_ending(body.title)
    return f"{title} in {name}" if name else title


def without_ending(name: str) -> str:
    """A file's ending is no part of a title."""
    return re.sub(r"(\.[A-Za-z]\w{1,6})+$", "", name)


def literal(text: str, width: int = 70) -> str:
    """Text that Matplotlib shows as it is: no mathematics between dollars, no label hidden by an underscore."""
    text = textwrap.fill(printable(text)[:240], width).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text


def series(number: int, joined: bool = True) -> dict[str, Any]:
    colour = _COLOURS[number % len(_COLOURS)]
    return {
        "color": colour,
        "marker": _MARKERS[number % len(_MARKERS)],
        "markerfacecolor": "none" if number % 2 else colour,
        "markersize": 5.5,
        "linestyle": _LINES[number % len(_LINES)] if joined else "none",
        "linewidth": 1.1,
    }


def legend(axes: "Axes", columns: int, is_own: bool) -> None:
    """Under a figure of our own, and inside the caller's axes."""
    if is_own:
        handles, labels = axes.get_legend_handles_labels()
        axes.figure.legend(
            handles, labels, loc="outside lower center", ncols=columns, frameon=False, fontsize=9, handlelength=3
        )
    else:
        axes.legend(fontsize=8)


def to_bytes(figure: "Figure", kind: str) -> bytes:
    buffer = io.BytesIO()
    with warnings.catch_warnings(record=True, action="always") as caught:
        figure.savefig(
            buffer, format=kind, dpi=150, metadata={"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
        )
    if any("missing from" in str(warning.message) for warning in caught or ()):
        note("the plot's font lacks some letters; set font.family in matplotlibrc")
    return buffer.getvalue()


def _require_matplotlib() -> None:
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError("plots need Matplotlib, which the extra 'plot' brings: pip install matplotlib")
