/* Extraction rules (sections 3.3 and 4.3 of the paper): their graph, their classes, their meaning
 * as an automaton, and the conversions between rules and formulas. */
#ifndef SPANLAB_CONVERT_RULES_H
#define SPANLAB_CONVERT_RULES_H

#include "automaton/observer.h"

/* A union of rules. */
typedef VEC(const Rule *) Rules;

/* In order of appearance. */
const Variables *rules_variables(const Rules *rules);

/* ---- rule_graph.c ---- */

/* The paper's graph of a rule: an edge leads from x to y if a conjunct `x: …` names y. A variable
 * is the node with its own number, whether it is constrained or not. One more node, `doc`, stands
 * for the root formula. */
typedef struct {
    const Rule *rule;
    const Variables *variables;
    uint32_t document; /* the node `doc`, which is the last: also the number of variables */
    Ids *successors;   /* for each node, in order of appearance and without repeats */
    Ids *conjuncts;    /* for each node, the places in the rule of those that constrain it */
    /* The strongly connected components of what `doc` reaches, each before those that it leads to.
     * The first is `doc` alone. */
    VEC(Ids) components;
    const uint32_t *component_of; /* for each node; NO_ID if `doc` does not reach it */
} RuleGraph;

const RuleGraph *rule_graph(const Rule *rule);
/* The variable's name, or "doc". */
const char *rule_node_name(const RuleGraph *graph, uint32_t node);
/* One of the conjuncts that constrain a node, counting from 0; NULL if it has not so many. */
const Conjunct *rule_conjunct(const RuleGraph *graph, uint32_t node, size_t which);
/* Node n of the diagram is node n of the graph, with its formulas as the detail. */
Diagram *rule_diagram(const RuleGraph *graph);

/* ---- rule_classes.c ---- */

/* Each says why a rule is not in the class, and sets `where` to the place at fault; or returns
 * NULL. A simple rule constrains no variable twice. A dag-like one is simple and its graph has no
 * cycle. A tree-like one is dag-like and its graph is a tree with the root `doc`. */
const char *simple_flaw(const RuleGraph *graph, Range *where);
const char *dag_like_flaw(const RuleGraph *graph, Range *where);
const char *tree_like_flaw(const RuleGraph *graph, Range *where);

/* ---- rule_automaton.c ---- */

/* An automaton with the mappings of any rules, of which there is at least one. It is over
 * rules_variables(), and can be exponentially large unless each rule is tree-like. */
const Automaton *rules_automaton(const Rules *rules);
/* Whether any of their formulas has a look-around, an atomic group or a dialect. */
bool rules_are_beyond_thompson(const Rules *rules);
/* The rules with `.* root .*` for each root, which is anywhere() of them. With a `variable`, that
 * captures what the root matches. */
Rules rules_anywhere(const Rules *rules, const char *variable);

/* ---- dag.c ---- */

/* Theorem 4.7 and Proposition 4.8: functional dag-like rules whose union is the given simple rule
 * over span regexes. For a functional rule there is one, or none if it proves unsatisfiable. */
Rules dag_rules(const Rule *rule, Observer *observer);

/* ---- trees.c ---- */

/* Lemma B.1: the formula of a tree-like rule. NULL if the rule is not tree-like, or if it gives a
 * constrained variable a pattern of its own as well, as in rule(x{"a"} & x: .), or captures it
 * within a look-around, an atomic group or a dialect. */
const Node *tree_rule_formula(const Rule *rule);
/* Theorem 4.10: functional tree-like rules whose union is the given sequential formula. */
Rules tree_rules(const Node *sequential);

#endif
