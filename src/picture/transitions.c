/* Automata and diagrams as tables. */
#include "picture/diagram.h"

#include "automaton/literal.h"
#include "text/spelling.h"

static const char *transitions_of(const Automaton *automaton, State state) {
    Names moves = {0};
    EACH_EDGE (edge, automaton, state)
        PUSH(moves, textf("%s → %s", label_symbol(automaton, &edge->label),
                          state_caption(automaton, edge->to)));
    return text_join(moves.at, moves.count, "   ");
}

static const char *roles_text(bool lit, bool start, bool final) {
    Names roles = {0};
    if (lit)
        PUSH(roles, "◀");
    if (start)
        PUSH(roles, "start");
    if (final)
        PUSH(roles, "final");
    return text_join(roles.at, roles.count, " ");
}

Table transition_table(const Automaton *automaton, const Ids *shown, const Ids *lit) {
    Table table = {0};
    TABLE_ADD(table, "state", "");
    if (automaton->subsets != NULL)
        TABLE_ADD(table, "subset");
    TABLE_ADD(table, "transitions");
    table.columns = table.cells.count;
    const size_t rows = shown != NULL ? shown->count : automaton->state_count;
    for (size_t row = 0; row < rows; row++) {
        const State state = (State)(shown != NULL ? shown->at[row] : row);
        const bool is_lit = lit != NULL && ids_find(lit->at, lit->count, state) != SIZE_MAX;
        TABLE_ADD(table, state_caption(automaton, state),
                  roles_text(is_lit, state == automaton->start, automaton->final[state]));
        if (automaton->subsets != NULL)
            TABLE_ADD(table, automaton->subsets[state]);
        TABLE_ADD(table, transitions_of(automaton, state));
    }
    return table;
}

/* A state without transitions has a row too, or it would be lost. */
Table transition_list(const Automaton *automaton) {
    Table table = {.columns = 5};
    TABLE_ADD(table, "from", "start", "final", "label", "to");
    for (State state = 0; state < automaton->state_count; state++) {
        const char *from = state_text(automaton, state);
        const char *start = state == automaton->start ? "yes" : "no";
        const char *final = automaton->final[state] ? "yes" : "no";
        EACH_EDGE (edge, automaton, state)
            TABLE_ADD(table, from, start, final, label_text(automaton, &edge->label),
                      state_text(automaton, edge->to));
        if (automaton->first_edge[state] == automaton->first_edge[state + 1])
            TABLE_ADD(table, from, start, final, "", "");
    }
    return table;
}

Table diagram_table(const Diagram *diagram) {
    enum { WIDEST_DETAIL = 40 };
    Names *moves = NEW_ARRAY(Names, diagram->nodes.count);
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        PUSH(moves[edge->from], textf("%s → %s", edge->label, diagram->nodes.at[edge->to].label));
    }
    Table table = {.columns = 3};
    TABLE_ADD(table, "node", "", "edges");
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const DiagramNode *node = &diagram->nodes.at[i];
        const char *name = node->label;
        if (node->detail != NULL)
            name = textf("%s  %s", name, abbreviated(node->detail, WIDEST_DETAIL));
        TABLE_ADD(table, name, roles_text(node->emphasis == EMPHASIS_LIT, node->start, node->final),
                  text_join(moves[i].at, moves[i].count, "   "));
    }
    return table;
}
