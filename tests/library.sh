#!/bin/sh
# The built libraries as a linker sees them: which names they give, and which they ask for.
. "$SOURCE_DIR/tests/tap.sh"
header=$SOURCE_DIR/src/api/spanlab.h
static=$BUILD_DIR/.libs/libspanlab.a
shared=$BUILD_DIR/.libs/libspanlab.so

declared=$(grep -o 'spanlab_[a-z_]*(' "$header" | tr -d '(' | sort -u)
# Names that start with an underscore are the compiler's and the linker's.
defines_only_the_interface() {
    same "$(nm -P -g "$@" | awk 'NF > 2 && $2 !~ /^[Uwv]$/ && $1 !~ /^_/ { print $1 }' | sort)" "$declared"
}
is_documented() {
    for function in $declared; do
        grep -q "^\.Fn $function " "$SOURCE_DIR/man/spanlab.3" || { echo "no $function"; return 1; }
    done
    for constant in $(grep -o 'SPANLAB_[A-Z_]*' "$header" | grep -vx SPANLAB_H); do
        grep -qw "$constant" "$SOURCE_DIR/man/spanlab.3" || { echo "no $constant"; return 1; }
    done
}
check "the manual has every function and constant" is_documented

# never_uses NAMES: of functions and variables, as an extended regex.
never_uses() {
    nm -P -u "$BUILD_DIR/sealed.o" >used && grep -q '^_*malloc ' used &&
        ! grep -E "^_*($1)(_chk|64)? " used
}
check "it never exits" never_uses 'exit|Exit|quick_exit|atexit|err|errx|error|assert_fail|raise'
check "it never prints" never_uses 'stdin|stdout|stderr|v?printf|puts|putchar|perror|warnx?|syslog'
check "it handles no signal" never_uses 'signal|sysv_signal|sigaction|sigprocmask|alarm|setitimer'
check "it changes nothing of the process" never_uses \
    'umask|f?chdir|setenv|unsetenv|putenv|setlocale|setrlimit|fork|wait|gmp_set_memory_functions'
check "it uses none of the C library's hidden state" never_uses \
    'getpwnam|getpwuid|strtok|s?rand|s?random|localtime|gmtime|getopt|getopt_long|dirname|basename'
check "it uses neither Readline nor Graphviz" never_uses 'readline|rl_.*|add_history|gv[A-Z].*|agread'

cat >host.c <<'END'
#include <spanlab.h>
#include <stddef.h>

static int calls;
void sort(void) { calls++; }
void put(void) { calls++; }
void fail(void) { calls++; }
void allocate(void) { calls++; }
void evaluate(void) { calls++; }

int main(void) {
    spanlab_session *session = spanlab_open(0);
    const spanlab_status good = spanlab_run(session, "doc \"ab\"; assert count .* x{.} .* = 2", NULL, NULL);
    const spanlab_status bad = spanlab_run(session, "print (", NULL, NULL);
    spanlab_close(session);
    return good != SPANLAB_OK || bad != SPANLAB_ERROR || calls != 0;
}
END
cp host.c host.cpp
# hosts COMPILER SOURCE LIBRARY: a program with names like ours links, works, and hears nothing.
hosts() {
    # shellcheck disable=SC2086 # lists of words
    $1 $CFLAGS -pedantic -Wall -Wextra -Werror -I"${header%/*}" "$2" "$3" $LDFLAGS $LIBS -pthread -o host &&
        LD_LIBRARY_PATH=$BUILD_DIR/.libs ./host >said 2>&1 && same "$(cat said)" ""
}
# Every thread of the host pays for thread-local storage, out of its stack.
has_little_thread_storage() {
    size=$(objdump -p "$shared" | sed -n '/^ *TLS /{n;s/.*memsz \([^ ]*\).*/\1/p;}')
    [ $((size)) -gt 0 ] && [ $((size)) -le 512 ] || { echo "it has $((size)) bytes"; return 1; }
}
needs_no_readline() {
    objdump -p "$shared" >headers && grep -q 'NEEDED.*libc\.' headers && ! grep -E 'readline|libgvc' headers
}

if [ -f "$static" ] && [ "$(uname)" != Darwin ]; then
    check "the static library defines only the interface" defines_only_the_interface "$static"
    check "a C99 program links the static library" hosts "$CC -std=c99" host.c "$static"
else
    skip "the static library" "it is not built, or not ELF"
fi
if [ -f "$shared" ]; then
    check "the shared library defines only the interface" defines_only_the_interface -D "$shared"
    check "the shared library links neither Readline nor Graphviz" needs_no_readline
    check "it has little thread-local storage" has_little_thread_storage
    if [ "$CC" != "${CC%gcc}" ] && command -v g++ >/dev/null; then
        check "a C++ program links the shared library" hosts "g++ -std=c++11" host.cpp "$shared"
    else
        check "a C program links the shared library" hosts "$CC" host.c "$shared"
    fi
else
    skip "the shared library" "it is not built, or not ELF"
fi

is_a_real_program() {
    [ "$(head -c 2 "$BUILD_DIR/spanlab")" != '#!' ] && ! objdump -p "$BUILD_DIR/spanlab" | grep 'NEEDED.*libspanlab'
}
check "the program needs no wrapper and no libspanlab" is_a_real_program
