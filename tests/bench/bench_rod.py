"""Where users wait for the rod, against release 1.1; and the share of the core's peak that its
kernel reaches. The times are core-seconds of one rank.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WELLS = ("well_b", "well_c")
# Of a node and its cell in an explicit step, where a multiply-add is one: 8 to strain the cell, 7
# for the free speeds, 5 for the side force, 11 for its weakening and 18 to rub.
OPERATIONS = 49


def core_seconds(build: Path, *words: object) -> float:
    with tempfile.TemporaryDirectory() as folder:
        process = subprocess.Popen([build / "drillmc", *map(str, words), "--quiet"], cwd=folder,
                                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if status != 0:
        sys.exit(f"failed: {process.args!r}")
    return usage.ru_utime + usage.ru_stime


def compare(build: Path, release: Path, title: str, command: str, case: str, *options: object,
            turns: int = 1) -> float:
    """Each program runs its own copy of the case. They take turns, and each keeps its best."""
    times = [[core_seconds(folder, command, root / "input" / case, *options)
              for root, folder in ((release, release / "build"), (ROOT, build))]
             for _ in range(turns)]
    before, now = map(min, zip(*times))
    print(f"  {title:42}{now:7.2f} s, release 1.1{before:8.2f} s:{before / now:6.1f}x", flush=True)
    return float(now)


def motions(build: Path, release: Path) -> None:
    def example(title: str, *options: object, turns: int = 1) -> float:
        return compare(build, release, title, "run", "horizontal.ini", *options, turns=turns)

    print("\nThe example well")
    deep = example("its own 64 realizations", turns=5)
    example("512 of them", "-n", 512)
    few = example("8 of them", "-n", 8, turns=3)
    shallow = example("8 with the bit at 100 ft", "-n", 8, "--set", "well.bit_depth=100 ft")
    bounce = example("8 with the regenerative bit", "-n", 8, "--set", "bit.law=regenerative")
    print(f"  Over its own 8: at 100 ft {shallow / few:.2f}x, regenerative {bounce / few:.1f}x")
    shallow, bounce = (core_seconds(build, "run", ROOT / "input/horizontal.ini", "--set", setting)
                       for setting in ("well.bit_depth=100 ft", "bit.law=regenerative"))
    print(f"  Over its own 64: at 100 ft {shallow / deep:.2f}x, regenerative {bounce / deep:.1f}x")


def sweeps(build: Path, release: Path) -> None:
    print("\nThe measured start-ups: 1024 draws of the prior, as in a calibration's first sweep")
    for well in WELLS:
        compare(build, release, well, "run", f"measured/{well}.ini", "-n", 1024,
                "--set", "output.histories=no", "--set", "output.envelopes=no")


def calibrations(build: Path, release: Path) -> None:
    print("\nThe measured start-ups, calibrated")
    for well in WELLS:
        compare(build, release, well, "calibrate", f"measured/{well}.ini")


def share(build: Path, release: Path) -> None:
    """The ends, the outputs and the set-up take time too, but their operations are not counted."""
    lines = subprocess.check_output(
        [build / "tests/bench/rod", "--count", ROOT / "input/horizontal.ini"],
        text=True).splitlines()
    figures = {name: float(value) for name, value in map(str.split, lines)}
    peak, node_steps = figures.pop("peak"), figures.pop("node_steps")
    print(f"\nThe rod's kernel on the example well, of a peak of {peak:.3g} operations/s")
    for name, seconds in figures.items():
        print(f"  {name.replace('narrow', 'one lane'):10}{1e9 * seconds / node_steps:6.2f} ns a "
              f"node and step{100 * OPERATIONS * node_steps / seconds / peak:6.1f} %")


PARTS = (motions, sweeps, share)
