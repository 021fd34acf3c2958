/* The stepper as one web page that needs nothing else. */
#ifndef SPANLAB_RENDER_TRACE_H
#define SPANLAB_RENDER_TRACE_H

#include "convert/spanner.h"
#include "text/text.h"

enum { LONGEST_TRACE = 20000 /* letters */ };

/* Fails if the document or the automaton is too large for a page. `summarise` is as in
 * DiagramOptions. This runs the helper. */
Buffer trace_page(const Spanner *spanner, const char *title, const Text *text, Offsets offsets,
                  bool summarise);

#endif
