#!/usr/bin/env bash
# Prints drillmc.pc: pkg-config.sh PREFIX LIBDIR VERSION
set -euo pipefail

# Outside the system's folders, a program must be told where the library lies.
case $2 in
/usr/lib | /usr/lib/* | /usr/lib64) run_path="" ;;
*) run_path=" -Wl,-rpath,\${libdir}" ;;
esac

cat <<END
prefix=${1// /\\ }
libdir=${2// /\\ }

Name: drillmc
Description: Monte Carlo dynamics of drillstrings
Version: $3
Cflags: -I\${prefix}/include
Libs: -L\${libdir}$run_path -ldrillmc
END
