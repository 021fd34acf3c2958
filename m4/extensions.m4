dnl SPANLAB_POSIX
dnl Sets FEATURE_CPPFLAGS, to see POSIX.1-2008 under -std=c11. glibc and musl then show no more than
dnl that, so a use of an extension does not compile. macOS and the BSDs show all unasked, and asking
dnl there would hide SIGWINCH.
AC_DEFUN([SPANLAB_POSIX], [
  AC_CACHE_CHECK([whether POSIX must be asked for], [spanlab_cv_ask_for_posix], [
    spanlab_usual_cflags=$CFLAGS
    CFLAGS="$CFLAGS -std=c11"
    AC_COMPILE_IFELSE([AC_LANG_PROGRAM([@%:@include <stdlib.h>], [(void)realpath; (void)mkdtemp;])],
      [spanlab_cv_ask_for_posix=no], [spanlab_cv_ask_for_posix=yes])
    CFLAGS=$spanlab_usual_cflags])
  AS_IF([test $spanlab_cv_ask_for_posix = yes], [FEATURE_CPPFLAGS=-D_XOPEN_SOURCE=700])
  AC_SUBST([FEATURE_CPPFLAGS])
])

dnl SPANLAB_EXTENSION(NAME, HEADERS, STATEMENTS)
dnl Defines HAVE_NAME if the statements compile and link. A function that a header does not declare,
dnl or declares with other parameters, does not count.
AC_DEFUN([SPANLAB_EXTENSION], [
  AC_CACHE_CHECK([for m4_tolower([$1])], [spanlab_cv_$1],
    [AC_LINK_IFELSE([AC_LANG_PROGRAM([#define _GNU_SOURCE 1
m4_foreach_w([header], [$2], [@%:@include <header>
])], [$3])], [spanlab_cv_$1=yes], [spanlab_cv_$1=no])])
  AS_IF([test "$spanlab_cv_$1" = yes], [AC_DEFINE([HAVE_$1])])
])

dnl SPANLAB_EXTENSIONS
dnl Looks for all that src/base/portable.c can use beyond POSIX.
AC_DEFUN([SPANLAB_EXTENSIONS], [
  SPANLAB_EXTENSION([MEMRCHR], [string.h], [void *(*volatile f)(const void *, int, size_t) = memrchr; return !f;])
  SPANLAB_EXTENSION([MEMMEM], [string.h],
    [void *(*volatile f)(const void *, size_t, const void *, size_t) = memmem; return !f;])
  SPANLAB_EXTENSION([AFFINITY], [pthread.h sched.h],
    [cpu_set_t set; (void)pthread_setaffinity_np; (void)sched_getcpu;
     sched_getaffinity(0, sizeof set, &set); pthread_getaffinity_np(pthread_self(), sizeof set, &set);
     return sched_getcpu() + CPU_COUNT(&set);])
  SPANLAB_EXTENSION([PTHREAD_GETATTR_NP], [pthread.h],
    [pthread_attr_t attributes; return (&pthread_getattr_np)(pthread_self(), &attributes);])
  SPANLAB_EXTENSION([SC_NPROCESSORS_ONLN], [unistd.h], [return !sysconf(_SC_NPROCESSORS_ONLN);])
  SPANLAB_EXTENSION([SC_PHYS_PAGES], [unistd.h], [return !sysconf(_SC_PHYS_PAGES);])
  SPANLAB_EXTENSION([RU_MAXRSS], [sys/resource.h], [static struct rusage usage; return !usage.ru_maxrss;])
  SPANLAB_EXTENSION([MADV_HUGEPAGE], [sys/mman.h], [return madvise(0, 0, MADV_HUGEPAGE);])
  SPANLAB_EXTENSION([MALLOPT], [malloc.h], [return mallopt(M_TOP_PAD, M_MMAP_THRESHOLD + M_TRIM_THRESHOLD);])
  SPANLAB_EXTENSION([RWF_NOWAIT], [sys/uio.h], [return !pwritev2(1, 0, 0, -1, RWF_NOWAIT);])
  SPANLAB_EXTENSION([F_SETPIPE_SZ], [fcntl.h], [return fcntl(1, F_SETPIPE_SZ, fcntl(1, F_GETPIPE_SZ));])
  SPANLAB_EXTENSION([TIOCGWINSZ], [sys/ioctl.h], [struct winsize size; return ioctl(0, TIOCGWINSZ, &size);])
  SPANLAB_EXTENSION([SOCK_CLOEXEC], [sys/socket.h], [return !SOCK_CLOEXEC;])
  SPANLAB_EXTENSION([LISTXATTR], [sys/xattr.h], [return !listxattr("", 0, 0);])
  SPANLAB_EXTENSION([NSGETENVIRON], [crt_externs.h], [return !_NSGetEnviron();])
  SPANLAB_EXTENSION([NSGETEXECUTABLEPATH], [mach-o/dyld.h], [return _NSGetExecutablePath(0, 0);])
  AC_SEARCH_LIBS([dladdr], [dl])
  SPANLAB_EXTENSION([DLADDR], [dlfcn.h], [Dl_info found; return dladdr("", &found);])
  dnl Whether /proc is mounted can only be seen when the program runs.
  AS_CASE([$host_os], [linux* | cygwin*], [AC_DEFINE([HAVE_PROC_SELF])])
])
