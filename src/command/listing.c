#include "command/listing.h"

#include "command/hints.h"
#include "command/pages.h"
#include "session/evaluate.h"
#include "session/listers.h"

#include <inttypes.h>
#include <string.h>

/* What a command has listed, for the remarks that follow its first page. */
typedef struct {
    Searched searched;
    const Listing *listing;
    bool wants_nested; /* as `parses` does */
} Request;

typedef struct {
    Call *call;
    const Spanner *spanner;
} Reading;

static void read_operand(void *data) {
    Reading *reading = data;
    reading->spanner = call_spanner(reading->call);
}

/* All that is left of the command, without the spaces round it. */
static const char *rest_of(const Lexer *lexer) {
    size_t end = lexer->end;
    while (end > lexer->at && strchr(" \t\n", lexer->source->text[end - 1]) != NULL)
        end--;
    return range_text((Range){lexer->source, lexer->at, end});
}

static Request *parse_request(Call *call, bool searches) {
    const size_t begin = lex_skip(&call->lexer);
    Reading reading = {.call = call};
    read_with_advice(call->session,
                     query_of_command(call->session, rest_of(&call->lexer), searches), read_operand,
                     &reading);
    const Spanner *written = reading.spanner;
    const Range where = lexer_since(&call->lexer, begin);
    Request *request = NEW(Request);
    request->searched = (Searched){
        .session = call->session,
        .query = query_of_command(call->session, range_text(where), searches && !written->searches),
        .where = where,
        .written = written,
        .listed = written};
    return request;
}

static Sample document_sample(const Call *call) {
    const Text *document = call_document(call);
    return sample_of(document->bytes, (size_t)document->end, false);
}

static void note_nothing(const Searched *searched) {
    const bool is_about_a_word =
        variables_count(searched->listed->variables) == 0 && !searched->session->settings.lines;
    const char *nothing = is_about_a_word ? "no mappings: it rejects this word" : "no mappings";
    const char *why = searched->session->interactive ? query_why(searched->query) : NULL;
    session_tell(searched->session, MESSAGE_NOTE, NOWHERE,
                 why == NULL ? nothing
                             : textf("%s; `why` tells how far it got:\n  %s", nothing, why));
}

static void remark_on_listing(Call *call, void *data) {
    const Request *request = data;
    const Listing *listing = request->listing;
    if (listing->finished && listing->shown == 0) {
        note_nothing(&request->searched);
        hint_after_nothing(&request->searched, document_sample(call));
    } else {
        hint_after_mappings(&request->searched, listing->is_nested && !request->wants_nested);
    }
}

static Result first_page(Call *call, Request *request) {
    Listing *listing = listing_begin(call, request->searched.listed);
    request->listing = listing;
    const Result page = listing_page(call, listing, page_size(call));
    call_afterwards(call, remark_on_listing, request);
    return page;
}

Result run_list(Call *call) {
    return first_page(call, parse_request(call, false));
}

Result run_find(Call *call) {
    Request *request = parse_request(call, true);
    Searched *searched = &request->searched;
    searched->listed = spanner_found(searched->written, searched->where);
    return first_page(call, request);
}

Result run_parses(Call *call) {
    Request *request = parse_request(call, true);
    Searched *searched = &request->searched;
    searched->listed = spanner_anywhere(searched->written, "@span", searched->where);
    request->wants_nested = true;
    return first_page(call, request);
}

Result run_next(Call *call) {
    uint64_t size = page_size(call);
    if (lex_number(&call->lexer, &size) && size == 0)
        size = ALL_ROWS;
    call_end(call);
    Listing *listing = call->session->listing.object;
    if (listing == NULL)
        fail("there is no listing to go on with\nstart one with `list` or `find`");
    if (!listing->finished)
        return listing_page(call, listing, size);
    task_note("no more mappings; there were %" PRIu64, listing->shown);
    return NO_RESULT;
}

static void hint_after_count(Call *call, void *data) {
    const Request *request = data;
    hint_after_nothing(&request->searched, document_sample(call));
}

Result run_count(Call *call) {
    Request *request = parse_request(call, false);
    request->searched.query.counts = true;
    const Natural total = count_mappings(call->session, request->searched.listed,
                                         (Input){.text = call_document(call)});
    if (natural_is_zero(&total) && call->session->interactive)
        call_afterwards(call, hint_after_count, request);
    return (Result){.kind = RESULT_COUNT, .count = natural_text(&total)};
}
