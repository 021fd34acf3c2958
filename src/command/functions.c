#include "command/evaluate.h"

#include "analysis/classes.h"
#include "automaton/algebra.h"
#include "automaton/normal.h"
#include "automaton/quotient.h"
#include "automaton/subsets.h"
#include "automaton/thompson.h"
#include "convert/eliminate.h"
#include "convert/nest.h"
#include "convert/paths.h"
#include "convert/simplify.h"
#include "debug/subject.h"
#include "syntax/printer.h"
#include "text/spelling.h"

static const Spanner *operand(const Invocation *invocation) {
    return invocation->operands.at[0];
}

static const Automaton *compiled(const Invocation *invocation, size_t which) {
    return spanner_compiled(invocation->operands.at[which]);
}

static const Automaton *shown(const Invocation *invocation) {
    return spanner_shown(operand(invocation));
}

static const Spanner *apply_join(const Invocation *invocation) {
    const Automaton *result = compiled(invocation, 0);
    for (size_t i = 1; i < invocation->operands.count; i++)
        result = automaton_join(result, compiled(invocation, i), NULL);
    return spanner_of_automaton(invocation->operands.count > 1 ? result : normal_form(result));
}

static void note_if_absent(const Invocation *invocation, const char *name) {
    const Names known = variables_names(operand(invocation)->variables);
    if (variables_find(operand(invocation)->variables, name) == NO_VAR)
        task_note("the operand of %s has no variable %s%s", invocation->function->name, name,
                  did_you_mean(name, &known));
}

static const Spanner *apply_project(const Invocation *invocation) {
    Variables kept = {0};
    for (size_t i = 0; i < invocation->variables.count; i++) {
        note_if_absent(invocation, invocation->variables.at[i]);
        variables_add(&kept, invocation->variables.at[i]);
    }
    return spanner_of_automaton(automaton_project(compiled(invocation, 0), &kept));
}

static const Spanner *apply_rename(const Invocation *invocation) {
    const char *const *names = invocation->variables.at;
    note_if_absent(invocation, names[0]);
    const Automaton *renamed = automaton_rename(shown(invocation), names[0], names[1]);
    if (renamed == NULL)
        fail_at(invocation->node->children[2]->range,
                "cannot rename %s to %s: some mapping assigns both\nproject one of them away first",
                names[0], names[1]);
    return spanner_of_automaton(renamed);
}

static const Spanner *apply_minus(const Invocation *invocation) {
    const Automaton *left = compiled(invocation, 0);
    return spanner_of_automaton(
        automaton_over(automaton_minus(left, compiled(invocation, 1)), left->variables));
}

static const Spanner *apply_total(const Invocation *invocation) {
    return spanner_of_automaton(automaton_total(compiled(invocation, 0)));
}

static const Spanner *apply_maximal(const Invocation *invocation) {
    return spanner_of_automaton(automaton_maximal(compiled(invocation, 0)));
}

static const Spanner *apply_longest(const Invocation *invocation) {
    return spanner_of_automaton(automaton_longest(compiled(invocation, 0)));
}

static const Spanner *apply_thompson(const Invocation *invocation) {
    const Spanner *source = operand(invocation);
    if (source->kind == KIND_FORMULA)
        return spanner_of_automaton(thompson(source->formula, invocation->observer));
    return source->kind == KIND_AUTOMATON
               ? source
               : spanner_of_automaton(plain_automaton(shown(invocation)));
}

static const Spanner *apply_noeps(const Invocation *invocation) {
    return spanner_of_automaton(
        remove_epsilon(automaton_named(shown(invocation)), invocation->observer));
}

static const Spanner *apply_trim(const Invocation *invocation) {
    return spanner_of_automaton(trim(automaton_named(shown(invocation))));
}

static const Spanner *apply_det(const Invocation *invocation) {
    return spanner_of_automaton(
        determinise(plain_automaton(shown(invocation)), true, invocation->observer));
}

static const Spanner *apply_extended(const Invocation *invocation) {
    return spanner_of_automaton(extended_automaton(compiled(invocation, 0)));
}

static const Spanner *apply_min(const Invocation *invocation) {
    return spanner_of_automaton(minimise(compiled(invocation, 0), invocation->observer));
}

/* Simplifying compares alternatives pairwise, which a long list of words would not repay. */
static const Node *tidied(const Node *sequential) {
    return sequential->size <= 2000 ? simplified(sequential) : sequential;
}

static const Spanner *apply_seq(const Invocation *invocation) {
    const Spanner *source = operand(invocation);
    if (source->kind == KIND_FORMULA)
        return spanner_of_formula(tidied(sequential_formula(source->formula)));
    return spanner_of_automaton(sequential_automaton(shown(invocation)));
}

/* The operand's automaton; fails with a witness unless that is hierarchical. */
static const Automaton *hierarchical(const Invocation *invocation) {
    const Automaton *automaton = compiled(invocation, 0);
    const Witness *witness = overlap_witness(automaton);
    if (witness == NULL)
        return automaton;
    Buffer document = {0};
    put_quoted_briefly(&document, witness->document->bytes, (size_t)witness->document->end, 400);
    fail_at(
        invocation->node->range,
        "%s needs a hierarchical spanner, but here the spans of %s and %s overlap\n"
        "on the document %s it has %s\nalgebra(…) can express it",
        invocation->function->name, variable_name(witness->variables, witness->first),
        variable_name(witness->variables, witness->second), buffer_text(&document),
        mapping_text(witness->document, witness->variables, witness->mapping, invocation->offsets));
}

static const Spanner *apply_stack(const Invocation *invocation) {
    return spanner_of_automaton(stack_automaton(hierarchical(invocation)));
}

static Spanner *as_sequential_formula(const Invocation *invocation) {
    const Spanner *source = operand(invocation);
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

static const Spanner *apply_formula(const Invocation *invocation) {
    const Spanner *source = operand(invocation);
    const bool stays = source->kind == KIND_FORMULA && invocation->observer == NULL &&
                       sequential_flaw(source->formula).node != NULL;
    return stays ? source : as_sequential_formula(invocation);
}

static const Spanner *apply_paths(const Invocation *invocation) {
    Spanner *result = as_sequential_formula(invocation);
    const Nodes paths = functional_paths(result->formula);
    result->formula = node_union(&paths, NOWHERE);
    return result;
}

static const Spanner *apply_trees(const Invocation *invocation) {
    const Spanner *formula = as_sequential_formula(invocation);
    Spanner *result = spanner_of_rules(tree_rules(formula->formula));
    result->whole_document = formula->whole_document;
    return result;
}

static const Spanner *apply_algebra(const Invocation *invocation) {
    const Automaton *automaton = compiled(invocation, 0);
    if (overlap_witness(automaton) == NULL)
        return apply_formula(invocation);
    bool whole_document;
    Spanner *result = spanner_of_automaton(tidy(sequential_automaton(automaton)));
    result->spelling = node_text(algebra_expression(automaton, &whole_document));
    return result;
}

static const Spanner *apply_dag(const Invocation *invocation) {
    const Spanner *source = operand(invocation);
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

#define UNARY 1, 1, 0, 0

const Builtin functions_table[] = {
    {"anywhere", "anywhere(E)", ".* E .*", "doc \"abab\"\ncount anywhere(x{\"ab\"})", UNARY,
     .operation = OPERATOR_ANYWHERE},
    {"join", "join(E, F, …)", "unions of compatible mappings; also E ⋈ F",
     "doc \"ab\"\nlist join(x{.} .*, .* y{.})", 1, ANY_NUMBER, 0, 0, apply_join,
     .operation = OPERATOR_JOIN},
    {"project", "project(E, x, …)", "mappings cut down to these variables, which may be none",
     "doc \"ab\"\nlist project(x{.} y{.}, y)", 1, 1, 0, ANY_NUMBER, apply_project,
     .operation = OPERATOR_PROJECT},
    {"rename", "rename(E, old, new)", "the same mappings under another name",
     "doc \"a\"\nlist rename(x{.}, x, letter)", 1, 1, 2, 2, .apply = apply_rename},
    {"minus", "minus(E, F)", "mappings of E that are not mappings of F",
     "doc \"ab\"\nlist minus(anywhere(x{.}), anywhere(x{\"a\"}))", 2, 2, 0, 0, apply_minus,
     .operation = OPERATOR_MINUS},
    {"total", "total(E)", "every completion of a mapping to all of E's variables",
     "doc \"a\"\nlist total(x{\"a\"} | y{\"b\"})", UNARY, .apply = apply_total},
    {"maximal", "maximal(E)", "mappings that no other extends with more variables",
     "doc \"ab\"\nlist maximal(x{\"a\"} (y{\"b\"} | \"b\"))", UNARY, apply_maximal,
     .operation = OPERATOR_MAXIMAL},
    {"longest", "longest(E)", "mappings whose spans are not all inside those of another",
     "doc \"ab c\"\nlist longest(anywhere(x{[a-z]+}))", UNARY, apply_longest,
     .operation = OPERATOR_LONGEST},
    {"thompson", "thompson(E)",
     "the textbook ε-automaton of a formula; for other kinds, their automaton",
     "show thompson(x{\"a\"*})", UNARY, apply_thompson, .has_steps = true},
    {"noeps", "noeps(E)", "without ε-transitions", "show noeps(x{\"a\"*})", UNARY, apply_noeps,
     .has_steps = true},
    {"trim", "trim(E)", "without useless states",
     "print trim(automaton(start p; final q; p -> q : \"a\"; p -> r : \"b\"))", UNARY,
     .apply = apply_trim},
    {"det", "det(E)", "the subset construction over letters and single operations",
     "show det(.* x{\"a\"})", UNARY, apply_det, .has_steps = true},
    {"extended", "extended(E)", "deterministic, with sets of operations: one run a mapping",
     "print extended(x{y{\"a\"}} | y{x{\"a\"}})", UNARY, .apply = apply_extended},
    {"min", "min(E)", "minimal deterministic; equivalent spanners give the same one",
     "print min(x{\"a\" \"a\"*})", UNARY, apply_min, .has_steps = true},
    {"seq", "seq(E)", "sequential: a formula for a formula, otherwise an automaton",
     "print seq((x{\"a\"} | \"b\")*)", UNARY, .apply = apply_seq},
    {"stack", "stack(E)", "a stack automaton, if E is hierarchical",
     "print stack(x{\"a\" y{\"b\"}})", UNARY, .apply = apply_stack},
    {"formula", "formula(E)", "a formula, if E is hierarchical",
     "print formula(join(x{.} .*, .* y{\"b\"} \"c\"))", UNARY, apply_formula, .has_steps = true},
    {"paths", "paths(E)", "a union of functional formulas, if E is hierarchical",
     "print paths(x{\"a\"}? y{\"b\"}?)", UNARY, .apply = apply_paths},
    {"algebra", "algebra(E)", "unions, joins and projections of formulas, for any E",
     "print algebra(join(x{\"ab\"} \"c\", \"a\" y{\"bc\"}))", UNARY, .apply = apply_algebra},
    {"dag", "dag(R)", "simple rules without cycles: one rule if R is functional",
     "print dag(rule(x & x: y & y: x))", UNARY, apply_dag, .has_steps = true},
    {"trees", "trees(E)", "a union of functional tree-like rules, if E is hierarchical",
     "print trees(x{\"a\" y{\"b\"}?})", UNARY, .apply = apply_trees},
    {"import", "import(\"file.dot\")", "an automaton that `dot` wrote or a person edited",
     "dot min(x{\"a\"}) > \"a.dot\"\nprint import(\"a.dot\")", UNARY, .apply = NULL},
    {"rule", "rule(E & x: F & …)", "an extraction rule; see help rules",
     "doc \"ab\"\nlist rule(x y & x: \"a\")", UNARY, .apply = NULL},
    {"automaton", "automaton(start q; final r; q -> r : LABEL)",
     "a variable-set automaton; see help automata",
     "doc \"\"\nlist automaton(start p; final r; p -> q : open x; q -> r : close x)", UNARY,
     .apply = NULL},
    {"stack_automaton", "stack_automaton(…)", "the same with a bare `close`",
     "doc \"\"\nlist stack_automaton(start p; final r; p -> q : open x; q -> r : close)", UNARY,
     .apply = NULL},
};
const size_t functions_count = COUNT_OF(functions_table);

const Builtin *function_find(const char *name) {
    for (size_t i = 0; i < functions_count; i++)
        if (text_equal(functions_table[i].name, name))
            return &functions_table[i];
    return NULL;
}
