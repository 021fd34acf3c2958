/* A walk is a cursor (engine/engine.h) that the host moves.
 *
 * Where the host's stack is large, each step moves the cursor once, on the host's thread. Otherwise
 * the cursor moves on a thread of ours, and a thread for each mapping would cost a thousand times
 * what the mapping does. So there a step that finds no mapping waiting fetches several: 1, 1, 2, 4
 * and so on, never more than the host has taken already. */
#include "api/spanner.h"

enum { MOST_SPANS_AHEAD = 4096 };

struct spanlab_walk {
    spanlab_spanner *spanner;
    Region *region; /* holds this and the cursor */
    Loan loan;
    Cursor *cursor;

    VEC(Span) spans;  /* of the fetched mappings, one after another */
    VEC(size_t) ends; /* for each variable of each of those, where its spans end */
    size_t fetched;   /* how many mappings those are */
    size_t given;     /* how many of them the host has moved to; the last is the current one */
    size_t wanted;    /* by the fetch under way */
    uint64_t given_in_all;

    spanlab_status ending; /* what comes after the fetched mappings; SPANLAB_OK if perhaps more */
    ErrorText error;       /* that goes with it */
};

static size_t variables_of(const spanlab_walk *walk) {
    return spanlab_variable_count(walk->spanner);
}

/* ---- Starting and ending ---- */

typedef struct {
    spanlab_spanner *spanner;
    const char *text;
    size_t length;
    Loan loan;
    spanlab_walk *made;
} Start;

static void start_walk(void *data) {
    Start *start = data;
    const Input input = {.text = host_text(start->text, start->length)};
    spanner_lend(start->spanner, &start->loan);
    spanlab_walk *walk = NEW(spanlab_walk);
    walk->spanner = start->spanner;
    walk->region = region_current();
    walk->cursor = start->loan.lister->open(start->loan.lister, input);

    walk->loan = start->loan;
    start->loan = (Loan){0};
    region_retain(walk->region);
    region_retain(walk->spanner->region);
    guest_retain(walk->spanner->guest);
    start->made = walk;
}

spanlab_status spanlab_walk_start(spanlab_spanner *spanner, const char *text, size_t length,
                                  spanlab_walk **walk) {
    if (walk != NULL)
        *walk = NULL;
    spanlab_session *guest = spanner != NULL ? spanner->guest : NULL;
    spanlab_status status = guest_begin_call(guest);
    if (status != SPANLAB_OK)
        return status;
    if (text == NULL && length > 0)
        return guest_end_call(guest, guest_refuse_null(guest, "text"));
    if (walk == NULL)
        return guest_end_call(guest, guest_refuse_null(guest, "walk"));
    Start start = {.spanner = spanner, .text = text, .length = length};
    status = guest_transact(guest, quickest_place(), (Job){start_walk, &start});
    spanner_take_back(spanner, &start.loan, false);
    status = guest_end_call(guest, status);
    if (status == SPANLAB_OK)
        *walk = start.made;
    else
        spanlab_walk_free(start.made);
    return status;
}

void spanlab_walk_free(spanlab_walk *walk) {
    if (walk == NULL)
        return;
    spanlab_spanner *spanner = walk->spanner;
    Loan loan = walk->loan;
    const bool is_sound = walk->ending == SPANLAB_OK || walk->ending == SPANLAB_END;
    guest_release_region(spanner->guest, walk->region); /* the cursor goes before its lister */
    spanner_take_back(spanner, &loan, is_sound);
    spanlab_spanner_free(spanner);
}

/* ---- Moving ---- */

static void keep_mapping(spanlab_walk *walk, Mapping mapping) {
    for (Var var = 0; var < variables_of(walk); var++) {
        const SpanList list = mapping_spans(mapping, var);
        for (size_t i = 0; i < list.count; i++)
            PUSH(walk->spans, list.at[i]);
        PUSH(walk->ends, walk->spans.count);
    }
}

static void move_cursor(void *data) {
    spanlab_walk *walk = data;
    Region *outer = region_enter(walk->region);
    walk->spans.count = 0;
    walk->ends.count = 0;
    for (; walk->fetched < walk->wanted && walk->spans.count < MOST_SPANS_AHEAD; walk->fetched++) {
        const Row *row = walk->cursor->next(walk->cursor);
        if (row == NULL) {
            walk->ending = SPANLAB_END;
            break;
        }
        keep_mapping(walk, row->mapping);
    }
    region_enter(outer);
}

/* A failure waits behind the mappings that were found before it. An interrupt does not. */
static void end_with_failure(spanlab_walk *walk, spanlab_status status) {
    walk->ending = status;
    walk->error = walk->spanner->guest->error;
    if (status == SPANLAB_INTERRUPTED) {
        walk->fetched = 0;
        walk->given = 0;
    }
}

static void fetch(spanlab_walk *walk) {
    spanlab_session *guest = walk->spanner->guest;
    const Place place = quickest_place();
    const size_t most_ahead = MOST_SPANS_AHEAD / MAX(variables_of(walk), 1);
    const size_t ahead = place == ON_OWN_THREAD ? (size_t)MIN(walk->given_in_all, most_ahead) : 0;
    walk->wanted = MAX(ahead, 1);
    const spanlab_status status = guest_transact(guest, place, (Job){move_cursor, walk});
    if (status != SPANLAB_OK)
        end_with_failure(walk, status);
    guest->error.text[0] = '\0';
}

static spanlab_status step(spanlab_walk *walk) {
    if (walk->given == walk->fetched) {
        walk->fetched = 0;
        walk->given = 0;
        if (walk->ending == SPANLAB_OK)
            fetch(walk);
    }
    if (walk->fetched == 0) {
        guest_set_error(walk->spanner->guest, "%s", walk->error.text);
        return walk->ending;
    }
    walk->given++;
    walk->given_in_all++;
    return SPANLAB_OK;
}

spanlab_status spanlab_walk_next(spanlab_walk *walk) {
    if (walk == NULL)
        return SPANLAB_MISUSE;
    spanlab_session *guest = walk->spanner->guest;
    spanlab_status status = guest_begin_call(guest);
    if (status == SPANLAB_OK)
        status = guest_end_call(guest, step(walk));
    if (status == SPANLAB_INTERRUPTED)
        end_with_failure(walk, status);
    return status;
}

/* ---- The current mapping ---- */

static SpanList current_spans(const spanlab_walk *walk, size_t variable) {
    if (walk == NULL || walk->given == 0 || variable >= variables_of(walk))
        return (SpanList){NULL, 0};
    const size_t place = (walk->given - 1) * variables_of(walk) + variable;
    const size_t first = place == 0 ? 0 : walk->ends.at[place - 1];
    const size_t count = walk->ends.at[place] - first;
    return (SpanList){count == 0 ? NULL : walk->spans.at + first, count};
}

size_t spanlab_walk_span_count(const spanlab_walk *walk, size_t variable) {
    return current_spans(walk, variable).count;
}

bool spanlab_walk_span_at(const spanlab_walk *walk, size_t variable, size_t index, size_t *start,
                          size_t *end) {
    const SpanList list = current_spans(walk, variable);
    if (index >= list.count)
        return false;
    if (start != NULL)
        *start = (size_t)list.at[index].start;
    if (end != NULL)
        *end = (size_t)list.at[index].end;
    return true;
}

bool spanlab_walk_span(const spanlab_walk *walk, size_t variable, size_t *start, size_t *end) {
    return spanlab_walk_span_at(walk, variable, 0, start, end);
}
