/* The printer tells where it put each node, in the order in which it met them. The copier then
 * walks the tree in the same order, and gives each new node the next place. */
#include "syntax/copy.h"

#include "syntax/lexer.h"
#include "syntax/printer.h"

typedef struct {
    Scratch scratch; /* holds the printer's output and the tables below */
    PlacedText printed;
    size_t next_place;
    const Source *source;
    /* What many nodes share is copied once: large sets, macros' places and their sources. */
    Interner originals;
    VEC(const void *) copies;
} Copier;

static const void *earlier_copy(const Copier *copier, const void *original) {
    const uint32_t id = interner_find(&copier->originals, (const void *)&original, sizeof original);
    return id == NO_ID ? NULL : copier->copies.at[id];
}

static const void *remember_copy(Copier *copier, const void *original, const void *copy) {
    region_enter(copier->scratch.inner);
    intern(&copier->originals, (const void *)&original, sizeof original);
    PUSH(copier->copies, copy);
    region_enter(copier->scratch.outer);
    return copy;
}

static const CharSet *copy_letters(Copier *copier, const CharSet *set) {
    if (set->count <= 2)
        return charset_copy(set);
    const CharSet *copy = earlier_copy(copier, set);
    return copy != NULL ? copy : remember_copy(copier, set, charset_copy(set));
}

static const Source *copy_source(Copier *copier, const Source *source) {
    const Source *copy = earlier_copy(copier, source);
    if (copy != NULL)
        return copy;
    copy = source_new(source->name, source->text, source->length, source->first_line);
    return remember_copy(copier, source, copy);
}

static const MacroPlace *copy_macro_place(Copier *copier, const MacroPlace *place) {
    if (place == NULL)
        return NULL;
    const MacroPlace *earlier = earlier_copy(copier, place);
    if (earlier != NULL)
        return earlier;
    MacroPlace *copy = NEW(MacroPlace);
    copy->name = textf("%s", place->name);
    copy->range = place->range;
    copy->range.source = copy_source(copier, place->range.source);
    copy->outer = copy_macro_place(copier, place->outer);
    return remember_copy(copier, place, copy);
}

static const DialectRegex *copy_dialect_regex(const DialectRegex *regex) {
    DialectRegex *copy = NEW(DialectRegex);
    *copy = (DialectRegex){.dialect = regex->dialect,
                           .group_count = regex->group_count,
                           .written = textf("%s", regex->written)};
    EACH (macro, regex->macros)
        PUSH(copy->macros, textf("%s", *macro));
    return copy;
}

/* The node with all that it points to copied, apart from its children. */
static Node copy_parts(Copier *copier, const Node *node, Range range) {
    INVARIANT(kind_is_formula(node->kind));
    Node parts = *node;
    parts.range = range;
    parts.macro = copy_macro_place(copier, node->macro);
    if (node->kind == NODE_LETTERS)
        parts.letters = copy_letters(copier, node->letters);
    else if (node->kind == NODE_CAPTURE)
        parts.name = textf("%s", node->name);
    else if (node->kind == NODE_DIALECT)
        parts.regex = copy_dialect_regex(node->regex);
    return parts;
}

/* The children of a node in scratch memory, for their copies to replace. */
static Nodes children_of(const Copier *copier, const Node *node, bool flatten) {
    Nodes children = {0};
    region_enter(copier->scratch.inner);
    if (flatten && node->kind == NODE_CONCAT)
        node_factors(node, &children);
    else
        for (uint32_t i = 0; i < node->count; i++)
            PUSH(children, node->children[i]);
    region_enter(copier->scratch.outer);
    return children;
}

/* A dialect prints as it was written, so its parts keep their distance from its start. That was at
 * offset `from` of their old source, and is at `to` now. */
static const Node *copy_within_dialect(Copier *copier, const Node *node, size_t from, size_t to) {
    INVARIANT(node->range.begin >= from);
    const Range range = {copier->source, node->range.begin - from + to,
                         node->range.end - from + to};
    const Node parts = copy_parts(copier, node, range);
    Nodes children = children_of(copier, node, false);
    EACH (child, children)
        *child = copy_within_dialect(copier, *child, from, to);
    return node_with(&parts, &children);
}

static Range take_place(Copier *copier) {
    INVARIANT(copier->next_place < copier->printed.places.count);
    const TextPlace place = copier->printed.places.at[copier->next_place++];
    return (Range){copier->source, place.begin, place.end};
}

static const Node *copy_node(Copier *copier, const Node *node) {
    const Range range = take_place(copier);
    if (node->kind == NODE_DIALECT)
        return copy_within_dialect(copier, node, node->range.begin, range.begin);
    const Node parts = copy_parts(copier, node, range);
    Nodes children = children_of(copier, node, true);
    EACH (child, children)
        *child = copy_node(copier, *child);
    return node_with(&parts, &children);
}

/* Between printing and copying. */
static void keep_text(Copier *copier) {
    const char *text = buffer_text(&copier->printed.text);
    region_enter(copier->scratch.outer);
    copier->source = source_new(NULL, text, copier->printed.text.count, 1);
}

static void finish(const Copier *copier) {
    INVARIANT(copier->next_place == copier->printed.places.count);
    scratch_end(copier->scratch);
}

const Node *formula_copy(const Node *formula) {
    Copier copier = {.scratch = scratch_begin()};
    print_node_placed(&copier.printed, formula);
    keep_text(&copier);
    const Node *copy = copy_node(&copier, formula);
    finish(&copier);
    return copy;
}

const Rule *rule_copy(const Rule *rule) {
    Copier copier = {.scratch = scratch_begin()};
    print_rule_placed(&copier.printed, rule);
    keep_text(&copier);
    Rule *copy = NEW(Rule);
    copy->root = copy_node(&copier, rule->root);
    EACH (conjunct, rule->conjuncts) {
        const Range range = take_place(&copier);
        PUSH(copy->conjuncts,
             {textf("%s", conjunct->variable), range, copy_node(&copier, conjunct->body)});
    }
    finish(&copier);
    return copy;
}
