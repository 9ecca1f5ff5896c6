"""Natural frequencies, modal density and mode shapes."""

from collections.abc import Iterator

import numpy as np

from ..results import Results, holding
from . import style, well
from .style import Chart

FAMILIES = ("axial", "torsional", "flexural")  # the file's 0 to 2; 3 is the same as 2
FIRST_ORDER = (0, 0, 1)  # half-waves of each family's lowest mode
SHAPES = 4


def frequencies(files: list[Results]) -> Iterator[Chart]:
    files = [results for results in holding(files, "modes")
             if results.is_beam and "modes/whirl" not in results]
    if not files:
        return
    figure, panels = style.panels(len(FAMILIES), 1.9)
    for family, panel in enumerate(panels):
        firsts = []
        for results in files:
            group = "survey" if "survey" in results else "modes"
            found = results[f"{group}/frequency"][results[f"{group}/family"] == family]
            pen = style.dotted_pen(results)
            driven = f"modes/first_{FAMILIES[family]}_frequency"
            if driven in results and np.isfinite(first := results.number(driven)):
                panel.axhline(first, linewidth=1.4, **style.pen(results))
                firsts.append(f"{first:.3g}")
                pen.update(markerfacecolor="white", linestyle="", alpha=0.6)
            panel.plot(FIRST_ORDER[family] + np.arange(len(found)), found, linewidth=0.6,
                       markersize=3 if len(found) < 30 else 1.5, **pen)
        title = FAMILIES[family] + f", driven: {', '.join(firsts)} Hz" * bool(firsts)
        panel.set(title=style.plain(title, 30), xlabel="half-waves")
        panel.locator_params(axis="x", integer=True, nbins=5)
    panels[0].set_ylabel("natural frequency (Hz)")
    colour = style.key_colour(files)
    style.legend(figure, [*style.file_key(files, marked=True),
                          (style.line(color=colour, linewidth=1.4), "first mode as driven"),
                          (style.line(color=colour, marker="o", markerfacecolor="white", alpha=0.6,
                                      linestyle=""), "free-free modes, without the drive")])
    which = "all up to the limit asked for" if holding(files, "survey") else "those of the basis"
    yield Chart("frequencies", "Natural frequencies", "The string in the well vibrates along and "
                f"about its axis at the driven frequencies. The marked modes are {which}. "
                "Flexural ones are clamped-pinned, and the same in both planes.", figure)


def other_frequencies(files: list[Results]) -> Iterator[Chart]:
    """Of a model that has no figure of its own for them."""
    files = [results for results in holding(files, "modes/frequency")
             if not (results.is_beam or "modes/shape" in results)]
    if not files:
        return
    figure, axes = style.grid(1, 1, 2.2)
    for results in files:
        found = np.sort(results["modes/frequency"])
        axes[0, 0].plot(1 + np.arange(len(found)), found, linewidth=0.6,
                        **style.dotted_pen(results))
    axes[0, 0].set(xlabel="mode", ylabel="natural frequency (Hz)")
    axes[0, 0].locator_params(axis="x", integer=True)
    style.legend(figure, style.file_key(files, marked=True))
    yield Chart("natural_frequencies", "Natural frequencies", "In rising order.", figure)


def density(files: list[Results]) -> Iterator[Chart]:
    files = holding(files, "survey/density")
    if not files:
        return
    figure, panels = style.panels(len(FAMILIES), 1.9)
    for family, panel in zip(FAMILIES, panels):
        for results in files:
            centres = results["survey/density/frequency"]
            edges = np.r_[0, centres + centres[0]]
            counts = results[f"survey/density/{family}"]
            panel.stairs(counts, edges, fill=True, color=style.pen(results)["color"], alpha=0.15)
            panel.stairs(counts, edges, linewidth=1.1, **style.pen(results))
        panel.set(title=family, xlabel="dimensionless frequency $f L / c_L$")
        panel.set_ylim(bottom=0)
        panel.locator_params(axis="x", nbins=4)
    panels[0].set_ylabel("modes per unit of $f L / c_L$")
    style.legend(figure, style.file_key(files))
    yield Chart("modal_density", "Modal density", "How the modes are spread over frequency. "
                "Flexural modes are counted in one plane.", figure)


def shapes(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "survey/shape"):
        figure, axes = style.grid(len(FAMILIES), 1, 1.25, sharex=True)
        for family, panel in enumerate(axes[:, 0]):
            modes = np.flatnonzero(results["survey/family"] == family)
            modes = modes[1 - FIRST_ORDER[family]:][:SHAPES]
            for mode, colour, dashes in zip(modes, style.COLOURS, style.DASHES):
                panel.plot(results["survey/x"], results.read("survey/shape", mode), color=colour,
                           linestyle=dashes, label=f"{results['survey/frequency'][mode]:.4g} Hz")
            if len(modes):
                panel.legend(loc="center left", bbox_to_anchor=(1, 0.5))
            else:
                style.remark(panel, "no elastic mode below the limit")
            panel.set(ylabel=FAMILIES[family], ylim=(-1.1, 1.1), yticks=(-1, 0, 1))
        axes[-1, 0].set(xlabel=results.label("survey/x").axis(), xlim=(0, results["survey/x"][-1]))
        yield Chart(*style.of_file(results, files, "mode_shapes", "Mode shapes"),
                    "The lowest elastic modes of each family, scaled to a peak of 1. Axial and "
                    "torsional ones are free-free: the driven string's are lower.", figure)


def rod_shapes(files: list[Results]) -> Iterator[Chart]:
    for results in holding(files, "modes/shape"):
        figure, axes = style.grid(1, 2, 3.4, sharey=True)
        depth = results["modes/x"]
        for family, panel in enumerate(axes[0]):
            modes = np.flatnonzero(results["modes/family"] == family)[:SHAPES]
            for mode, colour, dashes in zip(modes, style.COLOURS, style.DASHES):
                panel.plot(results.read("modes/shape", mode), depth, color=colour, linestyle=dashes,
                           label=f"{results['modes/frequency'][mode]:.4g} Hz")
            if len(modes):
                panel.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=2)
            else:
                style.remark(panel, "no mode below the limit")
            panel.set(xlabel=f"{FAMILIES[family]} mode", xlim=(-1.1, 1.1))
        well.downward(axes[0], results.label("modes/x").axis(), depth[-1])
        yield Chart(*style.of_file(results, files, "well_modes", "Natural modes"),
                    "The lowest of each family, with the top held and no friction, scaled to a "
                    "peak of 1.", figure)
