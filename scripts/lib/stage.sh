# shellcheck shell=bash
# Builds the checkout and installs it into a temporary directory that is removed on exit.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export PG_CONFIG=${PG_CONFIG:-pg_config}

# Sets $stage. A server run by another user can read it, which may not be so of the checkout.
stage_extension() {
    stage=$(mktemp -d /tmp/orienteering.XXXXXX)
    trap 'rm -rf "$stage"' EXIT
    make -s -C "$checkout" -j"${JOBS:-$(getconf _NPROCESSORS_ONLN)}" install \
        DESTDIR="$stage/install" >&2
    chmod -R a+rX "$stage"
}

# Makes a directory for a server to write in. PostgreSQL does not run as root.
make_server_directory() {
    mkdir -m 700 "$1"
    if ((EUID == 0)); then chown postgres "$1"; fi
}

as_server_user() {
    if ((EUID == 0)); then runuser -u postgres -- "$@"; else "$@"; fi
}

# Leaves nothing in the environment that could point a client at another server.
forget_connection() {
    unset PGHOST PGHOSTADDR PGPORT PGSERVICE PGUSER PGPASSWORD PGDATABASE PGDATA PGCLUSTER
}
