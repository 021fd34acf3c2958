#include "picture/tikz.h"

#include "picture/grid.h"
#include "picture/tex.h"

/* What Beamer's default theme leaves under a frame's title, at 4:3 and at 16:9. */
enum { FRAME_WIDTH = 304, WIDE_FRAME_WIDTH = 394, FRAME_HEIGHT = 205 };
/* TeX cannot measure more than about 5.7 metres. */
enum { LONGEST_SIDE = 9000 };

static const struct {
    const char *name;
    Colour colour;
} named_colours[] = {{"text", COLOUR_TEXT},       {"ink", COLOUR_INK},     {"quiet", COLOUR_QUIET},
                     {"epsilon", COLOUR_EPSILON}, {"faint", COLOUR_FAINT}, {"paper", COLOUR_PAPER},
                     {"title", COLOUR_TITLE},     {"lit", COLOUR_LIT},     {"cited", COLOUR_CITED}};
enum { VARIABLE_COLOURS = 4 };

void put_tikz_colours(Buffer *out) {
    for (size_t i = 0; i < COUNT_OF(named_colours); i++)
        putf(out, "\\definecolor{span%s}{HTML}{%06X}%%\n", named_colours[i].name,
             named_colours[i].colour);
    for (uint32_t var = 0; var < VARIABLE_COLOURS; var++)
        putf(out, "\\definecolor{spanvar%u}{HTML}{%06X}%%\n", var, variable_colour(var));
}

const char *tikz_colour(Colour colour) {
    for (size_t i = 0; i < COUNT_OF(named_colours); i++)
        if (named_colours[i].colour == colour)
            return textf("span%s", named_colours[i].name);
    for (uint32_t var = 0; var < VARIABLE_COLOURS; var++)
        if (variable_colour(var) == colour)
            return textf("spanvar%u", var);
    return textf("{rgb,255:red,%u;green,%u;blue,%u}", colour >> 16, colour >> 8 & 0xFF,
                 colour & 0xFF);
}

const char *tikz_point(Point point) {
    return textf("(%s,%s)", decimal(point.x), decimal(point.y));
}

const char *tex_font(Font font) {
    return textf("\\fontsize{%s}{%s}%s", decimal(font.size), decimal(1.1 * font.size),
                 font.face == FACE_TEX_MONO ? "\\ttfamily" : "\\sffamily");
}

static const char *text_in(const char *text, Font font) {
    return font.face == FACE_TEX_LABEL ? tex_label(text) : tex_text(text, false);
}

typedef struct {
    Buffer *out;
    const Diagram *diagram;
    const Layout *layout;
    double line; /* the width of a plain one, since TikZ does not scale that */
} TikzWriter;

static void put_styles(const TikzWriter *writer, Placement placement) {
    const Theme *theme = &writer->layout->theme;
    const Box bounds = writer->layout->bounds;
    const Point origin =
        point_moved(placement.corner, (Point){bounds.left, bounds.top}, -placement.scale);
    putf(writer->out,
         "  \\begin{scope}[shift={%s}, scale=%s, transform shape, >=latex, line width=%sbp,\n"
         "      every node/.style={inner sep=0pt, outer sep=0pt}, font=%s,\n"
         "      state/.style={draw=spanink, fill=spanpaper, text=spantext, text height=0.66em, "
         "text depth=0pt},\n"
         "      accepting/.style={double distance=%sbp},\n"
         "      symbol/.style={anchor=base},\n"
         "      stub/.style={dash pattern=on %sbp off %sbp}]\n",
         tikz_point(origin), decimal(placement.scale), decimal(writer->line),
         tex_font(theme->state), decimal(theme->ring * placement.scale - writer->line),
         decimal(2 * writer->line), decimal(2 * writer->line));
}

/* A double line has the two outlines on either side of the shape's own. */
static const char *shape_options(const PlacedNode *placed, double inset, double scale) {
    const double width = placed->width - 2 * inset;
    const double height = placed->height - 2 * inset;
    if (2 * placed->corner + 0.01 >= MAX(placed->width, placed->height))
        return textf("circle, minimum size=%sbp", decimal(width));
    return textf("rounded corners=%sbp, minimum width=%sbp, minimum height=%sbp",
                 decimal((placed->corner - inset) * scale), decimal(width), decimal(height));
}

static void put_node(const TikzWriter *writer, size_t index) {
    Buffer *out = writer->out;
    const DiagramNode *node = &writer->diagram->nodes.at[index];
    const PlacedNode *placed = &writer->layout->nodes[index];
    const Theme *theme = &writer->layout->theme;
    const Ink ink = node_ink(node);
    put(out, "    \\node[");
    if (node->shape != SHAPE_TEXT) {
        const double inset = node->final ? theme->ring / 2 : 0;
        putf(out, "state, %s", shape_options(placed, inset, writer->line / theme->line));
        if (ink.line != COLOUR_INK)
            putf(out, ", draw=%s", tikz_colour(ink.line));
        if (ink.fill != COLOUR_PAPER)
            putf(out, ", fill=%s", tikz_colour(ink.fill));
        if (node->final)
            putf(out, ", accepting, double=%s", tikz_colour(ink.fill));
        else if (ink.width != 1)
            putf(out, ", line width=%sbp", decimal(ink.width * writer->line));
    }
    const NodeLines lines = node_lines(node, theme, placed->centre);
    /* Several lines are set apart from the outline, so that they cannot make it larger. */
    const bool holds_text = lines.count == 1 && node->shape != SHAPE_TEXT;
    if (holds_text && ink.text != COLOUR_TEXT)
        putf(out, ", text=%s", tikz_colour(ink.text));
    putf(out, "] (n%zu) at %s {%s};\n", index, tikz_point(placed->centre),
         holds_text ? text_in(lines.at[0].text, lines.at[0].font) : "");
    for (size_t i = 0; i < lines.count && !holds_text; i++) {
        const NodeLine line = lines.at[i];
        putf(out, "    \\node[symbol, text=%s] at %s {%s};\n",

             tikz_colour(i == 0 ? ink.text : COLOUR_INK), tikz_point(line.anchor),
             text_in(line.text, line.font));
    }
}

static bool is_straight(const Point *segment) {
    return point_distance(segment[1], point_between(segment[0], segment[3], 1.0 / 3)) < 0.05 &&
           point_distance(segment[2], point_between(segment[0], segment[3], 2.0 / 3)) < 0.05;
}

static void put_route(Buffer *out, const PlacedEdge *edge) {
    const Curve *curve = &edge->curve;
    put(out, tikz_point(curve->at[0]));
    for (size_t i = 0; i + 3 < curve->count; i += 3) {
        const Point *segment = curve->at + i;
        if (!is_straight(segment))
            putf(out, " .. controls %s and %s .. %s", tikz_point(segment[1]),
                 tikz_point(segment[2]), tikz_point(segment[3]));
        else if (i + 4 < curve->count)
            putf(out, " -- %s", tikz_point(segment[3]));
    }
    putf(out, " -- %s", tikz_point(edge->tip));
}

static void put_arrow(const TikzWriter *writer, const PlacedEdge *placed, const DiagramEdge *edge) {
    Buffer *out = writer->out;
    const Ink ink = edge_ink(edge);
    putf(out, "    \\draw[->, draw=%s", tikz_colour(ink.line));
    if (ink.width != 1) /* TikZ's arrowheads grow with the line, so it grows less here */
        putf(out, ", line width=%sbp", decimal((1 + ink.width) / 2 * writer->line));
    put(out, edge->implied ? ", stub] " : "] ");
    put_route(out, placed);
    const char *label = shown_edge_label(edge);
    if (*label != '\0')
        putf(out, "\n      node[symbol, text=%s] at %s {%s}", tikz_colour(ink.text),
             tikz_point(placed->label), text_in(label, writer->layout->theme.label));
    put(out, ";\n");
}

static void put_glows(const TikzWriter *writer, const Ids *order) {
    const Layout *layout = writer->layout;
    for (size_t i = 0; i < order->count; i++) {
        const Colour glow = edge_ink(&writer->diagram->edges.at[order->at[i]]).fill;
        if (glow == NO_COLOUR)
            continue;
        putf(writer->out, "    \\draw[%s, line width=%sbp] ", tikz_colour(glow),
             decimal(GLOW_WIDTH * writer->line));
        put_route(writer->out, &layout->edges[order->at[i]]);
        put(writer->out, ";\n");
    }
    for (size_t i = 0; i < writer->diagram->nodes.count; i++) {
        const Colour glow = node_glow(&writer->diagram->nodes.at[i]);
        const double margin = GLOW_WIDTH * layout->theme.line * 0.7;
        if (glow != NO_COLOUR)
            putf(writer->out, "    \\node[fill=%s, %s] at %s {};\n", tikz_colour(glow),
                 shape_options(&layout->nodes[i], -margin, writer->line / layout->theme.line),
                 tikz_point(layout->nodes[i].centre));
    }
}

static void put_notes(const TikzWriter *writer) {
    const Layout *layout = writer->layout;
    for (size_t i = 0; i < layout->notes.count; i++) {
        const PlacedNote *note = &layout->notes.at[i];
        if (!note_is_shown(writer->diagram, note))
            continue;
        if (note->after_stub) {
            const PlacedEdge sample = sample_stub(&layout->theme, note);
            put_arrow(writer, &sample, &(DiagramEdge){.implied = true});
        }
        putf(writer->out, "    \\node[anchor=base west, text=%s] at %s {%s};\n",
             tikz_colour(note->of_legend ? COLOUR_TEXT : COLOUR_QUIET), tikz_point(note->start),
             text_in(note->text, layout->theme.small));
    }
}

void put_tikz_diagram(Buffer *out, const Diagram *diagram, const Layout *layout,
                      Placement placement) {
    const TikzWriter writer = {out, diagram, layout, layout->theme.line * placement.scale};
    const Ids order = painting_order(diagram, false);
    put_styles(&writer, placement);
    put_glows(&writer, &order);
    EACH (index, order)
        put_arrow(&writer, &layout->edges[*index], &diagram->edges.at[*index]);
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        if (diagram->nodes.at[i].emphasis == EMPHASIS_ABSENT)
            continue;
        if (diagram->nodes.at[i].start) {
            const PlacedEdge arrow = start_arrow(&layout->theme, &layout->nodes[i]);
            put_arrow(&writer, &arrow, &(DiagramEdge){.label = ""});
        }
        put_node(&writer, i);
    }
    put_notes(&writer);
    put(out, "  \\end{scope}\n");
}

/* TeX's point is a little smaller than PDF's, so this is the scale at which type has its full size.
 */
static const double least_scale = 1.01;
static const double largest_scale = 1.37; /* the type of Beamer's own text */

/* The best of those that fit without being shrunk, or NULL. */
static const Layout *fitting_layout(const Layouts *layouts, double width) {
    Layouts fitting = {0};
    for (size_t i = 0; i < layouts->count; i++)
        if (layout_scale(layouts->at[i], width, FRAME_HEIGHT) >= least_scale)
            PUSH(fitting, layouts->at[i]);
    return fitting.count == 0 ? NULL : best_layout(&fitting, width, FRAME_HEIGHT, 1.1);
}

/* Roomy, unless only a tight one fits a frame, or fits it in one row. A grid is replaced by its
 * bands. */
static const Layout *frame_layout(const Diagram **diagram) {
    const Theme roomy_theme = slide_theme(true, false);
    const Theme tight_theme = slide_theme(true, true);
    if ((*diagram)->grid) {
        *diagram = grid_in_bands(*diagram, &tight_theme, FRAME_WIDTH / least_scale);
        return layout_grid(*diagram, &tight_theme);
    }
    const Layouts roomy = layouts_of(*diagram, &roomy_theme);
    const Layout *layout = fitting_layout(&roomy, FRAME_WIDTH);
    enum { MOST_NODES_IN_A_FRAME = 200 };
    if (layout != NULL && layout->tangle == 0)
        return layout;
    if ((*diagram)->nodes.count > MOST_NODES_IN_A_FRAME)
        return best_layout(&roomy, FRAME_WIDTH, FRAME_HEIGHT, 1);
    const Layouts tight = layouts_of(*diagram, &tight_theme);
    const Layout *tighter = fitting_layout(&tight, FRAME_WIDTH);
    if (layout == NULL || (tighter != NULL && tighter->tangle == 0))
        layout = tighter;
    if (layout == NULL)
        layout = fitting_layout(&tight, WIDE_FRAME_WIDTH);
    return layout != NULL ? layout : best_layout(&tight, FRAME_WIDTH, FRAME_HEIGHT, 1);
}

static void note_size(const Diagram *diagram, const Layout *layout) {
    const double points_a_centimetre = 72 / 2.54;
    if (layout_scale(layout, WIDE_FRAME_WIDTH, FRAME_HEIGHT) >= least_scale)
        task_note("at %d pt this picture needs a wide Beamer frame: aspectratio=169", SLIDE_TYPE);
    else
        task_note("at %d pt this picture is %.0f by %.0f cm, more than a Beamer frame holds%s",
                  SLIDE_TYPE, box_width(layout->bounds) / points_a_centimetre,
                  box_height(layout->bounds) / points_a_centimetre,
                  diagram->grid ? "; add `, (i,j)` for a part of it" : "");
}

Buffer tikz_document(const Diagram *diagram) {
    const Layout *layout = frame_layout(&diagram);
    const double fitting_scale = floor(100 * layout_scale(layout, FRAME_WIDTH, FRAME_HEIGHT)) / 100;
    if (fitting_scale < least_scale)
        note_size(diagram, layout);
    double scale = MIN(MAX(fitting_scale, least_scale), largest_scale);
    scale = MIN(scale, layout_scale(layout, LONGEST_SIDE, LONGEST_SIDE));
    Buffer out = {0};
    put(&out,
        "% Drawn by spanlab. Compile it with pdflatex, or load the packages tikz and standalone\n"
        "% in your own document and \\input it.\n"
        "\\documentclass[border=4pt]{standalone}\n"
        "\\usepackage{tikz}\n"
        "\\begin{document}%\n"
        "\\begin{tikzpicture}[x=1bp, y=-1bp]\n");
    put_tikz_colours(&out);
    const Point size = {scale * box_width(layout->bounds), scale * box_height(layout->bounds)};
    putf(&out, "  \\useasboundingbox (0,0) rectangle %s;\n", tikz_point(size));
    put_tikz_diagram(&out, diagram, layout, (Placement){.scale = scale});
    put(&out, "\\end{tikzpicture}%\n\\end{document}\n");
    return out;
}
