#!/bin/sh
# run.sh DIR SECONDS TARGET... builds the fuzzer in DIR and runs each target from the kept cases.
# What it finds is left in DIR; once that is fixed, add the smallest form of it to cases/.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$1"
cd "$1"
seconds=$2
shift 2
flags='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all'
[ -f Makefile ] || "$here/../../configure" -q CC=clang CFLAGS="$flags -fsanitize=fuzzer-no-link"
make -s -j2 spanlab-fuzz
for target; do
    mkdir -p "corpus/$target"
    FUZZ_TARGET=$target ./spanlab-fuzz -max_total_time="$seconds" -max_len=600 -timeout=10 \
        -dict="$here/dictionary" -artifact_prefix="$target-" -print_final_stats=1 \
        "corpus/$target" "$here/cases/$target"
done
