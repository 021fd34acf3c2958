/* A legend in place of the arrows on which a search starts again. */
#ifndef SPANLAB_PICTURE_FALLBACK_H
#define SPANLAB_PICTURE_FALLBACK_H

#include "base/view.h"
#include "text/charset.h"

/* As on a blackboard, `a, b` for two or three plain letters; otherwise their class. */
const char *letters_label(const CharSet *letters);

/* Marks edges as implied and writes the legend, where that saves enough arrows. Nothing is lost: a
 * state with an implied edge follows its line of the legend on exactly those letters that none of
 * its drawn arrows reads.
 *
 * `letters` has, for each edge, the letters that it reads first. */
void summarise_fallbacks(Diagram *diagram, const CharSet *const *letters);

#endif
