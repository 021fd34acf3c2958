/* The text and the table of a slide: how much room they need, and painting them. */
#ifndef SPANLAB_PICTURE_SLIDE_PARTS_H
#define SPANLAB_PICTURE_SLIDE_PARTS_H

#include "automaton/observer.h"
#include "picture/painting.h"

/* Consecutive steps that share an arrangement. */
typedef struct {
    const Snapshot *at;
    size_t count;
} Steps;

typedef struct {
    Font title, text, formula;
    double line_pitch;
} SlideType;

SlideType slide_type(bool for_tex);

/* All that stands between the title and the pictures. */
typedef struct {
    Steps steps; /* that the step is among */
    SlideType type;
    double left, width, title_width;
    bool flowing; /* several lines of the working share a line, to save room */
} Narration;

/* The title is as much of the step's text as fits beside its number. */
const char *step_title(const Narration *narration, const Snapshot *step);
/* Paints from `top` down, and returns the height that it took. */
double paint_narration(Painting *painting, const Narration *narration, const Snapshot *step,
                       double top);
/* The most that any of its steps takes. */
double narration_height(const Narration *narration);

/* The widths of the columns of all tables that have so many, each with the gap after it. */
typedef struct {
    size_t count;
    double *widths;
} ColumnWidths;

/* What the tables of some steps need. */
typedef struct {
    double width; /* of the widest; 0 if there is none */
    size_t rows;  /* of the longest, with its header */
    double share; /* of the steps that have a table */
    bool has_fresh_rows;
    VEC(ColumnWidths) columns;
} TableSize;

TableSize table_size(Steps steps, const SlideType *type);
/* Columns stand at the same places in all steps that `size` is of. If the box is too low, it shows
 * the rows round the fresh ones and says how many it leaves out. If it is too narrow, it paints
 * nothing, unless it is told to `abbreviate` the cells. */
void paint_table(Painting *painting, const TableSize *size, const Snapshot *step,
                 const SlideType *type, Box box, bool abbreviate);

#endif
