/* Each state here stands for the set of prefixes that reach it, and gets no further incoming edges
 * once it is made and its loop is closed. So two alternatives that read the same from the same
 * state can share the edge, and a list of words becomes a trie. */
#include "automaton/thompson.h"

#include <string.h>

typedef struct {
    Builder builder;
    Interner shared; /* (state, label) */
    Ids targets;     /* of those */
    size_t open_unions;
} Construction;

enum { SHARED_RANGES = 4 };

static State follow(Construction *construction, State from, Label label) {
    struct {
        uint32_t from, kind, detail;
        LetterRange ranges[SHARED_RANGES];
    } key = {.from = from, .kind = label.kind};
    const bool letters = label.kind == LABEL_LETTERS;
    if (construction->open_unions > 0 && (!letters || label.letters->count <= SHARED_RANGES)) {
        key.detail = letters                  ? (uint32_t)label.letters->count
                     : label.kind == LABEL_OP ? (uint32_t)label.op
                                              : (uint32_t)label.assertion;
        if (letters && key.detail > 0)
            memcpy(key.ranges, label.letters->ranges, key.detail * sizeof(LetterRange));
        const uint32_t id = intern(&construction->shared, &key, sizeof key);
        if (id < construction->targets.count)
            return (State)construction->targets.at[id];
        PUSH(construction->targets, builder_count(&construction->builder));
    }
    const State to = add_state(&construction->builder);
    add_edge(&construction->builder, from, to, label);
    return to;
}

static State build(Construction *construction, const Node *node, State from);

static State build_repeat(Construction *construction, const Node *node, State from) {
    Builder *builder = &construction->builder;
    const Node *body = node_body(node);
    if (body->kind == NODE_REPEAT && body->min == 0 && body->max == 1) /* no long chains of ε */
        return build_repeat(construction, node_repeat(node_body(body), 0, node->max, NOWHERE),
                            from);
    const bool loops = node->max == UNBOUNDED;
    for (uint32_t i = loops; i < node->min; i++) {
        task_poll();
        from = build(construction, body, from);
    }
    if (node->min == node->max)
        return from;
    const State joint = add_state(builder);
    add_edge(builder, from, joint, EPSILON);
    if (loops) {
        const State end = build(construction, body, joint);
        add_edge(builder, end, joint, EPSILON);
        return node->min == 0 ? joint : end;
    }
    for (uint32_t i = node->min; i < node->max; i++) {
        from = build(construction, body, from);
        add_edge(builder, from, joint, EPSILON);
    }
    return joint;
}

static State build(Construction *construction, const Node *node, State from) {
    Builder *builder = &construction->builder;
    switch (node->kind) {
    case NODE_EMPTY:
        return from;
    case NODE_CONCAT:
        for (uint32_t i = 0; i < node->count; i++)
            from = build(construction, node->children[i], from);
        return from;
    case NODE_UNION: {
        const State joint = add_state(builder);
        construction->open_unions++;
        for (uint32_t i = 0; i < node->count; i++)
            add_edge(builder, build(construction, node->children[i], from), joint, EPSILON);
        construction->open_unions--;
        return joint;
    }
    case NODE_REPEAT:
        return build_repeat(construction, node, from);
    case NODE_CAPTURE: {
        const Var var = variables_find(builder->variables, node->name);
        from = follow(construction, from, label_op(op_open(var)));
        from = build(construction, node_body(node), from);
        return follow(construction, from, label_op(op_close(var)));
    }
    default:
        return follow(construction, from, label_of_atom(node));
    }
}

const Automaton *compact_automaton(const Node *formula) {
    check_unrolled_size(formula);
    Construction construction = {.builder = {.variables = formula_variables(formula)}};
    const State start = add_state(&construction.builder);
    const State end = build(&construction, formula, start);
    construction.builder.final.at[end] = true;
    return builder_finish(&construction.builder, start);
}
