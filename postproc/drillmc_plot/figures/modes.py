"""Natural frequencies, modal density and mode shapes."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..results import Array, Results, holding
from . import style, well
from .style import Chart

FAMILIES = ("axial", "torsional", "flexural")  # the file's 0 to 2; 3 is the same as 2
FIRST_ORDER = (0, 0, 1)  # half-waves of each family's lowest mode
SHAPES = 4


def _driven(results: Results, family: int) -> Array:
    """The lowest frequencies of a family in the well. Format 1 has one, but for the flexural."""
    name = FAMILIES[family]
    if "driven_modes" in results:
        return results[f"driven_modes/{name}"]
    if (first := f"modes/first_{name}_frequency") in results:
        return np.array([results.number(first)])
    return np.array(results["modes/frequency"][results["modes/family"] == family][:6])


def frequencies(files: list[Results]) -> Iterator[Chart]:
    files = [results for results in holding(files, "modes")
             if results.is_beam and "modes/whirl" not in results]
    if not files:
        return
    figure, panels = style.panels(len(FAMILIES), 1.9)
    free: dict[str, Any] = {"markerfacecolor": "white", "linestyle": "", "alpha": 0.6}
    for family, panel in enumerate(panels):
        for results in files:
            found = _driven(results, family)
            panel.plot(1 + np.arange(len(found)), found, linewidth=0.6, **style.dotted_pen(results))
            if "survey" in results:
                found = results["survey/frequency"][results["survey/family"] == family]
                panel.plot(FIRST_ORDER[family] + np.arange(len(found)), found, zorder=1,
                           markersize=3 if len(found) < 30 else 1.5,
                           **{**style.dotted_pen(results), **free})
        firsts = ", ".join(f"{_driven(results, family)[0]:.3g}" for results in files)
        panel.set(title=style.plain(f"{FAMILIES[family]}, from {firsts} Hz", 30), xlabel="mode",
                  xlim=(-0.4, None), ylim=(0, None))
        panel.locator_params(axis="x", integer=True, nbins=6)
    panels[0].set_ylabel("natural frequency (Hz)")
    pen: dict[str, Any] = {"color": style.key_colour(files), "marker": "o"}
    both = [(style.line(linewidth=0.6, **pen), "as driven"),
            (style.line(**pen, **free), "all up to the limit, without the drive")]
    style.legend(figure, [*style.file_key(files, marked=True),
                          *both * bool(holding(files, "survey"))])
    yield Chart("frequencies", "Natural frequencies", "The lowest of each family, with the drive "
                "attached. Flexural ones are those of the unloaded string, clear of the wall; "
                "“modes --loaded” gives them as it lies in the hole.", figure)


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
