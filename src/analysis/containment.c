/* Containment and equivalence (Theorem 6.4), with a shortest counterexample.
 *
 * The paper's algorithm guesses a document and a mapping, and follows both automata on them. That
 * needs care, because operations at one position may come in any order, and a variable that is
 * never closed is unassigned. The normal form (automaton/normal.h) takes both difficulties away:
 * there a document with a mapping is exactly one word, so containment of spanners is containment of
 * languages.
 *
 * The search pairs a state of one side with the subset of states that the other side reaches on the
 * same word. It stops at the first pair in which the state accepts and the subset does not. Neither
 * side is determinised beforehand. If the other side is deterministic, its subsets are single
 * states and this is the plain product, as in Theorem 6.7. Two things prune the search:
 *
 *   - A smaller subset accepts fewer words, so it is the likelier to give a counterexample. A pair
 *     is dropped if another has the same state and a part of its subset. The subsets that are kept
 *     for a state form an antichain.
 *   - The two sides are put into one automaton, and bisimilar states are merged. A pair whose state
 *     is in its own subset can then never give a counterexample.
 *
 * As in monitor.c, the search goes in rounds of one letter, so the first witness is a shortest one.
 *
 * Example. Is a* contained in (aa)*? Call the left state p, and the right ones even and odd. Round
 * 0 has (p, {even}), where both accept. Round 1 has (p, {odd}), where only p does: the witness is
 * `a`. */
#include "analysis/witness.h"

#include "automaton/normal.h"
#include "automaton/quotient.h"
#include "automaton/subsets.h"

typedef struct {
    State state;
    Subset others;
} Pair;

/* A pair, and how the search first came to it. */
typedef struct {
    Pair pair;
    uint32_t parent; /* a visit, or NO_ID */
    Symbol symbol;
    uint32_t round;  /* the number of letters read */
    bool in_right;   /* the state is of the right side, and the subset of the left */
    bool superseded; /* by a visit of the same round with a smaller subset */
} Visit;

typedef struct {
    const Automaton *both;
    Subsets *subsets;
    Interner seen; /* of Pair */
    VEC(Visit) visits;
    Ids *antichains; /* for each state, the visits with minimal subsets */
    Ids symbols;     /* room for those of one edge */
} Search;

typedef enum { WITHOUT_LETTER, WITH_LETTER } EdgeSort;

/* Of sorted arrays. */
static bool is_subset(IdSlice part, IdSlice whole) {
    size_t matched = 0;
    for (size_t i = 0; matched < part.count; i++) {
        if (whole.count - i < part.count - matched || whole.at[i] > part.at[matched])
            return false;
        if (whole.at[i] == part.at[matched])
            matched++;
    }
    return true;
}

static IdSlice others_of(const Search *search, const Visit *visit) {
    return subsets_members(search->subsets, visit->pair.others);
}

static bool is_dominated(const Search *search, const Visit *visit) {
    const IdSlice others = others_of(search, visit);
    EACH (id, search->antichains[visit->pair.state])
        if (is_subset(others_of(search, &search->visits.at[*id]), others))
            return true;
    return false;
}

/* Takes the visits that a new one dominates out of its antichain. */
static void drop_dominated(Search *search, const Visit *visit) {
    const IdSlice others = others_of(search, visit);
    Ids *antichain = &search->antichains[visit->pair.state];
    size_t kept = 0;
    for (size_t i = 0; i < antichain->count; i++) {
        Visit *old = &search->visits.at[antichain->at[i]];
        if (!is_subset(others, others_of(search, old)))
            antichain->at[kept++] = antichain->at[i];
        else if (old->round == visit->round) /* an earlier one may still give a shorter document */
            old->superseded = true;
    }
    antichain->count = kept;
}

static void reach(Search *search, Visit visit) {
    const IdSlice others = others_of(search, &visit);
    if (ids_find(others.at, others.count, visit.pair.state) != SIZE_MAX)
        return;
    if (!intern_new(&search->seen, &visit.pair, sizeof visit.pair))
        return;
    task_poll();
    if (is_dominated(search, &visit))
        return;
    drop_dominated(search, &visit);
    PUSH(search->antichains[visit.pair.state], (uint32_t)search->visits.count);
    PUSH(search->visits, visit);
    task_reached(search->visits.count, "pairs of states");
}

static void expand(Search *search, uint32_t id, EdgeSort sort_of_edges) {
    const Visit from = search->visits.at[id]; /* a copy, since the visits move as they grow */
    if (from.superseded)
        return;
    const uint32_t round = sort_of_edges == WITH_LETTER ? from.round + 1 : from.round;
    EACH_EDGE (edge, search->both, from.pair.state) {
        if ((edge->label.kind == LABEL_LETTERS) != (sort_of_edges == WITH_LETTER))
            continue;
        search->symbols.count = 0;
        edge_symbols(search->subsets->alphabet, search->both, edge, &search->symbols);
        for (size_t i = 0; i < search->symbols.count; i++) {
            const Symbol symbol = (Symbol)search->symbols.at[i];
            const Subset others = subsets_step(search->subsets, from.pair.others, symbol);
            reach(search, (Visit){.pair = {edge->to, others},
                                  .parent = id,
                                  .symbol = symbol,
                                  .round = round,
                                  .in_right = from.in_right});
        }
    }
}

static bool is_counterexample(const Search *search, Pair pair) {
    return search->both->final[pair.state] && !subsets_accept(search->subsets, pair.others);
}

static const Witness *witness_at(const Search *search, uint32_t goal) {
    VEC(Label) labels = {0};
    const Visit *visit = &search->visits.at[goal];
    for (; visit->parent != NO_ID; visit = &search->visits.at[visit->parent])
        PUSH(labels, symbol_label(search->subsets->alphabet, visit->symbol));
    Witness *witness = witness_of_labels(search->both->variables, labels.at, labels.count);
    witness->in_right = visit->in_right;
    return witness;
}

static const Witness *first_counterexample(Search *search) {
    uint32_t round_begin = 0;
    while (round_begin < search->visits.count) {
        for (uint32_t id = round_begin; id < search->visits.count; id++) {
            if (is_counterexample(search, search->visits.at[id].pair))
                return witness_at(search, id);
            expand(search, id, WITHOUT_LETTER);
        }
        const uint32_t round_end = (uint32_t)search->visits.count;
        for (uint32_t id = round_begin; id < round_end; id++)
            expand(search, id, WITH_LETTER);
        round_begin = round_end;
    }
    return NULL;
}

static void start_from(Search *search, State state, State other, bool in_right) {
    const Pair pair = {state, subsets_start(search->subsets, other)};
    reach(search, (Visit){.pair = pair, .parent = NO_ID, .in_right = in_right});
}

const Witness *difference_witness(const Automaton *left, const Automaton *right, bool both_ways) {
    normal_forms(&left, &right);
    const State *merged_into;
    const Automaton *both = quotient(automaton_union(left, right), &merged_into);
    /* A union has a start state of its own, then the states of the left, then those of the
     * right. */
    const State left_start = merged_into[1 + left->start];
    const State right_start = merged_into[1 + left->state_count + right->start];
    Search search = {.both = both,
                     .subsets = subsets_new(both),
                     .antichains = NEW_ARRAY(Ids, both->state_count)};
    start_from(&search, left_start, right_start, false);
    if (both_ways)
        start_from(&search, right_start, left_start, true);
    return first_counterexample(&search);
}
