#include "paper/enumerate.h"

Enumeration enumeration_new(const Automaton *sequential, const Text *text, bool by_start) {
    const uint32_t count = variables_count(sequential->variables);
    return (Enumeration){.sweep = sweep_new(sequential, text, FORWARD),
                         .text = text,
                         .variable_count = count,
                         .demands = NEW_ARRAY(Demand, count),
                         .by_start = by_start};
}

void enumeration_restart(Enumeration *enumeration, const Text *text) {
    sweep_set_text(enumeration->sweep, text);
    enumeration->text = text;
    enumeration->started = false;
    while (enumeration->depth > 0)
        enumeration->demands[--enumeration->depth] = (Demand){0};
}

static Demand first_at(const Enumeration *enumeration, Pos start) {
    return (Demand){enumeration->by_start ? DEMAND_START : DEMAND_SPAN, {start, start}};
}

/* Spans go in order, and ⊥ comes last. False after that. */
static bool try_next_value(const Enumeration *enumeration, Demand *demand) {
    const Text *text = enumeration->text;
    if (demand->kind == DEMAND_UNASSIGNED)
        return false;
    if (demand->kind == DEMAND_START && enumeration->answer)
        demand->kind = DEMAND_SPAN;
    else if (demand->kind == DEMAND_SPAN && demand->span.end < text->end)
        demand->span.end = text_next(text, demand->span.end);
    else if (demand->span.start < text->end)
        *demand = first_at(enumeration, text_next(text, demand->span.start));
    else
        *demand = (Demand){DEMAND_UNASSIGNED, UNASSIGNED};
    return true;
}

static bool last_is_settled(const Enumeration *enumeration) {
    return enumeration->answer &&
           (enumeration->depth == 0 ||
            enumeration->demands[enumeration->depth - 1].kind != DEMAND_START);
}

bool enumeration_outputs(const Enumeration *enumeration) {
    return last_is_settled(enumeration) && enumeration->depth == enumeration->variable_count;
}

bool enumeration_call(Enumeration *enumeration) {
    Demand *demands = enumeration->demands;
    if (!enumeration->started) {
        enumeration->started = true;
    } else if (last_is_settled(enumeration) && !enumeration_outputs(enumeration)) {
        demands[enumeration->depth++] = first_at(enumeration, 0);
    } else {
        while (enumeration->depth > 0 &&
               !try_next_value(enumeration, &demands[enumeration->depth - 1]))
            demands[--enumeration->depth] = (Demand){0};
        if (enumeration->depth == 0)
            return enumeration->answer = false;
    }
    sweep_demand(enumeration->sweep, demands);
    enumeration->answer = sweep_accepts(enumeration->sweep);
    return true;
}

bool enumeration_next(Enumeration *enumeration, Span *mapping) {
    do
        if (!enumeration_call(enumeration))
            return false;
    while (!enumeration_outputs(enumeration));
    for (Var var = 0; var < enumeration->variable_count; var++)
        mapping[var] = enumeration->demands[var].span;
    return true;
}
