AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src \
  -DPKGDATADIR='"$(pkgdatadir)"' -DPKGLIBEXECDIR='"$(pkglibexecdir)"'
AM_CFLAGS = -std=c11 -pthread $(WARNINGS)
ARFLAGS = cr

bin_PROGRAMS = spanlab
pkglibexec_PROGRAMS = spanlab-graphviz
noinst_LIBRARIES = libspanlab.a

libspanlab_a_SOURCES = \
  src/base/bits.h \
  src/base/buffer.c src/base/buffer.h \
  src/base/file.c src/base/file.h \
  src/base/installed.c src/base/installed.h \
  src/base/interner.c src/base/interner.h \
  src/base/process.c src/base/process.h \
  src/base/region.c src/base/region.h \
  src/base/source.h \
  src/base/task.c src/base/task.h \
  src/base/vec.c src/base/vec.h \
  src/base/view.h \
  src/text/bytes.c src/text/bytes.h \
  src/text/charset.c src/text/charset.h \
  src/text/mapping.c src/text/mapping.h \
  src/text/reader.c src/text/reader.h \
  src/text/sniff.c src/text/sniff.h \
  src/text/spelling.c src/text/spelling.h \
  src/text/text.c src/text/text.h \
  src/text/unicode.c src/text/unicode.h \
  src/text/utf8.c src/text/utf8.h \
  src/syntax/automaton_text.c src/syntax/automaton_text.h \
  src/syntax/class.c src/syntax/class.h \
  src/syntax/extent.c src/syntax/extent.h \
  src/syntax/lexer.c src/syntax/lexer.h \
  src/syntax/parser.c src/syntax/parser.h \
  src/syntax/printer.c src/syntax/printer.h \
  src/syntax/regex.c src/syntax/regex.h \
  src/syntax/tree.c src/syntax/tree.h \
  src/automaton/algebra.h \
  src/automaton/alphabet.c src/automaton/alphabet.h \
  src/automaton/assertions.c src/automaton/assertions.h \
  src/automaton/automaton.c src/automaton/automaton.h \
  src/automaton/compact.c \
  src/automaton/join.c \
  src/automaton/literal.c src/automaton/literal.h \
  src/automaton/minus.c \
  src/automaton/normal.c src/automaton/normal.h \
  src/automaton/observer.h \
  src/automaton/outlook.c src/automaton/outlook.h \
  src/automaton/project.c \
  src/automaton/quotient.c src/automaton/quotient.h \
  src/automaton/reorder.c \
  src/automaton/subsets.c src/automaton/subsets.h \
  src/automaton/thompson.c src/automaton/thompson.h \
  src/automaton/valid.c src/automaton/valid.h \
  src/automaton/walk.c src/automaton/walk.h \
  src/convert/dag.c \
  src/convert/eliminate.c src/convert/eliminate.h \
  src/convert/flaws.c \
  src/convert/nest.c src/convert/nest.h \
  src/convert/paths.c src/convert/paths.h \
  src/convert/relax.c src/convert/relax.h \
  src/convert/rule_graph.c \
  src/convert/rules.c src/convert/rules.h \
  src/convert/simplify.c src/convert/simplify.h \
  src/convert/spanner.c src/convert/spanner.h \
  src/analysis/classes.c src/analysis/classes.h \
  src/analysis/containment.c \
  src/analysis/mistakes.c \
  src/analysis/witness.c src/analysis/witness.h \
  src/engine/delay.c \
  src/engine/engine.c src/engine/engine.h \
  src/engine/feed.c src/engine/feed.h \
  src/engine/paper.c src/engine/paper.h \
  src/engine/pattern.c src/engine/pattern.h \
  src/engine/pipeline.c src/engine/pipeline.h \
  src/engine/plan.c src/engine/plan.h \
  src/engine/prefilter.c src/engine/prefilter.h \
  src/engine/row.h \
  src/engine/runs.c src/engine/runs.h \
  src/engine/scanner.c src/engine/scanner.h \
  src/engine/store.c src/engine/store.h \
  src/engine/sweep.c src/engine/sweep.h \
  src/engine/table.c src/engine/table.h \
  src/engine/tally.c src/engine/tally.h \
  src/engine/thread_pattern.c \
  src/engine/threads.c src/engine/threads.h \
  src/engine/track.c src/engine/track.h \
  src/engine/tuning.h \
  src/debug/judge.c \
  src/debug/partials.c src/debug/partials.h \
  src/debug/report.h \
  src/debug/stepper.c src/debug/stepper.h \
  src/debug/subject.c src/debug/subject.h \
  src/debug/trellis.c \
  src/debug/walker.c src/debug/walker.h \
  src/debug/why.c src/debug/why.h \
  src/debug/why_not.c \
  src/debug/why_run.c \
  src/render/art.c src/render/art.h \
  src/render/canvas.c src/render/canvas.h \
  src/render/cells.c src/render/cells.h \
  src/render/diagram.c src/render/diagram.h \
  src/render/dot.c src/render/dot.h \
  src/render/excerpt.c src/render/excerpt.h \
  src/render/grid_art.c \
  src/render/import.c \
  src/render/layout.c src/render/layout.h \
  src/render/output.c src/render/output.h \
  src/render/page.c \
  src/render/picture.c src/render/picture.h \
  src/render/prose.c src/render/prose.h \
  src/render/rows.c src/render/rows.h \
  src/render/tikz.c src/render/tikz.h \
  src/render/trace.c src/render/trace.h \
  src/render/transitions.c \
  src/render/wrap.c \
  src/command/arguments.c src/command/arguments.h \
  src/command/commands.c src/command/commands.h \
  src/command/define.c src/command/define.h \
  src/command/document.c src/command/document.h \
  src/command/evaluate.c src/command/evaluate.h \
  src/command/filter.c \
  src/command/functions.c \
  src/command/help.c \
  src/command/housekeeping.c \
  src/command/info.c \
  src/command/lesson.c src/command/lesson.h \
  src/command/lesson_file.c \
  src/command/listing.c src/command/listing.h \
  src/command/pictures.c \
  src/command/questions.c src/command/questions.h \
  src/command/redirect.c src/command/redirect.h \
  src/command/row_printer.c src/command/row_printer.h \
  src/command/save.c src/command/save.h \
  src/command/script.c src/command/script.h \
  src/command/session.c src/command/session.h \
  src/command/settings.c src/command/settings.h \
  src/command/span_questions.c \
  src/command/step_algorithms.c \
  src/command/step_runs.c \
  src/command/stepping.c src/command/stepping.h \
  src/command/timing.c src/command/timing.h

spanlab_SOURCES = \
  src/repl/completion.c \
  src/repl/history.c \
  src/repl/main.c \
  src/repl/options.c src/repl/options.h \
  src/repl/prompt.c src/repl/prompt.h
spanlab_CPPFLAGS = $(AM_CPPFLAGS) $(READLINE_CFLAGS)
spanlab_LDADD = libspanlab.a $(READLINE_LIBS)

# Graphviz's headers are not ours to warn about.
spanlab_graphviz_SOURCES = src/graphviz/main.c
spanlab_graphviz_CPPFLAGS = $(AM_CPPFLAGS) `echo ' $(GRAPHVIZ_CFLAGS)' | sed 's/ -I/ -isystem /g'`
spanlab_graphviz_LDADD = $(GRAPHVIZ_LIBS)

dist_pkgdata_DATA = share/trace.html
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
  share/tutorial/09-containment.lesson
exampledir = $(docdir)/examples
dist_example_DATA = \
  examples/debugging-story.span \
  examples/dna-motifs.span \
  examples/grader-student.span \
  examples/grader.span \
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

dist_man_MANS = man/spanlab.1 man/spanlab.7
dist_doc_DATA = README.md docs/architecture.md docs/limits.md docs/paper.md docs/performance.md \
  docs/entry.svg docs/testing.md
completiondir = $(datadir)/bash-completion/completions

install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(completiondir)'
	$(INSTALL_DATA) $(srcdir)/share/spanlab.bash '$(DESTDIR)$(completiondir)/spanlab'

uninstall-local:
	rm -f '$(DESTDIR)$(completiondir)/spanlab'

installcheck-local:
	$(srcdir)/tests/installed.sh '$(DESTDIR)$(bindir)/spanlab'

EXTRA_DIST = README bootstrap share/spanlab.bash $(SHELL_TESTS) tests/tap.sh tests/installed.sh \
  tests/pictures.sh tests/page_driver.html tests/fixtures tests/transcripts \
  tests/bench/bench.py tests/bench/documents.sh tests/fuzz/run.sh tests/fuzz/dictionary tests/fuzz/cases

distclean-local:
	test ! -L share || rm share

# Tests. Each program is one cmocka group; the scripts speak TAP too.
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(srcdir)/build-aux/tap-driver.sh
TEST_EXTENSIONS = .sh
SH_LOG_DRIVER = $(LOG_DRIVER)
AM_TESTS_ENVIRONMENT = export CMOCKA_MESSAGE_OUTPUT=TAP SOURCE_DIR='$(abs_srcdir)' BUILD_DIR='$(abs_builddir)';
LDADD = libsupport.a libspanlab.a $(CMOCKA_LIBS)

check_LIBRARIES = libsupport.a
libsupport_a_SOURCES = tests/support/expr.c tests/support/harness.c tests/support/harness.h \
  tests/support/oracle.c tests/support/oracle.h tests/support/random.c tests/support/random.h

check_PROGRAMS = test_theory test_text test_semantics test_conversions test_analysis test_strategies \
  test_debugger test_faults test_prompt test_manual test_fuzz_cases
test_theory_SOURCES = tests/test_theory.c
test_text_SOURCES = tests/test_text.c
test_semantics_SOURCES = tests/test_semantics.c
test_conversions_SOURCES = tests/test_conversions.c
test_analysis_SOURCES = tests/test_analysis.c
test_strategies_SOURCES = tests/test_strategies.c
test_debugger_SOURCES = tests/test_debugger.c
test_faults_SOURCES = tests/test_faults.c
test_prompt_SOURCES = tests/test_prompt.c
test_manual_SOURCES = tests/test_manual.c
test_fuzz_cases_SOURCES = tests/test_fuzz_cases.c tests/fuzz/targets.c

SHELL_TESTS = tests/transcripts.sh tests/shell.sh tests/layers.sh
TESTS = $(check_PROGRAMS) $(SHELL_TESTS)

# Apart from `check`, because TeX and a browser are large.
check-pictures: all
	$(srcdir)/bootstrap install-packages texlive-pictures texlive-latex-extra chromium
	$(MAKE) $(AM_MAKEFLAGS) check TESTS=tests/pictures.sh

# The strict warnings are for src/ alone.
WARNINGS = $(WARNING_CFLAGS)
tests/%.o: WARNINGS = -Wall -Wno-format-zero-length

# make bench [PEER=COMMAND] [BENCH_DOCUMENTS=DIR]; see docs/performance.md.
BENCH_DOCUMENTS = bench-documents
EXTRA_PROGRAMS = bench-delay bench-pcre2 spanlab-fuzz
bench_delay_SOURCES = tests/bench/delay.c
bench_delay_LDADD = libspanlab.a
bench_pcre2_SOURCES = tests/bench/pcre2_count.c
bench_pcre2_LDADD = -lpcre2-8
CLEANFILES = $(EXTRA_PROGRAMS)

bench: all
	$(srcdir)/bootstrap install-packages libpcre2-dev ripgrep python3
	$(MAKE) $(AM_MAKEFLAGS) bench-delay bench-pcre2
	$(srcdir)/tests/bench/documents.sh '$(BENCH_DOCUMENTS)'
	$(srcdir)/tests/bench/bench.py spanlab bench-pcre2 '$(BENCH_DOCUMENTS)' '$(PEER)'

# make fuzz [FUZZ_SECONDS=N] [FUZZ_TARGETS=...] needs clang; it builds in fuzzing/.
FUZZ_SECONDS = 600
FUZZ_TARGETS = expression regex decoder interpreter engines
spanlab_fuzz_SOURCES = tests/fuzz/libfuzzer.c tests/fuzz/targets.c tests/fuzz/targets.h
spanlab_fuzz_LDADD = libspanlab.a
spanlab_fuzz_LDFLAGS = -fsanitize=fuzzer

fuzz:
	$(srcdir)/bootstrap install-packages clang
	$(srcdir)/tests/fuzz/run.sh fuzzing $(FUZZ_SECONDS) $(FUZZ_TARGETS)
