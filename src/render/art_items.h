/* The texts of a picture in the terminal, and their places. art.c joins them with lines. */
#ifndef SPANLAB_RENDER_ART_ITEMS_H
#define SPANLAB_RENDER_ART_ITEMS_H

#include "picture/backbone.h"
#include "render/output.h"

/* A state, or the label of an edge. */
typedef struct {
    const char *text;
    const char *above, *below; /* a state's loop and its second line, or "" */
    Style style;
    int width;
    bool placed;
    int x, y;    /* of its first cell */
    size_t band; /* the row of states that it is in, if the picture is cut into several */
} Item;

typedef enum {
    /* The backbone from left to right, cut into bands that fit the width. The labels of the other
     * edges get no place here. */
    ARRANGE_IN_BANDS,
    ARRANGE_ACROSS, /* all by Graphviz, from left to right */
    ARRANGE_DOWN,   /* all by Graphviz, from top to bottom */
} Arrangement;

typedef struct {
    const Diagram *diagram;
    const EdgeRole *roles;
    Item *states, *labels;
    Names footnotes; /* the second lines that are too long to stand under their states */
    Arrangement arrangement;
    int width, height; /* of the canvas that it needs */
    Ids band_bottoms;  /* the last row with a state, for each band */
} Art;

/* Rows between two bands, and round the picture. Those that no line uses are dropped again. */
enum { BAND_GAP = 15, ART_MARGIN = 7 };

Art art_new(const Diagram *diagram);
/* `spacing` counts from 0, the tightest. False if it cannot be arranged so in about `width`
 * columns. */
bool art_arrange(Art *art, Arrangement arrangement, int spacing, size_t width);
/* Downwards, a state's loop and second line stand to its right, where no line needs to pass. */
const char *item_aside(const Item *item);

#endif
