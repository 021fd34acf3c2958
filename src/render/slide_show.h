/* The steps of a construction as a file of slides. */
#ifndef SPANLAB_RENDER_SLIDE_SHOW_H
#define SPANLAB_RENDER_SLIDE_SHOW_H

#include "automaton/observer.h"
#include "base/buffer.h"

enum { MOST_SLIDES = 1000 };

/* html, htm, pdf or tex. It accepts NULL. */
bool is_slides_extension(const char *extension);
/* The contents of such a file. `title` is printable text, and `summarise` as in DiagramOptions. */
Buffer slide_show(const Snapshot *steps, size_t count, const char *extension, const char *title,
                  bool summarise);

#endif
