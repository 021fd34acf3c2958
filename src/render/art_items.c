#include "render/art_items.h"

#include "base/interner.h"
#include "picture/helper.h"
#include "picture/wrap.h"
#include "text/spelling.h"

enum { WIDEST_STATE = 24, WIDEST_LABEL = 32, WIDEST_FORMULA = 40, WIDEST_SECOND_LINE = 9 };

static const char *state_text_of(const DiagramNode *node) {
    const char *text = abbreviated(node->label, WIDEST_STATE);
    if (node->emphasis == EMPHASIS_LIT)
        text = textf("*%s*", text);
    const bool is_conjunct = node->shape == SHAPE_BOX && node->name == NULL;
    if (is_conjunct && node->detail != NULL)
        text = textf("%s: %s", text, abbreviated(node->detail, WIDEST_FORMULA));
    if (node->final)
        text = textf("((%s))", text);
    else if (is_conjunct)
        text = textf("[%s]", text);
    else if (node->shape != SHAPE_TEXT)
        text = textf("(%s)", text);
    return node->start ? textf("→%s", text) : text;
}

static Style state_style(const DiagramNode *node) {
    if (node->emphasis == EMPHASIS_LIT)
        return STYLE_LIT;
    if (node->is_variable)
        return variable_style(node->colour);
    return node->emphasis == EMPHASIS_CITED ? STYLE_BOLD : STYLE_PLAIN;
}

static Style label_style(const DiagramEdge *edge) {
    if (edge->stroke == STROKE_OPERATION && edge->colour != NO_ID)
        return variable_style(edge->colour);
    if (edge->emphasis == EMPHASIS_LIT || edge->emphasis == EMPHASIS_CITED)
        return STYLE_BOLD;
    return edge->stroke == STROKE_EPSILON ? STYLE_FAINT : STYLE_PLAIN;
}

static Item item_new(const char *text, Style style) {
    return (Item){text, "", "", style, .width = MAX((int)text_width(text), 1)};
}

static bool has_second_line(const DiagramNode *node) {
    return node->detail != NULL && !(node->shape == SHAPE_BOX && node->name == NULL);
}

static void add_second_lines(Art *art) {
    size_t widest = 0;
    EACH (node, art->diagram->nodes)
        if (has_second_line(node))
            widest = MAX(widest, text_width(node->detail));
    for (size_t i = 0; i < art->diagram->nodes.count; i++) {
        const DiagramNode *node = &art->diagram->nodes.at[i];
        if (has_second_line(node) && widest <= WIDEST_SECOND_LINE)
            art->states[i].below = node->detail;
        else if (has_second_line(node))
            PUSH(art->footnotes, textf("%s = %s", node->label, node->detail));
    }
}

Art art_new(const Diagram *diagram) {
    Art art = {.diagram = diagram,
               .roles = edge_roles(diagram, false),
               .states = NEW_ARRAY(Item, diagram->nodes.count),
               .labels = NEW_ARRAY(Item, diagram->edges.count)};
    for (size_t i = 0; i < diagram->nodes.count; i++)
        art.states[i] =
            item_new(state_text_of(&diagram->nodes.at[i]), state_style(&diagram->nodes.at[i]));
    add_second_lines(&art);
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        art.labels[i] = item_new(abbreviated(edge->label, WIDEST_LABEL), label_style(edge));
        Item *state = &art.states[edge->from];
        if (art.roles[i] == ROLE_LOOP)
            state->above = textf("%s⟳%s%s", state->above,
                                 edge->emphasis == EMPHASIS_LIT ? "*" : " ", art.labels[i].text);
    }
    return art;
}

const char *item_aside(const Item *item) {
    Buffer aside = {0};
    if (*item->above != '\0')
        putf(&aside, " %s", item->above);
    if (*item->below != '\0')
        putf(&aside, " %s", item->below);
    return buffer_text(&aside);
}

/* Graphviz is told sizes in points. A cell is so many that they come out whole. */
static const double cell_points = 18;

/* The boxes of the items that Graphviz places, in cells. */
typedef struct {
    BoxGraph graph;
    VEC(Item *) items;
} Boxes;

static uint32_t add_box(Boxes *boxes, Item *item, int width, int height) {
    /* Graphviz needs some gap between ranks, which is taken from the boxes. */
    Point size = {width * cell_points, height * cell_points};
    if (boxes->graph.downward)
        size.y -= boxes->graph.rank_gap;
    else
        size.x -= boxes->graph.rank_gap;
    PUSH(boxes->graph.sizes, size);
    PUSH(boxes->items, item);
    return (uint32_t)boxes->items.count - 1;
}

/* What stands above or below a state may hang over the arrows beside it. */
static void add_state_box(Boxes *boxes, Item *state, int spacing) {
    enum { OVERHANG = 3 };
    const int beside = (int)MAX(text_width(state->above), text_width(state->below));
    if (boxes->graph.downward)
        add_box(boxes, state, (state->width + 2 * (int)text_width(item_aside(state))) | 1, 1);
    else
        add_box(boxes, state, MAX(state->width, spacing == 0 ? beside - OVERHANG : beside),
                beside > 0 ? 3 : 1);
}

/* The tightest arrow is ─a─▶, with three cells besides its label. */
static uint32_t add_label_box(Boxes *boxes, Item *label, const Art *art, int spacing) {
    if (art->arrangement == ARRANGE_DOWN)
        return add_box(boxes, label, label->width | 1, 7 + 2 * spacing);
    const int line_cells = art->arrangement == ARRANGE_IN_BANDS ? 3 + 2 * spacing : 9 + 4 * spacing;
    return add_box(boxes, label, label->width + line_cells, 1);
}

/* A slope is two bends here, so the spine is straight even at a fork. */
static unsigned weight_of(const DiagramEdge *edge, EdgeRole role, const Junctions *junctions) {
    enum { ARC = 1, SPINE = 128 };
    if (role == ROLE_BRANCH)
        return 2 * backbone_weight(edge, role, junctions);
    return role == ROLE_SPINE ? SPINE : ARC;
}

static Boxes boxes_of(Art *art, int spacing) {
    static const int neighbour_gaps[] = {
        [ARRANGE_IN_BANDS] = 5, [ARRANGE_ACROSS] = 1, [ARRANGE_DOWN] = 3};
    const Diagram *diagram = art->diagram;
    const Junctions *junctions = backbone_junctions(diagram, art->roles);
    Boxes boxes = {
        .graph = {.downward = art->arrangement == ARRANGE_DOWN,
                  .rank_gap = cell_points / 4,
                  .neighbour_gap = (neighbour_gaps[art->arrangement] + 2 * spacing) * cell_points}};
    for (size_t i = 0; i < diagram->nodes.count; i++)
        add_state_box(&boxes, &art->states[i], spacing);
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        const EdgeRole role = art->roles[i];
        art->labels[i].placed = false;
        if (role == ROLE_LOOP || role == ROLE_STUB ||
            (art->arrangement == ARRANGE_IN_BANDS && !is_backbone(role)))
            continue;
        const uint32_t label = add_label_box(&boxes, &art->labels[i], art, spacing);
        const bool back = role == ROLE_BACK;
        const unsigned weight = weight_of(edge, role, junctions);
        PUSH(boxes.graph.links, {back ? edge->to : edge->from, label, weight});
        PUSH(boxes.graph.links, {label, back ? edge->from : edge->to, weight});
    }
    order_by_starts(&boxes.graph, diagram);
    return boxes;
}

/* Downwards, Graphviz lets a chain drift by a cell or two, which would put a kink into each of its
 * lines. This pulls each item in line with the one before, and so goes down a chain round by round.
 */
static void straighten(const Art *art) {
    enum { MOST_DRIFT = 2 };
    bool *settled = NEW_ARRAY(bool, art->diagram->nodes.count);
    for (size_t round = 0; round < art->diagram->nodes.count; round++) {
        for (size_t i = 0; i < art->diagram->nodes.count; i++)
            settled[i] = false;
        for (size_t i = 0; i < art->diagram->edges.count; i++) {
            const DiagramEdge *edge = &art->diagram->edges.at[i];
            if (!is_backbone(art->roles[i]))
                continue;
            Item *chain[] = {&art->states[edge->from], &art->labels[i], &art->states[edge->to]};
            const size_t movable = settled[edge->to] ? 2 : 3;
            for (size_t k = 1; k < movable; k++) {
                const int drift =
                    chain[k]->x + chain[k]->width / 2 - (chain[k - 1]->x + chain[k - 1]->width / 2);
                if (drift >= -MOST_DRIFT && drift <= MOST_DRIFT)
                    chain[k]->x -= drift;
            }
            settled[edge->to] = true;
        }
    }
}

/* Graphviz puts the label of a sloping arrow halfway up. Level with the branch, it saves two bends.
 */
static void level_labels(const Art *art) {
    const Junctions *junctions = backbone_junctions(art->diagram, art->roles);
    for (size_t i = 0; i < art->diagram->edges.count; i++) {
        const DiagramEdge *edge = &art->diagram->edges.at[i];
        if (is_backbone(art->roles[i]) && junctions[edge->to].in == 1)
            art->labels[i].y = art->states[edge->to].y;
        else if (is_backbone(art->roles[i]) && junctions[edge->from].out == 1)
            art->labels[i].y = art->states[edge->from].y;
    }
}

/* The first column of an item, and the one after its last, with what stands above and below. */
static int item_left(const Item *item) {
    const int beside = (int)MAX(text_width(item->above), text_width(item->below));
    return MIN(item->x, item->x + item->width / 2 - beside / 2);
}

static int item_right(const Item *item) {
    const int beside = (int)MAX(text_width(item->above), text_width(item->below));
    return MAX(item->x + item->width, item_left(item) + beside);
}

/* A band may end after a state or before one, if no other text is in the way and few arrows pass
 * there. */
static void offer_cut(const Art *art, const Boxes *boxes, int column, Cuts *cuts) {
    enum { MOST_ARROWS_CUT = 3 };
    const double x = column - 0.5;
    EACH (item, boxes->items)
        if ((*item)->x < x && x < (*item)->x + (*item)->width - 1)
            return;
    bool before_state = false; /* which parts it from its label */
    for (size_t i = 0; i < art->diagram->nodes.count; i++)
        if (art->states[i].x == column)
            before_state = true;
    double arrows = 0;
    EACH (edge, art->diagram->edges)
        if (!edge->implied && (art->states[edge->from].x < x) != (art->states[edge->to].x < x))
            arrows++;
    if (arrows <= MOST_ARROWS_CUT)
        PUSH(*cuts, {x, MAX(arrows * arrows, 1) + (before_state ? 0.3 : 0)});
}

static bool cut_into_bands(Art *art, const Boxes *boxes, size_t width, Cuts *cuts) {
    enum { ROOM_TO_TURN = 3 };
    int left = INT32_MAX;
    int right = 0;
    Ids columns = {0};
    for (size_t i = 0; i < art->diagram->nodes.count; i++) {
        const Item *state = &art->states[i];
        left = MIN(left, item_left(state));
        right = MAX(right, item_right(state));
        PUSH(columns, (uint32_t)MAX(state->x, 0));
        PUSH(columns, (uint32_t)(state->x + state->width));
    }
    if (right - left <= (int)width)
        return true;
    ids_sort_unique(&columns);
    Cuts possible = {0};
    for (size_t i = 1; i + 1 < columns.count; i++)
        offer_cut(art, boxes, (int)columns.at[i], &possible);
    return choose_cuts(&possible, left, right, (double)width - ROOM_TO_TURN, cuts);
}

/* Moves each band to the left margin, and under the one before. */
static void stack_bands(Art *art, const Boxes *boxes, const Cuts *cuts) {
    EACH (item, boxes->items)
        (*item)->band = row_of(cuts, (*item)->x);
    /* The label of a branch that leaves its band would only be in the way; it becomes an arc. */
    for (size_t i = 0; i < art->diagram->edges.count; i++) {
        const DiagramEdge *edge = &art->diagram->edges.at[i];
        if (art->roles[i] == ROLE_BRANCH &&
            art->states[edge->from].band != art->states[edge->to].band) {
            art->labels[i].placed = false;
            art->labels[i].band = SIZE_MAX;
        }
    }
    art->band_bottoms = (Ids){0};
    art->width = 0;
    int next_top = ART_MARGIN;
    for (size_t band = 0; band <= cuts->count; band++) {
        int left = INT32_MAX;
        int top = INT32_MAX;
        EACH (item, boxes->items)
            if ((*item)->band == band) {
                left = MIN(left, item_left(*item));
                top = MIN(top, (*item)->y);
            }
        int bottom = next_top;
        EACH (each, boxes->items) {
            Item *item = *each;
            if (item->band != band)
                continue;
            item->x += ART_MARGIN - left + (band > 0 ? 2 : 0);
            item->y += next_top - top;
            bottom = MAX(bottom, item->y);
            art->width = MAX(art->width, item_right(item) + (int)text_width(item_aside(item)));
        }
        PUSH(art->band_bottoms, (uint32_t)bottom);
        next_top = bottom + BAND_GAP;
    }
    art->width += ART_MARGIN;
    art->height = (int)LAST(art->band_bottoms) + 1 + ART_MARGIN;
}

bool art_arrange(Art *art, Arrangement arrangement, int spacing, size_t width) {
    enum { MOST_CELLS = 100000, MOST_SHRINKAGE = 3 /* when idle columns are dropped */ };
    art->arrangement = arrangement;
    const Boxes boxes = boxes_of(art, spacing);
    const Point *centres = place_boxes(&boxes.graph);
    if (centres == NULL)
        return false;
    for (size_t i = 0; i < boxes.items.count; i++) {
        Item *item = boxes.items.at[i];
        item->placed = true;
        /* A label is half a cell to the left of the middle, since the arrowhead is on its right. */
        item->x = (int)floor(centres[i].x / cell_points - item->width / 2.0 + 0.3);
        item->y = (int)lround((centres[i].y - centres[0].y) / cell_points);
    }
    if (arrangement == ARRANGE_DOWN)
        straighten(art);
    if (arrangement == ARRANGE_IN_BANDS && spacing == 0)
        level_labels(art);
    Cuts cuts = {0};
    if (arrangement == ARRANGE_IN_BANDS && !cut_into_bands(art, &boxes, width, &cuts))
        return false;
    stack_bands(art, &boxes, &cuts);
    return (size_t)art->width <= MOST_SHRINKAGE * width && art->width * art->height <= MOST_CELLS;
}
