/* Fills share/trace.html with the picture and with one JSON object. Positions in it count letters
 * from 0, and its frames are shared between positions that look the same. */
#include "render/trace.h"

#include "base/installed.h"
#include "debug/walker.h"
#include "engine/engine.h"
#include "render/cells.h"
#include "render/diagram.h"
#include "render/picture.h"
#include "text/bytes.h"
#include "text/spelling.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_MAPPINGS = 200, MOST_STATES = 1000, MOST_RUN_STEPS = 1000000 };

typedef struct {
    const Subject *subject;
    Interner arrows; /* pairs of states, numbered as the diagram's edges */
    Buffer json;
    size_t run_steps;
} Trace;

static void put_comma(Buffer *json) {
    if (LAST(*json) != '[' && LAST(*json) != '{')
        put_char(json, ',');
}

static uint32_t arrow_of(const Trace *trace, const Edge *edge) {
    return interner_find(&trace->arrows, (const uint32_t[]){edge->from, edge->to},
                         2 * sizeof(uint32_t));
}

static void put_marks(Buffer *json, const Subject *subject, const Ranges *marks) {
    put_char(json, '[');
    for (size_t i = 0; i < marks->count && subject->formula != NULL; i++) {
        const Range whole = subject->formula->range;
        const uint8_t *text = (const uint8_t *)whole.source->text + whole.begin;
        putf(json, "%s[%zu,%zu]", i > 0 ? "," : "",
             bytes_count_letters(text, marks->at[i].begin - whole.begin),
             bytes_count_letters(text, marks->at[i].end - whole.begin));
    }
    put_char(json, ']');
}

static Buffer frame_json(const Trace *trace, Stepper *stepper, Pos position) {
    const Highlight lit = stepper_highlight(stepper, position);
    Buffer json = {0};
    put(&json, "{\"states\":[");
    for (size_t i = 0; i < lit.states.count; i++)
        putf(&json, "%s%u", i > 0 ? "," : "", lit.states.at[i]);
    put(&json, "],\"edges\":[");
    for (size_t i = 0; i < lit.edges.count; i++)
        putf(&json, "%s%u", i > 0 ? "," : "",
             arrow_of(trace, &trace->subject->shown->edges[lit.edges.at[i]]));
    put(&json, "],\"marks\":");
    const Ranges marks = stepper_marks(stepper, position);
    put_marks(&json, trace->subject, &marks);
    putf(&json, ",\"verdict\":%s,\"died\":[", json_string(stepper_verdict(stepper, position)));
    const Names deaths = stepper_deaths(stepper, position);
    for (size_t i = 0; i < MIN(deaths.count, 8); i++)
        putf(&json, "%s%s", i > 0 ? "," : "", json_string(deaths.at[i]));
    put(&json, "]}");
    return json;
}

static void put_frames(Trace *trace) {
    const Text *text = trace->subject->text;
    Stepper *stepper = stepper_new(trace->subject);
    Interner frames = {0};
    Buffer *json = &trace->json;
    put(json, ",\"positions\":[");
    for (Pos position = 0;; position = text_next(text, position)) {
        const Scratch scratch = scratch_begin();
        const Buffer frame = frame_json(trace, stepper, position);
        Buffer glyph = {0};
        if (position < text->end)
            put_glyph(&glyph, text_letter(text, position));
        const char *letter = json_string(buffer_text(&glyph));
        region_enter(scratch.outer);
        put_comma(json);
        putf(json, "[%" PRIu64 ",%s,%u]", text_offset(text, position, trace->subject->offsets),
             letter, intern(&frames, frame.at, frame.count));
        scratch_end(scratch);
        if (position == text->end)
            break;
    }
    put(json, "],\"frames\":[");
    for (uint32_t id = 0; id < interner_count(&frames); id++) {
        put_comma(json);
        put_bytes(json, interner_key(&frames, id), frames.keys.at[id].size);
    }
    put_char(json, ']');
}

/* A run is the list of its arrows; one that reads a letter is written as -1 - its number. */
static void put_run_edge(void *context, const Edge *edge, Pos position) {
    Trace *trace = context;
    const int64_t arrow = arrow_of(trace, shown_edge(trace->subject, edge));
    (void)position;
    put_comma(&trace->json);
    putf(&trace->json, "%" PRId64, edge->label.kind == LABEL_LETTERS ? -1 - arrow : arrow);
    trace->run_steps++;
}

static void put_mapping(Trace *trace, Walker *walker, const Span *mapping) {
    const Subject *subject = trace->subject;
    const uint32_t count = variables_count(subject->shown->variables);
    Demand *demands = NEW_ARRAY(Demand, count);
    Buffer *json = &trace->json;
    put_comma(json);
    put(json, "{\"spans\":[");
    for (Var var = 0; var < count; var++) {
        const bool assigned = span_is_assigned(mapping[var]);
        demands[var] = (Demand){assigned ? DEMAND_SPAN : DEMAND_UNASSIGNED, mapping[var]};
        put_comma(json);
        put(json,
            !assigned
                ? "null"
                : textf("[%" PRIu64 ",%" PRIu64 ",%s]",
                        text_letters_before(subject->text, mapping[var].start),
                        text_letters_before(subject->text, mapping[var].end),
                        json_string(span_text(subject->text, mapping[var], subject->offsets, 30))));
    }
    put(json, "],\"run\":[");
    sweep_demand(walker->guide, demands);
    walker_follow(walker, put_run_edge, trace);
    put(json, "]}");
}

static void put_mappings(Trace *trace) {
    const Subject *subject = trace->subject;
    Cursor *cursor =
        engine_open(engine_new(subject->shown, (EngineOptions){0}), (Input){.text = subject->text});
    Walker *walker = walker_new(subject, NULL);
    put(&trace->json, ",\"mappings\":[");
    const Row *row = cursor->next(cursor);
    for (size_t i = 0; row != NULL && i < MOST_MAPPINGS && trace->run_steps < MOST_RUN_STEPS; i++) {
        put_mapping(trace, walker, row->mapping);
        row = cursor->next(cursor);
    }
    putf(&trace->json, "],\"more\":%s", row != NULL ? "true" : "false");
}

static void put_automaton(Trace *trace, const Diagram *diagram) {
    const Automaton *shown = trace->subject->shown;
    Buffer *json = &trace->json;
    putf(json, ",\"start\":%u,\"variables\":[", shown->start);
    for (Var var = 0; var < variables_count(shown->variables); var++)
        putf(json, "%s%s", var > 0 ? "," : "", json_string(variable_name(shown->variables, var)));
    put(json, "],\"names\":[");
    for (size_t i = 0; i < diagram->nodes.count; i++)
        putf(json, "%s%s", i > 0 ? "," : "", json_string(diagram->nodes.at[i].label));
    Ranges *marks = NEW_ARRAY(Ranges, diagram->edges.count);
    for (size_t i = 0; i < diagram->edges.count; i++)
        intern(&trace->arrows,
               (const uint32_t[]){diagram->edges.at[i].from, diagram->edges.at[i].to},
               2 * sizeof(uint32_t));
    for (uint32_t i = 0; i < shown->edge_count; i++)
        mark_origin(&marks[arrow_of(trace, &shown->edges[i])], &shown->edges[i]);
    put(json, "],\"arrows\":[");
    for (size_t i = 0; i < diagram->edges.count; i++) {
        putf(json, "%s[%u,", i > 0 ? "," : "", diagram->edges.at[i].to);
        put_marks(json, trace->subject, &marks[i]);
        put_char(json, ']');
    }
    put_char(json, ']');
}

/* Each letter on its own, since one that must be spelt out takes several. */
static void put_formula(Trace *trace) {
    const Node *formula = trace->subject->formula;
    put(&trace->json, ",\"formula\":[");
    for (size_t at = formula == NULL ? 0 : formula->range.begin;
         formula != NULL && at < formula->range.end;) {
        const char *letter = formula->range.source->text + at;
        Buffer shown = {0};
        put_printable(&shown, letter, utf8_length((uint8_t)*letter));
        put_comma(&trace->json);
        put(&trace->json, json_string(buffer_text(&shown)));
        at += utf8_length((uint8_t)*letter);
    }
    put_char(&trace->json, ']');
}

static const char *copy_until(Buffer *page, const char *rest, const char *marker) {
    const char *found = strstr(rest, marker);
    if (found == NULL)
        fail("the page template has no %s", marker);
    put_bytes(page, rest, (size_t)(found - rest));
    return found + strlen(marker);
}

Buffer trace_page(const Spanner *spanner, const char *title, const Text *text, Offsets offsets) {
    if (text_letters_before(text, text->end) > LONGEST_TRACE)
        fail("a trace page holds at most %d letters, and the document has %" PRIu64
             "\nuse a shorter document, or `debug`",
             LONGEST_TRACE, text_letters_before(text, text->end));
    Trace trace = {.subject = subject_new(spanner, text, offsets)};
    const Automaton *shown = trace.subject->shown;
    if (shown->state_count > MOST_STATES || shown->edge_count > 2 * MOST_STATES)
        fail("a trace page draws at most %d states and %d transitions, and this automaton has %u "
             "and %u\ntry min(…), or `debug`",
             MOST_STATES, 2 * MOST_STATES, shown->state_count, shown->edge_count);
    const Diagram *diagram = automaton_diagram(shown, (DiagramOptions){0});
    putf(&trace.json, "{\"title\":%s", json_string(title));
    put_automaton(&trace, diagram);
    put_formula(&trace);
    put_frames(&trace);
    put_mappings(&trace);
    put_char(&trace.json, '}');
    Buffer svg = picture_bytes(diagram, "svg");
    const char *drawing = strstr(buffer_text(&svg), "<svg");
    const Text *template =
        reader_read_all(reader_open(installed_data("trace.html"), (Decoding){0}));
    Buffer page = {0};
    const char *rest = copy_until(&page, (const char *)template->bytes, "@PICTURE@");
    put(&page, drawing != NULL ? drawing : "");
    rest = copy_until(&page, rest, "@DATA@");
    for (size_t i = 0; i < trace.json.count; i++) /* so that no text can end the script element */
        if (trace.json.at[i] == '<')
            put(&page, "\\u003c");
        else
            put_char(&page, trace.json.at[i]);
    put(&page, rest);
    return page;
}
