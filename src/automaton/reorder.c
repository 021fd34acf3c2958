/* Between two letters, a state offers a family of pairs: a set of operations, and what may be read
 * next. There can be exponentially many, so they are never listed. The family is kept as a
 * zero-suppressed decision diagram over the operations in the wanted order, and that diagram is
 * itself the reordered automaton: a node does its operation, or skips it by ε. */
#include "automaton/normal.h"

#include "automaton/walk.h"

typedef enum Family { NO_PAIRS = 0 } Family;

/* A leaf has no operation, and `with` is its set of exits. */
typedef struct {
    uint32_t op, with, without;
} Decision;

typedef struct {
    const Automaton *source;
    Ranks ranks;
    size_t most_states;
    Interner decisions, exit_sets, exits, requests;
    Ids answers;               /* to the requests */
    Ids exit_state;            /* a state with each distinct set of letter edges */
    const uint32_t *component; /* of each state, by the edges other than letters */
    uint32_t *families;        /* of each component */
} Reorderer;

static Decision decision(const Reorderer *reorderer, Family family) {
    return *(const Decision *)interner_key(&reorderer->decisions, family);
}

static Family make(Reorderer *reorderer, uint32_t op, uint32_t with, uint32_t without) {
    task_reached(interner_count(&reorderer->decisions), "states");
    if (interner_count(&reorderer->requests) / 8 > reorderer->most_states ||
        interner_count(&reorderer->decisions) > reorderer->most_states)
        fail_exhausted(FAULT_TOO_LARGE, "gave up putting operations in one order", "");
    return (Family)intern(&reorderer->decisions, &(Decision){op, with, without}, sizeof(Decision));
}

static uint32_t rank(const Reorderer *reorderer, uint32_t op) {
    return op == NO_OP ? UINT32_MAX : reorderer->ranks[op];
}

/* The place for the answer to a request; it holds NO_PAIRS if the request is new. */
static uint32_t remember(Reorderer *reorderer, uint32_t kind, uint32_t first, uint32_t second) {
    const uint32_t key[] = {kind, first, second};
    const uint32_t id = intern(&reorderer->requests, key, sizeof key);
    if (id == reorderer->answers.count)
        PUSH(reorderer->answers, NO_PAIRS);
    return id;
}

/* This recursion and the next are no deeper than there are operations. */
static Family unite(Reorderer *reorderer, Family left, Family right) {
    if (left == right || left == NO_PAIRS || right == NO_PAIRS)
        return left == NO_PAIRS ? right : left;
    const uint32_t request = remember(reorderer, 0, MIN(left, right), MAX(left, right));
    if (reorderer->answers.at[request] != NO_PAIRS)
        return (Family)reorderer->answers.at[request];
    const Decision a = decision(reorderer, left);
    const Decision b = decision(reorderer, right);
    Family result;
    if (a.op == NO_OP && b.op == NO_OP) {
        Ids exits = {0};
        for (int i = 0; i < 2; i++) {
            const IdSlice more = interner_ids(&reorderer->exit_sets, i == 0 ? a.with : b.with);
            ids_append(&exits, more.at, more.count);
        }
        ids_sort_unique(&exits);
        result = make(reorderer, NO_OP, intern_ids(&reorderer->exit_sets, &exits), 0);
    } else if (a.op == b.op) {
        const Family with = unite(reorderer, (Family)a.with, (Family)b.with);
        result =
            make(reorderer, a.op, with, unite(reorderer, (Family)a.without, (Family)b.without));
    } else if (rank(reorderer, a.op) < rank(reorderer, b.op)) {
        result = make(reorderer, a.op, a.with, unite(reorderer, (Family)a.without, right));
    } else {
        result = make(reorderer, b.op, b.with, unite(reorderer, left, (Family)b.without));
    }
    reorderer->answers.at[request] = result;
    return result;
}

/* Adds an operation to every set; in a sequential automaton none has it yet. */
static Family add_operation(Reorderer *reorderer, Op op, Family family) {
    if (family == NO_PAIRS)
        return NO_PAIRS;
    const Decision top = decision(reorderer, family);
    if (rank(reorderer, op) < rank(reorderer, top.op))
        return make(reorderer, op, family, NO_PAIRS);
    const uint32_t request = remember(reorderer, 1, op, family);
    if (reorderer->answers.at[request] == NO_PAIRS) {
        const Family with = add_operation(reorderer, op, (Family)top.with);
        const Family without = add_operation(reorderer, op, (Family)top.without);
        const Family result = make(reorderer, top.op, with, without);
        reorderer->answers.at[request] = result;
    }
    return (Family)reorderer->answers.at[request];
}

static Family leaf_of(Reorderer *reorderer, State state) {
    Ids key = {0};
    PUSH(key, reorderer->source->final[state]);
    EACH_EDGE (edge, reorderer->source, state)
        if (edge->label.kind == LABEL_LETTERS) {
            const CharSet *letters = edge->label.letters;
            PUSH(key, edge->to);
            PUSH(key, (uint32_t)letters->count);
            ids_append(&key, &letters->ranges->first, 2 * letters->count);
        }
    if (key.count == 1 && !reorderer->source->final[state])
        return NO_PAIRS;
    const uint32_t exit = intern_ids(&reorderer->exits, &key);
    if (exit == reorderer->exit_state.count)
        PUSH(reorderer->exit_state, state);
    return make(reorderer, NO_OP, intern(&reorderer->exit_sets, &exit, sizeof exit), 0);
}

static Family family_of(const Reorderer *reorderer, State state) {
    return (Family)reorderer->families[reorderer->component[state]];
}

static int compare_later_first(const void *left, const void *right, const void *context) {
    const uint32_t *component = context;
    return COMPARE(component[*(const uint32_t *)right], component[*(const uint32_t *)left]);
}

/* The states of an ε-cycle share a family, and no operation lies on a cycle. */
static void find_families(Reorderer *reorderer) {
    const Automaton *source = reorderer->source;
    Builder graph = builder_like(source);
    Ids states = {0};
    for (State state = 0; state < source->state_count; state++) {
        PUSH(states, add_state(&graph));
        add_edge(&graph, (State)source->state_count, state, EPSILON);
        EACH_EDGE (edge, source, state)
            if (edge->label.kind != LABEL_LETTERS)
                add_edge(&graph, state, edge->to, EPSILON);
    }
    const State root = add_state(&graph);
    reorderer->component = components(builder_finish(&graph, root));
    reorderer->families = NEW_ARRAY(uint32_t, source->state_count + 1);
    sort(states.at, states.count, sizeof *states.at, compare_later_first, reorderer->component);
    for (size_t i = 0; i < states.count; i++) {
        const State state = (State)states.at[i];
        Family family = unite(reorderer, family_of(reorderer, state), leaf_of(reorderer, state));
        EACH_EDGE (edge, source, state) {
            const Family rest =
                edge->label.kind == LABEL_LETTERS ? NO_PAIRS : family_of(reorderer, edge->to);
            family =
                unite(reorderer, family,
                      edge->label.kind == LABEL_OP ? add_operation(reorderer, edge->label.op, rest)
                                                   : rest);
        }
        reorderer->families[reorderer->component[state]] = family;
    }
}

static void link_to(Builder *builder, State from, uint32_t family, Label label) {
    if (family != NO_PAIRS)
        add_edge(builder, from, state_for(builder, &family, sizeof family), label);
}

const Automaton *reorder(const Automaton *source, Ranks ranks, size_t most_states) {
    Reorderer reorderer = {.source = source, .ranks = ranks, .most_states = most_states};
    make(&reorderer, NO_OP, intern(&reorderer.exit_sets, "", 0), 0);
    find_families(&reorderer);
    Builder builder = builder_like(source);
    const uint32_t start = family_of(&reorderer, source->start);
    state_for(&builder, &start, sizeof start);
    for (State state = 0; state < builder_count(&builder); state++) {
        const Decision top = decision(&reorderer, (Family)interner_ids(&builder.keys, state).at[0]);
        if (top.op != NO_OP) {
            link_to(&builder, state, top.with, label_op((Op)top.op));
            link_to(&builder, state, top.without, EPSILON);
            continue;
        }
        const IdSlice exits = interner_ids(&reorderer.exit_sets, top.with);
        for (size_t i = 0; i < exits.count; i++) {
            const uint32_t exit = reorderer.exit_state.at[exits.at[i]];
            builder.final.at[state] |= source->final[exit];
            EACH_EDGE (edge, source, exit)
                if (edge->label.kind == LABEL_LETTERS)
                    link_to(&builder, state, family_of(&reorderer, edge->to), edge->label);
        }
    }
    return builder_finish(&builder, 0);
}
