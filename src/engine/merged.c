/* `anywhere` and `project` around an operand that has no automaton, only a lazy DFA.
 *
 * Both make one mapping out of several of the operand's: `anywhere` out of those on different parts
 * of the document, and `project` out of those that differ only in hidden variables. So this is the
 * subset construction once more, as in runs.c, with the operand's states in the place of runs. A
 * state here is the set of the operand's states that one partial mapping is in, and the mapping is
 * emitted the first time that any of them emits it.
 *
 * For `anywhere`, the operand starts afresh at every position for the mapping that is still empty,
 * and at every position its document may end: each member goes through its diagram for the end as
 * well as through that for the letter. For `project`, both branches of a fork on a hidden operation
 * are taken at once, so that no such fork is left.
 *
 * An example: anywhere(longest(x{"a"+})) on `aa`. The operand sees `a`, `a` and `aa` as documents,
 * and each has one mapping, which is the longest there. So all three spans come out. */
#include "engine/wrapped.h"

#include <stdlib.h>

/* The key of a state is this, and then its members, sorted. So is that of a node. */
typedef struct {
    uint32_t idle, reported; /* truth values, as in runs.c */
} MergedTraits;

/* A place in a diagram of the operand. */
typedef struct {
    DfaState state;
    Column column;
    uint32_t node;
} Place;

typedef VEC(Place) Places;

typedef struct {
    Dfa dfa;
    bool anywhere;
    const bool *hidden; /* for each variable */
    bool hides_any;
} MergedDfa;

enum { TRAIT_WORDS = sizeof(MergedTraits) / sizeof(uint32_t) };
enum { PLACE_WORDS = sizeof(Place) / sizeof(uint32_t) };

static MergedTraits traits_of(IdSlice key) {
    return *(const MergedTraits *)key.at;
}

static IdSlice members_of(IdSlice key) {
    return (IdSlice){key.at + TRAIT_WORDS, key.count - TRAIT_WORDS};
}

static Ids new_key(MergedTraits traits, const void *members, size_t words) {
    Ids key = {0};
    ids_append(&key, (const uint32_t *)&traits, TRAIT_WORDS);
    ids_append(&key, members, words);
    return key;
}

/* ---- States ---- */

/* It leaves garbage in the current region. */
static DfaState intern_members(MergedDfa *self, MergedTraits traits, Ids *members) {
    if (members->count == 0)
        return DEAD_STATE;
    ids_sort_unique(members);
    const Ids key = new_key(traits, members->at, members->count);
    bool is_new;
    const DfaState state = dfa_intern(&self->dfa, &key, &is_new);
    if (!is_new)
        return state;
    DfaStateInfo *info = &self->dfa.states.at[state];
    info->idle = traits.idle;
    info->waiting = !traits.reported;
    for (size_t i = 0; i < members->count; i++) {
        const DfaStateInfo *member = &self->dfa.operand->states.at[members->at[i]];
        const bool may_emit = member->may_emit || (self->hides_any && member->may_operate);
        info->waiting = info->waiting && member->waiting;
        info->may_operate = info->may_operate || member->may_operate;
        info->may_emit = info->may_emit || (may_emit && !traits.reported);
    }
    return state;
}

static void add_start(MergedDfa *self, Side before, Ids *members) {
    Dfa *operand = self->dfa.operand;
    const DfaState start = operand->kind->start(operand, before);
    if (start != DEAD_STATE)
        PUSH(*members, start);
}

static DfaState start_merged(Dfa *dfa, Side before) {
    MergedDfa *self = (MergedDfa *)dfa;
    const Scratch scratch = scratch_begin();
    Ids members = {0};
    add_start(self, before, &members);
    const DfaState state = intern_members(self, (MergedTraits){.idle = true}, &members);
    scratch_end(scratch);
    return state;
}

/* ---- The diagram of a position ---- */

typedef struct {
    MergedDfa *self;
    Column column;
    Interner keys;
    VEC(Decision) nodes;
} MergedDiagram;

static Decision decision_at(const MergedDiagram *diagram, Place place) {
    return dfa_decisions(diagram->self->dfa.operand, place.state, place.column).at[place.node];
}

static void add_place(Places *places, Place place, uint32_t node) {
    place.node = node;
    if (node != NO_ID)
        PUSH(*places, place);
}

static void add_root(const MergedDiagram *diagram, Places *places, DfaState state, Column column) {
    if (dfa_decisions(diagram->self->dfa.operand, state, column).count > 0)
        PUSH(*places, {state, column, 0});
}

static int compare_places(const void *left, const void *right) {
    const Place *a = left;
    const Place *b = right;
    if (a->state != b->state)
        return COMPARE(a->state, b->state);
    if (a->column != b->column)
        return COMPARE(a->column, b->column);
    return COMPARE(a->node, b->node);
}

/* Each place once, sorted, and with every fork on a hidden operation replaced by its branches. */
static Places visible_places(const MergedDiagram *diagram, Places pending) {
    Interner seen = {0};
    Places visible = {0};
    while (pending.count > 0) {
        const Place place = POP(pending);
        if (!intern_new(&seen, &place, sizeof place))
            continue;
        const Decision decision = decision_at(diagram, place);
        if (decision.op != NO_OP && diagram->self->hidden[op_var(decision.op)]) {
            add_place(&pending, place, decision.with);
            add_place(&pending, place, decision.without);
        } else {
            PUSH(visible, place);
        }
    }
    if (visible.count > 1)
        qsort(visible.at, visible.count, sizeof(Place), compare_places);
    return visible;
}

/* NO_ID if there are no places. */
static uint32_t finish_node(MergedDiagram *diagram, MergedTraits traits, Places reached) {
    const Dfa *dfa = &diagram->self->dfa;
    const Places places = visible_places(diagram, reached);
    if (places.count == 0)
        return NO_ID;
    Op least = NO_OP;
    EACH (place, places)
        least = earlier_operation(dfa->plan, least, decision_at(diagram, *place).op);
    const Ids key = new_key(traits, places.at, places.count * PLACE_WORDS);
    const uint32_t node = intern_ids(&diagram->keys, &key);
    if (node == diagram->nodes.count)
        PUSH(diagram->nodes, {.op = least, .with = NO_ID, .without = NO_ID});
    dfa_check_width(dfa, node);
    return node;
}

static Places places_of(IdSlice key) {
    const IdSlice words = members_of(key);
    return (Places){(Place *)words.at, words.count / PLACE_WORDS, 0};
}

static Decision fork_on(MergedDiagram *diagram, IdSlice key, Op op) {
    const Places places = places_of(key);
    Places with = {0};
    Places without = {0};
    EACH (place, places) {
        const Decision decision = decision_at(diagram, *place);
        if (decision.op == op) {
            add_place(&with, *place, decision.with);
            add_place(&without, *place, decision.without);
        } else {
            PUSH(without, *place);
        }
    }
    Decision fork = {.op = op};
    fork.with = finish_node(diagram, (MergedTraits){.idle = false, .reported = false}, with);
    fork.without = finish_node(diagram, traits_of(key), without);
    return fork;
}

/* A reported mapping is followed only for the sake of mappings that assign more variables. */
static void keep_members_that_may_operate(const MergedDfa *self, Ids *members) {
    size_t kept = 0;
    for (size_t i = 0; i < members->count; i++)
        if (self->dfa.operand->states.at[members->at[i]].may_operate)
            members->at[kept++] = members->at[i];
    members->count = kept;
}

static Arrival read_letter(const MergedDiagram *diagram, IdSlice key) {
    MergedDfa *self = diagram->self;
    MergedTraits traits = traits_of(key);
    const Places places = places_of(key);
    Ids members = {0};
    bool emits = false;
    EACH (place, places) {
        const Arrival arrival = decision_at(diagram, *place).arrival;
        if (arrival.state != DEAD_STATE)
            PUSH(members, arrival.state);
        if (arrival.emits && !traits.reported)
            emits = true;
    }
    if (self->anywhere && traits.idle && diagram->column != self->dfa.plan->end_column)
        add_start(self, SIDE_OTHER, &members);
    if (emits)
        traits.reported = true;
    if (traits.reported)
        keep_members_that_may_operate(self, &members);
    return (Arrival){intern_members(self, traits, &members), emits};
}

/* The empty mapping of `anywhere` reads any letter even if no member does: it waits for a start. So
 * its chain of `without` branches must end in a leaf, which this adds if there is none. */
static void keep_idle_alive(MergedDiagram *diagram, MergedTraits traits) {
    uint32_t last_fork = NO_ID;
    uint32_t node = diagram->nodes.count > 0 ? 0 : NO_ID;
    for (; node != NO_ID; node = diagram->nodes.at[node].without) {
        if (diagram->nodes.at[node].op == NO_OP)
            return;
        last_fork = node;
    }
    if (last_fork != NO_ID)
        diagram->nodes.at[last_fork].without = (uint32_t)diagram->nodes.count;
    const Ids key = new_key(traits, NULL, 0);
    PUSH(diagram->nodes,
         {.op = NO_OP, .arrival = read_letter(diagram, (IdSlice){key.at, key.count})});
}

static Decisions decide(Dfa *dfa, DfaState state, Column column) {
    MergedDiagram diagram = {.self = (MergedDfa *)dfa, .column = column};
    const IdSlice key = interner_ids(&dfa->keys, state);
    const IdSlice members = members_of(key);
    Places roots = {0};
    for (size_t i = 0; i < members.count; i++) {
        add_root(&diagram, &roots, (DfaState)members.at[i], column);
        if (diagram.self->anywhere)
            add_root(&diagram, &roots, (DfaState)members.at[i], dfa->plan->end_column);
    }
    finish_node(&diagram, traits_of(key), roots);
    for (uint32_t node = 0; node < diagram.nodes.count; node++) {
        const IdSlice node_key = interner_ids(&diagram.keys, node);
        Decision decision = diagram.nodes.at[node];
        if (decision.op == NO_OP)
            decision.arrival = read_letter(&diagram, node_key);
        else
            decision = fork_on(&diagram, node_key, decision.op);
        diagram.nodes.at[node] = decision;
    }
    if (diagram.self->anywhere && traits_of(key).idle)
        keep_idle_alive(&diagram, traits_of(key));
    return (Decisions){diagram.nodes.at, (uint32_t)diagram.nodes.count};
}

/* ---- The cache ---- */

static DfaState carry_merged_over(Dfa *dfa, DfaState old) {
    const IdSlice key = interner_ids(&dfa->old_keys, old);
    const IdSlice old_members = members_of(key);
    const Scratch scratch = scratch_begin();
    Ids members = {0};
    for (size_t i = 0; i < old_members.count; i++)
        PUSH(members, dfa->operand->kind->carry_over(dfa->operand, (DfaState)old_members.at[i]));
    const DfaState state = intern_members((MergedDfa *)dfa, traits_of(key), &members);
    scratch_end(scratch);
    return state;
}

static void describe_merged(const Dfa *dfa, DfaState state, Ids *out) {
    const IdSlice key = interner_ids(&dfa->keys, state);
    const IdSlice members = members_of(key);
    ids_append(out, key.at, TRAIT_WORDS);
    Descriptions descriptions = {0};
    for (size_t i = 0; i < members.count; i++) {
        Ids description = {0};
        dfa->operand->kind->describe(dfa->operand, (DfaState)members.at[i], &description);
        PUSH(descriptions, description);
    }
    describe_set(descriptions, out);
}

Dfa *merged_dfa_new(Dfa *operand, Wrapper wrapper) {
    static const DfaKind methods = {start_merged,    NULL, decide, carry_merged_over,
                                    describe_merged, NULL};
    const Plan *plan = operand->plan;
    const Variables *variables = plan->automaton->variables;
    bool *hidden = NEW_ARRAY(bool, variables_count(variables));
    MergedDfa *self = NEW(MergedDfa);
    *self = (MergedDfa){.dfa = dfa_new(&methods, plan, operand),
                        .anywhere = wrapper.kind == WRAP_ANYWHERE,
                        .hidden = hidden};
    if (self->anywhere) {
        INVARIANT(plan->assertions == 0); /* a part of a document has other surroundings */
        return &self->dfa;
    }
    for (Var var = 0; var < variables_count(variables); var++) {
        hidden[var] = variables_find(wrapper.kept, variable_name(variables, var)) == NO_VAR;
        self->hides_any = self->hides_any || hidden[var];
    }
    return &self->dfa;
}
