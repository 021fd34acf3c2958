#include "session/listers.h"

#include "session/repeated_groups.h"
#include "session/wrapping.h"
#include "winner/lister.h"

Lister *spanner_lister(const Spanner *spanner, EngineOptions options) {
    spanner = without_idle_filters(spanner);
    Picking picking;
    if (!options.paper && spanner_is_picked(spanner, &picking))
        return pick_lister(picking, options);
    if (spanner_is_wrapped(spanner))
        return wrapping_lister(spanner, options);
    if (has_many_repeated_groups(spanner))
        return repeated_groups_lister(spanner, options);
    return automaton_lister(spanner_compiled(spanner), options);
}

EngineOptions session_engine_options(const Session *session) {
    const Settings *settings = &session->settings;
    return (EngineOptions){.lines = settings->lines,
                           .sorted = settings->sort,
                           .paper = settings->engine == ENGINE_PAPER,
                           .threads = settings_threads(settings)};
}

Lister *session_lister(const Session *session, const Spanner *spanner) {
    return spanner_lister(spanner, session_engine_options(session));
}

Natural count_mappings(Session *session, const Spanner *spanner, Input input) {
    Lister *lister = session_lister(session, spanner);
    Natural total = {0};
    lister->count(lister, input, &total);
    session->report = *lister->report;
    return total;
}
