#include "session/listers.h"

#include "engine/dictionary_search.h"
#include "engine/multi_lister.h"
#include "engine/same_lister.h"
#include "session/look_lister.h"
#include "session/wrapping.h"
#include "winner/lister.h"
#include "winner/round_lister.h"

static Lister *multi_lister(const Spanner *operand, EngineOptions options) {
    Picking picking;
    if (spanner_is_picked(operand, &picking)) {
        picking.formula = listed_formula(picking.formula);
        return round_lister(picking, options);
    }
    if (assigns_once(operand))
        return singleton_lister(spanner_lister(operand, options));
    return bracket_lister(brackets_of(repeating_automaton(operand)), options);
}

static Lister *core_lister(const Core *core, EngineOptions options) {
    EngineOptions unsorted = options;
    unsorted.sorted = false;
    return same_lister(spanner_lister(core->regular, unsorted), core, options);
}

Lister *spanner_lister(const Spanner *spanner, EngineOptions options) {
    if (spanner_is_multi(spanner))
        return multi_lister(regular_part(spanner), options);
    if (!spanner_is_regular(spanner))
        return core_lister(core_of(spanner), options);
    spanner = without_idle_filters(spanner);
    Picking picking;
    if (!options.paper && spanner_is_picked(spanner, &picking))
        return pick_lister(picking, options);
    if (spanner_is_wrapped(spanner))
        return wrapping_lister(spanner, options);
    if (spanner->kind == KIND_FORMULA && spanner->formula->beyond_thompson)
        return look_lister(spanner, options);
    const bool may_be_words = spanner->kind == KIND_FORMULA &&
                              variables_count(spanner->variables) == 1 && !options.paper &&
                              !options.draws;
    const Dictionary *words = may_be_words ? dictionary_of(spanner->formula, options.lines) : NULL;
    if (words != NULL)
        return dictionary_lister(words, spanner->variables, options);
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
