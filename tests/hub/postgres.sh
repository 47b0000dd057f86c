#!/usr/bin/env bash
# Runs a command beside a throwaway PostgreSQL on loopback, which the hub's tests and benchmark then use.
set -euo pipefail
# shellcheck source=.ci/debian.sh
. "$(dirname "$0")/../../.ci/debian.sh"
install_packages postgresql
programs=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1)

data=$(mktemp -d)
as_owner=(env -C "$data")
# PostgreSQL refuses to run as root.
if [[ $EUID -eq 0 ]]; then
    chown postgres "$data"
    as_owner=(runuser -u postgres -- "${as_owner[@]}")
fi
trap '"${as_owner[@]}" "$programs/pg_ctl" stop --silent --mode immediate -D "$data"; rm -rf "$data"' EXIT

port=$(python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
"${as_owner[@]}" "$programs/initdb" --auth trust --username plumbline --encoding UTF8 --no-locale -D "$data" >/dev/null
"${as_owner[@]}" "$programs/pg_ctl" start --silent -D "$data" -l "$data/log" -o "-h 127.0.0.1 -p $port -k $data"
# The benchmark holds a socket for each wearer.
ulimit -n "$(ulimit -Hn)"
PLUMBLINE_TEST_POSTGRES=postgres://plumbline@127.0.0.1:$port "$@"
