/* The spans of a mapping, drawn under a short document:
 *
 *     aab␣ba
 *     x─  ^y      x is the first two letters, and y is empty, just before the fifth
 */
#ifndef SPANLAB_RENDER_MARKS_H
#define SPANLAB_RENDER_MARKS_H

#include "render/output.h"
#include "text/span_lists.h"
#include "text/text.h"

/* The glyphs of the document's letters before `end`. */
const char *document_glyphs(const Text *document, Pos end);
/* The lines that mark the spans; several if they would collide. */
Names span_marks(const Output *out, const Variables *variables, const Text *document,
                 const Capture *captures, size_t count);

#endif
