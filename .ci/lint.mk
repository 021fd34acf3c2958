# Checks of each source that write no object. This is read after build/Makefile, for its flags.
sources = $(patsubst $(srcdir)/%,%,$(wildcard $(srcdir)/src/*/*.c))
test_sources = $(patsubst $(srcdir)/%,%,$(wildcard $(srcdir)/tests/*.c $(srcdir)/tests/*/*.c $(srcdir)/examples/*.c))

flags = -std=c11 $(DEFS) -Ilint -I$(srcdir)/src/api $(AM_CPPFLAGS) $(more_flags)
tidy/src/repl/% musl/src/repl/%: more_flags = $(spanlab_CPPFLAGS)
tidy/src/graphviz/% musl/src/graphviz/%: more_flags = $(spanlab_graphviz_CPPFLAGS)
tidy/tests/%: more_flags = $(TEST_CPPFLAGS) $(libsupport_a_CPPFLAGS)

# The build's own copy changes while the installation is being tested.
lint/installation.h:
	mkdir -p lint
	printf '#define %s ""\n' BINDIR LIBDIR PKGDATADIR PKGLIBEXECDIR HELPER_NAME >$@

tidy: $(addprefix tidy/,$(sources) $(test_sources))
tidy/%: lint/installation.h
	said=$$(clang-tidy --quiet $(srcdir)/$* -- $(flags) 2>&1) || { echo "$$said"; false; }

# Against musl's headers, with the strict warnings. The other libraries' headers lie among glibc's, so
# that folder comes last; a header that only glibc has then fails for want of glibc's <features.h>.
musl_headers = -nostdinc -isystem $(wildcard /usr/include/*-linux-musl*) \
  -isystem $(shell $(CC) -print-file-name=include) \
  -idirafter /usr/include/$(shell $(CC) -print-multiarch) -idirafter /usr/include
strict = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Werror

musl: $(addprefix musl/,$(sources)) musl-fallbacks
# configure has looked at glibc, and would not find mallopt() or pwritev2() in this musl.
musl/%: lint/installation.h
	$(CC) -fsyntax-only $(musl_headers) $(strict) $(flags) -UHAVE_MALLOPT -UHAVE_RWF_NOWAIT $(srcdir)/$*
musl-fallbacks:
	$(CC) -fsyntax-only $(musl_headers) $(strict) -std=c11 $(AM_CPPFLAGS) $(srcdir)/src/base/portable.c
