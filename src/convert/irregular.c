#include "convert/irregular.h"

#include "automaton/guarded.h"
#include "automaton/thompson.h"
#include "priority/reuse.h"
#include "text/names.h"

static const Spanner *operand_of(const Spanner *spanner) {
    return spanner->derivation->operands.at[0];
}

static const Automaton *refuse_construction(const Spanner *spanner) {
    require_regular(spanner, spanner->derivation->where);
    INVARIANT(false);
    return NULL;
}

bool spanner_is_regular(const Spanner *spanner) {
    return spanner->construct != refuse_construction;
}

bool spanner_is_multi(const Spanner *spanner) {
    return !spanner_is_regular(spanner) && spanner->derivation->operation == OPERATOR_MULTI;
}

void require_regular(const Spanner *spanner, Range where) {
    if (spanner_is_multi(spanner))
        fail_at(where, "multi(…) gives lists of spans, and this needs one span for each variable\n"
                       "list, find, count, sample, eval, why, misses, show, draw, debug and run "
                       "take multi(…); put "
                       "any function inside it");
    if (!spanner_is_regular(spanner))
        fail_at(
            where,
            "same(…) compares texts, which no automaton can; for such core spanners, "
            "equivalence and containment are even undecidable\n"
            "list, find, count, sample, eval, check, why and project take same(…); put any other "
            "function inside it");
}

Spanner *spanner_irregular(const Variables *variables, const Spanner *operand) {
    Spanner *spanner = spanner_deferred(variables, refuse_construction);
    spanner->searches = operand->searches;
    return spanner;
}

const Spanner *regular_part(const Spanner *spanner) {
    while (!spanner_is_regular(spanner))
        spanner = operand_of(spanner);
    return spanner;
}

const Spanner *irregular_round(const Spanner *spanner, const Spanner *regular) {
    if (spanner_is_regular(spanner))
        return regular;
    const Spanner *operand = irregular_round(operand_of(spanner), regular);
    Derivation *derivation = duplicate(spanner->derivation, 1, sizeof *derivation);
    derivation->operands.at = duplicate((const void *)&operand, 1, sizeof(const Spanner *));
    const bool projects = derivation->operation == OPERATOR_PROJECT;
    Spanner *result =
        spanner_irregular(projects ? spanner->variables : operand->variables, operand);
    result->whole_document = operand->whole_document;
    result->derivation = derivation;
    return result;
}

const char *irregular_text(const Spanner *spanner) {
    Buffer text = {0};
    putf(&text, "%s(%s", operator_name(spanner->derivation->operation),
         spanner_text(operand_of(spanner)));
    EACH (name, spanner->derivation->variables)
        putf(&text, ", %s", name_text(*name));
    put_char(&text, ')');
    return buffer_text(&text);
}

/* ---- multi() ---- */

const Node *listed_formula(const Node *formula) {
    if (!formula->has_variables)
        return formula;
    Nodes children = {0};
    for (uint32_t i = 0; i < formula->count; i++)
        PUSH(children, listed_formula(formula->children[i]));
    Node parts = *formula;
    parts.children = children.at;
    if (parts.kind == NODE_CAPTURE)
        parts.group = LISTED_GROUP;
    return node_new(parts);
}

static size_t count_captures(const Node *node, const char *name) {
    size_t count = node->kind == NODE_CAPTURE && text_equal(node->name, name) ? 1 : 0;
    for (uint32_t i = 0; i < node->count && node->has_variables; i++)
        count += count_captures(node->children[i], name);
    return count;
}

static void require_own_variables(const Node *formula, const Node *look, bool is_repeated) {
    Variables own = {0};
    node_variables(look, &own);
    for (Var var = 0; var < variables_count(&own); var++) {
        const char *name = variable_name(&own, var);
        if (is_repeated || count_captures(look, name) < count_captures(formula, name))
            fail_at(look->range,
                    "this look-ahead can give %s a span that overlaps another of its spans, and an "
                    "automaton cannot keep such a list\n"
                    "list multi(first(…)) and list multi(each(…)) can",
                    name);
    }
}

static void inspect_looks(const Node *formula, const Node *node, bool is_repeated) {
    if (!node->has_variables || !node->beyond_thompson)
        return;
    if (node->kind == NODE_LOOK && node->look.negated)
        return;
    if (node->kind == NODE_LOOK)
        require_own_variables(formula, node, is_repeated);
    for (uint32_t i = 0; i < node->count; i++)
        inspect_looks(formula, node->children[i],
                      is_repeated || (node->kind == NODE_REPEAT && node->max > 1));
}

void require_nesting_spans(const Node *formula) {
    inspect_looks(formula, formula, false);
}

bool assigns_once(const Spanner *operand) {
    if (operand->kind != KIND_FORMULA)
        return operand->kind == KIND_RULES || operand->construct != NULL;
    if (operand->formula->beyond_thompson)
        return false;
    const bool *reusable = reusable_variables(operand->formula, operand->variables);
    for (Var var = 0; var < variables_count(operand->variables); var++)
        if (reusable[var])
            return false;
    return true;
}

const Automaton *multi_shown(const Spanner *operand) {
    Picking picking;
    if (spanner_is_picked(operand, &picking)) {
        require_nesting_spans(picking.formula);
        return pick_automaton(picking.pick, listed_formula(picking.formula));
    }
    if (operand->kind == KIND_FORMULA) {
        require_nesting_spans(operand->formula);
        return thompson(listed_formula(operand->formula), NULL);
    }
    const Automaton *automaton = spanner_shown(operand);
    if (automaton->stack)
        return repeated_runs((Repeating){automaton, .nests = false})->product;
    return plain_automaton(automaton);
}

Repeating repeating_automaton(const Spanner *operand) {
    if (operand->kind != KIND_FORMULA)
        return (Repeating){multi_shown(operand), .nests = false};
    require_nesting_spans(operand->formula);
    return (Repeating){compact_automaton(listed_formula(operand->formula)), .nests = true};
}

/* ---- same() ---- */

const Core *core_of(const Spanner *spanner) {
    if (spanner_is_regular(spanner) || spanner_is_multi(spanner))
        return NULL;
    const Spanner *regular = regular_part(spanner);
    Var *sources = NEW_ARRAY(Var, variables_count(spanner->variables));
    for (Var var = 0; var < variables_count(spanner->variables); var++)
        sources[var] = variables_find(regular->variables, variable_name(spanner->variables, var));
    Core *core = NEW(Core);
    *core = (Core){.regular = regular, .variables = spanner->variables, .sources = sources};
    for (; spanner != regular; spanner = operand_of(spanner)) {
        if (spanner->derivation->operation != OPERATOR_SAME)
            continue;
        Equation equation = {0};
        EACH (name, spanner->derivation->variables)
            PUSH(equation, variables_find(regular->variables, *name));
        PUSH(core->equations, equation);
    }
    return core;
}
