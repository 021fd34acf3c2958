/* Any text as LaTeX that pdflatex sets with no package. */
#ifndef SPANLAB_PICTURE_TEX_H
#define SPANLAB_PICTURE_TEX_H

#include "text/utf8.h"

/* `typewriter` says whether the type in force is that, which alone has all of ASCII. */
const char *tex_text(const char *text, bool typewriter);
/* For sans serif, with ASCII letters and digits in typewriter type. */
const char *tex_label(const char *text);
bool is_letter_or_digit(Letter letter);
/* Whether it is taken from the typewriter font, whatever the type in force. */
bool tex_needs_typewriter(Letter letter);
/* Whether TeX's own fonts lack the letter, so that it is written as U+0416. */
bool tex_spells_out(Letter letter);

#endif
