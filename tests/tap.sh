# Sourced by the test scripts: TAP output, and an empty folder to work in.
: "${SOURCE_DIR:?is set by make check}" "${BUILD_DIR:?is set by make check}"
work=$(mktemp -d)
trap 'echo "1..$checks"; rm -rf "$work"' EXIT
cd "$work" || exit 2
export PATH="$BUILD_DIR:$PATH" HOME="$work" COLUMNS=100 LC_ALL=C.UTF-8
unset XDG_STATE_HOME XDG_CONFIG_HOME XDG_CACHE_HOME
checks=0

# check NAME COMMAND...: passes if the command does. What it printed is shown only if it fails.
check() {
    name=$1
    shift
    checks=$((checks + 1))
    if ("$@") >"$work/check.log" 2>&1 </dev/null; then
        echo "ok $checks - $name"
    else
        echo "not ok $checks - $name"
        sed 's/^/# /' "$work/check.log"
    fi
}

skip() {
    checks=$((checks + 1))
    echo "ok $checks - $1 # SKIP $2"
}

# same ACTUAL EXPECTED
same() {
    [ "$1" = "$2" ] || { echo "got '$1', expected '$2'"; return 1; }
}
