/* Neutral tables and graphs. Any layer may fill one; only picture/ and render/ know the output
 * formats. Every string in them is plain UTF-8 without control characters. */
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

typedef enum {
    SHAPE_CIRCLE, /* a state; it becomes a rounded box if its text needs that */
    SHAPE_BOX,
    SHAPE_TEXT, /* no outline */
    SHAPE_DOT,  /* no text */
} Shape;

typedef enum {
    EMPHASIS_NONE,
    EMPHASIS_LIT,    /* active, or new in this step */
    EMPHASIS_FAINT,  /* leads nowhere */
    EMPHASIS_CITED,  /* what the step's text speaks of */
    EMPHASIS_ABSENT, /* keeps its place on a slide, but is not there in this step */
} Emphasis;

typedef enum { STROKE_LETTER, STROKE_EPSILON, STROKE_OPERATION } Stroke;

typedef struct {
    const char *label;
    const char *name;   /* for formats that name nodes; NULL if it is the label */
    const char *detail; /* a second line, or NULL */
    Shape shape;
    Emphasis emphasis;
    bool start, final;
    bool is_variable; /* in a rule's graph; then `colour` is that variable */
    uint32_t colour;
    uint32_t group;       /* nodes of one group, such as a block, share a tint; 0 is none */
    uint32_t column, row; /* in a diagram that is a grid */
} DiagramNode;

typedef struct {
    uint32_t from, to;
    const char *label;
    Stroke stroke;
    uint32_t colour; /* of an operation: its variable, or UINT32_MAX if that is not known */
    Emphasis emphasis;
    bool loose;   /* need not be straight or short, such as a star's way back */
    bool implied; /* the legend stands for it, so a picture has only a stub */
} DiagramEdge;

/* A line under a picture that stands for many arrows. */
typedef struct {
    const char *rule;   /* "otherwise: S → 2, else → 1" */
    const char *states; /* those that it holds for: "2–9" */
} LegendLine;

/* In a grid, column 0 has the names of the rows. The odd columns are positions, and the even ones
 * the letters between them. Row 0 has those letters, and row 1 the offsets. */
enum { GRID_HEADING_ROWS = 2 };

typedef struct {
    VEC(DiagramNode) nodes;
    VEC(DiagramEdge) edges;
    VEC(LegendLine) legend;
    bool grid;           /* the nodes bring their own places */
    const char *caption; /* or NULL */
} Diagram;

#endif
