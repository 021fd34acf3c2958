/* The product of two normal forms. Both read each letter. A shared variable is either opened by
 * both at once, or by one side alone, which the other must then leave unassigned; a state of the
 * product remembers who took which variable alone for as long as that matters. */
#include "automaton/algebra.h"

#include "automaton/normal.h"
#include "automaton/outlook.h"
#include "automaton/walk.h"

typedef struct {
    const Automaton *sides[2];
    Outlook outlooks[2];
    Var tied;
    Builder builder;
    Ids key; /* the two states, then 2 * variable + side for each variable taken alone */
} Join;

static bool taken_by(IdSlice key, size_t side, Var var) {
    return ids_find(key.at + 2, key.count - 2, var * 2 + (uint32_t)side) != SIZE_MAX;
}

/* `claim` is a new entry for the key, or NO_ID. */
static void add_move(Join *join, State from, const State to[2], uint32_t claim, Label label) {
    const IdSlice old = interner_ids(&join->builder.keys, from);
    join->key.count = 0;
    PUSH(join->key, to[0]);
    PUSH(join->key, to[1]);
    for (size_t i = 2; i < old.count + (claim != NO_ID); i++) {
        const uint32_t entry = i < old.count ? old.at[i] : claim;
        const Var var = (Var)(entry / 2);
        const size_t other = 1 - entry % 2;
        if (!outlook_has(&join->outlooks[other], to[other], NEXT_NOTHING, var))
            return;
        if (outlook_mentions(&join->outlooks[0], to[0], var) ||
            outlook_mentions(&join->outlooks[1], to[1], var))
            PUSH(join->key, entry);
    }
    ids_sort_unique(&(Ids){join->key.at + 2, join->key.count - 2, 0});
    add_edge(&join->builder, from, state_for_ids(&join->builder, &join->key), label);
}

static void move_together(Join *join, State from, IdSlice key, const Edge *left) {
    EACH_EDGE (right, join->sides[1], key.at[1]) {
        const State to[2] = {left->to, right->to};
        if (left->label.kind != right->label.kind)
            continue;
        if (left->label.kind == LABEL_OP) {
            if (left->label.op == right->label.op)
                add_move(join, from, to, NO_ID, left->label);
        } else if (charset_overlaps(left->label.letters, right->label.letters)) {
            add_move(
                join, from, to, NO_ID,
                label_letters(charset_intersection(left->label.letters, right->label.letters)));
        }
    }
}

static void move_alone(Join *join, State from, IdSlice key, size_t side, const Edge *edge) {
    const Var var = op_var(edge->label.op);
    const bool closes = op_closes(edge->label.op);
    State to[2] = {(State)key.at[0], (State)key.at[1]};
    to[side] = edge->to;
    if (closes ? taken_by(key, side, var) : var != join->tied && !taken_by(key, 1 - side, var))
        add_move(join, from, to, closes ? NO_ID : var * 2 + (uint32_t)side, edge->label);
}

const Automaton *automaton_join(const Automaton *left, const Automaton *right, const char *tied) {
    const Ranks ranks = normal_forms(&left, &right);
    Join join = {.sides = {left, right},
                 .outlooks = {outlook_of(left), outlook_of(right)},
                 .tied = tied == NULL ? NO_VAR : variables_find(left->variables, tied),
                 .builder = builder_like(left)};
    join.builder.whole_document |= right->whole_document;
    const uint32_t start[] = {left->start, right->start};
    state_for(&join.builder, start, sizeof start);
    for (State state = 0; state < builder_count(&join.builder); state++) {
        const IdSlice key = interner_ids(&join.builder.keys, state);
        join.builder.final.at[state] = left->final[key.at[0]] && right->final[key.at[1]];
        for (size_t side = 0; side < 2; side++)
            EACH_EDGE (edge, join.sides[side], key.at[side]) {
                task_poll();
                if (side == 0)
                    move_together(&join, state, key, edge);
                if (edge->label.kind == LABEL_OP)
                    move_alone(&join, state, key, side, edge);
            }
    }
    return in_order(trim(builder_finish(&join.builder, 0)), ranks);
}
