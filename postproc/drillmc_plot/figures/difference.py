"""What `compare` found: how the change in each leading result is spread over the draws."""

from collections.abc import Iterator

import numpy as np
from matplotlib.patches import Patch

from ..results import CONSTANT, Results, holding, in_order
from . import style
from .style import Chart


def changed(results: Results) -> list[str]:
    """The scalars that the change moves, the main ones first."""
    def moves(scalar: str) -> bool:
        changes = np.nan_to_num(results[f"difference/{scalar}/samples"])
        return bool(np.abs(changes).max() > CONSTANT * abs(results.number(
            f"difference/{scalar}/case")))

    return in_order([results], list(filter(moves, results.members("difference"))))


def differences(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "difference"):
        if not (scalars := changed(results)[:6]):
            continue
        figure, panels = style.panels(len(scalars), 1.9)
        for panel, scalar in zip(panels, scalars):
            path = f"difference/{scalar}"
            changes = results[f"{path}/samples"]
            panel.hist(changes[np.isfinite(changes)], bins=16, color=style.PALE)
            panel.axvspan(results.number(f"{path}/lower"), results.number(f"{path}/upper"),
                          color=style.BLUE, alpha=0.3, linewidth=0)
            panel.axvline(results.number(f"{path}/mean"), color=style.BLUE)
            panel.axvline(0, color=style.INK, linewidth=0.7)
            panel.set(xlabel=style.plain(results.scalar_label(scalar).axis(), 30), ylabel="draws")
        style.legend(figure, [(style.line(color=style.BLUE), "mean change"),
                              (Patch(color=style.BLUE, alpha=0.3), "its 95 % interval")])
        yield Chart(*style.of_file(results, files, "difference", "What the change does"),
                    "The other case less the first, draw by draw.", figure)
