"""Includes point one way, and no modules call each other in a circle."""

import graphlib
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent


def check_includes(folder):
    return subprocess.run([sys.executable, HERE / "includes.py", folder], capture_output=True,
                          text=True)


def test_the_sources_pass(drillmc):
    done = check_includes(drillmc.root / "src")
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("source, include, reason", [
    ("case/a.c", '"base/b.h"', None),
    ("laws/a.h", '"lanes/b.h"', None),
    ("models/rod/a.c", '"models/common/b.h"', None),
    ("models/rod/kernel/a.c", '"models/rod/b.h"', None),
    ("models/list.c", '"models/drag/b.h"', None),
    ("models/joined/a.c", '"models/beam/b.h"', None),
    ("models/beam/a.c", '"models/joined/b.h"', "only its own folder"),
    ("base/a.c", '"case/b.h"', "case does not come before base"),
    ("campaign/a.c", "<analysis/b.h>", "analysis does not come before campaign"),
    ("stats/a.c", '"sample/b.h"', "sample does not come before stats"),
    ("well/a.c", '"laws/b.h"', "laws does not come before well"),
    ("models/beam/a.c", '"campaign/b.h"', "campaign does not come before models"),
    ("commands/a.c", '"models/beam/b.h"', "commands knows no physics"),
    ("store/a.h", '"well/b.h"', "store knows no physics"),
    ("cli/a.c", '"../lanes/b.h"', "cli knows no physics"),
    ("models/rod/a.c", '"models/beam/b.h"', "only its own folder"),
    ("models/common/a.c", '"models/rod/b.h"', "only its own folder"),
    ("novel/a.c", '"base/b.h"', "has no row"),
])
def test_the_check_of_includes(tmp_path, source, include, reason):
    header = include[1:-1].removeprefix("../")
    for name, text in (source, f"#include <math.h>\n#include {include}\n"), (header, ""):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    done = check_includes(tmp_path)
    assert done.returncode == (1 if reason else 0)
    assert (reason or "") in done.stderr


def circle_among(objects):
    """Modules of which each uses a symbol of the next, or None. `objects` maps files to modules."""
    listing = subprocess.run(["nm", "--extern-only", "--portability", "--print-file-name",
                              *objects], capture_output=True, text=True, check=True).stdout
    used, owner = {}, {}
    for line in listing.splitlines():
        path, rest = line.rsplit(": ", 1)
        symbol, kind = rest.split()[:2]
        if kind == "U":
            used.setdefault(objects[Path(path)], set()).add(symbol)
        else:
            owner[symbol] = objects[Path(path)]
    uses = {module: {owner[symbol] for symbol in symbols & owner.keys()} - {module}
            for module, symbols in used.items()}
    assert any(uses.values())
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return error.args[1][::-1]
    return None


def test_no_modules_call_each_other_in_a_circle(drillmc):
    objects = {}
    for source in (drillmc.root / "src").rglob("*.c"):
        module = source.relative_to(drillmc.root).with_suffix("")
        is_kernel = "kernel" in module.parts[:-1]
        built = drillmc.build / module
        objects[built / "generic.o" if is_kernel else built.with_suffix(".o")] = str(module)
    circle = circle_among(objects)
    assert not circle, " -> ".join(circle)


def test_a_circle_is_found(tmp_path):
    for own, other in "ab", "bc", "ca":
        (tmp_path / f"{own}.c").write_text(f"void {other}(void); void {own}(void) {{ {other}(); }}")
    subprocess.run(["cc", "-c", "a.c", "b.c", "c.c"], cwd=tmp_path, check=True)
    objects = {tmp_path / f"{name}.o": name for name in "abc"}
    assert "".join(circle_among(objects)) in "abcabc"
    del objects[tmp_path / "c.o"]
    assert circle_among(objects) is None
