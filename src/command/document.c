#include "command/document.h"

#include "command/commands.h"
#include "command/evaluate.h"
#include "command/listing.h"
#include "command/stepping.h"
#include "render/cells.h"
#include "render/excerpt.h"

#include <inttypes.h>

/* The document's memory does not count against the budget, and outlives the command. */
static void publish_document(Session *session, Document document) {
    if (session->interactive && session->stepping != NULL && session->stepping->subject != NULL &&
        session->lesson == NULL)
        task_note("the stepper keeps the old document until you start it again");
    region_release(session->document.region);
    session->document = document;
    region_retain(document.region);
    listing_forget(session);
}

static void show_document(Call *call) {
    const Text *text = call_document(call);
    const uint64_t letters = text_letters_before(text, text->end);
    if (call->out->format == FORMAT_JSONL) {
        Buffer json = {0};
        put_json(&json, text->bytes, (size_t)text->end);
        EMITF(call->out, "{\"letters\":%" PRIu64 ",\"text\":%s}\n", letters, buffer_text(&json));
        return;
    }
    const Pos shown =
        emit_ruler(call->out, text, call_offsets(call), call->out->terminal ? 10 : 1000);
    const char *name = call->session->document.name;
    emit_printable(call->out,
                   textf("%s%s%s%s\n", counted(letters, "letter"), name != NULL ? " from " : "",
                         name != NULL ? name : "",
                         shown < text->end ? textf(", of which the first %" PRIu64 " are shown",
                                                   text_letters_before(text, shown))
                                           : ""));
}

void run_doc(Call *call) {
    Lexer *lexer = &call->lexer;
    if (lex_at_end(lexer)) {
        show_document(call);
        return;
    }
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
    call_end(call);
    publish_document(call->session, document);
}

void load_document(Session *session, const char *path) {
    const Decoding decoding = settings_decoding(&session->settings);
    Reader *reader = text_equal(path, "-") ? reader_of_descriptor(0, "standard input", decoding)
                                           : reader_open(path, decoding);
    Document document = {.region = region_for_document()};
    Region *outer = region_enter(document.region);
    document.text = reader_read_all(reader);
    document.name = utf8_repair(path);
    document.converted = reader_converted(reader);
    region_enter(outer);
    publish_document(session, document);
}

void run_load(Call *call) {
    const char *path = call_input_path(call, lex_plain_string(&call->lexer, "a path"));
    call_end(call);
    load_document(call->session, text_equal(path, "-") ? "./-" : path);
}
