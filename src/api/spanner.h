/* A compiled expression, as walks and counts use it. */
#ifndef SPANLAB_API_SPANNER_H
#define SPANLAB_API_SPANNER_H

#include "api/guest.h"
#include "engine/lister.h"

/* A lister keeps what it has learnt about its spanner, which makes the next text faster. But it
 * serves one text at a time, and is not to be trusted after a failure. So a spanner lends its
 * lister out, makes another if that is away, and keeps one that comes back sound. */
typedef struct {
    Region *region;
    Lister *lister;
} Loan;

struct spanlab_spanner {
    spanlab_session *guest;
    Region *region; /* holds this, and has a reference for the host's handle and for each walk */
    const Spanner *spanner;
    EngineOptions options;
    Loan spare; /* zeroed while it is away */
};

/* Fills `loan`, which must be given back even if this fails. */
void spanner_lend(spanlab_spanner *spanner, Loan *loan);
/* Accepts a zeroed loan, and leaves one. */
void spanner_take_back(spanlab_spanner *spanner, Loan *loan, bool is_sound);

#endif
