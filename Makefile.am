ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = $(FEATURE_CPPFLAGS) $(CHECKS_CPPFLAGS) -I$(srcdir)/src
AM_CFLAGS = -std=c11 -pthread $(PIC_CFLAGS) -fvisibility=hidden $(WARNINGS)
ARFLAGS = cr
CLEANFILES =

bin_PROGRAMS = spanlab
pkglibexec_PROGRAMS = spanlab-graphviz

library_sources =
include src/sources.am
include library.am

spanlab_SOURCES = \
  src/repl/arguments.c src/repl/arguments.h \
  src/repl/candidates.c src/repl/candidates.h \
  src/repl/completion.c src/repl/completion.h \
  src/repl/editor.c src/repl/editor.h \
  src/repl/history.c src/repl/history.h \
  src/repl/main.c \
  src/repl/options.c src/repl/options.h \
  src/repl/prompt.c src/repl/prompt.h \
  src/repl/signals.c src/repl/signals.h
spanlab_CPPFLAGS = $(AM_CPPFLAGS) $(READLINE_CFLAGS)
spanlab_LDADD = libinternal.a $(READLINE_LIBS)

# Graphviz's and Pango's headers are not ours to warn about.
spanlab_graphviz_SOURCES = src/graphviz/graphs.c src/graphviz/helper.h src/graphviz/main.c \
  src/graphviz/paint.c
spanlab_graphviz_CPPFLAGS = $(AM_CPPFLAGS) `echo ' $(GRAPHVIZ_CFLAGS) $(PANGO_CFLAGS)' | sed 's/ -I/ -isystem /g'`
spanlab_graphviz_LDADD = $(GRAPHVIZ_LIBS) $(PANGO_LIBS)

dist_pkgdata_DATA = share/slides.html share/trace.html
lessondir = $(pkgdatadir)/tutorial
dist_lesson_DATA = \
  share/tutorial/01-spans.lesson \
  share/tutorial/02-all-matches.lesson \
  share/tutorial/03-partial-mappings.lesson \
  share/tutorial/04-automata.lesson \
  share/tutorial/05-determinisation.lesson \
  share/tutorial/06-stepping.lesson \
  share/tutorial/07-rules.lesson \
  share/tutorial/08-algebra.lesson \
  share/tutorial/09-containment.lesson \
  share/tutorial/10-your-own-regexes.lesson \
  share/tutorial/11-debugging-a-log.lesson
exampledir = $(docdir)/examples
dist_example_DATA = \
  examples/automata-course.span \
  examples/debugging-a-log.span \
  examples/debugging-story.span \
  examples/dna-motifs.span \
  examples/embed.c \
  examples/lists-and-samples.span \
  examples/optional-fields.span \
  examples/paper-automata.span \
  examples/paper-rule-rewriting.span \
  examples/paper-rules.span \
  examples/paper-sellers.span \
  examples/paper-spans.span \
  examples/reduction-dnf-containment.span \
  examples/reduction-hamiltonian-path.span \
  examples/reduction-sat-to-dag-rule.span \
  examples/reduction-sat-to-span-regex.span

gradingdir = $(exampledir)/grading
dist_grading_DATA = \
  examples/grading/week-3.sheet \
  examples/grading/ada.span \
  examples/grading/ben.span \
  examples/grading/cleo.span \
  examples/grading/dev.span

dist_man_MANS = man/spanlab.1 man/spanlab.3 man/spanlab.7
dist_doc_DATA = README.md docs/architecture.md docs/limits.md docs/paper.md docs/performance.md \
  docs/course.md docs/entry.svg docs/look-around.md docs/testing.md
completiondir = $(datadir)/bash-completion/completions

install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(completiondir)'
	$(INSTALL_DATA) $(srcdir)/share/spanlab.bash '$(DESTDIR)$(completiondir)/spanlab'

uninstall-local:
	rm -f '$(DESTDIR)$(completiondir)/spanlab'

EXTRA_DIST = README bootstrap share/spanlab.bash src/api/spanlab.pc.in src/text/script_table.pl \
  $(SHELL_TESTS) tests/tap.sh tests/installed.sh \
  tests/pictures.sh tests/page_driver.html tests/slides_driver.html tests/fixtures tests/transcripts \
  tests/bench tests/vectors tests/fuzz/run.sh tests/fuzz/dictionary tests/fuzz/cases

distclean-local:
	test ! -L share || rm share

include tests/tests.am
include tests/sources.am

# make bench [PEER=COMMAND] [BENCH_DOCUMENTS=DIR]; see docs/performance.md.
BENCH_DOCUMENTS = bench-documents
BENCH_TOOLS = bench-delay bench-pcre2-count bench-pcre2-extract bench-onig-extract bench-hyperscan-count
EXTRA_PROGRAMS = $(BENCH_TOOLS) spanlab-fuzz
bench_delay_SOURCES = tests/bench/delay.c
bench_delay_LDADD = libinternal.a
bench_pcre2_count_SOURCES = tests/bench/pcre2_count.c
bench_pcre2_count_LDADD = -lpcre2-8
bench_pcre2_extract_SOURCES = tests/bench/pcre2_extract.c
bench_pcre2_extract_LDADD = -lpcre2-8
bench_onig_extract_SOURCES = tests/bench/onig_extract.c
bench_onig_extract_LDADD = -lonig
bench_hyperscan_count_SOURCES = tests/bench/hyperscan_count.c
bench_hyperscan_count_LDADD = $(HYPERSCAN_LIBS)
CLEANFILES += $(EXTRA_PROGRAMS)

bench: all
	$(srcdir)/bootstrap install-packages libpcre2-dev libonig-dev ripgrep python3 \
	  $$(test "$$(uname -m)" != x86_64 || echo libhyperscan-dev)
	$(MAKE) $(AM_MAKEFLAGS) $(BENCH_TOOLS) HYPERSCAN_LIBS="$$(pkg-config --silence-errors --libs libhs)"
	$(srcdir)/tests/bench/documents.sh '$(BENCH_DOCUMENTS)'
	$(srcdir)/tests/bench/bench.py . '$(BENCH_DOCUMENTS)' '$(PEER)'

# make fuzz [FUZZ_SECONDS=N] [FUZZ_TARGETS=...] needs clang; it builds in fuzzing/.
FUZZ_SECONDS = 600
FUZZ_TARGETS = expression regex decoder interpreter engines dialects
spanlab_fuzz_SOURCES = tests/fuzz/libfuzzer.c tests/fuzz/targets.c tests/fuzz/targets.h
spanlab_fuzz_LDADD = libinternal.a
spanlab_fuzz_LDFLAGS = -fsanitize=fuzzer

fuzz:
	$(srcdir)/bootstrap install-packages clang
	$(srcdir)/tests/fuzz/run.sh fuzzing $(FUZZ_SECONDS) $(FUZZ_TARGETS)
