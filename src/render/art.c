/* Graphviz places the states, and each label as a node of its own, on a scale of terminal cells.
 * The lines from state to label and from label to state are then routed on the grid. Lines out of
 * one state may share cells, and so may lines into one state; any others only cross. */
#include "render/art.h"

#include "render/canvas.h"
#include "render/diagram.h"
#include "render/layout.h"
#include "text/spelling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A cell is this many points, so that sizes are whole quarters of an inch. */
enum { CELL = 18, MARGIN = 3, MOST_NODES = 100, MOST_EDGES = 160, MOST_LINES = 260 };

typedef struct {
    const char *text, *above, *below; /* the last two may be "" */
    Style style;
    int x, y, width;
} Item;

/* An item for each node, then one for each edge. */
typedef struct {
    const Diagram *diagram;
    const bool *back;
    Item *items;
    bool downward;
    int spacing;
} Art;

static Style edge_style(const DiagramEdge *edge) {
    return edge->stroke == STROKE_OPERATION && edge->colour != NO_ID ? variable_style(edge->colour)
           : edge->emphasis == EMPHASIS_LIT                          ? STYLE_BOLD
           : edge->stroke == STROKE_EPSILON                          ? STYLE_FAINT
                                                                     : STYLE_PLAIN;
}

static const char *node_text(const DiagramNode *node) {
    const char *label = abbreviated(node->label, 24);
    if (node->emphasis == EMPHASIS_LIT)
        label = textf("*%s*", label);
    const char *format = node->shape == SHAPE_TEXT                        ? "%s"
                         : node->final                                    ? "((%s))"
                         : node->shape == SHAPE_BOX && node->name == NULL ? "[%s]"
                                                                          : "(%s)";
    return textf("%s%s", node->start ? "→" : "", textf(format, label));
}

static Item *make_items(const Diagram *diagram) {
    Item *items = NEW_ARRAY(Item, diagram->nodes.count + diagram->edges.count);
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const DiagramNode *node = &diagram->nodes.at[i];
        const char *text = node_text(node);
        const bool inline_detail = node->detail != NULL && node->name == NULL;
        items[i] = (Item){
            .text = inline_detail ? textf("%.*s: %s]", (int)strlen(text) - 1, text,
                                          abbreviated(node->detail, 40))
                                  : text,
            .above = "",
            .below = node->detail == NULL || inline_detail ? "" : abbreviated(node->detail, 28),
            .style = node->emphasis == EMPHASIS_LIT ? STYLE_LIT : STYLE_PLAIN};
    }
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        const char *label = abbreviated(edge->label, 32);
        items[diagram->nodes.count + i] = (Item){label, "", "", edge_style(edge), 0, 0, 0};
        if (edge->from == edge->to)
            items[edge->from].above = textf("%s%s%s", items[edge->from].above,
                                            edge->emphasis == EMPHASIS_LIT ? "⟳*" : "⟳ ", label);
    }
    return items;
}

static bool is_loop(const Art *art, size_t item) {
    const size_t nodes = art->diagram->nodes.count;
    return item >= nodes &&
           art->diagram->edges.at[item - nodes].from == art->diagram->edges.at[item - nodes].to;
}

/* Downwards, what goes with a state stands to its right, where no line needs to pass. */
static const char *aside(const Item *item) {
    return textf("%s%s%s%s", *item->above ? "  " : "", item->above, *item->below ? "  " : "",
                 item->below);
}

static Buffer sizes_as_dot(const Art *art) {
    const Diagram *diagram = art->diagram;
    const size_t nodes = diagram->nodes.count;
    Buffer dot = {0};
    putf(&dot,
         "digraph { graph [rankdir=%s nodesep=%.2f ranksep=%.2f splines=none]\n"
         "node [shape=box fixedsize=true label=\"\"]\n",
         art->downward ? "TB" : "LR",
         (art->downward ? 3 + 2 * art->spacing : 1 + art->spacing) / 4.0,
         (art->downward ? 3 + art->spacing : 4 + 2 * art->spacing) / 4.0);
    for (size_t i = 0; i < nodes + diagram->edges.count; i++) {
        const Item *item = &art->items[i];
        const size_t width = art->downward
                                 ? MAX(text_width(item->text), 1) + 2 * text_width(aside(item))
                                 : MAX(MAX(text_width(item->text), 1),
                                       MAX(text_width(item->above), text_width(item->below)));
        if (!is_loop(art, i))
            putf(&dot, "%zu [id=n%zu width=%.2f height=%.2f]\n", i, i, (double)(width | 1) / 4,
                 !art->downward && (*item->above || *item->below) ? 0.75 : 0.25);
    }
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        if (edge->from != edge->to)
            putf(&dot, "%u -> %zu -> %u [weight=%d]\n", art->back[i] ? edge->to : edge->from,
                 nodes + i, art->back[i] ? edge->from : edge->to,
                 edge->loose || art->back[i] ? 1 : 8);
    }
    put(&dot, "}\n");
    return dot;
}

/* Graphviz lets a chain drift by a cell or two, which would put a kink into each of its lines. */
static void straighten(const Art *art) {
    const size_t nodes = art->diagram->nodes.count;
    bool *settled = NEW_ARRAY(bool, nodes);
    for (bool moved = true; moved;) {
        moved = false;
        for (size_t i = 0; i < art->diagram->edges.count; i++) {
            const DiagramEdge *edge = &art->diagram->edges.at[i];
            if (edge->from == edge->to || edge->loose || art->back[i])
                continue;
            Item *chain[] = {&art->items[edge->from], &art->items[nodes + i],
                             &art->items[edge->to]};
            for (size_t k = 1; k < COUNT_OF(chain) && !(k == 2 && settled[edge->to]); k++)
                if (abs(chain[k]->x - chain[k - 1]->x) <= 2) {
                    moved |= k == 2 && chain[k]->x != chain[k - 1]->x;
                    settled[edge->to] |= k == 2;
                    chain[k]->x = chain[k - 1]->x;
                }
        }
    }
}

/* The item's `x` is that of its middle at first, and that of its start afterwards. */
static bool write_item(const Art *art, Canvas *canvas, Item *item) {
    const char *text = *item->text != '\0' ? item->text : art->downward ? "│" : "─";
    const int middle = item->x;
    item->width = (int)text_width(text);
    item->x -= item->width / 2;
    if (!canvas_write(canvas, item->x, item->y, text, item->style))
        return false;
    if (art->downward)
        return canvas_write(canvas, item->x + item->width, item->y,
                            aside(item) + (*aside(item) != '\0'), STYLE_PLAIN);
    return canvas_write(canvas, middle - (int)text_width(item->above) / 2, item->y - 1, item->above,
                        STYLE_PLAIN) &&
           canvas_write(canvas, middle - (int)text_width(item->below) / 2, item->y + 1, item->below,
                        STYLE_FAINT);
}

static bool place_items(const Art *art, Canvas *canvas) {
    const size_t count = art->diagram->nodes.count + art->diagram->edges.count;
    const Buffer dot = sizes_as_dot(art);
    const Layout *layout = layout_of_dot(&dot, "dot", count, 0, 3);
    if (layout == NULL)
        return false;
    Point far = {0, 0};
    for (size_t i = 0; i < count; i++)
        far = (Point){MAX(far.x, layout->nodes[i].centre.x + layout->nodes[i].width / 2),
                      MAX(far.y, layout->nodes[i].centre.y)};
    if (far.x * far.y > 1e5 * CELL * CELL)
        return false;
    *canvas =
        canvas_new((int)(far.x / CELL) + 2 * MARGIN + 2, (int)(far.y / CELL) + 2 * MARGIN + 2);
    for (size_t i = 0; i < count; i++) {
        art->items[i].x = MARGIN + (int)(layout->nodes[i].centre.x / CELL);
        art->items[i].y = MARGIN + (int)lround((far.y - layout->nodes[i].centre.y) / CELL);
    }
    if (art->downward)
        straighten(art);
    for (size_t i = 0; i < count; i++)
        if (!is_loop(art, i) && !write_item(art, canvas, &art->items[i]))
            return false;
    return true;
}

/* The middle of one side, which is named by the heading that leaves through it. */
static Port port_of(const Item *item, Heading side) {
    const int middle = item->x + item->width / 2;
    return (Port){side == EAST   ? item->x + item->width
                  : side == WEST ? item->x - 1
                                 : middle,
                  item->y + (side == SOUTH) - (side == NORTH), (Heading)((side + 2) % HEADINGS), 0};
}

static Ports state_ports(const Item *item, Heading preferred) {
    Ports ports = {0};
    for (Heading side = 0; side < HEADINGS; side++)
        for (int offset = side % 2 == 0 ? 0 : -1;
             offset <= (int)(side % 2) && item->width > 2 * abs(offset); offset++) {
            Port port = port_of(item, side);
            port.x += offset;
            port.cost = (side == preferred ? 0 : 4) + 3 * abs(offset);
            PUSH(ports, port);
        }
    return ports;
}

static Heading heading_of(const Art *art, size_t edge) {
    return (Heading)(art->downward + 2 * art->back[edge]);
}

static bool route_edge(const Art *art, Canvas *canvas, size_t index) {
    const DiagramEdge *edge = &art->diagram->edges.at[index];
    const Item *label = &art->items[art->diagram->nodes.count + index];
    const Heading ahead = heading_of(art, index);
    const Heading behind = (Heading)((ahead + 2) % HEADINGS);
    Port entry = port_of(label, behind);
    Port exit = port_of(label, ahead);
    const Ports sources = state_ports(&art->items[edge->from], ahead);
    const Ports targets = state_ports(&art->items[edge->to], behind);
    const bool heavy = edge->emphasis == EMPHASIS_LIT;
    return canvas_route(canvas, &sources, &(Ports){&entry, 1, 1},
                        (Pen){2 * edge->from + 1, label->style, heavy, false}) &&
           canvas_route(canvas, &(Ports){&exit, 1, 1}, &targets,
                        (Pen){2 * edge->to + 2, label->style, heavy, true});
}

static int compare_lengths(const void *left, const void *right, const void *context) {
    const Art *art = context;
    int lengths[2];
    for (size_t i = 0; i < 2; i++) {
        const uint32_t index = *(const uint32_t *)(i == 0 ? left : right);
        const Item *from = &art->items[art->diagram->edges.at[index].from];
        const Item *to = &art->items[art->diagram->edges.at[index].to];
        lengths[i] =
            abs(from->x - to->x) + 2 * abs(from->y - to->y) + (art->back[index] ? 1000 : 0);
    }
    return COMPARE(lengths[0], lengths[1]);
}

/* Short forward edges first: they get the straight lines. */
static bool route_edges(const Art *art, Canvas *canvas) {
    Ids order = {0};
    for (uint32_t i = 0; i < art->diagram->edges.count; i++) {
        const DiagramEdge *edge = &art->diagram->edges.at[i];
        if (edge->from == edge->to)
            continue;
        const Item *label = &art->items[art->diagram->nodes.count + i];
        const Port entry = port_of(label, (Heading)((heading_of(art, i) + 2) % HEADINGS));
        const Port exit = port_of(label, heading_of(art, i));
        canvas_reserve(canvas, entry.x, entry.y, 2 * edge->from + 1);
        canvas_reserve(canvas, exit.x, exit.y, 2 * edge->to + 2);
        PUSH(order, i);
    }
    sort(order.at, order.count, sizeof *order.at, compare_lengths, art);
    for (size_t i = 0; i < order.count; i++)
        if (!route_edge(art, canvas, order.at[i]))
            return false;
    return true;
}

bool emit_art(Output *out, const Diagram *diagram) {
    if (diagram->nodes.count > MOST_NODES || diagram->edges.count > MOST_EDGES)
        return false;
    Art art = {
        .diagram = diagram, .back = diagram_back_edges(diagram), .items = make_items(diagram)};
    for (int turned = 0; turned < 2; turned++) {
        art.downward = turned == 1;
        Canvas canvas;
        for (art.spacing = 0; art.spacing < 3; art.spacing++) {
            const bool placed = place_items(&art, &canvas);
            if (placed && (size_t)canvas.width > 3 * out->width)
                break;
            if (!placed || !route_edges(&art, &canvas))
                continue;
            Names lines = {0};
            if (canvas_lines(&canvas, out, &lines) > out->width || lines.count > MOST_LINES)
                break;
            EMITF(out, "%s\n", text_join(lines.at, lines.count, "\n"));
            return true;
        }
    }
    return false;
}
