/* Groups the runs of a variable-set automaton into subsets, which are built when a document first
 * needs them.
 *
 * The idea. A mapping can have many runs, and must be listed once. So the runs that have read the
 * same letters, and done the same operations at the same positions, are followed together: they
 * spell one partial mapping, and all that matters for its future is the set of edges that they can
 * take next. That set is a subset, a state of the determinised automaton. Enumerating over a
 * deterministic automaton is due to Florenzano, Riveros, Ugarte, Vansummeren and Vrgoč (2018);
 * building it lazily, in a cache that dfa.c keeps, is as in RE2.
 *
 * What it starts from. The "plan" (plan.h) has the automaton, and sets of its states that were
 * found beforehand. It gives each operation a "rank", its place in one fixed order, and its
 * automaton has been rewritten to do the operations between two letters in that order.
 *
 * This file answers one question: given a subset and the class of the next letter (a "column"; the
 * end of the document is one too), which sets of operations can come before that letter, and which
 * subset does each lead to? There may be exponentially many such sets, so the answer is a decision
 * diagram. Take the operation of least rank that any edge offers, and fork: the runs that do it go
 * one way, and all others the other way. When no operation is left, read the letter. Forks that
 * arrive at the same edges are one node, so x1{}? … x60{}? has 2⁶⁰ paths through a few hundred.
 *
 * Why it is right. The plan's automaton is sequential, so every path to a final state is a valid
 * run. Between two letters, every run does its operations in order of rank. So a run that does not
 * take the least operation now never takes it at this position, each run follows exactly one path
 * of the diagram, and two runs follow the same path exactly if they do the same operations. By
 * induction over the letters, a partial mapping is in exactly one subset, and that holds the next
 * edges of all its runs and of no others. It is a result exactly if its subset can accept at the
 * end.
 *
 * Emitting early. A state is "certain" if any text is accepted from it with no further operation,
 * like the last `.*` of a search. A mapping is emitted as soon as one of its runs is in such a
 * state. Its subset is then marked as reported, so that it is not emitted again, and keeps only the
 * edges that lead to an operation. Doing one makes a new mapping, which clears the mark.
 *
 * An example: .* x{"a"+} .* on `ab`, with these edges.
 *
 *     0: p -any-> p    1: p -x⊢-> q    2: q -a-> r    3: r -a-> r    4: r -⊣x-> s    5: s -any-> s
 *
 *     subset         letter   operations   leads to
 *     idle {0, 1}    a        x⊢           {3, 4}
 *                             none         idle {0, 1}
 *     {3, 4}         b        ⊣x           s is certain: emit x = (1,2); no operation is left
 *                             none         nothing, as edge 3 cannot read b
 *     idle {0, 1}    b        none         idle {0, 1}; x⊢ is not tried, as q cannot read b */
#include "engine/runs.h"

#include "base/bits.h"

#include <string.h>

/* Something that a run can do next: the number of an edge other than ε, or accept_item(). */
typedef uint32_t Item;

/* What tells two subsets apart, besides their items. */
typedef struct {
    bool idle;     /* no operation has been done: the partial mapping is the empty one */
    bool reported; /* the partial mapping has been emitted */
    /* The Side of the letter before, such as "a word letter". An assertion among the items needs it
     * once the letter after is known. Without one it is SIDE_OTHER, so that subsets do not split.
     */
    uint16_t before;
} SubsetTraits;

typedef struct {
    SubsetTraits traits;
    IdSlice items; /* sorted */
} SubsetKey;

typedef struct {
    Dfa dfa;
    const Prefilter *prefilter;
    Region *home;
    const Bits **viable; /* by column, or NULL until needed: see viable_states() */
    /* Work space, with room for any subset, so that it never grows. */
    Visited visited;
    Ids items, states;
} SubsetDfa;

/* ---- Items and keys ---- */

/* The item of a run in a final state. It is the greatest, and "reads" the end of the document. */
static Item accept_item(const Plan *plan) {
    return plan->automaton->edge_count;
}

/* The item's edge if it has a label of this kind, and otherwise NULL. */
static const Edge *edge_of_kind(const Plan *plan, Item item, LabelKind kind) {
    if (item == accept_item(plan))
        return NULL;
    const Edge *edge = &plan->automaton->edges[item];
    return edge->label.kind == kind ? edge : NULL;
}

static bool reads_column(const Plan *plan, Item item, Column column) {
    if (item == accept_item(plan))
        return column == plan->end_column;
    if (plan->edge_columns != NULL)
        return bits_has(&plan->edge_columns[item], column);
    const IdSlice classes = plan->alphabet->edge_classes[item];
    return ids_find(classes.at, classes.count, column) != SIZE_MAX;
}

static uint32_t traits_word(SubsetTraits traits) {
    _Static_assert(sizeof traits == sizeof(uint32_t), "the traits fill one word");
    uint32_t word;
    memcpy(&word, &traits, sizeof word);
    return word;
}

/* A key is stored as its sorted items, and then one word with its traits. */
static void pack_key(SubsetTraits traits, Ids *items) {
    ids_sort_unique(items);
    PUSH(*items, traits_word(traits));
}

static SubsetKey unpack_key(const Interner *keys, uint32_t id) {
    const IdSlice words = interner_ids(keys, id);
    SubsetKey key = {.items = {words.at, words.count - 1}};
    memcpy(&key.traits, &words.at[words.count - 1], sizeof key.traits);
    return key;
}

/* Whether the scanner may still skip text: no run here has gone beyond the "cut", a state that
 * every match passes and that the prefilter searches for. */
static bool is_waiting(const SubsetDfa *subsets, SubsetKey key) {
    const Plan *plan = subsets->dfa.plan;
    if (subsets->prefilter == NULL || key.traits.reported)
        return false;
    for (size_t i = 0; i < key.items.count; i++) {
        const Item item = key.items.at[i];
        if (item == accept_item(plan) ||
            subsets->prefilter->beyond[plan->automaton->edges[item].from])
            return false;
    }
    return true;
}

static bool leads_to_operation(const Plan *plan, Item item) {
    if (item == accept_item(plan))
        return false;
    const Edge *edge = &plan->automaton->edges[item];
    return edge->label.kind == LABEL_OP || was_visited(&plan->operates, edge->to);
}

static bool leads_to_acceptance_without_operation(const Plan *plan, Item item) {
    if (item == accept_item(plan))
        return true;
    const Edge *edge = &plan->automaton->edges[item];
    return edge->label.kind != LABEL_OP && was_visited(&plan->finishes, edge->to);
}

/* Only operators such as `longest`, which are built on top of this DFA, ask about these. A kinship
 * (gaps.h) tells them when one subset has every future of another. */
static void note_for_wrappers(SubsetDfa *subsets, DfaState subset) {
    Dfa *dfa = &subsets->dfa;
    const Plan *plan = dfa->plan;
    const SubsetKey key = unpack_key(&dfa->keys, subset);
    DfaStateInfo *info = &dfa->states.at[subset];
    for (size_t i = 0; i < key.items.count; i++) {
        if (leads_to_operation(plan, key.items.at[i]))
            info->may_operate = true;
        if (!key.traits.reported && leads_to_acceptance_without_operation(plan, key.items.at[i]))
            info->may_emit = true;
    }
    Region *outer = region_enter(dfa->region);
    PUSH(dfa->kinships, kinship_of(plan->automaton, plan->gaps, key.items, traits_word(key.traits),
                                   &dfa->families, &subsets->states));
    region_enter(outer);
}

static DfaState intern_subset(SubsetDfa *subsets, const Ids *packed) {
    bool is_new;
    const DfaState subset = dfa_intern(&subsets->dfa, packed, &is_new);
    if (is_new) {
        const SubsetKey key = unpack_key(&subsets->dfa.keys, subset);
        DfaStateInfo *info = &subsets->dfa.states.at[subset];
        info->idle = key.traits.idle;
        info->waiting = is_waiting(subsets, key);
        if (subsets->dfa.plan->wrappers.count > 0)
            note_for_wrappers(subsets, subset);
    }
    return subset;
}

/* ---- From states to subsets ---- */

/* The letters on both sides of a position, which is all that an assertion asks about. */
typedef struct {
    Side before, after;
} Surroundings;

/* Extends `states` by all that they reach without a letter or an operation, and appends what can be
 * done from there to `items`. An assertion is crossed or dropped if the surroundings are given, and
 * is an item itself if they are NULL. */
static void gather_items(SubsetDfa *subsets, Ids *states, const Surroundings *sides, Ids *items) {
    const Automaton *automaton = subsets->dfa.plan->automaton;
    task_poll();
    visit_exactly(states, &subsets->visited);
    for (size_t i = 0; i < states->count; i++) {
        if (automaton->final[states->at[i]])
            PUSH(*items, accept_item(subsets->dfa.plan));
        EACH_EDGE (edge, automaton, states->at[i]) {
            if (edge->label.kind == LABEL_ASSERT && sides != NULL) {
                if (!assertion_holds(edge->label.assertion, sides->before, sides->after))
                    continue;
            } else if (edge->label.kind != LABEL_EPSILON) {
                PUSH(*items, edge_index(automaton, edge));
                continue;
            }
            if (visit(&subsets->visited, edge->to))
                PUSH(*states, edge->to);
        }
    }
}

/* A reported mapping is followed only for the sake of mappings that assign more variables. */
static void keep_items_that_lead_to_operations(const Plan *plan, Ids *items) {
    size_t kept = 0;
    for (size_t i = 0; i < items->count; i++)
        if (leads_to_operation(plan, items->at[i]))
            items->at[kept++] = items->at[i];
    items->count = kept;
}

/* The subset of the runs that are in `subsets->states`, after a letter of the side `before`. With
 * `may_emit`, a certain state among those emits the mapping. */
static Arrival arrive(SubsetDfa *subsets, SubsetTraits traits, Side before, bool may_emit) {
    const Plan *plan = subsets->dfa.plan;
    Ids *states = &subsets->states;
    Ids *items = &subsets->items;
    items->count = 0;
    gather_items(subsets, states, NULL, items);

    bool certain = false;
    traits.before = SIDE_OTHER;
    for (size_t i = 0; i < states->count; i++) {
        if (was_visited(&plan->looks_back, states->at[i]))
            traits.before = (uint16_t)before;
        if (plan->certain[states->at[i]])
            certain = true;
    }
    const bool emits = certain && may_emit && !traits.reported;
    if (emits)
        traits.reported = true;
    if (traits.reported)
        keep_items_that_lead_to_operations(plan, items);

    if (items->count == 0)
        return (Arrival){DEAD_STATE, emits};
    pack_key(traits, items);
    return (Arrival){intern_subset(subsets, items), emits};
}

/* Only a step can emit. If the start is certain, the empty mapping comes with the first one. */
static DfaState start_subset(Dfa *dfa, Side before) {
    SubsetDfa *subsets = (SubsetDfa *)dfa;
    subsets->states.count = 0;
    PUSH(subsets->states, dfa->plan->automaton->start);
    return arrive(subsets, (SubsetTraits){.idle = true}, before, false).state;
}

/* Moves the runs that can read the column at once; the others end. */
static Arrival read_letter(SubsetDfa *subsets, SubsetKey key, Column column) {
    const Plan *plan = subsets->dfa.plan;
    if (column == plan->end_column) {
        const bool accepts = key.items.at[key.items.count - 1] == accept_item(plan);
        return (Arrival){DEAD_STATE, accepts && !key.traits.reported};
    }
    subsets->states.count = 0;
    for (size_t i = 0; i < key.items.count; i++)
        if (reads_column(plan, key.items.at[i], column))
            PUSH(subsets->states, plan->automaton->edges[key.items.at[i]].to);
    if (subsets->states.count == 0)
        return (Arrival){DEAD_STATE, false};
    return arrive(subsets, key.traits, plan->sides[column], true);
}

/* ---- Choosing the operations before a letter ---- */

/* The states from which the column can be read next, perhaps after operations and assertions. An
 * operation that leads to any other state is not worth a fork, as the letter would end its runs. */
static const Bits *viable_states(SubsetDfa *subsets, Column column) {
    if (subsets->viable[column] != NULL)
        return subsets->viable[column];
    const Plan *plan = subsets->dfa.plan;
    const Automaton *automaton = plan->automaton;
    Ids *states = &subsets->states;
    states->count = 0;
    for (Item item = 0; item < automaton->edge_count; item++)
        if (reads_column(plan, item, column))
            PUSH(*states, automaton->edges[item].from);
    if (column == plan->end_column)
        for (State state = 0; state < automaton->state_count; state++)
            if (automaton->final[state])
                PUSH(*states, state);
    close_over(plan->reversed, VIA_NO_LETTER, states, &subsets->visited);

    Region *outer = region_enter(subsets->home);
    Bits *viable = bits_new(automaton->state_count);
    region_enter(outer);
    for (size_t i = 0; i < states->count; i++)
        bits_add(viable, states->at[i]);
    subsets->viable[column] = viable;
    return viable;
}

/* The usual case: no operation or assertion comes before this letter, so no diagram is needed. */
static bool read_plainly(Dfa *dfa, DfaState subset, Column column, Arrival *arrival) {
    SubsetDfa *subsets = (SubsetDfa *)dfa;
    const SubsetKey key = unpack_key(&dfa->keys, subset);
    for (size_t i = 0; i < key.items.count && key.items.at[i] != accept_item(dfa->plan); i++) {
        const Edge *edge = &dfa->plan->automaton->edges[key.items.at[i]];
        if (edge->label.kind != LABEL_LETTERS && bits_has(viable_states(subsets, column), edge->to))
            return false;
    }
    *arrival = read_letter(subsets, key, column);
    return true;
}

/* In a gap most letters are read by the same runs. So one of them tells about the others, if the
 * subset has nothing but letters to read, and no assertion will ask which it was. */
static Bits columns_alike(const Dfa *dfa, DfaState subset, Column column) {
    const Plan *plan = dfa->plan;
    if (plan->edge_columns == NULL || plan->assertions != 0 || column == plan->end_column)
        return 0;
    const SubsetKey key = unpack_key(&dfa->keys, subset);
    Bits alike = ((Bits)1 << plan->end_column) - 1;
    for (size_t i = 0; i < key.items.count && key.items.at[i] != accept_item(plan); i++) {
        if (plan->automaton->edges[key.items.at[i]].label.kind != LABEL_LETTERS)
            return 0;
        const Bits read = plan->edge_columns[key.items.at[i]];
        alike &= bits_has(&read, column) ? read : ~read;
    }
    return alike;
}

/* A diagram in the making. Each node stands for a key: the runs that have come that far through the
 * operations of this position. */
typedef struct {
    SubsetDfa *subsets;
    Column column;
    Surroundings sides;
    Interner keys;
    VEC(Decision) nodes;
    /* The runs of the next node: those with these items, and those that are in these states. */
    Ids items, states;
} DiagramBuilder;

/* Drops the items after which the column cannot be read. Returns the operation of least rank among
 * the rest, or NO_OP. */
static Op keep_viable_items(DiagramBuilder *builder) {
    const Plan *plan = builder->subsets->dfa.plan;
    Ids *items = &builder->items;
    Op least = NO_OP;
    size_t kept = 0;
    for (size_t i = 0; i < items->count; i++) {
        const Item item = items->at[i];
        const Edge *operation = edge_of_kind(plan, item, LABEL_OP);
        if (operation == NULL) {
            if (reads_column(plan, item, builder->column))
                items->at[kept++] = item;
        } else if (bits_has(viable_states(builder->subsets, builder->column), operation->to)) {
            items->at[kept++] = item;
            least = earlier_operation(plan, least, operation->label.op);
        }
    }
    items->count = kept;
    return least;
}

/* The node for the builder's items and states, which it empties; NO_ID if no run is left. */
static uint32_t finish_node(DiagramBuilder *builder, SubsetTraits traits) {
    gather_items(builder->subsets, &builder->states, &builder->sides, &builder->items);
    builder->states.count = 0;
    const Op least = keep_viable_items(builder);
    if (builder->items.count == 0)
        return NO_ID;
    traits.before = SIDE_OTHER; /* every assertion has been decided */
    pack_key(traits, &builder->items);
    const uint32_t node = intern_ids(&builder->keys, &builder->items);
    builder->items.count = 0;
    if (node == builder->nodes.count)
        PUSH(builder->nodes, {.op = least, .with = NO_ID, .without = NO_ID});
    dfa_check_width(&builder->subsets->dfa, node);
    return node;
}

/* The root has the subset's own runs, whose assertions can be decided now. */
static void add_root(DiagramBuilder *builder, SubsetKey key) {
    for (size_t i = 0; i < key.items.count; i++) {
        const Edge *edge = edge_of_kind(builder->subsets->dfa.plan, key.items.at[i], LABEL_ASSERT);
        if (edge == NULL)
            PUSH(builder->items, key.items.at[i]);
        else if (assertion_holds(edge->label.assertion, builder->sides.before,
                                 builder->sides.after))
            PUSH(builder->states, edge->to);
    }
    finish_node(builder, key.traits);
}

/* The runs that do `op`. Theirs is a new partial mapping, so it is neither idle nor reported. */
static uint32_t child_with(DiagramBuilder *builder, SubsetKey key, Op op) {
    for (size_t i = 0; i < key.items.count; i++) {
        const Edge *edge = edge_of_kind(builder->subsets->dfa.plan, key.items.at[i], LABEL_OP);
        if (edge != NULL && edge->label.op == op)
            PUSH(builder->states, edge->to);
    }
    return finish_node(builder, (SubsetTraits){.idle = false, .reported = false});
}

/* The runs that do something else next. */
static uint32_t child_without(DiagramBuilder *builder, SubsetKey key, Op op) {
    for (size_t i = 0; i < key.items.count; i++) {
        const Edge *edge = edge_of_kind(builder->subsets->dfa.plan, key.items.at[i], LABEL_OP);
        if (edge == NULL || edge->label.op != op)
            PUSH(builder->items, key.items.at[i]);
    }
    return finish_node(builder, key.traits);
}

static Decisions decide(Dfa *dfa, DfaState subset, Column column) {
    const SubsetKey root = unpack_key(&dfa->keys, subset);
    DiagramBuilder builder = {.subsets = (SubsetDfa *)dfa,
                              .column = column,
                              .sides = {(Side)root.traits.before, dfa->plan->sides[column]}};
    add_root(&builder, root);
    for (uint32_t node = 0; node < builder.nodes.count; node++) {
        const SubsetKey key = unpack_key(&builder.keys, node);
        Decision decision = builder.nodes.at[node];
        if (decision.op == NO_OP) {
            decision.arrival = read_letter(builder.subsets, key, column);
        } else {
            decision.with = child_with(&builder, key, decision.op);
            decision.without = child_without(&builder, key, decision.op);
        }
        builder.nodes.at[node] = decision;
    }
    return (Decisions){builder.nodes.at, (uint32_t)builder.nodes.count};
}

/* ---- The cache. A key names only edges of the plan, so it means the same in every cache. ---- */

static DfaState carry_subset_over(Dfa *dfa, DfaState old) {
    SubsetDfa *subsets = (SubsetDfa *)dfa;
    const IdSlice packed = interner_ids(&dfa->old_keys, old);
    subsets->items.count = 0;
    ids_append(&subsets->items, packed.at, packed.count);
    return intern_subset(subsets, &subsets->items);
}

static void describe_subset(const Dfa *dfa, DfaState subset, Ids *out) {
    const IdSlice packed = interner_ids(&dfa->keys, subset);
    PUSH(*out, (uint32_t)packed.count);
    ids_append(out, packed.at, packed.count);
}

Dfa *subset_dfa_new(const Plan *plan, const Prefilter *prefilter) {
    static const DfaKind kind = {start_subset,      read_plainly,    decide,
                                 carry_subset_over, describe_subset, columns_alike};
    const Automaton *automaton = plan->automaton;
    SubsetDfa *subsets = NEW(SubsetDfa);
    *subsets = (SubsetDfa){.dfa = dfa_new(&kind, plan, NULL),
                           .prefilter = prefilter,
                           .home = region_current(),
                           .viable = NEW_ARRAY(const Bits *, plan->end_column + 1),
                           .visited = visited_new(automaton->state_count)};
    /* Before repeats are dropped there is at most one entry for each edge and each final state. */
    const size_t most = (size_t)automaton->edge_count + automaton->state_count;
    RESERVE(subsets->items, most + 1);
    RESERVE(subsets->states, most + 2);
    return &subsets->dfa;
}
