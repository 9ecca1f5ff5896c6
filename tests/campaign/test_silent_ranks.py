"""Ranks that stop without dying. tests/jobs/on_hosts.py cuts off a whole host."""

import contextlib
import os
import re
import signal
import socket

import pytest

N = 96
STUDY = ["--set", f"study.realizations={N}", "--set", "time.duration=1 s", "--set", "time.output_step=10 ms"]


@pytest.fixture(scope="module")
def unbroken(module_drillmc, tiny_case):
    module_drillmc("run", tiny_case, *STUDY)
    return module_drillmc.folder / "tiny.h5"


@contextlib.contextmanager
def stopped(drillmc, case, ranks, *options, patience=1):
    """A job on three ranks, of which those are stopped once all are at work."""
    job = drillmc.start("run", case, *STUDY, *options, ranks=3,
                        env={"DRILLMC_PATIENCE": str(patience)})
    drillmc.wait_until(lambda: len(list(drillmc.folder.glob("*.saved/*.journal"))) == 3, job)
    victims = [os.pidfd_open(drillmc.ranks_of(job)[rank]) for rank in ranks]

    def send(number):
        for victim in victims:
            with contextlib.suppress(ProcessLookupError):
                signal.pidfd_send_signal(victim, number)

    send(signal.SIGSTOP)
    try:
        yield job
    finally:
        send(signal.SIGCONT)
        for victim in victims:
            os.close(victim)


def named(rank):
    return f"rank {rank} on {socket.gethostname()}"


def test_the_others_take_over_and_the_job_ends(drillmc, tiny_case, unbroken, assert_same_bits):
    with stopped(drillmc, tiny_case, [1]) as job:
        said = drillmc.finish(job, status=None, timeout=60).stderr
    assert job.returncode != 0
    assert f"{named(1)} has stopped answering" in said
    assert re.search(f"{named(1)} does not answer.*to go on:.*--resume", said, re.DOTALL)
    assert f"Resumed with {N} " in drillmc("run", tiny_case, *STUDY, "--resume").stdout
    assert_same_bits(drillmc.folder / "tiny.h5", unbroken)


def test_a_rank_that_comes_back_changes_no_bit(drillmc, tiny_case, unbroken, assert_same_bits):
    with stopped(drillmc, tiny_case, [2], patience=2) as job:
        assert any("has stopped answering" in line for line in job.stderr)
    drillmc.finish(job)
    assert_same_bits(drillmc.folder / "tiny.h5", unbroken)


def test_a_signal_ends_a_job_whose_rank_0_is_stopped(drillmc, tiny_case):
    with stopped(drillmc, tiny_case, [0], "--set", "study.realizations=50000") as job:
        job.send_signal(signal.SIGUSR1)
        said = drillmc.finish(job, status=None, timeout=60).stderr
    assert f"{named(0)} does not answer, so the job ends as asked" in said


def test_a_long_batch_is_not_taken_for_silence(drillmc, tiny_case):
    """Rank 1 computes for many times the patience, while rank 2 has nothing to do."""
    done = drillmc("map", tiny_case, "-n", 0, ranks=3, env={"DRILLMC_PATIENCE": "0.5"},
                   sets=["map.points=2 1", "map.rotation_speed=60 .. 60 rpm", "time.duration=100 s",
                         "time.output_step=1 s"])
    assert "answer" not in done.stderr


def test_a_patience_that_is_no_number_is_refused(drillmc, tiny_case):
    done = drillmc("run", tiny_case, env={"DRILLMC_PATIENCE": "5 min"}, status=2)
    assert "DRILLMC_PATIENCE" in done.stderr
