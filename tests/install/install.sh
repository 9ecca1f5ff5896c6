#!/usr/bin/env bash
# Installs the last commit from a clone and from its .deb, deletes the clone, and uses each
# installation from an empty folder. The package is removed again at the end.
set -euo pipefail
unset MAKEFLAGS MAKELEVEL BUILD DESTDIR LIBDIR PYTHONPATH
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
work=$(mktemp -d)
package_is_ours=false

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

clean_up() {
    if $package_is_ours; then as_root dpkg --purge drillmc >/dev/null; fi
    rm -rf "$work"
}
trap clean_up EXIT
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND" >&2' ERR
set -o errtrace

# evaluates [FOLDER]: Python finds the package there or by itself, and it gives the digits of well.h5.
evaluates() {
    PYTHONPATH=${1:-} /usr/bin/python3 -c 'import drillmc
study = drillmc.open("well.h5")
assert (drillmc.Case("well.ini").evaluate(study["parameters"]).rop == study["samples/rop"]).all()'
}

# use PREFIX
use() (
    cd "$(mktemp -d -p "$work")"
    export PATH=$1/bin:/usr/bin:/bin PKG_CONFIG_PATH=$1/lib/pkgconfig
    drillmc init well.ini
    sed -i 's/^duration = 10 s/duration = 0.1 s/; s/^# elements = 500/elements = 50/' well.ini
    mpirun --oversubscribe -n 2 drillmc run well.ini -n 16 -q --format csv --table summary >summary.csv
    drillmc-plot well.h5 -o report
    grep -q 'data:image' report/report.html
    drillmc-convert --help >/dev/null

    evaluates "$(compgen -G "$1/lib/python3.*/site-packages" || true)"
    evaluates "$work/by pip"

    # The example runs the same study, so it must find the same mean.
    pkg-config --cflags --libs drillmc | xargs cc "$1/share/drillmc/example.c" -o example
    mean=$(awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == "mean") m = i }
                    $1 == "rop" { printf "%.4f", $m }' summary.csv)
    [ "$(./example well.ini example.h5)" = "mean rop: $mean m/h" ]

    printf '%s\0' "$1"/share/drillmc/input/*.ini | xargs -0 -n 1 -P 2 drillmc check >/dev/null 2>&1
    test -f "$1/share/drillmc/jobs/study.sbatch"
    compgen -G "$1/share/man/man1/drillmc.1*" >/dev/null
    echo "PASSED: installed in $1"
)

if dpkg-query -s drillmc >/dev/null 2>&1; then
    echo "The package drillmc is installed, and this test would replace it. Remove it first." >&2
    exit 2
fi

git clone -q "file://$repository" "$work/clone"
make -s -C "$work/clone" -j"${JOBS:-$(nproc)}" install CFLAGS=-O2 PREFIX="$work/a prefix" >/dev/null
make -s -C "$work/clone" deb
/usr/bin/python3 -m pip install -q --no-index --no-deps --no-build-isolation --root-user-action=ignore \
    --target "$work/by pip" "$work/clone/postproc"
[ -z "$(git -C "$work/clone" status --porcelain)" ]
mv "$work"/clone/build/drillmc_*.deb "$work/drillmc.deb"
rm -rf "$work/clone"

use "$work/a prefix"
DRILLMC_PREFIX="$work/a prefix" /usr/bin/python3 -B -m pytest -q -p no:cacheprovider -n 2 \
    --import-mode=importlib "$repository/tests/postproc/test_manual_commands.py" -k installed
git clone -q "file://$repository" "$work/clone"
make -s -C "$work/clone" uninstall PREFIX="$work/a prefix"
rm -rf "$work/clone"
[ -z "$(find "$work/a prefix" ! -type d -o -name 'drillmc*')" ]

package_is_ours=true
as_root dpkg --install "$work/drillmc.deb" >/dev/null
use /usr
as_root dpkg --purge drillmc >/dev/null
package_is_ours=false
[ ! -e /usr/share/drillmc ]
echo "PASSED: both installations were removed without a trace"
