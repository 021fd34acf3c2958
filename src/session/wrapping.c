#include "session/wrapping.h"

#include "automaton/thompson.h"
#include "automaton/valid.h"
#include "convert/picks.h"

static const Spanner *operand_of(const Spanner *spanner) {
    return spanner->derivation->operands.at[0];
}

bool spanner_is_wrapped(const Spanner *spanner) {
    for (; spanner->construct != NULL; spanner = operand_of(spanner)) {
        const Operator operation = spanner->derivation->operation;
        if (operation == OPERATOR_LONGEST || operation == OPERATOR_MAXIMAL)
            return true;
        if (operation != OPERATOR_ANYWHERE && operation != OPERATOR_PROJECT)
            break;
    }
    return false;
}

static const Spanner *innermost_operand(const Spanner *spanner) {
    while (spanner_is_wrapped(spanner))
        spanner = operand_of(spanner);
    return spanner;
}

const Spanner *built_if_wrapped_deeply(const Spanner *spanner) {
    enum { MOST_WRAPPERS = 16 };
    size_t wrappers = 0;
    for (const Spanner *inner = spanner; spanner_is_wrapped(inner); inner = operand_of(inner))
        wrappers++;
    return wrappers > MOST_WRAPPERS ? spanner_built(spanner) : spanner;
}

/* The constructions of `longest` and `maximal` compile assertions into letters. */
bool wrapped_needs_whole_document(const Spanner *spanner) {
    const Scratch scratch = scratch_begin();
    const Automaton *operand = sequential_automaton(spanner_compiled(innermost_operand(spanner)));
    const bool needs = operand->whole_document || automaton_assertions(operand) != 0;
    scratch_end(scratch);
    return needs || spanner->whole_document;
}

/* It may say no in vain. */
static bool always_reads_a_letter(const Node *node) {
    switch (node->kind) {
    case NODE_LETTERS:
        return true;
    case NODE_CAPTURE:
    case NODE_ATOMIC:
    case NODE_DIALECT:
        return always_reads_a_letter(node_body(node));
    case NODE_REPEAT:
        return node->min > 0 && always_reads_a_letter(node_body(node));
    case NODE_CONCAT:
        for (uint32_t i = 0; i < node->count; i++)
            if (always_reads_a_letter(node->children[i]))
                return true;
        return false;
    case NODE_UNION:
        for (uint32_t i = 0; i < node->count; i++)
            if (!always_reads_a_letter(node->children[i]))
                return false;
        return true;
    default:
        return false;
    }
}

/* first() has one mapping at most. Those of each() differ in their whole matches, which do not
 * overlap; so none extends another, and only an empty one can lie within another. */
static bool drops_nothing(Operator filter, const Spanner *operand) {
    Picking picking;
    if (!spanner_is_picked(operand, &picking))
        return false;
    if (picking.pick == PICK_FIRST)
        return true;
    const char *whole_match = variable_name(formula_variables(picking.formula), (Var)0);
    if (variables_find(picking.variables, whole_match) == NO_VAR)
        return false;
    return filter == OPERATOR_MAXIMAL || always_reads_a_letter(picking.formula);
}

const Spanner *without_idle_filters(const Spanner *spanner) {
    if (!spanner_is_wrapped(spanner))
        return spanner;
    const Operator operation = spanner->derivation->operation;
    if (operation != OPERATOR_LONGEST && operation != OPERATOR_MAXIMAL)
        return spanner;
    const Spanner *operand = without_idle_filters(operand_of(spanner));
    return drops_nothing(operation, operand) ? operand : spanner;
}

static Wrapper wrapper_of(const Spanner *spanner) {
    switch (spanner->derivation->operation) {
    case OPERATOR_LONGEST:
        return (Wrapper){.kind = WRAP_LONGEST};
    case OPERATOR_MAXIMAL:
        return (Wrapper){.kind = WRAP_MAXIMAL};
    case OPERATOR_ANYWHERE:
        return (Wrapper){.kind = WRAP_ANYWHERE};
    default:
        INVARIANT(spanner->derivation->operation == OPERATOR_PROJECT);
        return (Wrapper){.kind = WRAP_PROJECT, .kept = spanner->variables};
    }
}

/* The innermost first. Every wrapper but a projection changes nothing when it is applied again, and
 * the outer of two projections does the work of both. */
static Wrappers wrappers_of(const Spanner *spanner) {
    Wrappers wrappers = {0};
    for (; spanner_is_wrapped(spanner); spanner = operand_of(spanner)) {
        const Wrapper wrapper = wrapper_of(spanner);
        if (wrappers.count == 0 || LAST(wrappers).kind != wrapper.kind)
            PUSH(wrappers, wrapper);
    }
    for (size_t i = 0; i < wrappers.count / 2; i++) {
        const Wrapper outer = wrappers.at[i];
        wrappers.at[i] = wrappers.at[wrappers.count - 1 - i];
        wrappers.at[wrappers.count - 1 - i] = outer;
    }
    return wrappers;
}

static const Automaton *build_whole(const void *spanner) {
    return spanner_compiled(spanner);
}

Lister *scanning_lister(const Spanner *spanner, EngineOptions options) {
    const Spanner *operand = innermost_operand(spanner);
    Variables *kept_first = NEW(Variables);
    variables_add_all(kept_first, spanner->variables);
    variables_add_all(kept_first, operand->variables);
    Wrapped *wrapped = NEW(Wrapped);
    *wrapped = (Wrapped){.operand = automaton_over(spanner_compiled(operand), kept_first),
                         .wrappers = wrappers_of(spanner),
                         .variables = spanner->variables,
                         .build = build_whole,
                         .data = spanner};
    return wrapped_lister(wrapped, options);
}

typedef struct {
    const Spanner *spanner;
    const Automaton *automaton;
} Building;

static void build(void *data) {
    Building *building = data;
    building->automaton = spanner_compiled(building->spanner);
}

/* Where matches overlap, the two ways can give their rows in different orders, and scripts have
 * seen the automaton's. So that is kept wherever it takes no more than a few milliseconds to make.
 */
Lister *wrapping_lister(const Spanner *spanner, EngineOptions options) {
    enum { SMALL_AUTOMATON_BYTES = 4 << 20 };
    if (options.paper)
        return automaton_lister(spanner_compiled(spanner), options);
    Building building = {spanner, NULL};
    const Scratch scratch = scratch_begin();
    const bool is_small = within_budget(SMALL_AUTOMATON_BYTES, build, &building);
    region_enter(scratch.outer);
    if (is_small)
        return automaton_lister(building.automaton, options); /* which keeps the scratch region */
    scratch_end(scratch);
    return scanning_lister(spanner, options);
}
