"""Power spectra of the nominal motion, with their peaks labelled."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter

from ..results import Array, Label, Results, holding, union
from . import style
from .style import Chart

GROUPS = (
    ("spectra_bit", "Spectra at the bit", ("bit_velocity", "bit_angular_velocity")),
    ("spectra_rig", "Spectra at the rig", ("drive_torque", "hook_load")),
    ("spectra_mid", "Spectra at mid-length", ("mid_deflection_velocity", "mid_angular_velocity")),
    ("spectrum_shocks", "Spectrum of the shocks", ("shocks",)),
)
SILENT = -300  # dB/Hz: a signal that never rises above this is constant
LABEL_WIDTH = 0.095  # of the panel's


def spread(places: Array, gap: float) -> Array:
    """Rising places between 0 and 1, moved apart until labels that wide fit side by side."""
    moved = np.maximum(places, gap / 2)
    for i in range(1, len(moved)):
        moved[i] = max(moved[i], moved[i - 1] + gap)
    room = 1 - gap / 2 - gap * np.arange(len(moved))[::-1]
    return np.asarray(np.minimum(moved, room))


def _label_peaks(panel: Axes, peaks: list[tuple[float, float, int]]) -> None:
    peaks = sorted(peaks)
    low, high = np.log(panel.get_xlim())
    places = spread((np.log([peak[0] for peak in peaks]) - low) / (high - low), LABEL_WIDTH)
    for (frequency, level, index), place in zip(peaks, places):
        colour = style.COLOURS[index]
        panel.plot(frequency, level, style.MARKERS[index], color=colour, markersize=3)
        panel.annotate(f"{frequency:.{3 if frequency < 100 else 4}g} Hz", (frequency, level),
                       (place, 0.98), textcoords="axes fraction", ha="center", va="top",
                       fontsize=7.5, color=colour,
                       arrowprops={"arrowstyle": "-", "color": colour, "linewidth": 0.4,
                                   "shrinkA": 0, "relpos": (0.5, 0)})


def _signals(results: Results) -> list[str]:
    return [name for name in union([results.channels, results.members("spectra")])
            if f"spectra/{name}/periodogram" in results]


def _label(results: Results, signal: str) -> Label:
    if signal == "shocks":
        return Label("shocks per second", "1/s", 1)
    history = f"nominal/{signal}"
    return results.label(history if history in results else f"spectra/{signal}")


def _thinned(frequency: Array, level: Array) -> tuple[Array, Array]:
    """A logarithmic axis has room for every one of the lowest frequencies."""
    x, y = style.thinned(frequency[1000:], level[1000:])
    return np.r_[frequency[:1000], x], np.r_[level[:1000], y]


def _spectrum(panel: Axes, files: list[Results], signal: str) -> None:
    label = _label(files[0], signal)
    shift = 20 * np.log10(label.scale)  # the file's decibels refer to the SI unit
    peaks, tops, bottoms = [], [], []
    for results in files:
        frequency = results["spectra/frequency"]
        raw, smooth, levels = (results[f"spectra/{signal}/{name}"] + shift
                               for name in ("periodogram", "smooth", "peak_level"))
        if not raw.max() - shift > SILENT:
            continue
        panel.plot(*_thinned(frequency, raw), color=style.pen(results)["color"], alpha=0.4,
                   linewidth=0.5)
        panel.plot(*_thinned(frequency, smooth), **style.pen(results))
        found = zip(results[f"spectra/{signal}/peak_frequency"], levels)
        peaks += [(*peak, results.index) for peak in found if peak[0] > 0][:max(1, 4 // len(files))]
        tops.append(raw.max())
        bottoms.append(smooth.min() - 10)
    panel.set_xscale("log", nonpositive="mask")
    panel.xaxis.set_major_formatter("{x:g}")
    panel.xaxis.set_minor_formatter(NullFormatter())
    panel.set(title=label.name, ylabel=f"dB re 1 ({label.units})²/Hz",
              xlim=(min(results["spectra/frequency"][1] for results in files),
                    max(results["spectra/frequency"][-1] for results in files)))
    if tops:
        panel.set_ylim(min(bottoms), max(tops) + 0.25 * (max(tops) - min(bottoms)))
        _label_peaks(panel, peaks)
    else:
        style.remark(panel, "constant, so it has no spectrum")
        panel.set_yticks([])


def spectra(files: list[Results]) -> Iterator[Chart]:
    files = holding(files, "spectra")
    for name, title, signals in style.grouped(GROUPS, union(map(_signals, files)), "spectra",
                                              "Spectra"):
        figure, axes = style.grid(len(signals), 1, 1.8, sharex=True)
        for panel, signal in zip(axes[:, 0], signals):
            _spectrum(panel, holding(files, f"spectra/{signal}"), signal)
        axes[-1, 0].set_xlabel("frequency (Hz)")
        colour = style.key_colour(files)
        style.legend(figure, [*style.file_key(files),
                              (style.line(color=colour, alpha=0.4, linewidth=0.8), "periodogram"),
                              (style.line(color=colour), "smoothed")])
        yield Chart(name, title, "Power spectral density of the nominal motion, and its main "
                    "peaks. Motion faster than the axis reaches folds back onto it.", figure)
