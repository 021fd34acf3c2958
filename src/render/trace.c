/* Fills share/trace.html with the picture, and with one JSON object that holds all that the page's
 * script shows. A place in the document or the formula is a count of letters, from 0. States and
 * arrows have the numbers of the picture's groups.
 *
 *   title, variables, names   texts; `names` are the states'
 *   start                     a state
 *   arrows                    for each, [target, marks, macros]; marks are [begin, end] in the
 *                             formula, and macros are grok's, which those parts are in
 *   formula                   its letters
 *   positions                 for each, [offset, next letter, frame, open]; `open` has
 *                             [variable, earliest, latest] for each variable that some run has open
 *   frames                    {states, edges, marks, macros, verdict, died}; positions that look
 *                             alike share one
 *   mappings, more            {spans, run} for the first few, and whether there are others. A span
 *                             is [start, end, text] or null. A run lists its arrows, and has -1 - n
 *                             where arrow n reads a letter
 */
#include "render/trace.h"

#include "debug/open_variables.h"
#include "debug/walker.h"
#include "engine/engine.h"
#include "picture/diagram.h"
#include "picture/file.h"
#include "picture/painting.h"
#include "render/json.h"
#include "render/web_page.h"
#include "text/bytes.h"
#include "text/spelling.h"

#include <inttypes.h>

enum {
    MOST_STATES = MOST_DRAWN_NODES,
    MOST_TRANSITIONS = 2 * MOST_STATES,
    MOST_MAPPINGS = 200,
    MOST_RUN_STEPS = 1000000, /* of all mappings together */
    MOST_DEATHS = 8,
    WIDEST_SPAN = 30,
    PANE_WIDTH = 600, /* about the points that the page has for the picture */
    PANE_HEIGHT = 480,
};

/* The key of an arrow. */
typedef struct {
    uint32_t from, to;
} Ends;

typedef struct {
    const Subject *subject;
    const Diagram *diagram;
    Interner arrows; /* their Ends, numbered as the diagram's edges */
    JsonWriter *json;
    size_t run_steps;
} Trace;

/* For a transition of the shown automaton. */
static uint32_t arrow_of(const Trace *trace, const Edge *edge) {
    const uint32_t arrow =
        interner_find(&trace->arrows, &(Ends){edge->from, edge->to}, sizeof(Ends));
    INVARIANT(arrow != NO_ID);
    return arrow;
}

static void write_list_key(JsonWriter *json, const char *key) {
    json_key(json, key);
    json_begin_array(json);
}

static void write_marks(JsonWriter *json, const Subject *subject, const Ranges *marks) {
    json_begin_array(json);
    for (size_t i = 0; i < marks->count && subject->formula != NULL; i++) {
        const Range whole = subject->formula->range;
        const uint8_t *text = (const uint8_t *)whole.source->text + whole.begin;
        json_begin_array(json);
        json_number(json, bytes_count_letters(text, marks->at[i].begin - whole.begin));
        json_number(json, bytes_count_letters(text, marks->at[i].end - whole.begin));
        json_end_array(json);
    }
    json_end_array(json);
}

static void write_macros(JsonWriter *json, const Nodes *parts) {
    const Names macros = macros_of(parts);
    json_begin_array(json);
    EACH (macro, macros)
        json_text(json, *macro);
    json_end_array(json);
}

static Buffer frame_json(const Trace *trace, Stepper *stepper, Pos position) {
    const Highlight lit = stepper_highlight(stepper, position);
    const Ranges marks = stepper_marks(stepper, position);
    const Names deaths = stepper_deaths(stepper, position);
    Buffer text = {0};
    JsonWriter *json = &(JsonWriter){.out = &text};
    json_begin_object(json);
    write_list_key(json, "states");
    EACH (state, lit.states)
        json_number(json, *state);
    json_end_array(json);
    write_list_key(json, "edges");
    EACH (edge, lit.edges)
        json_number(json, arrow_of(trace, &trace->subject->shown->edges[*edge]));
    json_end_array(json);
    json_key(json, "marks");
    write_marks(json, trace->subject, &marks);
    const Nodes parts = stepper_parts(stepper, position);
    json_key(json, "macros");
    write_macros(json, &parts);
    json_key(json, "verdict");
    json_text(json, stepper_verdict(stepper, position));
    write_list_key(json, "died");
    for (size_t i = 0; i < MIN(deaths.count, MOST_DEATHS); i++)
        json_text(json, deaths.at[i]);
    json_end_array(json);
    json_end_object(json);
    put_char(&text, '\0');
    return text;
}

static void write_position(const Trace *trace, Pos position, uint32_t frame,
                           const Opening *openings) {
    const Subject *subject = trace->subject;
    JsonWriter *json = trace->json;
    Buffer glyph = {0};
    if (position < subject->text->end)
        put_glyph(&glyph, text_letter(subject->text, position));
    json_begin_array(json);
    json_number(json, text_offset(subject->text, position, subject->offsets));
    json_text(json, buffer_text(&glyph));
    json_number(json, frame);
    json_begin_array(json);
    for (Var var = 0; var < variables_count(subject->shown->variables); var++) {
        if (!openings[var].open)
            continue;
        json_begin_array(json);
        json_number(json, var);
        json_number(json, text_letters_before(subject->text, openings[var].earliest));
        json_number(json, text_letters_before(subject->text, openings[var].latest));
        json_end_array(json);
    }
    json_end_array(json);
    json_end_array(json);
}

static void write_positions_and_frames(const Trace *trace) {
    const Text *text = trace->subject->text;
    Stepper *stepper = stepper_new(trace->subject);
    OpenVariables *tracker = open_variables_new(trace->subject, stepper->sweep);
    Interner frames = {0};
    write_list_key(trace->json, "positions");
    for (Pos position = 0;; position = text_next(text, position)) {
        const Scratch scratch = scratch_begin();
        const Buffer frame = frame_json(trace, stepper, position);
        region_enter(scratch.outer);
        write_position(trace, position, intern(&frames, frame.at, frame.count),
                       open_variables_next(tracker));
        scratch_end(scratch);
        if (position == text->end)
            break;
    }
    json_end_array(trace->json);
    write_list_key(trace->json, "frames");
    for (uint32_t frame = 0; frame < interner_count(&frames); frame++)
        json_verbatim(trace->json, interner_key(&frames, frame));
    json_end_array(trace->json);
}

static void write_run_step(void *data, const Edge *edge, Pos position) {
    Trace *trace = data;
    const uint32_t arrow = arrow_of(trace, shown_edge(trace->subject, edge));
    (void)position;
    if (edge->label.kind == LABEL_LETTERS)
        json_verbatim(trace->json, textf("-%u", 1 + arrow));
    else
        json_number(trace->json, arrow);
    trace->run_steps++;
}

static void write_span(JsonWriter *json, const Subject *subject, Span span) {
    if (!span_is_assigned(span)) {
        json_null(json);
        return;
    }
    json_begin_array(json);
    json_number(json, text_letters_before(subject->text, span.start));
    json_number(json, text_letters_before(subject->text, span.end));
    json_text(json, span_text(subject->text, span, subject->offsets, WIDEST_SPAN));
    json_end_array(json);
}

static void write_mapping(Trace *trace, Walker *walker, const Span *mapping) {
    const uint32_t count = variables_count(trace->subject->shown->variables);
    Demand *demands = NEW_ARRAY(Demand, count);
    JsonWriter *json = trace->json;
    json_begin_object(json);
    write_list_key(json, "spans");
    for (Var var = 0; var < count; var++) {
        const bool assigned = span_is_assigned(mapping[var]);
        demands[var] = (Demand){assigned ? DEMAND_SPAN : DEMAND_UNASSIGNED, mapping[var]};
        write_span(json, trace->subject, mapping[var]);
    }
    json_end_array(json);
    write_list_key(json, "run");
    sweep_demand(walker->guide, demands);
    walker_follow(walker, write_run_step, trace);
    json_end_array(json);
    json_end_object(json);
}

static void write_mappings(Trace *trace) {
    const Subject *subject = trace->subject;
    Cursor *cursor =
        engine_open(engine_new(subject->shown, (EngineOptions){0}), (Input){.text = subject->text});
    Walker *walker = walker_new(subject, NULL);
    write_list_key(trace->json, "mappings");
    const Row *row = cursor->next(cursor);
    for (size_t i = 0; row != NULL && i < MOST_MAPPINGS && trace->run_steps < MOST_RUN_STEPS; i++) {
        write_mapping(trace, walker, row->mapping.spans);
        row = cursor->next(cursor);
    }
    json_end_array(trace->json);
    json_key(trace->json, "more");
    json_bool(trace->json, row != NULL);
}

static void write_automaton(const Trace *trace) {
    const Automaton *shown = trace->subject->shown;
    const Diagram *diagram = trace->diagram;
    JsonWriter *json = trace->json;
    json_key(json, "start");
    json_number(json, shown->start);
    write_list_key(json, "variables");
    for (Var var = 0; var < variables_count(shown->variables); var++)
        json_text(json, variable_name(shown->variables, var));
    json_end_array(json);
    write_list_key(json, "names");
    EACH (node, diagram->nodes)
        json_text(json, node->label);
    json_end_array(json);
    Ranges *marks = NEW_ARRAY(Ranges, diagram->edges.count);
    Nodes *parts = NEW_ARRAY(Nodes, diagram->edges.count);
    for (const Edge *edge = shown->edges; edge < shown->edges + shown->edge_count; edge++) {
        mark_origin(&marks[arrow_of(trace, edge)], edge);
        if (edge->origin != NULL)
            PUSH(parts[arrow_of(trace, edge)], edge->origin);
    }
    write_list_key(json, "arrows");
    for (size_t i = 0; i < diagram->edges.count; i++) {
        json_begin_array(json);
        json_number(json, diagram->edges.at[i].to);
        write_marks(json, trace->subject, &marks[i]);
        write_macros(json, &parts[i]);
        json_end_array(json);
    }
    json_end_array(json);
}

/* Each letter on its own, since one that must be spelt out takes several. */
static void write_formula(JsonWriter *json, const Node *formula) {
    const Range range = formula == NULL ? NOWHERE : formula->range;
    write_list_key(json, "formula");
    for (size_t at = range.begin; at < range.end;) {
        const char *letter = range.source->text + at;
        const size_t length = utf8_length((uint8_t)*letter);
        Buffer shown = {0};
        put_printable(&shown, letter, length);
        json_text(json, buffer_text(&shown));
        at += length;
    }
    json_end_array(json);
}

static Buffer trace_json(const Subject *subject, const Diagram *diagram, const char *title) {
    Buffer text = {0};
    Trace trace = {.subject = subject, .diagram = diagram, .json = &(JsonWriter){.out = &text}};
    EACH (edge, diagram->edges)
        intern(&trace.arrows, &(Ends){edge->from, edge->to}, sizeof(Ends));
    json_begin_object(trace.json);
    json_key(trace.json, "title");
    json_text(trace.json, title);
    write_automaton(&trace);
    write_formula(trace.json, subject->formula);
    write_positions_and_frames(&trace);
    write_mappings(&trace);
    json_end_object(trace.json);
    return text;
}

/* JSON has a `<` only inside a string. Escaped, it cannot end the element that holds the JSON. */
static void put_inside_script(Buffer *page, const Buffer *json) {
    for (size_t i = 0; i < json->count; i++)
        if (json->at[i] == '<')
            put(page, "\\u003c");
        else
            put_char(page, json->at[i]);
}

Buffer trace_page(const Spanner *spanner, const char *title, const Text *text, Offsets offsets,
                  bool summarise) {
    if (text_letters_before(text, text->end) > LONGEST_TRACE)
        fail("a trace page holds at most %d letters, and the document has %" PRIu64
             "\nuse a shorter document, or `debug`",
             LONGEST_TRACE, text_letters_before(text, text->end));
    const Subject *subject = subject_new(spanner, text, offsets);
    const Automaton *shown = subject->shown;
    if (shown->state_count > MOST_STATES || shown->edge_count > MOST_TRANSITIONS)
        fail("a trace page draws at most %d states and %d transitions, and this automaton has %u "
             "and %u\ntry min(…), or `debug`",
             MOST_STATES, MOST_TRANSITIONS, shown->state_count, shown->edge_count);
    const Diagram *diagram = automaton_diagram(shown, (DiagramOptions){.summarise = summarise});
    const Buffer json = trace_json(subject, diagram, title);
    const Layouts layouts = layouts_of(diagram, &house_theme);
    const Painting painting =
        painting_of(diagram, best_layout(&layouts, PANE_WIDTH, PANE_HEIGHT, 1));
    WebPage page = web_page_begin("trace.html");
    put_svg(web_page_at(&page, "@PICTURE@"), &painting);
    put_inside_script(web_page_at(&page, "@DATA@"), &json);
    return web_page_end(&page);
}
