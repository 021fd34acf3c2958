/* Automata from DOT files: spanlab's own, and those that people write. */
#ifndef SPANLAB_IMPORT_DOT_H
#define SPANLAB_IMPORT_DOT_H

#include "convert/spanner.h"

/* Reads what the picture would show. A node with two outlines or more is final, and an arrow from a
 * node that cannot be seen marks the start. What has no such meaning fails; `path` is for the
 * message. This runs the helper. */
Spanner *import_dot(const Buffer *dot, const char *path);

#endif
