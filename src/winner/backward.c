#include "winner/backward.h"

#include "base/task.h"

#include <string.h>

typedef struct {
    LetterClass letter;
    uint32_t flags;
    Finding findings[];
} MarkKey;

/* A row ends with the columns for the two kinds of byte that tell no class, and its flags make it
 * begin a little late. */
enum { UNDECODED_COLUMN, INNER_COLUMN, SPARE_COLUMNS = INNER_COLUMN + 1 + ALL_FLAGS };

static size_t row_width(const Backward *backward) {
    return (size_t)1 << backward->shift;
}

static void point_at_columns(Backward *backward) {
    const MarkRow *table = backward->table.at;
    for (size_t byte = 0; byte < ASCII_LETTERS; byte++)
        backward->columns[byte] = table + backward->survey->classes.ascii[byte];
    const MarkRow *spare = table + row_width(backward) - SPARE_COLUMNS;
    for (size_t byte = ASCII_LETTERS; byte <= UINT8_MAX; byte++) {
        const uint32_t class =
            alphabet_class_by_first_byte(backward->survey->classes.alphabet, (uint8_t)byte);
        if (utf8_is_continuation((uint8_t)byte))
            backward->columns[byte] = spare + INNER_COLUMN;
        else
            backward->columns[byte] =
                class == NO_ID ? spare + UNDECODED_COLUMN : table + FIRST_REAL_CLASS + class;
    }
}

static void add_row(Backward *backward) {
    const size_t width = row_width(backward);
    if (backward->table.count + width > UINT32_MAX)
        fail_as(FAULT_TOO_LARGE, "this regex tells too many kinds of letter apart");
    if (backward->table.count + width > backward->table.capacity) {
        RESERVE(backward->table, backward->table.count + width);
        point_at_columns(backward);
    }
    memset(backward->table.at + backward->table.count, 0, width * sizeof(MarkRow));
    backward->table.count += width;
}

bool backward_is_wide_enough(const Backward *backward) {
    return readings_count(backward->readings) + SPARE_COLUMNS <= row_width(backward);
}

bool backward_is_full(const Backward *backward) {
    return region_size(backward->cache) > backward->most_bytes;
}

static void begin_cache(Backward *backward) {
    backward->cache = region_child();
    backward->keys = (Interner){0};
    memset(&backward->table, 0, sizeof backward->table);
    backward->shift = 0;
    while (!backward_is_wide_enough(backward))
        backward->shift++;
    Region *outer = region_enter(backward->cache);
    for (size_t number = 0; number < FIRST_REAL_MARK; number++)
        add_row(backward);
    region_enter(outer);
}

Backward backward_new(Prospects *prospects, const Readings *readings, size_t most_bytes,
                      ScanStatistics *statistics) {
    Backward backward = {.survey = prospects->survey,
                         .readings = readings,
                         .prospects = prospects,
                         .statistics = statistics,
                         .most_bytes = most_bytes};
    begin_cache(&backward);
    return backward;
}

void backward_empty(Backward *backward) {
    region_release(backward->cache);
    backward->generation++;
    backward->statistics->flushes++;
    begin_cache(backward);
}

/* ---- Marks by their contents ---- */

static const InternedKey *stored_key(const Backward *backward, MarkRow row) {
    COSTLY_INVARIANT(row >> backward->shift >= FIRST_REAL_MARK);
    return &backward->keys.keys.at[(row >> backward->shift) - FIRST_REAL_MARK];
}

Mark backward_mark(const Backward *backward, MarkRow row) {
    const InternedKey *stored = stored_key(backward, row);
    const MarkKey *key = stored->key;
    return (Mark){key->letter, key->findings, (stored->size - sizeof *key) / sizeof(Finding)};
}

void backward_save(const Backward *backward, MarkRow row, SavedMark *out) {
    const InternedKey *stored = stored_key(backward, row);
    out->count = 0;
    put_bytes(out, stored->key, stored->size);
}

MarkRow backward_restore(Backward *backward, const SavedMark *saved) {
    Region *outer = region_enter(backward->cache);
    const uint32_t count = backward_count(backward);
    const uint32_t number = FIRST_REAL_MARK + intern(&backward->keys, saved->at, saved->count);
    if (number == count) {
        add_row(backward);
        backward->statistics->configurations++;
    }
    region_enter(outer);
    const MarkKey *key = interner_key(&backward->keys, number - FIRST_REAL_MARK);
    const MarkRow row = (number << backward->shift) + key->flags;
    backward->table.at[row + row_width(backward) - SPARE_COLUMNS + INNER_COLUMN] = row;
    return row;
}

/* The part of a mark that the reading gives by itself. */
static void begin_key(const Backward *backward, Mark parts, uint32_t flags, Buffer *out) {
    const MarkKey head = {backward->survey->classes.likeness[parts.letter], flags};
    out->count = 0;
    put_bytes(out, &head, sizeof head);
    if (parts.count > 0)
        put_bytes(out, parts.findings, parts.count * sizeof(Finding));
}

void backward_save_last(const Backward *backward, Reading reading, SavedMark *out) {
    begin_key(backward, reading_parts(backward->readings, reading), 0, out);
}

/* ---- Transitions ---- */

/* The order of the findings depends on nothing but which they are, so equal marks get equal
 * keys. */
static void add_readers(Backward *backward, LetterClass class) {
    const Survey *survey = backward->survey;
    const Prospects *prospects = backward->prospects;
    Buffer *key = &backward->key;
    RESERVE(*key, key->count + survey->letters.count * sizeof(Finding));
    EACH (target, prospects->hopeful)
        EACH_SOURCE(reader, survey->readers, *target) {
            if (!class_is_in(&survey->classes, class, *reader))
                continue;
            const Finding finding = {*reader, prospects->of[*target]};
            memcpy(key->at + key->count, &finding, sizeof finding);
            key->count += sizeof finding;
        }
}

static uint32_t flags_of_loops(const Backward *backward, LetterClass class) {
    const Survey *survey = backward->survey;
    const Prospects *prospects = backward->prospects;
    uint32_t flags = 0;
    EACH (target, prospects->hopeful)
        EACH_SOURCE(reader, survey->readers, *target) {
            if (survey->loop_family[*reader] == NO_LOOP ||
                !class_is_in(&survey->classes, class, *reader))
                continue;
            const Instruction *split = program_at(survey->program, *target);
            if (prospects->of[*target] == scope_of(survey->program, split)->depth + 1 &&
                split_way(prospects, split) != *reader)
                flags |= 1U << survey->loop_family[*reader];
        }
    return flags;
}

MarkRow backward_compute(Backward *backward, MarkRow row, Reading reading) {
    COSTLY_INVARIANT(reading + SPARE_COLUMNS < row_width(backward));
    task_poll();
    const Mark parts = reading_parts(backward->readings, reading);
    prospects_compute(backward->prospects, backward_mark(backward, row), parts.letter);
    uint32_t flags = flags_of_loops(backward, parts.letter);
    if (backward->prospects->of[backward->survey->program->start] != PROSPECT_FAILS)
        flags |= 1U << START_FLAG;
    begin_key(backward, parts, flags, &backward->key);
    add_readers(backward, parts.letter);
    const MarkRow before = backward_restore(backward, &backward->key);
    backward->table.at[row + reading] = before;
    return before;
}
