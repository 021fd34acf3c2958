#include "command/pages.h"

#include "command/cut_short.h"
#include "command/nesting.h"
#include "session/listers.h"

#include <inttypes.h>
#include <stdio.h>

enum { TERMINAL_PAGE = 20 };

Listing *listing_begin(Call *call, const Spanner *spanner) {
    Listing *listing = NEW(Listing);
    listing->region = region_current();
    listing->document = call_document(call);
    listing->lister = session_lister(call->session, spanner);
    hold(&call->session->listing, listing->region, listing);
    return listing;
}

static uint64_t chosen_page_size(const Session *session) {
    if (session->redirected != NULL)
        return ALL_ROWS;
    if (session->settings.page == AUTOMATIC)
        return session_writes_to_terminal(session) ? TERMINAL_PAGE : ALL_ROWS;
    return session->settings.page == 0 ? ALL_ROWS : session->settings.page;
}

uint64_t page_size(const Call *call) {
    return MIN(chosen_page_size(call->session), call->session->most_rows);
}

/* A new cursor, past the rows that have been shown. */
static Cursor *reopen(Listing *listing) {
    Region *outer = region_enter(listing->region);
    region_release(listing->cursor_region);
    listing->cursor_region = NULL; /* in case the next line fails */
    listing->cursor_region = region_child();
    region_enter(listing->cursor_region);
    Cursor *cursor = listing->lister->open(listing->lister, (Input){.text = listing->document});
    for (uint64_t i = 0; i < listing->shown; i++) {
        task_poll();
        cursor->next(cursor);
    }
    region_enter(outer);
    return cursor;
}

/* The row to show next, or NULL at the end. */
static const Row *peek(Listing *listing) {
    if (listing->next_row != NULL || listing->finished)
        return listing->next_row;
    /* A cursor that has failed must not be used again, so the listing has none meanwhile. */
    Cursor *cursor = listing->cursor;
    listing->cursor = NULL;
    if (cursor == NULL)
        cursor = reopen(listing);
    listing->next_row = cursor->next(cursor);
    listing->cursor = cursor;
    listing->finished = listing->next_row == NULL;
    return listing->next_row;
}

typedef struct {
    Listing *listing;
    uint64_t shown_before, size;
    RowReceiver *receiver;
    FirstRows first_rows;
} Paging;

static void turn_page(void *data) {
    Paging *paging = data;
    Listing *listing = paging->listing;
    RowReceiver *receiver = paging->receiver;
    if (paging->size == ALL_ROWS && listing->shown == 0 && receiver->sink != NULL) {
        listing->shown = listing->lister->list(listing->lister, (Input){.text = listing->document},
                                               receiver->sink);
        listing->finished = true;
        return;
    }
    while (listing->shown - paging->shown_before < paging->size && peek(listing) != NULL) {
        receiver->take(receiver, listing->next_row);
        first_rows_add(&paging->first_rows, listing->next_row);
        listing->next_row = NULL;
        listing->shown++;
    }
    /* The page goes out first, since the search for one more row may be long. */
    receiver->flush(receiver);
    peek(listing);
}

static void produce_page(void *data, RowReceiver *receiver) {
    Paging *paging = data;
    Listing *listing = paging->listing;
    paging->receiver = receiver;
    receiver->begin(receiver, NULL);
    Fault fault;
    if (protect(turn_page, paging, &fault))
        return;
    if (fault.kind == FAULT_INTERRUPT) {
        /* The rows of this page may not have been seen, so `next` starts it again. */
        listing->shown = paging->shown_before;
        listing->finished = false;
        listing->cursor = NULL;
        listing->next_row = NULL;
    }
    fail_cut_short(receiver, &fault);
}

static void after_page(Call *call, void *data) {
    const Paging *paging = data;
    Listing *listing = paging->listing;
    Session *session = call->session;
    session->report = *listing->lister->report;
    if (!listing->finished)
        task_note("mappings %" PRIu64 " to %" PRIu64 "; `next` shows more",
                  paging->shown_before + 1, listing->shown);
    if (paging->shown_before == 0)
        listing->is_nested =
            session_format(session) == FORMAT_TABLE && first_rows_are_nested(&paging->first_rows);
    /* At the prompt an empty line now turns the page, whatever was being stepped through. */
    if (listing->finished)
        session->repeat[0] = '\0';
    else if (paging->size == page_size(call))
        snprintf(session->repeat, sizeof session->repeat, "next");
    else
        snprintf(session->repeat, sizeof session->repeat, "next %" PRIu64, paging->size);
}

Result listing_page(Call *call, Listing *listing, uint64_t size) {
    const Lister *lister = listing->lister;
    Paging *paging = NEW(Paging);
    *paging = (Paging){.listing = listing,
                       .shown_before = listing->shown,
                       .size = size,
                       .first_rows = first_rows_new(lister->variables)};
    call_afterwards(call, after_page, paging);
    return (Result){.kind = RESULT_ROWS,
                    .rows = {.variables = lister->variables,
                             .offsets = call_offsets(call),
                             .lines = lister->options.lines,
                             .shown_before = listing->shown,
                             .document = listing->document,
                             .produce = produce_page,
                             .data = paging}};
}
