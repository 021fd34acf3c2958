#include "convert/spanner.h"

#include "automaton/literal.h"
#include "automaton/quotient.h"
#include "automaton/thompson.h"
#include "convert/irregular.h"
#include "syntax/copy.h"
#include "syntax/parser.h"
#include "syntax/printer.h"

static Spanner *spanner_new(Spanner parts) {
    return duplicate(&parts, 1, sizeof parts);
}

Spanner *spanner_of_formula(const Node *formula) {
    return spanner_new((Spanner){
        .kind = KIND_FORMULA, .variables = formula_variables(formula), .formula = formula});
}

Spanner *spanner_of_automaton(const Automaton *automaton) {
    return spanner_new((Spanner){.kind = automaton->stack ? KIND_STACK : KIND_AUTOMATON,
                                 .variables = automaton->variables,
                                 .automaton = automaton,
                                 .whole_document = automaton->whole_document});
}

Spanner *spanner_of_rules(Rules rules) {
    if (rules.count == 0)
        return spanner_of_formula(node_nothing());
    return spanner_new(
        (Spanner){.kind = KIND_RULES, .variables = rules_variables(&rules), .rules = rules});
}

static void require_formula(const Node *node) {
    if (node->kind > NODE_CAPTURE)
        fail_at(node->range, "expected a formula here");
    for (uint32_t i = 0; i < node->count; i++)
        require_formula(node->children[i]);
}

Spanner *spanner_of_printed(const char *text) {
    const Node *node = parse_printed(text);
    const bool several = node->kind == NODE_UNION && node->children[0]->kind == NODE_RULE;
    Rules rules = {0};
    for (uint32_t i = 0; i < (several ? node->count : node->kind == NODE_RULE); i++) {
        const Node *member = several ? node->children[i] : node;
        if (member->kind != NODE_RULE)
            fail_at(member->range, "expected a rule here");
        require_formula(member->rule->root);
        for (size_t k = 0; k < member->rule->conjuncts.count; k++)
            require_formula(member->rule->conjuncts.at[k].body);
        PUSH(rules, member->rule);
    }
    if (rules.count > 0)
        return spanner_of_rules(rules);
    require_formula(node);
    return spanner_of_formula(node);
}

static const Automaton *marked_like(const Spanner *spanner, const Automaton *automaton) {
    Automaton *marked = duplicate(automaton, 1, sizeof *automaton);
    marked->whole_document |= spanner->whole_document;
    return marked;
}

Spanner *spanner_deferred(const Variables *variables, Construction *construct) {
    return spanner_new(
        (Spanner){.kind = KIND_AUTOMATON, .variables = variables, .construct = construct});
}

const Spanner *spanner_built(const Spanner *spanner) {
    if (spanner->construct == NULL)
        return spanner;
    INVARIANT(spanner->derivation != NULL);
    const Scratch scratch = scratch_begin();
    const Automaton *automaton = automaton_over(spanner->construct(spanner), spanner->variables);
    region_enter(scratch.outer);
    Spanner *built = spanner_new(*spanner);
    built->construct = NULL;
    built->automaton = marked_like(spanner, automaton_copy(automaton));
    built->whole_document = built->automaton->whole_document;
    scratch_end(scratch);
    return built;
}

const Automaton *spanner_shown(const Spanner *spanner) {
    if (spanner->kind == KIND_FORMULA)
        return marked_like(spanner, thompson(spanner->formula, NULL));
    if (spanner->kind == KIND_RULES)
        return tidy(spanner_compiled(spanner));
    return spanner_built(spanner)->automaton;
}

const Automaton *spanner_compiled(const Spanner *spanner) {
    if (spanner->kind == KIND_FORMULA)
        return marked_like(spanner, compact_automaton(spanner->formula));
    if (spanner->kind == KIND_RULES)
        return marked_like(spanner, rules_automaton(&spanner->rules));
    return spanner_built(spanner)->automaton;
}

/* The brackets let a union take a line for each rule and still be one command. */
static void print_rules(Buffer *text, const Rules *rules) {
    if (rules->count == 1) {
        print_rule(text, rules->at[0]);
        return;
    }
    for (size_t i = 0; i < rules->count; i++) {
        put(text, i == 0 ? "( " : "\n| ");
        print_rule(text, rules->at[i]);
    }
    put(text, " )");
}

const char *spanner_text(const Spanner *spanner) {
    if (spanner->spelling != NULL)
        return spanner->spelling;
    if (!spanner_is_regular(spanner))
        return irregular_text(spanner);
    Buffer text = {0};
    if (spanner->kind == KIND_FORMULA)
        print_node(&text, spanner->formula);
    else if (spanner->kind == KIND_RULES)
        print_rules(&text, &spanner->rules);
    else
        print_automaton(&text, spanner_shown(spanner));
    return buffer_text(&text);
}

const char *spanner_kind_name(const Spanner *spanner) {
    if (!spanner_is_regular(spanner))
        return spanner_is_multi(spanner) ? "multi-spanner" : "core spanner";
    static const char *const names[] = {"formula", "automaton", "stack automaton", "rule"};
    return spanner->rules.count > 1 ? textf("union of %zu rules", spanner->rules.count)
                                    : names[spanner->kind];
}

bool spanner_is_automaton(const Spanner *spanner) {
    return spanner->kind == KIND_AUTOMATON || spanner->kind == KIND_STACK;
}

bool spanner_is_empty_union(const Spanner *spanner) {
    return spanner->kind == KIND_FORMULA && node_is_nothing(spanner->formula);
}

static Spanner *copy_of_content(const Spanner *original) {
    if (original->automaton != NULL)
        return spanner_of_automaton(automaton_copy(original->automaton));
    if (original->kind == KIND_FORMULA)
        return spanner_of_formula(formula_copy(original->formula));
    Rules rules = {0};
    EACH (rule, original->rules)
        PUSH(rules, rule_copy(*rule));
    return spanner_of_rules(rules);
}

Spanner *spanner_copy(const Spanner *original) {
    INVARIANT(original->construct == NULL);
    Spanner *copy = copy_of_content(original);
    copy->whole_document |= original->whole_document;
    copy->spelling = original->spelling == NULL ? NULL : textf("%s", original->spelling);
    return copy;
}

const char *operator_name(Operator operation) {
    static const char *const names[] = {
        [OPERATOR_ANYWHERE] = "anywhere", [OPERATOR_UNION] = "union",
        [OPERATOR_JOIN] = "join",         [OPERATOR_PROJECT] = "project",
        [OPERATOR_MINUS] = "minus",       [OPERATOR_MAXIMAL] = "maximal",
        [OPERATOR_RENAME] = "rename",     [OPERATOR_TOTAL] = "total",
        [OPERATOR_LONGEST] = "longest",   [OPERATOR_FIRST] = "first",
        [OPERATOR_EACH] = "each",         [OPERATOR_MULTI] = "multi",
        [OPERATOR_SAME] = "same"};
    INVARIANT(operation != NO_OPERATOR);
    return names[operation];
}
