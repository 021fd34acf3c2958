#include "picture/diagram.h"

#include "automaton/literal.h"
#include "automaton/walk.h"
#include "picture/fallback.h"
#include "text/spelling.h"

#include <string.h>

typedef struct {
    const Automaton *automaton;
    DiagramOptions options;
    bool *in_word;     /* for each state, whether it is folded into a word */
    uint32_t *node_of; /* NO_ID for a state that is not drawn */
    Diagram *diagram;
    VEC(const CharSet *) letters; /* for each edge of the diagram; see summarise_fallbacks() */
} Drawing;

static bool is_among(const Ids *sorted, uint32_t id) {
    return ids_find(sorted->at, sorted->count, id) != SIZE_MAX;
}

static Emphasis state_emphasis(const Drawing *drawing, State state) {
    if (is_among(&drawing->options.lit.states, state))
        return EMPHASIS_LIT;
    return is_among(&drawing->options.cited.states, state) ? EMPHASIS_CITED : EMPHASIS_NONE;
}

/* An arrow has the strongest emphasis of the transitions that it stands for. */
static void emphasise(const Drawing *drawing, const Edge *edge, DiagramEdge *arrow) {
    const uint32_t index = edge_index(drawing->automaton, edge);
    if (is_among(&drawing->options.lit.edges, index))
        arrow->emphasis = EMPHASIS_LIT;
    else if (is_among(&drawing->options.cited.edges, index) && arrow->emphasis != EMPHASIS_LIT)
        arrow->emphasis = EMPHASIS_CITED;
}

static Letter only_letter(const Edge *edge) {
    return edge->label.kind == LABEL_LETTERS ? charset_single(edge->label.letters) : NO_LETTER;
}

/* The state's transition, if it has just one and that reads one fixed letter; otherwise NULL. */
static const Edge *only_step(const Automaton *automaton, State state) {
    const uint32_t first = automaton->first_edge[state];
    if (automaton->first_edge[state + 1] != first + 1)
        return NULL;
    return only_letter(&automaton->edges[first]) != NO_LETTER ? &automaton->edges[first] : NULL;
}

/* A state is inside a word if one single letter leads in and one out. Only states that the start
 * reaches count, so a cycle of such states cannot vanish. */
static void find_words(const Drawing *drawing) {
    const Automaton *automaton = drawing->automaton;
    const Automaton *reversed = automaton_reversed(automaton, NULL);
    const Ids reached = postorder(automaton);
    for (size_t i = 0; i < reached.count; i++) {
        const State state = (State)reached.at[i];
        const bool matters = state == automaton->start || automaton->final[state] ||
                             state_emphasis(drawing, state) != EMPHASIS_NONE;
        drawing->in_word[state] =
            !matters && only_step(reversed, state) != NULL && only_step(automaton, state) != NULL;
    }
}

/* q7 is drawn as 7, unless it is among states with other names. */
static const char *state_label(const Automaton *automaton, State state) {
    const char *name = state_name(automaton, state);
    if (automaton->names == NULL)
        return name + strlen("q");
    if (strchr(name, '\n') != NULL)
        return quoted(name);
    Buffer label = {0};
    put_printable(&label, name, strlen(name));
    return buffer_text(&label);
}

static void add_node(const Drawing *drawing, State state) {
    enum { WIDEST_IN_A_CIRCLE = 4 };
    const Automaton *automaton = drawing->automaton;
    DiagramNode node = {.label = state_label(automaton, state),
                        .name = state_name(automaton, state),
                        .emphasis = state_emphasis(drawing, state),
                        .start = state == automaton->start,
                        .final = automaton->final[state]};
    if (drawing->options.subsets && automaton->subsets != NULL) {
        node.detail = automaton->subsets[state];
        if (text_width(node.detail) > WIDEST_IN_A_CIRCLE)
            node.shape = SHAPE_BOX;
    }
    drawing->node_of[state] = (uint32_t)drawing->diagram->nodes.count;
    PUSH(drawing->diagram->nodes, node);
}

static int compare_edges(const void *left, const void *right, const void *data) {
    const Edge *a = *(const Edge *const *)left;
    const Edge *b = *(const Edge *const *)right;
    (void)data;
    return a->to != b->to ? COMPARE(a->to, b->to) : label_compare(&a->label, &b->label);
}

/* One arrow for transitions with the same ends, which are sorted by label. `letters` gets all the
 * letters that they read. */
static DiagramEdge merged_edge(const Drawing *drawing, const Edge *const *edges, size_t count,
                               const CharSet **letters) {
    DiagramEdge arrow = {.stroke = STROKE_LETTER};
    Names labels = {0};
    *letters = charset_none();
    for (size_t i = 0; i < count; i++) {
        const Label *label = &edges[i]->label;
        emphasise(drawing, edges[i], &arrow);
        if (label->kind == LABEL_LETTERS)
            *letters = charset_union(*letters, label->letters);
        else if (i == 0 || label_compare(label, &edges[i - 1]->label) != 0)
            PUSH(labels, label_symbol(drawing->automaton, label));
    }
    const Label *first = &edges[0]->label;
    const OpSet ops = label_ops(first);
    if ((*letters)->count > 0) {
        PUSH(labels, drawing->options.classes ? charset_label(*letters) : letters_label(*letters));
    } else if (ops.count > 0 || first->kind == LABEL_POP) {
        arrow.stroke = STROKE_OPERATION;
        arrow.colour = ops.count > 0 ? op_var(ops.at[0]) : NO_ID;
    } else if (labels.count == 1 && first->kind == LABEL_EPSILON) {
        arrow.stroke = STROKE_EPSILON;
    }
    arrow.label = text_join(labels.at, labels.count, ", ");
    return arrow;
}

/* Follows a word from its first transition, labels the arrow with it, and returns where it ends. */
static State fold_word(const Drawing *drawing, const Edge *edge, DiagramEdge *arrow) {
    Buffer word = {0};
    put_char(&word, '"');
    for (;; edge = only_step(drawing->automaton, edge->to)) {
        put_glyph(&word, only_letter(edge));
        emphasise(drawing, edge, arrow);
        if (!drawing->in_word[edge->to])
            break;
    }
    put_char(&word, '"');
    arrow->label = buffer_text(&word);
    return edge->to;
}

/* Thompson's construction numbers states from left to right. So an ε-transition is a detour if it
 * goes back, or if it leaves a fork for a state that the state before it leads to as well. */
static bool is_detour(const Automaton *automaton, const Edge *edge) {
    if (edge->label.kind != LABEL_EPSILON || automaton->names != NULL || edge->to == edge->from + 1)
        return false;
    if (edge->to <= edge->from)
        return true;
    const bool from_fork =
        automaton->first_edge[edge->from + 1] > automaton->first_edge[edge->from] + 1;
    EACH_EDGE (other, automaton, edge->to - 1)
        if (other->to == edge->to)
            return from_fork;
    return false;
}

static void add_edges(Drawing *drawing, State state) {
    VEC(const Edge *) edges = {0};
    EACH_EDGE (edge, drawing->automaton, state)
        PUSH(edges, edge);
    sort(edges.at, edges.count, sizeof(Edge *), compare_edges, NULL);
    for (size_t begin = 0, end = 0; begin < edges.count; begin = end) {
        const Edge *first = edges.at[begin];
        while (end < edges.count && edges.at[end]->to == first->to)
            end++;
        const CharSet *letters;
        DiagramEdge arrow = merged_edge(drawing, edges.at + begin, end - begin, &letters);
        State target = first->to;
        if (drawing->in_word[target])
            target = fold_word(drawing, first, &arrow);
        arrow.from = drawing->node_of[state];
        arrow.to = drawing->node_of[target];
        arrow.loose = is_detour(drawing->automaton, first);
        if (arrow.to == NO_ID)
            continue;
        PUSH(drawing->diagram->edges, arrow);
        PUSH(drawing->letters, letters);
    }
}

Diagram *automaton_diagram(const Automaton *automaton, DiagramOptions options) {
    const uint32_t count = automaton->state_count;
    Drawing drawing = {.automaton = automaton,
                       .options = options,
                       .in_word = NEW_ARRAY(bool, count),
                       .node_of = NEW_ARRAY(uint32_t, count),
                       .diagram = NEW(Diagram)};
    const bool detailed = options.subsets && automaton->subsets != NULL;
    if (options.fold && options.shown == NULL && !detailed)
        find_words(&drawing);
    for (State state = 0; state < count; state++) {
        drawing.node_of[state] = NO_ID;
        if (!drawing.in_word[state] && (options.shown == NULL || is_among(options.shown, state)))
            add_node(&drawing, state);
    }
    for (State state = 0; state < count; state++)
        if (drawing.node_of[state] != NO_ID)
            add_edges(&drawing, state);
    if (options.summarise)
        summarise_fallbacks(drawing.diagram, drawing.letters.at);
    return drawing.diagram;
}

/* Each rule numbers its own variables, but a variable must have one colour in all of them. */
static void colour_variables(Diagram *graphs, const Variables *variables) {
    EACH (node, graphs->nodes)
        if (node->is_variable)
            node->colour = variables_find(variables, node->label);
    EACH (edge, graphs->edges)
        edge->colour = graphs->nodes.at[edge->to].colour;
}

static void diagram_append(Diagram *diagram, const Diagram *part) {
    const uint32_t first_node = (uint32_t)diagram->nodes.count;
    for (size_t i = 0; i < part->nodes.count; i++)
        PUSH(diagram->nodes, part->nodes.at[i]);
    for (size_t i = 0; i < part->edges.count; i++) {
        PUSH(diagram->edges, part->edges.at[i]);
        LAST(diagram->edges).from += first_node;
        LAST(diagram->edges).to += first_node;
    }
}

Diagram *rules_diagram(const Rules *rules) {
    Diagram *diagram = NEW(Diagram);
    for (size_t i = 0; i < rules->count; i++)
        diagram_append(diagram, rule_diagram(rule_graph(rules->at[i])));
    colour_variables(diagram, rules_variables(rules));
    return diagram;
}

static void emphasise_selection(Diagram *diagram, const Selection *selection, Emphasis emphasis) {
    for (size_t i = 0; i < selection->states.count; i++)
        diagram->nodes.at[selection->states.at[i]].emphasis = emphasis;
    for (size_t i = 0; i < selection->edges.count; i++)
        diagram->edges.at[selection->edges.at[i]].emphasis = emphasis;
}

Diagram *figure_diagram(const Figure *figure, DiagramOptions options) {
    INVARIANT(figure_exists(figure));
    if (figure->diagram != NULL) {
        Diagram *diagram = NEW(Diagram);
        diagram_append(diagram, figure->diagram);
        emphasise_selection(diagram, &figure->cited, EMPHASIS_CITED);
        emphasise_selection(diagram, &figure->fresh, EMPHASIS_LIT);
        return diagram;
    }
    options.fold = false; /* the step may speak of any state */
    options.subsets = true;
    options.lit = (Highlight){figure->fresh.states, figure->fresh.edges};
    options.cited = (Highlight){figure->cited.states, figure->cited.edges};
    options.shown = figure->shown_states;
    return automaton_diagram(figure->automaton, options);
}
