"""How far to trust a study: settling with n, the error budget, and Sobol' indices."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ..results import Array, Results, holding, in_order, main_scalars, scalar_label, union
from . import style
from .ensemble import leading
from .style import Chart

FORMAT_1_REFINEMENTS = ["half the step", "twice the modes", "twice the elements"]
BUDGETED = ("mean_drive_torque", "stick_slip_index", "max_stress", "mean_bit_force")


def refinements(results: Results) -> list[str]:
    return results.text("meanings", "budget/refinement").splitlines() or FORMAT_1_REFINEMENTS


def conv(files: list[Results]) -> Iterator[Chart]:
    files = [results for results in holding(files, "convergence/conv")
             if results.attribute("finished") > 1]
    if not files:
        return
    figure, axes = style.grid(1, 1, 1.7)
    for results in files:
        values = results["convergence/conv"]
        n = np.unique(np.geomspace(1, len(values), 4000).round().astype(int))
        axes[0, 0].plot(n, values[n - 1], **style.pen(results))
    style.count_axis(axes[0, 0], axes[0, 0].dataLim.x1)
    axes[0, 0].set_ylabel(files[0].label("convergence/conv").axis("conv(n)"))
    style.legend(figure, style.file_key(files))
    yield Chart("conv", "The convergence metric conv(n)", "The imposed rotation dominates this "
                "norm, so it looks settled from the start. Judge a study by its intervals.",
                figure)


def _band(panel: Axes, results: Results, value: Array, lower: Array, upper: Array) -> None:
    n = results["convergence/n"]
    panel.fill_between(n, lower, upper, color=style.pen(results)["color"], alpha=0.2, linewidth=0)
    panel.plot([n, n], [lower, upper], color=style.pen(results)["color"], linewidth=0.5)
    panel.plot(n, value, **style.dotted_pen(results))


def _settling(row: Any, results: Results, scalar: str) -> None:
    def read(name: str) -> Array:
        return results[f"convergence/{scalar}/{name}"]

    # The intervals of two and four realizations are so wide that they would flatten the rest.
    n = results["convergence/n"]
    shown = np.where((n >= 8) | (n[-1] < 32), 1, np.nan)
    mean, half_width = read("mean"), shown * read("half_width")
    _band(row[0], results, mean, mean - half_width, mean + half_width)
    for panel, name in ((row[1], "std"), (row[2], "lower"), (row[2], "upper")):
        lower, upper = shown * read(f"{name}_lower"), shown * read(f"{name}_upper")
        _band(panel, results, read(name), lower, upper)


def intervals(files: list[Results]) -> Iterator[Chart]:
    files = holding(files, "convergence/n")
    scalars = leading(files)
    if not scalars:
        return
    figure, axes = style.grid(len(scalars), 3, 1.55, sharex=True)
    for row, scalar in zip(axes, scalars):
        for results in holding(files, f"convergence/{scalar}"):
            _settling(row, results, scalar)
        row[0].set_ylabel(style.plain(scalar_label(files, scalar).axis(), 20))
    for column, title in zip(axes.T, ("mean", "standard deviation", "ends of the envelope")):
        column[0].set_title(title)
        style.count_axis(column[-1], max(results["convergence/n"][-1] for results in files))
    style.legend(figure, [*style.file_key(files, marked=True),
                          (Patch(color=style.key_colour(files), alpha=0.2, linewidth=0),
                           "95 % interval")])
    yield Chart("intervals", "Intervals against the number of realizations", "Each estimate from "
                "the first n realizations. A band starts where n is large enough for one.", figure)


def _falling(panel: Axes, files: list[Results], path: str, factor: float = 1) -> None:
    for results in holding(files, path):
        values = factor * results[path]
        panel.plot(results["convergence/n"], np.where(values > 0, values, np.nan),
                   **style.dotted_pen(results))
    if panel.dataLim.y1 > 10 * panel.dataLim.y0 > 0:
        style.log_y(panel, np.log10(panel.dataLim.y1 / panel.dataLim.y0))
    style.count_axis(panel, max(results["convergence/n"][-1] for results in files))


def settling(files: list[Results]) -> Iterator[Chart]:
    files = holding(files, "convergence/n")
    scalars = leading(files)
    if not scalars:
        return
    with_norm = holding(files, "convergence/fluctuation")
    figure, panels = style.panels(len(scalars) + 1 + bool(with_norm), 1.85)
    for panel, scalar in zip(panels, scalars):
        label = scalar_label(files, scalar)
        for results in holding(files, f"convergence/{scalar}"):
            tolerance = label.scale * results.attribute("tolerance", f"convergence/{scalar}/needed")
            if tolerance > 0:
                panel.plot(results["convergence/n"][[0, -1]], [tolerance] * 2, linestyle=":",
                           color=style.pen(results)["color"] if files[1:] else style.INK)
        _falling(panel, files, f"convergence/{scalar}/half_width")
        panel.set(title=label.name, ylabel=label.axis("half-width"))
    if with_norm:
        _falling(panels[-2], files, "convergence/fluctuation")
        panels[-2].set(title="fluctuation about the mean",
                       ylabel=with_norm[0].label("convergence/fluctuation").axis("norm"))
    _falling(panels[-1], files, "convergence/envelope_change", 100)
    panels[-1].set(title="least settled envelope", ylabel="shift over width (%)")
    style.legend(figure, [*style.file_key(files, marked=True),
                          (style.line(color=style.INK, linestyle=":"), "tolerance")])
    norm = "the size of the random part of the whole motion, and " if with_norm else ""
    yield Chart("settling", "How the errors fall", "The half-width of each mean's 95 % interval; "
                f"then {norm}how far the envelopes moved since the previous n.", figure)


def _rows(panel: Axes, names: list[str], labelled: bool) -> None:
    panel.set_yticks(range(len(names)), names if labelled else [""] * len(names))
    panel.set_ylim(len(names) - 0.5, -0.5)
    panel.tick_params(axis="y", length=0)


def budget(files: list[Results]) -> Iterator[Chart]:
    files = [results for results in holding(files, "budget") if results.attribute("finished")]
    if not files:
        return
    scalars = union(results.choose(union([results.leading, BUDGETED])[:6]) for results in files)
    names = union(map(refinements, files))
    figure, panels = style.panels(len(scalars), 1.45 + 0.15 * len(files))
    for panel, scalar in zip(panels, scalars):
        for results in holding(files, f"budget/{scalar}"):
            effect, half_width, sampling = (results[f"budget/{scalar}/{name}"]
                                            for name in ("effect", "half_width", "sampling_error"))
            colour = style.pen(results)["color"]
            rows = (np.array([names.index(name) for name in refinements(results)])
                    + 0.8 * ((files.index(results) + 0.5) / len(files) - 0.5))
            panel.barh(rows, 2 * sampling, 0.8 / len(files), -sampling, color=colour, alpha=0.2)
            panel.plot([effect - half_width, effect + half_width], [rows, rows], "|-", color=colour)
            panel.plot(effect, rows, style.MARKERS[results.index], color=colour)
        panel.axvline(0, color=style.INK, linewidth=0.5)
        panel.use_sticky_edges = False
        _rows(panel, names, panel.get_subplotspec().is_first_col())
        label = scalar_label(files, scalar)
        panel.set(title=style.plain(label.name, 26), xlabel=label.axis("change in the mean"))
        style.few_ticks(panel.xaxis)
    colour = style.key_colour(files)
    style.legend(figure, [*style.file_key(files, marked=True),
                          (style.line(color=colour, marker="o"), "change, with its 95 % interval"),
                          (Patch(color=colour, alpha=0.2, linewidth=0), "sampling error")])
    yield Chart("budget", "Error budget", "The same draws on each finer model. A change that "
                "lies beyond the sampling error calls for that refinement, and not for more "
                "realizations.", figure)


def _shares(panel: Axes, files: list[Results], scalar: str, names: list[str]) -> None:
    height = 0.4 / len(files)
    for results in holding(files, f"sensitivity/{scalar}"):
        colour = style.pen(results)["color"]
        rows = np.array([names.index(name) for name in results.names("sensitivity/parameter")])
        shift = (2 * files.index(results) + 1) * height - 0.4
        for index, at, fill in (("first", rows + shift - height / 2, colour),
                                ("total", rows + shift + height / 2, "white"),
                                ("chaos", len(names) - 1 + shift, style.PALE)):
            share, lower, upper = (100 * results[f"sensitivity/{scalar}/{index}{end}"]
                                   for end in ("", "_lower", "_upper"))
            panel.barh(at, share, height, facecolor=fill, edgecolor=colour, linewidth=0.7)
            panel.plot([lower, upper], [at, at], color=style.INK, linewidth=0.7)
    panel.axvline(0, color=style.INK, linewidth=0.5)
    panel.set(xlim=(max(-50, min(-2, panel.dataLim.x0 - 2)),
                    min(150, max(102, panel.dataLim.x1 + 2))),
              xlabel="share of the variance (%)", xticks=(0, 50, 100),
              title=style.plain(scalar_label(files, scalar).name, 26))


def sobol(files: list[Results]) -> Iterator[Chart]:
    files = holding(files, "sensitivity")
    scalars = in_order(files, [scalar for results in files
                               for scalar in results.scalars("sensitivity", "chaos")
                               if np.isfinite(results[f"sensitivity/{scalar}/chaos"])
                               and scalar != "square_norm"])
    names = [*dict.fromkeys(name for f in files for name in f.names("sensitivity/parameter")),
             "chaos"]
    labels = [style.plain(name.replace("+", " +\n")) for name in names]
    lines = max(len(files), *(label.count("\n") + 1 for label in labels), 1)
    # Under a set weight the draws move only the hook load's last digits.
    shown = [scalar for scalar in main_scalars(files) if scalar != "mean_hook_load"]
    for name, title, main in (("sobol", "Sobol' indices", True),
                              ("sobol_other", "Sobol' indices of the other results", False)):
        chosen = [scalar for scalar in scalars if (scalar in shown) == main]
        if not chosen:
            continue
        figure, panels = style.panels(len(chosen), 0.65 + len(names) * (0.12 + 0.13 * lines))
        for panel, scalar in zip(panels, chosen):
            _shares(panel, files, scalar, names)
            _rows(panel, labels, panel.get_subplotspec().is_first_col())
        colour = style.key_colour(files)
        style.legend(figure, [*style.file_key(files), (Patch(color=colour), "first order"),
                              (Patch(facecolor="white", edgecolor=colour), "total"),
                              (style.line(color=style.INK, linewidth=0.7), "95 % interval")])
        yield Chart(name, title, "First order is a parameter's share on its own; total adds its "
                    "interactions. Chaos is the share that a negligible change draws anew.",
                    figure)
