#include "session/apply_conversions.h"

#include "analysis/classes.h"
#include "automaton/quotient.h"
#include "convert/eliminate.h"
#include "convert/nest.h"
#include "convert/paths.h"
#include "convert/simplify.h"
#include "debug/subject.h"
#include "syntax/printer.h"
#include "text/spelling.h"

enum { LARGEST_TIDIED = 2000 /* parts */, WITNESS_COLUMNS = 400 };

/* Simplifying compares alternatives pairwise, which a long list of words would not repay. */
static const Node *tidied(const Node *sequential) {
    return sequential->size <= LARGEST_TIDIED ? simplified(sequential) : sequential;
}

const Spanner *apply_seq(const Invocation *invocation) {
    const Spanner *source = sole_operand(invocation);
    if (source->kind == KIND_FORMULA)
        return spanner_of_formula(tidied(sequential_formula(source->formula)));
    return spanner_of_automaton(sequential_automaton(shown_operand(invocation)));
}

/* The operand's automaton; fails with a witness unless that is hierarchical. */
static const Automaton *hierarchical(const Invocation *invocation) {
    const Automaton *automaton = compiled_operand(invocation, 0);
    const Witness *witness = overlap_witness(automaton);
    if (witness == NULL)
        return automaton;
    Buffer document = {0};
    put_quoted_briefly(&document, witness->document->bytes, (size_t)witness->document->end,
                       WITNESS_COLUMNS);
    fail_at(
        invocation->node->range,
        "%s needs a hierarchical spanner, but here the spans of %s and %s overlap\n"
        "on the document %s it has %s\nalgebra(…) can express it",
        invocation->function->name, variable_name(witness->variables, witness->first),
        variable_name(witness->variables, witness->second), buffer_text(&document),
        mapping_text(witness->document, witness->variables, witness->mapping, invocation->offsets));
}

const Spanner *apply_stack(const Invocation *invocation) {
    return spanner_of_automaton(stack_automaton(hierarchical(invocation)));
}

/* A formula, or a rule that is a tree, needs no detour through an automaton, unless its steps are
 * wanted. */
static Spanner *as_sequential_formula(const Invocation *invocation) {
    const Spanner *source = sole_operand(invocation);
    const Node *formula =
        source->rules.count == 1 ? tree_rule_formula(source->rules.at[0]) : source->formula;
    if (formula != NULL && invocation->observer == NULL)
        return spanner_of_formula(tidied(sequential_formula(formula)));
    bool whole_document;
    Spanner *result = spanner_of_formula(
        formula_of_automaton(hierarchical(invocation), &whole_document, invocation->observer));
    result->whole_document = whole_document;
    return result;
}

const Spanner *apply_formula(const Invocation *invocation) {
    const Spanner *source = sole_operand(invocation);
    /* Making a formula sequential can be exponential, and is the job of `seq`. */
    const bool stays = source->kind == KIND_FORMULA && invocation->observer == NULL &&
                       sequential_flaw(source->formula).node != NULL;
    return stays ? source : as_sequential_formula(invocation);
}

const Spanner *apply_paths(const Invocation *invocation) {
    Spanner *result = as_sequential_formula(invocation);
    const Nodes paths = functional_paths(result->formula);
    result->formula = node_union(&paths, NOWHERE);
    return result;
}

const Spanner *apply_trees(const Invocation *invocation) {
    const Spanner *formula = as_sequential_formula(invocation);
    Spanner *result = spanner_of_rules(tree_rules(formula->formula));
    result->whole_document = formula->whole_document;
    return result;
}

const Spanner *apply_algebra(const Invocation *invocation) {
    const Automaton *automaton = compiled_operand(invocation, 0);
    if (overlap_witness(automaton) == NULL)
        return apply_formula(invocation);
    bool whole_document;
    Spanner *result = spanner_of_automaton(tidy(sequential_automaton(automaton)));
    result->spelling = node_text(algebra_expression(automaton, &whole_document));
    return result;
}

const Spanner *apply_dag(const Invocation *invocation) {
    const Spanner *source = sole_operand(invocation);
    const Verdict simple = class_verdict(source, CLASS_SIMPLE);
    if (!simple.holds)
        fail_at(simple.where.source != NULL ? simple.where : invocation->node->range,
                "dag needs simple rules, but %s%s", simple.reason,
                source->kind == KIND_RULES ? "" : "\ntrees(…) turns a formula into rules");
    if (!class_verdict(source, CLASS_SPAN_REGEX).holds)
        return apply_trees(invocation);
    Rules rules = {0};
    for (size_t i = 0; i < source->rules.count; i++) {
        const Rules own = dag_rules(source->rules.at[i], invocation->observer);
        for (size_t k = 0; k < own.count; k++)
            PUSH(rules, own.at[k]);
    }
    return spanner_of_rules(rules);
}
