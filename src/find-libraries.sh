#!/usr/bin/env bash
# Finds the outside libraries for the build: find-libraries.sh cflags|libs|info
#
# For each library NAME, the first of these counts:
#   NAME_LIBS (and NAME_CFLAGS), as they are
#   a pkg-config file under NAME_DIR
#   NAME_DIR/include and NAME_DIR/lib
#   a pkg-config file on PKG_CONFIG_PATH or in the system's folders
# An HDF5 without such a file is also looked for beside the h5pcc on PATH.
# shellcheck disable=SC2086  # flags and the compiler's command are lists of words
set -euo pipefail

CC=${CC:-mpicc}
PKG_CONFIG=${PKG_CONFIG:-pkg-config}
all_cflags="" all_libs="" report=""

give_up() {
    echo "$1" >&2
    echo "With Debian 12 or conda, run 'make setup'. For modules or Spack, see jobs/README.md." >&2
    exit 1
}

# holds HEADER CONDITION: whether the header compiles with $cflags and meets the condition.
holds() {
    printf '#include <%s>\n#if !(%s)\n#error\n#endif\n' "$1" "$2" |
        $CC $cflags ${CPPFLAGS:-} -E -x c - >/dev/null 2>&1
}

# from_package NAME [FOLDER] sets cflags, libs and origin.
from_package() {
    local path=${2:+$2:}${PKG_CONFIG_PATH:-}
    cflags=$(PKG_CONFIG_PATH=$path $PKG_CONFIG --cflags "$1" 2>/dev/null) || return 1
    libs=$(PKG_CONFIG_PATH=$path $PKG_CONFIG --libs "$1")
    origin="$(PKG_CONFIG_PATH=$path $PKG_CONFIG --modversion "$1"), $(
        PKG_CONFIG_PATH=$path $PKG_CONFIG --variable=pcfiledir "$1")/$1.pc"
}

# from_folder ROOT PACKAGES LIBS
from_folder() {
    local folder package
    for folder in "$1/${PETSC_ARCH:-.}/lib" "$1/lib" "$1/lib64"; do
        for package in $2; do
            if [ -f "$folder/pkgconfig/$package.pc" ]; then
                # SLEPc's file requires PETSc's, which must be the one chosen here.
                export PKG_CONFIG_PATH=$folder/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
                from_package "$package"
                return
            fi
        done
    done
    folder=$1/lib
    [ -d "$folder" ] || folder=$1/lib64
    [ -d "$folder" ] || return 1
    cflags="-I$1/include" libs="-L$folder $3" origin=$1
}

# from_search PACKAGES HEADER CONDITION prefers a package that meets the condition.
from_search() {
    local package fallback=""
    for package in $1; do
        from_package "$package" || continue
        if [ "$3" = 1 ] || holds "$2" "$3"; then
            return 0
        fi
        fallback=$package
    done
    [ -n "$fallback" ] && from_package "$fallback"
}

# from_wrapper NAME PACKAGES LIBS. HDF5 1.14 from conda-forge, like many a module, has no pkg-config
# file, and the system's own HDF5 must not stand in for it. One that the user has named still wins.
from_wrapper() {
    local wrapper
    [ "$1" = HDF5 ] && wrapper=$(command -v h5pcc) || return 1
    [ -f "${wrapper%/bin/*}/include/H5pubconf.h" ] || return 1
    ! PKG_CONFIG_LIBDIR=${PKG_CONFIG_PATH:-/nonexistent} $PKG_CONFIG --exists hdf5 || return 1
    from_folder "${wrapper%/bin/*}" "$2" "$3"
}

# library NAME PACKAGES LIBS HEADER [CONDITION REMEDY]
library() {
    local root=${1}_DIR given_libs=${1}_LIBS given_cflags=${1}_CFLAGS condition=${5:-1}
    if [ -n "${!given_libs:-}" ]; then
        cflags=${!given_cflags:-} libs=${!given_libs} origin=$given_libs
    elif [ -n "${!root:-}" ]; then
        from_folder "${!root}" "$2" "$3" || give_up "$root is ${!root}, but $1 is not there."
    else
        from_wrapper "$1" "$2" "$3" || from_search "$2" "$4" "$condition" ||
            give_up "$1 was not found (pkg-config: $2). Set $root, or add to PKG_CONFIG_PATH."
    fi
    all_cflags="$cflags $all_cflags" all_libs="$libs $all_libs"
    report+=$(printf '%-10s %s' "$1" "$origin")$'\n'
    [ "$action" != libs ] || return 0
    cflags=$all_cflags
    if ! holds "$4" "$condition"; then
        holds "$4" 1 || give_up "$1 ($origin) has no usable $4."
        give_up "$1 ($origin) $6."
    fi
}

# The C library has iconv. But if the header of GNU libiconv lies beside another library's, as in
# conda, it is the one that gets included, and it renames the functions.
iconv_libs() {
    cflags=$all_cflags
    if holds iconv.h "defined(_LIBICONV_VERSION)"; then echo -liconv; fi
}

# The programs then run without the modules loaded, or LD_LIBRARY_PATH.
run_paths() {
    local flag
    for flag in $all_libs; do
        case $flag in
        -L/usr/lib/* | -L/usr/lib64/* | -L/usr/lib | -L/usr/lib64) ;;
        -L/*) echo "-Wl,-rpath,${flag#-L}" ;;
        esac
    done | awk '!seen[$0]++' | tr '\n' ' '
}

action=${1:?usage: find-libraries.sh cflags|libs|info}
cflags=""
command -v $PKG_CONFIG >/dev/null || give_up "$PKG_CONFIG was not found."
holds mpi.h 1 || give_up "'$CC' cannot compile an MPI program. Load an MPI, or run make CC=mpicc."

library ZLIB zlib -lz zlib.h
library GSL gsl "-lgsl -lgslcblas" gsl/gsl_version.h
library HDF5 "hdf5 hdf5-openmpi hdf5-mpich" -lhdf5 H5pubconf.h "defined(H5_HAVE_PARALLEL)" \
    "is serial; use one built with MPI (Spack: hdf5+mpi+hl)"
[ "$action" = libs ] || holds hdf5_hl.h 1 ||
    give_up "HDF5 ($origin) lacks the high-level library (Spack: hdf5+mpi+hl)."
all_libs=${all_libs/-lhdf5/-lhdf5_hl -lhdf5}
library PETSC "PETSc petsc" -lpetsc petscconf.h \
    "defined(PETSC_USE_REAL_DOUBLE) && !defined(PETSC_USE_COMPLEX)" \
    "is not built for real numbers in double precision"
library SLEPC "SLEPc slepc" -lslepc slepcversion.h

case $action in
cflags) echo "$all_cflags" ;;
libs) echo "$all_libs $(iconv_libs) -lm $(run_paths)" ;;
info) printf '%s' "$report" ;;
esac
