"""Draws the manual's figures: those of the commands that its pages show, and the one in the proof of the bounds."""

import contextlib
import io
import re
import shlex
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from exactvote.cli.main import run

DOCS = Path(__file__).resolve().parents[1]


def from_commands() -> None:
    pages = [DOCS.parent / "README.md", *DOCS.glob("*.md")]
    found = (re.findall(r"(?m)^(?:\$ )?exactvote (.*) --plot (\S+)$", page.read_text("utf-8")) for page in pages)
    shown = "".join(page.read_text("utf-8") for page in pages)
    with contextlib.chdir(DOCS / "data"), contextlib.redirect_stdout(io.StringIO()):
        for arguments, name in (command for commands in found for command in commands):
            if f"figures/{name}" in shown and run([*shlex.split(arguments), "--plot", f"../figures/{name}"]):
                raise SystemExit(f"could not draw {name}")


def enclosure() -> None:
    """Step 3 of the proof, without a tilt."""
    figure, z = Figure(figsize=(7.5, 3), layout="constrained"), np.linspace(-0.25, 0.25, 1001)
    for axes, length in zip(figure.subplots(1, 2, sharey=True), (8, 32)):
        h = np.arange(1, length)[:, None]
        xi, odd = h / length, h % 2
        damping = np.pi * xi * (1 - xi) / np.tan(np.pi * xi) + xi
        wave = 0.5 + (damping * odd * 2 / (np.pi * h) * np.sin(2 * np.pi * h * z)).sum(axis=0)
        gap = (1 + 2 * ((1 - xi) * (1 - odd) * np.cos(2 * np.pi * h * z)).sum(axis=0)) / length
        axes.fill_between(z, wave - gap, wave + gap, color="0.9")
        axes.plot(z, z >= 0, color="black", label="does it win?")
        axes.plot(z, wave + gap, "--", color="#0072B2", label="waves above")
        axes.plot(z, wave - gap, "-.", color="#D55E00", label="waves below")
        axes.set(title=f"{length} waves", xlabel="a coalition's weight", yticks=[0, 1])
        axes.set_xticks([0], ["the quota"])
    axes.legend(frameon=False, loc="upper left")
    figure.savefig(DOCS / "figures" / "enclosure.png", dpi=200)


if __name__ == "__main__":
    from_commands()
    enclosure()
