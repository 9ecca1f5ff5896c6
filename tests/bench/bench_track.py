"""How the time of `track` grows with its log. """

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from scaling import launcher

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from rig_log import CASE, Log, Plan  # noqa: E402

STANDS = 10


def track(build):
    log = Log(build / "drillmc", Plan(stands=10 * STANDS + 1, start=3000, interval=4, slides=True))
    with tempfile.TemporaryDirectory() as folder:
        def seconds(stands, *options):
            log.write(f"{folder}/log.csv", log.end_of(stands - 1))
            sets = ["track.record=log.csv", "track.planned_depth=20000 ft", *log.plan.sets]
            started = time.perf_counter()
            subprocess.run([*launcher(2), build / "drillmc", "track", CASE, "--quiet", *options,
                            *(word for setting in sets for word in ("--set", setting))],
                           cwd=folder, check=True, stdin=subprocess.DEVNULL, capture_output=True)
            return time.perf_counter() - started

        # The start and the look ahead take as long for any log, so one stand is timed too.
        one, few, many = (seconds(stands, "--force") for stands in (1, STANDS, 10 * STANDS))
        more = seconds(10 * STANDS + 1, "--resume")
    each = (few - one) / (STANDS - 1)
    print(f"\nTracking a log of the example well, with a row every 4 s, on two ranks\n"
          f"  1 stand, with the look ahead {one:5.1f} s\n"
          f"  {STANDS} stands{few:25.1f} s\n"
          f"  {10 * STANDS} stands{many:24.1f} s: {many / few:.1f} times as long; for the stands "
          f"alone, {(many - one + each) / (STANDS * each):.1f} times\n"
          f"  one more stand, by --resume  {more:5.1f} s")
