"""The road map: the best settings against depth, their window, and the limits that close it."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..results import Array, Results, holding
from . import maps, style
from .style import Chart
from .well import downward

WINDOW: dict[str, Any] = {"color": style.COLOURS[2], "alpha": 0.25, "linewidth": 0}
CLOSED: dict[str, Any] = {"color": style.ORANGE, "alpha": 0.15, "linewidth": 0}
PRESENT: dict[str, Any] = {"color": style.INK, "linestyle": style.DASHES[1], "linewidth": 0.9}


def _runs(values: list[Any]) -> Iterator[tuple[Any, int, int]]:
    """Each run of equal values, from its first index to past its last."""
    end = 0
    for value, members in groupby(values):
        first, end = end, end + len(list(members))
        yield value, first, end


def _name_sides(panel: Axes, results: Results, name: str, edges: Array, half: float) -> None:
    """Each side of the window is drawn where a limit closes it, with that limit's name."""
    nouns = maps.limit_nouns(results)
    for side, sign in (("lower", -1), ("upper", 1)):
        ends = results[f"road/{name}_{side}"] + sign * half
        limits = np.where(np.isnan(ends), -1, results[f"road/{name}_{side}_limit"]).astype(int)
        for limit, first, end in _runs(limits.tolist()):
            if limit < 0:
                continue
            panel.plot(np.repeat(ends[first:end], 2), np.repeat(edges[first:end + 1], 2)[1:-1],
                       color=style.ORANGE)
            panel.annotate(style.plain(nouns[limit], 12),
                           (sign * (sign * ends[first:end]).max(), edges[[first, end]].mean()),
                           (3 * sign, 0), textcoords="offset points", fontsize=7, va="center",
                           ha="left" if sign > 0 else "right", color=style.ORANGE)


def _setting(panel: Axes, results: Results, axis: str, edges: Array) -> None:
    name, grid = axis.rpartition("/")[2], results[axis]
    half = float(np.ptp(grid) / max(len(grid) - 1, 1) / 2 or 0.02 * grid[0])
    lower, upper = (np.repeat(results[f"road/{name}_{end}"], 2) for end in ("lower", "upper"))
    panel.fill_betweenx(np.repeat(edges, 2)[1:-1], lower - half, upper + half, **WINDOW)
    panel.plot(results[f"road/{name}"], results["road/depth"], **{**maps.BEST, "markersize": 8})
    own = float(results.attribute("own", axis, np.nan)) * results.label(axis).scale
    panel.axvline(own, **PRESENT)
    _name_sides(panel, results, name, edges, half)
    panel.set(xlabel=results.label(axis).axis(),
              xlim=(np.nanmin([grid[0], own]) - 2 * half, np.nanmax([grid[-1], own]) + 2 * half))


def figure_of(results: Results, height: float = 4.0) -> Figure:
    figure, (panels,) = style.grid(1, 3, height, (3, 3, 2), sharey=True)
    depth, objective = results["road/depth"], f"road/{results.text('objective', 'map')}"
    margin = np.ptp(depth) / max(len(depth) - 1, 1) / 2 or 0.02 * depth[0]
    edges = np.r_[depth - margin, depth[-1] + margin]
    for panel, axis in zip(panels, maps.axes_of(results)):
        _setting(panel, results, axis, edges)
    panels[2].plot(results[objective], depth, "o-", color=style.BLUE)
    panels[2].set_xlabel(style.plain(results.label(objective).axis(), 26))
    closed = np.isnan(results[objective])
    why = results["road/rotation_speed_lower_limit"].astype(int)
    for limit, first, end in _runs(np.where(closed, why, -1).tolist()):
        for panel in panels[:2] if limit >= 0 else ():
            panel.axhspan(edges[first], edges[end], **CLOSED)
            panel.text(0.5, edges[[first, end]].mean(), maps.limit_nouns(results)[limit],
                       fontsize=7, ha="center", va="center", color=style.ORANGE,
                       transform=panel.get_yaxis_transform())
    for name, first, _ in _runs(results.text("formations", "road").split("\n")):
        for panel in panels if name else ():
            panel.axhline(edges[first], color=style.GREY, linewidth=0.7)
        panels[2].annotate(style.plain(name), (1, edges[first]), (0, -2), ha="right", va="top",
                           xycoords=panels[2].get_yaxis_transform(), textcoords="offset points",
                           color=style.GREY)
    downward(panels, results.label("road/depth").axis("bit depth"), edges[-1])
    panels[0].set_ylim(edges[-1], edges[0])
    style.legend(figure, [(style.line(**maps.BEST), "best"), (Patch(**WINDOW), "window"),
                          (style.line(**PRESENT), "present setting"),
                          *[(Patch(**CLOSED), "no admissible setting")] * bool(closed.any())])
    return figure


def road(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "road"):
        yield Chart(*style.of_file(results, files, "road", "Road map"),
                    "Each window is that of one setting while the other is at its best. A side "
                    "without a name is the edge of the map; a named one lies somewhere between the "
                    "two points of the map that it is drawn between.", figure_of(results))
