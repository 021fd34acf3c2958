/* The maximal mappings: those that no other mapping on the same document extends to more variables.
 *
 * "No other mapping" is a negation, and automata negate by difference (minus.c). So we first build
 * an automaton for the mappings that are beaten: every proper restriction of a mapping of the
 * source. It follows a run of the source and guesses, each time that a variable opens, whether to
 * leave that variable out; then both its operations become ε. It accepts if the run does and
 * something was left out. A mapping of the source is maximal exactly if it is not among those.
 *
 * Example: on "ab", x{"a"} (y{"b"} | "b") has the mappings {x, y} and {x}. Their proper
 * restrictions are {x}, {y} and {}. Taking these away leaves {x, y}. */
#include "automaton/algebra.h"

#include "automaton/normal.h"
#include "automaton/var_sets.h"

/* What a state of the automaton of restrictions stands for. */
typedef struct {
    State state;      /* of the source */
    VarSet hidden;    /* the open variables that are being left out */
    uint32_t smaller; /* a truth value: some variable has been left out */
} Restriction;

typedef struct {
    Builder builder;
    VarSets sets;
} Restrictions;

static void add_move(Restrictions *restrictions, State from, Restriction next, Label label) {
    Builder *builder = &restrictions->builder;
    add_edge(builder, from, state_for(builder, &next, sizeof next), label);
}

static void follow_edge(Restrictions *restrictions, State from, Restriction now, const Edge *edge) {
    VarSets *sets = &restrictions->sets;
    Restriction next = now;
    next.state = edge->to;
    if (edge->label.kind != LABEL_OP) {
        add_move(restrictions, from, next, edge->label);
        return;
    }
    const Op op = edge->label.op;
    if (var_set_has(sets, now.hidden, op_var(op))) {
        INVARIANT(op_closes(op)); /* the source is sequential */
        next.hidden = var_set_without(sets, now.hidden, op_var(op));
        add_move(restrictions, from, next, EPSILON);
        return;
    }
    add_move(restrictions, from, next, edge->label);
    if (!op_closes(op)) {
        next.hidden = var_set_with(sets, now.hidden, op_var(op));
        next.smaller = true;
        add_move(restrictions, from, next, EPSILON);
    }
}

static const Automaton *proper_restrictions(const Automaton *source) {
    Restrictions restrictions = {.builder = builder_like(source)};
    Builder *builder = &restrictions.builder;
    const Restriction start = {.state = source->start, .hidden = NO_VARIABLES, .smaller = false};
    state_for(builder, &start, sizeof start);
    for (State state = 0; state < builder_count(builder); state++) {
        const Restriction now = *(const Restriction *)state_key(builder, state);
        builder->final.at[state] = source->final[now.state] && now.smaller;
        EACH_EDGE (edge, source, now.state)
            follow_edge(&restrictions, state, now, edge);
    }
    return builder_finish(builder, 0);
}

const Automaton *automaton_maximal(const Automaton *automaton) {
    const Automaton *source = normal_form(automaton);
    return automaton_minus(source, proper_restrictions(source));
}
