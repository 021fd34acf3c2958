#include "command/pictures.h"

#include "command/arguments.h"
#include "command/mode_construction.h"
#include "command/warnings.h"
#include "convert/irregular.h"
#include "picture/diagram.h"
#include "picture/dot.h"
#include "picture/jflap_file.h"
#include "render/trace.h"
#include "session/evaluate.h"
#include "session/over_alphabet.h"
#include "text/spelling.h"

#include <string.h>

enum { TRELLIS_LETTERS = 80, TRELLIS_NODES = 6000, TITLE_WIDTH = 80 };

/* A reader who looks for the formula's look-around in the picture is told where it has gone. */
static const Automaton *pictured(Call *call, const Spanner *spanner) {
    if (spanner_is_multi(spanner)) /* its runs differ from its operand's, and its transitions not */
        spanner = spanner_of_automaton(multi_shown(regular_part(spanner)));
    const Automaton *automaton = shown_over_alphabet(call, spanner);
    if (spanner->kind == KIND_FORMULA && spanner->formula->beyond_thompson &&
        automaton->whole_document)
        task_note("its look-around and atomic groups have become letters, for whole documents; "
                  "`debug` and then `draw` shows them as transitions");
    return automaton;
}

Result run_show(Call *call) {
    return (Result){.kind = RESULT_TRANSITIONS, .transitions = pictured(call, call_spanner(call))};
}

Result run_dot(Call *call) {
    const Spanner *spanner = call_spanner(call);
    if (spanner_is_multi(spanner))
        fail("a DOT file is read back as an automaton, which has no lists of spans\n"
             "export the operand of multi, or draw it into an .svg, .png or .pdf file");
    spanner = spanner_built(spanner);
    const bool loses_look_around =
        spanner->kind == KIND_FORMULA && spanner->formula->beyond_thompson;
    if (loses_look_around || (spanner->kind != KIND_RULES && !charset_is_all(call_alphabet(call))))
        spanner = spanner_of_automaton(shown_over_alphabet(call, spanner));
    note_if_whole_document(spanner);
    return (Result){.kind = RESULT_CODE,
                    .text = spanner_dot(spanner, call->session->settings.subsets)};
}

/* `draw source`, during a construction. A definition of that name comes first. */
static bool asks_for_source(const Call *call) {
    const Stepping *stepping = session_stepping(call->session);
    Lexer ahead = call->lexer;
    return stepping != NULL && stepping->mode == &construction_mode &&
           lex_keyword(&ahead, "source") && lex_at_end(&ahead) &&
           definition_find(&call->session->definitions, "source") == NULL;
}

/* That of the call's expression, or without one that of the present step. */
static const Diagram *called_diagram(Call *call) {
    const Settings *settings = &call->session->settings;
    const DiagramOptions options = {.fold = settings->fold,
                                    .subsets = settings->subsets,
                                    .summarise = settings->arrows == ARROWS_SUMMARY};
    if (asks_for_source(call))
        return construction_source(session_stepping(call->session), options);
    if (lex_at_end(&call->lexer)) {
        Stepping *stepping = session_stepping(call->session);
        if (stepping == NULL)
            lex_fail_expected(&call->lexer, "an expression to draw");
        return stepping_diagram(stepping, call, options);
    }
    const Spanner *spanner = call_spanner(call);
    if (spanner->kind == KIND_RULES)
        return rules_diagram(&spanner->rules);
    return automaton_diagram(pictured(call, spanner), options);
}

static Result export_to_jflap(Call *call) {
    if (lex_at_end(&call->lexer))
        lex_fail_expected(&call->lexer, "an expression, since a JFLAP file cannot hold a step");
    const Automaton *automaton = shown_over_alphabet(call, call_spanner(call));
    return (Result){.kind = RESULT_CODE, .text = jflap_file(automaton, call->extension)};
}

Result run_draw(Call *call) {
    if (is_jflap_extension(call->extension))
        return export_to_jflap(call);
    /* A DOT file is for `import` to read back, so it gets the automaton and not its picture. */
    const bool exports = call->extension != NULL &&
                         (text_equal(call->extension, "dot") || text_equal(call->extension, "gv"));
    if (exports && !lex_at_end(&call->lexer))
        return run_dot(call);
    return (Result){.kind = RESULT_PICTURE, .picture = called_diagram(call)};
}

Result run_view(Call *call) {
    view_picture(called_diagram(call));
    return NO_RESULT;
}

static Span trellis_window(const Arguments *arguments, const Text *text, Offsets offsets) {
    Span window = {0, text->end};
    for (size_t i = 0; i < arguments->spans.count; i++) {
        const SpanArgument *argument = &arguments->spans.at[i];
        if (argument->variable != NULL || i > 0)
            fail_at(argument->range,
                    "trellis takes one bare span, the part of the document to show");
        window = argument_span(argument, text, offsets);
    }
    return window;
}

Result run_trellis(Call *call) {
    if (is_jflap_extension(call->extension))
        fail("a trellis is no automaton, so it cannot go into a .%s file\nuse .svg, .png or .pdf",
             call->extension);
    const Arguments arguments = parse_arguments(call);
    const Text *text = arguments_text(call, &arguments);
    const Offsets offsets = call_offsets(call);
    const Span wanted = trellis_window(&arguments, text, offsets);
    const Pos limit = text_move(text, wanted.start, TRELLIS_LETTERS);
    const Span window = {wanted.start, MIN(wanted.end, limit)};
    Diagram *diagram = trellis_diagram(spanner_over_alphabet(call, arguments.spanner, text), text,
                                       window, offsets);
    if (diagram->nodes.count > TRELLIS_NODES)
        fail("this trellis would have %zu nodes, and the limit is %d\nchoose a shorter part with "
             "`, (i,j)`, or draw that of min(…)",
             diagram->nodes.count, TRELLIS_NODES);
    if (window.start > 0 || window.end < text->end)
        diagram->caption = textf(
            "positions %s to %s of %s", position_text(text, window.start, offsets),
            position_text(text, window.end, offsets), position_text(text, text->end, offsets));
    if (window.end < wanted.end)
        task_note("this shows %s; add `, (i,j)` for another part", diagram->caption);
    return (Result){.kind = RESULT_PICTURE, .picture = diagram};
}

Result run_trace(Call *call) {
    const Arguments arguments = parse_arguments(call);
    if (arguments.spans.count > 0)
        fail_at(arguments.spans.at[0].range,
                "trace takes no spans; its page lists the mappings to choose from");
    require_regular(arguments.spanner, NOWHERE);
    if (session_writes_to_terminal(call->session))
        fail("trace writes a web page\nadd > \"run.html\"");
    const Text *text = arguments_text(call, &arguments);
    const Spanner *spanner = spanner_over_alphabet(call, arguments.spanner, text);
    const bool summarise = call->session->settings.arrows == ARROWS_SUMMARY;
    Buffer title = {0};
    const char *brief = abbreviated(arguments.expression, TITLE_WIDTH);
    put_printable(&title, brief, strlen(brief));
    return (Result){
        .kind = RESULT_CODE,
        .text = trace_page(spanner, buffer_text(&title), text, call_offsets(call), summarise)};
}
