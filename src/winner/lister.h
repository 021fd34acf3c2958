/* Listing first(E) and each(E): the matches that a backtracking engine returns, in its order.
 *
 * The time is linear in the document, whatever the formula. No automaton is built. A row is given
 * once no path that is better than its own has to read text that has not come yet. The text that is
 * kept is that from the first start which is undecided in this sense. */
#ifndef SPANLAB_WINNER_LISTER_H
#define SPANLAB_WINNER_LISTER_H

#include "convert/picks.h"
#include "engine/lister.h"

/* It lives in the current region, and ignores `options.paper`. */
Lister *pick_lister(Picking picking, EngineOptions options);

#endif
