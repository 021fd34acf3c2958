#!/bin/sh
# docs/paper.md leads from each result of the paper to commands, code and examples that exist.
. "$SOURCE_DIR/tests/tap.sh"
page=$SOURCE_DIR/docs/paper.md

# The rows of the tables that have a column for code, which are those with five columns.
rows() {
    awk -F ' *[|] *' 'NF == 7 && $2 !~ /^(-|section$|result$)/' "$page"
}

# quoted_in COLUMN: what stands between backquotes there, one a line.
quoted_in() {
    rows | cut -d '|' -f "$(($1 + 1))" | grep -o '`[^`]*`' | tr -d '`' | sort -u
}

# each_line COMMAND: runs it on the words of each line, and fails if it ever does or none came.
each_line() {
    status=0 count=0
    while read -r line; do
        count=$((count + 1))
        "$1" $line </dev/null || { echo "not found: $line"; status=1; }
    done
    [ "$count" -gt 0 ] && return "$status"
}

has_row() {
    rows | grep -Eq "^\| ([^|]*, )?$1 $2[ ,][^|]*\|[^|]+\| \`[^|]+\| \`[a-z_]+\(\)\` in \`"
}
every_result_has_a_row() {
    {
        printf 'Theorem %s\n' 4.1 4.2 4.3 4.4 4.5 4.6 4.7 4.10 5.1 5.2 5.7 5.8 5.9 5.10 6.1 6.2 6.3 6.4 6.6 6.7
        printf 'Proposition %s\n' 4.8 4.9 5.3 5.4 5.5 5.6 6.5
        printf 'Lemma %s\n' B.1 B.2 D.1
    } | each_line has_row
}

# A definition starts in the first column, and its line does not end the declaration.
defines() {
    grep -Eq "^([A-Za-z].*[ *])?$1\([^;]*$" "$SOURCE_DIR/src/$2"
}
functions_exist() {
    grep -o '`[A-Za-z0-9_]*()` in `[^`]*`' "$page" >named
    same "$(wc -l <named)" "$(grep -o '`[A-Za-z0-9_]*()`' "$page" | wc -l)" &&
        sed 's/^`\(.*\)()` in `\(.*\)`$/\1 \2/' named | each_line defines
}

is_file() {
    [ -f "$SOURCE_DIR/src/$1" ] || [ -f "$SOURCE_DIR/$1" ]
}
files_exist() {
    grep -Eo '`[a-z_/]+\.(c|h|sh)`' "$page" | tr -d '`' | each_line is_file
}

is_example() {
    [ -f "$SOURCE_DIR/examples/$1.span" ]
}
examples_exist() {
    quoted_in 5 | each_line is_example
}

# The answer of `is` may be no, which is status 1.
is_command() {
    case $1 in
    is) spanlab -c "$* \"a\"" || [ $? -eq 1 ] ;;
    set) spanlab -c "$*" ;;
    *) spanlab -c "help $1" ;;
    esac >/dev/null
}
commands_exist() {
    quoted_in 3 | each_line is_command
}

check "every theorem, proposition and lemma leads to a command and a function" every_result_has_a_row
check "each function is defined in the file named" functions_exist
check "each file exists" files_exist
check "each example exists" examples_exist
check "each command exists" commands_exist
