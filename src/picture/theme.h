/* The house style: colours, type and sizes. Every format takes them from here. */
#ifndef SPANLAB_PICTURE_THEME_H
#define SPANLAB_PICTURE_THEME_H

#include "base/view.h"
#include "picture/geometry.h"

/* 0xRRGGBB. The variables' colours can be told apart by the colour-blind. */
typedef uint32_t Colour;
enum {
    COLOUR_TEXT = 0x1F2328,
    COLOUR_TITLE = 0x1B3A6B,
    COLOUR_INK = 0x39424E,
    COLOUR_QUIET = 0x57606A, /* headings and captions */
    COLOUR_EPSILON = 0x77818C,
    COLOUR_FAINT = 0xAFB8C1,
    COLOUR_PAPER = 0xF6F8FA,
    COLOUR_WHITE = 0xFFFFFF,
    COLOUR_LIT = 0xFFE680,
    COLOUR_CITED = 0xBFE3FF,
    NO_COLOUR = 0x1000000,
};

/* That of the ink for NO_ID. */
Colour variable_colour(uint32_t var);

/* Pictures that spanlab paints itself are set in DejaVu, and TikZ pictures in the document's type.
 */
typedef enum {
    FACE_SANS,
    FACE_MONO,
    FACE_TEX_SANS,
    FACE_TEX_MONO,
    FACE_TEX_LABEL, /* typewriter for letters and digits, so that l is not I; narrow for the rest */
} Face;

typedef struct {
    Face face;
    double size;
} Font;

/* An estimate, since the font is that of whoever shows the picture. */
double measure_text(const char *text, Font font);
/* The ink of a text whose baseline has its middle at `anchor`. */
Box text_box(const char *text, Font font, Point anchor);
/* The same lines as one would break for that width; a word that is too long is broken too. */
Names break_lines(const char *text, Font font, double width);

typedef struct {
    Font state, label, small; /* the last is for second lines, legends and captions */
    double radius;            /* of the smallest state */
    double padding;           /* round a state's text */
    double ring;              /* between the two outlines of a final state */
    double clearance;         /* between a state and an arrow that passes it */
    double shortest_edge;
    double label_margin; /* by how much an edge is longer than its label */
    double arrowhead;    /* its length */
    double line;         /* the width of a plain one */
} Theme;

/* For a picture on its own. */
extern const Theme house_theme;
/* For a Beamer frame, in type of SLIDE_TYPE points or its like. A tight one leaves the least room
 * that still reads well. */
enum { SLIDE_TYPE = 8 };
Theme slide_theme(bool for_tex, bool tight);

/* What is written: a text that is too long for any picture is abbreviated. */
const char *shown_state_label(const DiagramNode *node);
const char *shown_edge_label(const DiagramEdge *edge);
Names shown_detail(const DiagramNode *node, const Theme *theme);

/* How one node or edge is drawn. Widths are multiples of the theme's line. */
typedef struct {
    Colour line, text;
    Colour fill; /* of a node; for an edge, the glow under it, or NO_COLOUR */
    double width;
} Ink;

Ink node_ink(const DiagramNode *node);
Ink edge_ink(const DiagramEdge *edge);
/* A node whose fill is its group's tint is lit by a glow round it; any other has NO_COLOUR. */
Colour node_glow(const DiagramNode *node);
enum { GLOW_WIDTH = 7, GROUP_TINTS = 12 /* so many groups can be told apart */ };

#endif
