/* Text that is broken between words. */
#ifndef SPANLAB_RENDER_PROSE_H
#define SPANLAB_RENDER_PROSE_H

#include "render/output.h"

/* One line, after `used` columns of it. Only a terminal has it broken, between words. */
void emit_sentence(Output *out, const char *text, size_t used);
/* Breaks a paragraph at spaces. Lines after the first start with `indent` spaces. */
void emit_wrapped(Output *out, const char *text, size_t used, size_t indent);

#endif
