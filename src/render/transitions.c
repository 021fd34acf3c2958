#include "render/diagram.h"

#include "automaton/literal.h"
#include "text/spelling.h"

static const char *transitions_of(const Automaton *automaton, State state) {
    Names moves = {0};
    EACH_EDGE (edge, automaton, state)
        PUSH(moves, textf("%s → %s", label_symbol(automaton, &edge->label),
                          state_text(automaton, edge->to)));
    return text_join(moves.at, moves.count, "   ");
}

Table transition_table(const Automaton *automaton, const Ids *shown, const Ids *lit) {
    Table table = {.columns = automaton->subsets != NULL ? 4 : 3};
    TABLE_ADD(table, "state", "");
    if (automaton->subsets != NULL)
        TABLE_ADD(table, "subset");
    TABLE_ADD(table, "transitions");
    for (size_t i = 0; i < (shown != NULL ? shown->count : automaton->state_count); i++) {
        const State state = (State)(shown != NULL ? shown->at[i] : i);
        Names roles = {0};
        if (lit != NULL && ids_find(lit->at, lit->count, state) != SIZE_MAX)
            PUSH(roles, "◀");
        if (state == automaton->start)
            PUSH(roles, "start");
        if (automaton->final[state])
            PUSH(roles, "final");
        TABLE_ADD(table, state_text(automaton, state), text_join(roles.at, roles.count, " "));
        if (automaton->subsets != NULL)
            TABLE_ADD(table, automaton->subsets[state]);
        TABLE_ADD(table, transitions_of(automaton, state));
    }
    return table;
}

Table transition_list(const Automaton *automaton) {
    Table table = {.columns = 5};
    TABLE_ADD(table, "from", "start", "final", "label", "to");
    for (State state = 0; state < automaton->state_count; state++) {
        const uint32_t first = automaton->first_edge[state];
        const uint32_t count = automaton->first_edge[state + 1] - first;
        for (uint32_t i = 0; i < MAX(count, 1); i++)
            TABLE_ADD(table, state_text(automaton, state), state == automaton->start ? "yes" : "no",
                      automaton->final[state] ? "yes" : "no",
                      count == 0 ? "" : label_text(automaton, &automaton->edges[first + i].label),
                      count == 0 ? "" : state_text(automaton, automaton->edges[first + i].to));
    }
    return table;
}

Table diagram_table(const Diagram *diagram) {
    Names *moves = NEW_ARRAY(Names, diagram->nodes.count);
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        PUSH(moves[edge->from], textf("%s → %s", edge->label, diagram->nodes.at[edge->to].label));
    }
    Table table = {.columns = 3};
    TABLE_ADD(table, "node", "", "edges");
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const DiagramNode *node = &diagram->nodes.at[i];
        TABLE_ADD(table,
                  node->detail == NULL
                      ? node->label
                      : textf("%s  %s", node->label, abbreviated(node->detail, 40)),
                  textf("%s%s%s", node->emphasis == EMPHASIS_LIT ? "◀ " : "",
                        node->start ? "start " : "", node->final ? "final" : ""),
                  text_join(moves[i].at, moves[i].count, "   "));
    }
    return table;
}
