#!/bin/sh
# make installcheck: installed.sh PROGRAM LIBDIR EXAMPLEDIR [DESTDIR]
# The installed program and libraries work, and find the helper and the data, from anywhere.
set -eu
program=$1 libdir=$2 examples=$3 destdir=${4:-}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export HOME="$work" XDG_STATE_HOME="$work"
unset SPANLAB_GRAPHVIZ

commands='doc "ab"; assert count x{.} y{.} = 1
    draw x{"a"} > "a.svg"; trace x{.*} > "run.html"; tutorial 1'
finds_its_files() {
    "$@" "$commands" >lesson
    grep -q '<svg' a.svg
    grep -q '<svg' run.html
    grep -q 'Task 1' lesson
    rm a.svg run.html
}
finds_its_files "$program" -c
ln -s "$program" by-another-name
PATH="$work:$PATH" finds_its_files by-another-name -c

cat >host.c <<'END'
#include <spanlab.h>
#include <stdio.h>
static int print(const spanlab_result *result, void *data) {
    return fputs(spanlab_result_text(result, NULL), data) == EOF;
}
int main(int argc, char **argv) {
    spanlab_session *session = spanlab_open(0);
    const spanlab_status status = spanlab_run(session, argv[argc - 1], print, stdout);
    fputs(spanlab_error(session), stderr);
    spanlab_close(session);
    return status;
}
END
export PKG_CONFIG_PATH="$libdir/pkgconfig" PKG_CONFIG_SYSROOT_DIR="$destdir"
# build SOURCE PROGRAM [--static]
build() {
    flags=$($PKG_CONFIG --cflags --libs ${3:-} spanlab)
    # The linker prefers the shared library, and `-static` would ask too much of some systems.
    [ -z "${3:-}" ] || flags=$(echo "$flags" | sed "s|-lspanlab|$libdir/libspanlab.a|")
    # shellcheck disable=SC2086 # lists of words
    $CC $CFLAGS "$1" $flags -o "$2"
}
prints_mappings() {
    "$@" >mappings
    grep -q '^3 mappings' mappings
    grep -q '^  name = "Mark" \[6, 10)  tax = "350" \[16, 19)$' mappings
}

if [ -n "$(find "$libdir" -name 'libspanlab.so*' -o -name 'libspanlab*.dylib')" ]; then
    build "$examples/embed.c" embed
    prints_mappings env LD_LIBRARY_PATH="$libdir" ./embed
    build host.c host
    finds_its_files env LD_LIBRARY_PATH="$libdir" ./host
fi
if [ -f "$libdir/libspanlab.a" ]; then
    build "$examples/embed.c" embed --static
    prints_mappings ./embed
    # A program that has the library in it knows only the place that was configured.
    build host.c host --static
    [ -n "$destdir" ] || finds_its_files ./host
fi
echo "the installation works"
