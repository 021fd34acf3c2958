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
    yes 'key=12;' | { timeout 60 spanlab --format jsonl "$@" 2>errors; echo $? >status; } | head -n 100000 >rows
    same "$(wc -l <rows)" 100000 && same "$(cat errors)" "" && same "$(cat status)" 0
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

# Each block has megabytes of rows, which is far more than a pipe takes at once.
seq 100000 >numbers
late_reader_gets_all() {
    spanlab --format csv -e '(?<n>\d+)' numbers >rows.csv &&
        spanlab --format csv -e '(?<n>\d+)' numbers | { sleep 0.3; cmp - rows.csv; }
}
check "a reader that starts late gets every byte" late_reader_gets_all
# The reader reads nothing, and keeps the pipe open until spanlab has ended.
stalled_reader_is_timed_out() {
    rm -f status seen
    { yes 123456 | spanlab --timeout 300ms --format csv -e '(?<n>\d+)' 2>errors; echo $? >status; } | {
        for _ in $(seq 600); do
            [ -s status ] && touch seen && break
            sleep 0.1
        done
    }
    [ -e seen ] && grep -q 'time limit' errors
}
check "a reader that stalls does not shut out the time limit" stalled_reader_is_timed_out

appends_to_a_descriptor() {
    echo keep >a
    spanlab -c 'echo "1" > "/dev/fd/3"; echo "2" > "/dev/fd/3"' 3>>a && same "$(echo $(cat a*))" "keep 1 2"
}
check "/dev/fd/3 is written to, not replaced" appends_to_a_descriptor

# The listing has a note, and each round closes another set of the three standard streams.
survives_closed_streams() {
    for closed in '2>&-' '>&-' '<&-' '>&- 2>&-' '<&- 2>&-' '<&- >&- 2>&-'; do
        eval "spanlab -c 'doc \"ab\"; list x{\"a\"} > \"o.csv\"; draw \"a\" > \"o.svg\"' $closed" &&
            same "$(tr -d '\r' <o.csv)" x,x.start,x.end && grep -q '</svg>' o.svg && rm o.csv o.svg || return
    done
}
check "closed standard streams do not mix with files" survives_closed_streams
closed_streams_are_errors() {
    spanlab -e b one.txt >&-
    same $? 2 || return
    spanlab -e b <&-
    same $? 2
}
check "using a closed stream is 2" closed_streams_are_errors

await() {
    for _ in $(seq 3000); do
        "$@" && return
        sleep 0.02
    done
    return 1
}
has_drafts() { [ "$(find . -name '.spanlab-*' | wc -l)" -eq "$1" ]; }
# ends_cleanly SIGNAL: it strikes two redirects deep, while the layout helper runs.
ends_cleanly() {
    mkdir "$1" && cd "$1" || return
    printf '#!/bin/sh\necho $$ >pid.new; mv pid.new pid; exec sleep 100\n' >helper && chmod +x helper
    echo 'draw "a" > "inner.svg"' >inner.span
    echo old >kept.txt
    ulimit -c 0
    SPANLAB_GRAPHVIZ=./helper spanlab -c 'source "inner.span" > "kept.txt"' 2>errors &
    await test -s pid && has_drafts 2 || return
    kill -s "$1" $!
    wait $!
    same "$(kill -l $?)" "$1" && has_drafts 0 && same "$(cat kept.txt errors)" old || return
    ! kill "$(cat pid)"
}
for signal in TERM ALRM USR1 USR2 XCPU; do
    check "SIG$signal leaves no temporary file and no helper" ends_cleanly $signal
done
ends_a_listing_cleanly() {
    mkdir listing && cd listing && echo old >kept.csv && seq 20000 >numbers || return
    spanlab --threads 2 -d numbers -c 'list .* x{.*} .* "z"? > "kept.csv"' &
    await has_drafts 1 && kill $!
    wait $!
    same "$(kill -l $?)" TERM && has_drafts 0 && same "$(cat kept.csv)" old
}
check "SIGTERM during a listing leaves the old file" ends_a_listing_cleanly

# options_mean EXPECTED ARGUMENT...: they give the same output and status as the options in EXPECTED.
options_mean() {
    expected=$1
    shift
    same "$(spanlab "$@" 2>&1; echo $?)" "$(spanlab $expected 2>&1; echo $?)"
}
check "a value may be attached" options_mean "--format csv -e b one.txt" --format=csv -eb one.txt
check "options may follow operands" options_mean "--count -e b one.txt" one.txt -e b --count
check "a switch may have a value" options_mean "--lines=off -e b one.txt" --lines off -e b one.txt
check "letters may be bundled" options_mean --version -Vh
cp one.txt ./--count
check "-- ends the options" options_mean "-e b one.txt" -e b -- --count
check "a value may look like an option" same "$(echo a--b | spanlab --count -e --)" 1
refuses() {
    message=$1
    shift
    exits_with 2 "$@" 2>errors && grep -F -e "$message" errors
}
check "a missing value is named" refuses "--format needs a value" --format
check "a missing value of a letter is named" refuses "-e needs a value" -e
check "a needless value is named" refuses "--count takes no value" --count=1
check "an unknown letter is named" refuses "unknown option -é" -é
check "an ambiguous option is explained" refuses "--command, --count" --co
# The shortest abbreviation of each option of version 1.0, which no later option may take away.
keeps_abbreviations() {
    for pair in com:command re:regex ex:expression d:document i:include ma:max for:format o:offsets \
        pa:page eng:engine enc:encoding me:memory timeo:timeout th:threads col:color pi:pictures; do
        refuses "--${pair#*:} needs a value" "--${pair%:*}" || return
    done
    for pair in cou:count n:no-startup h:help v:version; do
        refuses "--${pair#*:} takes no value" "--${pair%:*}=1" || return
    done
    for pair in l:lines so:sort ra:raw fol:fold su:subsets; do
        options_mean "--${pair#*:}=on -c set" "--${pair%:*}=on" -c set || return
    done
}
check "old abbreviations keep their meaning" keeps_abbreviations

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
