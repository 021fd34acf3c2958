/* A shortest witness may hold a control letter where an ordinary one would do as well. */
#ifndef SPANLAB_ANALYSIS_READABLE_H
#define SPANLAB_ANALYSIS_READABLE_H

#include "analysis/witness.h"

/* Looks for a shortest witness among the documents over some letters. */
typedef const Witness *WitnessSearch(const CharSet *letters, void *data);

/* `found` is what the search gave for `letters`, and may be NULL. Returns a witness that is as
 * short, and has only printable letters if any such does, as far as that is cheap to tell. */
const Witness *readable_witness(const Witness *found, const CharSet *letters, WitnessSearch *search,
                                void *data);

#endif
