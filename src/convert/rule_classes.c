/* Simple, dag-like and tree-like rules, as section 4.3 of the paper defines them. */
#include "convert/rules.h"

/* Where the formula of `from` names `to`, in a simple rule. */
static Range mention(const RuleGraph *graph, uint32_t from, uint32_t to) {
    const Node *formula =
        from == graph->document ? graph->rule->root : rule_conjunct(graph, from, 0)->body;
    return node_find_capture(formula, rule_node_name(graph, to))->range;
}

const char *simple_flaw(const RuleGraph *graph, Range *where) {
    for (uint32_t node = 0; node < graph->document; node++) {
        const Conjunct *second = rule_conjunct(graph, node, 1);
        if (second != NULL) {
            *where = second->range;
            return textf("%s is constrained twice", rule_node_name(graph, node));
        }
    }
    return NULL;
}

typedef enum { UNSEEN, ON_PATH, FINISHED } Mark;

/* A depth-first search. If it finds a cycle, `path` leads to it, and once round it. */
static bool finds_cycle(const RuleGraph *graph, uint32_t node, Mark *marks, Ids *path) {
    if (marks[node] == FINISHED)
        return false;
    PUSH(*path, node);
    if (marks[node] == ON_PATH)
        return true;
    marks[node] = ON_PATH;
    EACH (successor, graph->successors[node])
        if (finds_cycle(graph, *successor, marks, path))
            return true;
    marks[node] = FINISHED;
    path->count--;
    return false;
}

/* "x → y → x", for a path that ends by coming back to one of its nodes. */
static const char *cycle_text(const RuleGraph *graph, const Ids *path) {
    size_t first = 0;
    while (path->at[first] != LAST(*path))
        first++;
    Names names = {0};
    for (size_t i = first; i < path->count; i++)
        PUSH(names, rule_node_name(graph, path->at[i]));
    return text_join(names.at, names.count, " → ");
}

const char *dag_like_flaw(const RuleGraph *graph, Range *where) {
    const char *flaw = simple_flaw(graph, where);
    if (flaw != NULL)
        return flaw;
    Mark *marks = NEW_ARRAY(Mark, graph->document);
    Ids path = {0};
    for (uint32_t node = 0; node < graph->document; node++)
        if (finds_cycle(graph, node, marks, &path)) {
            *where = mention(graph, path.at[path.count - 2], LAST(path));
            return textf("its graph has the cycle %s", cycle_text(graph, &path));
        }
    return NULL;
}

/* Enters a node as the parent of its successors, unless it cannot be one in a tree. */
static const char *parent_flaw(const RuleGraph *graph, uint32_t node, const char **parents,
                               Range *where) {
    const char *name = rule_node_name(graph, node);
    const Conjunct *conjunct = rule_conjunct(graph, node, 0);
    if (conjunct != NULL && graph->component_of[node] == NO_ID) {
        *where = conjunct->range;
        return textf("no path leads from doc to %s", name);
    }
    EACH (child, graph->successors[node]) {
        if (parents[*child] != NULL) {
            *where = mention(graph, node, *child);
            return textf("%s has two parents, %s and %s", rule_node_name(graph, *child),
                         parents[*child], name);
        }
        parents[*child] = name;
    }
    return NULL;
}

const char *tree_like_flaw(const RuleGraph *graph, Range *where) {
    const char *flaw = dag_like_flaw(graph, where);
    if (flaw != NULL)
        return flaw;
    const char **parents = NEW_ARRAY(const char *, graph->document);
    flaw = parent_flaw(graph, graph->document, parents, where);
    for (uint32_t node = 0; node < graph->document && flaw == NULL; node++)
        flaw = parent_flaw(graph, node, parents, where);
    return flaw;
}
