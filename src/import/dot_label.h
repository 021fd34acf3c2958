/* The labels of a DOT file. */
#ifndef SPANLAB_IMPORT_DOT_LABEL_H
#define SPANLAB_IMPORT_DOT_LABEL_H

#include <stdbool.h>

/* An edge's label, as Graphviz hands it over, in the language's own syntax for labels. Whether that
 * is correct is for the parser to say. `html` is for a label in angle brackets. */
const char *translate_dot_label(const char *label, bool html);
/* Any other string, without the escapes that spanlab writes and Graphviz leaves in. */
const char *unescape_dot_string(const char *text);

#endif
