/* A thread is a path of the automaton after its last use of the leading `.*`. All of this looks at
 * the automaton without that loop, and takes assertions to hold. */
#include "engine/prefilter.h"

#include "engine/tuning.h"

#include <string.h>

enum { MOST_CUTS = 48, SAMPLE_BYTES = 32 * 1024 };

typedef struct {
    const Automaton *threads;
    const uint32_t *component;
    Visited visited;
    const uint8_t *sample;
    size_t sample_size;
    double frequencies[256];
} Chooser;

/* What the ε-closure of a state can do, as sorted edge numbers; one past them stands for accepting.
 */
static Ids abilities(const Automaton *automaton, State state, Visited *visited) {
    Ids closure = {0};
    Ids edges = {0};
    PUSH(closure, state);
    close_over(automaton, VIA_EPSILON, &closure, visited);
    for (size_t i = 0; i < closure.count; i++) {
        if (automaton->final[closure.at[i]])
            PUSH(edges, automaton->edge_count);
        EACH_EDGE (edge, automaton, closure.at[i])
            if (edge->label.kind != LABEL_EPSILON)
                PUSH(edges, edge_index(automaton, edge));
    }
    ids_sort_unique(&edges);
    return edges;
}

/* The automaton less an edge that reads any letter and is back at the start; or NULL. */
static const Automaton *without_leading_loop(const Automaton *automaton, Visited *visited) {
    const Ids first = abilities(automaton, automaton->start, visited);
    for (size_t i = 0, tried = 0;
         i < first.count && first.at[i] < automaton->edge_count && tried < 8; i++) {
        const Edge *loop = &automaton->edges[first.at[i]];
        if (loop->label.kind != LABEL_LETTERS || !charset_is_all(loop->label.letters))
            continue;
        tried++;
        const Ids again = abilities(automaton, loop->to, visited);
        if (again.count != first.count ||
            memcmp(again.at, first.at, first.count * sizeof(uint32_t)) != 0)
            continue;
        Automaton *threads = duplicate(automaton, 1, sizeof *automaton);
        Edge *edges = duplicate(automaton->edges, automaton->edge_count, sizeof(Edge));
        edges[first.at[i]] = (Edge){loop->from, loop->from, EPSILON, NULL};
        threads->edges = edges;
        return threads;
    }
    return NULL;
}

static Ids path_to_final(const Automaton *automaton) {
    uint32_t *parent = NEW_ARRAY(uint32_t, automaton->state_count);
    Visited visited = visited_new(automaton->state_count);
    Ids queue = {0};
    Ids path = {0};
    PUSH(queue, automaton->start);
    visit(&visited, automaton->start);
    parent[automaton->start] = NO_ID;
    for (size_t i = 0; i < queue.count && path.count == 0; i++) {
        for (uint32_t state = queue.at[i]; automaton->final[queue.at[i]] && state != NO_ID;
             state = parent[state])
            PUSH(path, state);
        EACH_EDGE (edge, automaton, queue.at[i])
            if (visit(&visited, edge->to)) {
                parent[edge->to] = edge->from;
                PUSH(queue, edge->to);
            }
    }
    return path; /* from the end to the start */
}

/* The states that every accepting path passes: those of one path that no detour avoids. */
static Ids find_cuts(const Automaton *automaton) {
    const Ids path = path_to_final(automaton);
    uint32_t *place = NEW_ARRAY(uint32_t, automaton->state_count); /* from 1 at the end, or 0 */
    for (uint32_t i = 0; i < path.count; i++)
        place[path.at[i]] = i + 1;
    Visited visited = visited_new(automaton->state_count);
    Ids cuts = {0};
    Ids work = {0};
    size_t furthest = path.count;
    for (size_t here = path.count; here > 0; here--) {
        if (furthest >= here)
            PUSH(cuts, path.at[here - 1]);
        PUSH(work, path.at[here - 1]);
        while (work.count > 0) {
            const uint32_t state = POP(work);
            furthest = automaton->final[state] ? 0 : furthest;
            EACH_EDGE (edge, automaton, state)
                if (place[edge->to] != 0)
                    furthest = MIN(furthest, place[edge->to]);
                else if (visit(&visited, edge->to))
                    PUSH(work, edge->to);
        }
    }
    return cuts;
}

static void allow(Pattern *pattern, size_t offset, unsigned first, unsigned last, uint8_t buckets) {
    for (unsigned byte = first; byte <= last && offset < PATTERN_BYTES; byte++)
        pattern->buckets[offset][byte] |= buckets;
}

/* Allows the encodings of a set at an offset. Returns a bit for each length that they have. */
static unsigned allow_letters(Pattern *pattern, size_t offset, const CharSet *set,
                              uint8_t buckets) {
    static const LetterRange by_length[] = {
        {0, 0x7F}, {0x80, 0x7FF}, {0x800, 0xFFFF}, {0x10000, LAST_LETTER}};
    unsigned lengths = 0;
    for (size_t i = 0; i < set->count; i++)
        for (size_t length = 1; length <= COUNT_OF(by_length); length++) {
            const Letter first = MAX(set->ranges[i].first, by_length[length - 1].first);
            const Letter last = MIN(set->ranges[i].last, by_length[length - 1].last);
            if (first > last)
                continue;
            uint8_t low[4];
            uint8_t high[4];
            utf8_encode(first, low);
            utf8_encode(last, high);
            lengths |= 1U << length;
            for (size_t k = 0; k < length; k++) {
                const bool same_prefix = memcmp(low, high, k) == 0;
                allow(pattern, offset + k, same_prefix ? low[k] : 0x80,
                      same_prefix ? high[k] : 0xBF, buckets);
            }
        }
    return lengths;
}

typedef struct {
    uint32_t state, buckets;
} Arrival;

typedef VEC(Arrival) Arrivals;

/* Follows the threads of one bucket at one offset by a letter. At offset 0 the edges are dealt out
 * to the buckets. Returns whether a thread may end here. */
static bool extend_bucket(Chooser *chooser, Pattern *pattern, Arrivals arrivals[], size_t offset,
                          unsigned bucket) {
    Ids states = {0};
    for (size_t i = 0; i < arrivals[offset].count; i++)
        if ((arrivals[offset].at[i].buckets >> bucket & 1) != 0)
            PUSH(states, arrivals[offset].at[i].state);
    close_over(chooser->threads, VIA_NO_LETTER, &states, &chooser->visited);
    for (size_t i = 0; i < states.count; i++)
        if (chooser->threads->final[states.at[i]] || states.count > 4096)
            return true;
    unsigned dealt = 0;
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, chooser->threads, states.at[i]) {
            if (edge->label.kind != LABEL_LETTERS)
                continue;
            const uint8_t buckets =
                (uint8_t)(1U << (offset == 0 ? dealt++ % PATTERN_BUCKETS : bucket));
            const unsigned lengths = allow_letters(pattern, offset, edge->label.letters, buckets);
            for (size_t length = 1; length <= 4 && offset + length < PATTERN_BYTES; length++)
                if ((lengths >> length & 1) != 0)
                    PUSH(arrivals[offset + length], {edge->to, buckets});
        }
    return false;
}

/* False if a thread can end at the cut without another letter. */
static bool fill_pattern(Chooser *chooser, Pattern *pattern, State cut) {
    Arrivals arrivals[PATTERN_BYTES] = {{0}};
    PUSH(arrivals[0], {cut, 1});
    if (extend_bucket(chooser, pattern, arrivals, 0, 0))
        return false;
    uint8_t ended = 0;
    for (size_t offset = 1; offset < PATTERN_BYTES; offset++) {
        for (unsigned bucket = 0; bucket < PATTERN_BUCKETS; bucket++)
            if ((ended >> bucket & 1) == 0 &&
                extend_bucket(chooser, pattern, arrivals, offset, bucket))
                ended |= (uint8_t)(1U << bucket);
        allow(pattern, offset, 0, 0xFF, ended);
    }
    return true;
}

/* Before the cut a thread reads any number of the letters that occur on cycles, and at most one
 * other letter for each edge that has such. Returns the bytes that a restart is expected to cost.
 */
static double measure_reach(Chooser *chooser, Prefilter *prefilter, State cut) {
    const Automaton *threads = chooser->threads;
    Ids before = {0};
    VEC(const Edge *) reading = {0};
    LetterRanges cyclic = {0};
    visited_clear(&chooser->visited);
    visit(&chooser->visited, cut);
    if (visit(&chooser->visited, threads->start))
        PUSH(before, threads->start);
    for (size_t i = 0; i < before.count; i++)
        EACH_EDGE (edge, threads, before.at[i]) {
            if (visit(&chooser->visited, edge->to))
                PUSH(before, edge->to);
            if (edge->label.kind == LABEL_LETTERS)
                PUSH(reading, edge);
            if (edge->label.kind == LABEL_LETTERS &&
                chooser->component[edge->from] == chooser->component[edge->to])
                ranges_add_set(&cyclic, edge->label.letters);
        }
    const CharSet *free_letters = charset_of_ranges(&cyclic);
    const CharSet *counted_letters = charset_complement(free_letters);
    for (size_t i = 0; i < reading.count; i++)
        prefilter->reach += charset_overlaps(reading.at[i]->label.letters, counted_letters);
    const bool only_ascii =
        free_letters->count == 0 || free_letters->ranges[free_letters->count - 1].last < 0x80;
    double share = 1e-9;
    for (unsigned byte = 0; byte < 256; byte++) {
        prefilter->countable[byte] =
            byte < 0x80 ? !charset_has(free_letters, byte) : byte >= 0xC0 && only_ascii;
        share += prefilter->countable[byte] ? chooser->frequencies[byte] : 0;
    }
    return (double)(prefilter->reach + 1) / share;
}

/* In processor cycles a byte, roughly. Letters of real text are far from independent, so matches
 * are counted in the sample as well. */
static double estimate_cost(Chooser *chooser, Prefilter *prefilter, State cut, bool lines) {
    if (!fill_pattern(chooser, &prefilter->pattern, cut))
        return 1e300;
    double probe_chance;
    double chance = pattern_prepare(&prefilter->pattern, chooser->frequencies, &probe_chance);
    const uint8_t *end = chooser->sample + chooser->sample_size;
    const uint8_t *at = chooser->sample;
    size_t found = 0;
    for (; found < 64 && (size_t)(end - at) > PATTERN_BYTES; found++)
        at = pattern_find(&prefilter->pattern, at, end - 1) + 1;
    if (found > 1)
        chance = MAX(chance, (double)(found - 1) / (double)(at - chooser->sample));
    const double distance = lines ? 40 : measure_reach(chooser, prefilter, cut);
    return distance > 1e5
               ? 1e300
               : probe_chance * 20 + chance * (60 + distance * (prefilter->idle_reads ? 16 : 8));
}

static bool reads_before_operating(Chooser *chooser) {
    Ids states = {0};
    PUSH(states, chooser->threads->start);
    close_over(chooser->threads, VIA_EPSILON | 1 << LABEL_ASSERT, &states, &chooser->visited);
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, chooser->threads, states.at[i])
            if (edge->label.kind == LABEL_LETTERS)
                return true;
    return false;
}

static void mark_beyond(Chooser *chooser, State cut, bool *beyond) {
    Ids at_cut = {0};
    Ids after = {0};
    PUSH(at_cut, cut);
    close_over(chooser->threads, VIA_NO_LETTER, &at_cut, &chooser->visited);
    for (size_t i = 0; i < at_cut.count; i++)
        EACH_EDGE (edge, chooser->threads, at_cut.at[i])
            if (edge->label.kind == LABEL_LETTERS)
                PUSH(after, edge->to);
    close_over(chooser->threads, VIA_ANY, &after, &chooser->visited);
    for (size_t i = 0; i < after.count; i++)
        beyond[after.at[i]] = true;
}

static bool choose(Chooser *chooser, bool lines, Prefilter *best, bool *beyond) {
    for (size_t i = 0; i < chooser->sample_size; i++)
        chooser->frequencies[chooser->sample[i]]++;
    double total = 0;
    for (unsigned byte = 0; byte < 256; byte++) /* a small sample says little, so add a guess */
        total += chooser->frequencies[byte] +=
            byte == ' ' || (byte >= 'a' && byte <= 'z') ? 2 : 0.25;
    for (unsigned byte = 0; byte < 256; byte++)
        chooser->frequencies[byte] /= total;
    chooser->component = components(chooser->threads);
    const Ids cuts = find_cuts(chooser->threads);
    const bool idle_reads = reads_before_operating(chooser);
    double least = tuning.prefilter == PREFILTER_ALWAYS ? 1e299 : 2;
    State chosen = NO_STATE;
    for (size_t i = 0; i < cuts.count && least > 1e-3; i += cuts.count / MOST_CUTS + 1) {
        Prefilter candidate = {.beyond = beyond, .idle_reads = idle_reads};
        const double cost = estimate_cost(chooser, &candidate, (State)cuts.at[i], lines);
        if (cost < least) {
            least = cost;
            chosen = (State)cuts.at[i];
            *best = candidate;
        }
    }
    if (chosen != NO_STATE)
        mark_beyond(chooser, chosen, beyond);
    return chosen != NO_STATE;
}

const Prefilter *prefilter_choose(const Plan *plan, const uint8_t *sample, size_t size,
                                  bool lines) {
    if (tuning.prefilter == PREFILTER_NEVER)
        return NULL;
    Prefilter *prefilter = NEW(Prefilter);
    bool *beyond = NEW_ARRAY(bool, plan->automaton->state_count);
    const Scratch scratch = scratch_begin();
    Chooser chooser = {.visited = visited_new(plan->automaton->state_count),
                       .sample = sample,
                       .sample_size = MIN(size, SAMPLE_BYTES)};
    chooser.threads = without_leading_loop(plan->automaton, &chooser.visited);
    if (chooser.threads == NULL && lines)
        chooser.threads = plan->automaton;
    const bool found = chooser.threads != NULL && choose(&chooser, lines, prefilter, beyond);
    scratch_end(scratch);
    return found ? prefilter : NULL;
}

/* The earliest start of a thread that is at the cut at `position`. */
static Pos earliest_start(const Prefilter *prefilter, const Text *text, Pos floor, Pos position) {
    const uint8_t *lowest = text_at(text, floor);
    const uint8_t *at = text_at(text, position);
    for (size_t passed = 0; at > lowest; at--)
        if (prefilter->countable[at[-1]] && ++passed > prefilter->reach)
            break;
    while (at > lowest && at < text_at(text, text->end) && utf8_is_continuation(*at))
        at--;
    return floor + (Pos)(at - lowest);
}

/* Threads that start earlier are doomed, but while they live they may be part of a run with ones
 * that are not, and decide when it merges with another: and so the order of the output. If that
 * can happen, go back far enough for those too. */
Pos prefilter_restart(const Prefilter *prefilter, const Text *text, Pos floor, Pos found) {
    const Pos start = earliest_start(prefilter, text, floor, found);
    if (!prefilter->idle_reads)
        return start;
    const size_t length = prefilter->pattern.length;
    return start - floor <= length ? floor : earliest_start(prefilter, text, floor, start - length);
}
