"""src/find-libraries.sh on prefixes laid out as modules, Spack and an in-place PETSc leave them."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PARALLEL = {"H5pubconf.h": "#define H5_HAVE_PARALLEL 1", "hdf5_hl.h": ""}
pytestmark = pytest.mark.skipif(
    (Path(shutil.which("mpicc") or "/").parent.parent / "conda-meta").exists(),
    reason="conda's compiler finds conda's libraries before these stand-ins")


def make_prefix(root, headers, package=None, lib="lib", requires=""):
    (root / "include").mkdir(parents=True)
    (root / lib / "pkgconfig").mkdir(parents=True)
    for name, text in headers.items():
        (root / "include" / name).write_text(text + "\n")
    if package:
        (root / lib / "pkgconfig" / f"{package}.pc").write_text(
            f"Name: {package}\nDescription: a stand-in\nVersion: 9.9\nRequires: {requires}\n"
            f"Cflags: -I{root}/include\nLibs: -L{root}/{lib} -l{package}\n")
    return root


def make(*arguments, **variables):
    clean = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    rule = "--eval=flags: ; @echo $(LIBRARY_CFLAGS) $(LIBRARY_LIBS)"
    return subprocess.run(["make", "-s", "-C", ROOT, rule, "CONDA=", *arguments],
                          env={**clean, **variables}, text=True, capture_output=True)


@pytest.mark.parametrize("how", ["PKG_CONFIG_PATH", "HDF5_DIR"])
def test_a_module_wins_over_the_system_and_gets_a_run_path(tmp_path, how):
    has_package = how == "PKG_CONFIG_PATH"
    hdf5 = make_prefix(tmp_path / "hdf5", PARALLEL, "hdf5" if has_package else None)
    flags = make("flags", **{how: str(hdf5 / "lib/pkgconfig" if has_package else hdf5)}).stdout
    assert f"-isystem {hdf5}/include" in flags
    assert f"-L{hdf5}/lib -lhdf5_hl -lhdf5" in flags
    assert f"-Wl,-rpath,{hdf5}/lib" in flags


def test_an_hdf5_without_a_package_file_beside_gnu_iconv(tmp_path):
    """As in an active conda environment with HDF5 1.14."""
    prefix = make_prefix(tmp_path / "env", {**PARALLEL, "iconv.h": "#define _LIBICONV_VERSION 1"})
    (prefix / "bin").mkdir()
    (prefix / "bin/h5pcc").touch(0o755)
    flags = make("flags", PATH=f"{prefix}/bin:{os.environ['PATH']}", HDF5_DIR="").stdout
    assert f"-L{prefix}/lib -lhdf5_hl -lhdf5" in flags and "-liconv" in flags


def test_petsc_and_slepc_built_in_place(tmp_path):
    real = {"petscconf.h": "#define PETSC_USE_REAL_DOUBLE 1"}
    petsc = make_prefix(tmp_path / "petsc/opt", real, "petsc")
    slepc = make_prefix(tmp_path / "slepc/opt", {"slepcversion.h": ""}, "slepc", requires="petsc")
    flags = make("flags", f"PETSC_DIR={petsc.parent}", f"SLEPC_DIR={slepc.parent}",
                 "PETSC_ARCH=opt").stdout
    assert f"-L{slepc}/lib -lslepc -L{petsc}/lib -lpetsc" in flags
    assert "petsc_real" not in flags


@pytest.mark.parametrize("variable, headers, message", [
    ("HDF5_DIR", {"H5pubconf.h": ""}, "is serial"),
    ("PETSC_DIR", {"petscconf.h": "#define PETSC_USE_COMPLEX 1"}, "not built for real numbers"),
    ("GSL_DIR", None, "GSL is not there"),
    ("PKG_CONFIG_LIBDIR", None, "was not found"),
    ("CC", None, "cannot compile an MPI program"),
])
def test_an_unfit_library_stops_make_with_its_name(tmp_path, variable, headers, message):
    root = make_prefix(tmp_path / "unfit", headers) if headers else tmp_path / "nothing"
    done = make("flags", **{variable: str(root)})
    assert done.returncode != 0
    assert message in done.stderr
