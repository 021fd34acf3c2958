/* An expression as text that needs no definition and no file. */
#ifndef SPANLAB_TUTOR_STANDALONE_H
#define SPANLAB_TUTOR_STANDALONE_H

#include "session/definitions.h"

/* The expression as it was written, with each name replaced by what that was defined as, and each
 * file by what it held. So the text keeps its constructions, and whoever reads it back can tell
 * whether it was written by hand. If that text would be huge, it is `value` as it prints. */
const char *standalone_text(Range written, const Provenance *provenance, const Spanner *value);
/* The same, but the text needs no setting either: it is `value` as it prints if a construction in
 * it ran under `set alphabet`. `alphabet` is that setting as it was for `written` itself. */
const char *standalone_meaning(Range written, const Provenance *provenance, const Spanner *value,
                               const char *alphabet);

#endif
