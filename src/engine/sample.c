/* A lister that can draw does so in the time of a count, but may draw a mapping twice. Drawing on
 * until enough are different is fair, since it treats all mappings alike, and it is quick where
 * there are many more than are wanted. Where there are not, and for a lister that cannot draw, all
 * are listed, and a reservoir keeps each with the same probability (Vitter's Algorithm R). */
#include "engine/sample.h"

#include "engine/cursors.h"

/* With fewer mappings than this for each that is wanted, listing them is the quicker way. */
enum { FEW_TIMES_MORE = 16 };

typedef struct {
    Lister *lister;
    const Text *document;
    size_t wanted;
    Random random;
    Sampled result;
} Sampling;

static bool is_new_row(Interner *seen, const Row *row, const Variables *variables) {
    Buffer key = {0};
    put_bytes(&key, &row->line, sizeof row->line);
    for (Var var = 0; var < variables_count(variables); var++) {
        const SpanList list = mapping_spans(row->mapping, var);
        put_bytes(&key, &list.count, sizeof list.count);
        put_bytes(&key, list.at, list.count * sizeof(Span));
    }
    return intern_new(seen, key.at, key.count);
}

static bool are_few(const Natural *total, size_t wanted) {
    const size_t limbs = significant_limbs(total->at, total->count);
    return limbs == 0 || (limbs == 1 && total->at[0] / FEW_TIMES_MORE < wanted);
}

/* False if the mappings must be listed after all. */
static bool sample_by_drawing(Sampling *sampling) {
    Lister *lister = sampling->lister;
    RowVector *rows = &sampling->result.rows;
    Interner seen = {0};
    while (rows->count < sampling->wanted) {
        /* A few spare draws cost next to nothing, and mostly save a second pass. */
        const size_t missing = sampling->wanted - rows->count;
        Draw draw = {.document = sampling->document,
                     .random = &sampling->random,
                     .wanted = MIN(missing + missing / 8 + 4, MOST_DRAWS)};
        if (lister->draw == NULL || !lister->draw(lister, &draw))
            return false;
        sampling->result.total = draw.total;
        if (natural_is_zero(&draw.total))
            return true;
        if (are_few(&draw.total, sampling->wanted))
            return false;
        EACH (row, draw.rows)
            if (rows->count < sampling->wanted && is_new_row(&seen, row, lister->variables))
                PUSH(*rows, *row);
    }
    return true;
}

static void sample_by_listing(Sampling *sampling) {
    Lister *lister = sampling->lister;
    Cursor *cursor = lister->open(lister, (Input){.text = sampling->document});
    Sampled result = {0};
    mp_limb_t seen = 0;
    for (const Row *row; (row = cursor->next(cursor)) != NULL;) {
        task_poll();
        task_reached(++seen, "mappings");
        uint64_t place = result.rows.count;
        if (place == sampling->wanted)
            place = random_below(&sampling->random, seen);
        else
            PUSH(result.rows, *row);
        if (place < sampling->wanted)
            result.rows.at[place] = row_copy(row, sampling->document, lister->variables);
    }
    natural_add(&result.total, &seen, 1);
    sampling->result = result;
}

Sampled sample_mappings(Lister *lister, const Text *document, size_t wanted, uint64_t seed) {
    INVARIANT(wanted > 0);
    Sampling sampling = {
        .lister = lister, .document = document, .wanted = wanted, .random = {seed}};
    if (!sample_by_drawing(&sampling))
        sample_by_listing(&sampling);
    sort_rows(&sampling.result.rows, lister->variables);
    return sampling.result;
}
