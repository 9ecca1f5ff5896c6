"""Ranks that stop without dying. tests/jobs/on_hosts.py cuts off a whole host."""

import contextlib
import os
import re
import signal
import socket

import pytest

N = 48
STUDY = ["--set", f"study.realizations={N}"]


@pytest.fixture(scope="module")
def unbroken(module_drillmc, tiny_case):
    module_drillmc("run", tiny_case, *STUDY)
    return module_drillmc.folder / "tiny.h5"


@contextlib.contextmanager
def stopped(drillmc, case, rank, patience):
    """A job on three ranks, of which that one stands still in the middle of its work."""
    job = drillmc.start("run", case, *STUDY, ranks=3, env={"DRILLMC_PATIENCE": str(patience)},
                        through=drillmc.imitating(STOP_RANK=rank))
    drillmc.wait_until(lambda: drillmc.stopped_among(drillmc.ranks_of(job)), job)
    try:
        yield job
    finally:
        for pid in drillmc.ranks_of(job) if job.poll() is None else []:
            os.kill(pid, signal.SIGCONT)


def named(rank):
    return f"rank {rank} on {socket.gethostname()}"


def test_the_others_take_over_and_the_job_ends(drillmc, tiny_case, unbroken, assert_same_bits):
    with stopped(drillmc, tiny_case, 1, patience=1.5) as job:
        said = drillmc.finish(job, status=None, timeout=60).stderr
    assert job.returncode != 0
    assert f"{named(1)} has stopped answering" in said
    assert re.search(f"{named(1)} does not answer.*to go on:.*--resume", said, re.DOTALL)
    assert f"Resumed with {N} " in drillmc("run", tiny_case, *STUDY, "--resume").stdout
    assert_same_bits(drillmc.folder / "tiny.h5", unbroken)


def test_a_rank_that_comes_back_changes_no_bit(drillmc, tiny_case, unbroken, assert_same_bits):
    with stopped(drillmc, tiny_case, 2, patience=2) as job:
        assert any("has stopped answering" in line for line in job.stderr)
    drillmc.finish(job)
    assert_same_bits(drillmc.folder / "tiny.h5", unbroken)


def test_a_signal_ends_a_job_whose_rank_0_is_stopped(drillmc, tiny_case):
    with stopped(drillmc, tiny_case, 0, patience=1) as job:
        job.send_signal(signal.SIGUSR1)
        said = drillmc.finish(job, status=None, timeout=60).stderr
    assert f"{named(0)} does not answer, so the job ends as asked" in said


def test_a_long_batch_is_not_taken_for_silence(drillmc, tiny_case):
    done = drillmc("run", tiny_case, "--time-limit", 3, ranks=2, env={"DRILLMC_PATIENCE": "2"},
                   sets=["time.duration=3000 s", "time.output_step=10 s"], status=75)
    assert "stopped answering" not in done.stderr


def test_a_patience_that_is_no_number_is_refused(drillmc, tiny_case):
    done = drillmc("run", tiny_case, env={"DRILLMC_PATIENCE": "5 min"}, status=2)
    assert "DRILLMC_PATIENCE" in done.stderr
