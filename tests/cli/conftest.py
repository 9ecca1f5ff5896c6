import json

import pytest


@pytest.fixture
def report(drillmc):
    """Runs a command for its JSON; `report(...)["tables"][NAME]["rows"]` is a list of dicts."""
    def run(*arguments, **options):
        return json.loads(drillmc(*arguments, "--format", "json", **options).stdout)

    return run


@pytest.fixture(scope="session")
def column():
    """One column of a report's table, by the first cell of each row."""
    def pick(result, table, name):
        return {next(iter(row.values())): row[name] for row in result["tables"][table]["rows"]}

    return pick
