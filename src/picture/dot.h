/* Writing the DOT language. import/dot.h reads it. */
#ifndef SPANLAB_PICTURE_DOT_H
#define SPANLAB_PICTURE_DOT_H

#include "convert/spanner.h"
#include "picture/layout.h"

/* The attribute spanlab_format of what is written for users. */
enum { DOT_FORMAT = 1 };

/* For users, in the house style: nodes by name, every arrow, and nothing abbreviated. Given a
 * layout, the nodes have their places, for `neato -n`. */
Buffer diagram_dot(const Diagram *diagram, const Layout *layout);
/* What the command `dot` writes, from which import_dot() makes the spanner again. */
Buffer spanner_dot(const Spanner *spanner, bool subsets);
/* For graphviz_layout(), by `dot` or, if `by_force`, by `sfdp`. The nodes have the sizes that
 * `sized` gives them, and implied edges are left out. */
Buffer dot_for_layout(const Diagram *diagram, const Layout *sized, bool by_force);

#endif
