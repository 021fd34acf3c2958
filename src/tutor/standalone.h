/* An expression as text that needs no definition and no file. */
#ifndef SPANLAB_TUTOR_STANDALONE_H
#define SPANLAB_TUTOR_STANDALONE_H

#include "session/definitions.h"

/* The expression as it was written, with each name replaced by what that was defined as, and each
 * file by what it held. So the text keeps its constructions, and whoever reads it back can tell
 * whether it was written by hand. If that text would be huge, it is `value` as it prints. */
const char *standalone_text(Range written, const Provenance *provenance, const Spanner *value);

#endif
