#include "automaton/subsets.h"

#include "automaton/literal.h"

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
    const Label past_the_last = label_op(op_open((Var)variables_count(automaton->variables)));
    subsets->targets = NEW_ARRAY(Ids, symbol_of(subsets->alphabet, &past_the_last));
    subset_of(subsets, &subsets->states);
    return subsets;
}

Subset subsets_start(Subsets *subsets, State state) {
    subsets->states.count = 0;
    PUSH(subsets->states, state);
    return subset_of(subsets, &subsets->states);
}

Moves subsets_moves(Subsets *subsets, Subset subset) {
    if (subsets->moves.at[subset].at != NULL)
        return subsets->moves.at[subset];
    const IdSlice members = subsets_members(subsets, subset);
    Ids *used = &subsets->states;
    used->count = 0;
    for (size_t i = 0; i < members.count; i++)
        EACH_EDGE (edge, subsets->automaton, members.at[i]) {
            subsets->symbols.count = 0;
            if (edge->label.kind != LABEL_EPSILON)
                edge_symbols(subsets->alphabet, subsets->automaton, edge, &subsets->symbols);
            for (size_t k = 0; k < subsets->symbols.count; k++) {
                Ids *targets = &subsets->targets[subsets->symbols.at[k]];
                if (targets->count == 0)
                    PUSH(*used, subsets->symbols.at[k]);
                PUSH(*targets, edge->to);
            }
        }
    ids_sort_unique(used);
    const Moves moves = {NEW_ARRAY(Move, used->count), used->count, used->count};
    for (size_t i = 0; i < used->count; i++) {
        Ids *targets = &subsets->targets[used->at[i]];
        moves.at[i] = (Move){(Symbol)used->at[i], subset_of(subsets, targets)};
        targets->count = 0;
    }
    return subsets->moves.at[subset] = moves;
}

Subset subsets_step(Subsets *subsets, Subset subset, Symbol symbol) {
    const Moves moves = subsets_moves(subsets, subset);
    size_t low = 0;
    for (size_t count = moves.count; count > 1; count -= count / 2)
        low += moves.at[low + count / 2].symbol <= symbol ? count / 2 : 0;
    return moves.count > 0 && moves.at[low].symbol == symbol ? moves.at[low].target : EMPTY_SUBSET;
}

bool subsets_accept(const Subsets *subsets, Subset subset) {
    const IdSlice members = subsets_members(subsets, subset);
    for (size_t i = 0; i < members.count; i++)
        if (subsets->automaton->final[members.at[i]])
            return true;
    return false;
}

/* State q of the result is subset q + 1. */
static const Automaton *finish_named(const Builder *builder, const Subsets *subsets) {
    Automaton result = *builder_finish(builder, 0);
    const char **texts = NEW_ARRAY(const char *, result.state_count);
    for (State state = 0; state < result.state_count; state++)
        texts[state] =
            states_text(subsets->automaton, subsets_members(subsets, (Subset)(state + 1)));
    result.subsets = texts;
    return duplicate(&result, 1, sizeof result);
}

static void report_row(Observer *observer, const Builder *builder, const Subsets *subsets,
                       State state, uint32_t known_before) {
    const Automaton *so_far = finish_named(builder, subsets);
    const uint32_t found = so_far->state_count - known_before;
    Snapshot snapshot = {.text = textf("the moves of q%u = %s: %s, %u waiting", state,
                                       so_far->subsets[state], counted(found, "new subset"),
                                       so_far->state_count - state - 1),
                         .automaton = so_far};
    PUSH(snapshot.lit_states, state);
    observer_report(observer, snapshot);
}

static void add_new_states(Builder *builder, const Subsets *subsets) {
    while (builder_count(builder) + 1 < interner_count(&subsets->members)) {
        const State state = add_state(builder);
        builder->final.at[state] = subsets_accept(subsets, (Subset)(state + 1));
    }
}

const Automaton *determinise(const Automaton *automaton, bool named, Observer *observer) {
    Subsets *subsets = subsets_new(automaton);
    Builder builder = builder_like(automaton);
    subsets_start(subsets, automaton->start);
    add_new_states(&builder, subsets);
    for (State state = 0; state < builder_count(&builder); state++) {
        const uint32_t known = builder_count(&builder);
        const size_t first = builder.edges.count;
        const Moves moves = subsets_moves(subsets, (Subset)(state + 1));
        add_new_states(&builder, subsets);
        for (size_t i = 0; i < moves.count; i++)
            add_edge(&builder, state, (State)(moves.at[i].target - 1),
                     symbol_label(subsets->alphabet, moves.at[i].symbol));
        merge_edges(&builder, first);
        if (observer_wants(observer))
            report_row(observer, &builder, subsets, state, known);
    }
    return named ? finish_named(&builder, subsets) : builder_finish(&builder, 0);
}
