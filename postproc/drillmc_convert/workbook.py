"""The sheets of Excel workbooks, cell for cell. drillmc itself finds the table among the titles."""

import io
import itertools
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import IO, Any, Optional

import openpyxl
import xlrd
from defusedxml import ElementTree
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from . import NULL, PARTS, SURVEY, Cell, Table, listed
from .formats import read_format

MOST_COLUMNS = 16384
TITLES = {
    SURVEY: [r"md|m\.d|meas|dept", r"\binc|dev|drift|angle", r"\bh?az|dir|bearing"],
    PARTS: [r"\blen", r"\bo\.?d\b|outer|outside", r"\bi\.?d\b|inner|inside|bore"],
}


def kind_of(rows: list[list[Cell]]) -> Optional[str]:
    """What a row of titles with numbers under it shows the sheet to be."""
    for index, row in enumerate(rows[:100]):
        titles = [cell.lower().replace("_", " ") for cell in row if isinstance(cell, str)]
        for kind, patterns in TITLES.items():
            if (len(list(filter(None, titles))) >= len(patterns)
                    and all(any(re.search(p, title) for title in titles) for p in patterns)
                    and any(map(has_numbers, rows[index + 1:index + 10]))):
                return kind
    return None


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or cell[:1].isdigit()


def has_numbers(row: list[Cell]) -> bool:
    return sum(map(is_number, row)) >= 3


@dataclass
class Sheet:
    """Rows and columns count from 0."""

    name: str
    hidden: bool
    rows: list[list[Cell]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    ignored: dict[str, None] = field(default_factory=dict)  # the words of formats, in order

    def number(self, value: float, code: str) -> Cell:
        """With the unit that the sheet shows."""
        shown = read_format(code)
        if shown.ignored:
            self.ignored[shown.ignored] = None
        if value == NULL:
            return ""
        space = " " if shown.unit[:1].isalpha() else ""
        return f"{shown.scale * value:.15g}{space}{shown.unit}" if shown.unit else float(value)

    def table(self, keep_hidden: bool) -> Table:
        """What is hidden becomes empty, so that all else keeps its line and its column."""
        rows, said = self.rows, []
        lines = [i + 1 for i in sorted(self.hidden_rows) if i < len(rows) and is_filled(rows[i])]
        if lines and not keep_hidden:
            rows = [[] if i in self.hidden_rows else row for i, row in enumerate(rows)]
            said.append(f"the hidden rows {listed(spans(lines))} are left out; --hidden keeps them")
        width = max(map(len, rows), default=0)
        letters = [get_column_letter(j + 1) for j in sorted(self.hidden_columns)
                   if j < width and is_filled(row[j] for row in rows if j < len(row))]
        if letters and not keep_hidden:
            shown = [["" if j in self.hidden_columns else cell for j, cell in enumerate(row)]
                     for row in rows]
            if kind_of(rows) in (None, kind_of(shown)):
                rows = shown
                said.append(f"the hidden columns {listed(letters)} are left out; --hidden keeps "
                            "them")
            else:
                said.append(f"the hidden columns {listed(letters)} are kept, as the "
                            f"{kind_of(rows)} is not whole without them")
        if self.ignored:
            said.append(f"some numbers are shown with {listed(self.ignored)}, which is not taken "
                        "as a unit; if it is one, write it in the column's title")
        return Table(self.name, rows, kind_of(rows), self.hidden, said)


def is_filled(cells: Iterable[Cell]) -> bool:
    return any(cell != "" for cell in cells)


def spans(numbers: list[int]) -> Iterator[str]:
    for _, run in itertools.groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        first, *rest = (number for _, number in run)
        yield f"{first} to {rest[-1]}" if rest else str(first)


def clock_time(days: float) -> str:
    minutes, seconds = divmod(round(86400 * days, 3), 60)
    return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")


def xlsx_cell(sheet: Sheet, computed: Any, typed: Any) -> Cell:
    """A formula that was saved without its result stays a formula, which drillmc refuses."""
    value = computed.value
    if value is None:
        return str(typed) if typed is not None and computed.data_type != "str" else ""
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        return sheet.number(value, computed.number_format or "")
    if computed.is_date and re.match(r"\[[hms]+\]", computed.number_format):  # it may pass 24:00
        return clock_time(to_excel(value, computed.parent.parent.epoch))
    return str(value)


def find_hidden(sheet: Sheet, source: IO[bytes]) -> None:
    """From the sheet's XML, as openpyxl tells of them only if it holds every cell in memory."""
    row = 0
    for _, element in ElementTree.iterparse(source):
        tag = element.tag.rpartition("}")[2]
        if tag not in ("row", "col"):
            continue
        hidden = (element.get("hidden") in ("1", "true")
                  or float(element.get("ht" if tag == "row" else "width", 1)) == 0)
        row = int(element.get("r", row + (tag == "row")))
        if hidden and tag == "row":
            sheet.hidden_rows.add(row - 1)
        elif hidden:
            last = min(int(element.get("max")), MOST_COLUMNS)
            sheet.hidden_columns.update(range(max(int(element.get("min")) - 1, 0), last))
        element.clear()


def read_xlsx(content: bytes) -> Iterator[Sheet]:
    warnings.filterwarnings("ignore", module="openpyxl")  # about styles and drawings
    results, formulas = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
        for data_only in (True, False))
    for page, twin in zip(results.worksheets, formulas.worksheets):
        page.reset_dimensions()  # some programs record too small a sheet
        twin.reset_dimensions()
        sheet = Sheet(page.title, page.sheet_state != "visible")
        sheet.rows = [[xlsx_cell(sheet, *pair) for pair in zip(row, typed)]
                      for row, typed in zip(page.rows, twin.values)]
        with page._get_source() as source:
            find_hidden(sheet, source)
        yield sheet


def xls_cell(sheet: Sheet, book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return sheet.number(cell.value, (style and style.format_str) or "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def read_xls(content: bytes) -> Iterator[Sheet]:
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    for page in book.sheets():
        sheet = Sheet(page.name, page.visibility != 0)
        sheet.rows = [[xls_cell(sheet, book, cell) for cell in row] for row in page.get_rows()]
        sheet.hidden_rows = {i for i, row in page.rowinfo_map.items() if row.hidden}
        sheet.hidden_columns = {j for j, column in page.colinfo_map.items() if column.hidden}
        yield sheet


def lists_pipe(table: Table) -> bool:
    """Whether it has a number beside a label OD."""
    return any(re.match(r"OD\b", str(label)) and is_number(value)
               for row in table.rows for label, value in zip(row, row[1:]))
