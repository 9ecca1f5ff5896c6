"""include/drillmc.h, from programs of its own."""

import subprocess

import h5py
import numpy as np
import pytest


@pytest.mark.parametrize("ranks", [None, 2])
def test_example_gives_the_results_of_the_command(drillmc, tiny_case, assert_same_bits, ranks):
    text = drillmc(tiny_case, "library.h5", program="tests/cli/tool_example", ranks=ranks).stdout
    drillmc("run", tiny_case)
    assert_same_bits(drillmc.folder / "library.h5", drillmc.folder / "tiny.h5")
    with h5py.File(drillmc.folder / "tiny.h5") as file:
        assert text == f"mean rop: {3600 * np.mean(file['samples/rop']):.4f} m/h\n"


def test_example_reports_a_bad_case(drillmc):
    assert "no.ini" in drillmc("no.ini", program="tests/cli/tool_example", status=2).stderr


def test_manual_shows_the_tested_example(drillmc):
    source = (drillmc.root / "tests/cli/tool_example.c").read_text()
    assert source.partition("\n")[2] in (drillmc.root / "input/manual/library.md").read_text()


def test_caller_may_own_mpi_and_split_it(drillmc, tiny_case):
    text = drillmc(tiny_case, program="tests/cli/tool_embedded", ranks=2).stdout
    rows = sorted(line.split() for line in text.splitlines())
    assert len(rows) == 2
    for (rank, modes, family, frequency, rop, units, bounded), length in zip(rows, (100, 50)):
        assert (family, units, bounded) == ("axial", "m/h", "1")
        assert float(frequency) == pytest.approx(np.sqrt(203e9 / 7900) / (2 * length), rel=1e-3)
        with h5py.File(drillmc.folder / f"rank{rank}.h5") as file:
            assert int(modes) == len(file["modes/frequency"])
            assert float(rop) == file["nominal/rop"][()] * 3600


@pytest.mark.parametrize("keys, is_beam", [
    ("[model]\nbeam_length = none\n", False), ("[study]\nof = drag\n", False), ("", True)])
def test_only_a_beam_needs_mpi_to_be_evaluated(drillmc, keys, is_beam):
    """The program removes the case as it goes."""
    def evaluate(*words, **options):
        (drillmc.folder / "a.ini").write_text(
            f"[model]\nelements = 50\n[time]\nduration = 0.01 s\n{keys}")
        return drillmc("a.ini", *words, program="tests/cli/tool_local", **options)

    first, again, started = evaluate().stdout.splitlines()
    assert first == again and started == f"started {is_beam:d}"
    late = evaluate("after MPI", status=int(is_beam))
    assert "finalized" in late.stderr if is_beam else late.stdout.startswith(first)


@pytest.mark.parametrize("compiler", [["cc", "-xc", "-std=c99"], ["c++", "-xc++"]])
def test_header_stands_alone(drillmc, compiler):
    subprocess.run([*compiler, "-Wall", "-Wextra", "-pedantic", "-Werror", "-fsyntax-only",
                    drillmc.root / "include/drillmc.h"], check=True)
