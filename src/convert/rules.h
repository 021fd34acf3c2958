/* Extraction rules: their graph, their classes and their meaning as an automaton. */
#ifndef SPANLAB_CONVERT_RULES_H
#define SPANLAB_CONVERT_RULES_H

#include "automaton/observer.h"

typedef VEC(const Rule *) Rules;

/* A node for each variable, constrained or not, and a last one for the document. */
typedef struct {
    const Rule *rule;
    const Variables *variables;
    uint32_t document;
    Ids *successors; /* in order of appearance */
    Ids *conjuncts;  /* those that constrain each variable */
    /* Strongly connected components of what the document reaches, each before those it leads to. */
    VEC(Ids) components;
    const uint32_t *component_of; /* NO_ID if it is not reached */
} RuleGraph;

const RuleGraph *rule_graph(const Rule *rule);
const Variables *rules_variables(const Rules *rules);
/* With each node's formulas as its detail. */
Diagram *rule_diagram(const RuleGraph *graph);

/* Why a rule is not in a class, or NULL. `where` gets the place at fault. */
const char *simple_flaw(const RuleGraph *graph, Range *where);
const char *dag_like_flaw(const RuleGraph *graph, Range *where);
const char *tree_like_flaw(const RuleGraph *graph, Range *where);

/* The formula that nests each conjunct into its variable; NULL unless the rule is a tree. */
const Node *tree_rule_formula(const Rule *rule);
const Automaton *rules_automaton(const Rules *rules);

/* Functional dag-like rules whose union is a simple rule over span regexes: at most one if the
 * rule is functional. */
Rules dag_rules(const Rule *rule, Observer *observer);
/* Functional tree-like rules whose union is a sequential formula. */
Rules tree_rules(const Node *sequential);

#endif
