#include "engine/list_walk.h"

ListWalk list_walk_new(const Brackets *brackets) {
    return (ListWalk){.brackets = brackets, .lists = list_builder_new(brackets->variables)};
}

void apply_bracket(ListBuilder *lists, const Brackets *brackets, Event event) {
    const Bracket bracket = brackets->brackets[op_var(event_op(event))];
    const Pos position = event_position(event);
    if (bracket.kind == BRACKET_EMPTY)
        list_builder_add(lists, bracket.variable, (Span){position, position});
    else if (bracket.kind == BRACKET_OPENING)
        list_builder_apply(lists, op_open(bracket.variable), position);
    else
        list_builder_apply(lists, op_close(bracket.variable), position);
}

/* The list at which the next walk parts from the last, which is cut off there. False at the end. */
static bool next_branch(ListWalk *walk, Store *store, NodeList *list) {
    for (walk->levels.count = store->depth; walk->levels.count > 0;) {
        const NodeList level = POP(walk->levels);
        if (level.first != level.last) {
            *list = (NodeList){store->nodes.at[level.first].next, level.last};
            return true;
        }
    }
    if (store->results_taken == store->results.count)
        return false;
    *list = store->results.at[store->results_taken++].list;
    return true;
}

bool list_walk_next(ListWalk *walk, Store *store, Mapping *mapping) {
    const StoreNode *nodes = store->nodes.at;
    NodeList list;
    if (!next_branch(walk, store, &list)) {
        store_drop_results(store);
        return false;
    }
    for (; list.first != NO_NODE; list = nodes[list.first].earlier)
        PUSH(walk->levels, list);
    store->depth = walk->levels.count;
    list_builder_clear(&walk->lists);
    for (size_t level = walk->levels.count; level-- > 0;)
        apply_bracket(&walk->lists, walk->brackets, nodes[walk->levels.at[level].first].event);
    *mapping = list_builder_finish(&walk->lists);
    return true;
}
