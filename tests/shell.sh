#!/bin/sh
# spanlab among other programs: exit statuses, pipes, and completion in Bash.
. "$SOURCE_DIR/tests/tap.sh"
printf 'ab\n' >one.txt
printf 'bb' >'t wo.txt'

exits_with() {
    expected=$1
    shift
    spanlab "$@"
    same $? "$expected"
}
check "a match is 0" exits_with 0 -e b one.txt
check "no match is 1" exits_with 1 -e z one.txt
check "a count of none is 1" exits_with 1 --count -x '"z"' one.txt
check "a failed assert is 1" exits_with 1 -c 'assert sat [^\s\S]; echo "goes on"'
check "a question's no is 0" exits_with 0 -c 'sat [^\s\S]'
check "a syntax error is 2" exits_with 2 -c 'print ('
check "a missing file is 2" exits_with 2 -e b one.txt missing.txt
check "an unknown option is 2" exits_with 2 --fromat csv

full_disk() {
    spanlab -e b one.txt >/dev/full
    same $? 2
}
check "a full disk is 2" full_disk
check "counts are summed over files" same "$(spanlab --count -e b one.txt 't wo.txt')" 3
check "--max holds over all files" same "$(spanlab --max 2 --format jsonl -e b one.txt 't wo.txt' | grep -c @file)" 2

# The input never ends, so spanlab ends only if it streams and then notices the closed pipe.
endless() {
    yes 'key=12;' | timeout 60 spanlab --format jsonl "$@" 2>errors | head -n 100000 >rows
    same "$(wc -l <rows)" 100000 && same "$(cat errors)" ""
}
check "an endless pipe streams" endless -e '=(?<n>\d+);'
check "an endless pipe streams by lines" endless --lines -x '.* "=" n{[0-9]+} ";"'

# The writer holds the pipe open until it has seen the row.
answers_at_once() {
    rm -f row seen
    {
        echo 'key=12;'
        for _ in $(seq 600); do
            [ -s row ] && touch seen && break
            sleep 0.1
        done
    } | spanlab --format jsonl "$@" >row
    [ -e seen ]
}
check "a row appears before the input ends" answers_at_once -e '=(?<n>\d+);'
check "a line's row appears before the input ends" answers_at_once --lines -e '(?<n>\d+);$'

as_a_program() {
    printf '#!/usr/bin/env spanlab\r\necho "hello"' >hello.span
    same "$(spanlab hello.span)" hello && same "$(spanlab <hello.span)" hello
}
check "a script runs from a path and from standard input" as_a_program

completes() {
    expected=$1
    shift
    same "$(bash -c '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _spanlab spanlab; echo "${COMPREPLY[*]}"' \
        "$SOURCE_DIR/share/spanlab.bash" spanlab "$@")" "$expected"
}
check "Bash completes options" completes "--fold --format" --fo
check "Bash completes values" completes 'jsonl json' --format j
check "Bash completes values after =" completes "auto paper" --engine =
check "Bash leaves paths to its default" completes "" --lines on
