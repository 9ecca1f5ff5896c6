"""The trajectories and tubulars of WITSML 1.3, 1.4 and 2."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from . import PARTS, SURVEY, Cell, Table

# The title of each column, and the path of its element.
STATION = {"MD": "md", "Inc": "incl", "Azi": "azi", "TVD": "tvd"}
COMPONENT = {"length": "len", "OD": "od", "ID": "id", "max OD": "odmx", "weight": "wtperlen",
             "joint length": "lenjointav"}


def text_of(parent: Element, path: str) -> str:
    return (parent.findtext(path) or "").strip()


def column(records: list[Element], title: str, path: str) -> list[Cell]:
    """The title with the first unit, then the values; one in another unit keeps its own."""
    units = [found.get("uom", "").replace("[US]", "US") if found is not None else ""
             for found in (record.find(path) for record in records)]
    unit = next(filter(None, units), "")
    cells: list[Cell] = [f"{title} ({unit})" if unit else title]
    for record, own in zip(records, units):
        value = text_of(record, path)
        cells.append(f"{value} {own}" if value and own not in ("", unit) else value)
    return cells


def columns(records: list[Element], paths: dict[str, str]) -> list[list[Cell]]:
    return [column(records, title, path) for title, path in paths.items()
            if any(text_of(record, path) for record in records)]


def survey(trajectory: Element) -> list[list[Cell]]:
    stations = [station for station in trajectory.iter("trajectorystation")
                if text_of(station, "statustrajstation") != "rejected"]
    if len({depth.get("uom") for depth in trajectory.findall("trajectorystation/md")}) == 1:
        stations.sort(key=lambda station: float(text_of(station, "md") or "inf"))
    return columns(stations, STATION)


def parts(tubular: Element) -> list[list[Cell]]:
    """The sequence counts the parts as they entered the hole, so the highest is at the top."""
    components = sorted(tubular.iter("tubularcomponent"),
                        key=lambda component: float(text_of(component, "sequence") or 0))[::-1]
    names: list[Cell] = [text_of(component, "typetubularcomp")
                         or text_of(component, "typetubularcomponent") for component in components]
    return [["name", *names], *columns(components, COMPONENT)]


def read_witsml(content: bytes) -> Iterator[Table]:
    root: Element = ElementTree.fromstring(content.lstrip())
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
    for tag, kind, read in ("trajectory", SURVEY, survey), ("tubular", PARTS, parts):
        for element in root.iter(tag):
            rows = [list(row) for row in zip(*read(element))]
            if len(rows) > 1:
                name = text_of(element, "name") or text_of(element, "citation/title")
                yield Table(name or tag, rows, kind)
