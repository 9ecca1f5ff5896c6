"""The command line: help, mistakes, init, and speaking once under mpirun."""

import re
import shlex

import h5py
import pytest

COMMANDS = ["init", "check", "modes", "static", "drag", "solve", "run", "converge", "sensitivity",
            "compare", "map", "calibrate", "track", "risk", "verify", "help"]


def test_overview_names_every_command(drillmc):
    listed = re.findall(r"^  (\w+)  ", drillmc("--help").stdout, re.M)
    assert listed == COMMANDS
    assert re.fullmatch(r"drillmc \d+\.\d+\.\d+\n", drillmc("--version").stdout)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_and_manual_agree(drillmc, command):
    text = drillmc(command, "--help").stdout
    assert text.startswith(f"Usage: drillmc {command} ")
    assert text == drillmc("help", command).stdout
    assert max(len(line) for line in text.splitlines()) <= 100
    manual = (drillmc.root / "input/manual/commands.md").read_text()
    assert f"`{command}" in manual


def test_help_lists_the_keys(drillmc):
    assert "rotation_speed" in drillmc("help", "keys").stdout


@pytest.mark.parametrize("line, advice", [
    ("", "name a command"),
    ("rnu CASE", "did you mean run?"),
    ("CASE", "the command comes before the case"),
    ("run", "needs a case file"),
    ("run missing.ini", "missing.ini"),
    ("run CASE --resum", "did you mean --resume?"),
    ("run CASE -force", "did you mean --force?"),
    ("run CASE -output x.h5", "did you mean --output?"),
    ("run CASE -np 2", "mpirun's option"),
    ("run CASE --time.duration=1", "did you mean --set time.duration=1?"),
    ("run CASE time.duration=1", "put --set before"),
    ("run CASE --set string.length=90 m", "quote a value"),
    ("run CASE --set string.lenght=90", "length"),
    ("run CASE -o", "needs a value"),
    ("run CASE -o --force", "needs a value"),
    ("run CASE --force=no", "takes no value"),
    ("run CASE -n 4 -n 8", "given twice"),
    ("run CASE -n many", "error: -n: "),
    ("run CASE -n 0", "error: -n: "),
    ("run CASE --seed -1", "--seed"),
    ("run CASE --format xml", "text, csv or json"),
    ("run CASE --time-limit 0", "above 0"),
    ("run CASE --time-limit 5m", "--time-limit 5m"),
    ("run CASE --time-limit 1:x", "1:30:00"),
    ("run CASE --time-limit 1:2:3:4", "1:30:00"),
    ("run CASE --partial --time-limit 5", "computes nothing"),
    ("run CASE --model", "which is for converge"),
    ("run CASE --up-to 5", "which is for modes"),
    ("solve CASE -n 4", "solve does not use -n"),
    ("solve CASE --resume", "solve does not use --resume"),
    ("check CASE --force", "check does not use --force"),
    ("modes CASE --up-to -3", "above 0"),
    ("verify CASE", "takes no case"),
    ("init a.ini -o b.ini", "not both"),
    ("help rnu", "did you mean run?"),
])
def test_mistake_is_refused_with_advice(drillmc, tiny_case, line, advice):
    words = [tiny_case if word == "CASE" else word for word in line.split()]
    result = drillmc(*words, status=2)
    assert advice in result.stderr
    assert result.stderr.startswith("drillmc: error: ") and result.stderr.count("\n") == 1
    assert result.stdout == "" and not list(drillmc.folder.iterdir())


@pytest.mark.parametrize("line, status, text", [
    ("--version", 0, "drillmc 1"), ("rnu", 2, "unknown command"),
    ("solve missing.ini", 2, "drillmc: error"), ("init", 0, "Wrote"),
    ("solve CASE --set drive.rotation_speed=600rpm", 0, "too small for 600 rpm"),
    ("static CASE", 0, "Equilibrium"),
])
def test_ranks_speak_once(drillmc, tiny_case, line, status, text):
    words = [tiny_case if word == "CASE" else word for word in line.split()]
    result = drillmc(*words, ranks=3, status=status)
    assert (result.stdout + result.stderr).count(text) == 1


def test_only_rank_0_reads_the_case(drillmc, tiny_case):
    """mpirun gives standard input to rank 0 alone: the others would read the default case."""
    with tiny_case.open() as case:
        drillmc("run", "/dev/stdin", "-o", "piped.h5", ranks=2, stdin=case)
    with h5py.File(drillmc.folder / "piped.h5") as file:
        assert file["histories/bit_velocity"].shape == (16, 51)


def test_init_writes_a_valid_case_and_replaces_none(drillmc):
    drillmc("init")
    path = drillmc.folder / "case.ini"
    assert path.read_text() == drillmc("init", "-").stdout
    assert drillmc("check", path).stderr == ""
    path.write_text("mine")
    assert "--force" in drillmc("init", status=2).stderr
    assert path.read_text() == "mine"
    drillmc("init", "--force")
    assert "[string]" in path.read_text() and list(drillmc.folder.iterdir()) == [path]


def test_force_never_replaces_the_case(drillmc, tiny_case):
    path = drillmc.folder / "mine.ini"
    path.write_text(tiny_case.read_text())
    assert "case itself" in drillmc("modes", path, "-o", "mine.ini", "--force", status=2).stderr
    assert path.read_text() == tiny_case.read_text()


def test_results_are_replaced_only_by_force(drillmc, tiny_case):
    path = drillmc.folder / "tiny.h5"
    path.write_text("mine")
    assert "--force" in drillmc("modes", tiny_case, status=2).stderr
    assert path.read_text() == "mine"
    drillmc("modes", tiny_case, "--force")
    assert h5py.is_hdf5(path)


def test_file_records_the_command_line(drillmc, tiny_case):
    words = ["modes", str(tiny_case), "--output=it's $HOME; *.h5", "--set", "string.length=90 m"]
    drillmc(*words)
    with h5py.File(drillmc.folder / "it's $HOME; *.h5") as file:
        assert shlex.split(file.attrs["command_line"])[1:] == words


def test_lost_output_is_a_failure(drillmc):
    with open("/dev/full", "w") as full:
        assert "standard output" in drillmc("--help", stdout=full, status=1).stderr
