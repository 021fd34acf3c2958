#include "render/dot.h"

#include "render/diagram.h"
#include "syntax/lexer.h"
#include "text/spelling.h"

#include <string.h>

#define FONT "fontname=\"DejaVu Sans,sans-serif\""

typedef struct {
    Buffer out;
    const Diagram *diagram;
    const Layout *layout;
    bool exporting, in_ranks;
    const char **ids;
    const bool *back;
} Writer;

const char *variable_colour(uint32_t var) {
    static const char *const colours[] = {"0072B2", "C04F00", "007A5A", "332288"};
    return var == NO_ID ? "39424E" : colours[var % COUNT_OF(colours)];
}

const char *picture_label(const char *label) {
    return abbreviated(label, 64);
}

/* A long string is written in pieces, since Graphviz cannot read one of 16 kB. */
static void put_escaped_text(Buffer *out, const char *text) {
    for (size_t i = 0, piece = 0; text[i] != '\0'; i++, piece++) {
        if (piece >= 1000 && !utf8_is_continuation((uint8_t)text[i])) {
            put(out, "\" +\n    \"");
            piece = 0;
        }
        if (text[i] == '"' || text[i] == '\\')
            put_char(out, '\\');
        put_char(out, text[i]);
        put(out, text[i] == '&' ? "amp;" : "");
    }
}

static void put_attribute(Buffer *out, const char *name, const char *value) {
    putf(out, " %s=\"", name);
    put_escaped_text(out, value);
    put_char(out, '"');
}

/* Breaks a long second line after its commas. */
static void put_detail(const Writer *writer, Buffer *out, const char *detail) {
    detail = writer->exporting ? detail : abbreviated(detail, 120);
    while (*detail != '\0') {
        const char *comma =
            strlen(detail) > 24 && *detail != '"' ? strstr(detail + 16, ", q") : NULL;
        const size_t length = comma == NULL ? strlen(detail) : (size_t)(comma - detail) + 1;
        put(out, "\\n");
        put_escaped_text(out, text_copy(detail, length));
        detail += length + (comma != NULL);
    }
}

static void put_node(Writer *writer, size_t index) {
    const DiagramNode *node = &writer->diagram->nodes.at[index];
    Buffer *out = &writer->out;
    putf(out, "  %s [label=\"", writer->ids[index]);
    put_escaped_text(out, writer->exporting ? node->label : abbreviated(node->label, 32));
    if (node->detail != NULL)
        put_detail(writer, out, node->detail);
    put_char(out, '"');
    if (!writer->exporting)
        putf(out, " id=n%zu tooltip=\" \"", index);
    else if (node->name != NULL && !text_equal(textf("\"%s\"", node->name), writer->ids[index]))
        put_attribute(out, "spanlab_name", quoted(node->name));
    if (node->shape == SHAPE_TEXT)
        putf(out, " shape=plain style=\"\"%s",
             node->emphasis == EMPHASIS_FAINT ? " fontcolor=\"#6E7781\" fontsize=9"
                                              : " fontsize=13");
    else if (node->shape == SHAPE_DOT)
        putf(out, " width=0.14 fixedsize=true%s", node->final ? " peripheries=2" : "");
    else if (node->shape == SHAPE_BOX)
        putf(out, " shape=box style=\"filled,rounded\" height=0.36 margin=\"0.1,0.05\"%s",
             node->final ? " peripheries=2" : "");
    else if (text_width(node->label) > 5)
        putf(out, " shape=ellipse height=0.4 margin=\"0.04,0.02\"%s",
             node->final ? " peripheries=2" : "");
    else if (node->final)
        put(out, " shape=doublecircle");
    if (node->emphasis == EMPHASIS_LIT)
        putf(out, " fillcolor=\"#FFE680\" penwidth=%s", node->shape == SHAPE_DOT ? "1.6" : "2.4");
    else if (node->emphasis == EMPHASIS_FAINT && node->shape != SHAPE_TEXT)
        put(out, " color=\"#AFB8C1\" fontcolor=\"#6E7781\"");
    if (writer->layout != NULL)
        putf(out, " pos=\"%.1f,%.1f\"", writer->layout->nodes[index].centre.x,
             writer->layout->nodes[index].centre.y);
    put(out, "]\n");
}

static void put_start_arrow(Writer *writer, size_t index) {
    Buffer *out = &writer->out;
    putf(out, "  \"start %zu\" [shape=none style=\"\" label=\"\" width=0 height=0 margin=0", index);
    if (writer->layout == NULL) {
        putf(out, "]\n  \"start %zu\" -> %s [weight=20]\n", index, writer->ids[index]);
        return;
    }
    const PlacedNode *node = &writer->layout->nodes[index];
    const double x = node->centre.x - node->width / 2;
    const double y = node->centre.y;
    putf(out,
         " pos=\"%.1f,%.1f\"]\n  \"start %zu\" -> %s [pos=\"e,%.1f,%.1f %.1f,%.1f %.1f,%.1f "
         "%.1f,%.1f %.1f,%.1f\"]\n",
         x - 18, y, index, writer->ids[index], x, y, x - 18, y, x - 14, y, x - 10, y, x - 6.5, y);
}

static void put_edge_style(Buffer *out, const DiagramEdge *edge, bool grid) {
    const bool faint = edge->emphasis == EMPHASIS_FAINT;
    if (edge->stroke == STROKE_OPERATION)
        putf(out, " color=\"#%s%s\" fontcolor=\"#%s\"", variable_colour(edge->colour),
             faint ? "80" : "", variable_colour(edge->colour));
    else if (faint)
        put(out, " color=\"#AFB8C1\"");
    else if (edge->stroke == STROKE_EPSILON && edge->emphasis != EMPHASIS_LIT)
        put(out, " color=\"#848D97\" fontcolor=\"#6E7781\"");
    if (edge->stroke == STROKE_EPSILON || grid)
        put(out, grid ? " fontsize=9 arrowsize=0.4" : " fontsize=11");
    if (edge->emphasis == EMPHASIS_LIT)
        put(out, grid ? " penwidth=1.8" : " penwidth=2.8");
    else if (edge->stroke == STROKE_OPERATION && !faint)
        put(out, " penwidth=1.6");
}

/* Whether many arrows come back to a state with a loop, and would run through that from above.
 */
static bool is_crowded(const Writer *writer, uint32_t node) {
    bool loops = false;
    size_t returns = 0;
    for (size_t i = 0; i < writer->diagram->edges.count; i++) {
        const DiagramEdge *edge = &writer->diagram->edges.at[i];
        loops |= edge->to == node && edge->from == node;
        returns += edge->to == node && writer->back[i];
    }
    return loops && returns >= 6;
}

static void put_edge(Writer *writer, size_t index) {
    const DiagramEdge *edge = &writer->diagram->edges.at[index];
    Buffer *out = &writer->out;
    putf(out, "  %s -> %s [label=\"", writer->ids[edge->from], writer->ids[edge->to]);
    put_escaped_text(out, writer->exporting ? edge->label : picture_label(edge->label));
    put_char(out, '"');
    put_edge_style(out, edge, writer->diagram->grid);
    if (!writer->exporting)
        putf(out, " id=e%zu tooltip=\" \"", index);
    if (edge->loose || writer->back[index])
        put(out, " weight=1");
    if (writer->in_ranks && writer->back[index] && is_crowded(writer, edge->to))
        put(out, " headport=s");
    if (*edge->label == '\0')
        put(out, " minlen=2");
    const PlacedEdge *placed = writer->layout == NULL ? NULL : &writer->layout->edges[index];
    if (placed != NULL && placed->curve.count > 0) {
        const double lift =
            strstr(edge->label, "␣") != NULL ? 3.5 : 0; /* it hangs below the line */
        putf(out, " lp=\"%.1f,%.1f\" pos=\"e,%.1f,%.1f", placed->label.x, placed->label.y + lift,
             placed->tip.x, placed->tip.y);
        for (size_t i = 0; i < placed->curve.count; i++)
            putf(out, "%s %.1f,%.1f", i % 256 == 255 ? "\" + \"" : "", placed->curve.at[i].x,
                 placed->curve.at[i].y);
        put_char(out, '"');
    }
    put(out, "]\n");
}

/* A state's own name where that is safe, and a number otherwise. */
static const char **node_ids(const Diagram *diagram, bool by_name) {
    const char **ids = NEW_ARRAY(const char *, diagram->nodes.count);
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const char *name = diagram->nodes.at[i].name;
        ids[i] = by_name && name != NULL && *name != '\0' && strlen(name) < 100 &&
                         is_name(textf("_%s", name))
                     ? textf("\"%s\"", name)
                     : textf("\"node %zu\"", i);
    }
    return ids;
}

static Buffer write_graph(Writer writer, const char *graph_attributes) {
    const Diagram *diagram = writer.diagram;
    Buffer *out = &writer.out;
    writer.back = diagram_back_edges(diagram);
    writer.ids = node_ids(diagram, writer.exporting);
    putf(out,
         "digraph spanlab {\n"
         "  graph [rankdir=LR bgcolor=white pad=0.15 nodesep=0.3 ranksep=0.2 " FONT "%s]\n"
         "  node [shape=circle style=filled fillcolor=\"#F6F8FA\" color=\"#39424E\" fontsize=11 "
         "width=0.36 margin=0.02 " FONT "]\n"
         "  edge [color=\"#39424E\" fontsize=13 arrowsize=0.65 weight=8 " FONT "]\n",
         graph_attributes);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        put_node(&writer, i);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        if (diagram->nodes.at[i].start)
            put_start_arrow(&writer, i);
    for (size_t i = 0; i < diagram->edges.count; i++)
        put_edge(&writer, i);
    put(out, "}\n");
    return writer.out;
}

Buffer dot_for_export(const Diagram *diagram, const char *attribute, const char *value) {
    Buffer attributes = {0};
    put(&attributes, " spanlab_format=1");
    if (attribute != NULL)
        put_attribute(&attributes, attribute, value);
    return write_graph((Writer){.diagram = diagram, .exporting = true}, buffer_text(&attributes));
}

Buffer dot_for_layout(const Diagram *diagram, bool by_force) {
    return write_graph((Writer){.diagram = diagram, .in_ranks = !by_force},
                       by_force ? " overlap=prism sep=\"+14\" K=0.9 start=1" : "");
}

Buffer dot_with_layout(const Diagram *diagram, const Layout *layout) {
    Buffer attributes = {0};
    if (diagram->caption != NULL) {
        put_attribute(&attributes, "label", diagram->caption);
        put(&attributes, " fontsize=11 fontcolor=\"#6E7781\"");
    }
    return write_graph((Writer){.diagram = diagram, .layout = layout}, buffer_text(&attributes));
}

Buffer spanner_dot(const Spanner *spanner, bool subsets) {
    if (spanner->kind != KIND_RULES) {
        const Automaton *automaton = spanner_shown(spanner);
        return dot_for_export(automaton_diagram(automaton, (DiagramOptions){.subsets = subsets}),
                              automaton->stack ? "spanlab_kind" : NULL, "stack");
    }
    return dot_for_export(rules_diagram(&spanner->rules), "spanlab_rules", spanner_text(spanner));
}
