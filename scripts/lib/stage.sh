# shellcheck shell=bash
# Builds the checkout and installs it into a temporary directory that is removed on exit.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export PG_CONFIG=${PG_CONFIG:-pg_config}

# Debian's servers can load extensions from a second directory.
has_extension_destdir() {
    command -v pg_virtualenv >/dev/null &&
        grep -q extension_destdir "$("$PG_CONFIG" --sharedir)/postgresql.conf.sample"
}

# Links into the stage whatever it lacks of a directory of the real installation.
mirror() {
    local entry
    for entry in "$1"/*; do
        if [[ -d $stage/install$entry && ! -L $stage/install$entry ]]; then
            mirror "$entry"
        elif [[ ! -e $stage/install$entry ]]; then
            ln -s "$entry" "$stage/install$entry"
        fi
    done
}

# Any other server looks for its files beside its own program, so a copy of it finds the stage's.
relocate_server() {
    local option
    mkdir -p "$stage/install$bindir"
    cp "$bindir"/{postgres,initdb,pg_ctl} "$stage/install$bindir"
    for option in --bindir --sharedir --pkglibdir; do mirror "$("$PG_CONFIG" "$option")"; done
    bindir=$stage/install$bindir
}

# Sets $stage, and $bindir to the programs to use. A server run by another user can read the stage,
# which may not be so of the checkout.
stage_extension() {
    stage=$(mktemp -d /tmp/orienteering.XXXXXX)
    trap 'rm -rf "$stage"' EXIT
    make -s -C "$checkout" -j"${JOBS:-$(getconf _NPROCESSORS_ONLN)}" install \
        DESTDIR="$stage/install" >&2
    bindir=$("$PG_CONFIG" --bindir)
    has_extension_destdir || relocate_server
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
    unset PGHOST PGHOSTADDR PGPORT PGSERVICE PGUSER PGPASSWORD PGDATABASE PGDATA PGCLUSTER PGSSLMODE
}
