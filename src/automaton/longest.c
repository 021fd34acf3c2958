/* The longest mappings. A mapping is beaten by another one on the same document if both assign the
 * same variables, each of its spans lies within the other's, and the two are not equal. The longest
 * mappings are those that no mapping of the spanner beats.
 *
 * As in maximal.c, we build an automaton for all that is beaten, and subtract it (minus.c). It
 * follows a run of the source, whose spans are the outer ones, but does that run's operations in
 * silence. In their place it guesses an inner span for each variable:
 *
 *     outer opens        inner opens       inner closes       outer closes
 *          |--- BEFORE ------|---- INSIDE -----|----- AFTER -------|
 *
 * The inner mapping differs from the outer one exactly if a letter is read while some variable is
 * in the stage BEFORE or AFTER. The automaton accepts if the run does and that has happened.
 *
 * Example: on "ab", anywhere(x{[a-z]+}) gives x the spans (1,2), (2,3) and (1,3). The spans that
 * lie properly within one of them are (1,2), (2,3) and the three empty ones. That leaves (1,3). */
#include "automaton/algebra.h"

#include "automaton/normal.h"
#include "automaton/var_sets.h"

/* What a state of the automaton of beaten mappings stands for. A variable whose outer span is open
 * is in `outer`, and in as many of the next two sets as it has passed stages. */
typedef struct {
    State state;      /* of the source */
    VarSet outer;     /* its outer span is open */
    VarSet opened;    /* its inner span has opened, too */
    VarSet closed;    /* its inner span has closed again */
    uint32_t shorter; /* a truth value: some inner span misses a letter of its outer one */
} Shrinking;

typedef enum { BEFORE, INSIDE, AFTER } Stage;

typedef struct {
    Builder builder;
    VarSets sets;
} Shrinker;

/* Of a variable whose outer span is open. */
static Stage stage_of(const Shrinker *shrinker, Shrinking now, Var var) {
    if (var_set_has(&shrinker->sets, now.closed, var))
        return AFTER;
    return var_set_has(&shrinker->sets, now.opened, var) ? INSIDE : BEFORE;
}

static void add_move(Shrinker *shrinker, State from, Shrinking next, Label label) {
    Builder *builder = &shrinker->builder;
    add_edge(builder, from, state_for(builder, &next, sizeof next), label);
}

/* An inner span may open or close at any moment, while the source stands still. */
static void guess_inner_operations(Shrinker *shrinker, State from, Shrinking now) {
    const IdSlice outer = var_set_members(&shrinker->sets, now.outer);
    for (size_t i = 0; i < outer.count; i++) {
        const Var var = (Var)outer.at[i];
        const Stage stage = stage_of(shrinker, now, var);
        Shrinking next = now;
        if (stage == BEFORE) {
            next.opened = var_set_with(&shrinker->sets, now.opened, var);
            add_move(shrinker, from, next, label_op(op_open(var)));
        } else if (stage == INSIDE) {
            next.closed = var_set_with(&shrinker->sets, now.closed, var);
            add_move(shrinker, from, next, label_op(op_close(var)));
        }
    }
}

static void follow_edge(Shrinker *shrinker, State from, Shrinking now, const Edge *edge) {
    VarSets *sets = &shrinker->sets;
    Shrinking next = now;
    next.state = edge->to;
    if (edge->label.kind == LABEL_LETTERS) {
        const bool all_inside = now.opened == now.outer && now.closed == NO_VARIABLES;
        next.shorter = now.shorter || !all_inside;
        add_move(shrinker, from, next, edge->label);
        return;
    }
    INVARIANT(edge->label.kind == LABEL_OP); /* the source is in normal form */
    const Var var = op_var(edge->label.op);
    if (!op_closes(edge->label.op)) {
        next.outer = var_set_with(sets, now.outer, var);
        add_move(shrinker, from, next, EPSILON);
    } else if (stage_of(shrinker, now, var) == AFTER) {
        next.outer = var_set_without(sets, now.outer, var);
        next.opened = var_set_without(sets, now.opened, var);
        next.closed = var_set_without(sets, now.closed, var);
        add_move(shrinker, from, next, EPSILON);
    }
}

static const Automaton *beaten_mappings(const Automaton *source) {
    Shrinker shrinker = {.builder = builder_like(source)};
    Builder *builder = &shrinker.builder;
    const Shrinking start = {.state = source->start};
    state_for(builder, &start, sizeof start);
    for (State state = 0; state < builder_count(builder); state++) {
        const Shrinking now = *(const Shrinking *)state_key(builder, state);
        builder->final.at[state] = source->final[now.state] && now.shorter;
        guess_inner_operations(&shrinker, state, now);
        EACH_EDGE (edge, source, now.state)
            follow_edge(&shrinker, state, now, edge);
    }
    return builder_finish(builder, 0);
}

const Automaton *automaton_longest(const Automaton *automaton) {
    const Automaton *source = normal_form(automaton);
    return automaton_minus(source, beaten_mappings(source));
}
