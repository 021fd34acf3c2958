#!/bin/sh
# Outside base/portable.c, the source needs only POSIX. The compiler sees to most of that, since it is
# not shown the C library's extensions. These are the ones that glibc and musl show regardless.
. "$SOURCE_DIR/tests/tap.sh"
cd "$SOURCE_DIR/src" || exit 2
files=$(ls ./*/*.[ch] | grep -v base/portable.c)

# none_has PATTERN [EXCEPT]: no line of code matches, but perhaps in the files that EXCEPT matches.
none_has() {
    # shellcheck disable=SC2086 # a list of words
    ! grep -nE "$1" $files | grep -vE '^[^ ]* +(/?\*|//)' | grep -vE "^\./(${2:-none})"
}

standard='assert|ctype|errno|float|inttypes|limits|locale|math|setjmp|signal|stdalign|stdarg|stdatomic'
standard="$standard|stdbool|stddef|stdint|stdio|stdlib|stdnoreturn|string|time|wchar|wctype"
posix='dirent|fcntl|fnmatch|glob|iconv|langinfo|poll|pthread|pwd|sched|spawn|strings|termios|unistd'
posix="$posix|sys/(mman|resource|select|socket|stat|time|types|wait)"
checked='uni[a-z]+|readline/[a-z]+|installation|immintrin|arm_neon'
checked=$checked$(sed -n 's/^AC_CHECK_HEADER(.\([a-z]*\)\.h.*/|\1/p' ../configure.ac | tr -d '\n')
# The helper has libraries of its own, and its headers are checked by configure.
includes_only_known_headers() {
    # shellcheck disable=SC2086 # a list of words
    ! grep -n '# *include *<' $files | grep -v '^./graphviz/' | grep -vE "<($standard|$posix|$checked)\.h>"
}
check "headers are C's, POSIX's, or ones that configure checks" includes_only_known_headers
check "no file asks for extensions" none_has '_(GNU|DEFAULT|BSD|DARWIN_C)_SOURCE'
check "no file asks which system this is" none_has '__(linux|GLIBC|FreeBSD|unix)__'
check "no constant beyond POSIX" none_has \
    '\b(_SC_(NPROCESSORS|PHYS|AVPHYS|LEVEL)[A-Z0-9_]*|SOCK_(CLOEXEC|NONBLOCK)|MSG_DONTWAIT|POLLRDHUP|MAP_ANON[A-Z]*)\b'
check "the environment is named in one place" none_has '\benviron\b'
check "no field beyond POSIX" none_has '\b(ru_maxrss|d_type|tm_gmtoff)\b'
check "nothing depends on /proc" none_has '"/proc' base/draft.c
check "threads start in one place" none_has '\bpthread_create\(' base/thread.c
check "nothing that macOS lacks" none_has \
    '\b(pthread_(barrier|spin)_[a-z]+|pthread_mutex_timedlock|pthread_condattr_setclock|sem_init|clock_nanosleep|posix_f(advise|allocate)|sigtimedwait|fdatasync|timer_create)\('
