/* Listing a formula with look-around, atomic groups or dialects.
 *
 * Its whole automaton is mostly small. But it can be exponential, as for (?<!a.{30}) or for
 * (?:a=(\d+) |b=(\d+) |…)*. Then one is built for each input, of only the states that runs on that
 * input reach, and all of an input is read before its first row is given. */
#ifndef SPANLAB_SESSION_LOOK_LISTER_H
#define SPANLAB_SESSION_LOOK_LISTER_H

#include "convert/spanner.h"
#include "engine/lister.h"

/* For a formula that is `beyond_thompson`. It lives in the current region. */
Lister *look_lister(const Spanner *spanner, EngineOptions options);

#endif
