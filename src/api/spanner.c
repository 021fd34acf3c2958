#include "api/spanner.h"

#include "session/evaluate.h"
#include "session/listers.h"

#include <stdlib.h>
#include <string.h>

/* ---- Lending the lister ---- */

static void make_lister(const spanlab_spanner *spanner, Loan *loan) {
    loan->region = region_new(&spanner->guest->context);
    Region *outer = region_enter(loan->region);
    loan->lister = spanner_lister(spanner->spanner, spanner->options);
    region_enter(outer);
    INVARIANT(variables_count(loan->lister->variables) == spanlab_variable_count(spanner));
}

void spanner_lend(spanlab_spanner *spanner, Loan *loan) {
    *loan = spanner->spare;
    spanner->spare = (Loan){0};
    if (loan->lister == NULL)
        make_lister(spanner, loan);
}

void spanner_take_back(spanlab_spanner *spanner, Loan *loan, bool is_sound) {
    if (is_sound && spanner->spare.region == NULL)
        spanner->spare = *loan;
    else
        guest_release_region(spanner->guest, loan->region);
    *loan = (Loan){0};
}

/* ---- Compiling ---- */

typedef struct {
    spanlab_session *guest;
    const char *expression;
    spanlab_spanner *made;
} Compilation;

static void release_spare(void *data) {
    const spanlab_spanner *spanner = data;
    region_release(spanner->spare.region);
}

static void compile(void *data) {
    Compilation *compilation = data;
    Session *session = compilation->guest->session;
    const size_t length = strlen(compilation->expression);
    host_text(compilation->expression, length);
    const Source *source = source_new("<expression>", compilation->expression, length, 1);
    Call call = {.session = session, .lexer = lexer_new(source), .whole = {source, 0, length}};

    spanlab_spanner *spanner = NEW(spanlab_spanner);
    *spanner = (spanlab_spanner){.guest = compilation->guest,
                                 .region = region_current(),
                                 .spanner = call_spanner(&call),
                                 .options = session_engine_options(session)};
    region_defer(release_spare, spanner);
    /* The first lister is made now, so that what is too large to list fails here. */
    make_lister(spanner, &spanner->spare);

    region_retain(spanner->region);
    guest_retain(spanner->guest);
    compilation->made = spanner;
}

spanlab_status spanlab_compile(spanlab_session *session, const char *expression,
                               spanlab_spanner **spanner) {
    if (spanner != NULL)
        *spanner = NULL;
    spanlab_status status = guest_begin_call(session);
    if (status != SPANLAB_OK)
        return status;
    if (expression == NULL)
        return guest_end_call(session, guest_refuse_null(session, "expression"));
    if (spanner == NULL)
        return guest_end_call(session, guest_refuse_null(session, "spanner"));
    Compilation compilation = {.guest = session, .expression = expression};
    status = guest_transact(session, ON_OWN_THREAD, (Job){compile, &compilation});
    status = guest_end_call(session, status);
    if (status == SPANLAB_OK)
        *spanner = compilation.made;
    else
        spanlab_spanner_free(compilation.made);
    return status;
}

void spanlab_spanner_free(spanlab_spanner *spanner) {
    if (spanner == NULL)
        return;
    spanlab_session *guest = spanner->guest;
    guest_release_region(guest, spanner->region);
    guest_release(guest);
}

size_t spanlab_variable_count(const spanlab_spanner *spanner) {
    return spanner != NULL ? variables_count(spanner->spanner->variables) : 0;
}

const char *spanlab_variable_name(const spanlab_spanner *spanner, size_t variable) {
    if (variable >= spanlab_variable_count(spanner))
        return NULL;
    return variable_name(spanner->spanner->variables, (Var)variable);
}

/* ---- Counting ---- */

typedef struct {
    spanlab_spanner *spanner;
    const char *text;
    size_t length;
    Loan loan;
} Counting;

static void count_text(void *data) {
    Counting *counting = data;
    Region *command = region_current();
    const Scratch scratch = scratch_begin();
    const Input input = {.text = host_text(counting->text, counting->length)};
    spanner_lend(counting->spanner, &counting->loan);
    Natural total = {0};
    counting->loan.lister->count(counting->loan.lister, input, &total);
    region_enter(command);
    char *digits = textf("%s", natural_text(&total));
    scratch_end(scratch);
    hold(&counting->spanner->guest->digits, command, digits);
}

spanlab_status spanlab_count(spanlab_spanner *spanner, const char *text, size_t length,
                             uint64_t *count, const char **digits) {
    if (count != NULL)
        *count = 0;
    if (digits != NULL)
        *digits = NULL;
    spanlab_session *guest = spanner != NULL ? spanner->guest : NULL;
    spanlab_status status = guest_begin_call(guest);
    if (status != SPANLAB_OK)
        return status;
    if (text == NULL && length > 0)
        return guest_end_call(guest, guest_refuse_null(guest, "text"));
    Counting counting = {.spanner = spanner, .text = text, .length = length};
    status = guest_transact(guest, quickest_place(), (Job){count_text, &counting});
    spanner_take_back(spanner, &counting.loan, status == SPANLAB_OK);
    const char *exact = guest->digits.object;
    status = guest_end_call(guest, status);
    if (status == SPANLAB_OK && count != NULL)
        *count = strtoull(exact, NULL, 10); /* which gives its largest value for anything larger */
    if (status == SPANLAB_OK && digits != NULL)
        *digits = exact;
    return status;
}
