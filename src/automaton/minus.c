/* Difference, and the two filters that are differences: a mapping is maximal, or longest, if it is
 * not among those that some mapping of the spanner beats. */
#include "automaton/algebra.h"

#include "automaton/normal.h"
#include "automaton/quotient.h"
#include "automaton/subsets.h"

const Automaton *automaton_minus(const Automaton *left, const Automaton *right) {
    normal_forms(&left, &right);
    const Automaton *both = automaton_union(left, right);
    Subsets *subsets = subsets_new(both);
    Builder builder = builder_like(both);
    const uint32_t start[] = {1 + left->start,
                              subsets_start(subsets, 1 + left->state_count + right->start)};
    state_for(&builder, start, sizeof start);
    Ids symbols = {0};
    for (State state = 0; state < builder_count(&builder); state++) {
        const uint32_t *pair = interner_key(&builder.keys, state);
        const size_t first = builder.edges.count;
        builder.final.at[state] = both->final[pair[0]] && !subsets_accept(subsets, (Subset)pair[1]);
        EACH_EDGE (edge, both, pair[0]) {
            symbols.count = 0;
            edge_symbols(subsets->alphabet, both, edge, &symbols);
            for (size_t i = 0; i < symbols.count; i++) {
                const Symbol symbol = (Symbol)symbols.at[i];
                const uint32_t next[] = {edge->to, subsets_step(subsets, (Subset)pair[1], symbol)};
                add_edge(&builder, state, state_for(&builder, next, sizeof next),
                         symbol_label(subsets->alphabet, symbol));
            }
        }
        merge_edges(&builder, first);
    }
    return tidy(builder_finish(&builder, 0));
}

/* An automaton that follows a run and reports a mapping that the run's own beats. Its keys are a
 * state, whether the two mappings differ yet, and sorted marks about the variables in between. */
typedef struct {
    const Automaton *source;
    Builder builder;
    State from;
    IdSlice key;
    Ids next;
} Shadow;

static bool has_mark(const Shadow *shadow, uint32_t mark) {
    return ids_find(shadow->key.at + 2, shadow->key.count - 2, mark) != SIZE_MAX;
}

/* Replaces one mark by another; either may be NO_ID. */
static void shadow_move(Shadow *shadow, uint32_t target, bool differs, uint32_t old_mark,
                        uint32_t new_mark, Label label) {
    Ids *next = &shadow->next;
    next->count = 0;
    PUSH(*next, target);
    PUSH(*next, differs || shadow->key.at[1]);
    for (size_t i = 2; i < shadow->key.count; i++)
        if (shadow->key.at[i] != old_mark)
            PUSH(*next, shadow->key.at[i]);
    if (new_mark != NO_ID)
        PUSH(*next, new_mark);
    ids_sort_unique(&(Ids){next->at + 2, next->count - 2, 0});
    add_edge(&shadow->builder, shadow->from, state_for_ids(&shadow->builder, next), label);
}

static const Automaton *unbeaten(const Automaton *automaton, void (*add_moves)(Shadow *)) {
    const Automaton *source = normal_form(automaton);
    Shadow shadow = {.source = source, .builder = builder_like(source)};
    const uint32_t start[] = {source->start, false};
    state_for(&shadow.builder, start, sizeof start);
    for (; shadow.from < builder_count(&shadow.builder); shadow.from++) {
        shadow.key = interner_ids(&shadow.builder.keys, shadow.from);
        shadow.builder.final.at[shadow.from] = source->final[shadow.key.at[0]] && shadow.key.at[1];
        add_moves(&shadow);
    }
    return automaton_minus(source, builder_finish(&shadow.builder, 0));
}

/* A mark is an open variable that is being left out. */
static void drop_variables(Shadow *shadow) {
    EACH_EDGE (edge, shadow->source, shadow->key.at[0]) {
        const bool operation = edge->label.kind == LABEL_OP;
        const Var var = operation ? op_var(edge->label.op) : NO_VAR;
        if (operation && has_mark(shadow, var)) {
            shadow_move(shadow, edge->to, false, var, NO_ID, EPSILON);
            continue;
        }
        shadow_move(shadow, edge->to, false, NO_ID, NO_ID, edge->label);
        if (operation && !op_closes(edge->label.op))
            shadow_move(shadow, edge->to, true, NO_ID, var, EPSILON);
    }
}

const Automaton *automaton_maximal(const Automaton *automaton) {
    return unbeaten(automaton, drop_variables);
}

/* A mark is 3 * variable + the stage of the smaller span inside the run's own. */
enum { BEFORE_INNER, IN_INNER, AFTER_INNER, STAGES };

static void shrink_spans(Shadow *shadow) {
    bool outside_inner = false;
    for (size_t i = 2; i < shadow->key.count; i++) {
        const uint32_t mark = shadow->key.at[i];
        const Var var = (Var)(mark / STAGES);
        outside_inner |= mark % STAGES != IN_INNER;
        if (mark % STAGES != AFTER_INNER)
            shadow_move(shadow, shadow->key.at[0], false, mark, mark + 1,
                        label_op(mark % STAGES == BEFORE_INNER ? op_open(var) : op_close(var)));
    }
    EACH_EDGE (edge, shadow->source, shadow->key.at[0]) {
        if (edge->label.kind != LABEL_OP) {
            shadow_move(shadow, edge->to, outside_inner, NO_ID, NO_ID, edge->label);
            continue;
        }
        const uint32_t first_mark = op_var(edge->label.op) * STAGES;
        if (!op_closes(edge->label.op))
            shadow_move(shadow, edge->to, false, NO_ID, first_mark + BEFORE_INNER, EPSILON);
        else if (has_mark(shadow, first_mark + AFTER_INNER))
            shadow_move(shadow, edge->to, false, first_mark + AFTER_INNER, NO_ID, EPSILON);
    }
}

const Automaton *automaton_longest(const Automaton *automaton) {
    return unbeaten(automaton, shrink_spans);
}
