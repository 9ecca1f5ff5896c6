"""The scalars of a study: their densities, and how they follow the random parameters."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ..results import Results, holding, in_order, leading_scalars, main_scalars, scalar_label, union
from . import style
from .style import Chart

MOST_POINTS = 2048


def varying(files: list[Results]) -> list[str]:
    return in_order(files, [scalar for results in files
                            for scalar in results.scalars("summary", "std")
                            if results.varies(scalar) and scalar not in results.diagnostics
                            and (scalar in results.main_scalars
                                 or scalar not in results.listed("steady_scalars"))])


def leading(files: list[Results]) -> list[str]:
    """The few scalars that get a row of panels each."""
    return [scalar for scalar in varying(files) if scalar in leading_scalars(files)]


def _density(panel: Axes, files: list[Results], scalar: str) -> None:
    label = scalar_label(files, scalar)
    for results in holding(files, f"densities/{scalar}"):
        pen = style.pen(results)
        if not results.varies(scalar):
            panel.axvline(results.number(f"summary/{scalar}/mean"), **pen)
            continue
        x, pdf = results[f"densities/{scalar}/x"], results[f"densities/{scalar}/pdf"] / label.scale
        if files[1:]:  # or a narrow density would flatten the others
            pdf /= pdf.max()
        lower, upper = (results.number(f"summary/{scalar}/{end}") for end in ("lower", "upper"))
        panel.fill_between(x, pdf, where=(lower <= x) & (x <= upper), color=pen["color"], alpha=0.2,
                           linewidth=0)
        panel.plot(x, pdf, **pen)
        if len(files) == 1:
            panel.axvline(results.number(f"summary/{scalar}/mean"), linewidth=0.8, **pen)
            panel.axvline(results.number(f"nominal/{scalar}"), color=style.ORANGE, linewidth=0.9,
                          linestyle=style.DASHES[1])
    per = f"({label.units})" if "/" in label.units or "·" in label.units else label.units
    name = "density over its peak" if files[1:] else f"density, per {per}" if per else "density"
    panel.set(xlabel=style.plain(label.axis(), 28), ylabel=name, ylim=(0, None))
    style.few_ticks(panel.xaxis)


def densities(files: list[Results]) -> Iterator[Chart]:
    files = [results for results in holding(files, "densities") if results.attribute("finished")]
    scalars = varying(files)
    for name, title, main in (("densities", "Probability densities", True),
                              ("densities_other", "Densities of the other results", False)):
        chosen = [scalar for scalar in scalars if (scalar in main_scalars(files)) == main]
        if not chosen:
            continue
        figure, panels = style.panels(len(chosen), 1.7)
        for panel, scalar in zip(panels, chosen):
            _density(panel, files, scalar)
        shares = style.envelope_share(files)
        colour = style.key_colour(files)
        key = [*style.file_key(files),
               (Patch(color=colour, alpha=0.2, linewidth=0), f"{shares} of the realizations")]
        if len(files) == 1:
            key += [(style.line(color=colour, linewidth=0.8), "mean"),
                    (style.line(color=style.ORANGE, linestyle=style.DASHES[1]), "nominal")]
        style.legend(figure, key)
        yield Chart(name, title, "Kernel estimates from the finished realizations. "
                    "Results that do not vary are left out.", figure)


def _scatter(panel: Axes, results: Results, parameter: str, scalar: str) -> bool:
    """True if some of the realizations failed. Those are marked on the parameter's axis."""
    first = slice(MOST_POINTS)
    drawn = results.read(f"parameters/{parameter}", first)
    panel.plot(drawn, results.read(f"samples/{scalar}", first), style.MARKERS[results.index],
               color=style.pen(results)["color"], markeredgewidth=0, alpha=0.6,
               markersize=3 if len(drawn) <= 128 else 1.8)
    meanings = results.text("flag_meanings", "samples/status").split()
    failed = ~np.isin(results.read("samples/status", first), (0, meanings.index("not_run")))
    if failed.any():
        panel.plot(drawn[failed], np.full(failed.sum(), 0.04), "x", color=style.INK,
                   markeredgewidth=0.7, transform=panel.get_xaxis_transform())
    return bool(failed.any())


def parameters(files: list[Results]) -> Iterator[Chart]:
    files = holding(files, "parameters")
    keys = union(results.members("parameters") for results in files)
    scalars = leading(files)
    for name, chosen in style.pages("parameters", keys) if scalars else ():
        figure, axes = style.grid(len(scalars), len(chosen), 1.4, sharex="col", sharey="row")
        failures = []
        for column, key in zip(axes.T, chosen):
            drawing = holding(files, f"parameters/{key}")
            failures += [_scatter(panel, results, key, scalar)
                         for panel, scalar in zip(column, scalars)
                         for results in holding(drawing, f"samples/{scalar}")]
            column[-1].set_xlabel(style.plain(drawing[0].label(f"parameters/{key}").axis(key), 26))
            style.few_ticks(column[-1].xaxis)
        for panel, scalar in zip(axes[:, 0], scalars):
            panel.set_ylabel(style.plain(scalar_label(files, scalar).axis(), 20))
            panel.margins(y=0.12)
        failed = [(style.line(color=style.INK, marker="x", linestyle=""), "failed")]
        style.legend(figure, [*style.file_key(files, marked=True), *failed * any(failures)])
        yield Chart(name, "Results against the random parameters",
                    f"A dot for each realization, up to the first {MOST_POINTS}.", figure)
