/* Text that is broken between words. What a terminal would obey is spelt out. */
#ifndef SPANLAB_RENDER_PROSE_H
#define SPANLAB_RENDER_PROSE_H

#include "render/output.h"

/* One line and its newline, after `used` columns of it. Only a terminal has it broken, and never
 * inside quotes or backquotes, so that a hint can be copied. */
void emit_sentence(Output *out, const char *text, size_t used);
/* A paragraph, after `used` columns of its first line, broken at spaces wherever the output goes.
 * Lines after the first start with `indent` spaces. */
void emit_wrapped(Output *out, const char *text, size_t used, size_t indent);

#endif
