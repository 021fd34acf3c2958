/* Thompson's construction. Each part of the formula becomes a fragment with one start and one end,
 * such that the paths from the one to the other spell the part's words. Within a fragment, nothing
 * leads into its start or out of its end. That is why fragments can be joined by ε-transitions
 * without a path straying from one into another.
 *
 * Example: x{"a"} | "b" becomes
 *
 *     0 --ε--> 1 --x⊢--> 2 --a--> 3 --⊣x--> 4 --ε--> 7
 *     0 --ε--> 5 --b--> 6 --ε--> 7
 *
 * Two things go beyond the textbook. A word is one chain, without ε between its letters. And γ{2,4}
 * is four copies of γ, with a way out after the second and after the third. */
#include "automaton/thompson.h"

#include "automaton/fragments.h"
#include "automaton/guarded.h"
#include "automaton/quotient.h"

typedef struct {
    Builder builder;
    FragmentLog *log; /* NULL unless the steps are wanted */
} Construction;

static Fragment build(Construction *construction, const Node *node);

static void collect_variables(const Node *node, Variables *variables) {
    if (node->kind == NODE_CAPTURE)
        variables_add(variables, node->name);
    if (node->kind == NODE_EMBEDDED)
        variables_add_all(variables, node->automaton->variables);
    for (uint32_t i = 0; i < node->count && node->has_variables; i++)
        collect_variables(node->children[i], variables);
}

const Variables *formula_variables(const Node *formula) {
    Variables *variables = NEW(Variables);
    collect_variables(formula, variables);
    return variables;
}

/* How often a repetition's body is written out. The last copy of an unbounded one is a loop. */
static uint32_t copies_of_body(const Node *repeat) {
    return repeat->max == UNBOUNDED ? MAX(repeat->min, 1) : repeat->max;
}

/* The number of nodes once repetitions are written out. Nested counts multiply, so it is a double,
 * and is kept finite. */
static double unrolled_size(const Node *node) {
    const double most = 1e300;
    double size = node->kind == NODE_EMBEDDED ? node->automaton->edge_count + 1 : 1;
    for (uint32_t i = 0; i < node->count; i++)
        size += unrolled_size(node->children[i]);
    if (node->kind == NODE_REPEAT)
        size *= MAX(copies_of_body(node), 1);
    return MIN(size, most);
}

void check_unrolled_size(const Node *formula) {
    /* A node takes about one edge, and two nodes about one state. */
    const double nodes = unrolled_size(formula);
    if (nodes * (double)sizeof(Edge) <= (double)memory_budget())
        return;
    const double states = nodes / 2;
    const double most_states = 1e9; /* about 2^30 */
    fail_as(FAULT_MEMORY,
            "with its repetitions written out, this formula needs about %.2g states, which "
            "is beyond the memory budget\n%s",
            states,
            states < most_states ? "`set memory` lifts it, as in `set memory 8G` or --memory none"
                                 : "no automaton can pass 2^30 states");
}

static void connect(Construction *construction, State from, State to) {
    add_edge(&construction->builder, from, to, EPSILON);
}

/* Counts a finished fragment as a step of the construction, and returns it. */
static Fragment reported(Construction *construction, Fragment fragment, const Node *node,
                         const char *rule) {
    if (construction->log != NULL)
        report_fragment(construction->log, &construction->builder, fragment, node, rule);
    return fragment;
}

/* A chain with one transition for each atom. */
static Fragment build_word(Construction *construction, const Node *const *atoms, size_t count) {
    Builder *builder = &construction->builder;
    const State start = add_state(builder);
    State end = start;
    for (size_t i = 0; i < count; i++) {
        const State next = add_state(builder);
        add_edge_for(builder, end, next, label_of_atom(atoms[i]), atoms[i]);
        end = next;
    }
    if (construction->log == NULL)
        return (Fragment){start, end};
    /* The word is no node of the formula, so the report needs one to be made. */
    Range range = atoms[0]->range;
    if (atoms[count - 1]->range.source == range.source)
        range.end = MAX(range.end, atoms[count - 1]->range.end);
    const Node *word = node_concat(&(Nodes){(const Node **)atoms, count, 0}, range);
    return reported(construction, (Fragment){start, end}, word,
                    count > 1 ? "a chain of transitions" : "one transition");
}

/* Builds the factor at `*next`, or the whole word that begins there, and moves `*next` past it. */
static Fragment build_piece(Construction *construction, const Nodes *factors, size_t *next) {
    const size_t first = *next;
    while (*next < factors->count && factors->at[*next]->kind == NODE_LETTERS)
        ++*next;
    if (*next > first)
        return build_word(construction, factors->at + first, *next - first);
    ++*next;
    return build(construction, factors->at[first]);
}

static Fragment build_concat(Construction *construction, const Node *node) {
    Nodes factors = {0};
    node_factors(node, &factors);
    size_t next = 0;
    Fragment whole = build_piece(construction, &factors, &next);
    if (next == factors.count)
        return whole; /* it was a single word, which has been reported */
    while (next < factors.count) {
        const Fragment piece = build_piece(construction, &factors, &next);
        connect(construction, whole.end, piece.start);
        whole.end = piece.end;
    }
    return reported(construction, whole, node,
                    "concatenation: ε from each fragment's end to the next's start");
}

/* Adds the last state of a fragment, with ε-transitions from `exits`. */
static Fragment gather(Construction *construction, State start, const Ids *exits) {
    const State end = add_state(&construction->builder);
    for (size_t i = 0; i < exits->count; i++)
        connect(construction, (State)exits->at[i], end);
    return (Fragment){start, end};
}

static Fragment build_union(Construction *construction, const Node *node) {
    const State start = add_state(&construction->builder);
    Ids exits = {0};
    for (uint32_t i = 0; i < node->count; i++) {
        const Fragment branch = build(construction, node->children[i]);
        connect(construction, start, branch.start);
        PUSH(exits, branch.end);
    }
    return reported(construction, gather(construction, start, &exits), node,
                    "union: a new start and end, with ε into and out of each branch");
}

static const char *rule_of_repeat(const Node *repeat) {
    if (copies_of_body(repeat) != 1)
        return "repetition: one copy for each round";
    if (repeat->max == 1)
        return "option: an ε that skips the fragment";
    if (repeat->min == 0)
        return "star: an ε back to repeat, and an ε to skip";
    return "plus: an ε back to repeat";
}

static Fragment build_repeat(Construction *construction, const Node *node) {
    const State start = add_state(&construction->builder);
    Ids exits = {0};
    Fragment last = {start, start};
    for (uint32_t rounds = 0; rounds < copies_of_body(node); rounds++) {
        if (rounds >= node->min)
            PUSH(exits, last.end);
        const Fragment copy = build(construction, node_body(node));
        connect(construction, last.end, copy.start);
        last = copy;
    }
    if (node->max == UNBOUNDED)
        connect(construction, last.end, last.start);
    PUSH(exits, last.end);
    return reported(construction, gather(construction, start, &exits), node, rule_of_repeat(node));
}

static Fragment build_capture(Construction *construction, const Node *node) {
    const Var var = variables_find(construction->builder.variables, node->name);
    const State start = add_state(&construction->builder);
    const Fragment body = build(construction, node_body(node));
    const State end = add_state(&construction->builder);
    add_edge_for(&construction->builder, start, body.start, label_op(op_open(var)), node);
    add_edge_for(&construction->builder, body.end, end, label_op(op_close(var)), node);
    return reported(construction, (Fragment){start, end}, node,
                    "capture: open the variable before the fragment and close it after");
}

/* An automaton may have edges into its start and several final states, so it gets new ends. */
static Fragment build_embedded(Construction *construction, const Automaton *part) {
    const State start = add_state(&construction->builder);
    const State offset = builder_embed(&construction->builder, part);
    connect(construction, start, offset + part->start);
    Ids exits = {0};
    for (State state = 0; state < part->state_count; state++)
        if (part->final[state])
            PUSH(exits, offset + state);
    return gather(construction, start, &exits);
}

static Fragment build_call(Construction *construction, const Node *node) {
    const State start = add_state(&construction->builder);
    const State end = add_state(&construction->builder);
    add_edge_for(&construction->builder, start, end, EPSILON, node);
    return (Fragment){start, end};
}

static Fragment build(Construction *construction, const Node *node) {
    if (kind_is_beyond_thompson(node->kind))
        return build_call(construction, node);
    switch (node->kind) {
    case NODE_CONCAT:
        return build_concat(construction, node);
    case NODE_UNION:
        return build_union(construction, node);
    case NODE_REPEAT:
        return build_repeat(construction, node);
    case NODE_CAPTURE:
        return build_capture(construction, node);
    case NODE_EMBEDDED:
        return build_embedded(construction, node->automaton);
    default:
        return build_word(construction, &node, 1);
    }
}

const Automaton *thompson_frame(const Node *formula, Observer *observer) {
    check_unrolled_size(formula);
    Construction construction = {.builder = {.variables = formula_variables(formula)}};
    if (observer != NULL)
        construction.log = fragment_log_new(observer);
    const Fragment whole = build(&construction, formula);
    construction.builder.final.at[whole.end] = true;
    return builder_finish(&construction.builder, whole.start);
}

/* Resolving guards leaves many ε-transitions and copies of states, which would only clutter a
 * picture. An automaton with more states than this is not drawn, and removing ε can be quadratic.
 */
enum { MOST_STATES_TIDIED = 5000 };

const Automaton *thompson(const Node *formula, Observer *observer) {
    if (!formula->beyond_thompson)
        return thompson_frame(formula, observer);
    const Guarded guarded = guarded_formula(formula, NULL);
    const Automaton *automaton = resolve_guards(&guarded);
    return automaton->state_count <= MOST_STATES_TIDIED ? tidy(automaton) : automaton;
}
