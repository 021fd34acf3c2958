/* Both spanners are listed line by line, side by side, so no automaton of their difference is
 * needed. */
#include "command/differing_lines.h"

#include "command/by_listing.h"

#include <inttypes.h>
#include <string.h>

#define COMPARISON_ALLOWANCE ((Allowance){.bytes = 256 << 20, .seconds = 5})

typedef struct {
    const char *name;
    const Variables *variables;
    Cursor *cursor;
    const Row *row; /* the next, or NULL */
} Listed;

typedef struct {
    const Spanner *left, *right;
    const Text *document;
    bool both_ways;
    Variables variables; /* of both */
    uint64_t compared, differing;
    /* Of the first line that differs. */
    uint64_t number;
    Span line;
    const char *side;
    Span *mapping; /* counted from the start of the line */
} LineComparison;

/* The mappings on one line, over the variables of both. */
static Interner take_line(const LineComparison *comparison, Listed *listed, uint64_t number) {
    Interner mappings = {0};
    const size_t size = variables_count(&comparison->variables) * sizeof(Span);
    Span *own = mapping_new(&comparison->variables);
    for (; listed->row != NULL && listed->row->line == number;
         listed->row = listed->cursor->next(listed->cursor)) {
        for (Var var = 0; var < variables_count(listed->variables); var++) {
            Span span = listed->row->mapping.spans[var];
            if (span_is_assigned(span))
                span = (Span){span.start - listed->row->origin, span.end - listed->row->origin};
            own[variables_find(&comparison->variables, variable_name(listed->variables, var))] =
                span;
        }
        intern(&mappings, own, size);
    }
    return mappings;
}

/* A mapping of one side that the other lacks, or NULL. */
static const InternedKey *one_sided(const Interner *own, const Interner *other) {
    EACH (key, own->keys)
        if (interner_find(other, key->key, key->size) == NO_ID)
            return key;
    return NULL;
}

static void compare_line(LineComparison *comparison, Listed *left, Listed *right, uint64_t number,
                         Span line) {
    const Interner of_left = take_line(comparison, left, number);
    const Interner of_right = take_line(comparison, right, number);
    const InternedKey *mapping = one_sided(&of_left, &of_right);
    const Listed *side = left;
    if (mapping == NULL && comparison->both_ways) {
        mapping = one_sided(&of_right, &of_left);
        side = right;
    }
    if (mapping == NULL || comparison->differing++ > 0)
        return;
    comparison->number = number;
    comparison->line = line;
    comparison->side = side->name;
    memcpy(comparison->mapping, mapping->key, mapping->size);
}

static Listed listed_of(const char *name, const Spanner *spanner, const Text *document) {
    Cursor *cursor = open_rows(spanner, document, true);
    return (Listed){name, spanner->variables, cursor, cursor->next(cursor)};
}

static void compare_lines(void *data) {
    LineComparison *comparison = data;
    const Text *document = comparison->document;
    Listed left = listed_of("left", comparison->left, document);
    Listed right = listed_of("right", comparison->right, document);
    for (Pos start = 0; start < document->end; comparison->compared++) {
        const Span line = text_line(document, start);
        const Scratch scratch = scratch_begin();
        compare_line(comparison, &left, &right, comparison->compared + 1, line);
        scratch_end(scratch);
        task_poll();
        start = line.end + 1;
    }
}

static void show_first(Answer *answer, const LineComparison *comparison, Offsets offsets) {
    const Text *line = text_part(comparison->document, comparison->line);
    Pos first = NO_POS;
    for (Var var = 0; var < variables_count(&comparison->variables); var++)
        first = MIN(first, comparison->mapping[var].start);
    report_cursor(&answer->evidence, line, first == NO_POS ? 0 : first);
    if (variables_count(&comparison->variables) > 0)
        SAY(&answer->evidence, "  mapping   %s",
            mapping_text(line, &comparison->variables, comparison->mapping, offsets));
    record_add(&answer->details, "@line", datum_number(comparison->number));
}

static bool has_real_lines(const Document *document) {
    if (document->text == NULL || document->text->end == 0)
        return false;
    return document->name != NULL || text_line(document->text, 0).end + 1 < document->text->end;
}

void answer_add_differing_lines(Answer *answer, const Call *call, const Spanner *left,
                                const Spanner *right, bool both_ways) {
    if (!has_real_lines(&call->session->document))
        return;
    LineComparison comparison = {
        .left = left, .right = right, .document = call_document(call), .both_ways = both_ways};
    variables_add_all(&comparison.variables, left->variables);
    variables_add_all(&comparison.variables, right->variables);
    comparison.mapping = mapping_new(&comparison.variables);
    Fault fault;
    const bool finished = protect_within(COMPARISON_ALLOWANCE, compare_lines, &comparison, &fault);
    if (!finished && fault.kind != FAULT_TIMEOUT && fault.kind != FAULT_MEMORY &&
        fault.kind != FAULT_TOO_LARGE)
        fail_again(&fault);
    if (!finished)
        SAY(&answer->evidence, "not all lines of the document could be compared within the limits");
    if (comparison.compared == 0)
        return;
    const char *lines = textf("the document's %s%s", finished ? "" : "first ",
                              counted(comparison.compared, "line"));
    if (finished)
        record_add(&answer->details, "differing_lines", datum_number(comparison.differing));
    if (comparison.differing == 0) {
        SAY(&answer->evidence, "that happens on none of %s", lines);
        return;
    }
    SAY(&answer->evidence, "they differ on %" PRIu64 " of %s; on line %" PRIu64 " only the %s %s:",
        comparison.differing, lines, comparison.number, comparison.side,
        variables_count(&comparison.variables) > 0 ? "has this mapping" : "accepts");
    show_first(answer, &comparison, call_offsets(call));
}
