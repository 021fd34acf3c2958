/* A page of boxes, curves and text, in the order in which they are painted. SVG, PNG and PDF are
 * all made from one, so they look alike and need no plugin of Graphviz. */
#ifndef SPANLAB_PICTURE_PAINTING_H
#define SPANLAB_PICTURE_PAINTING_H

#include "picture/layout.h"

typedef enum { ANCHOR_START, ANCHOR_MIDDLE, ANCHOR_END } Anchor;

typedef struct {
    enum { MARK_BOX, MARK_PATH, MARK_TEXT, MARK_GROUP, MARK_GROUP_END } kind;
    Colour fill, stroke; /* NO_COLOUR for none; text has only a fill */
    double line_width;
    bool dashed;
    Box box;
    double corner;
    Curve path;       /* closed if it is filled */
    const char *text; /* of a group: its id, or NULL */
    Point at;         /* on the baseline */
    Anchor anchor;
    Font font;
    bool bold;
    const char *group_class;
} PaintMark;

typedef struct {
    double width, height;
    VEC(PaintMark) marks;
} Painting;

/* Where a layout goes on a page: the top left corner of its bounds, and its magnification. */
typedef struct {
    Point corner;
    double scale;
} Placement;

void paint_text(Painting *painting, const char *text, Point at, Anchor anchor, Font font,
                Colour colour);
void paint_box(Painting *painting, Box box, double corner, Colour fill);
/* With `ids`, node and edge number 3 are groups with the ids n3 and e3, for a web page to light. */
void paint_diagram(Painting *painting, const Diagram *diagram, const Layout *layout,
                   Placement placement, bool ids);
void painting_magnify(Painting *painting, double factor);
/* A page that holds just the diagram, with ids. */
Painting painting_of(const Diagram *diagram, const Layout *layout);

/* The edges that are drawn, in order: a lit one after those that it must cover. Of the implied
 * edges of a state, which share a stub, only the last has to be drawn. */
Ids painting_order(const Diagram *diagram, bool every_stub);
/* Whether a note is drawn: a legend appears with the first stub. */
bool note_is_shown(const Diagram *diagram, const PlacedNote *note);

/* An <svg> element. */
void put_svg(Buffer *out, const Painting *painting);
/* As text or as the value of an attribute, in XML and HTML. */
const char *xml_text(const char *text);
/* "png" of one page, or "pdf" of any number. This runs the helper. */
Buffer painted_file(const Painting *pages, size_t count, const char *format);

#endif
