"""Fails on an include that points the wrong way. The argument is the folder src."""

import re
import sys
from pathlib import Path, PurePosixPath
from posixpath import normpath

# A folder may include those of the rows above its own, and no other of its own row.
ROWS = [["base"], ["parallel"], ["case"], ["well"], ["lanes"], ["laws"], ["stats"], ["sample"],
        ["store"], ["engine"], ["models"], ["campaign"], ["analysis"], ["commands"], ["cli"]]
ROW_OF = {folder: number for number, row in enumerate(ROWS) for folder in row}
PHYSICS = {"well", "lanes", "laws", "models"}
MADE_OF = {"joined": ("rod", "beam")}  # the models that a model may include
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def fault(source, target):
    """Why one file may not include another, or None. Both paths are relative to src."""
    own, other = source.parts[0], target.parts[0]
    if own == other == "models":
        is_list = len(source.parts) == 2
        allowed = (source.parts[1], "common", *MADE_OF.get(source.parts[1], ()))
        if not is_list and target.parts[1] not in allowed:
            return "a model includes only its own folder and models/common"
    elif other in PHYSICS and own not in PHYSICS:
        return f"{own} knows no physics"
    elif own != other and ROW_OF.get(other, len(ROWS)) >= ROW_OF[own]:
        return f"{other} does not come before {own}"
    return None


def resolve(root, source, name):
    """The file of src that an include names, or None for one of a library."""
    beside = normpath(source.parent / name)
    if (root / beside).is_file():
        return PurePosixPath(beside)
    name = PurePosixPath(normpath(name))
    return name if (root / name).is_file() else None


def faults(root):
    for path in sorted(root.rglob("*.[ch]")):
        source = PurePosixPath(path.relative_to(root))
        if source.parts[0] not in ROW_OF:
            yield f"{path}: its folder has no row in {Path(__file__).name}"
            continue
        for number, line in enumerate(path.read_text().splitlines(), 1):
            include = INCLUDE.match(line)
            target = include and resolve(root, source, include[1])
            if target and (reason := fault(source, target)):
                yield f"{path}:{number}: includes {target}, but {reason}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
