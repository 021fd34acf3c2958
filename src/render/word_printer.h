/* Lists of words, in every format. */
#ifndef SPANLAB_RENDER_WORD_PRINTER_H
#define SPANLAB_RENDER_WORD_PRINTER_H

#include "render/result.h"

/* Writes each word as it comes: in quotes for people, and as `document` for programs. */
void emit_words(Output *out, const WordSource *words);
/* All of them, as people read them. */
Table word_table(const WordSource *words);

#endif
