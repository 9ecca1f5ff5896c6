"""The string for ParaView: a VTK polyline for each instant, and a collection that times them."""

import base64
import struct
from typing import Any
from xml.etree import ElementTree

import numpy as np

from .figures.hole import frames_reached
from .results import Array, Results

TYPES = {"Float64": "<f8", "Int64": "<i8"}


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
    point_data = ElementTree.SubElement(piece, "PointData", Scalars="radius")
    for name, values in fields.items():
        _add_array(point_data, name, values)
    _add_array(ElementTree.SubElement(piece, "Points"), "points", points)
    lines = ElementTree.SubElement(piece, "Lines")
    _add_array(lines, "connectivity", np.arange(len(points)), "Int64")
    _add_array(lines, "offsets", [len(points)], "Int64")
    return _serialise(root)


def export(results: Results) -> dict[str, bytes]:
    """The files by name, all in SI. Results without motion give the static shape, at time 0."""
    def read(path: str, where: Any = ()) -> Array:
        return results.read(path, where, si=True)

    count = frames_reached(results)
    x = read("shape/x" if count else "static/x")
    axis: Array = np.column_stack([x, 0 * x, 0 * x])
    radius = np.interp(x, read("static/x"), read("static/contact_radius"))
    hole_radius = np.full(2, results.attribute("hole_radius", "static"))
    files = {"hole.vtp": _polyline(axis[[0, -1]], {"radius": hole_radius})}
    root, collection = _document("Collection")
    for frame, time in enumerate(read("shape/time")[:count] if count else np.zeros(1)):
        if count:
            u, v, w, twist = (read(f"shape/{name}", frame) for name in ("u", "v", "w", "twist"))
        else:
            u, v, w, twist = read("static/u"), 0 * x, read("static/w"), 0 * x
        displacement: Array = np.column_stack([u, v, w])
        name = f"string_{frame:05d}.vtp"
        files[name] = _polyline(axis + displacement,
                                {"radius": radius, "displacement": displacement, "twist": twist})
        ElementTree.SubElement(collection, "DataSet", timestep=f"{time:.12g}", file=name)
    return {**files, "string.pvd": _serialise(root)}
