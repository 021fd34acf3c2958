# The stages of .ci/run. They share one pool of jobs, so no processor waits while a stage configures
# or runs its last test. Each of the three builds serves several purposes.
.PHONY: all tests installation asan tsan tidy musl format distribution
all: asan tests installation tsan tidy musl format distribution

passed = @echo "== $@ passed"
# Only failures are worth a line each. $(1) is the folder, and $(2) is further arguments to make.
check = $(MAKE) -C $(1) check $(2) >$(1)/check.log 2>&1 || { grep -v '^PASS' $(1)/check.log | tail -n 60; false; }
configure = mkdir -p $(1) && cd $(1) && ../../configure --quiet $(2)

# The build that users get, with the strict warnings as errors, at full effort.
tests:
	+$(call check,build)
	./bootstrap run -c 'doc "ab"; assert count x{.} y{.} = 1'
	$(passed)

# Under another prefix and another name, which recompiles one file; and then moved as a whole.
root = $(CURDIR)/build/installed
places = prefix=$(root)/prefix transform='s/$$$$/-1/'
installation: tests
	rm -rf $(root)
	$(MAKE) -C build install $(places) >build/install.log 2>&1 || { tail build/install.log; false; }
	$(MAKE) -C build installcheck $(places)
	mkdir -p $(root)/moved$(root) && mv $(root)/prefix $(root)/moved$(root)
	$(MAKE) -C build installcheck $(places) DESTDIR=$(root)/moved
	$(MAKE) -C build uninstall $(places) DESTDIR=$(root)/moved >/dev/null
	test -z "$$(find $(root) ! -type d)"
	$(MAKE) -C build
	$(passed)

# AddressSanitizer and UBSan, with the costly invariants, and with every fallback for POSIX forced on.
build/asan/Makefile:
	$(call configure,$(@D),--enable-checks --disable-extensions --disable-shared \
	  CFLAGS='-g1 -O1 -fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all')
asan: export SPANLAB_EFFORT = 10
asan: build/asan/Makefile
	+$(call check,build/asan)
	$(passed)

# ThreadSanitizer, for the tests that start threads. GCC's runtime cannot start under the wide address
# randomisation of newer kernels.
steady := $(shell setarch -R true 2>/dev/null && echo setarch -R)
build/tsan/Makefile:
	$(call configure,$(@D),--disable-shared CFLAGS='-g1 -O1 -fsanitize=thread')
tsan: export SPANLAB_EFFORT = 5
tsan: build/tsan/Makefile
	+$(steady) $(call check,build/tsan,check_PROGRAMS='$$(THREAD_TESTS)' TESTS='$$(THREAD_TESTS)')
	$(passed)

tidy musl:
	$(MAKE) -C build -f Makefile -f ../.ci/lint.mk $@
	$(passed)

format:
	clang-format --dry-run --Werror src/*/*.[ch] tests/*.c tests/*/*.[ch] examples/*.c
	mandoc -Tlint -Wstyle man/*
	$(passed)

# What `make distcheck` would find, without its build: a file that the tarball lacks.
distribution: installation
	$(MAKE) -C build distdir distdir=distribution
	! git ls-files | grep -v '^\.' | while read -r file; do \
	  test -e "build/distribution/$$file" || echo "$$file is not distributed"; done | grep .
	rm -rf build/distribution
	$(passed)
