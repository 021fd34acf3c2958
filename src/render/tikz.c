#include "render/tikz.h"

#include "render/dot.h"
#include "text/spelling.h"

#include <math.h>
#include <string.h>

/* TeX cannot measure more than about 5.7 metres. */
enum { POINTS_PER_CM = 28, LONGEST_SIDE = 9000 };

static const char *math_symbol(Letter letter) {
    static const struct {
        Letter letter;
        const char *command;
    } symbols[] = {{0x3B5, "\\varepsilon"},
                   {0x3A3, "\\Sigma"},
                   {0x22A2, "\\vdash"},
                   {0x22A3, "\\dashv"},
                   {0x21B5, "\\hookleftarrow"},
                   {0x2026, "\\ldots"},
                   {0x2227, "\\wedge"},
                   {0x2192, "\\to"},
                   {0x22A5, "\\bot"}};
    for (size_t i = 0; i < COUNT_OF(symbols); i++)
        if (symbols[i].letter == letter)
            return symbols[i].command;
    return NULL;
}

/* In typewriter type, which has every ASCII letter. What pdflatex has no glyph for is spelt out. */
static void put_tex(Buffer *out, const char *text) {
    for (size_t i = 0; text[i] != '\0';) {
        const Letter letter = utf8_next(text, &i);
        const bool accented = letter >= 0xC0 && letter <= 0xFF &&
                              strchr("\xD0\xD7\xDE\xF0\xF7\xFE", (int)letter) == NULL;
        if (math_symbol(letter) != NULL)
            putf(out, "${%s}$", math_symbol(letter));
        else if (letter == 0x2423 ||
                 (letter < 0x80 && strchr("\\{}$&#^_%~\"<>|`", (int)letter) != NULL))
            putf(out, "\\symbol{%u}", letter == 0x2423 ? ' ' : letter);
        else if (accented)
            putf(out, "\\textrm{%.2s}", text + i - 2);
        else if (letter < 0x80)
            put_char(out, (char)letter);
        else
            putf(out, "{\\tiny U+%04X}", letter);
    }
}

static void put_point(Buffer *out, Point point) {
    putf(out, "(%.2f,%.2f)", point.x / POINTS_PER_CM, point.y / POINTS_PER_CM);
}

static void put_node(Buffer *out, const DiagramNode *node, size_t index, Point centre) {
    static const char *const shapes[] = {"state", "box", "plain", "point"};
    putf(out, "  \\node[%s%s%s%s] (n%zu) at ",
         node->shape == SHAPE_CIRCLE && text_width(node->label) > 5 ? "box" : shapes[node->shape],
         node->start ? ", initial" : "", node->final ? ", accepting" : "",
         node->emphasis == EMPHASIS_LIT     ? ", active"
         : node->emphasis == EMPHASIS_FAINT ? ", faint"
                                            : "",
         index);
    put_point(out, centre);
    put(out, " {");
    put_tex(out, abbreviated(node->label, 32));
    if (node->detail != NULL) {
        put(out, "\\\\{\\scriptsize ");
        put_tex(out, abbreviated(node->detail, 48));
        put_char(out, '}');
    }
    put(out, "};\n");
}

/* How far a point lies to the left of the line between two others. */
static double leftness(Point from, Point to, Point point) {
    return ((to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x)) /
           MAX(hypot(to.x - from.x, to.y - from.y), 1e-9);
}

/* The angle of a `bend left` that looks like the curve, or NAN if none does. Those are what a
 * person can edit, since they follow their nodes. */
static double bend_of(const PlacedEdge *edge, Point from, Point to) {
    double left = 0;
    double right = 0;
    for (size_t i = 0; i + 3 < edge->curve.count; i += 3) {
        const Point *p = edge->curve.at + i;
        const Point middle = {(p[0].x + 3 * p[1].x + 3 * p[2].x + p[3].x) / 8,
                              (p[0].y + 3 * p[1].y + 3 * p[2].y + p[3].y) / 8};
        const double offsets[] = {leftness(from, to, middle), leftness(from, to, p[3])};
        left = MAX(left, MAX(offsets[0], offsets[1]));
        right = MAX(right, -MIN(offsets[0], offsets[1]));
    }
    const double length = hypot(to.x - from.x, to.y - from.y);
    const double height = left > right ? left : -right;
    if (MIN(left, right) > 4 || (length > 220 && fabs(height) > 4) ||
        fabs(height) > 0.33 * length + 6)
        return NAN;
    return fabs(height) < 3
               ? 0
               : asin(MAX(MIN(height / (0.2 * length + 12), 0.95), -0.95)) * 180 / M_PI;
}

static void put_edge(Buffer *out, const Diagram *diagram, const Layout *layout, size_t index) {
    const DiagramEdge *edge = &diagram->edges.at[index];
    const PlacedEdge *placed = &layout->edges[index];
    const Point from = layout->nodes[edge->from].centre;
    const Point to = layout->nodes[edge->to].centre;
    const bool placed_label = diagram->grid && *edge->label != '\0';
    const double bend = edge->from == edge->to ? 0 : placed_label ? NAN : bend_of(placed, from, to);
    putf(out, "  \\draw[%s%s] (n%u) ",
         edge->stroke == STROKE_EPSILON     ? "epsilon"
         : edge->stroke != STROKE_OPERATION ? "letter"
         : edge->colour == NO_ID            ? "operation=ink"
                                            : textf("operation=var%u", edge->colour % 4),
         edge->emphasis == EMPHASIS_LIT     ? ", taken"
         : edge->emphasis == EMPHASIS_FAINT ? ", faint"
                                            : "",
         edge->from);
    if (isnan(bend)) {
        for (size_t i = 1; i + 2 < placed->curve.count; i += 3) {
            put(out, "\n    .. controls ");
            put_point(out, placed->curve.at[i]);
            put(out, " and ");
            put_point(out, placed->curve.at[i + 1]);
            put(out, " .. ");
            put_point(out, placed->curve.at[i + 2]);
        }
        putf(out, " -- (n%u) node at ", edge->to);
        put_point(out, placed->label);
    } else {
        putf(out, "to%s node[auto%s]",
             edge->from == edge->to ? "[loop above]"
             : bend == 0            ? ""
                         : textf("[bend %s=%.0f]", bend > 0 ? "left" : "right", fabs(bend)),
             edge->from != edge->to &&
                     (bend < 0 || (bend == 0 && leftness(from, to, placed->label) < 0))
                 ? ", swap"
                 : "");
    }
    put(out, " {");
    put_tex(out, picture_label(edge->label));
    put(out, isnan(bend) ? "};\n" : textf("} (n%u);\n", edge->to));
}

Buffer tikz_document(const Diagram *diagram, const Layout *layout) {
    double extent = 1;
    for (size_t i = 0; i < diagram->nodes.count; i++)
        extent = MAX(extent, MAX(fabs(layout->nodes[i].centre.x), fabs(layout->nodes[i].centre.y)));
    const double scale = MIN(1, LONGEST_SIDE / extent);
    Buffer out = {0};
    put(&out,
        "% Drawn by spanlab. Compile it with pdflatex, or copy the colours and the tikzpicture.\n"
        "\\IfFileExists{standalone.cls}{\\documentclass[border=4pt]{standalone}}{\\documentclass{"
        "article}}\n"
        "\\usepackage{tikz}\n"
        "\\usetikzlibrary{automata, arrows.meta}\n"
        "\\definecolor{ink}{HTML}{39424E}\n"
        "\\definecolor{paper}{HTML}{F6F8FA}\n"
        "\\definecolor{active}{HTML}{FFE680}\n");
    for (uint32_t var = 0; var < 4; var++)
        putf(&out, "\\definecolor{var%u}{HTML}{%s}\n", var, variable_colour(var));
    putf(&out,
         "\\begin{document}\n"
         "\\begin{tikzpicture}[x=%.3fcm, y=%.3fcm, font=\\ttfamily%s, >={Stealth[length=5pt]}, "
         "initial text=,\n",
         scale, scale, diagram->grid ? "\\scriptsize" : "");
    put(&out, "    every state/.style={draw=ink, fill=paper, minimum size=25pt, inner sep=1pt, "
              "align=center},\n"
              "    box/.style={state, rectangle, rounded corners, inner sep=4pt},\n"
              "    point/.style={state, minimum size=9pt}, plain/.style={inner sep=0pt},\n"
              "    active/.style={fill=active, very thick}, faint/.style={opacity=0.45},\n"
              "    letter/.style={->, ink}, epsilon/.style={->, ink!60}, operation/.style={->, "
              "thick, #1},\n"
              "    taken/.style={very thick}]\n");
    for (size_t i = 0; i < diagram->nodes.count; i++)
        put_node(&out, &diagram->nodes.at[i], i, layout->nodes[i].centre);
    for (size_t i = 0; i < diagram->edges.count; i++)
        put_edge(&out, diagram, layout, i);
    if (diagram->caption != NULL) {
        put(&out, "  \\node[below] at (current bounding box.south) {");
        put_tex(&out, diagram->caption);
        put(&out, "};\n");
    }
    put(&out, "\\end{tikzpicture}\n\\end{document}\n");
    return out;
}
