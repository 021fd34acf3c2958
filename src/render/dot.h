/* The DOT language, in the house style. */
#ifndef SPANLAB_RENDER_DOT_H
#define SPANLAB_RENDER_DOT_H

#include "convert/spanner.h"
#include "render/layout.h"

/* For users: nodes by name, nothing abbreviated. `attribute` and `value`, unless NULL, go on the
 * graph. */
Buffer dot_for_export(const Diagram *diagram, const char *attribute, const char *value);
/* For layout_of_dot(), by `dot` or, if `by_force`, by `sfdp`. */
Buffer dot_for_layout(const Diagram *diagram, bool by_force);
/* With every place fixed, to be rendered as it is. */
Buffer dot_with_layout(const Diagram *diagram, const Layout *layout);

/* What `dot` writes, and its inverse. The path is for messages. */
Buffer spanner_dot(const Spanner *spanner, bool subsets);
Spanner *import_dot(const Buffer *dot, const char *path);

/* A label as pictures show it. */
const char *picture_label(const char *label);
/* Six hexadecimal digits. */
const char *variable_colour(uint32_t var);

#endif
