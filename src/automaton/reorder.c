/* Putting the operations between two letters into a given order.
 *
 * From a state, the paths that read no letter each do a set of operations and then come to an exit:
 * a state that reads a letter or is final. The order within the set does not matter to the mapping.
 * So the state is fully described by its family of pairs (set of operations, exit), and we may
 * replace its paths by any others that offer the same family.
 *
 * A family can have exponentially many pairs: x1{""}? … x60{""}? has 2^60. So they are never
 * listed. A family is kept as a zero-suppressed decision diagram: a node asks about the lowest
 * operation that occurs in it, and has one child for the pairs with that operation and one for
 * those without. A leaf holds the exits of the pairs that have no operation left. Equal families
 * are one node.
 *
 * That diagram is itself the reordered automaton. A node does its operation or skips it by ε, and a
 * leaf reads the letters of its exits, which lead to the diagrams of their targets.
 *
 * Example: at the start of x{y{"a"}} | y{x{"b"}}, the family is ({x⊢, y⊢}, before the a) and
 * ({x⊢, y⊢}, before the b). With x⊢ ranked first, its diagram is x⊢, then y⊢, then one leaf that
 * reads a or b. */
#include "automaton/normal.h"

#include "automaton/walk.h"

/* A node of the diagram, by its number. */
typedef enum Family { NO_PAIRS = 0 } Family;
/* A sorted set of exits, by its number. */
typedef enum ExitSet { NO_EXITS = 0 } ExitSet;

typedef struct {
    Op op; /* NO_OP in a leaf */
    union {
        Family with;   /* the pairs that have `op`, with it taken out */
        ExitSet exits; /* of a leaf */
    };
    Family without; /* the pairs that do not have it */
} Decision;

/* A computation on families, whose result is remembered. */
typedef struct {
    enum { REQUEST_UNION, REQUEST_ADDITION } kind;
    Family family;
    union {
        Family other; /* of a union */
        Op op;        /* of an addition */
    };
} Request;

/* Requests take memory too, so the limit on states bounds them as well. */
enum { REQUESTS_FOR_EACH_STATE = 8 };

typedef struct {
    const Automaton *source;
    Ranks ranks;
    size_t most_states;
    Interner decisions, exit_sets;
    Interner exits;        /* states with the same finality and letter edges are one exit */
    VEC(State) exit_state; /* one such state for each exit */
    Interner requests;
    VEC(Family) answers; /* to the requests; NO_PAIRS, which no answer is, until it is known */
    const uint32_t *component; /* of each state, by the edges other than letters */
    Family *families;          /* of each component */
} Reorderer;

/* ---- The diagram ---- */

static Decision decision(const Reorderer *reorderer, Family family) {
    return *(const Decision *)interner_key(&reorderer->decisions, family);
}

static Family family_for(Reorderer *reorderer, Decision top) {
    task_reached(interner_count(&reorderer->decisions), "states");
    if (interner_count(&reorderer->requests) / REQUESTS_FOR_EACH_STATE > reorderer->most_states ||
        interner_count(&reorderer->decisions) > reorderer->most_states)
        fail_exhausted(FAULT_TOO_LARGE, "gave up putting operations in one order", "");
    return (Family)intern(&reorderer->decisions, &top, sizeof top);
}

static Family make_node(Reorderer *reorderer, Op op, Family with, Family without) {
    return family_for(reorderer, (Decision){.op = op, .with = with, .without = without});
}

static Family make_leaf(Reorderer *reorderer, const uint32_t *exits, size_t count) {
    const ExitSet set = (ExitSet)intern(&reorderer->exit_sets, exits, count * sizeof *exits);
    return family_for(reorderer, (Decision){.op = NO_OP, .exits = set, .without = NO_PAIRS});
}

/* Leaves come after all operations. */
static uint32_t rank(const Reorderer *reorderer, Op op) {
    return op == NO_OP ? UINT32_MAX : reorderer->ranks[op];
}

/* The place of a request's answer. */
static uint32_t place_of(Reorderer *reorderer, Request request) {
    const uint32_t place = intern(&reorderer->requests, &request, sizeof request);
    if (place == reorderer->answers.count)
        PUSH(reorderer->answers, NO_PAIRS);
    return place;
}

static Family unite_leaves(Reorderer *reorderer, ExitSet left, ExitSet right) {
    const IdSlice first = interner_ids(&reorderer->exit_sets, left);
    const IdSlice second = interner_ids(&reorderer->exit_sets, right);
    Ids exits = {0};
    ids_append(&exits, first.at, first.count);
    ids_append(&exits, second.at, second.count);
    ids_sort_unique(&exits);
    return make_leaf(reorderer, exits.at, exits.count);
}

static Family unite(Reorderer *reorderer, Family left, Family right);

/* The union asks first about the lower of the two operations at the top. */
static Family compute_union(Reorderer *reorderer, Family left, Family right) {
    const Decision a = decision(reorderer, left);
    const Decision b = decision(reorderer, right);
    if (a.op == NO_OP && b.op == NO_OP)
        return unite_leaves(reorderer, a.exits, b.exits);
    if (a.op == b.op) {
        const Family with = unite(reorderer, a.with, b.with);
        return make_node(reorderer, a.op, with, unite(reorderer, a.without, b.without));
    }
    if (rank(reorderer, a.op) < rank(reorderer, b.op))
        return make_node(reorderer, a.op, a.with, unite(reorderer, a.without, right));
    return make_node(reorderer, b.op, b.with, unite(reorderer, left, b.without));
}

/* The pairs of either. This recursion and the next are no deeper than there are operations. */
static Family unite(Reorderer *reorderer, Family left, Family right) {
    if (left == NO_PAIRS)
        return right;
    if (right == NO_PAIRS || left == right)
        return left;
    const Request request = {
        .kind = REQUEST_UNION, .family = MIN(left, right), .other = MAX(left, right)};
    const uint32_t place = place_of(reorderer, request);
    if (reorderer->answers.at[place] == NO_PAIRS) {
        const Family answer = compute_union(reorderer, left, right);
        reorderer->answers.at[place] = answer;
    }
    return reorderer->answers.at[place];
}

/* Adds an operation to the set of every pair. It sinks in the diagram to where its rank belongs. */
static Family add_operation(Reorderer *reorderer, Op op, Family family) {
    if (family == NO_PAIRS)
        return NO_PAIRS;
    const Decision top = decision(reorderer, family);
    if (rank(reorderer, op) < rank(reorderer, top.op))
        return make_node(reorderer, op, family, NO_PAIRS);
    const uint32_t place =
        place_of(reorderer, (Request){.kind = REQUEST_ADDITION, .family = family, .op = op});
    if (reorderer->answers.at[place] == NO_PAIRS) {
        const Family with = add_operation(reorderer, op, top.with);
        const Family without = add_operation(reorderer, op, top.without);
        const Family answer = make_node(reorderer, top.op, with, without);
        reorderer->answers.at[place] = answer;
    }
    return reorderer->answers.at[place];
}

/* ---- The family of each state ---- */

/* The pair (no operation, this state), or none if the state is no exit. */
static Family own_exit(Reorderer *reorderer, State state) {
    const Automaton *source = reorderer->source;
    /* All that the state offers, written out: its finality, then each target with its letters. */
    Ids offer = {0};
    bool is_exit = source->final[state];
    PUSH(offer, source->final[state]);
    EACH_EDGE (edge, source, state)
        if (edge->label.kind == LABEL_LETTERS) {
            const CharSet *letters = edge->label.letters;
            is_exit = true;
            PUSH(offer, edge->to);
            PUSH(offer, (uint32_t)letters->count);
            ids_append(&offer, &letters->ranges->first, 2 * letters->count);
        }
    if (!is_exit)
        return NO_PAIRS;
    const uint32_t exit = intern_ids(&reorderer->exits, &offer);
    if (exit == reorderer->exit_state.count)
        PUSH(reorderer->exit_state, state);
    return make_leaf(reorderer, &exit, 1);
}

static Family family_of(const Reorderer *reorderer, State state) {
    return reorderer->families[reorderer->component[state]];
}

/* The components of the graph of the edges that read no letter. A root that leads to every state
 * makes the search cover them all. */
static const uint32_t *letterless_components(const Automaton *source) {
    Builder graph = builder_like(source);
    const State root = (State)source->state_count;
    for (State state = 0; state <= root; state++)
        add_state(&graph);
    for (State state = 0; state < source->state_count; state++) {
        add_edge(&graph, root, state, EPSILON);
        EACH_EDGE (edge, source, state)
            if (edge->label.kind != LABEL_LETTERS)
                add_edge(&graph, state, edge->to, EPSILON);
    }
    return components(builder_finish(&graph, root));
}

static int compare_later_first(const void *left, const void *right, const void *data) {
    const uint32_t *component = data;
    return COMPARE(component[*(const uint32_t *)right], component[*(const uint32_t *)left]);
}

/* The pairs of the paths that begin with this edge. */
static Family family_over(Reorderer *reorderer, const Edge *edge) {
    if (edge->label.kind == LABEL_LETTERS)
        return NO_PAIRS;
    const Family rest = family_of(reorderer, edge->to);
    if (edge->label.kind != LABEL_OP)
        return rest;
    return add_operation(reorderer, edge->label.op, rest);
}

/* In a sequential automaton no operation lies on a cycle. So the states of a component reach each
 * other by ε and share one family, which depends only on the components after it. */
static void find_families(Reorderer *reorderer) {
    const Automaton *source = reorderer->source;
    reorderer->component = letterless_components(source);
    reorderer->families = NEW_ARRAY(Family, source->state_count + 1);
    Ids states = {0};
    for (State state = 0; state < source->state_count; state++)
        PUSH(states, state);
    sort(states.at, states.count, sizeof *states.at, compare_later_first, reorderer->component);
    for (size_t i = 0; i < states.count; i++) {
        const State state = (State)states.at[i];
        Family family = unite(reorderer, family_of(reorderer, state), own_exit(reorderer, state));
        EACH_EDGE (edge, source, state)
            family = unite(reorderer, family, family_over(reorderer, edge));
        reorderer->families[reorderer->component[state]] = family;
    }
}

/* ---- The diagram as an automaton ---- */

static void link_to(Builder *builder, State from, Family family, Label label) {
    if (family != NO_PAIRS)
        add_edge(builder, from, state_for(builder, &family, sizeof family), label);
}

static void take_exits(const Reorderer *reorderer, Builder *builder, State leaf, ExitSet set) {
    const Automaton *source = reorderer->source;
    const IdSlice exits = interner_ids(&reorderer->exit_sets, set);
    for (size_t i = 0; i < exits.count; i++) {
        const State exit = reorderer->exit_state.at[exits.at[i]];
        builder->final.at[leaf] |= source->final[exit];
        EACH_EDGE (edge, source, exit)
            if (edge->label.kind == LABEL_LETTERS)
                link_to(builder, leaf, family_of(reorderer, edge->to), edge->label);
    }
}

const Automaton *reorder(const Automaton *source, Ranks ranks, size_t most_states) {
    Reorderer reorderer = {.source = source, .ranks = ranks, .most_states = most_states};
    const Family empty = make_leaf(&reorderer, &(const uint32_t){0}, 0);
    INVARIANT(empty == NO_PAIRS);
    find_families(&reorderer);
    Builder builder = builder_like(source);
    const Family start = family_of(&reorderer, source->start);
    state_for(&builder, &start, sizeof start);
    for (State state = 0; state < builder_count(&builder); state++) {
        const Decision top = decision(&reorderer, *(const Family *)state_key(&builder, state));
        if (top.op == NO_OP) {
            take_exits(&reorderer, &builder, state, top.exits);
        } else {
            link_to(&builder, state, top.with, label_op(top.op));
            link_to(&builder, state, top.without, EPSILON);
        }
    }
    return builder_finish(&builder, 0);
}
