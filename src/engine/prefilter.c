#include "engine/prefilter.h"

#include "text/bytes.h"

enum { MOST_CUTS = 48, SAMPLE_BYTES = 32 * 1024, FURTHEST_RESTART = 100000, VECTOR_BYTES = 32 };

typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool ascii;
    double frequencies[256];
} Sample;

typedef struct {
    State cut;
    size_t stretch; /* cuts with no branch between them have the same */
    Pattern pattern;
    double chance, probe_chance;
} Candidate;

typedef VEC(Candidate) Candidates;

/* A small sample says little, so a guess is added to it. */
static void count_bytes(Sample *sample) {
    size_t counts[256] = {0};
    for (size_t i = 0; i < sample->size; i++)
        counts[sample->bytes[i]]++;
    double total = 0;
    sample->ascii = bytes_count_letters(sample->bytes, sample->size) == sample->size;
    for (unsigned byte = 0; byte < 256; byte++) {
        sample->frequencies[byte] =
            (double)counts[byte] + (byte == ' ' || (byte >= 'a' && byte <= 'z') ? 2 : 0.25);
        total += sample->frequencies[byte];
    }
    for (unsigned byte = 0; byte < 256; byte++)
        sample->frequencies[byte] /= total;
}

/* Letters of real text are far from independent, so matches are counted in the sample as well. */
static void estimate_chance(Candidate *candidate, const Sample *sample) {
    candidate->chance =
        pattern_prepare(&candidate->pattern, sample->frequencies, &candidate->probe_chance);
    const uint8_t *end = sample->bytes + sample->size;
    const uint8_t *at = sample->bytes;
    size_t found = 0;
    for (; found < 64 && (size_t)(end - at) > PATTERN_BYTES; found++)
        at = pattern_find(&candidate->pattern, at, end - 1) + 1;
    if (found > 1)
        candidate->chance =
            MAX(candidate->chance, (double)(found - 1) / (double)(at - sample->bytes));
}

/* The best cut of each stretch is nearly always one of its first few. */
static Candidates find_candidates(Threads *threads, const Sample *sample) {
    Candidates candidates = {0};
    for (size_t i = 0, stretch = 0, into_stretch = 0;
         i < threads->cuts.count && candidates.count < MOST_CUTS; i++) {
        Candidate candidate = {.cut = (State)threads->cuts.at[i], .stretch = stretch};
        if ((into_stretch < 3 || (into_stretch % 8 == 0 && into_stretch < 64)) &&
            threads_pattern(threads, candidate.cut, sample->ascii, &candidate.pattern)) {
            estimate_chance(&candidate, sample);
            PUSH(candidates, candidate);
        }
        const bool branches = threads_branch_at(threads, candidate.cut);
        stretch += branches;
        into_stretch = branches ? 0 : into_stretch + 1;
    }
    return candidates;
}

static void make_both_patterns(Threads *threads, const Candidate *candidate, const Sample *sample,
                               Pattern patterns[2]) {
    double ignored;
    patterns[sample->ascii] = candidate->pattern;
    threads_pattern(threads, candidate->cut, !sample->ascii, &patterns[!sample->ascii]);
    pattern_prepare(&patterns[!sample->ascii], sample->frequencies, &ignored);
}

/* The bytes that a reach is expected to span. */
static double span_of(const Reach *reach, const Sample *sample) {
    double share = 1e-9;
    for (unsigned byte = 0; byte < 256; byte++)
        share += reach->countable[byte] ? sample->frequencies[byte] : 0;
    return (double)(reach->letters + 1) / share;
}

/* Costs are processor cycles a byte, roughly; the table alone takes about five. */
static const Candidate *cheapest(Threads *threads, const Candidates *candidates,
                                 const Sample *sample, bool lines, Prefilter *prefilter) {
    const Candidate *best = NULL;
    double least = current_tuning()->prefilter == PREFILTER_ALWAYS ? 1e300 : 3;
    EACH (candidate, *candidates) {
        const double searching = candidate->probe_chance * 20 + candidate->chance * 60;
        if (searching >= least)
            continue;
        const Reach reach = lines ? (Reach){0} : threads_reach(threads, candidate->cut);
        const double distance = lines ? 40 : span_of(&reach, sample);
        const double cost =
            searching + candidate->chance * distance * (prefilter->starts_vary ? 16 : 8);
        if (cost < least && distance < FURTHEST_RESTART) {
            least = cost;
            best = candidate;
            prefilter->before = reach;
        }
    }
    return best;
}

static void choose_confirmation(Threads *threads, const Candidates *candidates,
                                const Candidate *chosen, const Sample *sample,
                                Prefilter *prefilter) {
    const Candidate *best = NULL;
    prefilter->whole = threads_reach(threads, NO_STATE);
    const double distance = span_of(&prefilter->whole, sample);
    double least = current_tuning()->prefilter == PREFILTER_ALWAYS ? 1e300 : 0.5 / distance;
    EACH (other, *candidates)
        if (other->stretch != chosen->stretch && other->chance < least &&
            distance < FURTHEST_RESTART) {
            least = other->chance;
            best = other;
        }
    prefilter->confirms = best != NULL;
    if (best != NULL)
        make_both_patterns(threads, best, sample, prefilter->confirmations);
}

static size_t count_candidates(const Prefilter *prefilter, const Sample *sample) {
    const Text text = {.bytes = sample->bytes, .end = sample->size, .ascii = sample->ascii};
    size_t count = 0;
    for (Pos at = 0; at + PATTERN_BYTES < sample->size; count++)
        at = prefilter_find(prefilter, &text, at, sample->size - 4).end + 1;
    return count;
}

/* The two patterns may go together in this text, and then the second only costs time. */
static void try_confirmation(Prefilter *prefilter, const Sample *sample) {
    const size_t confirmed = count_candidates(prefilter, sample);
    prefilter->confirms = false;
    const size_t all = count_candidates(prefilter, sample);
    prefilter->confirms =
        all < 100 || 2 * confirmed < all || current_tuning()->prefilter == PREFILTER_ALWAYS;
}

const Prefilter *prefilter_choose(const Plan *plan, const uint8_t *sample, size_t size,
                                  bool lines) {
    Prefilter *prefilter = NEW(Prefilter);
    bool *beyond = NEW_ARRAY(bool, plan->automaton->state_count);
    const Scratch scratch = scratch_begin();
    Threads *threads =
        current_tuning()->prefilter == PREFILTER_NEVER ? NULL : threads_of(plan, lines);
    const Candidate *chosen = NULL;
    if (threads != NULL) {
        Sample measured = {.bytes = sample, .size = MIN(size, SAMPLE_BYTES)};
        count_bytes(&measured);
        const Candidates candidates = find_candidates(threads, &measured);
        prefilter->starts_vary = threads_start_apart(threads);
        chosen = cheapest(threads, &candidates, &measured, lines, prefilter);
        if (chosen != NULL)
            make_both_patterns(threads, chosen, &measured, prefilter->patterns);
        if (chosen != NULL && !lines)
            choose_confirmation(threads, &candidates, chosen, &measured, prefilter);
        if (prefilter->confirms)
            try_confirmation(prefilter, &measured);
    }
    if (chosen != NULL) {
        prefilter->beyond = beyond;
        threads_mark_beyond(threads, chosen->cut, beyond);
    }
    scratch_end(scratch);
    return chosen != NULL ? prefilter : NULL;
}

/* The earliest place, down to `floor`, from which a stretch can come to `at`. */
static const uint8_t *reach_back(const Reach *reach, bool ascii, const uint8_t *floor,
                                 const uint8_t *at) {
    if (reach->all_count && ascii)
        return at - MIN((size_t)(at - floor), reach->letters);
    for (size_t passed = 0; at > floor; at--)
        if (reach->countable[at[-1]] && ++passed > reach->letters)
            break;
    return at;
}

/* A place that no stretch from `at` comes to, or `end`. */
static const uint8_t *reach_on(const Reach *reach, bool ascii, const uint8_t *at,
                               const uint8_t *end) {
    if (reach->all_count && ascii)
        return at + MIN((size_t)(end - at), reach->letters + 1);
    for (size_t passed = 0; at < end && passed <= reach->letters; at++)
        passed += reach->countable[*at];
    return at;
}

/* Threads that start before a candidate's own are doomed. But while they live they may be part of
 * a run with ones that are not, and decide when it merges with another, and so the order of the
 * output. If that can happen, the restart goes back far enough for those too. */
static const uint8_t *restart_for(const Prefilter *prefilter, bool ascii, const uint8_t *floor,
                                  const uint8_t *found) {
    const uint8_t *start = reach_back(&prefilter->before, ascii, floor, found);
    if (!prefilter->starts_vary)
        return start;
    start -= MIN((size_t)(start - floor), PATTERN_BYTES);
    return reach_back(prefilter->confirms ? &prefilter->whole : &prefilter->before, ascii, floor,
                      start);
}

Span prefilter_find(const Prefilter *prefilter, const Text *text, Pos from, Pos limit) {
    const uint8_t *const floor = text_at(text, from);
    const uint8_t *const end = text_at(text, limit);
    const uint8_t *found = pattern_find(&prefilter->patterns[text->ascii], floor, end);
    /* The second pattern starts nowhere from the earliest thread in question up to `cleared`. */
    for (const uint8_t *cleared = floor; prefilter->confirms;
         found = pattern_find(&prefilter->patterns[text->ascii], found + 1, end)) {
        const uint8_t *first =
            reach_back(&prefilter->before, text->ascii, cleared < found ? cleared : found, found);
        const uint8_t *last = reach_on(&prefilter->whole, text->ascii, found, end);
        if (first == floor || end - last < PATTERN_BYTES + VECTOR_BYTES)
            break;
        cleared = pattern_find(&prefilter->confirmations[text->ascii], MAX(first, cleared),
                               last + PATTERN_BYTES + VECTOR_BYTES);
        if (cleared < last)
            break;
    }
    const uint8_t *start = restart_for(prefilter, text->ascii, floor, found);
    while (start > floor && start < text_at(text, text->end) && utf8_is_continuation(*start))
        start--;
    return (Span){from + (Pos)(start - floor), from + (Pos)(found - floor)};
}
