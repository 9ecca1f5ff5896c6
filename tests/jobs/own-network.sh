#!/usr/bin/env bash
# Runs a command in a network that has only a loopback device, where the system allows that.
# SLURM's daemons can be told where to listen, but srun listens on every address.
set -euo pipefail

unshare --net --uts true 2>/dev/null || exec "$@"

# SLURM resolves no name on a host whose only address is 127.0.0.1.
exec unshare --net --uts sh -ec '
    hostname localhost
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo
    exec "$@"' sh "$@"
