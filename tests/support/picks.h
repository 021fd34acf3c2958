/* Listing first() and each() in a test, in any of the ways that there are. */
#ifndef SPANLAB_TESTS_PICKS_H
#define SPANLAB_TESTS_PICKS_H

#include "peers.h"
#include "winner/lister.h"

/* How a listing is made. None of this may change its rows. */
typedef struct {
    Tuning tuning;
    size_t threads;
    bool streamed, by_cursor;
} Manner;

#define USUAL_MANNER ((Manner){.tuning = DEFAULT_TUNING})

/* With small blocks, segments and caches, so that their edges fall everywhere. */
Manner random_manner(void);
const char *manner_text(Manner manner);

/* first(formula) or each(formula), with all its variables. */
Picking picking_of(Pick pick, const Node *formula);

/* A line for each mapping, as peer_mapping_text() has it. With `lines`, the number of the line
 * comes first, and positions count within it. It also checks that counting gives as many. What the
 * lister reports of the listing is added to `seen`, unless that is NULL. */
const char *picked(Picking picking, const Text *text, bool lines, Manner manner,
                   EngineReport *seen);

/* Whoever knows the right mappings on one document. False if it gives up. */
typedef bool (*PickOracle)(void *data, Pick pick, const Text *text, const Variables *variables,
                           PeerMappings *out);
bool ask_peer(void *peer, Pick pick, const Text *text, const Variables *variables,
              PeerMappings *out);

/* What picked() must give, which is no mapping twice; NULL if the oracle gave up. */
const char *expected_picks(PickOracle oracle, void *data, Picking picking, const Text *text,
                           bool lines);

/* The formula of `pcre(R)` or `ruby(R)`; NULL if it is refused. */
const Node *dialect_formula(Dialect dialect, const char *regex);

#endif
