"""The paper's whole study against release 1.1, and the share of the core's peak in each kernel."""

import resource
import subprocess
import tempfile
import time
from pathlib import Path

from scaling import launcher

CASE = Path(__file__).resolve().parents[2] / "input/paper.ini"


def processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def study(program):
    """Its seconds on two ranks, by the clock and of the processors."""
    with tempfile.TemporaryDirectory() as folder:
        started, used = time.perf_counter(), processor_seconds()
        subprocess.run([*launcher(2), program, "run", CASE, "--quiet"], cwd=folder, check=True,
                       stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        return time.perf_counter() - started, processor_seconds() - used


def shares_of_peak(build):
    for formulation in ("objective", "published"):
        lines = subprocess.check_output(
            [build / "tests/bench/kernels", f"model.formulation={formulation}", "work"], text=True)
        times = {name: float(value) for name, value in map(str.split, lines.splitlines())}
        at_peak = times.pop("work") / times.pop("peak")
        del times["setup"]
        print(f"  {formulation:11}" + ", ".join(
            f"{name.replace('narrow', 'one lane')} {100 * at_peak / seconds:.1f} %"
            for name, seconds in times.items()))


def paper(build, release, turns=2):
    """The two programs take turns, and each keeps its best time."""
    pairs = [(study(release / "build/drillmc"), study(build / "drillmc")) for _ in range(turns)]
    before, now = ([*map(min, zip(*times))] for times in zip(*pairs))
    print("\nThe paper's study on two ranks, against release 1.1")
    for what, old, new in zip(("by the clock", "in core-seconds"), before, now):
        print(f"  {what:16}{new:6.1f} s, release 1.1{old:6.1f} s: {old / new:.2f} times as fast")
    print("The share of the core's peak, counting only the modal products and the steps")
    shares_of_peak(build)
