/* An accepting run in short. A run has a transition for each letter, which is too much to read, so
 * neighbouring letters that one part of the formula took make one row. For `"id=" x{[0-9]+}`:
 *
 *     part     took          states
 *     "id="    "id=" (1,4)   q0 → q3
 *     x⊢       at 4          q4 → q5
 *     [0-9]+   "42" (4,6)    q6 → q7
 *     ⊣x       at 6          q8 → q9
 *
 * An automaton has no parts. There a row is a stay in loops, or a stretch between two such. */
#include "debug/reasons.h"

#include "automaton/literal.h"
#include "debug/lists.h"
#include "debug/walker.h"
#include "syntax/printer.h"
#include "text/spelling.h"

/* Of a longer table, the middle is left out. */
enum { FIRST_ROWS = 30, LAST_ROWS = 10 };
enum { WIDEST_CELL = 32 };

/* ---- Cutting the formula into parts ---- */

typedef struct {
    Interner atoms; /* the formula's letters and classes, by address */
    Nodes parts;    /* for each of those, the part that it is shown under */
} Parts;

static void assign_part(Parts *parts, const Node *node, const Node *part) {
    if (node->kind == NODE_LETTERS && intern_new(&parts->atoms, (const void *)&node, sizeof node))
        PUSH(parts->parts, part);
    for (uint32_t i = 0; i < node->count; i++)
        assign_part(parts, node->children[i], part);
}

static bool is_single_letter(const Node *node) {
    return node->kind == NODE_LETTERS && charset_single(node->letters) != NO_LETTER;
}

/* The children from `first` on that spell a word, if the node is a concatenation. */
static Nodes word_at(const Node *node, uint32_t first) {
    Nodes word = {0};
    if (node->kind == NODE_CONCAT)
        for (uint32_t i = first; i < node->count && is_single_letter(node->children[i]); i++)
            PUSH(word, node->children[i]);
    return word;
}

/* A part is a word, or a largest piece without variables that is no concatenation. */
static void find_parts(Parts *parts, const Node *node) {
    if (!node->has_variables && node->kind != NODE_CONCAT) {
        assign_part(parts, node, node);
        return;
    }
    for (uint32_t i = 0; i < node->count;) {
        const Nodes word = word_at(node, i);
        if (word.count == 0) {
            find_parts(parts, node->children[i++]);
        } else {
            const Node *part = node_concat(&word, NOWHERE);
            assign_part(parts, part, part);
            i += (uint32_t)word.count;
        }
    }
}

/* For each edge of the shown automaton, its part or NULL. */
static const Node **parts_of_edges(const Subject *subject) {
    const Automaton *shown = subject->shown;
    Parts parts = {0};
    if (subject->formula != NULL)
        find_parts(&parts, subject->formula);
    const Node **of_edge = NEW_ARRAY(const Node *, shown->edge_count);
    for (uint32_t i = 0; i < shown->edge_count; i++) {
        const Node *origin = shown->edges[i].origin;
        const uint32_t id = interner_find(&parts.atoms, (const void *)&origin, sizeof origin);
        if (id != NO_ID)
            of_edge[i] = parts.parts.at[id];
    }
    return of_edge;
}

/* ---- Gathering the rows ---- */

typedef struct {
    const Edge *first, *last; /* of the shown automaton */
    const Edge *operation;    /* of the product, if the row is for one; otherwise it has letters */
    const Node *part;         /* or NULL */
    Span span;
} Stretch;

typedef struct {
    const Subject *subject;
    ListBuilder *lists; /* if the subject has lists */
    const Node **part_of_edge;
    const uint32_t *component; /* of each shown state */
    Stretch rows[FIRST_ROWS + LAST_ROWS];
    size_t count; /* of all rows, kept or not */
} Summary;

/* The last rows go round in a ring, so a run of any length needs no more room. */
static Stretch *row_at(Summary *summary, size_t index) {
    if (index < FIRST_ROWS)
        return &summary->rows[index];
    return &summary->rows[FIRST_ROWS + (index - FIRST_ROWS) % LAST_ROWS];
}

static bool is_in_loop(const Summary *summary, const Edge *edge) {
    return summary->component[edge->from] == summary->component[edge->to];
}

/* Whether two neighbouring stretches make one row. */
static bool continues(const Summary *summary, const Stretch *row, const Stretch *next) {
    if (row->operation != NULL || next->operation != NULL || row->part != next->part)
        return false;
    return row->part != NULL || is_in_loop(summary, row->first) == is_in_loop(summary, next->first);
}

static void see_edge(void *data, const Edge *product_edge, Pos position) {
    Summary *summary = data;
    const Subject *subject = summary->subject;
    const Edge *edge = shown_edge(subject, product_edge);
    if (subject->has_lists) { /* its product hides the spans that are not asked about */
        if (edge->label.kind == LABEL_OP)
            list_builder_apply(summary->lists, edge->label.op, position);
        product_edge = edge;
    }
    const LabelKind kind = product_edge->label.kind;
    if (kind == LABEL_EPSILON || label_is_test(&product_edge->label))
        return;
    Stretch next = {.first = edge,
                    .last = edge,
                    .part = summary->part_of_edge[edge_index(subject->shown, edge)],
                    .span = {position, position}};
    if (kind == LABEL_LETTERS)
        next.span.end = text_next(subject->text, position);
    else
        next.operation = product_edge;
    Stretch *last = summary->count > 0 ? row_at(summary, summary->count - 1) : NULL;
    if (last != NULL && continues(summary, last, &next)) {
        last->last = edge;
        last->span.end = next.span.end;
    } else {
        *row_at(summary, summary->count++) = next;
    }
}

/* ---- The table ---- */

static const char *part_text(const Subject *subject, const Stretch *row) {
    if (row->operation != NULL)
        return label_symbol(subject->product, &row->operation->label);
    if (row->part != NULL)
        return abbreviated(node_text(row->part), WIDEST_CELL);
    if (row->first == row->last)
        return abbreviated(label_text(subject->shown, &row->first->label), WIDEST_CELL);
    return "letters";
}

static const char *taken_text(const Subject *subject, const Stretch *row) {
    if (row->operation != NULL)
        return textf("at %s", position_text(subject->text, row->span.start, subject->offsets));
    return span_text(subject->text, row->span, subject->offsets, WIDEST_CELL);
}

static void add_rows(Table *table, Summary *summary, size_t begin, size_t end) {
    const Subject *subject = summary->subject;
    for (size_t i = begin; i < end; i++) {
        const Stretch *row = row_at(summary, i);
        TABLE_ADD(*table, part_text(subject, row), taken_text(subject, row),
                  textf("%s → %s", state_text(subject->shown, row->first->from),
                        state_text(subject->shown, row->last->to)));
    }
}

static Table table_of_rows(Summary *summary) {
    Table table = {.columns = 3};
    TABLE_ADD(table, summary->subject->formula != NULL ? "part" : "label", "took", "states");
    if (summary->count <= FIRST_ROWS + LAST_ROWS) {
        add_rows(&table, summary, 0, summary->count);
        return table;
    }
    add_rows(&table, summary, 0, FIRST_ROWS);
    TABLE_ADD(table, "…", textf("%zu more rows", summary->count - FIRST_ROWS - LAST_ROWS), "");
    add_rows(&table, summary, summary->count - LAST_ROWS, summary->count);
    return table;
}

const Span *report_accepting_run(const Subject *subject, const Demand *demands, Report *report) {
    Walker *walker = walker_new(subject, demands);
    if (!walker_can_accept(walker, walker_start(walker)))
        return NULL;
    const Automaton *shown = subject->shown;
    Summary summary = {.subject = subject,
                       .part_of_edge = parts_of_edges(subject),
                       .component = components(shown)};
    const Span *mapping = walker_follow_briefly(walker, see_edge, &summary);
    SAY(report, "%s", acceptance_text(subject->text, shown->variables, mapping, subject->offsets));
    if (summary.count > 0)
        report_table(report, table_of_rows(&summary));
    return mapping;
}

bool report_run_with_lists(const Subject *subject, const Demand *demands, ListBuilder *lists,
                           Report *report) {
    Walker *walker = walker_new(subject, demands);
    if (!walker_can_accept(walker, walker_start(walker)))
        return false;
    Summary summary = {.subject = subject,
                       .lists = lists,
                       .part_of_edge = parts_of_edges(subject),
                       .component = components(subject->shown)};
    walker_follow_briefly(walker, see_edge, &summary);
    SAY(report, "%s", lists_text(subject, lists, false));
    if (summary.count > 0)
        report_table(report, table_of_rows(&summary));
    return true;
}
