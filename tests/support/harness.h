/* A session in this process, and ways to compare what it finds with the oracle. */
#ifndef SPANLAB_TESTS_HARNESS_H
#define SPANLAB_TESTS_HARNESS_H

#include "random.h"
#include "session/session.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

/* cmocka has a fail() of its own, which tests reach through fail_msg(). */
#include <cmocka.h>

extern Session *session;

/* Each test gets a fresh session, and a fresh directory that is also its home. */
int harness_begin(void **state);
int harness_end(void **state);
#define TEST(function) cmocka_unit_test_setup_teardown(function, harness_begin, harness_end)

#define CHECK(condition, ...)                                                                      \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg(__VA_ARGS__);                                                                 \
            __builtin_unreachable();                                                               \
        }                                                                                          \
    } while (0)
#define CHECK_HAS(text, part)                                                                      \
    do {                                                                                           \
        const char *text_ = (text);                                                                \
        CHECK(strstr(text_, part) != NULL, "no `%s` in:\n%s", part, text_);                        \
    } while (0)

typedef struct {
    bool succeeded;
    const char *out, *errors;
} Ran;

Ran run_commands(const char *commands);
/* What the last commands wrote, and forgets it. */
Ran take_output(bool succeeded);
/* The standard output of commands that must succeed, with all their assertions. */
const char *output_of(const char *commands);
void write_file(const char *path, const void *bytes, size_t count);
const char *read_file(const char *path);

/* NULL if evaluation fails, and then `fault` says why. */
const Spanner *try_spanner(const char *text, Fault *fault);
const Spanner *spanner_of(const char *text);
const Text *text_of(const Doc *doc);

Input input_of(const Text *text, bool streamed);

/* The `data` of a Sink whose `write` is collect_text(). */
typedef struct {
    Region *region;
    Buffer text;
} CollectedText;
void collect_text(void *data, Buffer *text);

Map map_of_spans(const Variables *variables, const Text *text, const Span *spans);
/* In the cursor's order. */
Maps listed(Engine *engine, Input input);
/* Fails unless the engine lists exactly these, each once, and counts as many. */
void check_engine(Engine *engine, const Doc *doc, const Maps *expected, const char *description);

#endif
