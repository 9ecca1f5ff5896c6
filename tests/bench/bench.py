"""Speed and memory of the paper's case and of a whole well. Ratios are of times in this one run.

Arguments: the build folder, then any of kernels, well, drag, fields, road, track, motor, joined,
rivals, ranks, growth, counts, released and calibrations; or none for all.
"""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import bench_paper
import bench_rod
import bench_track
from scaling import launcher, scaling

BUILD = Path(sys.argv[1])
ROOT = Path(__file__).resolve().parents[2]
FORMULATIONS = ("objective", "published")
RELEASE = "bccd386"  # 1.1


def lines_of(program, *arguments):
    output = subprocess.run([BUILD / "tests/bench" / program, *arguments],
                            check=True, capture_output=True, text=True).stdout
    return [line.split() for line in output.splitlines()]


def print_kernels(title, lines):
    times = {name: float(value) for name, value in lines}
    peak, setup = times.pop("peak"), times.pop("setup", None)
    print(f"\n{title}: peak {peak:.3g} multiply-adds/s"
          + (f", set-up {setup:.3f} s" if setup else ""))
    print(f"  {'kernel':10}{'s':>8}{'s x peak':>11}{'over one lane':>15}")
    for name, seconds in times.items():
        print(f"  {name.replace('narrow', 'one lane'):10}{seconds:8.4f}{seconds * peak:11.2e}"
              f"{times['narrow'] / seconds:14.2f}x")


def kernels():
    for formulation in FORMULATIONS:
        print_kernels(formulation, lines_of("kernels", f"model.formulation={formulation}"))


def well():
    print_kernels("a minute of the reference well in stick-slip", lines_of(
        "rod", ROOT / "tests/models/rod/reference.ini", "drive.rotation_speed=40 rpm"))
    example = ROOT / "input/horizontal.ini"
    print("\n256 realizations of 160 s of the example well, on two ranks")
    for feet in (5000, 10000, 20000):
        seconds, memory = Study(256, 2, f"well.bit_depth={feet} ft", "time.duration=160",
                                "time.output_step=50 ms", "model.cell=30 m",
                                f"hole.casing.bottom={0.47 * feet} ft", case=example).finish()
        print(f"  the bit at {feet:5} ft{seconds:6.1f} s{memory:5.0f} MB a rank")
    seconds, memory = Study(64, 2, case=example, command="map").finish()
    print(f"  its map, 36 points x 64{seconds:6.1f} s{memory:5.0f} MB a rank")


def release():
    """The folder of the last release's program and examples, built from the history if need be."""
    folder = BUILD / f"release-{RELEASE}"
    if not (folder / "build/drillmc").exists():
        folder.mkdir(exist_ok=True)
        source = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
        subprocess.run(["tar", "-x", "-C", folder], input=source, check=True)
        subprocess.run(["make", "-s", "-j2", "-C", folder, "BUILD=build", "build/drillmc"],
                       check=True, stdout=subprocess.DEVNULL)
    return folder


def against_release(title, count, case, command="run", ranks=2):
    """The best of three turns each."""
    def seconds(root, build):
        return Study(count, ranks, case=root / "input" / case, command=command,
                     build=build).finish()[0]

    old = release()
    turns = [(seconds(old, old / "build"), seconds(ROOT, BUILD)) for _ in range(3)]
    before, now = map(min, zip(*turns))
    print(f"  {title:44}{now:6.2f} s, release 1.1{before:6.2f} s: {now / before:.3f} of it")


def released():
    bench_paper.paper(BUILD, release())
    for part in bench_rod.PARTS:
        part(BUILD, release())


def calibrations():
    bench_rod.calibrations(BUILD, release())


def drag():
    example = ROOT / "input/horizontal.ini"

    def seconds(count, points):
        return min(Study(count, 1, f"drag.points={points}", case=example,
                         command="drag").finish()[0] for _ in range(3))

    print("\nThe steady loads of the example well, on one rank")
    against_release("2048 draws of seven operations, and of three", 2048, "horizontal.ini", "drag",
                    ranks=1)
    start = seconds(8, 50)
    base = seconds(2048, 50) - start
    print(f"  {start:.2f} s to start and to write, and {1e3 * base / 2040:.3f} ms a draw")
    for what, count, points in (("draws", 8192, 50), ("depths", 2048, 200)):
        print(f"  four times the {what:7}{(seconds(count, points) - start) / base:5.1f}x")


def fields():
    """The trials take turns, and each keeps its best of five."""
    example = ROOT / "input/horizontal.ini"
    trials = [[], ["random.wall.friction=beta 15% over 300 m"],
              ["random.wall.friction=beta 15% over 20 m"],
              ["random.bit.specific_energy=lognormal 20% over 3 m"]]
    print("\nThe example well with a field in place of a number, on one rank")
    for command, count in (("drag", 4096), ("run", 256)):
        rounds = [[Study(count, 1, *sets, case=example, command=command).finish()[0]
                   for sets in trials] for _ in range(5)]
        number, *others = map(min, zip(*rounds))
        print(f"  {command:5}{number:5.2f} s; the wall over 300 m, over 20 m, the rock over 3 m: "
              + ", ".join(f"{seconds / number:.2f}x" for seconds in others))


def road():
    seconds, memory = Study(64, 2, "map.depths=11000 .. 20000 ft", "map.points=6 6 10",
                            "formation.chalk.top=16000 ft", "formation.chalk.friction=0.4",
                            "formation.chalk.specific_energy=45 ksi", command="map",
                            case=ROOT / "input/horizontal.ini").finish()
    print(f"\nThe example's road map, 10 depths x 36 points x 64, on two ranks: {seconds:.1f} s, "
          f"{memory:.0f} MB a rank")


def track():
    bench_track.track(BUILD)


def motor():
    reference = ROOT / "tests/models/rod/reference.ini"
    keys = ["motor.speed_ratio=0.29 rev/gal", "mud.flow_rate=500 gpm", "motor.rated_torque=14 kN.m",
            "bit.rate_exponent=0.3"]
    print("\nA minute of the reference well with a motor and a rate exponent, over one without")
    for name, model in (("the rod", []), ("with a beam of 60 m", ["model.beam_length=60 m"])):
        plain = [reference, "time.duration=20", "time.output_step=10 ms", *model]
        cases = [plain, [*plain, *keys],
                 [*plain, *keys, "drive.rotation_speed=0", "drive.weight_on_bit=45 kN",
                  "wall.static_ratio=1", "wall.friction=0.2"]]
        rounds = [[float(lines_of("batch", *case)[0][0]) for case in cases] for _ in range(3)]
        without, rotating, sliding = map(min, zip(*rounds))
        print(f"  {name:22}rotating {rotating / without:.2f}x, sliding {sliding / without:.2f}x")


def joined():
    """The beam alone is the joined one: the same collars, wall, mesh, modes and steps."""
    reference = ROOT / "tests/models/rod/reference.ini"
    both = ["drive.rotation_speed=160 rpm", "time.duration=20", "time.output_step=10 ms"]
    alike = ["model.elements=84", "model.flexural_modes=12", "model.axial_modes=3",
             "model.torsional_modes=5", "time.step=0.278 ms", "time.smooth_step=0.556 ms"]
    cases = [(reference, *both), (ROOT / "tests/bench/collars.ini", *both, *alike),
             (reference, *both, *alike, "model.beam_length=60 m"),
             (reference, *both, "model.beam_length=60 m")]
    rounds = [[float(lines_of("batch", *case)[0][0]) for case in cases] for _ in range(5)]
    rod, beam, together, automatic = map(min, zip(*rounds))
    print("\nA minute of the reference well with a beam of 60 m, for each realization")
    print(f"  the rod alone {rod:.3f} s, the beam alone {beam:.3f} s, joined {together:.3f} s: "
          f"{together / (rod + beam):.2f} times their sum")
    print(f"  joined, at its own steps {automatic:.3f} s")


def rivals():
    for formulation in FORMULATIONS:
        print(f"\n{formulation}: each library's fastest way to meet the reference, over drillmc")
        for library, method, setting, seconds, ratio in lines_of(
                "rivals", f"model.formulation={formulation}"):
            print(f"  {library:18}{method:8}{setting:18}{float(seconds):7.3f} s"
                  f"{float(ratio):7.1f}x")


class Study:
    """One study, started at once."""

    def __init__(self, count, ranks=1, *settings, options=(), command="run",
                 case=ROOT / "input/paper.ini", build=BUILD):
        self.folder = tempfile.TemporaryDirectory()
        options = [*options, *(word for setting in settings for word in ("--set", setting))]
        self.started = time.perf_counter()
        self.process = subprocess.Popen(
            [*launcher(ranks), build / "drillmc", command, case, "--quiet", "-n", str(count),
             *options],
            cwd=self.folder.name, stdout=subprocess.DEVNULL, stdin=subprocess.DEVNULL,
            stderr=None if build == BUILD else subprocess.DEVNULL)

    def ranks(self):
        """The process ids of its ranks."""
        tasks = Path(f"/proc/{self.process.pid}/task")
        return [int(pid) for task in tasks.iterdir()
                for pid in (task / "children").read_text().split()]

    def finish(self):
        """Its seconds, and the peak memory of its largest process in MB."""
        _, status, usage = os.wait4(self.process.pid, 0)
        seconds = time.perf_counter() - self.started
        self.process.returncode = os.waitstatus_to_exitcode(status)
        self.folder.cleanup()
        if status != 0:
            sys.exit(f"failed: {self.process.args}")
        return seconds, usage.ru_maxrss / 1e3


def with_a_slow_rank(count, duration):
    """Seconds of a two-rank study whose second rank is stopped for 3/4 of the first `duration`."""
    study = Study(count, 2)
    time.sleep(1)
    slow = max(study.ranks())
    while time.perf_counter() - study.started < duration:
        os.kill(slow, signal.SIGSTOP)
        time.sleep(0.15)
        os.kill(slow, signal.SIGCONT)
        time.sleep(0.05)
    return study.finish()[0]


def ranks():
    count = 256
    one, two = Study(count).finish()[0], Study(count, 2).finish()[0]
    apart = max(study.finish()[0] for study in [Study(count // 2), Study(count // 2)])
    print(f"\n{count} realizations, published: one rank {one:.1f} s")
    print(f"  two ranks                       {two:6.1f} s{one / two:6.2f}x")
    print(f"  two separate halves, side by side {apart:4.1f} s{one / apart:6.2f}x")
    slowed = with_a_slow_rank(count, two)
    print(f"  two ranks, one at quarter speed {slowed:6.1f} s for the first {two:.1f} s; "
          f"perfect sharing would take {two + 0.375 * (two - 1):.1f} s")

    whole, memory = Study(1024, 2).finish()
    print(f"\nThe paper's study on two ranks: {whole:.1f} s, {memory:.0f} MB a rank")
    # Without histories the saved work is kept, and asking for them redoes all but the computing.
    with tempfile.TemporaryDirectory() as kept:
        options = ["--resume", "-o", f"{kept}/paper.h5"]
        Study(1024, 2, "output.histories=no", options=options).finish()
        around = Study(1024, 2, options=options).finish()[0]
    print(f"  start, set-up, statistics and writing: {around:.1f} s, {100 * around / whole:.1f} %")


def growth():
    count = 64
    base, memory = Study(count, 2).finish()
    print(f"\n{count} realizations on two ranks: {base:.1f} s, {memory:.0f} MB a rank")
    for what, arguments in {"realizations": (10 * count, 2),
                            "duration": (count, 2, "time.duration=100"),
                            "elements": (count, 2, "model.elements=5000")}.items():
        seconds, memory = Study(*arguments).finish()
        print(f"  ten times the {what:13}{seconds / base:5.1f}x {memory:5.0f} MB")


def counts():
    scaling(BUILD)


if __name__ == "__main__":
    PARTS = {part.__name__: part
             for part in (kernels, well, drag, fields, road, track, motor, joined, rivals, ranks,
                          growth, counts, released, calibrations)}
    for name in sys.argv[2:] or PARTS:
        PARTS[name]()
        sys.stdout.flush()
