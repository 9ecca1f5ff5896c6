"""The command drillmc-convert."""

import argparse
import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn, Optional

from . import PARTS, Cell, ConvertError, Table
from .witsml import read_witsml
from .workbook import read_xls, read_xlsx

XML_START = re.compile(rb"[\xEF\xBB\xBF\xFE\xFF\0\s]*<")
SIGNED_NUMBER = re.compile(r"-+|[-+][\d.,]+([eE][-+]?\d+)? ?[A-Za-z°%]*")


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ConvertError(f"{message}; see drillmc-convert --help")


def parse(words: Optional[Sequence[str]]) -> argparse.Namespace:
    parser = Parser(prog="drillmc-convert", allow_abbrev=False,
                    description="Writes a survey, a list of parts or any other sheet as the CSV "
                                "file that drillmc reads.")
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="a workbook (.xlsx, .xls) or a WITSML file")
    add("-o", "--output", metavar="CSV", type=Path,
        help="the file to write; by default well.csv, beside well.xlsx")
    add("--sheet", metavar="NAME",
        help="the name or number of the sheet, trajectory or tubular, if there are several")
    add("--force", action="store_true", help="replace the CSV file if it exists")
    return parser.parse_args(words)


def read_tables(path: Path) -> list[Table]:
    """Those that are not empty. The content decides the format, as names often mislead."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise ConvertError(f"cannot read {path}: {error.strerror}") from error
    read = {b"PK\x03\x04": read_xlsx, b"\xD0\xCF\x11\xE0": read_xls}.get(content[:4], read_witsml)
    if read is read_witsml and not XML_START.match(content):
        raise ConvertError(f"{path} is no workbook and no WITSML; drillmc reads text files itself")
    try:
        tables = [table for table in read(content)
                  if any(cell != "" for row in table.rows for cell in row)]
    except Exception as error:  # each library has errors of its own for a damaged file
        raise ConvertError(f"{path} is damaged, locked, or not .xlsx, .xls or WITSML ({error}); "
                           "open it and save it as CSV") from error
    if not tables:
        raise ConvertError(f"{path} has no sheet with cells, and no WITSML trajectory or tubular; "
                           "open it and save it as CSV")
    return tables


def choose(tables: list[Table], wanted: Optional[str]) -> Table:
    if wanted is None:
        shown = [table for table in tables if not table.hidden]
        found = [table for table in shown if table.kind] or shown
    else:
        found = ([table for table in tables if table.name.strip().lower() == wanted.strip().lower()]
                 or [table for number, table in enumerate(tables, 1) if str(number) == wanted])
    if len(found) == 1:
        return found[0]
    names = [table.name for table in tables]
    choices = [f"--sheet {shlex.quote(table.name) if names.count(table.name) == 1 else number}"
               + (f" (a {table.kind})" if table.kind else "")
               for number, table in enumerate(tables, 1)]
    problem = f"there is no sheet {wanted}; " if wanted is not None and not found else ""
    raise ConvertError(f"{problem}choose one of {', '.join(choices)}")


def csv_cell(cell: Cell) -> str:
    """One line, so that drillmc's line numbers are the sheet's. An apostrophe keeps a spreadsheet
    from running text as a formula."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = " ".join(cell.split())
    if re.match(r"[-+=@]", text) and not SIGNED_NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;|#]', text) else text


def write(table: Table, path: Path, force: bool) -> None:
    text = "\n".join(",".join(map(csv_cell, row)).rstrip(",") for row in table.rows)
    try:
        with path.open("w" if force else "x", encoding="utf-8-sig", errors="replace") as file:
            file.write(text.rstrip("\n") + "\n")
    except FileExistsError as error:
        raise ConvertError(f"{path} exists; add --force to replace it, or -o for another "
                           "name") from error


def lists_pipe(table: Table) -> bool:
    return any(re.match(r"OD\b", str(label)) and isinstance(value, float)
               for row in table.rows for label, value in zip(row, row[1:]))


def run(options: argparse.Namespace) -> None:
    tables = read_tables(options.file)
    table = choose(tables, options.sheet)
    output = options.output or options.file.with_suffix(".csv")
    if output.exists() and output.samefile(options.file):
        raise ConvertError(f"{output} is the file to be converted; give another name with -o")
    write(table, output, options.force)
    for other in tables if table.kind == PARTS else ():
        if not other.kind and not other.hidden and lists_pipe(other):
            complain(f"warning: the sheet {other.name} gives an OD too; if it describes a part of "
                     f"this string, add a row for it to {output}")
    kind = f", a {table.kind}" if table.kind else ""
    print(printable(f"wrote {output} from {table.name}{kind}"))


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def complain(message: str) -> None:
    print("drillmc-convert:", printable(message), file=sys.stderr)


def main(words: Optional[Sequence[str]] = None) -> int:
    """The exit status: 0 done, 2 bad usage or a bad file, 1 failed while writing."""
    try:
        run(parse(words))
    except ConvertError as error:
        complain(str(error))
        return 2
    except OSError as error:
        complain(f"cannot write {error.filename or 'the CSV file'}: {error.strerror}")
        return 1
    return 0
