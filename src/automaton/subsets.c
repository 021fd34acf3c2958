/* The subset construction. After any word, the subset holds exactly the states in which some run on
 * that word can be. So it has a final member exactly if the word is accepted.
 *
 * Example: p --a--> p and p --a--> q --b--> r give {p} --a--> {p, q} --b--> {r}, and a loop on a at
 * {p, q}. */
#include "automaton/subsets.h"

#include "automaton/literal.h"

/* The ε-closure of `states`, which it uses as room. */
static Subset subset_of(Subsets *subsets, Ids *states) {
    close_over(subsets->automaton, VIA_EPSILON, states, &subsets->visited);
    ids_sort_unique(states);
    const uint32_t id = intern_ids(&subsets->members, states);
    if (id == subsets->moves.count)
        PUSH(subsets->moves, {0});
    return (Subset)id;
}

Subsets *subsets_new(const Automaton *automaton) {
    Subsets *subsets = NEW(Subsets);
    *subsets = (Subsets){.automaton = automaton,
                         .alphabet = alphabet_of(automaton),
                         .visited = visited_new(automaton->state_count)};
    subsets->targets = NEW_ARRAY(Ids, symbol_count(subsets->alphabet, automaton->variables));
    const Subset empty = subset_of(subsets, &subsets->states);
    INVARIANT(empty == EMPTY_SUBSET);
    return subsets;
}

Subset subsets_start(Subsets *subsets, State state) {
    subsets->states.count = 0;
    PUSH(subsets->states, state);
    return subset_of(subsets, &subsets->states);
}

/* Files the target of an edge under each of its symbols. Those that had none yet join `used`. */
static void file_target(Subsets *subsets, const Edge *edge, Ids *used) {
    subsets->symbols.count = 0;
    edge_symbols(subsets->alphabet, subsets->automaton, edge, &subsets->symbols);
    for (size_t i = 0; i < subsets->symbols.count; i++) {
        const uint32_t symbol = subsets->symbols.at[i];
        if (subsets->targets[symbol].count == 0)
            PUSH(*used, symbol);
        PUSH(subsets->targets[symbol], edge->to);
    }
}

/* One pass over the members' edges finds the moves on all symbols. */
static Moves compute_moves(Subsets *subsets, Subset subset) {
    const IdSlice members = subsets_members(subsets, subset);
    Ids *used = &subsets->states;
    used->count = 0;
    for (size_t i = 0; i < members.count; i++)
        EACH_EDGE (edge, subsets->automaton, members.at[i])
            if (edge->label.kind != LABEL_EPSILON)
                file_target(subsets, edge, used);
    ids_sort_unique(used);
    const Moves moves = {NEW_ARRAY(Move, used->count), used->count, used->count};
    for (size_t i = 0; i < used->count; i++) {
        Ids *targets = &subsets->targets[used->at[i]];
        moves.at[i] = (Move){(Symbol)used->at[i], subset_of(subsets, targets)};
        targets->count = 0;
    }
    return moves;
}

Moves subsets_moves(Subsets *subsets, Subset subset) {
    if (subsets->moves.at[subset].at == NULL) {
        const Moves moves = compute_moves(subsets, subset); /* this may move the vector */
        subsets->moves.at[subset] = moves;
    }
    return subsets->moves.at[subset];
}

Subset subsets_step(Subsets *subsets, Subset subset, Symbol symbol) {
    const Moves moves = subsets_moves(subsets, subset);
    if (moves.count == 0)
        return EMPTY_SUBSET;
    /* A binary search: if there is a move on the symbol, it is among `count` from `low` on. */
    size_t low = 0;
    for (size_t count = moves.count; count > 1; count -= count / 2) {
        const size_t middle = low + count / 2;
        if (moves.at[middle].symbol <= symbol)
            low = middle;
    }
    return moves.at[low].symbol == symbol ? moves.at[low].target : EMPTY_SUBSET;
}

bool subsets_accept(const Subsets *subsets, Subset subset) {
    const IdSlice members = subsets_members(subsets, subset);
    for (size_t i = 0; i < members.count; i++)
        if (subsets->automaton->final[members.at[i]])
            return true;
    return false;
}

/* ---- The whole construction ---- */

/* The empty subset is number 0 and gets no state, so the two numberings differ by one. */
static Subset subset_of_state(State state) {
    return (Subset)(state + 1);
}

static State state_of_subset(Subset subset) {
    return (State)(subset - 1);
}

static const Automaton *finish_named(const Builder *builder, const Subsets *subsets) {
    Automaton result = *builder_finish(builder, 0);
    const char **texts = NEW_ARRAY(const char *, result.state_count);
    for (State state = 0; state < result.state_count; state++)
        texts[state] =
            states_text(subsets->automaton, subsets_members(subsets, subset_of_state(state)));
    result.subsets = texts;
    return duplicate(&result, 1, sizeof result);
}

/* Adds a state for each subset that has been found since the last call. */
static void add_new_states(Builder *builder, const Subsets *subsets) {
    while (subset_of_state((State)builder_count(builder)) < interner_count(&subsets->members)) {
        const State state = add_state(builder);
        builder->final.at[state] = subsets_accept(subsets, subset_of_state(state));
    }
}

const Automaton *determinise(const Automaton *automaton, bool named) {
    Subsets *subsets = subsets_new(automaton);
    Builder builder = builder_like(automaton);
    subsets_start(subsets, automaton->start);
    add_new_states(&builder, subsets);
    for (State state = 0; state < builder_count(&builder); state++) {
        const size_t first = builder.edges.count;
        const Moves moves = subsets_moves(subsets, subset_of_state(state));
        add_new_states(&builder, subsets);
        EACH (move, moves)
            add_edge(&builder, state, state_of_subset(move->target),
                     symbol_label(subsets->alphabet, move->symbol));
        merge_edges(&builder, first);
    }
    return named ? finish_named(&builder, subsets) : builder_finish(&builder, 0);
}
