/* Proposition 4.8: every simple rule is a union of functional dag-like rules.
 *
 * Each formula of the rule is a union of functional ones (paths.h). Choosing one of those for each
 * formula gives a functional rule, the rule is the union over all choices, and cycles.c makes each
 * of them dag-like. A choice is made only for a variable that the earlier choices instantiate,
 * since the conjuncts of the others do not apply:
 *
 *     rule((x | y) & x: "a" & y: "b" z?)
 *
 * becomes rule(x & x: "a") | rule(y & y: "b" z) | rule(y & y: "b"). */
#include "convert/rules.h"

#include "automaton/thompson.h"
#include "convert/cycles.h"
#include "convert/paths.h"

/* Functional span regexes whose union is this one. */
static Nodes functional_choices(const Node *formula) {
    if (functional_flaw(formula).node != NULL)
        return functional_paths(sequential_formula(formula));
    Nodes choices = {0};
    PUSH(choices, formula);
    return choices;
}

typedef struct {
    const RuleGraph *graph;
    Nodes *choices; /* for each variable; `at` is NULL until they are needed */
    Rule chosen;    /* the choices so far */
    Rules result;
    Observer *observer;
} Expansion;

static void add_chosen_rule(Expansion *expansion) {
    const Rule *acyclic = acyclic_rule(&expansion->chosen, expansion->observer);
    if (acyclic == NULL)
        return;
    PUSH(expansion->result, acyclic);
    task_reached(expansion->result.count, "rules");
}

/* Completes the chosen rule in every way. `instantiated` is the work list: the variables that the
 * choices so far name. Those before `next` have had their choice. */
static void expand(Expansion *expansion, const Variables *instantiated, Var next) {
    const RuleGraph *graph = expansion->graph;
    const Conjunct *conjunct = NULL;
    Var var = NO_VAR;
    for (; next < variables_count(instantiated) && conjunct == NULL; next++) {
        var = variables_find(graph->variables, variable_name(instantiated, next));
        conjunct = rule_conjunct(graph, var, 0);
    }
    if (conjunct == NULL) {
        add_chosen_rule(expansion);
        return;
    }
    if (expansion->choices[var].at == NULL)
        expansion->choices[var] = functional_choices(conjunct->body);
    EACH (body, expansion->choices[var]) {
        Variables with_body = {0};
        variables_add_all(&with_body, instantiated);
        node_variables(*body, &with_body);
        PUSH(expansion->chosen.conjuncts, {conjunct->variable, NOWHERE, *body});
        expand(expansion, &with_body, next);
        expansion->chosen.conjuncts.count--;
    }
}

Rules dag_rules(const Rule *rule, Observer *observer) {
    Expansion expansion = {.graph = rule_graph(rule), .observer = observer};
    expansion.choices = NEW_ARRAY(Nodes, expansion.graph->document);
    const Nodes roots = functional_choices(rule->root);
    EACH (root, roots) {
        expansion.chosen.root = *root;
        expand(&expansion, formula_variables(*root), 0);
    }
    return expansion.result;
}
