"""Operating maps: contours over the window, or curves if it has a single row."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator

from ..results import CONSTANT, Array, Results, holding, union
from . import style
from .style import Chart

# Sparse lines and no fill, so that the colours under them stay those of the colour bar.
BARRED: dict[str, Any] = {"facecolor": "none", "edgecolor": "#E8431F", "hatch": "//",
                          "linewidth": 0}
BEST: dict[str, Any] = {"marker": "*", "markersize": 12, "markerfacecolor": "white", "color": "k",
                        "markeredgewidth": 0.9, "linestyle": ""}
TIED = {**BEST, "marker": "o", "markersize": 5}
OWN = {**BEST, "marker": "P", "markersize": 8}


def axes_of(results: Results) -> tuple[str, str]:
    """The datasets of the map's rows and columns."""
    rows, columns = results.axes("map/admissible")
    return rows, columns


def best_of(results: Results) -> Any:
    """The row and column of the best point, or None."""
    row, column = (int(i) for i in results.attribute("best_index", "map"))
    return (row, column) if row >= 0 else None


def limit_nouns(results: Results) -> list[str]:
    """What each index of /map/barred_by stands for."""
    nouns = [line.partition(" ")[2] for line in results.text("limits", "map").splitlines()]
    return [noun[0].lower() + noun[1:] for noun in nouns]


def _name_limits(panel: Axes, results: Results, x: Array, y: Array) -> None:
    """Each at the one of its points that is nearest to their middle."""
    for limit, noun in enumerate(limit_nouns(results)):
        points = np.argwhere(results["map/barred_by"] == limit)
        if len(points):
            at = tuple(points[np.abs(points - points.mean(axis=0)).sum(axis=1).argmin()])
            inward = [("left", "center", "right")[int(at[0] > 0) + int(at[0] == len(x) - 1)],
                      ("bottom", "center", "top")[int(at[1] > 0) + int(at[1] == len(x[0]) - 1)]]
            panel.text(x[at], y[at], style.plain(noun, 16), ha=inward[0], va=inward[1], zorder=3.5,
                       fontsize=7.5, bbox={"facecolor": "white", "linewidth": 0, "pad": 1.5})


def _own(results: Results) -> list[float]:
    """The case's own settings; empty unless they lie in the window."""
    own = [float(results.attribute("own", axis, np.nan)) * results.label(axis).scale
           for axis in axes_of(results)]
    inside = all(results[axis][0] - 1e-9 * abs(value) <= value <= results[axis][-1] * (1 + 1e-9)
                 for axis, value in zip(axes_of(results), own))
    return own if inside and min(results.dimensions("map/admissible")) > 1 else []


def _cell_edges(centres: Array) -> Array:
    """A point stands for what is nearer to it than to its neighbours."""
    if len(centres) == 1:
        centre = float(centres[0])
        return np.array([-0.05, 0.05]) * (abs(centre) or 1) + centre
    return np.concatenate([centres[:1], (centres[1:] + centres[:-1]) / 2, centres[-1:]])


def _mark(panel: Axes, results: Results, x: Array, y: Array) -> None:
    tied, best = results["map/tied"] > 0, best_of(results)
    if tied.any():
        panel.plot(x[tied], y[tied], clip_on=False, zorder=5, **TIED)
    if best:
        panel.plot(x[best], y[best], clip_on=False, zorder=6, **BEST)


def _contours(panel: Axes, results: Results, scalar: str) -> None:
    rows, columns = axes_of(results)
    values = results[f"map/{scalar}"]
    known = values[np.isfinite(values)]
    x, y = np.meshgrid(results[rows], results[columns], indexing="ij")
    label = results.label(f"map/{scalar}")
    panel.set_title(style.plain(label.axis(), 44), pad=9)
    if known.size and np.ptp(known) > CONSTANT * np.abs(known).max():
        levels = MaxNLocator(14, steps=[1, 2, 2.5, 5, 10]).tick_values(known.min(), known.max())
        norm = BoundaryNorm(levels, 256, clip=True)
        filled = panel.contourf(x, y, values, levels, norm=norm)
        panel.contour(x, y, values, levels[1:-1], colors="white", linewidths=0.3, linestyles="-")
        # The dots show where the model was run, and values that have no neighbours to join.
        panel.scatter(x, y, 7 if values.size < 400 else 2, values, norm=norm, edgecolors="white",
                      linewidths=0.3, clip_on=False, zorder=3)
        panel.figure.colorbar(filled, ax=panel, pad=0.04)
    else:
        text = f"{known[0]:.4g} everywhere" if known.size else "no point finished"
        panel.text(0.5, 0.5, text, transform=panel.transAxes, ha="center", backgroundcolor="white")
    x_edges, y_edges = _cell_edges(x[:, 0]), _cell_edges(y[0])
    for i, j in np.argwhere(results["map/admissible"] == 0):
        panel.add_patch(Rectangle((x_edges[i], y_edges[j]), x_edges[i + 1] - x_edges[i],
                                  y_edges[j + 1] - y_edges[j], antialiased=False, **BARRED))
    if scalar == results.text("objective", "map"):
        _name_limits(panel, results, x, y)
    _mark(panel, results, x, y)
    if own := _own(results):
        panel.plot(*own, clip_on=False, zorder=4, **OWN)
    panel.set(xlabel=results.label(rows).axis(), ylabel=results.label(columns).axis(),
              xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
    panel.tick_params(pad=5)


def _curve(panel: Axes, results: Results, scalar: str) -> None:
    values = results[f"map/{scalar}"]
    swept, fixed = axes_of(results)[::1 if values.shape[0] > 1 else -1]
    x, edges = results[swept], _cell_edges(results[swept])
    mean, error = values.ravel(), results[f"map/{scalar}_error"].ravel()
    panel.plot([x, x], [mean - error, mean + error], color=style.BLUE, linewidth=0.7)
    panel.plot(x, mean, "o-", color=style.BLUE)
    for i in np.flatnonzero(results["map/admissible"] == 0):
        panel.axvspan(edges[i], edges[i + 1], zorder=0, **BARRED)
    _mark(panel, results, x.reshape(values.shape), values)
    panel.margins(y=0.12)
    if scalar == "failure_probability":
        panel.set_ylim(-8, 108)
    panel.set(xlabel=results.label(swept).axis(),
              ylabel=style.plain(results.label(f"map/{scalar}").axis(), 30),
              title=f"at {results[fixed][0]:.4g} {results.label(fixed).units}")


def _key(results: Results) -> style.Key:
    entries = [(best_of(results), style.line(**BEST), "best admissible point"),
               (_own(results), style.line(**OWN), "the case's own settings"),
               (results["map/tied"].any(), style.line(**TIED), "statistically as good"),
               (not results["map/admissible"].all(), Patch(**BARRED), "inadmissible")]
    return [(handle, name) for present, handle, name in entries if present]


def maps(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "map"):
        objective, constraint = results.text("objective", "map"), results.text("constraint", "map")
        count = results.attribute("realizations", "map")
        limited = [word for word in re.findall(r"(\w+)\s*[<>]=", constraint)
                   if f"map/{word}" in results]
        others = [name for name in union([limited, results.headlines]) if name != objective]
        if count and limited:
            others.insert(0, "failure_probability")
        single_row = min(results.dimensions("map/admissible")) == 1
        caption = f"Means of {count} realizations a point." if count else "The nominal case."
        if "road" in results:
            depth = results.attribute("depth", "map") * results.label("road/depth").scale
            caption += f" The bit is at {depth:.0f} {results.label('road/depth').units}."
        if count and single_row:
            caption += " Bars are one standard error."
        for name, title, scalars in (("map", "Operating map", [objective]),
                                     ("map_other", "Other results over the window", others)):
            if not scalars:
                continue
            height = 2.4 if scalars[1:] or single_row else 3.7
            figure, panels = style.panels(len(scalars), height, 2)
            for panel, scalar in zip(panels, scalars):
                (_curve if single_row else _contours)(panel, results, scalar)
            style.legend(figure, _key(results))
            yield Chart(*style.of_file(results, files, name, title),
                        f"{caption} Hatched settings break a limit too often, or do not "
                        "finish.", figure)
