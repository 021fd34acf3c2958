/* An instruction that lies on every path from the start to the END is a cut. The bytes that can
 * follow a cut are a factor of every match. Conditions are taken to hold, which only lets more text
 * through.
 *
 * Example. (\w+)=(?:on|off) has a cut at the `=`, with the factor `=o[nf]`. A match that has this
 * at some place starts no earlier than the run of word letters before it. */
#include "winner/factor.h"

#include "automaton/walk.h"
#include "base/task.h"

#include <string.h>

enum {
    SAMPLE_BYTES = 16 << 10,
    EFFORT = 100000, /* instructions that may be visited to compare the cuts */
};
/* A search that stops at more than this share of all places saves nothing. */
#define COMMONEST_FACTOR 0.01

/* ---- Cuts ---- */

/* The instructions that a path goes on to, look-arounds aside. */
static Links successors(const Instruction *instruction) {
    if (instruction->kind == DO_LETTERS || instruction->kind == DO_LOOK)
        return (Links){{instruction->next}, 1};
    return links_without_letter(instruction);
}

/* Some path to the END, from its last instruction to its first. It is empty if there is none. */
static Addresses path_to_end(const Program *program) {
    Address *parents = NEW_ARRAY(Address, program->instruction_count);
    Visited visited = visited_new(program->instruction_count);
    Addresses pending = {0};
    Addresses path = {0};
    visit(&visited, program->start);
    parents[program->start] = NO_ADDRESS;
    PUSH(pending, program->start);
    while (pending.count > 0 && program_at(program, LAST(pending))->kind != DO_END) {
        const Address address = POP(pending);
        const Links links = successors(program_at(program, address));
        for (size_t i = 0; i < links.count; i++)
            if (visit(&visited, links.at[i])) {
                parents[links.at[i]] = address;
                PUSH(pending, links.at[i]);
            }
    }
    if (pending.count > 0)
        for (Address address = LAST(pending); address != NO_ADDRESS; address = parents[address])
            PUSH(path, address);
    return path;
}

/* All cuts are on any one path. An instruction of it is a cut unless a detour from an earlier one
 * joins the path behind it. */
static Addresses find_cuts(const Program *program) {
    const Addresses path = path_to_end(program);
    Visited visited = visited_new(program->instruction_count);
    uint32_t *places =
        NEW_ARRAY(uint32_t, program->instruction_count); /* from 1; 0 is off the path */
    for (size_t i = 0; i < path.count; i++)
        places[path.at[i]] = (uint32_t)(path.count - i);
    Addresses cuts = {0};
    Addresses pending = {0};
    uint32_t furthest = 1;
    for (size_t i = path.count; i-- > 0;) {
        if (places[path.at[i]] == furthest)
            PUSH(cuts, path.at[i]);
        PUSH(pending, path.at[i]);
        while (pending.count > 0) {
            const Links links = successors(program_at(program, POP(pending)));
            for (size_t k = 0; k < links.count; k++) {
                furthest = MAX(furthest, places[links.at[k]]);
                if (places[links.at[k]] == 0 && visit(&visited, links.at[k]))
                    PUSH(pending, links.at[k]);
            }
        }
    }
    return cuts;
}

/* ---- The bytes after a cut ---- */

typedef struct {
    const Program *program;
    bool lines;
    double frequencies[UINT8_MAX + 1];
    Visited visited;
    Addresses pending, readers, firsts;
    size_t effort;
} Chooser;

/* Follows the pending paths up to their next letters, which become `readers`. False if one of them
 * comes to the END instead. */
static bool find_readers(Chooser *chooser) {
    bool all_read = true;
    visited_clear(&chooser->visited);
    chooser->readers.count = 0;
    while (chooser->pending.count > 0) {
        const Address address = POP(chooser->pending);
        if (!visit(&chooser->visited, address))
            continue;
        chooser->effort++;
        const Instruction *instruction = program_at(chooser->program, address);
        if (instruction->kind == DO_LETTERS) {
            PUSH(chooser->readers, address);
            continue;
        }
        if (instruction->kind == DO_END)
            all_read = false;
        const Links links = successors(instruction);
        for (size_t i = 0; i < links.count; i++)
            PUSH(chooser->pending, links.at[i]);
    }
    return all_read;
}

/* Marks the first bytes of a set's letters, and says whether all are ASCII. */
static bool mark_first_bytes(const CharSet *letters, bool bytes[UINT8_MAX + 1]) {
    enum { FIRST_LEAD_BYTE = 0xC0 };
    for (size_t i = 0; i < letters->count; i++) {
        const LetterRange range = letters->ranges[i];
        for (Letter letter = range.first; letter <= MIN(range.last, ASCII_LETTERS - 1); letter++)
            bytes[letter] = true;
        if (range.last >= ASCII_LETTERS) {
            memset(bytes + FIRST_LEAD_BYTE, true, UINT8_MAX + 1 - FIRST_LEAD_BYTE);
            return false;
        }
    }
    return true;
}

/* One of the sequences of a pattern, as far as it has been written. */
typedef struct {
    TeddyPattern *pattern;
    BucketSet bit;
    size_t length;
    double chance;
} Bucket;

static void append_bytes(const Chooser *chooser, Bucket *bucket, const bool bytes[UINT8_MAX + 1]) {
    if (bucket->length == TEDDY_BYTES)
        return;
    double share = 0;
    for (size_t byte = 0; byte <= UINT8_MAX; byte++)
        if (bytes[byte] && !(chooser->lines && byte == '\n')) {
            bucket->pattern->buckets[bucket->length][byte] |= bucket->bit;
            share += chooser->frequencies[byte];
        }
    bucket->length++;
    bucket->chance *= MIN(share, 1);
}

/* Appends what the readers read. False if their letters differ in length, so that nothing is known
 * of the bytes after the first. */
static bool append_letter(const Chooser *chooser, Bucket *bucket) {
    const Addresses *readers = &chooser->readers;
    Letter only = NO_LETTER;
    if (readers->count == 1)
        only = charset_single(program_at(chooser->program, readers->at[0])->letters);
    if (only != NO_LETTER) {
        uint8_t encoding[4];
        const size_t length = utf8_encode(only, encoding);
        for (size_t i = 0; i < length; i++) {
            bool bytes[UINT8_MAX + 1] = {false};
            bytes[encoding[i]] = true;
            append_bytes(chooser, bucket, bytes);
        }
        return true;
    }
    bool bytes[UINT8_MAX + 1] = {false};
    bool ascii = true;
    for (size_t i = 0; i < readers->count; i++)
        if (!mark_first_bytes(program_at(chooser->program, readers->at[i])->letters, bytes))
            ascii = false;
    append_bytes(chooser, bucket, bytes);
    return ascii;
}

/* Writes what can be read from the pending paths on. Returns its chance at a random place. */
static double fill_bucket(Chooser *chooser, Bucket bucket) {
    while (find_readers(chooser) && bucket.length < TEDDY_BYTES && append_letter(chooser, &bucket))
        EACH (reader, chooser->readers)
            PUSH(chooser->pending, program_at(chooser->program, *reader)->next);
    for (size_t offset = bucket.length; offset < TEDDY_BYTES; offset++)
        for (size_t byte = 0; byte <= UINT8_MAX; byte++)
            bucket.pattern->buckets[offset][byte] |= bucket.bit;
    chooser->effort += TEDDY_BYTES;
    return bucket.chance;
}

/* The first letters after the cut are dealt out to the buckets, so that each of a few words gets
 * its own. Returns the chance of the pattern at a random place. */
static double fill_pattern(Chooser *chooser, Address cut, TeddyPattern *pattern) {
    memset(pattern->buckets, 0, sizeof pattern->buckets);
    PUSH(chooser->pending, cut);
    if (!find_readers(chooser))
        return 1;
    chooser->firsts.count = 0;
    EACH (reader, chooser->readers)
        PUSH(chooser->firsts, *reader);
    double chance = 0;
    for (size_t index = 0; index < MIN(TEDDY_BUCKETS, chooser->firsts.count); index++) {
        for (size_t i = index; i < chooser->firsts.count; i += TEDDY_BUCKETS)
            PUSH(chooser->pending, chooser->firsts.at[i]);
        chance += fill_bucket(chooser, (Bucket){pattern, (BucketSet)(1U << index), 0, 1});
    }
    return chance;
}

/* ---- Choosing ---- */

/* A byte that the sample lacks is rare, but not impossible. */
static void count_frequencies(Chooser *chooser, const uint8_t *sample, size_t size) {
    size_t counts[UINT8_MAX + 1] = {0};
    for (size_t i = 0; i < size; i++)
        counts[sample[i]]++;
    for (size_t byte = 0; byte <= UINT8_MAX; byte++)
        chooser->frequencies[byte] = (double)(counts[byte] + 1) / (double)(size + UINT8_MAX + 1);
}

static void find_preceding_bytes(Chooser *chooser, Address cut, Factor *factor) {
    visited_clear(&chooser->visited);
    visit(&chooser->visited, cut);
    PUSH(chooser->pending, chooser->program->start);
    bool ascii = true;
    while (chooser->pending.count > 0) {
        const Address address = POP(chooser->pending);
        if (!visit(&chooser->visited, address))
            continue;
        const Instruction *instruction = program_at(chooser->program, address);
        if (instruction->kind == DO_LETTERS &&
            !mark_first_bytes(instruction->letters, factor->precedes))
            ascii = false;
        const Links links = successors(instruction);
        for (size_t i = 0; i < links.count; i++)
            PUSH(chooser->pending, links.at[i]);
    }
    /* Either all bytes beyond ASCII or none, so that going back over them ends between letters. */
    memset(factor->precedes + ASCII_LETTERS, !ascii, UINT8_MAX + 1 - ASCII_LETTERS);
    /* A look-behind must see all that lies before, so its search begins with the line. */
    if (chooser->program->behind_count > 0)
        memset(factor->precedes, true, sizeof factor->precedes);
    if (chooser->lines)
        factor->precedes['\n'] = false;
}

static Address rarest_cut(Chooser *chooser, TeddyPattern *room) {
    double least = current_tuning()->prefilter == PREFILTER_ALWAYS ? 1 : COMMONEST_FACTOR;
    Address best = NO_ADDRESS;
    const Addresses cuts = find_cuts(chooser->program);
    for (size_t i = 0; i < cuts.count && chooser->effort < EFFORT; i++) {
        const InstructionKind kind = program_at(chooser->program, cuts.at[i])->kind;
        if (kind != DO_LETTERS && kind != DO_SPLIT)
            continue; /* the next cut has the same factor */
        task_poll();
        const double chance = fill_pattern(chooser, cuts.at[i], room);
        if (chance < least) {
            least = chance;
            best = cuts.at[i];
        }
    }
    return best;
}

const Factor *factor_choose(const Survey *survey, bool lines, const uint8_t *sample, size_t size) {
    const Program *program = survey->program;
    if (current_tuning()->prefilter == PREFILTER_NEVER || (program->behind_count > 0 && !lines))
        return NULL;
    Factor *factor = NEW(Factor);
    const Scratch scratch = scratch_begin();
    Chooser chooser = {
        .program = program, .lines = lines, .visited = visited_new(program->instruction_count)};
    count_frequencies(&chooser, sample, MIN(size, SAMPLE_BYTES));
    const Address cut = rarest_cut(&chooser, &factor->pattern);
    if (cut != NO_ADDRESS) {
        fill_pattern(&chooser, cut, &factor->pattern);
        teddy_prepare(&factor->pattern, chooser.frequencies);
        find_preceding_bytes(&chooser, cut, factor);
    }
    scratch_end(scratch);
    return cut == NO_ADDRESS ? NULL : factor;
}

Span factor_find(const Factor *factor, const Text *text, Pos from, Pos limit) {
    const uint8_t *first = text_at(text, from);
    const uint8_t *last = text_at(text, limit);
    const uint8_t *found = teddy_find(&factor->pattern, first, last);
    while (found < last && utf8_is_continuation(*found))
        found--;
    const uint8_t *start = found;
    while (start > first && factor->precedes[start[-1]])
        start--;
    return (Span){from + (size_t)(start - first), from + (size_t)(found - first)};
}
