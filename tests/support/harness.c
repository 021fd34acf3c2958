#include "harness.h"

#include "base/file.h"
#include "interpreter/commands.h"
#include "session/evaluate.h"
#include "session/script.h"
#include "text/bytes.h"
#include "text/spelling.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Session *session;
static Context session_context;
static char directory[] = "/tmp/spanlab-test-XXXXXX";
static int streams[2];

static void tell_panic(const Fault *fault) {
    fprintf(stderr, "error: %s\n", fault->message);
}

int harness_begin(void **state) {
    memset(directory + strlen(directory) - 6, 'X', 6);
    if (mkdtemp(directory) == NULL || chdir(directory) != 0)
        return -1;
    setenv("HOME", directory, 1);
    unsetenv("XDG_STATE_HOME");
    unsetenv("XDG_CONFIG_HOME");
    unsetenv("XDG_CACHE_HOME");
    unsetenv("COLUMNS");
    setenv("SPANLAB_VIEWER", "true", 1);
    streams[0] = open(".out", O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    streams[1] = open(".errors", O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    context_init(&session_context);
    session_context.panic = tell_panic;
    static char program[4096];
    snprintf(program, sizeof program, "%s/spanlab", getenv("BUILD_DIR"));
    session_context.program_name = program;
    session = session_new(&session_context, all_commands());
    session_use_console(session, streams[0], streams[1]);
    random_restart();
    return 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    return remove(path);
}

int harness_end(void **state) {
    session_free(session);
    close(streams[0]);
    close(streams[1]);
    return chdir("/") != 0 || nftw(directory, remove_entry, 16, FTW_DEPTH | FTW_PHYS) != 0 ||
                   session_context.memory_in_use != 0
               ? -1
               : 0;
}

static const char *contents(int fd) {
    const size_t size = (size_t)lseek(fd, 0, SEEK_END);
    char *text = NEW_ARRAY(char, size + 1);
    assert_int_equal(pread(fd, text, size, 0), size);
    return text;
}

Ran take_output(bool succeeded) {
    const Ran ran = {succeeded, contents(streams[0]), contents(streams[1])};
    assert_int_equal(ftruncate(streams[0], 0) | ftruncate(streams[1], 0), 0);
    return ran;
}

Ran run_commands(const char *commands) {
    return take_output(session_run_text(session, "test", commands));
}

const char *output_of(const char *commands) {
    session->assertion_failed = false;
    const Ran ran = run_commands(commands);
    CHECK(ran.succeeded && !session->assertion_failed, "%.2000s\nfailed with\n%s", commands,
          ran.errors);
    return ran.out;
}

/* Not by file_replace(), whose syncing would take most of some tests' time. */
void write_file(const char *path, const void *bytes, size_t count) {
    const int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    CHECK(fd >= 0, "cannot make the file %s", path);
    file_write(fd, path, bytes, count);
    assert_int_equal(ftruncate(fd, (off_t)count) | close(fd), 0);
}

const char *read_file(const char *path) {
    const int fd = open(path, O_RDONLY);
    CHECK(fd >= 0, "there is no file %s", path);
    const char *text = contents(fd);
    close(fd);
    return text;
}

typedef struct {
    const char *text;
    const Spanner *spanner;
} Evaluation;

static void evaluate_text(void *context) {
    Evaluation *evaluation = context;
    Call call = {.session = session,
                 .lexer =
                     lexer_new(source_new(NULL, evaluation->text, strlen(evaluation->text), 1))};
    evaluation->spanner = call_spanner(&call);
}

const Spanner *try_spanner(const char *text, Fault *fault) {
    Evaluation evaluation = {text, NULL};
    return protect(evaluate_text, &evaluation, fault) ? evaluation.spanner : NULL;
}

const Spanner *spanner_of(const char *text) {
    Fault fault;
    const Spanner *spanner = try_spanner(text, &fault);
    CHECK(spanner != NULL, "%s\nfailed with: %s", text, fault.message);
    return spanner;
}

const Text *text_of(const Doc *doc) {
    const char *text = doc_text(doc);
    return text_new(text, strlen(text));
}

Input input_of(const Text *text, bool streamed) {
    if (!streamed)
        return (Input){.text = text};
    return (Input){.reader =
                       reader_of_memory(text->bytes, text->end, "test", (Decoding){.raw = true})};
}

void collect_text(void *data, Buffer *text) {
    CollectedText *collected = data;
    Region *outer = region_enter(collected->region);
    put_bytes(&collected->text, text->at, text->count);
    region_enter(outer);
}

Map map_of_spans(const Variables *variables, const Text *text, const Span *spans) {
    Map map = 0;
    for (int i = 0; i < VARS; i++) {
        const Var var = variables_find(variables, var_names[i]);
        if (var != NO_VAR && span_is_assigned(spans[var]))
            map |= map_of(i, (int)text_letters_before(text, spans[var].start),
                          (int)text_letters_before(text, spans[var].end));
    }
    return map;
}

Maps listed(Engine *engine, Input input) {
    Maps maps = {0};
    Cursor *cursor = engine_open(engine, input);
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        PUSH(maps, map_of_spans(engine->sequential->variables, row->text, row->mapping.spans));
    assert_null(cursor->next(cursor));
    return maps;
}

void check_engine(Engine *engine, const Doc *doc, const Maps *expected, const char *description) {
    const Scratch scratch = scratch_begin();
    const Input input = {.text = text_of(doc)};
    Maps found = listed(engine, input);
    const size_t with_repeats = found.count;
    maps_normalise(&found);
    Natural total = {0};
    engine_count(engine, input, &total);
    CHECK(maps_equal(&found, expected) && with_repeats == found.count &&
              text_equal(natural_text(&total), textf("%zu", found.count)),
          "%s\non %s: %s lists %zu (%zu distinct) and counts %s; the oracle has %zu", description,
          quoted(doc_text(doc)), engine->report.strategy, with_repeats, found.count,
          natural_text(&total), expected->count);
    scratch_end(scratch);
}
