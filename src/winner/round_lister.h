/* Listing multi(first(E)) and multi(each(E)): the matches of a backtracker, with every round of
 * each group on the winning path. */
#ifndef SPANLAB_WINNER_ROUND_LISTER_H
#define SPANLAB_WINNER_ROUND_LISTER_H

#include "convert/picks.h"
#include "engine/lister.h"

/* The picking's formula is a listed_formula(), and it keeps all variables. The lister lives in the
 * current region. It holds the whole document in memory, or with `options.lines` one line. */
Lister *round_lister(Picking picking, EngineOptions options);

#endif
