"""Has a released drillmc run some studies, and packs what they leave.

The archive has a folder for each study:

    study.json     its command, its -n, and the larger -n or the setting that extends it
    case/          case.ini and the files that it names
    interrupted/   what a job left that was stopped midway: saved work, and no results file
    partial/       the same after --partial; only of some studies
    finished/      what an unbroken job left
    extended/      the same after --resume with that extension
    tables.json    from format 2 on, what the unbroken job printed; tables.csv is the same as CSV

A command that is no study has no -n, and leaves only its tables and `finished`.

Where a job stops depends on timing, so no two archives are the same. Users have files like those in
the archive: never make it again to get a test to pass.
"""

import contextlib
import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import tarfile
from pathlib import Path

ENVIRONMENT = {
    "DRILLMC_KERNEL": "generic",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
}


def start(folder, command, n, *options, ranks=1, stdout=subprocess.DEVNULL, **more):
    launcher = ["mpirun", "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []
    count = [] if n is None else ["-n", str(n)]
    return subprocess.Popen([*launcher, "drillmc", *command, "case.ini", *count, *options],
                            cwd=folder, stdin=subprocess.DEVNULL, stdout=stdout, **more)


def complete(folder, command, n, *options, **more):
    process = start(folder, command, n, *options, **more)
    if process.wait() != 0:
        sys.exit(f"failed in {folder}: {process.args}")


def clear(folder):
    shutil.rmtree(folder / "case.h5.saved", ignore_errors=True)
    for path in [*folder.glob("case.h5*"), *folder.glob("case.*.csv")]:
        path.unlink()


def keep(folder, state):
    """Copies the results and the saved work, but not a killed job's lock and temporary file."""
    target = folder.parent / state
    target.mkdir()
    for path in [*folder.glob("case.h5"), *folder.glob("case.*.csv")]:
        shutil.copy(path, target)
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


def fill_quota(folder, command, n, size):
    """Stops a job that is too quick for a signal, when a journal reaches that many bytes."""
    for _ in range(50):
        clear(folder)
        process = start(folder, command, n, stderr=subprocess.PIPE)
        while process.poll() is None and not (folder / "case.h5.saved").exists():
            pass
        with contextlib.suppress(ProcessLookupError):
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (size, size))
        if b"cannot save work" in process.communicate()[1] and max(journal_sizes(folder)) <= size:
            return
    sys.exit(f"could not stop a job midway in {folder}")


def make_study(home, command, n, larger, ranks, stop, files, *, partial, tables):
    """A job on `ranks` is stopped by `stop`: a signal, a quota in bytes, or None for no job."""
    case, folder = home / "case", home / "job"
    case.mkdir(parents=True)
    for file, text in files.items():
        (case / file).write_text(text)
    (home / "study.json").write_text(
        json.dumps({"command": command, "n": n, "larger": larger}) + "\n")
    shutil.copytree(case, folder)

    if isinstance(stop, signal.Signals):
        interrupt(folder, command, n, ranks, stop)
    elif stop:
        fill_quota(folder, command, n, stop)
    if stop:
        keep(folder, "interrupted")
    if partial:
        complete(folder, command, n, "--partial")
        keep(folder, "partial")
    for form in tables:
        clear(folder)
        with open(home / f"tables.{form}", "w") as printed:
            complete(folder, command, n, "--format", form, stdout=printed)
    clear(folder)
    complete(folder, command, n)
    keep(folder, "finished")
    if isinstance(larger, str):
        complete(folder, command, n, "--resume", "--set", larger)
    elif larger:
        complete(folder, command, larger, "--resume")
    if larger:
        keep(folder, "extended")
    shutil.rmtree(folder)


def anonymous(member):
    member.uid = member.gid = member.mtime = 0
    member.uname = member.gname = ""
    return member


def main(version, commit, studies, with_partial, usage):
    if len(sys.argv) != 2:
        sys.exit(usage)
    checkout = Path(sys.argv[1]).resolve()
    found = subprocess.check_output(
        ["git", "-C", checkout, "describe", "--always", "--dirty", "--exclude=*", "--abbrev=7"],
        text=True).strip()
    if found != commit or not (checkout / "build/drillmc").exists():
        sys.exit(f"{checkout} must be a clean and built checkout of {commit}; it is at {found}")
    os.environ.update(ENVIRONMENT, PATH=f"{checkout / 'build'}{os.pathsep}{os.environ['PATH']}")
    work = Path(f"/tmp/drillmc-format-{version}")  # a study records the full paths of its tables
    work.mkdir()
    try:
        for name, recipe in studies.items():
            make_study(work / name, *recipe, partial=name in with_partial,
                       tables=("json", "csv") if version > 1 else ())
        with tarfile.open(Path(__file__).with_name(f"format_{version}.tar.xz"), "w:xz",
                          preset=9) as archive:
            for name in studies:
                archive.add(work / name, name, filter=anonymous)
    finally:
        shutil.rmtree(work)
