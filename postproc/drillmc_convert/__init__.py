"""Turns spreadsheets and WITSML into the CSV files that drillmc reads."""

from dataclasses import dataclass
from typing import Optional, Union

Cell = Union[str, float]
SURVEY, PARTS = "survey", "list of parts"


class ConvertError(Exception):
    """Bad usage or a bad file; the message says what to do."""


@dataclass
class Table:
    """A sheet of a workbook, or a trajectory or tubular of a WITSML file."""

    name: str
    rows: list[list[Cell]]
    kind: Optional[str] = None  # SURVEY or PARTS, if it looks like one
    hidden: bool = False
