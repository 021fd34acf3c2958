#include "analysis/mistakes.h"

#include "analysis/classes.h"
#include "syntax/printer.h"
#include "text/spelling.h"

enum {
    /* One slip often has many effects, and the first few tell enough. */
    MOST_REPEATED_CAPTURES = 3,
    MOST_WARNINGS = 6,
    LONGEST_SUGGESTION = 60, /* in letters */
};

static bool is_repeated_capture(const Node *node) {
    return node->kind == NODE_REPEAT && node->max > 1 && node_body(node)->kind == NODE_CAPTURE;
}

/* `x{.}+` was written where `x{.+}` was meant. */
static Warning repeated_capture_warning(const Node *repeat) {
    const Node *capture = node_body(repeat);
    const Node *inside = node_repeat(node_body(capture), repeat->min, repeat->max, NOWHERE);
    const Node *meant = node_capture(capture->name, inside, NOWHERE);
    return (Warning){repeat->range,
                     textf("%s can be assigned only once, so this never matches more than one "
                           "round\ndid you mean `%s`?",
                           capture->name, abbreviated(node_text(meant), LONGEST_SUGGESTION))};
}

static void find_repeated_captures(const Node *node, Warnings *warnings) {
    if (is_repeated_capture(node)) {
        PUSH(*warnings, repeated_capture_warning(node));
        return;
    }
    if (!node->has_variables)
        return;
    for (uint32_t i = 0; i < node->count && warnings->count < MOST_REPEATED_CAPTURES; i++)
        find_repeated_captures(node->children[i], warnings);
}

/* Mappings mostly go missing because a variable is used twice. If that is so here, says where. */
static Warning with_cause(const Spanner *spanner, const char *text) {
    const Verdict verdict = class_verdict(spanner, CLASS_SEQUENTIAL);
    if (verdict.holds)
        return (Warning){NOWHERE, text};
    if (spanner->kind == KIND_AUTOMATON || spanner->kind == KIND_STACK)
        return (Warning){verdict.where, textf("%s\n%s", text, verdict.reason)};
    return (Warning){verdict.where, textf("%s\n%s; a match that reuses a variable does not count",
                                          text, verdict.reason)};
}

/* A conjunct applies only once its variable is instantiated, starting from the root formula
 * (section 3.3). Gives a conjunct for this variable that the root does not lead to, or NULL. */
static const Conjunct *unreachable_conjunct(const Spanner *spanner, const char *name) {
    for (size_t i = 0; i < spanner->rules.count; i++) {
        const RuleGraph *graph = rule_graph(spanner->rules.at[i]);
        const Var var = variables_find(graph->variables, name);
        if (var != NO_VAR && graph->component_of[var] == NO_ID && graph->conjuncts[var].count > 0)
            return &graph->rule->conjuncts.at[graph->conjuncts[var].at[0]];
    }
    return NULL;
}

static Warning never_assigned_warning(const Spanner *spanner, const char *name) {
    const char *text = textf("%s can never be assigned", name);
    const Conjunct *conjunct = unreachable_conjunct(spanner, name);
    if (conjunct != NULL)
        return (Warning){
            conjunct->range,
            textf("%s\nno formula that applies names it, so its conjunct never does", text)};
    Warning warning = with_cause(spanner, text);
    if (warning.where.source == NULL && spanner->kind == KIND_FORMULA)
        warning.where = node_find_capture(spanner->formula, name)->range;
    return warning;
}

void find_mistakes(const Spanner *spanner, Warnings *warnings) {
    if (spanner_is_empty_union(spanner))
        return; /* it has no mappings on purpose */
    if (spanner->kind == KIND_FORMULA)
        find_repeated_captures(spanner->formula, warnings);
    const Automaton *automaton = spanner_compiled(spanner);
    if (satisfying_witness(automaton) == NULL) {
        PUSH(*warnings, with_cause(spanner, "unsatisfiable: no document has a mapping"));
        return;
    }
    const Assignment *assignments = variable_assignments(automaton);
    const Variables *variables = spanner->variables;
    for (Var var = 0; var < variables_count(variables) && warnings->count < MOST_WARNINGS; var++)
        if (assignments[var] == ASSIGNED_NEVER)
            PUSH(*warnings, never_assigned_warning(spanner, variable_name(variables, var)));
}
