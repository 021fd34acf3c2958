#include "session/growing.h"

#include "automaton/thompson.h"
#include "base/interner.h"

/* ---- Long chains ---- */

enum {
    /* A chain is shortened whenever its depth reaches a multiple of this. */
    LONGEST_CHAIN = 1000,
    /* Parts that are no deeper stay whole: a word, or what an earlier shortening has made. */
    SHALLOW = 8,
};

static void collect_links(const Node *node, NodeKind kind, Nodes *links) {
    if (node->kind != kind || node->depth <= SHALLOW || node->anchor != NO_WRITTEN_ANCHOR) {
        PUSH(*links, node);
        return;
    }
    for (uint32_t i = 0; i < node->count; i++)
        collect_links(node->children[i], kind, links);
}

const Node *chain_shortened(const Node *formula) {
    const bool associates = formula->kind == NODE_UNION || formula->kind == NODE_CONCAT;
    if (!associates || formula->depth % LONGEST_CHAIN != 0)
        return formula;
    Nodes links = {0};
    collect_links(formula, formula->kind, &links);
    return node_with(formula, &links);
}

/* ---- The parts that are definitions ---- */

typedef struct {
    Interner formulas;       /* their addresses */
    Definitions definitions; /* for each of those */
} KnownParts;

static KnownParts known_parts(const Definitions *uses) {
    KnownParts known = {0};
    EACH (use, *uses) {
        const Spanner *spanner = (*use)->spanner;
        const uintptr_t address = (uintptr_t)spanner->formula;
        if (spanner->kind == KIND_FORMULA && intern_new(&known.formulas, &address, sizeof address))
            PUSH(known.definitions, *use);
    }
    return known;
}

/* NULL if the node is not the whole formula of a definition. */
static const Definition *definition_of(const KnownParts *known, const Node *node) {
    if (known->definitions.count == 0)
        return NULL;
    const uintptr_t address = (uintptr_t)node;
    const uint32_t id = interner_find(&known->formulas, &address, sizeof address);
    return id == NO_ID ? NULL : known->definitions.at[id];
}

static void add_variables(const KnownParts *known, const Node *node, Variables *variables) {
    if (!node->has_variables)
        return;
    const Definition *definition = definition_of(known, node);
    if (definition != NULL) {
        variables_add_all(variables, definition->spanner->variables);
        return;
    }
    if (node->kind == NODE_CAPTURE)
        variables_add(variables, node->name);
    for (uint32_t i = 0; i < node->count; i++)
        add_variables(known, node->children[i], variables);
}

Spanner *spanner_of_grown(const Node *formula, const Definitions *uses) {
    const KnownParts known = known_parts(uses);
    Variables *variables = NEW(Variables);
    add_variables(&known, formula, variables);
    Spanner *spanner = NEW(Spanner);
    *spanner = (Spanner){.kind = KIND_FORMULA, .variables = variables, .formula = formula};
    return spanner;
}

/* ---- Formulas that need no search for mistakes ---- */

static bool is_sound(const KnownParts *known, const Node *node, Variables *variables);

/* An alternative without mappings does no harm beside one that has some. */
static bool union_is_sound(const KnownParts *known, const Node *node, Variables *variables) {
    bool has_mapping = false;
    for (uint32_t i = 0; i < node->count; i++) {
        if (node_is_nothing(node->children[i]))
            continue;
        if (!is_sound(known, node->children[i], variables))
            return false;
        has_mapping = true;
    }
    return has_mapping;
}

/* For a concatenation or a capture: no two of its parts may share a variable. */
static bool sequence_is_sound(const KnownParts *known, const Node *node, Variables *variables) {
    Variables all = {0};
    if (node->kind == NODE_CAPTURE)
        variables_add(&all, node->name);
    for (uint32_t i = 0; i < node->count; i++) {
        Variables own = {0};
        if (!is_sound(known, node->children[i], &own))
            return false;
        const uint32_t if_disjoint = variables_count(&all) + variables_count(&own);
        variables_add_all(&all, &own);
        if (variables_count(&all) != if_disjoint)
            return false;
    }
    variables_add_all(variables, &all);
    return true;
}

/* If it is, its variables are added to `variables`. */
static bool is_sound(const KnownParts *known, const Node *node, Variables *variables) {
    const Definition *definition = definition_of(known, node);
    if (definition != NULL) {
        variables_add_all(variables, definition->spanner->variables);
        return definition->soundness == PLAINLY_SOUND;
    }
    switch (node->kind) {
    case NODE_EMPTY:
        return true;
    case NODE_LETTERS:
        return !node_is_nothing(node);
    case NODE_UNION:
        return union_is_sound(known, node, variables);
    case NODE_CONCAT:
    case NODE_CAPTURE:
        return sequence_is_sound(known, node, variables);
    case NODE_REPEAT:
        return (node->max == 1 || !node->has_variables) &&
               is_sound(known, node_body(node), variables);
    default:
        return false;
    }
}

bool is_plainly_sound(const Node *formula, const Definitions *uses) {
    const Scratch scratch = scratch_begin();
    KnownParts known = known_parts(uses);
    const bool sound = is_sound(&known, formula, &(Variables){0});
    scratch_end(scratch);
    return sound;
}

const Node *without_faultless_alternatives(const Node *formula, const Definitions *uses) {
    if (formula->kind != NODE_UNION)
        return formula;
    const KnownParts known = known_parts(uses);
    Nodes rest = {0};
    for (uint32_t i = 0; i < formula->count; i++) {
        const Definition *definition = definition_of(&known, formula->children[i]);
        if (definition == NULL || definition->soundness == NOT_KNOWN_SOUND)
            PUSH(rest, formula->children[i]);
    }
    return rest.count == formula->count ? formula : node_union(&rest, formula->range);
}
