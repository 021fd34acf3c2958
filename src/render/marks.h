/* The spans of a mapping, drawn under a short document:
 *
 *     aab␣ba
 *     x─  ^y      x is the first two letters, and y is empty, just before the fifth
 */
#ifndef SPANLAB_RENDER_MARKS_H
#define SPANLAB_RENDER_MARKS_H

#include "engine/row.h"
#include "render/output.h"
#include "text/span_lists.h"
#include "text/text.h"

/* The glyphs of the document's letters before `end`. */
const char *document_glyphs(const Text *document, Pos end);
/* The lines that mark the spans; several if they would collide. */
Names span_marks(const Output *out, const Variables *variables, const Text *document,
                 const Capture *captures, size_t count);
/* The digest (digest.h) of a row's text, in pieces of `width` columns at most, each followed by the
 * lines that mark its spans with their names. Empty if there is no span. */
Names marked_excerpt(const Output *out, const Variables *variables, const Row *row, size_t width);

#endif
