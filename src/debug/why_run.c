/* An accepting run in short: a row for each part of the formula, or each loop of the automaton,
 * with the text that it took. */
#include "debug/why.h"

#include "automaton/literal.h"
#include "debug/walker.h"
#include "syntax/printer.h"
#include "text/spelling.h"

enum { FIRST_ROWS = 30, LAST_ROWS = 10 };

typedef struct {
    const Edge *first, *last; /* of the shown automaton */
    const Edge *operation;    /* of the product, if the row is for one */
    const Node *part;
    Span span;
} Stretch;

typedef struct {
    const Subject *subject;
    Interner atoms; /* the formula's letters, by address… */
    Nodes parts;    /* …and the part that each is shown under */
    const Node **part_of_edge;
    const uint32_t *component;
    Stretch rows[FIRST_ROWS + LAST_ROWS];
    size_t count;
} Summary;

static void assign_part(Summary *summary, const Node *node, const Node *part) {
    if (node->kind == NODE_LETTERS &&
        intern_new(&summary->atoms, (const void *)&node, sizeof(Node *)))
        PUSH(summary->parts, part);
    for (uint32_t i = 0; i < node->count; i++)
        assign_part(summary, node->children[i], part);
}

static bool is_single_letter(const Node *node) {
    return node->kind == NODE_LETTERS && charset_single(node->letters) != NO_LETTER;
}

/* A part is a word, or a largest piece without variables that is no concatenation. */
static void find_parts(Summary *summary, const Node *node) {
    if (!node->has_variables && node->kind != NODE_CONCAT) {
        assign_part(summary, node, node);
        return;
    }
    for (uint32_t i = 0, length; i < node->count; i += MAX(length, 1)) {
        for (length = 0; node->kind == NODE_CONCAT && i + length < node->count; length++)
            if (!is_single_letter(node->children[i + length]))
                break;
        const Nodes word = {(const Node **)node->children + i, length, 0};
        const Node *part = length > 0 ? node_concat(&word, NOWHERE) : NULL;
        if (part != NULL)
            assign_part(summary, part, part);
        else
            find_parts(summary, node->children[i]);
    }
}

static Stretch *row_at(Summary *summary, size_t index) {
    return &summary
                ->rows[index < FIRST_ROWS ? index : FIRST_ROWS + (index - FIRST_ROWS) % LAST_ROWS];
}

static void see_edge(void *context, const Edge *own, Pos position) {
    Summary *summary = context;
    if (own->label.kind == LABEL_EPSILON || own->label.kind == LABEL_ASSERT)
        return;
    const Edge *edge = shown_edge(summary->subject, own);
    const bool letter = own->label.kind == LABEL_LETTERS;
    const Node *part = summary->part_of_edge[edge_index(summary->subject->shown, edge)];
    const Pos end = letter ? text_next(summary->subject->text, position) : position;
    Stretch *last = summary->count > 0 ? row_at(summary, summary->count - 1) : NULL;
    const uint32_t *component = summary->component;
    if (letter && last != NULL && last->operation == NULL && last->part == part &&
        (part != NULL || (component[last->first->from] == component[last->first->to]) ==
                             (component[edge->from] == component[edge->to]))) {
        last->last = edge;
        last->span.end = end;
    } else {
        *row_at(summary, summary->count++) =
            (Stretch){edge, edge, letter ? NULL : own, part, {position, end}};
    }
}

static void add_row(Table *table, const Subject *subject, const Stretch *row) {
    const char *part =
        row->operation != NULL    ? label_symbol(subject->product, &row->operation->label)
        : row->part != NULL       ? abbreviated(node_text(row->part), 32)
        : row->first == row->last ? abbreviated(label_text(subject->shown, &row->first->label), 32)
                                  : "letters";
    TABLE_ADD(*table, part,
              row->operation != NULL
                  ? textf("at %s", position_text(subject->text, row->span.start, subject->offsets))
                  : span_text(subject->text, row->span, subject->offsets, 32),
              textf("%s → %s", state_text(subject->shown, row->first->from),
                    state_text(subject->shown, row->last->to)));
}

const Span *report_accepting_run(const Subject *subject, const Demand *demands, Report *report) {
    const Automaton *shown = subject->shown;
    Summary summary = {.subject = subject,
                       .part_of_edge = NEW_ARRAY(const Node *, shown->edge_count),
                       .component = components(shown)};
    if (subject->formula != NULL)
        find_parts(&summary, subject->formula);
    for (uint32_t i = 0; i < shown->edge_count; i++) {
        const uint32_t id =
            interner_find(&summary.atoms, (const void *)&shown->edges[i].origin, sizeof(Node *));
        summary.part_of_edge[i] = id == NO_ID ? NULL : summary.parts.at[id];
    }
    const Span *mapping = walker_follow(walker_new(subject, demands), see_edge, &summary);
    SAY(report, "%s", mapping_text(subject->text, shown->variables, mapping, subject->offsets));
    Table table = {.columns = 3};
    TABLE_ADD(table, subject->formula != NULL ? "part" : "label", "took", "states");
    for (size_t i = 0; i < summary.count; i++) {
        if (i == FIRST_ROWS && summary.count > FIRST_ROWS + LAST_ROWS) {
            TABLE_ADD(table, "…", textf("%zu more rows", summary.count - FIRST_ROWS - LAST_ROWS),
                      "");
            i = summary.count - LAST_ROWS;
        }
        add_row(&table, subject, row_at(&summary, i));
    }
    if (summary.count > 0)
        report_table(report, table);
    return mapping;
}
