#include "analysis/classes.h"

#include "convert/paths.h"
#include "syntax/printer.h"
#include "text/spelling.h"

/* `x{.}+` where `x{.+}` was meant. */
static void find_repeated_captures(const Node *node, Warnings *warnings) {
    if (node->kind == NODE_REPEAT && node->max > 1 && node_body(node)->kind == NODE_CAPTURE) {
        const Node *capture = node_body(node);
        const Node *meant = node_capture(
            capture->name, node_repeat(node_body(capture), node->min, node->max, NOWHERE), NOWHERE);
        PUSH(*warnings, {node->range, textf("%s can be assigned only once, so this never matches "
                                            "more than one round\ndid you mean `%s`?",
                                            capture->name, abbreviated(node_text(meant), 60))});
        return;
    }
    for (uint32_t i = 0; i < node->count && node->has_variables && warnings->count < 3; i++)
        find_repeated_captures(node->children[i], warnings);
}

static Warning with_cause(const Spanner *spanner, const char *text) {
    const Verdict verdict = class_verdict(spanner, CLASS_SEQUENTIAL);
    if (verdict.holds)
        return (Warning){NOWHERE, text};
    const bool has_paths = spanner->kind == KIND_AUTOMATON || spanner->kind == KIND_STACK;
    return (Warning){verdict.where,
                     textf("%s\n%s%s", text, verdict.reason,
                           has_paths ? "" : "; a match that reuses a variable does not count")};
}

static Warning never_assigned(const Spanner *spanner, const char *name) {
    const char *text = textf("%s can never be assigned", name);
    for (size_t i = 0; i < spanner->rules.count; i++) {
        const RuleGraph *graph = rule_graph(spanner->rules.at[i]);
        const Var var = variables_find(graph->variables, name);
        if (var != NO_VAR && graph->component_of[var] == NO_ID && graph->conjuncts[var].count > 0)
            return (Warning){graph->rule->conjuncts.at[graph->conjuncts[var].at[0]].range,
                             textf("%s\nno formula that applies names it, so its conjunct never "
                                   "does",
                                   text)};
    }
    Warning warning = with_cause(spanner, text);
    if (warning.where.source == NULL && spanner->kind == KIND_FORMULA)
        warning.where = node_find_capture(spanner->formula, name)->range;
    return warning;
}

void find_mistakes(const Spanner *spanner, Warnings *warnings) {
    if (spanner_is_empty_union(spanner))
        return;
    if (spanner->kind == KIND_FORMULA)
        find_repeated_captures(spanner->formula, warnings);
    const Automaton *automaton = spanner_compiled(spanner);
    if (satisfying_witness(automaton) == NULL) {
        PUSH(*warnings, with_cause(spanner, "unsatisfiable: no document has a mapping"));
        return;
    }
    const Assignment *assignments = variable_assignments(automaton);
    for (Var var = 0; var < variables_count(spanner->variables) && warnings->count < 6; var++)
        if (assignments[var] == ASSIGNED_NEVER)
            PUSH(*warnings, never_assigned(spanner, variable_name(spanner->variables, var)));
}
