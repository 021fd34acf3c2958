/* Cutting a picture that is too wide into rows, as text is broken into lines. */
#ifndef SPANLAB_PICTURE_WRAP_H
#define SPANLAB_PICTURE_WRAP_H

#include "picture/layout.h"

/* A place where a row may end, and what it costs to end it there. */
typedef struct {
    double x, cost;
} Cut;

typedef VEC(Cut) Cuts;

/* Chooses among `possible`, which are sorted and lie between `left` and `right`, the cheapest cuts
 * that leave no row wider than `width`. False if there are none. */
bool choose_cuts(const Cuts *possible, double left, double right, double width, Cuts *chosen);
/* The row that `x` is in. */
size_t row_of(const Cuts *cuts, double x);

/* The layout itself, and its foldings into ever narrower rows. None is finished yet. */
Layouts wrappings_of(const Diagram *diagram, Layout *row);

#endif
