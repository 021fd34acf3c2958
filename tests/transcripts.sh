#!/bin/sh
# Runs the transcripts in tests/transcripts, the README, docs/ and the man pages on the real program.
# A transcript is a literal block that starts with `spanlab> ` or `$ `. Its other lines are the
# expected output, standard error included.
. "$SOURCE_DIR/tests/tap.sh"

# Writes LINE.span or LINE.sh, and LINE.expected, for the transcript that starts at each LINE.
split_transcripts() {
    awk '
        /^(```|\.Bd|\.Ed)/ { inside = !inside; roff = /^\.Bd/; first = 1; commands = ""; next }
        !inside { next }
        roff { gsub(/\\e/, "\\"); gsub(/\\&/, "") }
        first {
            first = 0
            commands = /^spanlab> / ? FNR ".span" : /^\$ / ? FNR ".sh" : ""
            expected = FNR ".expected"
            if (commands != "") printf "" >expected
        }
        commands == "" { next }
        commands ~ /span$/ && /^(spanlab>|     \.\.\.) / { print substr($0, 10) >commands; next }
        commands ~ /sh$/ && (continued || sub(/^\$ /, "")) { print >commands; continued = /\\$/; next }
        { print >expected }
    ' "$1"
}

# The explanation that ends the JSON of `why` is long, so a transcript may leave it out.
as_shown_in() {
    if grep -q '"explanation":' "$1"; then cat; else sed 's/,"explanation":.*}$/}/'; fi
}

replay() {
    mkdir "$1" && cd "$1" || return
    if [ -f "../$1.span" ]; then spanlab "../$1.span"; else sh "../$1.sh"; fi 2>&1 |
        tr -d '\r' | as_shown_in "../$1.expected" | diff -u "../$1.expected" -
}

for file in "$SOURCE_DIR"/tests/transcripts/*.md "$SOURCE_DIR"/README.md "$SOURCE_DIR"/docs/*.md "$SOURCE_DIR"/man/*; do
    cd "$(mktemp -d "$work/XXXXXX")" || exit 2
    split_transcripts "$file"
    for line in $(ls | sed -n 's/\.expected$//p' | sort -n); do
        if grep -qs '^parallel ' "$line.sh" && ! parallel --version 2>/dev/null | grep -q GNU; then
            skip "${file##*/}:$line" "GNU Parallel is not installed"
        else
            check "${file##*/}:$line" replay "$line"
        fi
    done
done

for example in "$SOURCE_DIR"/examples/*.span; do
    check "${example##*/}" spanlab "$example"
done
