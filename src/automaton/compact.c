/* A smaller automaton for a formula than Thompson's, for computing with.
 *
 * A part of the formula is built onto the state in which the part before it ended, so concatenation
 * needs no ε. A state stands for the set of prefixes that reach it, and that set is settled once
 * the state is made and its loop, if any, is closed: nothing else is ever led into it. So two
 * alternatives that read the same from the same state can share the edge and its target, and a list
 * of words becomes a trie.
 *
 * Example: "cat" | "car" becomes
 *
 *     0 --c--> 2 --a--> 3 --t--> 4 --ε--> 1
 *                       3 --r--> 5 --ε--> 1 */
#include "automaton/thompson.h"

#include "automaton/guarded.h"

#include <string.h>

/* An edge without its target, written out so that equal ones have equal bytes. */
typedef struct {
    State from;
    LabelKind kind;
    union {
        uint32_t range_count;
        Op op;
        Assertion assertion;
    };
    LetterRange ranges[MOST_SHARED_RANGES];
} Step;

typedef struct {
    Builder builder;
    Interner steps;           /* those that were made within a union, and so may be met again */
    VEC(State) targets;       /* of those */
    const Node *read_already; /* a look-behind whose body has been built in its stead; or NULL */
    size_t open_unions;       /* round the part being built */
} Construction;

static bool may_be_shared(const Construction *construction, Label label) {
    if (construction->open_unions == 0)
        return false;
    return label.kind != LABEL_LETTERS || label.letters->count <= MOST_SHARED_RANGES;
}

static Step step_of(State from, Label label) {
    Step step = {.from = from, .kind = label.kind};
    if (label.kind == LABEL_OP) {
        step.op = label.op;
    } else if (label.kind == LABEL_ASSERT) {
        step.assertion = label.assertion;
    } else if (label.kind == LABEL_LETTERS && label.letters->count > 0) {
        step.range_count = (uint32_t)label.letters->count;
        memcpy(step.ranges, label.letters->ranges, step.range_count * sizeof(LetterRange));
    }
    return step;
}

/* The state that `label` leads to from `from`: that of an earlier alternative, or a new one. */
static State follow(Construction *construction, State from, Label label) {
    Builder *builder = &construction->builder;
    if (may_be_shared(construction, label)) {
        const Step step = step_of(from, label);
        const uint32_t id = intern(&construction->steps, &step, sizeof step);
        if (id < construction->targets.count)
            return construction->targets.at[id];
        PUSH(construction->targets, (State)builder_count(builder));
    }
    const State to = add_state(builder);
    add_edge(builder, from, to, label);
    return to;
}

/* Builds a part onto the state `from`, and returns the state in which it ends. */
static State build(Construction *construction, const Node *node, State from);

static State build_rounds(Construction *construction, const Node *body, uint32_t count,
                          State from) {
    for (uint32_t i = 0; i < count; i++) {
        task_poll(); /* a body of ε adds nothing to the builder, which polls otherwise */
        from = build(construction, body, from);
    }
    return from;
}

/* γ{n,}. The loop gets a state of its own, since nothing may be led back into `from`. */
static State build_loop(Construction *construction, const Node *node, State from) {
    Builder *builder = &construction->builder;
    if (node->min > 0) /* the loop is the last of the rounds that must be */
        from = build_rounds(construction, node_body(node), node->min - 1, from);
    const State head = add_state(builder);
    add_edge(builder, from, head, EPSILON);
    const State end = build(construction, node_body(node), head);
    add_edge(builder, end, head, EPSILON);
    return node->min == 0 ? head : end;
}

/* γ{n,m}: a chain of copies, with a way out after the nth and each later one. */
static State build_counted(Construction *construction, const Node *node, State from) {
    Builder *builder = &construction->builder;
    from = build_rounds(construction, node_body(node), node->min, from);
    if (node->min == node->max)
        return from;
    const State end = add_state(builder);
    add_edge(builder, from, end, EPSILON);
    for (uint32_t i = node->min; i < node->max; i++) {
        from = build(construction, node_body(node), from);
        add_edge(builder, from, end, EPSILON);
    }
    return end;
}

static State build_repeat(Construction *construction, const Node *node, State from) {
    const Node *body = node_body(node);
    /* (γ?){n,m} is γ{0,m}. As written it would be a long chain of ε, with quadratic closures. */
    if (body->kind == NODE_REPEAT && body->min == 0 && body->max == 1)
        return build_repeat(construction, node_repeat(node_body(body), 0, node->max, NOWHERE),
                            from);
    if (node->max == UNBOUNDED)
        return build_loop(construction, node, from);
    return build_counted(construction, node, from);
}

static State build_union(Construction *construction, const Node *node, State from) {
    Builder *builder = &construction->builder;
    const State end = add_state(builder);
    construction->open_unions++;
    for (uint32_t i = 0; i < node->count; i++)
        add_edge(builder, build(construction, node->children[i], from), end, EPSILON);
    construction->open_unions--;
    return end;
}

static State build_capture(Construction *construction, const Node *node, State from) {
    const Var var = variables_find(construction->builder.variables, node->name);
    const State opened = follow(construction, from, label_op(op_open(var)));
    const State read = build(construction, node_body(node), opened);
    return follow(construction, read, label_op(op_close(var)));
}

/* A stand-in for guarded_frame(), between two states of its own. */
static State build_call(Construction *construction, const Node *node, State from) {
    Builder *builder = &construction->builder;
    const State caller = add_state(builder);
    const State end = add_state(builder);
    add_edge(builder, from, caller, EPSILON);
    add_edge_for(builder, caller, end, EPSILON, node);
    return end;
}

static State build(Construction *construction, const Node *node, State from) {
    if (node == construction->read_already) {
        construction->read_already = NULL; /* the formula may have the same node again */
        return from;
    }
    if (kind_is_beyond_thompson(node->kind))
        return build_call(construction, node, from);
    switch (node->kind) {
    case NODE_EMPTY:
        return from;
    case NODE_CONCAT:
        for (uint32_t i = 0; i < node->count; i++)
            from = build(construction, node->children[i], from);
        return from;
    case NODE_UNION:
        return build_union(construction, node, from);
    case NODE_REPEAT:
        return build_repeat(construction, node, from);
    case NODE_CAPTURE:
        return build_capture(construction, node, from);
    default:
        return follow(construction, from, label_of_atom(node));
    }
}

static bool begins_with_anything(const Node *formula) {
    while (formula->kind == NODE_CONCAT)
        formula = formula->children[0];
    return node_is_anything(formula);
}

/* The look-behind, not negated, with which a formula begins; or NULL. */
static const Node *leading_look_behind(const Node *formula) {
    while (formula->kind == NODE_CONCAT || formula->kind == NODE_CAPTURE)
        formula = formula->children[0];
    const bool is_one =
        formula->kind == NODE_LOOK && formula->look.behind && !formula->look.negated;
    return is_one ? formula : NULL;
}

/* On a whole document, .* (?<=B) is .* B. Reading B needs no more states than B has, where
 * following it from every position can need exponentially many. */
static State build_whole(Construction *construction, const Node *formula, State from) {
    if (!formula->beyond_thompson || !begins_with_anything(formula))
        return build(construction, formula, from);
    Nodes factors = {0};
    node_factors(formula, &factors);
    from = build(construction, factors.at[0], from);
    const Node *look = leading_look_behind(factors.at[1]);
    if (look != NULL) {
        from = build(construction, node_body(look), from);
        construction->read_already = look;
        construction->builder.whole_document = true;
    }
    for (size_t i = 1; i < factors.count; i++)
        from = build(construction, factors.at[i], from);
    return from;
}

const Automaton *compact_automaton_for(const Node *formula, const Text *document) {
    check_unrolled_size(formula);
    Construction construction = {.builder = {.variables = formula_variables(formula)}};
    const State start = add_state(&construction.builder);
    const State end = build_whole(&construction, formula, start);
    construction.builder.final.at[end] = true;
    const Automaton *automaton = builder_finish(&construction.builder, start);
    if (!formula->beyond_thompson)
        return automaton;
    const Guarded guarded = guarded_frame(automaton, document);
    if (document != NULL)
        return resolve_guards_for(&guarded, document);
    if (begins_with_anything(formula))
        return resolve_guards_of_search(&guarded);
    return resolve_guards(&guarded);
}

const Automaton *compact_automaton(const Node *formula) {
    return compact_automaton_for(formula, NULL);
}
