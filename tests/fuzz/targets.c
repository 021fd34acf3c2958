#include "targets.h"

#include "automaton/thompson.h"
#include "base/file.h"
#include "interpreter/commands.h"
#include "render/rows.h"
#include "session/evaluate.h"
#include "session/listers.h"
#include "session/script.h"
#include "syntax/copy.h"
#include "syntax/dialect.h"
#include "syntax/printer.h"
#include "syntax/regex.h"
#include "text/bytes.h"
#include "text/spelling.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

const char *const fuzz_targets[6] = {"expression",  "regex",   "decoder",
                                     "interpreter", "engines", "dialects"};

typedef struct {
    Session *session;
    const uint8_t *data;
    size_t size;
    bool must_succeed; /* from here on, only a lack of resources excuses a failure */
} Trial;

static void require(bool condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "fuzzing found a fault: %s\n", what);
        abort();
    }
}

static const Text *decoded(const uint8_t *data, size_t size) {
    return reader_read_all(reader_of_memory(data, size, "input", (Decoding){.raw = true}));
}

static const Source *source_of(const uint8_t *data, size_t size) {
    const Text *text = decoded(data, size);
    return source_new("input", (const char *)text->bytes, text->end, 1);
}

static const Spanner *evaluated(Session *session, const Source *source) {
    Call call = {.session = session, .lexer = lexer_new(source)};
    return call_spanner(&call);
}

/* What is printed reads back, and prints the same again. */
static void check_printing(Trial *trial, const Spanner *spanner) {
    const char *text = spanner_text(spanner);
    trial->must_succeed = spanner->formula == NULL || spanner->formula->depth < 1000;
    const Spanner *again = evaluated(trial->session, source_new("printed", text, strlen(text), 1));
    require(again->kind == spanner->kind, "the printed text is of another kind");
    require(spanner->automaton != NULL || text_equal(spanner_text(again), text),
            "the printed text reads back as another");
}

static void fuzz_expression(void *context) {
    Trial *trial = context;
    check_printing(trial, evaluated(trial->session, source_of(trial->data, trial->size)));
}

static void fuzz_regex(void *context) {
    Trial *trial = context;
    check_printing(trial, spanner_of_formula(parse_regex(source_of(trial->data, trial->size))));
}

/* The text is valid, and does not depend on how much is asked for at a time. */
static void fuzz_decoder(void *context) {
    static const char *const encodings[] = {NULL,    NULL,     NULL,        NULL,
                                            "UTF-8", "UTF-16", "SHIFT_JIS", "UTF-32BE"};
    Trial *trial = context;
    if (trial->size < 2)
        return;
    const Decoding decoding = {.encoding = encodings[trial->data[0] % 8],
                               .raw = trial->data[0] / 8 % 4 == 0};
    const Text *whole =
        reader_read_all(reader_of_memory(trial->data + 2, trial->size - 2, "input", decoding));
    require(u8_check(whole->bytes, whole->end) == NULL, "the text is not valid UTF-8");
    require(text_letters_before(whole, whole->end) == u8_mbsnlen(whole->bytes, whole->end),
            "its letters are miscounted");
    trial->must_succeed = true;
    trial->session->context->tuning.no_vectors = true;
    Reader *reader = reader_of_memory(trial->data + 2, trial->size - 2, "input", decoding);
    const size_t capacity = 4 + (size_t)trial->data[1];
    uint8_t *piece = allocate(capacity, 1);
    size_t total = 0;
    for (size_t count = 1; count > 0; total += count) {
        bool ascii;
        count = reader_read(reader, piece, capacity, &ascii);
        require(total + count <= whole->end && memcmp(piece, whole->bytes + total, count) == 0,
                "the pieces differ from the whole");
        require(!ascii || bytes_count_letters(piece, count) == count, "a piece is not ASCII");
    }
    require(total == whole->end, "the pieces end early");
}

/* Line by line, so that the limits are set again after whatever a line sets. */
static void fuzz_interpreter(void *context) {
    Trial *trial = context;
    Session *session = trial->session;
    const Text *text = decoded(trial->data, trial->size);
    const double deadline = seconds_now() + 1;
    Script script = script_new(NULL);
    for (Pos start = 0; start < text->end && seconds_now() < deadline;
         start = text_line(text, start).end + 1) {
        const size_t length = MIN(text_line(text, start).end + 1, text->end) - start;
        session->settings.timeout = 0.1;
        session->settings.memory = 32 << 20;
        if (memmem(text_at(text, start), length, "timeout", 7) == NULL &&
            memmem(text_at(text, start), length, "memory", 6) == NULL)
            script_feed(session, &script, (const char *)text_at(text, start), length,
                        start + length == text->end);
    }
}

static const char *listing(const Automaton *automaton, const Text *document, EngineOptions options,
                           bool streamed) {
    const RowStyle style =
        row_style_new(FORMAT_JSONL, automaton->variables, OFFSETS_PAPER, options.lines, NULL);
    const Input input = {.text = streamed ? NULL : document,
                         .reader = streamed ? reader_of_memory(document->bytes, document->end,
                                                               "input", (Decoding){.raw = true})
                                            : NULL};
    Cursor *cursor = engine_open(engine_new(automaton, options), input);
    Buffer rows = {0};
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        put_json_row(&style, row, &rows);
    return buffer_text(&rows);
}

/* The input is a byte of options, a regex, a newline and a document. */
static void fuzz_engines(void *context) {
    Trial *trial = context;
    const uint8_t *newline =
        trial->size > 1 ? memchr(trial->data + 1, '\n', trial->size - 1) : NULL;
    if (newline == NULL)
        return;
    const size_t options = trial->data[0];
    const Node *formula =
        parse_regex(source_of(trial->data + 1, (size_t)(newline - trial->data) - 1));
    const Text *document = decoded(newline + 1, trial->size - (size_t)(newline + 1 - trial->data));
    const Automaton *automaton = compact_automaton(node_anywhere(formula));
    const bool lines = options % 4 == 3;
    trial->must_succeed = true;
    trial->session->context->tuning.prefilter = PREFILTER_NEVER;
    trial->session->context->tuning.lane_bytes = SIZE_MAX;
    trial->session->context->tuning.episodes = false;
    const char *plain = listing(automaton, document, (EngineOptions){lines}, false);
    const char *sorted =
        listing(automaton, document, (EngineOptions){lines, .sorted = true}, false);
    trial->session->context->tuning =
        (Tuning){.prefilter = options % 8 < 4 ? PREFILTER_ALWAYS : PREFILTER_NEVER,
                 .episodes = true,
                 .table_bytes = options * 512,
                 .cache_bytes = options * 512,
                 .block_bytes = 1 + options,
                 .warm_up_bytes = options / 8,
                 .output_bytes = 100,
                 .collect_nodes = 8,
                 .lane_bytes = 1};
    require(
        text_equal(plain, listing(automaton, document, (EngineOptions){lines}, options % 2 == 0)),
        "the strategies disagree");
    Natural total = {0};
    engine_count(engine_new(automaton, (EngineOptions){lines, .threads = 1}),
                 (Input){.text = document}, &total);
    require(text_equal(natural_text(&total),
                       textf("%zu", bytes_count_newlines((const uint8_t *)plain, strlen(plain)))),
            "the count is wrong");
    if (document->end < 40)
        require(text_equal(sorted, listing(thompson(node_anywhere(formula), NULL), document,
                                           (EngineOptions){lines, .paper = true}, false)),
                "the engines disagree");
}

static const char *sorted_spans(Lister *lister, const Text *document) {
    Cursor *cursor = lister->open(lister, (Input){.text = document});
    Names rows = {0};
    for (const Row *row; (row = cursor->next(cursor)) != NULL;) {
        Buffer text = {0};
        for (Var var = 0; var < variables_count(lister->variables); var++)
            putf(&text, "%s %llu %llu,", variable_name(lister->variables, var),
                 (unsigned long long)row->mapping.spans[var].start,
                 (unsigned long long)row->mapping.spans[var].end);
        PUSH(rows, buffer_text(&text));
    }
    names_sort(&rows);
    return text_join(rows.at, rows.count, "\n");
}

/* The input is lines: p, r or g for the notation with a regex after it, a document, and for grok
 * any definitions. What each() lists must be what its automaton has. */
static void fuzz_dialects(void *context) {
    Trial *trial = context;
    Names lines = {0};
    for (const char *rest = source_of(trial->data, trial->size)->text; *rest != '\0';) {
        const size_t length = strcspn(rest, "\n");
        PUSH(lines, text_copy(rest, length));
        rest += length + (rest[length] == '\n');
    }
    if (lines.count < 2 || strspn(lines.at[0], "prg") == 0)
        return;
    Buffer call = {0};
    if (lines.at[0][0] == 'g') {
        putf(&call, "grok(%s", quoted(lines.at[0] + 1));
        for (size_t i = 2; i < lines.count; i++)
            putf(&call, ", %s", quoted(lines.at[i]));
        put(&call, ")");
    } else {
        const Notation notation = lines.at[0][0] == 'p' ? NOTATION_PCRE : NOTATION_RUBY;
        put(&call, dialect_call_text(notation, lines.at[0] + 1));
    }
    const Spanner *all_ways =
        evaluated(trial->session, source_new("input", buffer_text(&call), call.count, 1));
    check_printing(trial, all_ways);
    require(node_equal(formula_copy(all_ways->formula), all_ways->formula), "the copy differs");
    const char *text = textf("each(%s)", buffer_text(&call));
    const Spanner *each = evaluated(trial->session, source_new("input", text, strlen(text), 1));
    const Text *document = text_new(lines.at[1], strlen(lines.at[1]));
    const EngineOptions options = {.threads = 1};
    const char *listed = sorted_spans(spanner_lister(each, options), document);
    require(text_equal(listed,
                       sorted_spans(automaton_lister(spanner_compiled(each), options), document)),
            "the listing and the automaton disagree");
}

bool fuzz(const char *target, const uint8_t *data, size_t size) {
    static void (*const bodies[])(void *) = {fuzz_expression,  fuzz_regex,   fuzz_decoder,
                                             fuzz_interpreter, fuzz_engines, fuzz_dialects};
    static int nowhere = -1;
    size_t which = 0;
    while (which < COUNT_OF(bodies) && !text_equal(fuzz_targets[which], target))
        which++;
    if (which == COUNT_OF(bodies))
        return false;
    nowhere = nowhere >= 0 ? nowhere : open("/dev/null", O_WRONLY);
    Context context;
    context_init(&context);
    context.files_forbidden = true;
    Trial trial = {session_new(&context, all_commands()), data, size, false};
    session_use_console(trial.session, nowhere, nowhere);
    Fault fault;
    region_enter(region_child());
    if (!protect_command((Allowance){32 << 20, 0.5}, bodies[which], &trial, &fault))
        require((!trial.must_succeed && fault.kind != FAULT_INTERNAL) ||
                    fault_is_exhaustion(&fault),
                fault.message);
    session_free(trial.session);
    require(context.memory_in_use == 0, "memory is left");
    return true;
}
