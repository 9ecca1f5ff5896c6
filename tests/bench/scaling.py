"""Counts a study's reads, bytes, messages and serial time, and predicts a large one from them.

Counts depend on the size of a record and not on the motion in it, so these studies have the
channels and the 5001 output times of the paper's case, of a string that is cheap to step.
"""

import math
import os
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

PAPER = Path(__file__).resolve().parents[2] / "input/paper.ini"
CHEAP = ["model.elements=50", "model.formulation=objective"]
FULL = [*CHEAP, "time.duration=50 ms", "time.output_step=0.01 ms"]
BARE = [*CHEAP, "time.duration=0.1 ms", "time.output_step=0.1 ms", "output.envelopes=no"]
FILES = ["own_journal", "other_journal", "scratch", "results"]

# What the prediction assumes.
REALIZATIONS, RANKS = 10**6, 1024
COST, LANES = 0.075, 4  # s of a realization, which `kernels` measures; realizations in a batch
START = 2  # s to launch the ranks and build the model
DISKS = (10e9, 30e9, 100e9)  # B/s of the file system as a whole
CLIENT, DISK_LATENCY = 1e9, 1e-3  # B/s of one rank, and s for each read or write
NETWORK, LATENCY = 0.1e9, 5e-6  # B/s of each rank while all send, and s for each message


def launcher(ranks):
    version = subprocess.run(["mpirun", "--version"], capture_output=True, text=True).stdout
    crowded = [] if "HYDRA" in version else ["--oversubscribe"]
    return ["mpirun", *crowded, "--bind-to", "none", "-n", str(ranks)]


class Counts:
    """Of one study, summed over its ranks."""

    def __init__(self, build, n, ranks, settings):
        self.n, self.ranks = n, ranks
        self.calls, self.bytes, stretches = Counter(), Counter(), []
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run(  # it warns that so short a motion means nothing
                [*launcher(ranks), "env", f"LD_PRELOAD={build}/tests/bench/counting.so",
                 f"COUNTS={folder}/counts", build / "drillmc", "run", PAPER, "-n", str(n), "-q",
                 *(word for setting in settings for word in ("--set", setting))],
                cwd=folder, capture_output=True, text=True, stdin=subprocess.DEVNULL,
                env={**os.environ, "OMPI_MCA_mpi_yield_when_idle": "1"})
            if done.returncode:
                raise SystemExit(done.stderr)
            for rank in range(ranks):
                rows = [line.split() for line in open(f"{folder}/counts-{rank}")]
                stretches.append([(float(a), b == "1") for name, a, b in rows if name == "stretch"])
                for name, calls, size in rows:
                    if name != "stretch":
                        self.calls[name] += int(calls)
                        self.bytes[name] += int(size)
        # Serial: for how long rank 0 works while some rank has nothing to do. Shared: the rest.
        self.serial = self.shared = 0
        for each in zip(*stretches, strict=True):
            seconds = [seconds for seconds, _ in each]
            if not each[0][1]:
                self.serial += seconds[0] - min(seconds)
                self.shared += min(seconds) * ranks

    def total(self, verb):
        return (sum(self.calls[f"{verb}_{file}"] for file in FILES),
                sum(self.bytes[f"{verb}_{file}"] for file in FILES))

    def show(self):
        (reads, read), (writes, written) = self.total("read"), self.total("write")
        kinds = ("direct", "all_to_all", "trees")
        print(f"  {self.n:7}{self.ranks:6}{reads:8}{read / 1e6:8.0f}{read / reads / 1e3:8.0f}"
              f"{writes:8}{written / 1e6:9.0f}{sum(self.calls[kind] for kind in kinds):10}"
              f"{sum(self.bytes[kind] for kind in kinds) / 1e6:8.0f}{self.serial:10.3f}",
              flush=True)
        return self


def table(build, title, sizes, settings, ranks=(2, 32)):
    print(f"\n{title}\n        n ranks   reads      MB kB each  writes       MB  messages      MB"
          "  serial s")
    return [Counts(build, n, count, settings).show() for count in ranks for n in sizes][-2:]


def scaled(pair, figure, n=REALIZATIONS):
    """A figure of the two studies on 32 ranks, carried on in a straight line."""
    small, large = pair
    slope = max(figure(large) - figure(small), 0) / (large.n - small.n)
    return figure(large) + slope * (n - large.n)


def predict(pair, bare, disk, cached=True):
    """The seconds of one rank over RANKS, and the seconds that RANKS ranks add to that."""
    def moved(name):
        return scaled(pair, lambda counts: counts.bytes[name])

    def operations(counts):
        return counts.total("read")[0] + counts.total("write")[0]

    ideal = (REALIZATIONS * COST + scaled(pair, lambda counts: counts.shared)) / RANKS
    # Journals go to the disk during the computing. All else waits for it, unless it is cached.
    waited_for = sum(moved(f"{verb}_{file}") for verb in ("read", "write") for file in FILES[1:])
    waited_for += 0 if cached else moved("read_own_journal")
    on_disk = (waited_for / disk + max(moved("write_own_journal") / disk - ideal, 0)
               + scaled(pair, operations) / RANKS * DISK_LATENCY)
    # Rounds follow a rank's share of the study. In an all-to-all, a rank's partners grow with the
    # ranks, and so does rank 0's roll call before a tree. Dealing overlaps with the computing.
    large = pair[1]

    def calls_of_a_rank(name):
        same_share = REALIZATIONS * large.ranks / RANKS
        return scaled(pair, lambda counts: counts.calls[name], same_share) / large.ranks

    messages = (calls_of_a_rank("all_to_all") * RANKS / large.ranks
                + calls_of_a_rank("trees") * (RANKS + 2 * math.log2(RANKS)))
    in_network = messages * LATENCY + moved("all_to_all") / RANKS / NETWORK
    own_writing = scaled(bare, lambda counts: counts.bytes["write_results"]) / CLIENT
    serial = scaled(bare, lambda counts: counts.serial) + own_writing + large.serial
    return ideal, [serial, START + LANES * COST, in_network, on_disk]


def scaling(build):
    whole = table(build, "With the histories of the paper's case", (320, 3200), FULL)
    lean = table(build, "With output.histories = no", (320, 3200),
                 [*FULL, "output.histories=no"], ranks=[32])
    bare = table(build, "With output.envelopes = no", (5000, 50000), BARE)
    print(f"\n{REALIZATIONS} realizations of {COST} s on {RANKS} ranks, predicted. Assumed: "
          f"{DISK_LATENCY * 1e3:g} ms for a read or write,\n{CLIENT / 1e9:g} GB/s from rank 0, "
          f"{LATENCY * 1e6:g} us for a message, and {NETWORK / 1e9:g} GB/s of network a rank. In "
          "brackets: if no\nhost has its own journals in its cache.\n"
          "  study           disk GB/s   ideal s  serial  start, end  network    disk  efficiency")
    for name, pair in {"with histories": whole, "histories = no": lean,
                       "envelopes = no": bare}.items():
        for disk in DISKS[:1] if pair is bare else DISKS:
            ideal, added = predict(pair, bare, disk)
            uncached = predict(pair, bare, disk, cached=False)[1]
            print(f"  {name:16}{disk / 1e9:9.0f}{ideal:10.1f}{added[0]:8.1f}{added[1]:12.1f}"
                  f"{added[2]:9.1f}{added[3]:8.1f}{100 * ideal / (ideal + sum(added)):8.0f} % "
                  f"({100 * ideal / (ideal + sum(uncached)):.0f} %)")
