/* Logs are full of square brackets, and so [%{LOGLEVEL:level}] is the commonest slip in a grok
 * pattern. It is no error: the macro's text becomes the members of a class. */
#include "debug/reasons.h"

#include "text/spelling.h"

static const Node *class_with_macro(const Node *node) {
    if (node->kind == NODE_LETTERS)
        return text_starts_with(written_as(node), "[%{") ? node : NULL;
    const Node *found = NULL;
    for (uint32_t i = 0; i < node->count && found == NULL; i++)
        found = class_with_macro(node->children[i]);
    return found;
}

static const Node *grok_class_with_macro(const Node *node) {
    if (node->kind == NODE_DIALECT)
        return text_starts_with(node->regex->written, "grok") ? class_with_macro(node) : NULL;
    const Node *found = NULL;
    for (uint32_t i = 0; i < node->count && node->beyond_thompson && found == NULL; i++)
        found = grok_class_with_macro(node->children[i]);
    return found;
}

void report_macro_in_class(const Subject *subject, Report *report) {
    const Node *class = subject->formula == NULL ? NULL : grok_class_with_macro(subject->formula);
    if (class == NULL)
        return;
    SAY(report,
        "%s is a class, and matches one letter; for the brackets themselves write \\[ and \\]",
        abbreviated(written_as(class), USUAL_QUOTE));
}
