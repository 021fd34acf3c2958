/* Which failure to explain.
 *
 * A parser reports the place furthest into the text that it has reached, and for most formulas so
 * do we. But a *gap*, such as the `.*` of anywhere(…), keeps a run alive over any text, and then
 * the furthest place is always the end, which tells nothing. There we look for the run that got
 * furthest through the *spanner*.
 *
 * Each edge with a letter gets a *depth*: the most letters that can lead up to and with it, if no
 * loop is taken twice. Taking the most, and not the fewest, makes what follows an optional part
 * deeper than all of that part. We find the first letter that is read at the greatest depth, or the
 * last of several such in a row, and
 * follow the runs that read it until they end. In anywhere("a" x{"b"}? "!") the depths are
 *
 *     .*   "a"   x{"b"}?   "!"   .*
 *     0     1       2       3    4
 *
 * On the document `a ab;` the deepest letter is the b. The run that reads it closes x, comes to
 * "!", and ends there: it expected "!" and found ";". So what we report is always true of a real
 * run, and no run that could have met the demands reads a letter at a greater depth. */
#include "debug/attempt.h"

#include "automaton/walk.h"

/* How far we look for a place at which an attempt can at least try its first letter. */
enum { MOST_LETTERS_TO_A_BEGINNING = 10000 };

static bool is_nearly_all(const CharSet *letters) {
    const CharSet *line_ends = charset_union(charset_letter('\n'), charset_letter('\r'));
    return charset_is_all(charset_union(letters, line_ends));
}

const bool *gap_edges(const Automaton *automaton) {
    const uint32_t *component = components(automaton);
    bool *gaps = NEW_ARRAY(bool, automaton->edge_count);
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        gaps[i] =
            edge->label.kind == LABEL_LETTERS && component[edge->from] == component[edge->to] &&
            charset_has(edge->label.letters, LAST_LETTER) && is_nearly_all(edge->label.letters);
    }
    return gaps;
}

/* ---- Depths ---- */

typedef struct {
    const Automaton *automaton;
    const uint32_t *component; /* of each state; no edge leads to a lower one */
    Ids *entries;              /* for each component, the states at which it is entered */
    uint32_t *entry_depth;     /* for each component, the greatest with which it is entered */
    bool *leading;             /* for each edge, whether it is a leading `.*` */
    Visited seen;
    uint32_t *depths;
} Sounding;

/* The states that ε alone leads to from this one. Afterwards `visited` holds them too. */
static Ids epsilon_closure(const Automaton *automaton, State state, Visited *visited) {
    Ids states = {0};
    PUSH(states, state);
    close_over(automaton, VIA_EPSILON, &states, visited);
    return states;
}

static bool does_more_than_epsilon(const Automaton *automaton, State state) {
    EACH_EDGE (edge, automaton, state)
        if (edge->label.kind != LABEL_EPSILON)
            return true;
    return automaton->final[state];
}

/* Whether a run is back where it was at the start, in `first`, once it has taken the edge. */
static bool changes_nothing(const Automaton *automaton, const Edge *edge, const Visited *first,
                            Visited *room) {
    const Ids after = epsilon_closure(automaton, edge->to, room);
    EACH (state, after)
        if (!was_visited(first, *state) && does_more_than_epsilon(automaton, (State)*state))
            return false;
    return was_visited(room, edge->from);
}

/* A leading `.*` is a gap that ε alone leads to, and whose rounds bring a run no further. */
static bool *leading_gaps(const Automaton *automaton) {
    const bool *gaps = gap_edges(automaton);
    Visited first = visited_new(automaton->state_count);
    Visited room = visited_new(automaton->state_count);
    epsilon_closure(automaton, automaton->start, &first);
    bool *leading = NEW_ARRAY(bool, automaton->edge_count);
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        leading[i] = gaps[i] && was_visited(&first, edge->from) &&
                     changes_nothing(automaton, edge, &first, &room);
    }
    return leading;
}

static bool counts_as_progress(const Sounding *sounding, const Edge *edge) {
    return edge->label.kind == LABEL_LETTERS &&
           !sounding->leading[edge_index(sounding->automaton, edge)];
}

/* Within a component there is no longest path, so its edges count the fewest letters from an entry.
 * They are found breadth first, a letter a round. Returns the greatest depth, and adds the edges
 * that leave the component to `exits`. */
static uint32_t sound_inside(Sounding *sounding, uint32_t component, Ids *exits) {
    const Automaton *automaton = sounding->automaton;
    uint32_t deepest = sounding->entry_depth[component];
    Ids round = sounding->entries[component];
    for (uint32_t depth = deepest + 1; round.count > 0; depth++) {
        Ids next_round = {0};
        for (size_t i = 0; i < round.count; i++) {
            if (!visit(&sounding->seen, round.at[i]))
                continue;
            EACH_EDGE (edge, automaton, round.at[i]) {
                if (sounding->component[edge->to] != component) {
                    PUSH(*exits, edge_index(automaton, edge));
                } else if (counts_as_progress(sounding, edge)) {
                    sounding->depths[edge_index(automaton, edge)] = deepest = depth;
                    PUSH(next_round, edge->to);
                } else {
                    PUSH(round, edge->to);
                }
            }
        }
        round = next_round;
    }
    return deepest;
}

/* What follows a component is deeper than all within it. */
static void sound_component(Sounding *sounding, uint32_t component, Ids *exits) {
    exits->count = 0;
    const uint32_t deepest = sound_inside(sounding, component, exits);
    EACH (index, *exits) {
        const Edge *edge = &sounding->automaton->edges[*index];
        uint32_t depth = deepest;
        if (counts_as_progress(sounding, edge))
            sounding->depths[*index] = ++depth;
        const uint32_t target = sounding->component[edge->to];
        INVARIANT(target > component);
        PUSH(sounding->entries[target], edge->to);
        sounding->entry_depth[target] = MAX(sounding->entry_depth[target], depth);
    }
}

const uint32_t *edge_depths(const Automaton *automaton) {
    uint32_t *depths = NEW_ARRAY(uint32_t, automaton->edge_count);
    const Scratch scratch = scratch_begin();
    const uint32_t *component = components(automaton);
    uint32_t count = 0;
    for (State state = 0; state < automaton->state_count; state++)
        if (component[state] != NO_ID)
            count = MAX(count, component[state] + 1);
    Sounding sounding = {.automaton = automaton,
                         .component = component,
                         .entries = NEW_ARRAY(Ids, count),
                         .entry_depth = NEW_ARRAY(uint32_t, count),
                         .leading = leading_gaps(automaton),
                         .seen = visited_new(automaton->state_count),
                         .depths = depths};
    PUSH(sounding.entries[component[automaton->start]], automaton->start);
    Ids exits = {0};
    for (uint32_t each = 0; each < count; each++)
        sound_component(&sounding, each, &exits);
    scratch_end(scratch);
    return depths;
}

/* ---- The deepest letter ---- */

/* Only states with the highest count can have done all that is demanded, and so read a letter. */
static uint32_t highest_count(CountedStates states) {
    return states.count == 0 ? 0 : states.at[states.count - 1].done;
}

static uint32_t depth_of_letter(const Automaton *automaton, const uint32_t *depths,
                                CountedStates states, Letter letter) {
    uint32_t deepest = NO_DEPTH;
    for (size_t i = 0; i < states.count; i++)
        if (states.at[i].done == highest_count(states))
            EACH_EDGE (edge, automaton, states.at[i].state)
                if (edge_reads(edge, letter))
                    deepest = MAX(deepest, depths[edge_index(automaton, edge)]);
    return deepest;
}

Deepest deepest_letter(March *march, const Automaton *automaton, const uint32_t *depths) {
    Deepest deepest = {.depth = NO_DEPTH, .position = march->position};
    bool goes_on = false; /* the letter before was the deepest so far */
    while (march->position < march->text->end) {
        const Pos position = march->position;
        Memo *memo = march_memo(march);
        if (!memo->known)
            *memo = (Memo){.known = true,
                           .value = depth_of_letter(automaton, depths, march_states(march),
                                                    text_letter(march->text, position))};
        const uint32_t depth = memo->value;
        if (!march_on(march))
            break;
        /* In 2[0-4][0-9]|[01]?[0-9]{1,2} on 200, the attempt that reads all three is the better. */
        goes_on = depth > deepest.depth || (goes_on && depth == deepest.depth);
        if (goes_on)
            deepest = (Deepest){depth, position};
    }
    return deepest;
}

/* ---- The attempt ---- */

typedef struct {
    const Subject *subject;
    March *march;
    const uint32_t *depths; /* of the product's edges */
    const bool *gaps;       /* likewise */
} Tracker;

/* `demanded` is the number of operations that are demanded at the position. */
static Attempt attempt_at(AttemptKind kind, Pos position, CountedStates states, uint32_t demanded) {
    Ids ready = {0};
    for (size_t i = 0; i < states.count; i++)
        if (states.at[i].done == demanded)
            PUSH(ready, states.at[i].state);
    return (Attempt){.kind = kind,
                     .position = position,
                     .states = states_alone(states),
                     .ready = {ready.at, ready.count}};
}

static Attempt attempt_of_sweep(AttemptKind kind, Sweep *forward, Pos position) {
    return attempt_at(kind, position, sweep_states(forward, position),
                      sweep_demanded(forward, position));
}

static bool idles_in_gap(const Tracker *tracker, IdSlice states) {
    const Subject *subject = tracker->subject;
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, subject->product, states.at[i])
            if (tracker->gaps[edge_index(subject->product, edge)])
                return true;
    return false;
}

const uint32_t *product_depths(const Subject *subject) {
    const uint32_t *shown = edge_depths(subject->shown);
    uint32_t *depths = NEW_ARRAY(uint32_t, subject->product->edge_count);
    for (uint32_t i = 0; i < subject->product->edge_count; i++)
        depths[i] =
            shown[edge_index(subject->shown, shown_edge(subject, &subject->product->edges[i]))];
    return depths;
}

const bool *product_gaps(const Subject *subject) {
    const bool *shown = gap_edges(subject->shown);
    bool *gaps = NEW_ARRAY(bool, subject->product->edge_count);
    for (uint32_t i = 0; i < subject->product->edge_count; i++)
        gaps[i] =
            shown[edge_index(subject->shown, shown_edge(subject, &subject->product->edges[i]))];
    return gaps;
}

/* The last position at which an operation is demanded, or else the first of all. */
static Pos last_demand(const Subject *subject, const Demand *demands) {
    Pos last = 0;
    for (Var var = 0; var < variables_count(subject->product->variables); var++)
        if (demands[var].kind == DEMAND_SPAN)
            last = MAX(last, demands[var].span.end);
    return last;
}

static Tracker *tracker_new(const Subject *subject) {
    Tracker *tracker = NEW(Tracker);
    *tracker = (Tracker){.subject = subject,
                         .march = march_new(subject->product),
                         .depths = product_depths(subject),
                         .gaps = product_gaps(subject)};
    return tracker;
}

static uint32_t depth_of(const Tracker *tracker, const Edge *edge) {
    return tracker->depths[edge_index(tracker->subject->product, edge)];
}

/* `ready` are the states before the deepest letter. No operation is demanded after it. */
static Attempt follow_deepest(const Tracker *tracker, const Text *text, Deepest deepest,
                              IdSlice ready) {
    const Letter letter = text_letter(text, deepest.position);
    Ids targets = {0};
    for (size_t i = 0; i < ready.count; i++)
        EACH_EDGE (edge, tracker->subject->product, ready.at[i])
            if (edge_reads(edge, letter) && depth_of(tracker, edge) == deepest.depth)
                PUSH(targets, edge->to);
    INVARIANT(targets.count > 0);
    March *march = tracker->march;
    const IdSlice entered = {targets.at, targets.count};
    const Pos after = text_next(text, deepest.position);
    march_start(march, text, entered, after);
    while (march_on(march))
        continue;
    Attempt attempt = attempt_at(ATTEMPT_DEEPEST, march->position, march_states(march), 0);
    attempt.deepest_position = after;
    attempt.deepest_states = entered;
    return attempt;
}

static bool tries_a_letter(const Tracker *tracker, CountedStates states) {
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, tracker->subject->product, states.at[i].state)
            if (depth_of(tracker, edge) != NO_DEPTH)
                return true;
    return false;
}

/* Where /\bfoo/ fails on a text without an f, the f is to blame, even if \b fails first. */
static Attempt first_try(const Tracker *tracker, Sweep *forward) {
    const Text *text = tracker->subject->text;
    const Pos limit = text_move(text, 0, MOST_LETTERS_TO_A_BEGINNING);
    Pos position = 0;
    while (position < limit && !tries_a_letter(tracker, sweep_states(forward, position)))
        position = text_next(text, position);
    if (!tries_a_letter(tracker, sweep_states(forward, position)))
        position = 0;
    return attempt_of_sweep(ATTEMPT_UNBEGUN, forward, position);
}

Attempt best_attempt(const Subject *subject, Sweep *forward, const Demand *demands) {
    const Pos last = sweep_furthest(forward);
    const Attempt furthest = attempt_of_sweep(ATTEMPT_FURTHEST, forward, last);
    /* A run that ends before the last demand has not met it, however deep it has got. */
    const Pos from = last_demand(subject, demands);
    if (from >= last)
        return furthest;
    const Tracker *tracker = tracker_new(subject);
    if (!idles_in_gap(tracker, furthest.ready))
        return furthest;
    march_demand(tracker->march, demands);
    march_resume(tracker->march, subject->text, sweep_states(forward, from), from);
    const Deepest deepest = deepest_letter(tracker->march, subject->product, tracker->depths);
    if (deepest.depth != NO_DEPTH)
        return follow_deepest(tracker, subject->text, deepest,
                              attempt_of_sweep(ATTEMPT_DEEPEST, forward, deepest.position).ready);
    if (from == 0 && last == subject->text->end)
        return first_try(tracker, forward);
    return furthest;
}
