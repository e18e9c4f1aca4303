dnl Automake needs the lists of sources, also when autoreconf runs it in a fresh clone.
m4_syscmd([sh unix/bootstrap sources])dnl
AC_INIT([thermoclock], [1.0.0])
AC_CONFIG_SRCDIR([generic/tcl/init.c])
AC_CONFIG_AUX_DIR([unix/generated])
AC_CONFIG_MACRO_DIRS([unix/m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar serial-tests -Wall -Wno-portability])
AM_SILENT_RULES([yes])
# unix/bootstrap, not make, regenerates the build files.
AM_MAINTAINER_MODE([disable])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
THERMOCLOCK_TCL

AC_SEARCH_LIBS([exp], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
AC_CHECK_HEADER([zlib.h], [], [AC_MSG_ERROR([zlib's headers are missing (zlib1g-dev)])])
AC_SEARCH_LIBS([inflate], [z], [], [AC_MSG_ERROR([zlib is missing (zlib1g-dev)])])
PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([make check needs Check (package check)])])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR_FLAGS], [-Werror])])

AC_ARG_ENABLE([sanitizers],
    [AS_HELP_STRING([--enable-sanitizers], [build with address and undefined-behaviour checks])])
AS_IF([test "$enable_sanitizers" = yes], [AC_SUBST([SANITIZER_FLAGS],
    ["-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"])])
AM_CONDITIONAL([SANITIZED], [test "$enable_sanitizers" = yes])

AC_CONFIG_FILES([Makefile pkgIndex.tcl:unix/pkgIndex.tcl.in])
AC_OUTPUT

dnl unix/bootstrap stops reading here. Autoreconf reads on, and would replace the configure that git
dnl holds. So it writes that very script: after the first line, m4_exit discards all of Autoconf's text.
m4_divert_text([BINSH],
[# Runs the configure script that Autoconf makes of configure.ac, making it first in a git clone.
# The end of configure.ac holds this text too.
set -e
top=$(dirname "$0")
sh "$top/unix/bootstrap"
exec sh "$top/unix/generated/configure" --srcdir="$top" "$@"])dnl
m4_exit([0])
