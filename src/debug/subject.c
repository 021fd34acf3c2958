#include "debug/subject.h"

#include "automaton/literal.h"
#include "automaton/thompson.h"
#include "syntax/parser.h"
#include "syntax/printer.h"
#include "text/spelling.h"

#include <inttypes.h>

static bool lies_within(const Node *node, Range whole) {
    const Range own = node->range;
    if (own.source == NULL)
        return true;
    bool within = own.source == whole.source && own.begin >= whole.begin && own.end <= whole.end;
    for (uint32_t i = 0; i < node->count && within; i++)
        within = lies_within(node->children[i], whole);
    return within;
}

const Node *formula_in_one_source(const Node *formula) {
    return formula->range.source != NULL && lies_within(formula, formula->range)
               ? formula
               : parse_printed(node_text(formula));
}

Subject *subject_new(const Spanner *spanner, const Text *text, Offsets offsets) {
    Subject *subject = NEW(Subject);
    *subject = (Subject){.text = text, .offsets = offsets};
    if (spanner->kind == KIND_FORMULA)
        subject->formula = formula_in_one_source(spanner->formula);
    subject->shown =
        subject->formula != NULL ? thompson(subject->formula, NULL) : spanner_shown(spanner);
    subject->runs = valid_runs(subject->shown);
    subject->product = subject->runs->product;
    return subject;
}

Ids shown_states(const Subject *subject, IdSlice nodes) {
    Ids states = {0};
    for (size_t i = 0; i < nodes.count; i++)
        PUSH(states, shown_state(subject, nodes.at[i]));
    ids_sort_unique(&states);
    return states;
}

const char *position_text(const Text *text, Pos position, Offsets offsets) {
    return textf("%" PRIu64, text_offset(text, position, offsets));
}

const char *span_text(const Text *text, Span span, Offsets offsets, size_t width) {
    if (!span_is_assigned(span))
        return "⊥";
    if (span.end == NO_POS)
        return textf("open since %s", position_text(text, span.start, offsets));
    Buffer out = {0};
    put_quoted_briefly(&out, text_at(text, span.start), (size_t)(span.end - span.start), width);
    putf(&out, " (%s,%s)", position_text(text, span.start, offsets),
         position_text(text, span.end, offsets));
    return buffer_text(&out);
}

const char *mapping_text(const Text *text, const Variables *variables, const Span *mapping,
                         Offsets offsets) {
    Names parts = {0};
    for (Var var = 0; var < variables_count(variables); var++)
        if (span_is_assigned(mapping[var]) || variables_count(variables) <= 6)
            PUSH(parts, textf("%s = %s", variable_name(variables, var),
                              span_text(text, mapping[var], offsets, 40)));
    return parts.count == 0 ? "the empty mapping" : text_join(parts.at, parts.count, ", ");
}

const char *found_text(const Text *text, Pos position) {
    const Letter letter = text_letter(text, position);
    return letter == NO_LETTER ? "the end of the document" : charset_text(charset_letter(letter));
}

const char *blocked_text(const Subject *subject, const Blocked *blocked) {
    if (blocked->reason == BLOCKED_EMPTY_STACK)
        return "cannot close: no variable is open";
    return textf(blocked->reason == BLOCKED_REUSE
                     ? "cannot open %s again: a run uses a variable only once"
                     : "cannot close %s: it is not open",
                 variable_name(subject->shown->variables, blocked->var));
}

size_t blocked_among(const Subject *subject, IdSlice nodes, const Blocked **found, size_t most) {
    Ids states = {0};
    for (size_t i = 0; i < nodes.count; i++)
        PUSH(states, product_state(subject, nodes.at[i]));
    ids_sort_unique(&states);
    size_t count = 0;
    for (size_t i = 0; i < subject->runs->blocked.count && count < most; i++) {
        const Blocked *blocked = &subject->runs->blocked.at[i];
        bool is_new = ids_find(states.at, states.count, blocked->from) != SIZE_MAX;
        for (size_t k = 0; k < count; k++)
            is_new &= found[k]->edge != blocked->edge;
        if (is_new)
            found[count++] = blocked;
    }
    return count;
}

void report_document(Report *report, const Subject *subject, Pos cursor) {
    PUSH(*report,
         {.kind = BLOCK_DOCUMENT, .text = "document", .document = subject->text, .cursor = cursor});
}

void report_formula(Report *report, const Subject *subject, Ranges marks) {
    if (subject->formula != NULL)
        PUSH(*report, {.kind = BLOCK_SOURCE,
                       .text = "formula",
                       .extent = subject->formula->range,
                       .marks = marks});
}

void mark_origin(Ranges *marks, const Edge *edge) {
    if (edge->origin == NULL || edge->origin->range.source == NULL)
        return;
    Range range = edge->origin->range;
    if (edge->label.kind == LABEL_OP && op_closes(edge->label.op))
        range.begin = range.end - 1;
    else if (edge->label.kind == LABEL_OP)
        range.end = range.begin + 1;
    PUSH(*marks, range);
}
