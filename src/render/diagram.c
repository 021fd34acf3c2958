#include "render/diagram.h"

#include "automaton/literal.h"
#include "automaton/walk.h"
#include "text/spelling.h"

#include <string.h>

static bool is_among(const Ids *sorted, uint32_t id) {
    return ids_find(sorted->at, sorted->count, id) != SIZE_MAX;
}

typedef struct {
    const Automaton *automaton;
    DiagramOptions options;
    bool *hidden; /* outside `shown`, or inside a word */
    uint32_t *node_of;
    Diagram *diagram;
} Drawing;

static Letter only_letter(const Edge *edge) {
    return edge->label.kind == LABEL_LETTERS ? charset_single(edge->label.letters) : NO_LETTER;
}

static const Edge *only_edge(const Automaton *automaton, State state) {
    const uint32_t first = automaton->first_edge[state];
    return automaton->first_edge[state + 1] == first + 1 ? &automaton->edges[first] : NULL;
}

/* A state is inside a word if one single letter leads in and one out. Being reachable keeps a
 * cycle of such states from vanishing. */
static void hide_inside_words(const Drawing *drawing, bool *in_word) {
    const Automaton *automaton = drawing->automaton;
    const Automaton *reversed = automaton_reversed(automaton, NULL);
    const Ids reached = postorder(automaton);
    for (size_t i = 0; i < reached.count; i++) {
        const State state = (State)reached.at[i];
        const Edge *in = only_edge(reversed, state);
        const Edge *out = only_edge(automaton, state);
        in_word[state] = in != NULL && out != NULL && only_letter(in) != NO_LETTER &&
                         only_letter(out) != NO_LETTER && state != automaton->start &&
                         !automaton->final[state] && !is_among(&drawing->options.lit.states, state);
    }
}

static void add_node(const Drawing *drawing, State state) {
    const Automaton *automaton = drawing->automaton;
    const char *name = state_name(automaton, state);
    Buffer label = {0};
    put_printable(&label, name, strlen(name));
    const bool detailed = drawing->options.subsets && automaton->subsets != NULL;
    drawing->node_of[state] = (uint32_t)drawing->diagram->nodes.count;
    PUSH(drawing->diagram->nodes,
         {.label = automaton->names == NULL     ? name + 1
                   : strchr(name, '\n') != NULL ? quoted(name)
                                                : buffer_text(&label),
          .name = name,
          .detail = detailed ? automaton->subsets[state] : NULL,
          .shape = detailed && text_width(automaton->subsets[state]) > 4 ? SHAPE_BOX : SHAPE_CIRCLE,
          .emphasis = is_among(&drawing->options.lit.states, state) ? EMPHASIS_LIT : EMPHASIS_NONE,
          .start = state == automaton->start,
          .final = automaton->final[state]});
}

static int compare_edges(const void *left, const void *right, const void *context) {
    const Edge *a = *(const Edge *const *)left;
    const Edge *b = *(const Edge *const *)right;
    (void)context;
    return a->to != b->to ? COMPARE(a->to, b->to) : label_compare(&a->label, &b->label);
}

/* One arrow for edges with the same ends, sorted by label. */
static DiagramEdge merged_edge(const Drawing *drawing, const Edge *const *edges, size_t count) {
    const Automaton *automaton = drawing->automaton;
    const CharSet *letters = charset_none();
    Names labels = {0};
    DiagramEdge arrow = {.stroke = STROKE_LETTER};
    for (size_t i = 0; i < count; i++) {
        const Label *label = &edges[i]->label;
        if (is_among(&drawing->options.lit.edges, edge_index(automaton, edges[i])))
            arrow.emphasis = EMPHASIS_LIT;
        if (label->kind == LABEL_LETTERS)
            letters = charset_union(letters, label->letters);
        else if (i == 0 || label_compare(label, &edges[i - 1]->label) != 0)
            PUSH(labels, label_symbol(automaton, label));
    }
    const Label *first = &edges[0]->label;
    const OpSet ops = label_ops(first);
    if (letters->count > 0)
        PUSH(labels, charset_label(letters));
    else if (ops.count > 0 || first->kind == LABEL_POP)
        arrow = (DiagramEdge){.stroke = STROKE_OPERATION,
                              .colour = ops.count > 0 ? op_var(ops.at[0]) : NO_ID,
                              .emphasis = arrow.emphasis};
    else if (labels.count == 1 && first->kind == LABEL_EPSILON)
        arrow.stroke = STROKE_EPSILON;
    arrow.label = text_join(labels.at, labels.count, ", ");
    return arrow;
}

/* Follows a word to its end, and labels the arrow with it. */
static State fold_word(const Drawing *drawing, const bool *in_word, const Edge *edge,
                       DiagramEdge *arrow) {
    Buffer word = {0};
    put_char(&word, '"');
    for (;; edge = only_edge(drawing->automaton, edge->to)) {
        put_glyph(&word, only_letter(edge));
        if (is_among(&drawing->options.lit.edges, edge_index(drawing->automaton, edge)))
            arrow->emphasis = EMPHASIS_LIT;
        if (!in_word[edge->to])
            break;
    }
    put_char(&word, '"');
    arrow->label = buffer_text(&word);
    return edge->to;
}

/* An ε-edge that skips a part, or goes back over it, should bend round the rest. */
static bool is_detour(const Automaton *automaton, const Edge *edge) {
    if (edge->label.kind != LABEL_EPSILON || automaton->names != NULL || edge->to == edge->from + 1)
        return false;
    EACH_EDGE (other, automaton, edge->to - (edge->to > 0))
        if (other->to == edge->to && other != edge)
            return automaton->first_edge[edge->from + 1] - automaton->first_edge[edge->from] > 1;
    return edge->to < edge->from;
}

static void add_edges(const Drawing *drawing, const bool *in_word, State state) {
    VEC(const Edge *) edges = {0};
    EACH_EDGE (edge, drawing->automaton, state)
        PUSH(edges, edge);
    sort(edges.at, edges.count, sizeof(Edge *), compare_edges, NULL);
    for (size_t i = 0, end = 0; i < edges.count; i = end) {
        while (end < edges.count && edges.at[end]->to == edges.at[i]->to)
            end++;
        DiagramEdge arrow = merged_edge(drawing, edges.at + i, end - i);
        const State to = in_word[edges.at[i]->to] ? fold_word(drawing, in_word, edges.at[i], &arrow)
                                                  : edges.at[i]->to;
        arrow.from = drawing->node_of[state];
        arrow.to = drawing->node_of[to];
        arrow.loose = is_detour(drawing->automaton, edges.at[i]);
        if (!drawing->hidden[to])
            PUSH(drawing->diagram->edges, arrow);
    }
}

Diagram *automaton_diagram(const Automaton *automaton, DiagramOptions options) {
    const uint32_t count = automaton->state_count;
    const Drawing drawing = {automaton, options, NEW_ARRAY(bool, count), NEW_ARRAY(uint32_t, count),
                             NEW(Diagram)};
    bool *in_word = NEW_ARRAY(bool, count);
    if (options.fold && options.shown == NULL && !(options.subsets && automaton->subsets != NULL))
        hide_inside_words(&drawing, in_word);
    for (State state = 0; state < count; state++) {
        drawing.hidden[state] =
            in_word[state] || (options.shown != NULL && !is_among(options.shown, state));
        if (!drawing.hidden[state])
            add_node(&drawing, state);
    }
    for (State state = 0; state < count; state++)
        if (!drawing.hidden[state])
            add_edges(&drawing, in_word, state);
    return drawing.diagram;
}

/* The diagram's shape as an automaton, whose last state leads to the start and then to all. */
static const Automaton *skeleton(const Diagram *diagram) {
    Builder builder = {0};
    const State root = (State)diagram->nodes.count;
    for (State state = 0; state <= root; state++)
        add_state(&builder);
    for (size_t i = 0; i < diagram->edges.count; i++)
        add_edge(&builder, (State)diagram->edges.at[i].from, (State)diagram->edges.at[i].to,
                 EPSILON);
    for (int starts = 1; starts >= 0; starts--)
        for (State state = 0; state < root; state++)
            if (diagram->nodes.at[state].start == starts)
                add_edge(&builder, root, state, EPSILON);
    return builder_finish(&builder, root);
}

const bool *diagram_back_edges(const Diagram *diagram) {
    const Ids order = postorder(skeleton(diagram));
    size_t *finished = NEW_ARRAY(size_t, order.count);
    for (size_t i = 0; i < order.count; i++)
        finished[order.at[i]] = i;
    bool *back = NEW_ARRAY(bool, diagram->edges.count);
    for (size_t i = 0; i < diagram->edges.count; i++)
        back[i] = finished[diagram->edges.at[i].to] > finished[diagram->edges.at[i].from];
    return back;
}

const Diagram *diagram_neighbourhood(const Diagram *diagram, size_t most_nodes, size_t most_edges) {
    enum { NEAR_NODES = 40, NEAR_EDGES = 110 };
    if (diagram->nodes.count <= most_nodes && diagram->edges.count <= most_edges)
        return diagram;
    const Automaton *graph = skeleton(diagram);
    Ids near = {0};
    for (uint32_t i = 0; i < diagram->nodes.count && near.count < NEAR_NODES; i++)
        if (diagram->nodes.at[i].emphasis == EMPHASIS_LIT)
            PUSH(near, i);
    const bool lit = near.count > 0;
    if (!lit)
        PUSH(near, graph->edges[graph->first_edge[graph->start]].to);
    uint32_t *place = NEW_ARRAY(uint32_t, diagram->nodes.count); /* plus one */
    for (uint32_t i = 0; i < near.count; i++)
        place[near.at[i]] = i + 1;
    for (size_t i = 0; i < near.count; i++)
        EACH_EDGE (edge, graph, near.at[i])
            if (place[edge->to] == 0 && near.count < NEAR_NODES) {
                PUSH(near, edge->to);
                place[edge->to] = (uint32_t)near.count;
            }
    Diagram *part = NEW(Diagram);
    for (size_t i = 0; i < near.count; i++)
        PUSH(part->nodes, diagram->nodes.at[near.at[i]]);
    bool *goes_on = NEW_ARRAY(bool, near.count);
    for (size_t i = 0; i < diagram->edges.count; i++) {
        DiagramEdge edge = diagram->edges.at[i];
        const uint32_t from = place[edge.from];
        if (from != 0 && (place[edge.to] == 0 || part->edges.count >= NEAR_EDGES))
            goes_on[from - 1] = true;
        else if (from != 0)
            PUSH(part->edges, {from - 1, place[edge.to] - 1, edge.label, edge.stroke, edge.colour,
                               edge.emphasis, edge.loose});
    }
    for (uint32_t i = 0; i < near.count; i++)
        if (goes_on[i]) {
            PUSH(part->edges, {.from = i,
                               .to = (uint32_t)part->nodes.count,
                               .label = "",
                               .emphasis = EMPHASIS_FAINT});
            PUSH(part->nodes, {.label = "…", .shape = SHAPE_TEXT, .emphasis = EMPHASIS_FAINT});
        }
    part->caption = textf("%zu of %zu states, round %s; … marks transitions left out", near.count,
                          diagram->nodes.count, lit ? "the active ones" : "the start");
    return part;
}

static void diagram_append(Diagram *diagram, const Diagram *part) {
    const uint32_t offset = (uint32_t)diagram->nodes.count;
    for (size_t i = 0; i < part->nodes.count; i++)
        PUSH(diagram->nodes, part->nodes.at[i]);
    for (size_t i = 0; i < part->edges.count; i++) {
        PUSH(diagram->edges, part->edges.at[i]);
        LAST(diagram->edges).from += offset;
        LAST(diagram->edges).to += offset;
    }
}

Diagram *rules_diagram(const Rules *rules) {
    Diagram *diagram = NEW(Diagram);
    for (size_t i = rules->count; i-- > 0;) /* Graphviz stacks them from the bottom */
        diagram_append(diagram, rule_diagram(rule_graph(rules->at[i])));
    return diagram;
}
