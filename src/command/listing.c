#include "command/listing.h"

#include "command/commands.h"
#include "command/define.h"
#include "command/evaluate.h"
#include "command/row_printer.h"

#include <inttypes.h>

enum { TERMINAL_PAGE = 20, HINT_BYTES = 64 << 20 };

Engine *engine_for(Session *session, const Spanner *spanner) {
    const Settings *settings = &session->settings;
    return engine_new(spanner_compiled(spanner),
                      (EngineOptions){settings->lines, settings->sort, settings->paper,
                                      settings_threads(settings)});
}

struct Listing {
    Region *region;
    const Text *document;
    Engine *engine;
    Region *cursor_region;
    Cursor *cursor; /* NULL after a failure; it is then opened again and wound on */
    const Row *row; /* the next one, once `fetched` */
    bool fetched, finished;
    uint64_t shown;
};

void listing_forget(Session *session) {
    if (session->listing != NULL)
        region_release(session->listing->region);
    session->listing = NULL;
}

static const Row *peek(Listing *listing) {
    if (listing->fetched || listing->finished)
        return listing->row;
    Cursor *cursor = listing->cursor;
    listing->cursor = NULL;
    if (cursor == NULL) {
        Region *outer = region_enter(listing->region);
        region_release(listing->cursor_region);
        listing->cursor_region = NULL;
        listing->cursor_region = region_child();
        region_enter(listing->cursor_region);
        cursor = engine_open(listing->engine, (Input){.text = listing->document});
        for (uint64_t i = 0; i < listing->shown; i++) {
            task_poll();
            cursor->next(cursor);
        }
        region_enter(outer);
    }
    listing->row = cursor->next(cursor);
    listing->cursor = cursor;
    listing->fetched = true;
    listing->finished = listing->row == NULL;
    return listing->row;
}

typedef struct {
    Listing *listing;
    Printer printer;
    uint64_t rows;
} Paging;

static void turn_page(void *context) {
    Paging *paging = context;
    Listing *listing = paging->listing;
    Printer *printer = &paging->printer;
    if (paging->rows == UINT64_MAX && printer->page == NULL && listing->shown == 0) {
        print_all(printer, listing->engine, (Input){.text = listing->document});
        listing->shown = printer->rows;
        listing->finished = true;
        return;
    }
    for (const Row *row; printer->rows < paging->rows && (row = peek(listing)) != NULL;
         listing->fetched = false) {
        print_row(printer, row);
        listing->shown++;
    }
    flush_rows(printer);
    peek(listing);
}

static uint64_t page_size(const Call *call) {
    const size_t page = call->session->settings.page;
    const size_t size = call->out != &call->session->standard ? 0
                        : page != AUTOMATIC                   ? page
                        : call->out->terminal                 ? TERMINAL_PAGE
                                                              : 0;
    return MIN(size == 0 ? UINT64_MAX : size, call->session->most_rows);
}

static void show_page(Call *call, Listing *listing, uint64_t rows) {
    Session *session = call->session;
    const bool lines = listing->engine->options.lines;
    const uint64_t before = listing->shown;
    Paging paging = {
        listing,
        printer_new(call->out, session, listing->engine->sequential->variables, lines, NULL), rows};
    if (call->out->format == FORMAT_TABLE)
        paging.printer.page =
            page_new(call->out, paging.printer.style, before + 1,
                     !lines && is_short_document(listing->document) ? listing->document : NULL);
    if (before == 0 || call->out != &session->standard)
        print_header(&paging.printer);
    Fault fault;
    if (!protect(turn_page, &paging, &fault)) {
        if (fault.kind == FAULT_INTERRUPT) /* its rows may not have been seen */
            *listing = (Listing){listing->region, listing->document, listing->engine,
                                 listing->cursor_region, .shown = before};
        fail_cut_short(&paging.printer, &fault);
    }
    session->report = listing->engine->report;
    if (!listing->finished)
        task_note("mappings %" PRIu64 " to %" PRIu64 "; `next` shows more", before + 1,
                  listing->shown);
    if (before == 0 && paging.printer.page != NULL && page_is_mostly_nested(paging.printer.page))
        HINT(session, "most of these lie inside another; list longest(E) keeps only the largest, "
                      "and list longest(anywhere(E)) does so for `find`");
}

typedef struct {
    Session *session;
    const Spanner *spanner;
    Input input;
    bool found;
} Search;

static void search_anywhere(void *context) {
    Search *search = context;
    const Automaton *automaton = spanner_compiled(search->spanner);
    if (automaton->whole_document)
        return;
    const Spanner *wider = spanner_anywhere(spanner_of_automaton(automaton), NULL, NOWHERE);
    Cursor *cursor = engine_open_if_fast(spanner_compiled(wider), search->session->settings.lines,
                                         search->input);
    search->found = cursor != NULL && cursor->next(cursor) != NULL;
}

bool matches_a_part(Session *session, const Spanner *spanner, Input input) {
    Search search = {session, spanner, input, false};
    const Scratch scratch = scratch_begin();
    within_budget(HINT_BYTES, search_anywhere, &search);
    scratch_end(scratch);
    return search.found;
}

void hint_at_find(Session *session, const Spanner *spanner, Input input, const char *advice) {
    if (matches_a_part(session, spanner, input))
        HINT(session, "it does not match the whole %s, but it does match a part: %s",
             session->settings.lines ? "of any line" : "document", advice);
}

/* Says whether there was any mapping. */
static bool list(Call *call, const Spanner *spanner) {
    Listing *listing = NEW(Listing);
    *listing = (Listing){.region = region_current(),
                         .document = call_document(call),
                         .engine = engine_for(call->session, spanner)};
    listing_forget(call->session);
    call->session->listing = listing;
    region_retain(listing->region);
    show_page(call, listing, page_size(call));
    if (listing->shown > 0 || !listing->finished)
        return true;
    task_note("no mappings%s", call->session->interactive ? "; `why` tells how far it got" : "");
    warn_of_mistakes(call->session, spanner, NOWHERE);
    return false;
}

void run_list(Call *call) {
    const Spanner *spanner = call_spanner(call);
    if (!list(call, spanner))
        hint_at_find(call->session, spanner, (Input){.text = call_document(call)},
                     "try `find` in place of `list`");
}

/* Whether this is a regex with a group that PCRE would number. */
static bool has_numbered_group(Range regex) {
    const char *text = regex.source->text;
    for (size_t at = regex.begin; at + 1 < regex.end; at += text[at] == '\\' ? 2 : 1)
        if (text[at] == '(' && text[at + 1] != '?')
            return text[regex.begin] == '/';
    return false;
}

const Spanner *spanner_found(const Spanner *spanner, Range where) {
    return spanner_anywhere(spanner, variables_count(spanner->variables) == 0 ? "match" : NULL,
                            where);
}

void run_find(Call *call) {
    const size_t begin = lex_skip(&call->lexer);
    const Spanner *spanner = call_spanner(call);
    const Range written = lexer_since(&call->lexer, begin);
    if (list(call, spanner_found(spanner, written)) && call->session->interactive &&
        variables_count(spanner->variables) == 0 && has_numbered_group(written))
        HINT(call->session, "plain brackets only group; to capture, write (?<name>…)");
}

void run_parses(Call *call) {
    const size_t begin = lex_skip(&call->lexer);
    const Spanner *spanner = call_spanner(call);
    list(call, spanner_anywhere(spanner, "@span", lexer_since(&call->lexer, begin)));
}

void run_next(Call *call) {
    uint64_t rows = 0;
    const bool given = lex_number(&call->lexer, &rows);
    call_end(call);
    Listing *listing = call->session->listing;
    if (listing == NULL)
        fail("there is no listing to go on with\nstart one with `list` or `find`");
    if (listing->finished)
        task_note("no more mappings; there were %" PRIu64, listing->shown);
    else
        show_page(call, listing, !given ? page_size(call) : rows == 0 ? UINT64_MAX : rows);
}

Natural count_mappings(Session *session, const Spanner *spanner, Input input) {
    Engine *engine = engine_for(session, spanner);
    Natural total = {0};
    engine_count(engine, input, &total);
    session->report = engine->report;
    return total;
}

void run_count(Call *call) {
    const Spanner *spanner = call_spanner(call);
    const Input input = {.text = call_document(call)};
    const Natural total = count_mappings(call->session, spanner, input);
    EMITF(call->out, "%s\n", natural_text(&total));
    if (natural_is_zero(&total) && call->session->interactive)
        hint_at_find(call->session, spanner, input, "try count anywhere(…)");
}
