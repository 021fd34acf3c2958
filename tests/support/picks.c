#include "picks.h"

#include "harness.h"
#include "text/bytes.h"
#include "text/spelling.h"

#include <inttypes.h>

Manner random_manner(void) {
    Manner manner = {.tuning = DEFAULT_TUNING,
                     .threads = below(3) == 0 ? (size_t)(2 + below(2)) : 1,
                     .streamed = below(2) == 0,
                     .by_cursor = below(4) == 0};
    Tuning *tuning = &manner.tuning;
    tuning->prefilter = below(3);
    tuning->no_vectors = below(3) == 0;
    tuning->warm_up_bytes = (size_t)below(30);
    tuning->output_bytes = 1 + (size_t)below(2000);
    tuning->lane_bytes = below(2) == 0 ? 1 : SIZE_MAX;
    if (below(3) > 0)
        tuning->block_bytes = 1 + (size_t)below(below(2) == 0 ? 8 : 150);
    if (below(3) > 0)
        tuning->segment_bytes = 1 + (size_t)below(below(2) == 0 ? 6 : 100);
    if (below(4) == 0) {
        tuning->cache_bytes = (size_t)below(below(2) == 0 ? 100 : 60000);
        tuning->table_bytes = 0;
    }
    return manner;
}

const char *manner_text(Manner manner) {
    const Tuning *tuning = &manner.tuning;
    return textf(
        "%zu threads, streamed %d, cursor %d, prefilter %d, blocks %zu, segments %zu, lanes "
        "%zu, cache %zu, warm-up %zu",
        manner.threads, manner.streamed, manner.by_cursor, tuning->prefilter, tuning->block_bytes,
        tuning->segment_bytes, tuning->lane_bytes, tuning->cache_bytes, tuning->warm_up_bytes);
}

/* The row's text must hold its spans, whatever has been dropped before them. */
static void put_row(const void *variables, const Row *row, Buffer *out) {
    const char *space = "";
    if (row->line > 0)
        putf(out, "%" PRIu64 ": ", row->line);
    for (Var var = 0; var < variables_count(variables); var++) {
        const Span span = row->mapping.spans[var];
        if (!span_is_assigned(span))
            continue;
        INVARIANT(row->text->begin <= span.start && span.end <= row->text->end);
        putf(out, "%s%s=(%" PRIu64 ",%" PRIu64 ")", space, variable_name(variables, var),
             span.start - row->origin, span.end - row->origin);
        space = " ";
    }
    put_char(out, '\n');
}

static void add_report(EngineReport *seen, EngineReport report) {
    statistics_move(&seen->scan, &report.scan);
    seen->blocks += report.threads > 1 ? report.blocks : 0;
    seen->wrong_guesses += report.wrong_guesses;
}

const char *picked(Picking picking, const Text *text, bool lines, Manner manner,
                   EngineReport *seen) {
    session->context->tuning = manner.tuning;
    CollectedText collected = {region_child()};
    const Scratch scratch = scratch_begin();
    Lister *lister =
        pick_lister(picking, (EngineOptions){.lines = lines, .threads = manner.threads});
    const Input input = input_of(text, manner.streamed);
    if (manner.by_cursor) {
        Cursor *cursor = lister->open(lister, input);
        Buffer rows = {0};
        for (const Row *row; (row = cursor->next(cursor)) != NULL;)
            put_row(lister->variables, row, &rows);
        if (rows.count > 0)
            collect_text(&collected, &rows);
    } else {
        lister->list(lister, input, &(Sink){put_row, lister->variables, collect_text, &collected});
    }
    if (seen != NULL)
        add_report(seen, *lister->report);
    Natural total = {0};
    lister->count(lister, input_of(text, !manner.streamed), &total);
    const size_t rows =
        bytes_count_newlines((const uint8_t *)collected.text.at, collected.text.count);
    CHECK(text_equal(natural_text(&total), textf("%zu", rows)), "counts %s, but lists %zu, with %s",
          natural_text(&total), rows, manner_text(manner));
    scratch_end(scratch);
    session->context->tuning = DEFAULT_TUNING;
    return text_copy(collected.text.count == 0 ? "" : collected.text.at, collected.text.count);
}

bool ask_peer(void *peer, Pick pick, const Text *text, const Variables *variables,
              PeerMappings *out) {
    return peer_pick(peer, pick, text, variables, out);
}

Picking picking_of(Pick pick, const Node *formula) {
    Variables *variables = NEW(Variables);
    formula = pick_formula(pick, formula);
    node_variables(formula, variables);
    return (Picking){pick, formula, variables};
}

const char *expected_picks(PickOracle oracle, void *data, Picking picking, const Text *text,
                           bool lines) {
    Buffer out = {0};
    Interner given = {0};
    uint64_t number = 1;
    for (Pos start = 0; start < text->end || (!lines && start == 0); number++) {
        const Span document = lines ? text_line(text, start) : (Span){0, text->end};
        PeerMappings mappings = {0};
        if (!oracle(data, picking.pick, text_part(text, document), picking.variables, &mappings))
            return NULL;
        for (size_t i = 0; i < mappings.count; i++) {
            const char *row = textf("%s%s\n", lines ? textf("%" PRIu64 ": ", number) : "",
                                    peer_mapping_text(picking.variables, mappings.at[i]));
            if (intern_new(&given, row, strlen(row)))
                put(&out, row);
        }
        start = document.end + 1;
    }
    return buffer_text(&out);
}

const Node *dialect_formula(Dialect dialect, const char *regex) {
    Fault fault;
    const Spanner *spanner = try_spanner(
        textf("%s(%s)", dialect == DIALECT_PCRE ? "pcre" : "ruby", quoted(regex)), &fault);
    return spanner == NULL ? NULL : spanner->formula;
}
