#!/bin/sh
# Each vector loop agrees with its portable twin, on this processor and on an emulated ARM.
. "$SOURCE_DIR/tests/tap.sh"
loops='engine/teddy.c render/csv_field.h text/bytes.c winner/flags.c'
cross=aarch64-linux-gnu-gcc

# build_twins PROGRAM COMPILER...: the headers of libunistring are the same for every processor.
build_twins() {
    program=$1
    shift
    "$@" -std=c11 -O2 -D_XOPEN_SOURCE=700 -I"$SOURCE_DIR/src" -idirafter /usr/include -o "$program" \
        "$SOURCE_DIR/tests/vectors/twins.c" "$SOURCE_DIR/src/engine/teddy.c" "$SOURCE_DIR/src/text/bytes.c" \
        "$SOURCE_DIR/src/winner/flags.c" "$SOURCE_DIR/src/render/cells.c" -ffunction-sections -Wl,--gc-sections
}

files_with_vectors() {
    cd "$SOURCE_DIR/src" && grep -lE 'text/vector\.h|immintrin|arm_neon' -- */*.[ch] | grep -v text/vector.h | xargs
}

# Status 77 says that the processor has no vectors.
agree_here() {
    # shellcheck disable=SC2086 # lists of words
    build_twins here $CC $CFLAGS && { ./here || [ $? = 77 ]; }
}

agree_on_arm() {
    build_twins arm $cross -static -Wall -Wextra -Wconversion -Werror && qemu-aarch64 ./arm
}

check "the comparison covers every file with vector code" same "$(files_with_vectors)" "$loops"
check "the twins agree on this processor" agree_here
if command -v $cross >/dev/null && command -v qemu-aarch64 >/dev/null; then
    check "the twins agree with NEON" agree_on_arm
else
    skip "the twins agree with NEON" "needs $cross and qemu-aarch64, which ./bootstrap check installs"
fi
