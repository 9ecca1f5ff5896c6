"""Saved work against kills, signals, damage, mistakes, rival jobs and full disks."""

import contextlib
import os
import random
import resource
import shutil
import signal
import struct
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest

N = 96
ENDLESS = 50000  # realizations of a study that is always interrupted
HEADER = 4096  # of a journal, with its list of fields
SAVED = "tiny.h5.saved"


def bytes_in(folder, pattern):
    total = 0
    for path in folder.glob(pattern):
        with contextlib.suppress(FileNotFoundError):
            total += path.stat().st_size
    return total


def journals(folder):
    return sorted((folder / SAVED).glob("*.journal"))


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def limit_file_size(limit):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))


class Study:
    """The tiny case, with what a test needs to know of its saved work."""

    def __init__(self, drillmc, case, record):
        self.drillmc, self.case, self.record = drillmc, case, record
        self.folder = drillmc.folder
        self.file = self.folder / "tiny.h5"

    def run(self, *arguments, n=N, command="run", **options):
        return self.drillmc(command, self.case, "-n", n, *arguments, **options)

    def start(self, *arguments, n=ENDLESS, **options):
        return self.drillmc.start("run", self.case, "-n", n, *arguments, **options)

    def wait_for_records(self, process, count):
        self.drillmc.wait_until(
            lambda: bytes_in(self.folder, SAVED + "/*.journal")
            >= HEADER * len(journals(self.folder)) + count * self.record, process)

    def saved_items(self):
        """The item of every whole record, read as src/store/journal.h describes."""
        return [struct.unpack_from("=q", data, at + 8)[0]
                for data in map(Path.read_bytes, journals(self.folder))
                for at in range(HEADER, len(data) - self.record + 1, self.record)]

    def break_off(self, count, *arguments, **options):
        """Leaves exactly `count` realizations saved, of a study that has no results file."""
        self.run("--set", "output.histories=no", *arguments, n=count, **options)
        self.file.unlink()

    def newly_computed(self, *arguments, **options):
        """Resumes with the saved work kept, and returns the items that this added to it."""
        before = set(journals(self.folder))
        done = self.run("--resume", "--set", "output.histories=no", *arguments, **options)
        added = sum(path.stat().st_size - HEADER for path in set(journals(self.folder)) - before)
        return added // self.record, done


@pytest.fixture(scope="module")
def unbroken(module_drillmc, tiny_case):
    module_drillmc("run", tiny_case, "-n", N)
    return module_drillmc.folder / "tiny.h5"


@pytest.fixture
def study(drillmc, tiny_case, unbroken):
    with h5py.File(unbroken) as file:
        return Study(drillmc, tiny_case, 16 + 8 * len(file.attrs["scalars"].split())
                     + 4 * len(file.attrs["channels"].split()) * len(file["time"]))


def test_twenty_kills_change_no_bit(study, assert_same_bits):
    """Moments are set by the work's progress, so they fall alike on a fast and a slow machine."""
    n, chance, in_the_write = 640, random.Random(6), 0
    wait_until = study.drillmc.wait_until
    study.run("-o", "unbroken.h5", n=n)
    for _ in range(2):
        moments = ["start", *sorted(chance.sample(range(1, n), 5)), *["write"] * 4]
        for moment in moments:
            ranks = chance.choice([None, 2, 3])
            process = study.start("--resume", n=n, ranks=ranks)
            if moment == "start":
                wait_until((study.folder / "tiny.h5.lock").exists, process)
            elif moment == "write":
                size = chance.uniform(0.1, 1) * (study.folder / "unbroken.h5").stat().st_size
                stale = set(study.folder.glob("*.tmp"))
                wait_until(lambda: not any(path.exists() for path in stale), process)
                wait_until(lambda: bytes_in(study.folder, "*.tmp") > size, process)
            else:
                study.wait_for_records(process, moment)
            with contextlib.suppress(ProcessLookupError, FileNotFoundError):
                victims = study.drillmc.ranks_of(process) if ranks else [process.pid]
                for pid in chance.sample(victims, min(len(victims), chance.choice([1, 3]))):
                    os.kill(pid, signal.SIGKILL)
            study.drillmc.finish(process, status=None)
            if study.file.exists():
                assert_same_bits(study.file, study.folder / "unbroken.h5")
            items = study.saved_items()
            assert len(items) == len(set(items)), "saved work was computed again"
            in_the_write += len(items) == n and not study.file.exists()
        study.run("--resume", n=n, ranks=chance.choice([None, 2, 3]))
        assert_same_bits(study.file, study.folder / "unbroken.h5")
        assert {path.name for path in study.folder.iterdir()} == {"tiny.h5", "unbroken.h5"}
        study.file.unlink()
    assert in_the_write > 0


@pytest.mark.parametrize("sent, rank", [
    (signal.SIGTERM, None), (signal.SIGINT, None), (signal.SIGUSR1, "mpirun"), (signal.SIGTERM, 1),
])
def test_a_signal_stops_with_the_work_saved(study, sent, rank):
    process = study.start(ranks=rank and 3)
    study.wait_for_records(process, 40)
    os.kill(study.drillmc.ranks_of(process)[rank] if rank == 1 else process.pid, sent)
    done = study.drillmc.finish(process, status=75)
    assert done.stderr.count(f"{len(study.saved_items())} of {ENDLESS} realizations saved") == 1
    assert done.stderr.count("--resume") == 1
    assert [path.name for path in study.folder.iterdir()] == [SAVED]


def test_a_time_limit_stops_and_a_smaller_study_keeps_the_rest(study, unbroken, assert_same_bits):
    limit = 0.25
    while len(study.saved_items()) <= N:
        study.run("--resume", "--time-limit", limit, n=ENDLESS, ranks=2, status=75)
        limit *= 2
    saved = study.saved_items()
    assert "is kept" in study.run("--resume").stdout
    assert_same_bits(study.file, unbroken)
    assert set(study.saved_items()) >= set(saved)


def test_partial_results_are_marked_and_can_be_completed(study, unbroken, assert_same_bits):
    assert "no finished work" in study.run("--partial", status=2).stderr
    study.break_off(20)
    assert "PARTIAL" in study.run("--partial", ranks=2).stdout
    with h5py.File(study.file) as part, h5py.File(unbroken) as whole:
        assert (part.attrs["partial"], part.attrs["finished"], part.attrs["failed"]) == (1, 20, 0)
        assert np.array_equal(part["samples/status"][()] == 0, np.arange(N) < 20)
        expected = whole["histories/drive_force"][:20].mean(axis=0, dtype=float)
        np.testing.assert_allclose(part["statistics/drive_force/mean"], expected, rtol=1e-12)
    study.run("--resume")
    assert_same_bits(study.file, unbroken)


def test_partial_reports_a_finished_study_again_and_never_empties_it(study):
    table = study.run("--format", "csv", n=8).stdout
    assert study.run("--format", "csv", "--partial", n=8).stdout == table

    study.run("--resume", "--set", "output.histories=no", n=8)
    shutil.rmtree(study.folder / SAVED)
    before = snapshot(study.folder)
    assert "left as it is" in study.run("--partial", n=8, status=2).stderr
    assert snapshot(study.folder) == before


def test_a_target_stops_at_one_count_whatever_the_ranks(study, assert_same_bits):
    target = ["--set", "study.target=rop", "--set", "study.tolerance=0.25%"]
    assert "met study.tolerance" in study.run(*target, "-o", "alone.h5", n=1000).stdout
    assert "has not met" in study.run(*target, n=40).stderr
    study.run(*target, "--resume", n=1000, ranks=5)
    assert_same_bits(study.file, study.folder / "alone.h5")
    with h5py.File(study.file) as file:
        assert file["summary/rop/half_width"][()] <= 0.0025 * file["summary/rop/mean"][()]
        assert 40 < len(file["sample"]) < 200


def test_resuming_a_finished_study_does_nothing(study, unbroken):
    shutil.copy(unbroken, study.file)
    before = study.file.stat()
    assert "nothing to do" in study.run("--resume", ranks=2).stdout
    assert "never makes one smaller" in study.run("--resume", n=8, status=2).stderr
    after = study.file.stat()
    assert (after.st_ino, after.st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_extending_gives_the_bits_of_a_fresh_run(study, unbroken, assert_same_bits):
    study.run(n=21)
    assert not (study.folder / SAVED).exists()
    assert "Resumed with 21 realizations" in study.run("--resume", ranks=3).stdout
    assert_same_bits(study.file, unbroken)


def test_extending_takes_the_file_s_realizations_unless_they_are_damaged(study, unbroken):
    """Realization 3 is altered with its checksum mended, so computing it again would show."""
    study.run(n=8)
    with h5py.File(study.file, "r+") as file:
        saved = file["saved/study"]
        with h5py.File(unbroken) as whole:
            histories, rop = whole["histories/drive_force"][5], whole["samples/rop"][3]
        scalars = saved["rop"][3], 2 * rop
        # CRC-32 is linear: the change of the checksum follows from the change of the record.
        change = np.bitwise_xor(*np.array(scalars).view(np.uint64)).tobytes()
        change = (bytes(12) + change).ljust(study.record - 4, b"\0")
        crc = zlib.crc32(change) ^ zlib.crc32(bytes(len(change)))
        saved["checksum"][3] ^= np.uint32(crc).astype(np.int32)
        saved["rop"][3] = 2 * rop
        file["histories/drive_force"][5, 10] += 1000
    assert "1 saved realization" in study.run("--resume", n=16).stderr
    with h5py.File(study.file) as file:
        assert file["samples/rop"][3] == 2 * rop
        assert np.array_equal(file["histories/drive_force"][5], histories)


def test_without_histories_the_saved_work_stays_for_extending(study, unbroken, assert_same_bits):
    assert "is kept" in study.run("--set", "output.histories=no", n=24).stdout
    assert study.newly_computed(ranks=2)[0] == N - 24
    with h5py.File(study.file) as file:
        assert "histories" not in file
    study.run("--resume")
    assert_same_bits(study.file, unbroken)
    assert not (study.folder / SAVED).exists()


@pytest.mark.parametrize("command, options", [
    ("map", ["--set", "map.points=2 2"]),
    ("sensitivity", []),
    ("converge", ["--set", "study.sampling=lhs"]),
    ("converge", ["--model"]),
])
def test_the_other_commands_stop_and_extend(study, assert_same_bits, command, options):
    options = [*options, "--set", "time.duration=0.02 s"]
    study.run(*options, "-o", "fresh.h5", command=command, n=16)
    study.run(*options, command=command, n=8)
    study.run(*options, "--resume", "--time-limit", 1e-6, command=command, n=16, status=75)
    study.run(*options, "--resume", command=command, n=16, ranks=2)
    assert_same_bits(study.file, study.folder / "fresh.h5")


def test_a_nominal_map_is_not_taken_for_a_robust_one_s_draws(study, assert_same_bits):
    grid = ["--set", "map.points=2 2"]
    study.run(*grid, "-o", "fresh.h5", command="map", n=2)
    study.run(*grid, command="map", n=0)
    study.run(*grid, "--resume", command="map", n=2)
    assert_same_bits(study.file, study.folder / "fresh.h5")


def flip(path, offset):
    data = bytearray(path.read_bytes())
    data[offset] ^= 0x10
    path.write_bytes(data)


def test_only_what_is_damaged_is_computed_again(study, unbroken, assert_same_bits):
    study.break_off(N)
    journal, = journals(study.folder)
    flip(journal, 9)
    flip(journal, HEADER + 7 * study.record + 500)
    os.truncate(journal, HEADER + 93 * study.record + 17)
    flip(study.folder / SAVED / "case.ini", 200)
    added, done = study.newly_computed(ranks=3)
    assert added == 1 + 3
    assert done.stderr.count("damaged") == 1
    study.run("--resume")
    assert_same_bits(study.file, unbroken)


@pytest.mark.parametrize("finished", [False, True])
def test_mistakes_are_refused_and_delete_nothing(study, finished):
    study.run(n=8) if finished else study.break_off(8)
    before = snapshot(study.folder)
    assert "--resume" in study.run(status=2).stderr
    other = study.run("--resume", "--seed", 2, "--set", "model.elements=60", ranks=2, status=2)
    assert other.stderr.count("study.seed") == other.stderr.count("model.elements") == 1
    assert "another command" in study.run("--resume", command="map", status=2).stderr
    assert snapshot(study.folder) == before


def test_another_format_version_is_refused(study):
    study.break_off(8)
    journal, = journals(study.folder)
    data = bytearray(journal.read_bytes())
    struct.pack_into("=I", data, 8, 3)
    struct.pack_into("=I", data, 60, zlib.crc32(data[:60]))
    journal.write_bytes(data)
    assert "format version 3" in study.run("--resume", status=2).stderr


def test_a_file_that_is_no_study_is_not_resumed_over(study):
    study.file.write_text("a thesis")
    study.run("--resume", status=2)
    assert study.file.read_text() == "a thesis"


def test_force_keeps_the_old_file_until_the_new_is_whole(study, unbroken, assert_same_bits):
    study.run("--seed", 2, "--set", "output.histories=no", n=8)
    old = study.file.read_bytes()
    study.run("--force", "--time-limit", 1e-6, status=75)
    assert study.file.read_bytes() == old
    study.run("--resume")
    assert_same_bits(study.file, unbroken)


def test_a_second_job_on_one_file_is_refused(study):
    first = study.start()
    try:
        study.wait_for_records(first, 1)
        first.send_signal(signal.SIGSTOP)
        rivals = [study.start("--force"), study.start("--resume", ranks=2),
                  study.drillmc.start("solve", study.case)]
        for rival in rivals:
            assert "another job" in study.drillmc.finish(rival, status=2).stderr
    finally:
        first.send_signal(signal.SIGCONT)
        first.terminate()
    study.drillmc.finish(first, status=75)
    assert study.saved_items()


@pytest.mark.parametrize("where, words", [
    ("journal", "cannot save work"), ("file", "cannot write"),
])
def test_a_full_disk_spares_earlier_results(study, unbroken, assert_same_bits, where, words):
    study.file.write_text("earlier results")
    limit = HEADER + N * study.record + (-5000 if where == "journal" else 5000)
    done = study.run("--force", "--quiet", status=1, preexec_fn=limit_file_size(limit))
    assert done.stderr.count(words) == done.stderr.count("File too large") == 1
    assert study.file.read_text() == "earlier results"
    assert len(study.saved_items()) >= N - 3
    study.run("--resume")
    assert_same_bits(study.file, unbroken)


def test_a_failure_on_one_rank_ends_all_with_one_message(study):
    process = study.start(ranks=3)
    study.wait_for_records(process, 8)
    resource.prlimit(study.drillmc.ranks_of(process)[2], resource.RLIMIT_FSIZE, (1000, 1000))
    assert study.drillmc.finish(process, status=1).stderr.count("cannot save work") == 1


def test_resuming_keeps_the_saved_kernel_or_says_why_not(study):
    study.break_off(8, env={"DRILLMC_KERNEL": "generic"})
    assert "kernel" not in study.run("--resume", "--quiet", n=12).stderr
    with h5py.File(study.file) as file:
        assert file.attrs["kernel"] == "generic"
    study.run("--resume", n=14, env={"DRILLMC_KERNEL": "scalar"})
    study.run("--resume", n=16)
    with h5py.File(study.file) as file:
        assert "another kernel or processor" in file.attrs["warnings"]


def test_a_saved_kernel_that_cannot_run_here_gives_way(study):
    study.break_off(8)
    journal, = journals(study.folder)
    data = bytearray(journal.read_bytes())
    struct.pack_into("44s", data, 16, data[16:60].split()[0] + b" future 00000000")
    struct.pack_into("=I", data, 60, zlib.crc32(data[:60]))
    journal.write_bytes(data)
    added, done = study.newly_computed(n=12)
    assert added == 4 and "future" in done.stderr


@pytest.mark.parametrize("where", ["statistics/drive_force/mean", "histories/drive_force"])
def test_resuming_mends_a_finished_file_that_is_damaged(study, unbroken, assert_same_bits, where):
    shutil.copy(unbroken, study.file)
    with h5py.File(study.file) as file:
        offset = file[where].id.get_offset()
    flip(study.file, offset + 10)
    done = study.run("--resume", ranks=2)
    assert done.stderr.count("tiny.h5 is damaged") == 1
    assert f"Resumed with {N - where.startswith('histories')} realizations" in done.stdout
    assert_same_bits(study.file, unbroken)


def test_a_file_with_damaged_texts_is_refused_unread(study, unbroken):
    shutil.copy(unbroken, study.file)
    flip(study.file, study.file.read_bytes().index(b"GCOL") + 25)
    assert "is damaged" in study.run("--resume", status=2).stderr


def test_a_study_without_envelopes_saves_its_scalars_alone(study, unbroken, datasets):
    bare = ["--set", "output.envelopes=no"]
    study.run(*bare, n=8)
    assert "output.envelopes" in study.run("--resume", status=2).stderr
    assert "output.envelopes" in study.run(*bare, "--resume", command="converge", status=2).stderr
    assert "Resumed with 8" in study.run(*bare, "--resume", ranks=2).stdout
    assert not (study.folder / SAVED).exists()
    ours, whole = datasets(study.file), datasets(unbroken)
    assert set(ours) == {name for name in whole if not name.startswith(("statistics", "histories"))}
    assert all(ours[name].tobytes() == whole[name].tobytes()
               for name in ours if name.startswith(("samples", "summary", "densities")))


def test_histories_beyond_the_memory_give_the_same_statistics(study, assert_same_bits):
    """25 MB: one rank takes them through its scratch file, in several rounds; three need none."""
    long = ["--set", "time.output_step=0.02 ms", "--set", "model.elements=10"]
    study.run(*long, "-o", "alone.h5", n=139)
    study.run(*long, n=139, ranks=3)
    assert_same_bits(study.file, study.folder / "alone.h5")
    with h5py.File(study.file) as file:
        for channel in file.attrs["channels"].split():
            values = file["histories"][channel][()].astype(float)
            found = file["statistics"][channel]
            close = {"rtol": 1e-9, "atol": 1e-12 * np.abs(values).max()}
            np.testing.assert_allclose(found["mean"], values.mean(axis=0), **close)
            np.testing.assert_allclose(found["upper"], np.quantile(values, 0.975, axis=0), **close)
