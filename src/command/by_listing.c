#include "command/by_listing.h"

#include "session/listers.h"
#include "session/wrapping.h"

enum { SMALL_AUTOMATON_BYTES = 4 << 20 };

static void build(void *data) {
    const Spanner *const *spanner = data;
    spanner_compiled(*spanner);
}

bool has_huge_filter(const Spanner *spanner) {
    if (!spanner_is_wrapped(spanner))
        return false;
    const Scratch scratch = scratch_begin();
    const bool is_small = within_budget(SMALL_AUTOMATON_BYTES, build, (void *)&spanner);
    scratch_end(scratch);
    return !is_small;
}

Cursor *open_rows(const Spanner *spanner, const Text *text, bool lines) {
    Lister *lister = spanner_lister(spanner, (EngineOptions){.lines = lines, .threads = 1});
    return lister->open(lister, (Input){.text = text});
}

static const Span *find_in_rows(const Spanner *spanner, const Question *question) {
    if (question_stranger(question, spanner->variables) != NULL)
        return NULL;
    const Demand *demands = question_demands(question, spanner->variables);
    Cursor *cursor = open_rows(spanner, question->text, false);
    for (const Row *row; (row = cursor->next(cursor)) != NULL; task_poll())
        if (mapping_meets(row->mapping.spans, demands, spanner->variables))
            return row->mapping.spans;
    return NULL;
}

const Span *find_mapping_cheaply(const Spanner *spanner, const Question *question) {
    if (has_huge_filter(spanner))
        return find_in_rows(spanner, question);
    return find_mapping(spanner, question);
}

Explanation explain_cheaply(const Spanner *spanner, const Question *question) {
    if (has_huge_filter(spanner))
        return explain_filter_by_operand(spanner, question, find_in_rows(spanner, question));
    return explain(spanner, question);
}
