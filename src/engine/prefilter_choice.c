/* Chooses a prefilter. Any cut would be right, so all of this is about speed: it estimates, from a
 * sample of the text, how often each cut's pattern would be found and how much would be scanned
 * around each find, and takes the cheapest. */
#include "engine/prefilter.h"

#include "text/bytes.h"

#include <math.h>

enum {
    SAMPLE_BYTES = 32 * 1024,
    MOST_CANDIDATES = 48,
    FURTHEST_REACH = 100000, /* in bytes, as expected; beyond this nothing would be skipped */
    TYPICAL_HALF_LINE = 40,
};

/* Rough costs, in processor cycles. */
enum {
    MOST_PER_BYTE = 3, /* for a prefilter to pay; the table alone takes about five */
    PER_PASSED_PROBE = 20,
    PER_FIND = 60,
    PER_BYTE_IN_REACH = 8,
};

typedef struct {
    Text text;
    double frequencies[256];
} Sample;

typedef struct {
    State cut;
    size_t stretch; /* cuts with no branch between them have the same */
    TeddyPattern pattern;
    TeddyChances chances;
} Candidate;

typedef struct {
    MatchPaths *paths;
    Sample sample;
    bool lines;
    bool forced; /* by the tuning: any prefilter is better than none */
    VEC(Candidate) candidates;
    Prefilter *prefilter;
} Chooser;

/* A small sample says little, so every byte is counted a little more, and those of prose most. */
static void take_sample(Sample *sample, const uint8_t *bytes, size_t size) {
    size = MIN(size, SAMPLE_BYTES);
    sample->text =
        (Text){.bytes = bytes, .end = size, .ascii = bytes_count_letters(bytes, size) == size};
    size_t counts[256] = {0};
    for (size_t i = 0; i < size; i++)
        counts[bytes[i]]++;
    double total = 0;
    for (unsigned byte = 0; byte < 256; byte++) {
        const bool of_prose = byte == ' ' || (byte >= 'a' && byte <= 'z');
        sample->frequencies[byte] = (double)counts[byte] + (of_prose ? 2 : 0.25);
        total += sample->frequencies[byte];
    }
    for (unsigned byte = 0; byte < 256; byte++)
        sample->frequencies[byte] /= total;
}

/* Letters of real text are far from independent, so matches are counted in the sample as well. */
static void estimate_chances(Candidate *candidate, const Sample *sample) {
    enum { ENOUGH_FINDS = 64 };
    candidate->chances = teddy_prepare(&candidate->pattern, sample->frequencies);
    const uint8_t *const begin = sample->text.bytes;
    const uint8_t *const end = begin + sample->text.end;
    const uint8_t *at = begin;
    size_t searches = 0;
    for (; searches < ENOUGH_FINDS && (size_t)(end - at) > TEDDY_BYTES; searches++)
        at = teddy_find(&candidate->pattern, at, end - 1) + 1;
    if (searches <= 1)
        return;
    const size_t finds = searches - 1; /* the last search may have met only the end */
    candidate->chances.of_match =
        MAX(candidate->chances.of_match, (double)finds / (double)(at - begin));
}

/* A long literal has a cut at every letter. The best is nearly always one of the first few, and a
 * pattern covers the next several anyway. */
static bool is_worth_trying(size_t place_in_stretch) {
    return place_in_stretch < 3 || (place_in_stretch % 8 == 0 && place_in_stretch < 64);
}

static void find_candidates(Chooser *chooser) {
    MatchPaths *paths = chooser->paths;
    size_t stretch = 0;
    size_t place_in_stretch = 0;
    for (size_t i = 0; i < paths->cuts.count && chooser->candidates.count < MOST_CANDIDATES; i++) {
        Candidate candidate = {.cut = (State)paths->cuts.at[i], .stretch = stretch};
        if (is_worth_trying(place_in_stretch) &&
            match_bytes_after(paths, candidate.cut, chooser->sample.text.ascii,
                              &candidate.pattern)) {
            estimate_chances(&candidate, &chooser->sample);
            PUSH(chooser->candidates, candidate);
        }
        place_in_stretch++;
        if (match_paths_branch_at(paths, candidate.cut)) {
            stretch++;
            place_in_stretch = 0;
        }
    }
}

/* The candidate has the pattern for text like the sample. Later blocks may need the other one. */
static void fill_patterns(Chooser *chooser, const Candidate *candidate, CutPatterns *patterns) {
    const bool ascii = chooser->sample.text.ascii;
    TeddyPattern *known = ascii ? &patterns->in_ascii : &patterns->in_any_text;
    TeddyPattern *other = ascii ? &patterns->in_any_text : &patterns->in_ascii;
    *known = candidate->pattern;
    match_bytes_after(chooser->paths, candidate->cut, !ascii, other);
    teddy_prepare(other, chooser->sample.frequencies);
}

/* The bytes that a reach is expected to span. */
static double expected_length(const Reach *reach, const Sample *sample) {
    double share = 1e-9; /* not zero, which it would be if no byte were countable */
    for (unsigned byte = 0; byte < 256; byte++)
        if (reach->countable[byte])
            share += sample->frequencies[byte];
    return (double)(reach->letters + 1) / share;
}

/* Also sets the prefilter's reach. NULL if no candidate would pay. */
static const Candidate *cheapest_candidate(Chooser *chooser) {
    const Candidate *best = NULL;
    double least = chooser->forced ? INFINITY : MOST_PER_BYTE;
    const double reaches = chooser->prefilter->starts_mix ? 2 : 1; /* see restart_for() */
    EACH (candidate, chooser->candidates) {
        const TeddyChances chances = candidate->chances;
        const double searching =
            chances.of_passing_probes * PER_PASSED_PROBE + chances.of_match * PER_FIND;
        if (searching >= least)
            continue;
        Reach reach = {0};
        double length = TYPICAL_HALF_LINE;
        if (!chooser->lines) {
            reach = match_paths_reach(chooser->paths, candidate->cut);
            length = expected_length(&reach, &chooser->sample);
        }
        const double cost = searching + chances.of_match * length * reaches * PER_BYTE_IN_REACH;
        if (cost < least && length < FURTHEST_REACH) {
            least = cost;
            best = candidate;
            chooser->prefilter->before_cut = reach;
        }
    }
    return best;
}

/* The rarest pattern of another stretch, if most finds of the first would have none in reach. */
static const Candidate *rarest_other(Chooser *chooser, const Candidate *chosen) {
    chooser->prefilter->whole_match = match_paths_reach(chooser->paths, NO_STATE);
    const double length = expected_length(&chooser->prefilter->whole_match, &chooser->sample);
    if (length >= FURTHEST_REACH)
        return NULL;
    const Candidate *best = NULL;
    double least = chooser->forced ? INFINITY : 0.5 / length;
    EACH (other, chooser->candidates)
        if (other->stretch != chosen->stretch && other->chances.of_match < least) {
            least = other->chances.of_match;
            best = other;
        }
    return best;
}

static size_t count_sightings(const Prefilter *prefilter, const Sample *sample) {
    enum { LONGEST_LETTER = 4 }; /* the sample may end inside one */
    const Text *text = &sample->text;
    size_t count = 0;
    for (Pos at = 0; at + TEDDY_BYTES < text->end; count++)
        at = prefilter_find(prefilter, text, at, text->end - LONGEST_LETTER).cut + 1;
    return count;
}

/* The two patterns may go together in this text, and then the second only costs time. */
static void choose_confirmation(Chooser *chooser, const Candidate *chosen) {
    enum { TOO_FEW_TO_TELL = 100 };
    Prefilter *prefilter = chooser->prefilter;
    const Candidate *second = rarest_other(chooser, chosen);
    if (second == NULL)
        return;
    fill_patterns(chooser, second, &prefilter->confirmation);
    const size_t all = count_sightings(prefilter, &chooser->sample);
    prefilter->confirms = true;
    if (!chooser->forced && all >= TOO_FEW_TO_TELL)
        prefilter->confirms = 2 * count_sightings(prefilter, &chooser->sample) < all;
}

/* Fills in the prefilter and `beyond`, or says false. */
static bool choose(Chooser *chooser, bool *beyond) {
    Prefilter *prefilter = chooser->prefilter;
    find_candidates(chooser);
    /* A wrapper's state has several of its operand's, from any start. */
    prefilter->starts_mix =
        chooser->paths->plan->wrappers.count > 0 || match_paths_start_apart(chooser->paths);
    const Candidate *chosen = cheapest_candidate(chooser);
    if (chosen == NULL)
        return false;
    fill_patterns(chooser, chosen, &prefilter->after_cut);
    if (!chooser->lines)
        choose_confirmation(chooser, chosen);
    match_paths_mark_beyond(chooser->paths, chosen->cut, beyond);
    prefilter->beyond = beyond;
    return true;
}

const Prefilter *prefilter_choose(const Plan *plan, const uint8_t *sample, size_t size,
                                  bool lines) {
    if (current_tuning()->prefilter == PREFILTER_NEVER)
        return NULL;
    Prefilter *prefilter = NEW(Prefilter);
    bool *beyond = NEW_ARRAY(bool, plan->automaton->state_count);
    const Scratch scratch = scratch_begin();
    Chooser chooser = {.paths =
                           match_paths_of(plan, lines || plan_has_wrapper(plan, WRAP_ANYWHERE)),
                       .lines = lines,
                       .forced = current_tuning()->prefilter == PREFILTER_ALWAYS,
                       .prefilter = prefilter};
    bool chosen = false;
    if (chooser.paths != NULL) {
        take_sample(&chooser.sample, sample, size);
        chosen = choose(&chooser, beyond);
    }
    scratch_end(scratch);
    return chosen ? prefilter : NULL;
}
