"""The string for ParaView: a VTK polyline for each instant, and a collection that times them."""

import base64
import struct
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.etree import ElementTree

import numpy as np

from .figures import hole, well
from .results import Array, Results, union

TYPES = {"Float64": "<f8", "Int64": "<i8"}
ROD_FIELDS = ("twist_rate", "u_rate", "twist", "u", "tension", "torque")

Frame = tuple[float, Array, dict[str, Array]]  # the time, the points, and the values at them


def _document(kind: str) -> tuple[ElementTree.Element, ElementTree.Element]:
    root = ElementTree.Element("VTKFile", type=kind, version="1.0", byte_order="LittleEndian",
                               header_type="UInt64")
    return root, ElementTree.SubElement(root, kind)


def _serialise(root: ElementTree.Element) -> bytes:
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))


def _add_array(parent: ElementTree.Element, name: str, values: Any, kind: str = "Float64") -> None:
    array = np.asarray(values, dtype=TYPES[kind])
    element = ElementTree.SubElement(parent, "DataArray", type=kind, Name=name, format="binary",
                                     NumberOfComponents=str(array[0].size))
    element.text = base64.b64encode(struct.pack("<Q", array.nbytes) + array.tobytes()).decode()


def _polyline(points: Array, fields: dict[str, Array]) -> bytes:
    root, data = _document("PolyData")
    piece = ElementTree.SubElement(data, "Piece", NumberOfPoints=str(len(points)),
                                   NumberOfLines="1")
    point_data = ElementTree.SubElement(piece, "PointData", Scalars=next(iter(fields)))
    for name, values in fields.items():
        _add_array(point_data, name, values)
    _add_array(ElementTree.SubElement(piece, "Points"), "points", points)
    lines = ElementTree.SubElement(piece, "Lines")
    _add_array(lines, "connectivity", np.arange(len(points)), "Int64")
    _add_array(lines, "offsets", [len(points)], "Int64")
    return _serialise(root)


def can_export(results: Results) -> bool:
    return bool(hole.in_a_hole([results])) or "static/tension" in results


def _straight(x: Array) -> Array:
    return np.column_stack([x, 0 * x, 0 * x])


def _beam_frames(results: Results) -> Iterator[Frame]:
    read = partial(results.read, where=(), si=True)
    count = hole.frames_reached(results)
    x = read("shape/x" if count else "static/x")
    radius = np.interp(x, read("static/x"), read("static/contact_radius"))
    for frame, time in enumerate(read("shape/time")[:count] if count else np.zeros(1)):
        if count:
            u, v, w, twist = (read(f"shape/{name}", where=frame)
                              for name in ("u", "v", "w", "twist"))
        else:
            u, w, twist = read("static/u"), read("static/w"), 0 * x
            v = read("static/v") if "static/v" in results else 0 * x
        displacement: Array = np.column_stack([u, v, w])
        yield time, _straight(x) + displacement, {"radius": radius, "displacement": displacement,
                                                  "twist": twist}


def _rod_frames(results: Results) -> Iterator[Frame]:
    """On the path, with x east, y north and z up; without a survey, along x."""
    read = partial(results.read, where=(), si=True)
    count = well.frames_reached(results)
    depth = read("shape/x" if count else "static/depth")
    points = _straight(depth)
    if "path" in results:
        points = np.column_stack([sign * np.interp(depth, read("path/depth"), read(f"path/{name}"))
                                  for sign, name in ((1, "east"), (1, "north"), (-1, "tvd"))])
    if not count:
        yield 0, points, {name: read(f"static/{name}")
                          for name in union([["tension"], results.members("static")])}
    for frame in range(count):
        yield float(read("shape/time", where=frame)), points, {
            **{name: read(f"shape/{name}", where=frame) for name in ROD_FIELDS}, "depth": depth}


def _series(stem: str, frames: Iterator[Frame]) -> dict[str, bytes]:
    files = {}
    root, collection = _document("Collection")
    for frame, (time, points, fields) in enumerate(frames):
        name = f"{stem}_{frame:05d}.vtp"
        files[name] = _polyline(points, fields)
        ElementTree.SubElement(collection, "DataSet", timestep=f"{time:.12g}", file=name)
    return {**files, f"{stem}.pvd": _serialise(root)}


def export(results: Results) -> dict[str, bytes]:
    """The files by name, all in SI. Results without motion give the steady state, at time 0."""
    files = {} if results.is_beam else _series("string", _rod_frames(results))
    for beam in hole.in_a_hole([results]):
        ends = beam.read("static/x", (), si=True)[[0, -1]]
        radius = np.full(2, beam.attribute("hole_radius", "static"))
        files["hole.vtp"] = _polyline(_straight(ends), {"radius": radius})
        files.update(_series("string" if results.is_beam else "beam", _beam_frames(beam)))
    return files
