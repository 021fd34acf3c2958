/* Most lines of a log match, and a listing finds those fastest. So a cursor runs ahead over the
 * lines that have a mapping, and only the lines that it skips are looked at closely.
 *
 * Two such lines belong together if the same part of the spanner is the next that they lack. In
 * /^\w+\[\d+\]:/ the lines `kernel: up` and `cron: down` both stop before the \[, at different
 * positions, while `sshd[]:` stops before the \d. Where an attempt could go on in several ways,
 * here by \w or by \[, the deepest of them counts: that is the one that it cannot do without. */
#include "debug/misses.h"

#include "automaton/algebra.h"
#include "convert/irregular.h"
#include "debug/attempt.h"
#include "debug/reasons.h"
#include "debug/scout.h"
#include "winner/lister.h"

/* A formula or an automaton that must have a mapping if the whole is to have one. */
typedef struct {
    const Subject *subject;
    Scout *scout;
} Part;

typedef VEC(Part) Parts;

/* A place in a spanner. */
typedef struct {
    uint64_t part;    /* its index; the count of parts if all have mappings, and an operator none */
    const void *edge; /* the node that the edge stands for, or else the edge itself; or NULL */
} PlaceKey;

/* Whether the operator has a mapping exactly where its operand has one. */
static bool keeps_some_mapping(Operator operation) {
    return operation == OPERATOR_PROJECT || operation == OPERATOR_RENAME ||
           operation == OPERATOR_TOTAL || operation == OPERATOR_MAXIMAL ||
           operation == OPERATOR_LONGEST;
}

static const Spanner *without_harmless_operators(const Spanner *spanner) {
    const Derivation *derivation = explained_derivation(spanner);
    if (derivation == NULL || !keeps_some_mapping(derivation->operation))
        return spanner;
    return without_harmless_operators(derivation->operands.at[0]);
}

static void add_parts(Parts *parts, const Spanner *whole, const Text *document) {
    const Spanner *spanner = without_harmless_operators(whole);
    const Derivation *derivation = explained_derivation(spanner);
    const Operator operation = derivation == NULL ? NO_OPERATOR : derivation->operation;
    if (operation == OPERATOR_JOIN) {
        EACH (operand, derivation->operands)
            add_parts(parts, *operand, document);
        return;
    }
    if (operation == OPERATOR_MINUS) {
        add_parts(parts, derivation->operands.at[0], document);
        return;
    }
    Picking picking;
    if (spanner_is_picked(spanner, &picking))
        spanner = spanner_of_formula(node_anywhere(formula_in_one_source(picking.formula)));
    const Subject *subject = subject_new(spanner, document, OFFSETS_PAPER);
    PUSH(*parts,
         {subject, scout_new(subject->product, product_depths(subject), product_gaps(subject))});
}

/* One row for each line with a mapping. NULL for multi(), and for a formula with look-around, whose
 * automaton may be huge; each is its own only part, and its scout decides. */
static Cursor *matching_lines(const Spanner *whole, const Text *document) {
    const Spanner *spanner = without_harmless_operators(whole);
    const EngineOptions options = {.lines = true, .threads = 1};
    Picking picking;
    Lister *lister;
    if (spanner_is_picked(spanner, &picking)) {
        picking.pick = PICK_FIRST;
        lister = pick_lister(picking, options);
    } else if (spanner_is_multi(spanner) ||
               (spanner->kind == KIND_FORMULA && spanner->formula->beyond_thompson)) {
        return NULL;
    } else {
        lister =
            automaton_lister(automaton_project(spanner_compiled(spanner), NEW(Variables)), options);
    }
    return lister->open(lister, (Input){.text = document});
}

typedef struct {
    Parts parts;
    bool parts_decide; /* no cursor has said that the line is missed */
    Interner places;   /* of PlaceKey, numbered as the groups */
    Misses misses;
} Survey;

static const void *place_of(const Part *part, const Edge *edge) {
    if (edge == NULL)
        return NULL;
    const Edge *shown = shown_edge(part->subject, edge);
    return shown->origin != NULL ? (const void *)shown->origin : (const void *)shown;
}

/* Finds the first part without a mapping on the line, and where it stops. */
static PlaceKey locate(const Survey *survey, const Text *line, Pos *stop) {
    for (size_t i = 0; i < survey->parts.count; i++) {
        const Part *part = &survey->parts.at[i];
        const Finding finding = scout_text(part->scout, line);
        if (!finding.accepts) {
            *stop = finding.stop;
            return (PlaceKey){i, place_of(part, finding.lacking)};
        }
    }
    *stop = line->end;
    return (PlaceKey){survey->parts.count, NULL};
}

static void examine(Survey *survey, const Text *document, Span line) {
    const Scratch scratch = scratch_begin();
    Pos stop;
    const PlaceKey key = locate(survey, text_part(document, line), &stop);
    scratch_end(scratch);
    if (survey->parts_decide && key.part == survey->parts.count)
        return;
    Misses *misses = &survey->misses;
    const uint32_t group = intern(&survey->places, &key, sizeof key);
    if (group == misses->groups.count)
        PUSH(misses->groups, {.example = misses->lines, .line = line, .stop = stop});
    misses->groups.at[group].count++;
    misses->missed++;
}

static int larger_first(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(((const MissGroup *)right)->count, ((const MissGroup *)left)->count);
}

Misses find_misses(const Spanner *spanner, const Text *document) {
    Survey survey = {0};
    add_parts(&survey.parts, spanner, document);
    Cursor *cursor = matching_lines(spanner, document);
    survey.parts_decide = cursor == NULL;
    const Row *row = cursor == NULL ? NULL : cursor->next(cursor);
    for (Pos start = 0; start < document->end;) {
        const Span line = text_line(document, start);
        survey.misses.lines++;
        if (row != NULL && row->line == survey.misses.lines)
            row = cursor->next(cursor);
        else
            examine(&survey, document, line);
        task_reached(survey.misses.lines, "lines");
        task_poll();
        start = line.end + 1;
    }
    sort(survey.misses.groups.at, survey.misses.groups.count, sizeof(MissGroup), larger_first,
         NULL);
    return survey.misses;
}
