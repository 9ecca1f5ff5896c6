#!/usr/bin/env bash
# Packs what is staged in FOLDER/debian/drillmc, and leaves the package beside FOLDER:
# deb.sh FOLDER VERSION
set -euo pipefail
umask 022
cd "$1"
version=$2
root=debian/drillmc
architecture=$(dpkg --print-architecture)
programs=("$root"/usr/bin/drillmc "$root"/usr/lib/*/libdrillmc.so.*)

strip --strip-unneeded "${programs[@]}"
gzip -9n "$root"/usr/share/man/man1/*.1
mkdir "$root"/DEBIAN

echo "Source: drillmc" >debian/control
libraries=$(dpkg-shlibdeps -O --warnings=0 "${programs[@]}")

cat >"$root"/DEBIAN/control <<END
Package: drillmc
Version: $version
Architecture: $architecture
Maintainer: ${DEB_MAINTAINER:-local build <root@localhost>}
Installed-Size: $(du -sk "$root"/usr | cut -f1)
Depends: ${libraries#*=}, openmpi-bin, python3, python3-h5py, python3-matplotlib, python3-numpy, python3-pil,
 python3-defusedxml, python3-openpyxl, python3-xlrd, python3-xarray
Suggests: pkg-config, slurm-client
Section: science
Priority: optional
Description: Monte Carlo dynamics of drillstrings
 Computes the loads and the motion of a drillstring along its well, for many
 draws of uncertain rock and friction, in parallel with MPI. Includes the
 plotting command, the C and Python libraries, example cases and SLURM scripts.
 .
 The programs are linked with the GNU Scientific Library, and so fall under
 the GNU General Public License, version 3.
END

echo "activate-noawait ldconfig" >"$root"/DEBIAN/triggers

# Python leaves compiled modules that dpkg does not know of.
install -m 755 /dev/stdin "$root"/DEBIAN/prerm <<'END'
#!/bin/sh
set -e
find /usr/share/drillmc -name __pycache__ -prune -exec rm -r {} +
END

(cd "$root" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
package=$(dirname "$PWD")/drillmc_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "built $package"
