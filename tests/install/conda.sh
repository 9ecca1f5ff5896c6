#!/usr/bin/env bash
# The README's first command, in a copy of this folder, for a user with neither root nor Debian's
# packages. Then `verify`, and the results of two ranks against those of one.
set -euo pipefail

if ! command -v micromamba >/dev/null; then
    echo "SKIPPED: this test needs micromamba on PATH." >&2
    [ -z "${CI:-}" ]
    exit
fi

repository=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND" >&2' ERR
unset MAKEFLAGS MAKELEVEL BUILD CC CFLAGS CONDA CONDA_ENV PYTHON PYTHONPATH DRILLMC_BUILD DRILLMC_LIBRARY

mkdir "$work/bin" "$work/copy"
printf '#!/bin/sh\necho 1000\n' >"$work/bin/id"
printf '#!/bin/sh\nexit 1\n' >"$work/bin/dpkg-query"
chmod +x "$work"/bin/*
cp -R "$repository"/{Makefile,include,input,jobs,postproc,src,tests} "$work/copy"
cd "$work/copy"
printf '[model]\nelements = 50\n[time]\nduration = 0.5 s\n' >"my well.ini"

# A download may fail once. What it fetched is kept for the next try.
as_user() { PATH=$work/bin:$PATH make -s -j"$(nproc)" "$@"; }
as_user setup || as_user setup
as_user setup all run CASE='my well.ini' RANKS=2 FLAGS='-n 32' CFLAGS='-O2 -Werror' | grep -v '^  CC '
grep -q 'data:image' "my well_report/report.html"

build/drillmc verify | tail -n 1
echo -log_view >.petscrc
build/drillmc run "my well.ini" -n 32 -o alone.h5 --format json >alone.json
.conda/bin/python3 - <<'END'
import json, sys, h5py
sys.path.insert(0, "tests")
from conftest import compare_bits

json.load(open("alone.json"))
compare_bits("my well.h5", "alone.h5")
with h5py.File("my well.h5") as file:
    assert file.attrs["ranks"] == 2 and file.attrs["mpi_version"].startswith("MPICH")
    print("PASSED:", *(f"{name} {file.attrs[name + '_version']};"
                       for name in ("mpi", "petsc", "slepc", "hdf5")))
END

# Debian 12's xarray is too old for trees, and the Python package should work with MPICH too.
.conda/bin/python3 -c 'from xarray import open_datatree'
PATH=$PWD/.conda/bin:$PATH python3 -m pytest -q -p no:cacheprovider --import-mode=importlib \
    tests/postproc/test_xarray.py tests/postproc/test_python.py -n 2 --dist loadfile \
    -k 'tree or digits'
