#!/usr/bin/env python3
"""Makes format_1.tar.xz with the command of commit e9dd3cf, which is release 1.0.0.

    git worktree add ../released e9dd3cf && make -C ../released
    tests/released/make_format_1.py ../released

The archive has a folder for each study:

    study.json     its command, its -n and the larger -n
    case/          case.ini and the files that it names
    interrupted/   what a job left that was stopped midway: saved work, and no results file
    partial/       the same after --partial; left out of the largest studies
    finished/      what an unbroken job left
    extended/      the same after --resume with the larger -n

Where a job stops depends on timing, so no two archives are the same. Users have files like those in
the archive: never make it again to get a test to pass.
"""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tarfile
from pathlib import Path

COMMIT = "e9dd3cf"
ARCHIVE = Path(__file__).resolve().with_name("format_1.tar.xz")
WORK = Path("/tmp/drillmc-format-1")  # a study records the full path of a CSV law's file
ENVIRONMENT = {
    "DRILLMC_KERNEL": "generic",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
}

# Most keys are left out, as in a user's case, so that a default that changes later shows. The
# default wall amplifies round-off in the modes fast, so a case is either brief or has a soft wall.
BRIEF = """\
[string]
length = 30 m

[model]
elements = 40

[time]
duration = 20 ms
"""
SOFT = """\
[wall]
linear_stiffness = 1e8 N/m
cubic_stiffness = 1e13 N/m3
slip_speed = 10 mm/s

[model]
elements = 40

[time]
duration = 0.1 s
output_step = 10 ms
"""
TUBE = SOFT + """
[string]
length = 30 m
"""
WELL = SOFT + """
[string]
tally = parts.csv

[well]
diameter = 8 1/2 in
inclination = 60 deg

[mud]
density = 10 ppg

[drive]
weight_on_bit = 15 kN

[random]
bit.force_limit = csv cores.csv limit
bit.friction = csv cores.csv mu
"""
PARTS = """\
name,length (m),OD (in),ID (in),blade_diameter (in),joint_diameter (in),joint_spacing (m)
heavy weight,18,5,3,,6.5,9
stabilizer,2,6.5,2.8,8.375,,
collar,10,6.5,2.8,,,
"""
CORES = """\
limit (kN),mu
27,0.36
29.5,0.43
30,0.38
31,0.41
33,0.45
28,0.39
35,0.34
"""
DAMPED = """
[string]
damping_ratio = 2%

[random]
string.damping_ratio = uniform 30%
wall.friction = beta 20%

[study]
sampling = sobol
replicates = 2
"""
LATIN = """
[study]
sampling = lhs
replicates = 2
"""

# The command, -n, the larger -n, the ranks of the job that is stopped, its signal, and the files.
STUDIES = {
    "run": (["run"], 24, 32, 2, signal.SIGUSR1, {"case.ini": BRIEF}),
    "converge": (["converge"], 16, 24, 1, signal.SIGKILL, {"case.ini": TUBE + LATIN}),
    "budget": (["converge", "--model"], 6, 8, 1, signal.SIGUSR1, {"case.ini": TUBE}),
    "sensitivity": (["sensitivity"], 6, 8, 1, signal.SIGUSR1, {"case.ini": TUBE}),
    "robust_map": (["map"], 4, 6, 1, signal.SIGKILL,
                   {"case.ini": TUBE + "\n[map]\npoints = 3 2\n"}),
    "nominal_map": (["map"], 0, 2, 1, signal.SIGUSR1,
                    {"case.ini": TUBE + "\n[map]\npoints = 4 4\n"}),
    "no_histories": (["run"], 16, 24, 1, signal.SIGUSR1,
                     {"case.ini": TUBE + "\n[output]\nhistories = no\n"}),
    "sobol_damping": (["run"], 16, 32, 1, signal.SIGUSR1, {"case.ini": TUBE + DAMPED}),
    "tally_csv": (["run"], 16, 24, 1, signal.SIGUSR1,
                  {"case.ini": WELL, "parts.csv": PARTS, "cores.csv": CORES}),
}
WITHOUT_PARTIAL = {"converge", "no_histories", "tally_csv"}


def start(folder, command, n, *options, ranks=1):
    launcher = ["mpirun", "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []
    return subprocess.Popen([*launcher, "drillmc", *command, "case.ini", "-n", str(n), *options],
                            cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)


def complete(folder, command, n, *options):
    process = start(folder, command, n, *options)
    if process.wait() != 0:
        sys.exit(f"failed in {folder}: {process.args}")


def clear(folder):
    shutil.rmtree(folder / "case.h5.saved", ignore_errors=True)
    for path in folder.glob("case.h5*"):
        path.unlink()


def keep(folder, state):
    """Copies the results and the saved work, but not a killed job's lock and temporary file."""
    target = folder.parent / state
    target.mkdir()
    if (folder / "case.h5").exists():
        shutil.copy(folder / "case.h5", target)
    if (folder / "case.h5.saved").exists():
        shutil.copytree(folder / "case.h5.saved", target / "case.h5.saved")


def journal_sizes(folder):
    with contextlib.suppress(FileNotFoundError):
        return [path.stat().st_size for path in folder.glob("case.h5.saved/*.journal")]
    return []


def whole_size(folder, command, n):
    """The bytes that the journals reach in an unbroken job."""
    process, most = start(folder, command, n), 0
    while process.poll() is None:
        most = max(most, sum(journal_sizes(folder)))
    return most


def interrupt(folder, command, n, ranks, sent):
    """Stops a job when over a third of its work is saved, and tries again if that was too late."""
    whole = whole_size(folder, command, n)
    for _ in range(50):
        clear(folder)
        process = start(folder, command, n, ranks=ranks)
        while process.poll() is None and sum(journal_sizes(folder)) < 0.35 * whole:
            pass
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
            os.kill(int(children.read_text().split()[0]) if ranks > 1 else process.pid, sent)
        process.wait()
        sizes = journal_sizes(folder)
        if len(sizes) >= ranks and sum(sizes) < 0.8 * whole and not (folder / "case.h5").exists():
            return
    sys.exit(f"could not stop a job midway in {folder}")


def make_study(name, command, n, larger, ranks, sent, files):
    case, folder = WORK / name / "case", WORK / name / "job"
    case.mkdir(parents=True)
    for file, text in files.items():
        (case / file).write_text(text)
    (WORK / name / "study.json").write_text(
        json.dumps({"command": command, "n": n, "larger": larger}) + "\n")
    shutil.copytree(case, folder)

    interrupt(folder, command, n, ranks, sent)
    keep(folder, "interrupted")
    if name not in WITHOUT_PARTIAL:
        complete(folder, command, n, "--partial")
        keep(folder, "partial")
    clear(folder)
    complete(folder, command, n)
    keep(folder, "finished")
    complete(folder, command, larger, "--resume")
    keep(folder, "extended")
    shutil.rmtree(folder)


def anonymous(member):
    member.uid = member.gid = member.mtime = 0
    member.uname = member.gname = ""
    return member


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    checkout = Path(sys.argv[1]).resolve()
    found = subprocess.check_output(
        ["git", "-C", checkout, "describe", "--always", "--dirty", "--exclude=*", "--abbrev=7"],
        text=True).strip()
    if found != COMMIT or not (checkout / "build/drillmc").exists():
        sys.exit(f"{checkout} must be a clean and built checkout of {COMMIT}; it is at {found}")
    os.environ.update(ENVIRONMENT, PATH=f"{checkout / 'build'}{os.pathsep}{os.environ['PATH']}")
    WORK.mkdir()
    try:
        for name, recipe in STUDIES.items():
            make_study(name, *recipe)
        with tarfile.open(ARCHIVE, "w:xz", preset=9) as archive:
            for name in STUDIES:
                archive.add(WORK / name, name, filter=anonymous)
    finally:
        shutil.rmtree(WORK)


if __name__ == "__main__":
    main()
