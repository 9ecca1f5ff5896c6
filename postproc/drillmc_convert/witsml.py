"""The trajectories, tubulars and logs of WITSML 1.3, 1.4 and 2."""

from collections.abc import Iterator

from . import Table
from .elements import parse
from .log import read_logs
from .trajectory import read_trajectory
from .tubular import read_tubular


def read_witsml(content: bytes) -> Iterator[Table]:
    root = parse(content)
    for tag, item, read in (("trajectory", "trajectorystation", read_trajectory),
                            ("tubular", "tubularcomponent", read_tubular)):
        yield from (read(found) for found in root.iter(tag) if found.find(item) is not None)
    yield from read_logs(root)
