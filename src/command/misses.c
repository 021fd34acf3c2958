#include "command/misses.h"

#include "command/by_listing.h"
#include "command/query.h"
#include "convert/irregular.h"
#include "debug/lists.h"
#include "debug/misses.h"
#include "session/evaluate.h"

#include <inttypes.h>

/* Each takes some six lines of the screen. */
enum { MOST_GROUPS_SHOWN = 8 };

static const char *summary(const Misses *misses) {
    const uint64_t matched = misses->lines - misses->missed;
    const char *matching = textf("%" PRIu64 " of %s %s", matched, counted(misses->lines, "line"),
                                 matched == 1 ? "matches" : "match");
    if (misses->missed == 0)
        return textf("%s; none is missed", matching);
    return textf("%s; %" PRIu64 " %s not, in %s", matching, misses->missed,
                 misses->missed == 1 ? "does" : "do", counted(misses->groups.count, "group"));
}

static Result table_for_programs(const Call *call, const Misses *misses) {
    static const bool numeric[] = {true, true, true};
    const Text *document = call_document(call);
    Table table = {.columns = COUNT_OF(numeric)};
    TABLE_ADD(table, "lines", "example", "furthest");
    EACH (group, misses->groups)
        TABLE_ADD(table, textf("%" PRIu64, group->count), textf("%" PRIu64, group->example),
                  position_text(text_part(document, group->line), group->stop, call_offsets(call)));
    task_note("%s", summary(misses));
    return (Result){.kind = RESULT_TABLE, .table = {.cells = table, .numeric = numeric}};
}

static Report explain_miss(const Spanner *spanner, const Question *question) {
    if (spanner_is_multi(spanner)) {
        const ListExplanation explanation = explain_lists(spanner, question);
        INVARIANT(!explanation.accepts);
        return explanation.report;
    }
    const Explanation explanation = explain_cheaply(spanner, question);
    INVARIANT(explanation.mapping == NULL);
    return explanation.report;
}

/* A group is explained as `why` would explain its first line. */
static void add_group(Prose *prose, const Call *call, const Spanner *spanner,
                      const MissGroup *group) {
    prose_line(prose, "");
    prose_lead_line(prose, STYLE_BOLD, counted(group->count, "line"),
                    textf(group->count == 1 ? ", line %" PRIu64 ":" : ", such as line %" PRIu64 ":",
                          group->example));
    const Question question = {.text = text_part(call_document(call), group->line),
                               .is_line = true,
                               .offsets = call_offsets(call)};
    PUSH(*prose, {.kind = PASSAGE_REPORT, .report = explain_miss(spanner, &question)});
}

static Result prose_for_people(const Call *call, const Spanner *spanner, const Misses *misses) {
    Prose prose = {0};
    prose_line(&prose, summary(misses));
    uint64_t shown = 0;
    for (size_t i = 0; i < MIN(misses->groups.count, MOST_GROUPS_SHOWN); i++) {
        add_group(&prose, call, spanner, &misses->groups.at[i]);
        shown += misses->groups.at[i].count;
    }
    if (shown < misses->missed) {
        prose_line(&prose, "");
        prose_line(&prose, textf("… and %s in %s; after `set format csv` all are listed",
                                 counted(misses->missed - shown, "more line"),
                                 counted(misses->groups.count - MOST_GROUPS_SHOWN, "group")));
    }
    return result_prose(prose);
}

/* Like `list`, this asks about whole lines, and a pasted regex seldom describes those. */
static void hint_at_search(Call *call, const Spanner *spanner, Range operand) {
    Query query = query_of_command(call->session, range_text(operand), true);
    const Spanner *wider = spanner->searches ? NULL : query_spanner(call->session, query);
    const char *why = query_why(query);
    if (wider != NULL && why != NULL && has_cheap_mapping(wider, call_document(call), true))
        call_hint(call,
                  textf("it matches no whole line, but it does match parts; to search, write\n"
                        "  misses anywhere(%s)",
                        range_text(operand)));
}

Result run_misses(Call *call) {
    const size_t begin = lex_skip(&call->lexer);
    const Spanner *spanner = call_spanner(call);
    const Spanner *examined = spanner_is_multi(spanner) ? multi_unpicked(spanner) : spanner;
    const Misses misses = find_misses(examined, call_document(call));
    if (misses.lines > 0 && misses.missed == misses.lines)
        hint_at_search(call, spanner, lexer_since(&call->lexer, begin));
    const Format format = session_format(call->session);
    if (format == FORMAT_TABLE)
        return prose_for_people(call, examined, &misses);
    return table_for_programs(call, &misses);
}
