/* Reads mappings with lists out of a store whose operations are brackets (automaton/brackets.h). It
 * takes the place of store_next(), whose walk is never deeper than twice the variables. */
#ifndef SPANLAB_ENGINE_LIST_WALK_H
#define SPANLAB_ENGINE_LIST_WALK_H

#include "engine/store.h"
#include "text/span_lists.h"

/* It grows in the current region. */
typedef struct {
    const Brackets *brackets;
    VEC(NodeList) levels; /* as a store's own walk */
    ListBuilder lists;
} ListWalk;

ListWalk list_walk_new(const Brackets *brackets);
/* Gives the next mapping among the store's results, in time linear in its spans. False if they are
 * used up. The mapping is valid until the next call. */
bool list_walk_next(ListWalk *walk, Store *store, Mapping *mapping);

/* Adds an event to the mapping that is being built. Events must come from left to right. */
void apply_bracket(ListBuilder *lists, const Brackets *brackets, Event event);

#endif
