/* Neutral tables and graphs. Any layer may fill one; only render/ knows the output formats.
 * Every string in them is plain UTF-8 without control characters. */
#ifndef SPANLAB_BASE_VIEW_H
#define SPANLAB_BASE_VIEW_H

#include "base/vec.h"

/* Cells row by row; the first row is the header. */
typedef struct {
    size_t columns;
    Names cells;
} Table;

/* Appends cells. */
#define TABLE_ADD(table, ...)                                                                      \
    do {                                                                                           \
        const char *const cells_[] = {__VA_ARGS__};                                                \
        for (size_t cell_ = 0; cell_ < COUNT_OF(cells_); cell_++)                                  \
            PUSH((table).cells, cells_[cell_]);                                                    \
    } while (0)

typedef enum { SHAPE_CIRCLE, SHAPE_BOX, SHAPE_TEXT, SHAPE_DOT } Shape;
typedef enum { EMPHASIS_NONE, EMPHASIS_LIT, EMPHASIS_FAINT } Emphasis;
typedef enum { STROKE_LETTER, STROKE_EPSILON, STROKE_OPERATION } Stroke;

typedef struct {
    const char *label;
    const char *name;   /* for formats that name nodes; NULL if it is the label */
    const char *detail; /* a second line, or NULL */
    Shape shape;
    Emphasis emphasis;
    bool start, final;
    uint32_t column, row; /* in a diagram that is a grid */
} DiagramNode;

typedef struct {
    uint32_t from, to;
    const char *label;
    Stroke stroke;
    uint32_t colour; /* of an operation: its variable */
    Emphasis emphasis;
    bool loose; /* need not be straight or short, such as a star's way back */
} DiagramEdge;

typedef struct {
    VEC(DiagramNode) nodes;
    VEC(DiagramEdge) edges;
    bool grid;           /* the nodes bring their own places */
    const char *caption; /* or NULL */
} Diagram;

#endif
