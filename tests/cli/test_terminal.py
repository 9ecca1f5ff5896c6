"""Progress on a terminal, and stopping on request."""

import os
import pty
import select
import shlex
import signal

import pytest

ENDLESS = ["-n", "100000", "--set", "output.histories=no"]


class Terminal:
    """A pseudo-terminal, to stand for a process's standard error."""

    def __init__(self):
        self.screen, self.line = pty.openpty()
        self.options = {"stderr": self.line, "env": {"TERM": "xterm"}}
        self.text = ""

    def read(self, patience=0):
        while select.select([self.screen], [], [], patience)[0]:
            self.text += os.read(self.screen, 1 << 16).decode()
            patience = 0
        return self.text

    def wait_for(self, text, process):
        while text not in self.read(patience=0.2):
            assert process.poll() is None, self.text


@pytest.fixture
def terminal():
    opened = Terminal()
    yield opened
    os.close(opened.screen)
    os.close(opened.line)


def interrupt(drillmc, terminal, words, number, cue="%", **options):
    process = drillmc.start(*words, **terminal.options, **options)
    try:
        terminal.wait_for(cue, process)
    finally:
        process.send_signal(number)
    assert drillmc.finish(process, status=75).stdout == ""
    return terminal.read()


def command_to_go_on(text):
    return shlex.split(text.partition("to go on:")[2].splitlines()[1])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGUSR1])
def test_signal_stops_and_says_how_to_go_on(drillmc, terminal, tiny_case, number):
    words = ["run", str(tiny_case), "-o", "it's a $tudy.h5", *ENDLESS]
    text = interrupt(drillmc, terminal, words + ["--force"], number)
    assert command_to_go_on(text) == [str(drillmc.build / "drillmc"), *words, "--resume"]
    assert "\r\033[Kdrillmc: " in text  # the bar makes way


def test_bar_shows_time_left_through_mpirun(drillmc, terminal, tiny_case):
    if not drillmc.is_open_mpi():
        pytest.skip("MPICH's mpirun hides the terminal, so progress comes in lines")
    text = interrupt(drillmc, terminal, ["run", tiny_case, *ENDLESS], signal.SIGUSR1, "s left",
                     ranks=2)
    assert "of 100000" in text and "[." in text
    assert command_to_go_on(text)[:3] == ["mpirun", "-n", "2"]


def test_stopped_solve_leaves_nothing(drillmc, terminal, tiny_case):
    words = ["solve", str(tiny_case), "--set", "time.duration=500", "--force"]
    assert command_to_go_on(interrupt(drillmc, terminal, words, signal.SIGINT))[1:] == words
    assert not list(drillmc.folder.iterdir())


@pytest.mark.parametrize("limit", ["0.2", "0.005min", "0:01", "0-0:0:1"])
def test_time_limit(drillmc, tiny_case, limit):
    words = ["run", *ENDLESS, "--time-limit", limit]
    text = drillmc(*words, "--", tiny_case, status=75).stderr
    assert command_to_go_on(text)[1:] == [*words, "--resume", "--", str(tiny_case)]
    assert "\r" not in text and "\033" not in text


def test_quiet_draws_no_bar(drillmc, terminal, tiny_case):
    settled = ["time.duration=1", "string.damping=20 1/s"]
    drillmc("run", tiny_case, "--quiet", "-n", 2, sets=settled, **terminal.options)
    assert terminal.read() == ""


def test_on_a_screen_check_ends_with_its_warnings(drillmc, terminal, tiny_case):
    process = drillmc.start("check", tiny_case, "--set", "drive.rotation_speed=60",
                            stdout=terminal.line, **terminal.options)
    while process.poll() is None:
        terminal.read(patience=0.1)
    assert "warning: --set: drive.rotation_speed" in terminal.read().rpartition("Estimated cost")[2]
