#include "command/sampling.h"

#include "command/warnings.h"
#include "engine/sample.h"
#include "session/evaluate.h"
#include "session/listers.h"

#include <inttypes.h>
#include <string.h>

enum {
    USUAL_SAMPLE = 10,
    LARGEST_SAMPLE = 100000000,
    WIDEST_TOTAL = 15 /* digits that are exact */
};
/* Short enough to type. */
#define SEEDS_CHOSEN 1000000000U

typedef struct {
    const Spanner *spanner;
    size_t wanted;
    uint64_t seed;
    Sampled sampled;
} Drawn;

static size_t parse_size(Lexer *lexer) {
    if (!lex_accept(lexer, ","))
        return USUAL_SAMPLE;
    const size_t begin = lex_skip(lexer);
    uint64_t size;
    if (!lex_number(lexer, &size))
        lex_fail_expected(lexer, "the number of mappings to draw");
    if (size == 0 || size > LARGEST_SAMPLE)
        fail_at(lexer_since(lexer, begin), "a sample has from 1 to %d mappings", LARGEST_SAMPLE);
    return (size_t)size;
}

static void produce_rows(void *data, RowReceiver *receiver) {
    const Drawn *drawn = data;
    receiver->begin(receiver, NULL);
    EACH (row, drawn->sampled.rows)
        receiver->take(receiver, row);
}

static const char *total_text(const Natural *total) {
    const char *digits = natural_text(total);
    if (strlen(digits) <= WIDEST_TOTAL)
        return digits;
    return textf("about %c.%.2se%zu", digits[0], digits + 1, strlen(digits) - 1);
}

static void remark_on_sample(Call *call, void *data) {
    const Drawn *drawn = data;
    const Sampled *sampled = &drawn->sampled;
    const char *total = total_text(&sampled->total);
    if (sampled->rows.count == 0) {
        task_note("no mappings");
        if (matches_a_part(call->session, drawn->spanner, (Input){.text = call_document(call)}))
            call_hint(call, "it does match a part of the text: try sample anywhere(…)");
    } else if (sampled->rows.count < drawn->wanted) {
        task_note("these are all that there are: %s", counted(sampled->rows.count, "mapping"));
    } else if (call->session->interactive) {
        const bool is_seeded = call->session->settings.seed != AUTOMATIC_SEED;
        task_note("%zu of %s mappings%s", drawn->wanted, total,
                  is_seeded ? "" : textf("; `set seed %" PRIu64 "` draws them again", drawn->seed));
    }
}

Result run_sample(Call *call) {
    Session *session = call->session;
    const Node *node = call_expression(call);
    Drawn *drawn = NEW(Drawn);
    const size_t size = parse_size(&call->lexer);
    drawn->wanted = (size_t)MIN(size, MAX(session->most_rows, 1));
    call_end(call);
    drawn->spanner = evaluate(call, node);
    drawn->seed = session->settings.seed;
    if (drawn->seed == AUTOMATIC_SEED)
        drawn->seed = fresh_seed() % SEEDS_CHOSEN;
    const Text *document = call_document(call);
    EngineOptions options = session_engine_options(session);
    options.sorted = false; /* the sample is sorted anyway, and only that must be */
    options.draws = true;
    Lister *lister = spanner_lister(drawn->spanner, options);
    drawn->sampled = sample_mappings(lister, document, drawn->wanted, drawn->seed);
    session->report = *lister->report;
    call_afterwards(call, remark_on_sample, drawn);
    return (Result){.kind = RESULT_ROWS,
                    .rows = {.variables = lister->variables,
                             .offsets = call_offsets(call),
                             .lines = options.lines,
                             .document = document,
                             .produce = produce_rows,
                             .data = drawn}};
}
