#!/bin/sh
# A folder of src/ includes only the folders before it, and only the upper ones print.
. "$SOURCE_DIR/tests/tap.sh"
cd "$SOURCE_DIR/src" || exit 2
layers="base text syntax priority condition automaton convert blackboard analysis paper engine winner debug picture import render session command tutor interpreter api repl graphviz"

includes_only() {
    ! grep -n '#include "' "$1"/* | grep -Ev "#include \"($2)/"
}
never_prints() {
    ! grep -nE '\b(stdout|stderr|STDOUT_FILENO|STDERR_FILENO|printf|puts|putchar|perror)\b' "$1"/*.c
}
# A source file and its header are one unit. Every source has a header of its own, and the compiler
# wants a prototype for what it calls, so the includes show all that a unit depends on.
has_no_cycle() {
    for source in "$1"/*.c; do
        [ -f "${source%.c}.h" ] || { echo "$source has no header"; return 1; }
    done
    # tsort names the members of a cycle on its standard error.
    cycle=$(grep "#include \"$1/" "$1"/*.[ch] | sed 's/\.[ch]:#include "/ /; s/\.h".*//' | tsort 2>&1 >/dev/null)
    same "$cycle" ""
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
for layer in text syntax priority condition automaton convert blackboard analysis paper engine winner debug picture import session command tutor interpreter api; do
    check "$layer prints nothing" never_prints "$layer"
done
for layer in session command tutor interpreter; do
    check "the files of $layer form no cycle" has_no_cycle "$layer"
done
# `save` writes a file of its own, which is no result.
check "handlers leave printing to render/" none_has '\b(emit[a-z_]*|EMITF)\(' \
    $(ls command/*.c tutor/*.c interpreter/*.c | grep -v command/save.c)
check "only the helper uses Graphviz and Pango" none_has '<((graphviz/)?(gvc|cgraph)\.h>|pango|cairo)' $(ls ./*/*.[ch] | grep -v graphviz/)
check "nothing starts a shell" none_has '\b(system|popen|wordexp)\(|/bin/sh' ./*/*.[ch]
