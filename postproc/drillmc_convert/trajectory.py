"""A WITSML trajectory as a survey."""

import math
from xml.etree.ElementTree import Element

from . import SURVEY, Table, listed
from .elements import measure_of, name_of, rows_of, text_of, unused_in

PATHS = {"MD": "md", "Inc": "incl", "Azi": "azi", "TVD": "tvd"}
STATUS = "statustrajstation"


def datums(stations: list[Element], path: str) -> set[str]:
    return {depth.get("datum") or text_of(depth, "datum/title", "datum/uuid")
            for station in stations for depth in station.findall(path)} - {""}


def in_order(stations: list[Element]) -> list[Element]:
    """A server returns them in any order. One without a depth goes last."""
    depths = [measure_of(station, "md") for station in stations]
    alike = len({depth.unit for depth in depths if depth}) == 1
    places = [(depth.value if alike else depth.metres) if depth else math.inf for depth in depths]
    if any(map(math.isnan, places)):  # drillmc will name the cell
        return stations
    return [station for _, station in sorted(zip(places, stations), key=lambda pair: pair[0])]


def read_trajectory(trajectory: Element) -> Table:
    table = Table(name_of(trajectory), [], SURVEY)
    stations, rejected = [], []
    for station in in_order(trajectory.findall("trajectorystation")):
        if text_of(station, STATUS).lower() != "rejected":
            stations.append(station)
        else:
            depth = measure_of(station, "md")
            rejected.append(f"{depth.text} {depth.unit}" if depth else "no depth")
    if rejected:
        table.warnings.append(f"the rejected stations are left out, at {listed(rejected)}")

    paths, along, down = dict(PATHS), datums(stations, "md"), datums(stations, "tvd")
    if len(along) > 1:
        table.warnings.append(f"the depths count from several datums, {listed(sorted(along))}, "
                              "and are not corrected for that; make them count from one")
    elif along and down - along:  # drillmc would check the path against it
        del paths["TVD"]
    table.rows = rows_of([{name: measure_of(station, path) for name, path in paths.items()}
                          for station in stations], paths)
    table.unused = [name for station in stations
                    for name in unused_in(station, [*paths.values(), STATUS])]
    return table
