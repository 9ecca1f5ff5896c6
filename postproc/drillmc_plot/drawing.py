"""Draws all the figures. Matplotlib takes most of the command's time, so two processes share it."""

import gc
import multiprocessing
import os
import signal
import threading
import warnings
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import matplotlib.style

from .figures import SECTIONS, Drawing, style
from .report import Picture
from .results import Results, View

WORKERS = 2  # each takes 150 MB, and this often runs on a shared login node


@dataclass(frozen=True)
class Sources:
    """What it takes to open the files. Each process does so itself: HDF5 cannot share them."""

    paths: list[Path]
    names: list[str]
    view: View

    @contextmanager
    def opened(self) -> Iterator[list[Results]]:
        with ExitStack() as stack:
            stack.enter_context(matplotlib.style.context(["default", style.SETTINGS]))
            stack.enter_context(warnings.catch_warnings())
            warnings.filterwarnings("ignore", "Glyph .* missing")  # a name may be in any script
            yield [stack.enter_context(closing(Results(path, self.view, index, name)))
                   for index, (path, name) in enumerate(zip(self.paths, self.names))]


def _draw(sources: Sources, section: str, drawing: Drawing,
          kind: str) -> list[tuple[Picture, bytes]]:
    drawn = []
    with sources.opened() as files:
        for chart in drawing(files):
            image = chart.render("png")
            picture = Picture(section, f"{chart.name}.{kind}", chart.title, chart.caption, image)
            drawn.append((picture, image if kind == "png" else chart.render(kind)))
            gc.collect()  # a figure is a web of cycles around megabytes of pixels
    return drawn


def _start_worker() -> None:
    """Leaves Ctrl-C to the parent, and ends with it however that ends."""
    def follow_parent() -> None:
        parent = multiprocessing.parent_process()
        if parent:
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()
    gc.freeze()  # spares each collection a walk through the libraries


def draw_all(sources: Sources, kind: str) -> list[tuple[Picture, bytes]]:
    """Each figure as the report shows it, and as a file of that kind, in the report's order."""
    pool = ProcessPoolExecutor(WORKERS, initializer=_start_worker)
    try:
        tasks = [pool.submit(_draw, sources, section, drawing, kind)
                 for section, drawings in SECTIONS.items() for drawing in drawings]
        return [figure for task in tasks for figure in task.result()]
    finally:
        pool.shutdown(cancel_futures=True)
