"""A command's verdict and its file, for the reference lateral unless another case is named."""

import json
from pathlib import Path

import pytest


@pytest.fixture
def verdict(drillmc):
    def of(command, *sets, words=(), case=Path(__file__).with_name("lateral.ini")):
        done = drillmc(command, case, "--format", "json", *words,
                       *["--force", "-o", "a.h5"] * (command != "check"), sets=sets)
        printed = json.loads(done.stdout)
        return {"warnings": printed["warnings"],
                **{row["finding"]: row for row in printed["tables"]["findings"]["rows"]}}
    return of


@pytest.fixture
def stored(drillmc, datasets):
    return lambda: datasets(drillmc.folder / "a.h5")
