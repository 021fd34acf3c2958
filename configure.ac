AC_PREREQ([2.69])
AC_INIT([spanlab], [1.0.0])
AC_CONFIG_SRCDIR([src/repl/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects no-define -Wall -Wno-portability])
AM_SILENT_RULES([yes])

dnl ---- Tools ----

AC_PROG_CC
AM_PROG_AR
AC_PROG_AWK
AC_PROG_LN_S
AC_SYS_LARGEFILE
PKG_PROG_PKG_CONFIG
LT_INIT

dnl How the library's objects are compiled, and joined into one (see library.am).
AC_SUBST([PIC_CFLAGS], [$lt_prog_compiler_pic])
AC_CHECK_TOOLS([OBJCOPY], [objcopy llvm-objcopy], [false])
AS_CASE([$host_os], [darwin*], [OBJCOPY=:])
AS_IF([test "$OBJCOPY" = false],
  [AC_MSG_ERROR([spanlab needs objcopy (Debian and Ubuntu: binutils)])])
dnl Under link-time optimisation GCC must be told to give machine code, whose names objcopy can hide.
AS_CASE([" $CFLAGS $LDFLAGS"], [*" -flto"*],
  [AS_IF([$CC -flinker-output=nolto-rel -E - </dev/null >/dev/null 2>&1],
    [JOIN_FLAGS=-flinker-output=nolto-rel])])
AC_SUBST([JOIN_FLAGS])

dnl ---- Libraries. What goes into LIBS is linked into libspanlab, and named in spanlab.pc. ----

AC_DEFUN([SPANLAB_NEED], [AC_MSG_ERROR([spanlab needs $1 (Debian and Ubuntu: $2)])])

AC_SEARCH_LIBS([pthread_create], [pthread], [], [SPANLAB_NEED([POSIX threads], [libc6-dev])])
AC_SEARCH_LIBS([hypot], [m])
dnl GNU libiconv's header renames its functions.
AC_SEARCH_LIBS([iconv_open], [iconv], [],
  [AC_SEARCH_LIBS([libiconv_open], [iconv], [], [SPANLAB_NEED([iconv], [libc6-dev])])])
AC_CHECK_HEADER([unictype.h], [], [SPANLAB_NEED([libunistring], [libunistring-dev])])
AC_SEARCH_LIBS([uc_width], [unistring], [], [SPANLAB_NEED([libunistring], [libunistring-dev])])
AC_CHECK_HEADER([gmp.h], [], [SPANLAB_NEED([GMP], [libgmp-dev])])
AC_SEARCH_LIBS([__gmpz_roinit_n], [gmp], [], [SPANLAB_NEED([GMP 6], [libgmp-dev])])
AC_CHECK_HEADER([expat.h], [], [SPANLAB_NEED([Expat], [libexpat1-dev])])
AC_SEARCH_LIBS([XML_StopParser], [expat], [], [SPANLAB_NEED([Expat], [libexpat1-dev])])
AC_CHECK_HEADER([zlib.h], [], [SPANLAB_NEED([zlib], [zlib1g-dev])])
AC_SEARCH_LIBS([inflate], [z], [], [SPANLAB_NEED([zlib], [zlib1g-dev])])

dnl For the program, the helper and the tests alone.
PKG_CHECK_MODULES([READLINE], [readline >= 7], [], [SPANLAB_NEED([GNU Readline 7], [libreadline-dev])])
dnl Readline passes on ncurses' choice of standard, which would override ours.
READLINE_CFLAGS=`echo " $READLINE_CFLAGS" | sed 's/ -D_[[A-Z_]]*_SOURCE[[^ ]]*//g'`
PKG_CHECK_MODULES([GRAPHVIZ], [libgvc libcgraph], [], [SPANLAB_NEED([Graphviz], [libgraphviz-dev])])
PKG_CHECK_MODULES([PANGO], [pangocairo >= 1.44 cairo-pdf cairo-png], [],
  [SPANLAB_NEED([Pango and Cairo], [libpango1.0-dev])])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [],
  [AC_MSG_WARN([make check needs cmocka (Debian and Ubuntu: libcmocka-dev)])])
PKG_CHECK_MODULES([BACKTRACKERS], [libpcre2-8 oniguruma], [],
  [AC_MSG_WARN([make check needs PCRE2 and Oniguruma (Debian and Ubuntu: libpcre2-dev libonig-dev)])])

dnl ---- The system ----

SPANLAB_POSIX
AC_ARG_ENABLE([extensions],
  [AS_HELP_STRING([--disable-extensions], [use nothing beyond POSIX, to test the fallbacks])])
AS_IF([test "x$enable_extensions" != xno], [SPANLAB_EXTENSIONS])

dnl ---- For developers ----

AC_ARG_ENABLE([strict],
  [AS_HELP_STRING([--enable-strict], [make the warnings about the source errors, as CI does])])
WARNING_CFLAGS="-Wall -Wextra"
AS_IF([test "x$enable_strict" = xyes],
  [WARNING_CFLAGS="$WARNING_CFLAGS -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Werror"])
AC_SUBST([WARNING_CFLAGS])

AC_ARG_ENABLE([checks],
  [AS_HELP_STRING([--enable-checks], [check the costly invariants too, and abort on a broken one])])
AS_IF([test "x$enable_checks" = xyes], [CHECKS_CPPFLAGS=-DSPANLAB_CHECKS])
AC_SUBST([CHECKS_CPPFLAGS])

dnl The program finds its data beside itself in the build tree.
AC_CONFIG_COMMANDS([share], [test -e share || $LN_S "$srcdir/share" share], [LN_S='$LN_S'])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
