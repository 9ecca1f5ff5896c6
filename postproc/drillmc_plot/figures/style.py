"""The look that all figures share."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from ..results import CONSTANT, Array, Results

WIDTH = 7.2  # in: the two columns of a journal's page
DPI = 200

# Okabe and Ito's colours, which colour-blind readers tell apart. Dashes and markers do it in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00")
BLUE, ORANGE = COLOURS[:2]
INK, GREY, PALE, ROCK = "#222222", "#777777", "#C9CED4", "#E6DFD3"
DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1.2, 1, 1.2)), (0, (8, 2)),
          (0, (3, 1, 1, 1, 1, 1)))
MARKERS = "os^Dv<"

SETTINGS = {
    "font.size": 8.5, "axes.titlesize": 8.5, "axes.labelsize": 8.5, "legend.fontsize": 8.5,
    "xtick.labelsize": 7.5, "ytick.labelsize": 7.5,
    "axes.titlelocation": "left", "axes.titley": 1.0, "axes.titlepad": 5,
    "axes.spines.top": False, "axes.spines.right": False, "axes.linewidth": 0.6,
    "xtick.major.width": 0.6, "ytick.major.width": 0.6,
    "xtick.major.size": 2.5, "ytick.major.size": 2.5,
    "axes.formatter.useoffset": False, "axes.formatter.limits": (-5, 7),
    "lines.linewidth": 1.1, "lines.markersize": 3.5, "hatch.linewidth": 0.5,
    "legend.frameon": False, "legend.handlelength": 2.4, "legend.columnspacing": 1.4,
    "image.cmap": "cividis", "agg.path.chunksize": 2000,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "svg.hashsalt": "drillmc",
}
UNDATED: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}

Key = Sequence[tuple[Any, str]]
Group = tuple[str, str, Sequence[str]]  # the name of a figure, its title, and its signals


@dataclass
class Chart:
    name: str  # of its file
    title: str
    caption: str
    figure: Figure

    def render(self, kind: str) -> bytes:
        """As png, pdf or svg. The layout is worked out once, and then held."""
        if self.figure.get_layout_engine():
            for panel in self.figure.axes:
                unmagnify(panel, CONSTANT)
            self.figure.get_layout_engine().execute(self.figure)
            self.figure.set_layout_engine(None)
            _align_labels(self.figure)
        out = io.BytesIO()
        self.figure.savefig(out, format=kind, dpi=DPI, metadata=UNDATED.get(kind))
        return out.getvalue()


def unmagnify(panel: Axes, share: float) -> None:
    """Shows a curve that varies by less than that share, or by round-off, as the constant it is."""
    low, high = panel.dataLim.intervaly
    if panel.get_autoscaley_on() and panel.get_yscale() == "linear" and low <= high:
        size = max(abs(low), abs(high))
        if size < 1e-9:
            panel.set_ylim(-1, 1)
        elif high - low < share * size:
            panel.set_ylim(low - 0.02 * size, high + 0.02 * size)


def _align_labels(figure: Figure) -> None:
    """By their outer edges. Figure.align_ylabels would measure a column once for each row."""
    columns: dict[int, list[Axes]] = {}
    for panel in figure.axes:
        if panel.get_ylabel() and panel.get_label() != "<colorbar>":
            columns.setdefault(panel.get_subplotspec().colspan.start, []).append(panel)
    renderer = figure.canvas.get_renderer()
    for column in columns.values():
        if column[1:] and column[0].get_aspect() == "auto":
            edge = min(panel.yaxis.get_tightbbox(renderer).x0 for panel in column)
            for panel in column:
                panel.yaxis.label.set_verticalalignment("top")
                panel.yaxis.set_label_coords((edge - panel.bbox.x0) / panel.bbox.width, 0.5)


def grid(rows: int, columns: int, row_height: float, widths: Sequence[float] = (),
         **sharing: Any) -> tuple[Figure, Any]:
    figure = Figure(figsize=(WIDTH, rows * row_height + 0.4), dpi=DPI, layout="constrained")
    figure.get_layout_engine().set(w_pad=0.07, h_pad=0.05)
    FigureCanvasAgg(figure)
    axes = figure.subplots(rows, columns, squeeze=False, **sharing,
                           gridspec_kw={"width_ratios": list(widths) or None})
    for panel in axes.flat:
        panel.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    return figure, axes


def panels(count: int, row_height: float, most_columns: int = 3) -> tuple[Figure, list[Axes]]:
    """That many panels, in as few rows as hold them."""
    rows = -(-count // most_columns)
    figure, axes = grid(rows, -(-count // rows), row_height)
    for spare in axes.flat[count:]:
        spare.remove()
    return figure, list(axes.flat[:count])


def pages(name: str, rows: list[str], most: int = 4) -> Iterator[tuple[str, list[str]]]:
    """Rows shared evenly among the figures NAME, NAME_2, ..."""
    count = -(-len(rows) // most)
    for page in range(count):
        yield (f"{name}_{page + 1}" if page else name,
               rows[page * len(rows) // count:(page + 1) * len(rows) // count])


def grouped(groups: Sequence[Group], present: list[str], name: str, title: str) -> Iterator[Group]:
    """What there is of the groups that have a figure of their own, and then the rest."""
    for own_name, own_title, members in groups:
        if chosen := [member for member in members if member in present]:
            yield own_name, own_title, chosen
    placed = {member for _, _, members in groups for member in members}
    for page, chosen in pages(name, [member for member in present if member not in placed]):
        yield page, title, chosen


def plain(text: str, width: int = 0) -> str:
    """Text that Matplotlib will not take for a formula, wrapped if a width is given."""
    if width:
        text = textwrap.fill(text, width, break_on_hyphens=False, break_long_words=False)
    return text.replace("$", r"\$")


def few_ticks(axis: Any) -> None:
    """For values that differ only in their last digits, and so have long labels."""
    axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 4, 5, 10], min_n_ticks=2))


def count_axis(panel: Axes, most: float) -> None:
    panel.set_xscale("log", base=2)
    stride = max(1, int(np.ceil(np.log2(max(most, 2)) / 5)))
    panel.xaxis.set_major_locator(LogLocator(2**stride, numticks=20))
    panel.xaxis.set_major_formatter("{x:.10g}")
    panel.xaxis.set_minor_locator(NullLocator())
    panel.set_xlabel("realizations")


def log_y(panel: Axes, decades: float) -> None:
    panel.set_yscale("log")
    panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 2.5 else (1,)))
    panel.yaxis.set_major_formatter("{x:g}")
    panel.yaxis.set_minor_locator(NullLocator())


def remark(panel: Axes, text: str) -> None:
    panel.text(0.5, 0.6, text, transform=panel.transAxes, ha="center", va="center", color=GREY)


def pen(results: Results) -> dict[str, Any]:
    return {"color": COLOURS[results.index], "linestyle": DASHES[results.index]}


def dotted_pen(results: Results) -> dict[str, Any]:
    return {**pen(results), "marker": MARKERS[results.index]}


def line(**style: Any) -> Line2D:
    return Line2D([], [], **style)


def file_key(files: list[Results], marked: bool = False) -> Key:
    """Says which file is which, unless there is only the first."""
    if [results.index for results in files] == [0]:
        return []
    return [(line(**(dotted_pen if marked else pen)(results)), _shortened(results.name))
            for results in files]


def _shortened(name: str) -> str:
    return name if len(name) <= 40 else f"{name[:19]}…{name[-20:]}"


def key_colour(files: list[Results]) -> str:
    """For an entry of the legend that stands for the same thing in every file."""
    return GREY if files[1:] else COLOURS[files[0].index]


def envelope_share(files: list[Results]) -> str:
    return " or ".join(dict.fromkeys(f"{100 * f.attribute('envelope'):g} %" for f in files))


def legend(figure: Figure, key: Key) -> None:
    """In a strip of its own above the panels, where it can hide nothing."""
    if not key:
        return
    handles, names = zip(*key)
    # A zero-width space keeps a name with a leading underscore from being dropped.
    labels = [plain(name if name[:1] != "_" else "\u200b" + name) for name in names]
    for columns in range(len(key), 0, -1):
        drawn = figure.legend(handles, labels, loc="upper center", ncol=columns, borderaxespad=0.1)
        box = drawn.get_window_extent(figure.canvas.get_renderer())
        if box.width <= figure.bbox.width or columns == 1:
            break
        drawn.remove()
    height = figure.get_figheight()
    figure.set_figheight(height + box.height / figure.dpi + 0.03)
    figure.get_layout_engine().set(rect=(0, 0, 1, height / figure.get_figheight()))


def thinned(x: Array, y: Array, most: int = 6000) -> tuple[Array, Array]:
    """No more points than a panel can show, keeping the lowest and highest of each stretch."""
    if len(x) <= most:
        return x, y
    size = -(-2 * len(x) // most)
    stretches = np.pad(y, (0, -len(y) % size), mode="edge").reshape(-1, size)
    starts = size * np.arange(len(stretches))
    lowest, highest = starts + stretches.argmin(1), starts + stretches.argmax(1)
    kept = np.unique(np.r_[0, lowest, highest, len(x) - 1])
    return x[kept], y[kept]


def of_file(results: Results, files: list[Results], name: str, title: str) -> tuple[str, str]:
    """The name and title of a figure that each file gets to itself."""
    if len(files) == 1 and results.index == 0:
        return name, title
    return f"{name}-{results.index + 1}", f"{title}: {results.name}"
