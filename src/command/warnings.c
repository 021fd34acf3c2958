#include "command/warnings.h"

#include "analysis/classes.h"
#include "command/query.h"
#include "convert/irregular.h"
#include "convert/picks.h"
#include "session/evaluate.h"
#include "session/growing.h"

enum { INSPECTION_BYTES = 16 << 20, INSPECTED_PARTS = 20000, SEARCH_BYTES = 64 << 20 };

typedef struct {
    const Spanner *spanner;
    Warnings warnings;
} Inspection;

static void inspect(void *data) {
    Inspection *inspection = data;
    find_mistakes(inspection->spanner, &inspection->warnings);
}

bool warn_of_mistakes(Session *session, const Spanner *spanner, Range where) {
    /* What first() and each() choose from tells as much, and is far smaller than their automata. */
    if (spanner_is_multi(spanner))
        return false;
    spanner = regular_part(spanner);
    Picking picking;
    if (spanner_is_picked(spanner, &picking))
        spanner = spanner_of_formula(node_anywhere(picking.formula));
    if (spanner->kind == KIND_FORMULA && spanner->formula->size > INSPECTED_PARTS)
        return false;
    const Scratch scratch = scratch_begin();
    Inspection inspection = {.spanner = spanner};
    within_budget(INSPECTION_BYTES, inspect, &inspection);
    EACH (warning, inspection.warnings)
        session_tell(session, MESSAGE_WARNING,
                     warning->where.source != NULL ? warning->where : where, warning->text);
    scratch_end(scratch);
    return inspection.warnings.count > 0;
}

/* A union has a mapping if some alternative has, and assigns all that any of them does. So if its
 * new alternatives have no mistake either, it has none. */
static bool adds_no_mistake(const Definition *definition) {
    const Node *formula = definition->spanner->formula;
    const Scratch scratch = scratch_begin();
    const Node *added = without_faultless_alternatives(formula, &definition->uses);
    bool is_sound = false;
    if (added != formula && added->size <= INSPECTED_PARTS) {
        Inspection inspection = {.spanner = spanner_of_formula(added)};
        is_sound =
            within_budget(INSPECTION_BYTES, inspect, &inspection) && inspection.warnings.count == 0;
    }
    scratch_end(scratch);
    return is_sound;
}

Soundness warn_of_definition(Session *session, const Definition *definition) {
    const Spanner *spanner = definition->spanner;
    const bool is_formula = spanner->kind == KIND_FORMULA && spanner_is_regular(spanner);
    if (is_formula && is_plainly_sound(spanner->formula, &definition->uses))
        return PLAINLY_SOUND;
    if (is_formula && adds_no_mistake(definition))
        return FOUND_SOUND;
    if (warn_of_mistakes(session, spanner, definition->written) || spanner_is_empty_union(spanner))
        return NOT_KNOWN_SOUND;
    return FOUND_SOUND;
}

void note_if_whole_document(const Spanner *spanner) {
    if (spanner->whole_document)
        task_note("its assertions (^, $, \\b, look-around) have become letters, so this is "
                  "equivalent on whole "
                  "documents, but not as a part of a larger formula");
}

typedef struct {
    const Spanner *spanner;
    bool lines;
    Input input;
    bool found;
} Search;

static void search_anywhere(void *data) {
    Search *search = data;
    const Spanner *part = search->spanner;
    if (!spanner_is_regular(part)) {
        search->found = !part->whole_document &&
                        has_cheap_mapping(spanner_anywhere(part, NULL, NOWHERE),
                                          input_whole_text(search->input), search->lines);
        return;
    }
    /* A look-around must see what `anywhere` adds, so it is compiled only afterwards. */
    if (part->kind != KIND_FORMULA)
        part = spanner_of_automaton(spanner_compiled(part));
    if (part->whole_document)
        return;
    const Spanner *wider = spanner_anywhere(part, NULL, NOWHERE);
    Cursor *cursor = engine_open_if_fast(spanner_compiled(wider), search->lines, search->input);
    search->found = cursor != NULL && cursor->next(cursor) != NULL;
}

bool matches_a_part(const Session *session, const Spanner *spanner, Input input) {
    /* Who has chosen an alphabet and captures nothing asks about whole words. */
    const bool is_a_language = variables_count(spanner->variables) == 0 &&
                               !charset_is_all(settings_alphabet(&session->settings));
    if (spanner->searches || is_a_language)
        return false;
    Search search = {.spanner = spanner, .lines = session->settings.lines, .input = input};
    const Scratch scratch = scratch_begin();
    within_budget(SEARCH_BYTES, search_anywhere, &search);
    scratch_end(scratch);
    return search.found;
}
