#include "command/document.h"

#include "command/stepping.h"

#include <unistd.h>

static void publish_document(Session *session, Document document) {
    const Stepping *stepping = session_stepping(session);
    if (session->interactive && stepping != NULL && stepping->subject != NULL &&
        session->lesson.object == NULL)
        task_note("the stepper keeps the old document until you start it again");
    session_set_document(session, document);
}

/* Strings, perhaps in brackets, which let them take several lines. */
static Document parse_document(Lexer *lexer) {
    const size_t opening = lexer->at;
    const bool bracketed = raw_accept(lexer, "(");
    if (!lex_sees_string(lexer))
        lex_fail_expected(lexer, "the text in quotes (load \"path\" reads a file)");
    Document document = {.region = region_for_document()};
    Region *outer = region_enter(document.region);
    Buffer bytes = {0};
    while (lex_sees_string(lexer))
        lex_append_string(lexer, &bytes);
    document.text = text_new(bytes.at, bytes.count);
    region_enter(outer);
    if (bracketed) {
        lex_enter(lexer, opening);
        lex_leave(lexer, ")", opening);
    }
    return document;
}

Result run_doc(Call *call) {
    Session *session = call->session;
    if (lex_at_end(&call->lexer))
        return (Result){
            .kind = RESULT_DOCUMENT,
            .document = {call_document(call), session->document.name, call_offsets(call)}};
    const Document document = parse_document(&call->lexer);
    call_end(call);
    publish_document(session, document);
    return NO_RESULT;
}

void load_document(Session *session, const char *path) {
    const Decoding decoding = settings_decoding(&session->settings);
    Reader *reader = text_equal(path, "-")
                         ? reader_of_descriptor(STDIN_FILENO, "standard input", decoding)
                         : reader_open(path, decoding);
    Document document = {.region = region_for_document()};
    Region *outer = region_enter(document.region);
    document.text = reader_read_all(reader);
    document.name = textf("%s", utf8_repair(path));
    document.converted = reader_converted(reader);
    region_enter(outer);
    publish_document(session, document);
}

Result run_load(Call *call) {
    const char *path = call_input_path(call, lex_plain_string(&call->lexer, "a path"));
    call_end(call);
    /* Standard input may be where the commands come from, so here "-" is a file like any other. */
    load_document(call->session, text_equal(path, "-") ? "./-" : path);
    return NO_RESULT;
}
