"""The man pages against the commands' own help."""

import re
import subprocess
import sys

import pytest


def page(drillmc, name):
    return (drillmc.root / "src/install" / f"{name}.1").read_text().replace("\\-", "-")


def options(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", text))


def test_the_page_has_every_command_and_option(drillmc):
    text = page(drillmc, "drillmc")
    overview = drillmc("--help").stdout
    commands = re.findall(r"^  ([a-z]+)  ", overview, re.MULTILINE)
    assert commands == re.findall(r"^\.TP\n\.B ([a-z]+)$", text, re.MULTILINE)
    helps = overview + "".join(drillmc(name, "--help").stdout for name in commands)
    assert options(helps) == options(text)


@pytest.mark.parametrize("name", ["drillmc-plot", "drillmc-convert"])
def test_a_scripts_page_has_every_option(drillmc, name):
    line = [sys.executable, "-B", drillmc.root / "postproc" / name, "--help"]
    help_text = subprocess.run(line, text=True, capture_output=True, check=True).stdout
    assert options(help_text) == options(page(drillmc, name))
