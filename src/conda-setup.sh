#!/usr/bin/env bash
# Makes the environment of environment.yml, unless it is up to date: conda-setup.sh CONDA FOLDER
set -euo pipefail

conda=$1 folder=$2
wanted=$(dirname "$0")/environment.yml
cmp -s "$wanted" "$folder/environment.yml" && exit

case $folder in
*[[:space:]]*)
    echo "Conda's compilers do not work in a folder with a space in its path, as $folder has." >&2
    echo "Choose another for this and later commands: export CONDA_ENV=\$HOME/drillmc-conda" >&2
    exit 2
    ;;
esac

verb=create
[ -d "$folder/conda-meta" ] && verb=update
echo "Installing the compiler and the libraries in $folder, with $conda."
CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true \
    "$conda" env "$verb" --quiet --prefix "$folder" --file "$wanted"
cp "$wanted" "$folder/environment.yml"
