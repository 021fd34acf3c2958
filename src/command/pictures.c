/* The commands that show an automaton or its runs. */
#include "command/commands.h"

#include "command/arguments.h"
#include "command/define.h"
#include "command/evaluate.h"
#include "command/stepping.h"
#include "render/diagram.h"
#include "render/dot.h"
#include "render/excerpt.h"
#include "render/trace.h"
#include "text/spelling.h"

#include <string.h>

enum { TRELLIS_LETTERS = 80, TRELLIS_NODES = 6000 };

void run_show(Call *call) {
    const Automaton *automaton = spanner_shown(call_spanner(call));
    const Table table = call->out->format == FORMAT_TABLE ? transition_table(automaton, NULL, NULL)
                                                          : transition_list(automaton);
    emit_table(call->out, &table);
}

void run_dot(Call *call) {
    const Spanner *spanner = call_spanner(call);
    note_if_whole_document(spanner);
    const Buffer dot = spanner_dot(spanner, call->session->settings.subsets);
    emit_bytes(call->out, dot.at, dot.count);
}

static DiagramOptions diagram_options(const Call *call) {
    return (DiagramOptions){.fold = call->session->settings.fold,
                            .subsets = call->session->settings.subsets};
}

static const Diagram *diagram_of(const Call *call, const Spanner *spanner) {
    return spanner->kind == KIND_RULES
               ? rules_diagram(&spanner->rules)
               : automaton_diagram(spanner_shown(spanner), diagram_options(call));
}

static void emit_diagram(const Call *call, const Diagram *diagram) {
    if (call->extension != NULL && is_picture_extension(call->extension)) {
        const Buffer bytes = picture_bytes(diagram, call->extension);
        emit_bytes(call->out, bytes.at, bytes.count);
    } else {
        emit_picture(call->out, diagram,
                     call->extension != NULL ? PICTURES_TEXT
                                             : (PictureChoice)call->session->settings.pictures);
    }
}

static const Diagram *called_diagram(Call *call) {
    return lex_at_end(&call->lexer) ? stepping_diagram(call, diagram_options(call))
                                    : diagram_of(call, call_spanner(call));
}

void run_draw(Call *call) {
    const bool exports = call->extension != NULL &&
                         (text_equal(call->extension, "dot") || text_equal(call->extension, "gv"));
    if (exports && !lex_at_end(&call->lexer))
        run_dot(call);
    else
        emit_diagram(call, called_diagram(call));
}

void run_view(Call *call) {
    view_picture(called_diagram(call));
}

void run_trellis(Call *call) {
    const Arguments arguments = parse_arguments(call);
    const Text *text = arguments_text(call, &arguments);
    const Offsets offsets = call_offsets(call);
    Span window = {0, text->end};
    for (size_t i = 0; i < arguments.spans.count; i++) {
        if (arguments.spans.at[i].variable != NULL || i > 0)
            fail_at(arguments.spans.at[i].range,
                    "trellis takes one bare span, the part of the document to show");
        window = argument_span(&arguments.spans.at[i], text, offsets);
    }
    const Pos limit = text_move(text, window.start, TRELLIS_LETTERS);
    const bool cut = limit < window.end;
    window.end = MIN(window.end, limit);
    Diagram *diagram = trellis_diagram(arguments.spanner, text, window, offsets);
    if (diagram->nodes.count > TRELLIS_NODES)
        fail("this trellis would have %zu nodes, and the limit is %d\nchoose a shorter part with "
             "`, (i,j)`, or draw that of min(…)",
             diagram->nodes.count, TRELLIS_NODES);
    if (window.start > 0 || window.end < text->end)
        diagram->caption = textf(
            "positions %s to %s of %s", position_text(text, window.start, offsets),
            position_text(text, window.end, offsets), position_text(text, text->end, offsets));
    if (cut)
        task_note("this shows %s; add `, (i,j)` for another part", diagram->caption);
    emit_diagram(call, diagram);
}

void run_trace(Call *call) {
    const Arguments arguments = parse_arguments(call);
    if (arguments.spans.count > 0)
        fail_at(arguments.spans.at[0].range,
                "trace takes no spans; its page lists the mappings to choose from");
    if (call->out->terminal)
        fail("trace writes a web page\nadd > \"run.html\"");
    Buffer title = {0};
    const char *brief = abbreviated(arguments.expression, 80);
    put_printable(&title, brief, strlen(brief));
    const Buffer page = trace_page(arguments.spanner, buffer_text(&title),
                                   arguments_text(call, &arguments), call_offsets(call));
    emit_bytes(call->out, page.at, page.count);
}
