#include "picture/dot.h"

#include "picture/diagram.h"
#include "syntax/lexer.h"
#include "text/spelling.h"

#include <string.h>

#define FONT "fontname=\"DejaVu Sans,sans-serif\""

enum { POINTS_AN_INCH = 72 };

/* Inside quotes. Graphviz cannot read a string of 16 kB, so a long one is a sum of pieces. */
static void put_escaped_text(Buffer *out, const char *text) {
    enum { LONGEST_PIECE = 1000 };
    size_t piece_start = 0;
    for (size_t i = 0; text[i] != '\0'; i++) {
        if (i - piece_start >= LONGEST_PIECE && !utf8_is_continuation((uint8_t)text[i])) {
            put(out, "\" +\n    \"");
            piece_start = i;
        }
        if (text[i] == '"' || text[i] == '\\')
            put_char(out, '\\');
        put_char(out, text[i]);
        if (text[i] == '&')
            put(out, "amp;");
    }
}

static void put_attribute(Buffer *out, const char *name, const char *value) {
    putf(out, " %s=\"", name);
    put_escaped_text(out, value);
    put_char(out, '"');
}

/* A state's own name where that is safe, and a number otherwise. */
static const char *node_id(const Diagram *diagram, size_t index) {
    enum { LONGEST_ID = 99 };
    const char *name = diagram->nodes.at[index].name;
    if (name != NULL && *name != '\0' && strlen(name) <= LONGEST_ID && is_name(textf("_%s", name)))
        return textf("\"%s\"", name);
    return textf("\"node %zu\"", index);
}

/* A long subset is broken after its commas. */
static void put_detail(Buffer *out, const char *detail) {
    enum { LONGEST_WHOLE = 24, SHORTEST_LINE = 16 };
    while (*detail != '\0') {
        const char *comma = NULL;
        if (strlen(detail) > LONGEST_WHOLE && *detail != '"')
            comma = strstr(detail + SHORTEST_LINE, ", q");
        const size_t length = comma == NULL ? strlen(detail) : (size_t)(comma - detail) + 1;
        put(out, "\\n");
        put_escaped_text(out, text_copy(detail, length));
        detail += length + strspn(detail + length, " ");
    }
}

static void put_shape(Buffer *out, const DiagramNode *node) {
    enum { WIDEST_IN_A_CIRCLE = 5 };
    if (node->shape == SHAPE_TEXT) {
        put(out, " shape=plain style=\"\"");
        return;
    }
    if (node->shape == SHAPE_CIRCLE && text_width(node->label) <= WIDEST_IN_A_CIRCLE) {
        if (node->final)
            put(out, " shape=doublecircle");
        return;
    }
    if (node->shape == SHAPE_DOT)
        put(out, " width=0.14 fixedsize=true");
    else if (node->shape == SHAPE_BOX)
        put(out, " shape=box style=\"filled,rounded\" height=0.36 margin=\"0.1,0.05\"");
    else
        put(out, " shape=ellipse height=0.4 margin=\"0.04,0.02\"");
    if (node->final)
        put(out, " peripheries=2");
}

/* Only what differs from the graph's defaults. */
static void put_ink(Buffer *out, Ink ink) {
    if (ink.line != COLOUR_INK)
        putf(out, " color=\"#%06X\"", ink.line);
    if (ink.text != COLOUR_TEXT)
        putf(out, " fontcolor=\"#%06X\"", ink.text);
    if (ink.width != 1)
        putf(out, " penwidth=%s", decimal(ink.width));
}

static void put_node(Buffer *out, const Diagram *diagram, const Layout *layout, size_t index) {
    const DiagramNode *node = &diagram->nodes.at[index];
    const char *id = node_id(diagram, index);
    putf(out, "  %s [label=\"", id);
    put_escaped_text(out, node->label);
    if (node->detail != NULL)
        put_detail(out, node->detail);
    put_char(out, '"');
    if (node->name != NULL && !text_equal(textf("\"%s\"", node->name), id))
        put_attribute(out, "spanlab_name", quoted(node->name));
    put_shape(out, node);
    const Ink ink = node_ink(node);
    put_ink(out, ink);
    if (ink.fill != COLOUR_PAPER)
        putf(out, " fillcolor=\"#%06X\"", ink.fill);
    if (layout != NULL)
        putf(out, " pos=\"%s,%s\"", decimal(layout->nodes[index].centre.x),
             decimal(-layout->nodes[index].centre.y));
    put(out, "]\n");
}

static void put_start_arrow(Buffer *out, size_t index, const char *id) {
    putf(out,
         "  \"start %zu\" [shape=none style=\"\" label=\"\" width=0 height=0 margin=0]\n"
         "  \"start %zu\" -> %s [weight=20]\n",
         index, index, id);
}

static void put_edge(Buffer *out, const Diagram *diagram, const DiagramEdge *edge, EdgeRole role) {
    putf(out, "  %s -> %s [label=\"", node_id(diagram, edge->from), node_id(diagram, edge->to));
    put_escaped_text(out, edge->label);
    put_char(out, '"');
    put_ink(out, edge_ink(edge));
    if (edge->stroke == STROKE_EPSILON)
        put(out, " fontsize=11");
    if (edge->loose || role == ROLE_BACK || role == ROLE_STUB)
        put(out, " weight=1");
    if (*edge->label == '\0')
        put(out, " minlen=2");
    put(out, "]\n");
}

/* `attribute` and `value`, unless NULL, go on the graph. */
static Buffer exported(const Diagram *diagram, const Layout *layout, const char *attribute,
                       const char *value) {
    Buffer out = {0};
    putf(&out,
         "digraph spanlab {\n"
         "  graph [rankdir=LR bgcolor=white pad=0.15 nodesep=0.3 ranksep=0.2 " FONT
         " spanlab_format=%d",
         DOT_FORMAT);
    if (attribute != NULL)
        put_attribute(&out, attribute, value);
    putf(&out,
         "]\n"
         "  node [shape=circle style=filled fillcolor=\"#%06X\" color=\"#%06X\" fontsize=11 "
         "width=0.36 margin=0.02 " FONT "]\n"
         "  edge [color=\"#%06X\" fontsize=13 arrowsize=0.65 weight=8 " FONT "]\n",
         COLOUR_PAPER, COLOUR_INK, COLOUR_INK);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        put_node(&out, diagram, layout, i);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        if (diagram->nodes.at[i].start)
            put_start_arrow(&out, i, node_id(diagram, i));
    const EdgeRole *roles = edge_roles(diagram, false);
    for (size_t i = 0; i < diagram->edges.count; i++)
        put_edge(&out, diagram, &diagram->edges.at[i], roles[i]);
    put(&out, "}\n");
    return out;
}

Buffer diagram_dot(const Diagram *diagram, const Layout *layout) {
    return exported(diagram, layout, diagram->caption != NULL ? "label" : NULL, diagram->caption);
}

Buffer spanner_dot(const Spanner *spanner, bool subsets) {
    if (spanner->kind == KIND_RULES)
        return exported(rules_diagram(&spanner->rules), NULL, "spanlab_rules",
                        spanner_text(spanner));
    const Automaton *automaton = spanner_shown(spanner);
    const Diagram *diagram =
        automaton_diagram(automaton, (DiagramOptions){.subsets = subsets, .classes = true});
    return exported(diagram, NULL, automaton->stack ? "spanlab_kind" : NULL, "stack");
}

/* Whether many arrows come back to a state with a loop, and would run through that from above. */
static bool is_crowded(const Diagram *diagram, const EdgeRole *roles, uint32_t node) {
    enum { MANY = 6 };
    bool loops = false;
    size_t returns = 0;
    for (size_t i = 0; i < diagram->edges.count; i++) {
        if (diagram->edges.at[i].to != node)
            continue;
        if (roles[i] == ROLE_LOOP)
            loops = true;
        if (roles[i] == ROLE_BACK)
            returns++;
    }
    return loops && returns >= MANY;
}

static const char *inches(double points) {
    return decimal(points / POINTS_AN_INCH);
}

/* Graphviz's arrowheads are 10 points long at an arrowsize of 1. */
Buffer dot_for_layout(const Diagram *diagram, const Layout *sized, bool by_force) {
    const Theme *theme = &sized->theme;
    Buffer out = {0};
    putf(&out,
         "digraph {\n  graph [rankdir=LR nodesep=%s ranksep=%s%s]\n"
         "  node [fixedsize=true label=\"\"]\n"
         "  edge [fontsize=%s arrowsize=%s fontname=\"DejaVu Sans%s\"]\n",
         inches(0.75 * theme->shortest_edge), inches(0.5 * theme->shortest_edge),
         by_force ? " overlap=prism sep=\"+14\" K=0.9 start=1" : "", decimal(theme->label.size),
         decimal(theme->arrowhead / 10), theme->label.face == FACE_SANS ? "" : " Mono");
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const PlacedNode *node = &sized->nodes[i];
        putf(&out, "  %zu [id=n%zu shape=%s width=%s height=%s]\n", i, i,
             2 * node->corner < MAX(node->width, node->height) ? "box" : "circle",
             inches(node->width), inches(node->height));
        if (diagram->nodes.at[i].start)
            put_start_arrow(&out, i, textf("%zu", i));
    }
    const EdgeRole *roles = edge_roles(diagram, false);
    for (size_t i = 0; i < diagram->edges.count; i++) {
        static const unsigned weights[] = {[ROLE_SPINE] = 16,
                                           [ROLE_BRANCH] = 6,
                                           [ROLE_SKIP] = 2,
                                           [ROLE_BACK] = 1,
                                           [ROLE_LOOP] = 1};
        const DiagramEdge *edge = &diagram->edges.at[i];
        if (edge->implied)
            continue;
        putf(&out, "  %u -> %u [id=e%zu weight=%u", edge->from, edge->to, i,
             by_force ? 1 : weights[roles[i]]);
        put_attribute(&out, "label", shown_edge_label(edge));
        if (!by_force && roles[i] == ROLE_BACK && is_crowded(diagram, roles, edge->to))
            put(&out, " headport=s");
        put(&out, *edge->label == '\0' ? " minlen=2]\n" : "]\n");
    }
    put(&out, "}\n");
    return out;
}
