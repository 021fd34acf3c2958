#include "command/listing.h"

#include "command/pages.h"
#include "command/warnings.h"
#include "session/evaluate.h"
#include "session/listers.h"

#include <inttypes.h>

/* What a command has listed, for the remarks that follow its first page. */
typedef struct {
    const Listing *listing;
    const Spanner *written; /* as the user wrote it… */
    Range where;
    const Spanner *listed; /* …and as it is listed */
} Request;

static bool found_nothing(const Request *request) {
    return request->listing->finished && request->listing->shown == 0;
}

static void note_if_nothing(Call *call, void *data) {
    const Request *request = data;
    if (!found_nothing(request))
        return;
    task_note("no mappings%s", call->session->interactive ? "; `why` tells how far it got" : "");
    warn_of_mistakes(call->session, request->listed, NOWHERE);
}

static Request *parse_request(Call *call) {
    Request *request = NEW(Request);
    const size_t begin = lex_skip(&call->lexer);
    request->written = call_spanner(call);
    request->where = lexer_since(&call->lexer, begin);
    return request;
}

static Result first_page(Call *call, Request *request, const Spanner *listed) {
    Listing *listing = listing_begin(call, listed);
    request->listed = listed;
    request->listing = listing;
    const Result page = listing_page(call, listing, page_size(call));
    call_afterwards(call, note_if_nothing, request);
    return page;
}

static void hint_after_list(Call *call, void *data) {
    const Request *request = data;
    if (found_nothing(request))
        hint_at_find(call->session, request->written, (Input){.text = request->listing->document},
                     "try `find` in place of `list`");
}

Result run_list(Call *call) {
    Request *request = parse_request(call);
    const Result page = first_page(call, request, request->written);
    call_afterwards(call, hint_after_list, request);
    return page;
}

/* Whether this is a regex with a group that PCRE would number. */
static bool has_numbered_group(Range regex) {
    const char *text = regex.source->text;
    for (size_t at = regex.begin; at + 1 < regex.end; at += text[at] == '\\' ? 2 : 1)
        if (text[at] == '(' && text[at + 1] != '?')
            return text[regex.begin] == '/';
    return false;
}

static void hint_after_find(Call *call, void *data) {
    const Request *request = data;
    if (!found_nothing(request) && call->session->interactive &&
        variables_count(request->written->variables) == 0 && has_numbered_group(request->where))
        HINT(call->session, "plain brackets only group; to capture, write (?<name>…)");
}

Result run_find(Call *call) {
    Request *request = parse_request(call);
    const Result page = first_page(call, request, spanner_found(request->written, request->where));
    call_afterwards(call, hint_after_find, request);
    return page;
}

Result run_parses(Call *call) {
    Request *request = parse_request(call);
    return first_page(call, request, spanner_anywhere(request->written, "@span", request->where));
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
    hint_at_find(call->session, request->written, (Input){.text = call_document(call)},
                 "try count anywhere(…)");
}

Result run_count(Call *call) {
    Request *request = parse_request(call);
    const Natural total =
        count_mappings(call->session, request->written, (Input){.text = call_document(call)});
    if (natural_is_zero(&total) && call->session->interactive)
        call_afterwards(call, hint_after_count, request);
    return (Result){.kind = RESULT_COUNT, .count = natural_text(&total)};
}
