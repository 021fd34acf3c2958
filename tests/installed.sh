#!/bin/sh
# make installcheck: the installed program, the argument, finds its helper and its data.
set -e
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export HOME="$work" XDG_STATE_HOME="$work"
"$1" -c 'doc "ab"; assert count x{.} y{.} = 1
    draw x{"a"} > "a.svg"; trace x{.*} > "run.html"; tutorial 1' >lesson
grep -q '<svg' a.svg
grep -q '<svg' run.html
grep -q 'Task 1' lesson
