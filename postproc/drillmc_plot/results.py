"""Reads a results file. Values come out in the units that they are shown in."""

import copy
import os
import re

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Optional

import h5py
import numpy as np
from numpy.typing import NDArray

from . import PlotError, units

Array = NDArray[np.float64]

FORMAT_VERSION = 2
# Format 1 knew one model, and did not list its outputs.
FORMAT_1 = {
    "main_scalars": "rop efficiency max_stress mean_drive_torque stick_slip_index",
    "diagnostic_scalars": "square_norm whirl_direction",
    "channels": "bit_velocity bit_angular_velocity mid_deflection mid_deflection_velocity "
                "drive_force drive_torque",
    "diagnostic_channels": "modal_sketch",
}
LEADING = ("rop", "efficiency", "max_stress")  # these come first, where a model has them
LEADING_AT_RIG = ("steady_rop", "stick_slip_index", "peak_drive_torque")  # for a whole well
# The file has the rock's loads, which are negative. A driller knows them by these names.
ON_BIT = {"nominal/bit_force": "weight on bit", "nominal/bit_torque": "torque on bit"}
CONSTANT = 2e-5  # values that differ by less than this share are one value to any reader
# What each command must have written: one of these groups.
GROUPS = {"run": ["summary"], "solve": ["nominal"], "modes": ["modes"], "static": ["static"],
          "converge": ["summary", "budget"], "sensitivity": ["sensitivity"], "map": ["map"],
          "drag": ["drag"], "calibrate": ["posterior"], "risk": ["risk"],
          "compare": ["difference"], "track": ["stands"]}
OF_BEAM = ("static", "shape", "probes", "modes", "bending", "nominal/node_shocks")  # in /beam


@dataclass(frozen=True)
class View:
    """The user's choices: oilfield units, and the span of the zoomed panels in s."""

    field: bool = False
    zoom: Optional[tuple[float, float]] = None


@dataclass(frozen=True)
class Label:
    name: str
    units: str
    scale: float  # shown = SI * scale

    def axis(self, name: str = "") -> str:
        name = name or self.name
        return f"{name} ({self.units})" if self.units else name


def printable(text: object) -> str:
    """Text from a file or the command line, whatever its bytes, fit to be written as UTF-8."""
    raw = text if isinstance(text, bytes) else str(text).encode(errors="surrogateescape")
    return "".join(c if c >= " " or c in "\n\t" else "\ufffd" for c in raw.decode(errors="replace"))


class Results:
    """One open file. `results[path]` reads a dataset; `index` is its place among those compared."""

    def __init__(self, path: Path, view: View = View(), index: int = 0, name: str = "") -> None:
        self.path, self.view, self.index = path, view, index
        self.name = printable(name or path.stem)
        self._labels: dict[str, Label] = {}
        self._moved: tuple[str, ...] = ()
        self._file = _open(path)

    def close(self) -> None:
        self._file.close()

    def check(self) -> None:
        """Refuses a file that is not drillmc's, or whose structure is damaged."""
        if self.text("format") != "drillmc":
            raise PlotError(f"{self.path}: an HDF5 file, but not the results of drillmc")
        if self.attribute("format_version", default=0) > FORMAT_VERSION:
            raise PlotError(f"{self.path}: written by a newer drillmc; use its drillmc-plot")
        with self._reading("its table of contents"):
            self._file.visit(lambda name: None)  # checks every object's checksum, and reads no data
        expected = GROUPS.get(self.text("command"), [])
        if expected and not any(group in self for group in expected):
            raise PlotError(f"{self.path}: damaged: it lacks /{expected[0]}; run the study again")

    @contextmanager
    def _reading(self, what: str) -> Iterator[None]:
        try:
            yield
        except (OSError, KeyError, RuntimeError, TypeError, ValueError):
            raise PlotError(f"{self.path}: damaged: cannot read {what}; copy it again, or run the "
                            "study again") from None

    def _at(self, path: str) -> str:
        return f"beam/{path}" if path.startswith(self._moved) else path

    @cached_property
    def beam(self) -> "Results":
        """The file as a beam's. Below a rod, its groups in /beam then hide the whole well's."""
        if self._moved or "beam" not in self:
            return self
        part = copy.copy(self)
        part._moved, part._labels, part.is_beam = OF_BEAM, {}, True
        return part

    def __contains__(self, path: str) -> bool:
        with self._reading(f"/{path}"):
            return self._at(path) in self._file

    def __getitem__(self, path: str) -> Array:
        return self.read(path, ())

    def read(self, path: str, where: Any, si: bool = False) -> Array:
        """The part `where` of a dataset, and no more of it. Infinities become NaN."""
        with self._reading(f"/{path}"), np.errstate(all="ignore"):
            values = np.asarray(self._file[self._at(path)][where], dtype=float)
            values = values * (1 if si else self.label(path).scale)
        return np.where(np.abs(values) < 1e150, values, np.nan)

    def number(self, path: str) -> float:
        return float(self[path])

    def names(self, path: str) -> list[str]:
        with self._reading(f"/{path}"):
            return [printable(name) for name in self._file[self._at(path)][()]]

    def members(self, path: str) -> list[str]:
        with self._reading(f"/{path}"):
            group = self._file.get(self._at(path), {})
            return [name for name in group if not _is_copied_axis(name, path)]

    def dimensions(self, path: str) -> tuple[int, ...]:
        with self._reading(f"/{path}"):
            return tuple(self._file[self._at(path)].shape)

    def attribute(self, name: str, of: str = "/", default: Any = None) -> Any:
        with self._reading(f"the attribute {name} of {of}"):
            attributes = self._file[self._at(of)].attrs
            return attributes[name] if name in attributes or default is None else default

    def text(self, name: str, of: str = "/") -> str:
        return printable(self.attribute(name, of, ""))

    def label(self, path: str) -> Label:
        if path not in self._labels:
            suggested = self.text("shown_units", path) or self.text("units", path)
            scale = float(self.attribute("shown_scale", path, 1.0))
            scale *= -1 if path in ON_BIT else 1
            self._labels[path] = Label(ON_BIT.get(path) or self.text("long_name", path),
                                       *units.shown(suggested, scale, self.view.field))
        return self._labels[path]

    def axes(self, path: str) -> list[str]:
        """The datasets that give the coordinates of a dataset; empty for an axis that has none."""
        with self._reading(f"/{path}"):
            dataset = self._file[self._at(path)]
            dimensions = dataset.dims if isinstance(dataset, h5py.Dataset) else ()
            return [scales[0].name[1:] if len(scales) else "" for scales in dimensions]

    def contents(self) -> list[str]:
        """A line for each dataset: its path, its axes with their sizes, its unit and meaning."""
        lines = []

        def add(path: str, item: Any) -> None:
            if isinstance(item, h5py.Dataset):
                axes = " x ".join(f"{axis.rpartition('/')[2]} {size}".strip()
                                  for axis, size in zip(self.axes(path), item.shape))
                lines.append(f"/{path}\t{axes}\t{self.text('units', path)}\t"
                             f"{self.text('long_name', path)}")

        with self._reading("its table of contents"):
            self._file.visititems(add)
        return lines

    def is_history(self, path: str) -> bool:
        return [axis.rpartition("/")[2] for axis in self.axes(path)] == ["time"]

    def single_values(self, group: str) -> list[str]:
        with self._reading(f"/{group}"):
            return [name for name in self.members(group)
                    if getattr(self._file[group][name], "shape", None) == ()]

    @cached_property
    def well_name(self) -> str:
        """Empty unless the case gives well.name."""
        found = re.search(r"^\[well\]\nname = (.*)", self.text("case"), re.MULTILINE)
        name = found[1] if found and found[1] != "none" else ""
        return name[1:-1].replace('""', '"') if name.startswith('"') else name

    @cached_property
    def is_beam(self) -> bool:
        return bool(self.text("formulation"))

    def listed(self, attribute: str) -> list[str]:
        """One of the file's lists of outputs."""
        return printable(self.attribute(attribute, default=FORMAT_1.get(attribute, ""))).split()

    @cached_property
    def diagnostics(self) -> list[str]:
        return self.listed("diagnostic_scalars") + self.listed("diagnostic_channels")

    @cached_property
    def channels(self) -> list[str]:
        return [name for name in self.listed("channels") if name not in self.diagnostics]

    @cached_property
    def leading(self) -> tuple[str, ...]:
        if "hook_load" not in self.channels:
            return LEADING
        return LEADING_AT_RIG + ("peak_lateral_acceleration",) * ("mid_deflection" in self.channels)

    @cached_property
    def main_scalars(self) -> list[str]:
        names = self.listed("main_scalars") or self.listed("scalars")[:6]
        return [name for name in dict.fromkeys([*self.leading, *names])
                if name in names and name not in self.diagnostics + self.listed("minor_scalars")]

    def choose(self, wanted: Sequence[str]) -> list[str]:
        """Those scalars; and for any that the model lacks, one of its main ones."""
        known = self.listed("scalars") or wanted
        found = [name for name in wanted if name in known]
        return list(dict.fromkeys([*found, *self.main_scalars]))[:len(wanted)]

    @cached_property
    def headlines(self) -> list[str]:
        return self.choose(union([self.leading, ("max_stress", "stick_slip_index")]))

    def scalars(self, group: str, having: str) -> list[str]:
        """The subgroups that hold `having`, the main scalars first."""
        found = [name for name in self.members(group) if f"{group}/{name}/{having}" in self]
        return in_order([self], found)

    def scalar_label(self, scalar: str) -> Label:
        """Whichever command wrote the file, one of these describes the scalar itself."""
        for path in (f"nominal/{scalar}", f"map/{scalar}"):
            if path in self:
                return self.label(path)
        for campaign in self.members("saved"):
            if f"saved/{campaign}/{scalar}" in self:
                return self.label(f"saved/{campaign}/{scalar}")
        return Label(scalar, "", 1)

    def varies(self, scalar: str) -> bool:
        """Whether the realizations differ in it by more than anyone could measure."""
        mean, std = (self.number(f"summary/{scalar}/{name}") for name in ("mean", "std"))
        return std > 5 * CONSTANT * abs(mean)


def union(lists: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(name for names in lists for name in names))


def main_scalars(files: list[Results]) -> list[str]:
    return union(results.main_scalars for results in files)


def leading_scalars(files: list[Results]) -> list[str]:
    return union(results.choose(results.leading) for results in files)


def in_order(files: list[Results], scalars: list[str]) -> list[str]:
    return union([[name for name in main_scalars(files) if name in scalars], scalars])


def scalar_label(files: list[Results], scalar: str) -> Label:
    """From the first of the files whose model has that scalar."""
    labels = (results.scalar_label(scalar) for results in files)
    return next((label for label in labels if label.name != scalar), files[0].scalar_label(scalar))


def beams(files: list[Results]) -> list[Results]:
    return [results.beam for results in files]


def holding(files: list[Results], path: str) -> list[Results]:
    return [results for results in files if path in results]


def _is_copied_axis(name: str, group: str) -> bool:
    return name in ("time", "sample") and group != "shape"


def _open(path: Path) -> Any:
    if os.path.isdir(f"{path}.saved") and not os.path.exists(path):
        raise PlotError(f"{path}: the study has not finished; add --resume to its command to go "
                        "on, or --partial to write what there is")
    if os.path.exists(path) and not os.path.isfile(path):
        raise PlotError(f"{path}: not a file; give the .h5 file that drillmc wrote")
    try:
        with open(path, "rb") as file:
            signature = file.read(8)
    except OSError as error:
        raise PlotError(f"{path}: {error.strerror}") from None
    if signature != b"\x89HDF\r\n\x1a\n":
        raise PlotError(f"{path}: not a results file; give the .h5 file that drillmc wrote")
    try:
        return h5py.File(path, "r")
    except OSError:
        raise PlotError(f"{path}: damaged or cut short; copy it again, or run the study "
                        "again") from None
