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

/* The formula of a hierarchical automaton, by state elimination. */
static Spanner *eliminated(const Automaton *automaton) {
    bool whole_document;
    Spanner *result = spanner_of_formula(formula_of_automaton(automaton, &whole_document));
    result->whole_document = whole_document;
    return result;
}

/* Whether sequential_formula() takes it. */
static bool is_sequential_in_place(const Node *formula) {
    return !formula->beyond_thompson || sequential_flaw(formula).node == NULL;
}

const Spanner *apply_seq(const Invocation *invocation) {
    const Spanner *source = sole_operand(invocation);
    if (source->kind != KIND_FORMULA)
        return spanner_of_automaton(sequential_automaton(shown_operand(invocation)));
    if (is_sequential_in_place(source->formula))
        return spanner_of_formula(tidied(sequential_formula(source->formula)));
    const Automaton *automaton = shown_operand(invocation);
    if (overlap_witness(automaton) == NULL)
        return eliminated(automaton);
    task_note("the captures of its look-ahead overlap with others, so this is an automaton");
    return spanner_of_automaton(sequential_automaton(automaton));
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

/* A formula, or a rule that is a tree, needs no detour through an automaton, unless its captures
 * depend on a backtracker's order. */
static Spanner *as_sequential_formula(const Invocation *invocation) {
    const Spanner *source = sole_operand(invocation);
    const Node *formula =
        source->rules.count == 1 ? tree_rule_formula(source->rules.at[0]) : source->formula;
    if (formula != NULL && is_sequential_in_place(formula) && !has_ordered_captures(formula))
        return spanner_of_formula(tidied(sequential_formula(formula)));
    return eliminated(hierarchical(invocation));
}

const Spanner *apply_formula(const Invocation *invocation) {
    const Spanner *source = sole_operand(invocation);
    if (invocation->observer != NULL) {
        hierarchical(invocation);
        return board_eliminate(invocation_board(invocation), source);
    }
    /* The result is a formula of the paper's, so look-around and the like are compiled away. */
    if (source->kind == KIND_FORMULA && source->formula->beyond_thompson)
        return eliminated(hierarchical(invocation));
    /* Making a formula sequential can be exponential, and is the job of `seq`. */
    const bool stays =
        source->kind == KIND_FORMULA && sequential_flaw(source->formula).node != NULL;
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

static const Spanner *without_cycles(const Spanner *source, Observer *observer) {
    Rules rules = {0};
    EACH (rule, source->rules) {
        const Rules own = dag_rules(*rule, observer);
        EACH (acyclic, own)
            PUSH(rules, *acyclic);
    }
    return spanner_of_rules(rules);
}

static void conclude_dag(Observer *observer, const Spanner *result, bool over_span_regexes) {
    Snapshot last = {.text = textf("done: %s", spanner_text(result))};
    if (!over_span_regexes)
        PUSH(last.details,
             "cycle removal needs bare variables, and here one has a pattern; so this "
             "went through a formula, as `steps formula` shows");
    observer_conclude(observer, last);
}

const Spanner *apply_dag(const Invocation *invocation) {
    const Spanner *source = sole_operand(invocation);
    const Verdict simple = class_verdict(source, CLASS_SIMPLE);
    if (!simple.holds)
        fail_at(simple.where.source != NULL ? simple.where : invocation->node->range,
                "dag needs simple rules, but %s%s", simple.reason,
                source->kind == KIND_RULES ? "" : "\ntrees(…) turns a formula into rules");
    const bool over_span_regexes = class_verdict(source, CLASS_SPAN_REGEX).holds;
    const Spanner *result =
        over_span_regexes ? without_cycles(source, invocation->observer) : apply_trees(invocation);
    if (invocation->observer != NULL)
        conclude_dag(invocation->observer, result, over_span_regexes);
    return result;
}
