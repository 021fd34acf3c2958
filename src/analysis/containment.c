/* Containment of normal forms is containment of languages. The search pairs a state of one side
 * with the set of states that the other reaches on the same word, a letter a round, and stops at
 * the first pair where only the state accepts. Two things prune it. A pair is dropped if another
 * with the same state has a smaller set (antichains). And both sides are merged by bisimulation
 * first, so a state that is in its own set needs no further look. If the other side is
 * deterministic its sets are single states, and this is the plain product. */
#include "analysis/witness.h"

#include "automaton/normal.h"
#include "automaton/quotient.h"
#include "automaton/subsets.h"

typedef struct {
    State state;
    Subset others;
    uint32_t parent, round;
    Symbol symbol;
    bool in_right, superseded;
} Pair;

typedef struct {
    const Automaton *both;
    Subsets *subsets;
    VEC(Pair) pairs;
    Ids *antichains; /* for each state, the pairs with minimal sets */
    Interner seen;
    Ids symbols;
} Search;

static bool is_subset(IdSlice part, IdSlice whole) {
    size_t matched = 0;
    for (size_t i = 0; matched < part.count && part.count - matched <= whole.count - i; i++) {
        if (whole.at[i] > part.at[matched])
            return false;
        matched += whole.at[i] == part.at[matched];
    }
    return matched == part.count;
}

static void reach(Search *search, Pair pair) {
    const uint32_t key[] = {pair.state, pair.others};
    const IdSlice others = subsets_members(search->subsets, pair.others);
    if (ids_find(others.at, others.count, pair.state) != SIZE_MAX ||
        !intern_new(&search->seen, key, sizeof key))
        return;
    task_poll();
    Ids *antichain = &search->antichains[pair.state];
    for (size_t i = 0; i < antichain->count; i++)
        if (is_subset(subsets_members(search->subsets, search->pairs.at[antichain->at[i]].others),
                      others))
            return;
    size_t kept = 0;
    for (size_t i = 0; i < antichain->count; i++) {
        Pair *old = &search->pairs.at[antichain->at[i]];
        if (!is_subset(others, subsets_members(search->subsets, old->others)))
            antichain->at[kept++] = antichain->at[i];
        else /* one from an earlier round may still give a shorter document */
            old->superseded = old->round == pair.round;
    }
    antichain->count = kept;
    PUSH(*antichain, (uint32_t)search->pairs.count);
    PUSH(search->pairs, pair);
    task_reached(search->pairs.count, "pairs of states");
}

static void expand(Search *search, uint32_t id, bool letters) {
    const Pair from = search->pairs.at[id];
    EACH_EDGE (edge, search->both, from.state) {
        search->symbols.count = 0;
        if (!from.superseded && (edge->label.kind == LABEL_LETTERS) == letters)
            edge_symbols(search->subsets->alphabet, search->both, edge, &search->symbols);
        for (size_t i = 0; i < search->symbols.count; i++) {
            const Symbol symbol = (Symbol)search->symbols.at[i];
            reach(search, (Pair){edge->to, subsets_step(search->subsets, from.others, symbol), id,
                                 from.round + letters, symbol, from.in_right, false});
        }
    }
}

static const Witness *witness_at(const Search *search, uint32_t id) {
    VEC(Label) labels = {0};
    for (; search->pairs.at[id].parent != NO_ID; id = search->pairs.at[id].parent)
        PUSH(labels, symbol_label(search->subsets->alphabet, search->pairs.at[id].symbol));
    Witness *witness = witness_of_labels(search->both->variables, labels.at, labels.count);
    witness->in_right = search->pairs.at[id].in_right;
    return witness;
}

const Witness *difference_witness(const Automaton *left, const Automaton *right, bool both_ways) {
    normal_forms(&left, &right);
    const State *merged_into;
    const Automaton *both = quotient(automaton_union(left, right), &merged_into, NULL);
    const State starts[] = {merged_into[1 + left->start],
                            merged_into[1 + left->state_count + right->start]};
    Search search = {.both = both,
                     .subsets = subsets_new(both),
                     .antichains = NEW_ARRAY(Ids, both->state_count)};
    for (size_t side = 0; side < (both_ways ? 2 : 1); side++)
        reach(&search, (Pair){.state = starts[side],
                              .others = subsets_start(search.subsets, starts[1 - side]),
                              .parent = NO_ID,
                              .in_right = side == 1});
    for (uint32_t round = 0; round < search.pairs.count;) {
        for (uint32_t id = round; id < search.pairs.count; id++) {
            const Pair *pair = &search.pairs.at[id];
            if (both->final[pair->state] && !subsets_accept(search.subsets, pair->others))
                return witness_at(&search, id);
            expand(&search, id, false);
        }
        for (const size_t end = search.pairs.count; round < end; round++)
            expand(&search, round, true);
    }
    return NULL;
}
