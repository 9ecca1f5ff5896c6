"""Breaks each sign of each force law in turn, and shows that `drillmc verify` notices.

Arguments: the build folder, the command that compiles, and the libraries to link.
"""

import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROM = "models/beam/rom"
SRC = Path(__file__).resolve().parents[3] / "src"
SOURCE = SRC / ROM
# Each file, up to the text where the beam's force laws end.
LAWS = {f"{ROM}/kernel/strain.h": "INLINE real von_mises_squared", f"{ROM}/kernel/inertia.h": None,
        "laws/wall.h": "INLINE real wall_stiffness", "laws/bit.h": "INLINE real settle",
        "laws/drive.h": "typedef struct top_drive"}
SIGN = re.compile(r"(?<![-+])(?:-(?![->])|\+(?!\+))")
COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
# The slope of the bit's torque only guides a Newton step; tests/laws/test_laws.c checks it.
# The inverse of its force serves only the steady state.
NO_FORCE = re.compile(r"const real slope =[^;]*;|-bit->arm \* force \* slope|-log1p[^;]*;")
KERNEL = ["-DLANES=2", "-DKERNEL=generic"]


def mutants(text, end):
    """Each (line number, text) with one sign turned."""
    code = NO_FORCE.sub(blank, COMMENT.sub(blank, text))
    for sign in SIGN.finditer(code, 0, code.index(end) if end else len(code)):
        at = sign.start()
        yield text.count("\n", 0, at) + 1, text[:at] + "+-"[text[at] == "+"] + text[at + 1:]


def blank(match):
    return " " * len(match.group())


def first_failure(folder, sources, *arguments):
    """Builds `sources` against the headers in `folder`. None if every check passes."""
    build, compiler, libraries = Path(sys.argv[1]), sys.argv[2], sys.argv[3]
    subprocess.run([*shlex.split(compiler), "-O1", "-w", f"-iquote{folder}", *sources,
                    build / "tests/models/beam/tool_first_failure.o", build / "libdrillmc.a",
                    *shlex.split(libraries), "-o", folder / "mutant"], check=True)
    result = subprocess.run([folder / "mutant", *arguments], capture_output=True, text=True,
                            env={**os.environ, "DRILLMC_KERNEL": "generic"})
    if result.returncode not in (0, 1):
        raise RuntimeError(f"the checks crashed:\n{result.stderr}")
    return result.stdout.strip() if result.returncode else None


def noticed(name, text):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / name).parent.mkdir(parents=True)
        (folder / name).write_text(text)
        of_ends = name.startswith("laws/")
        if not of_ends and (found := first_failure(folder, [SOURCE / "forces.c"], "-")):
            return found
        part = "kernel.c" if of_ends else "paired.c"
        return first_failure(folder, [*KERNEL, SOURCE / "kernel" / part])


def main():
    caught = missed = 0
    for name, end in LAWS.items():
        text = (SRC / name).read_text()
        if failure := noticed(name, text):
            sys.exit(f"the unbroken {name} fails: {failure}")
        for line, mutant in mutants(text, end):
            failure = noticed(name, mutant)
            print(f"{name}:{line}: {failure or 'NOT NOTICED'}", flush=True)
            caught, missed = caught + bool(failure), missed + (not failure)
    print(f"{caught} passed, {missed} failed")
    sys.exit(1 if missed else 0)


if __name__ == "__main__":
    main()
