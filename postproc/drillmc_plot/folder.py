"""The output folder. A list of checksums tells our own files from those of the user."""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from . import PlotError

LEDGER = ".drillmc-plot.json"


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Folder:
    """`subject` stands for what is drawn: files left from another subject are out of date."""

    def __init__(self, path: Path, subject: str) -> None:
        self.path, self.subject = path, _checksum(os.fsencode(subject))
        self._earlier_subject = self.subject
        self._written: dict[str, list[str]] = {}
        if os.path.lexists(path) and not path.is_dir():
            raise PlotError(f"{path}: not a folder; name another with -o")
        nearest = next(folder for folder in (path, *path.parents) if os.path.exists(folder))
        if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
            raise PlotError(f"{path}: cannot write there; name another folder with -o")
        try:
            ledger = json.loads((path / LEDGER).read_text())
            self._earlier_subject = ledger["subject"]
            self._written = {name: list(sums) for name, sums in ledger["files"].items()
                             if not Path(name).is_absolute() and ".." not in Path(name).parts}
        except (FileNotFoundError, ValueError, KeyError, TypeError, AttributeError):
            pass  # then nothing in the folder counts as ours

    def _is_ours(self, name: str) -> bool:
        path = self.path / name
        return (name in self._written and path.is_file() and not path.is_symlink()
                and _checksum(path.read_bytes()) in self._written[name])

    def check(self, names: Iterable[str]) -> None:
        """Refuses if writing these would replace a file that somebody else made or changed."""
        for name in names:
            if os.path.lexists(self.path / name) and not self._is_ours(name):
                why = "was changed since" if name in self._written else "was there before"
                raise PlotError(f"{self.path / name} {why} drillmc-plot wrote to this folder; move "
                                "it, or name another folder with -o")

    def write(self, files: dict[str, bytes]) -> None:
        self.check(files)
        new = {name: [_checksum(content)] for name, content in files.items()}
        # Until all are in place either version of a file is ours, so a kill locks nobody out.
        both = {name: sums + self._written.get(name, []) for name, sums in new.items()}
        self._record(self._earlier_subject, {**self._written, **both})
        for name, content in files.items():
            self._replace(name, content)
        if self._earlier_subject != self.subject:
            self._remove(self._written.keys() - files.keys())
        self._record(self.subject, {**self._written, **new})

    def _remove(self, names: set[str]) -> None:
        for name in names:
            if self._is_ours(name):
                (self.path / name).unlink()
            del self._written[name]
        for folder in {(self.path / name).parent for name in names}:
            if folder.is_dir() and not any(folder.iterdir()):
                folder.rmdir()

    def _record(self, subject: str, files: dict[str, list[str]]) -> None:
        self._replace(LEDGER, json.dumps({"subject": subject, "files": files}).encode())

    def _replace(self, name: str, content: bytes) -> None:
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".") as scratch:
            draft = Path(scratch, path.name)
            draft.write_bytes(content)
            draft.replace(path)
