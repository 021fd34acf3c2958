#!/bin/sh
# A folder of src/ includes only the folders before it, and only the upper ones print.
. "$SOURCE_DIR/tests/tap.sh"
cd "$SOURCE_DIR/src" || exit 2
layers="base text syntax automaton convert analysis paper engine debug render command repl graphviz"

includes_only() {
    ! grep -n '#include "' "$1"/* | grep -Ev "#include \"($2)/"
}
never_prints() {
    ! grep -nE '\b(stdout|stderr|STDOUT_FILENO|STDERR_FILENO|printf|puts|putchar|perror)\b' "$1"/*.c
}
none_has() {
    pattern=$1
    shift
    ! grep -nE "$pattern" "$@"
}

check "every folder has a place" same "$(ls -d */ | tr -d / | sort)" "$(echo "$layers" | tr ' ' '\n' | sort)"
allowed=
for layer in $layers; do
    allowed=${allowed:+$allowed|}$layer
    check "$layer includes only what is before it" includes_only "$layer" "$allowed"
done
for layer in text syntax automaton convert analysis paper engine debug; do
    check "$layer prints nothing" never_prints "$layer"
done
check "only the helper uses Graphviz" none_has '<(graphviz/)?(gvc|cgraph)\.h>' $(ls ./*/*.[ch] | grep -v graphviz/)
check "nothing starts a shell" none_has '\b(system|popen|wordexp)\(|/bin/sh' ./*/*.[ch]
