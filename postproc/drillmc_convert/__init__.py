"""Turns spreadsheets and WITSML into the CSV files that drillmc reads."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Optional, Union

Cell = Union[str, float]
SURVEY, PARTS, LOG = "survey", "list of parts", "log"
NULL = -999.25  # the trade's mark for a missing value


class ConvertError(Exception):
    """Bad usage or a bad file; the message says what to do."""


@dataclass
class Table:
    """A sheet of a workbook, or a trajectory, tubular or log of a WITSML file.

    The rows of a log can be read only once, and may add to the warnings as they are.
    """

    name: str
    rows: Iterable[Sequence[Cell]]
    kind: Optional[str] = None  # SURVEY, PARTS or LOG, if it looks like one
    hidden: bool = False
    warnings: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)  # the elements that have no column


def listed(items: Iterable[object], most: int = 8) -> str:
    """Each once, and not too many."""
    texts = list(dict.fromkeys(map(str, items)))
    return ", ".join(texts[:most]) + (f" and {len(texts) - most} more" if texts[most:] else "")
