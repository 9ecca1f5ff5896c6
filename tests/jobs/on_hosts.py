"""One job on three hosts, which are network namespaces that are joined to nothing but one another.
It needs root, so only `make test-hosts` runs it."""

import contextlib
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest

N = 96
STUDY = ["-n", N, "--resume"]
ADDRESSES = ["10.77.0.1", "10.77.0.2", "10.77.0.3"]
# What mpirun takes for ssh. As with ssh, ending it does not end what it has started.
REMOTE_SHELL = """\
#!/bin/sh
while [ "${1#-}" != "$1" ]; do shift; done
holder=$(cat "$(dirname "$0")/$1")
shift
exec nsenter --target "$holder" --net --uts setsid --fork --wait sh -c "$*"
"""


class Hosts:
    """Each host lasts as long as a process that holds it. The first has the switch."""

    def __init__(self, drillmc):
        self.drillmc, self.holders, self.networks = drillmc, [], []
        self.shell = drillmc.folder / "remote-shell"
        self.shell.write_text(REMOTE_SHELL)
        self.shell.chmod(0o755)

    def add(self, address):
        number = len(self.holders)
        holder = subprocess.Popen(["unshare", "--net", "--uts", "sh", "-c", "echo; exec cat"],
                                  stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.holders.append(holder)
        assert holder.stdout.readline()
        self.networks.append(os.readlink(f"/proc/{holder.pid}/ns/net"))
        (self.drillmc.folder / address).write_text(str(holder.pid))
        if number == 0:
            self.do(0, "ip link add net type bridge")
        else:
            self.do(0, f"ip link add port{number} type veth peer name net netns {holder.pid}",
                    f"ip link set port{number} master net up")
        self.do(number, f"hostname node{number}", "ip link set lo up",
                f"ip address add {address}/24 dev net", "ip link set net up")

    def on(self, number):
        return ["nsenter", "--target", str(self.holders[number].pid), "--net", "--uts"]

    def do(self, number, *commands):
        subprocess.run([*self.on(number), "sh", "-ec", "\n".join(commands)], check=True,
                       env={**os.environ, "PATH": os.environ["PATH"] + ":/usr/sbin:/sbin"})

    def start(self, count, *arguments, patience, through=(), **options):
        """A job with a rank on each of the first `count` hosts."""
        launcher = [*self.on(0), "mpirun", "--host", ",".join(ADDRESSES[:count]), "-n", count,
                    "--bind-to", "none", "--mca", "plm_rsh_agent", self.shell,
                    "--mca", "plm_rsh_no_tree_spawn", 1, "--mca", "routed", "direct"]
        # The daemons of real hosts would not share the memory that holds their maps of the cores.
        return self.drillmc.start(*arguments, through=[*launcher, *through], **options, env={
            "OMPI_MCA_btl": "self,tcp", "OMPI_MCA_rtc_hwloc_vmhole": "none",
            "TMPDIR": str(self.drillmc.folder), "DRILLMC_PATIENCE": str(patience)})

    def processes(self, name=""):
        """Those in our namespaces, all of which this test has started."""
        found = []
        for folder in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                if (os.readlink(folder / "ns/net") in self.networks
                        and name in (folder / "comm").read_text()):
                    found.append(int(folder.name))
        return found

    def remove(self):
        for pid in self.processes():
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        for holder in self.holders:
            holder.communicate()


@pytest.fixture
def hosts(drillmc):
    if subprocess.run(["unshare", "--net", "--uts", "true"], capture_output=True).returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "making network namespaces needs root")
    if "HYDRA" in subprocess.run(["mpirun", "--version"], capture_output=True, text=True).stdout:
        pytest.skip("this test knows only the mpirun of Open MPI")
    made = Hosts(drillmc)
    try:
        for address in ADDRESSES:
            made.add(address)
        yield made
    finally:
        made.remove()


def test_a_job_outlives_a_host_that_is_cut_off(hosts, drillmc, tiny_case, assert_same_bits):
    log = drillmc.folder / "log"  # not a pipe, which the host that is cut off would keep open
    with log.open("w") as stream:
        job = hosts.start(3, "run", tiny_case, *STUDY, patience=2, stdout=stream, stderr=stream,
                          through=drillmc.imitating(STOP_RANK=2))
    # The rank stands still for as long as it takes to cut the link, so that it has work in hand.
    drillmc.wait_until(lambda: drillmc.stopped_among(hosts.processes("drillmc")), job)
    hosts.do(0, "ip link set port2 down")
    for pid in drillmc.stopped_among(hosts.processes("drillmc")):
        os.kill(pid, signal.SIGCONT)
    # Every rank ends by itself. mpirun would wait until TCP gives up on its daemon there.
    drillmc.wait_until(lambda: not hosts.processes("drillmc"), job)
    drillmc.wait_until(lambda: "to go on" in log.read_text(), job)
    job.kill()
    job.wait()
    said = log.read_text()
    assert re.search("rank 2 on node2 has stopped answering.*rank 2 on node2 does not answer",
                     said, re.DOTALL), said

    resumed = drillmc.finish(hosts.start(2, "run", tiny_case, *STUDY, patience=60))
    assert f"Resumed with {N} realizations" in resumed.stdout
    drillmc("run", tiny_case, *STUDY, "-o", "unbroken.h5")
    assert_same_bits(drillmc.folder / "tiny.h5", drillmc.folder / "unbroken.h5")
