#include "api/guest.h"

#include "api/results.h"
#include "base/portable.h"
#include "interpreter/commands.h"
#include "session/script.h"
#include "session/transaction.h"
#include "text/bytes.h"

#include <stdlib.h>
#include <string.h>

const char *spanlab_version(void) {
    return PACKAGE_VERSION;
}

/* ---- The life of a session ---- */

static void make_session(void *data) {
    spanlab_session *guest = data;
    guest->session = session_new(&guest->context, all_commands());
    guest->session->presenter = guest_presenter(guest);
}

static void free_guest(spanlab_session *guest) {
    Region *outer = region_current();
    if (guest->session != NULL) {
        region_enter(guest->session->home);
        let_go(&guest->digits);
        session_free(guest->session);
    }
    region_enter(outer);
    if (guest->plain_locale != (locale_t)0)
        freelocale(guest->plain_locale);
    free(guest);
}

spanlab_session *spanlab_open(unsigned flags) {
    if ((flags & ~SPANLAB_NO_FILES) != 0)
        return NULL;
    spanlab_session *guest = calloc(1, sizeof *guest);
    if (guest == NULL)
        return NULL;
    context_init(&guest->context);
    guest->context.files_forbidden = (flags & SPANLAB_NO_FILES) != 0;
    guest->references = 1;
    guest->plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);

    Region *outer = region_current();
    Fault fault;
    const bool made = guest->plain_locale != (locale_t)0 && protect(make_session, guest, &fault);
    region_enter(outer);
    if (made)
        return guest;
    free_guest(guest);
    return NULL;
}

void guest_retain(spanlab_session *guest) {
    guest->references++;
}

void guest_release(spanlab_session *guest) {
    if (--guest->references == 0)
        free_guest(guest);
}

void guest_release_region(const spanlab_session *guest, Region *region) {
    Region *outer = region_enter(guest->session->home);
    region_release(region);
    region_enter(outer);
}

void spanlab_close(spanlab_session *session) {
    if (session != NULL)
        guest_release(session);
}

/* ---- Errors and interrupts ---- */

const char *spanlab_error(const spanlab_session *session) {
    return session != NULL ? session->error.text : "error: there is no session\n";
}

void guest_set_error(spanlab_session *guest, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_message(guest->error.text, sizeof guest->error.text, format, arguments);
    va_end(arguments);
}

spanlab_status guest_refuse_null(spanlab_session *guest, const char *argument) {
    guest_set_error(guest, "error: the argument `%s` is NULL\n", argument);
    return SPANLAB_MISUSE;
}

void spanlab_interrupt(spanlab_session *session) {
    if (session != NULL)
        context_interrupt(&session->context);
}

bool spanlab_withdraw_interrupt(spanlab_session *session) {
    return session != NULL && atomic_exchange(&session->context.interrupted, false);
}

/* ---- Calls ---- */

/* A call that has noticed an interrupt itself has a better message already. */
static bool takes_interrupt(spanlab_session *guest, spanlab_status status) {
    if (!spanlab_withdraw_interrupt(guest))
        return false;
    if (status != SPANLAB_INTERRUPTED)
        guest_set_error(guest, "error: interrupted\n");
    return true;
}

spanlab_status guest_begin_call(spanlab_session *guest) {
    if (guest == NULL || atomic_exchange(&guest->busy, true))
        return SPANLAB_MISUSE;
    if (takes_interrupt(guest, SPANLAB_OK)) {
        atomic_store(&guest->busy, false);
        return SPANLAB_INTERRUPTED;
    }
    guest_retain(guest);
    guest->error.text[0] = '\0';
    guest->stopped = false;
    return SPANLAB_OK;
}

spanlab_status guest_end_call(spanlab_session *guest, spanlab_status status) {
    /* An interrupt that the work did not notice any more must not stop the next call instead. */
    if (takes_interrupt(guest, status))
        status = SPANLAB_INTERRUPTED;
    guest->callback = NULL;
    const bool is_last = guest->references == 1;
    guest->references--;
    atomic_store(&guest->busy, false);
    if (is_last)
        free_guest(guest);
    return status;
}

Place quickest_place(void) {
    /* The program itself gets by on the usual 8 MiB, and needs less than half of them. */
    enum { STACK_ENOUGH = 6 << 20 };
    return stack_room() >= STACK_ENOUGH ? ON_HOST_THREAD : ON_OWN_THREAD;
}

typedef struct {
    Session *session;
    Job work;
    bool succeeded;
} Visit;

static void visit_session(void *data) {
    Visit *visit = data;
    Region *outer = region_enter(visit->session->home);
    visit->succeeded =
        session_transact(visit->session, visit->work.function, visit->work.data, NULL);
    region_enter(outer);
}

/* False if there is no thread for it. */
static bool make_visit(spanlab_session *guest, Place place, Visit *visit) {
    /* A thread that was cancelled here would leave the work running on its stack. */
    int cancellation;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    bool made = true;
    if (place == ON_OWN_THREAD) {
        made = relay_run(&guest->relay, (Job){visit_session, visit});
    } else {
        const locale_t host_locale = uselocale(guest->plain_locale);
        visit_session(visit);
        uselocale(host_locale);
    }
    pthread_setcancelstate(cancellation, &cancellation);
    return made;
}

static spanlab_status status_of_failure(const Session *session) {
    const Fault fault = {.kind = session->latest_fault};
    return fault_is_exhaustion(&fault) ? SPANLAB_LIMIT : SPANLAB_ERROR;
}

spanlab_status guest_transact(spanlab_session *guest, Place place, Job work) {
    Session *session = guest->session;
    session->latest_fault = FAULT_REPORTED;
    session->assertion_failed = false;
    session->interrupted = false;
    session->pipe_closed = false;
    session->quitting = false;
    Visit visit = {.session = session, .work = work};
    if (!make_visit(guest, place, &visit)) {
        guest_set_error(guest, "error: the machine has no more threads to give\n");
        return SPANLAB_LIMIT;
    }
    if (session->interrupted)
        return SPANLAB_INTERRUPTED;
    if (guest->stopped) {
        guest_set_error(guest, "error: stopped by the callback\n");
        return SPANLAB_STOPPED;
    }
    if (!visit.succeeded) {
        /* The program keeps quiet about this one failure, since its own output is the pipe. */
        if (session->pipe_closed)
            guest_set_error(guest, "error: nobody reads the pipe that the results go to\n");
        return status_of_failure(session);
    }
    if (session->assertion_failed)
        return SPANLAB_ASSERTION_FAILED;
    guest->error.text[0] = '\0'; /* a lesson may tell of an error and go on */
    return SPANLAB_OK;
}

/* ---- Text ---- */

const Text *host_text(const char *bytes, size_t length) {
    enum { BYTES_BETWEEN_POLLS = 1 << 20 };
    const uint8_t *text = (const uint8_t *)(length == 0 ? "" : bytes);
    for (size_t checked = 0; checked < length;) {
        task_poll();
        /* A piece that ends inside a letter is valid up to there, and the next one starts there. */
        const size_t valid =
            bytes_valid_prefix(text + checked, MIN(length - checked, BYTES_BETWEEN_POLLS));
        if (valid == 0)
            fail("the text is not valid UTF-8: it has the byte 0x%02X at offset %zu", text[checked],
                 checked);
        checked += valid;
    }
    return text_new(text, length);
}

typedef struct {
    Session *session;
    const char *text;
    size_t length;
} Request;

static void set_document(void *data) {
    const Request *request = data;
    Document document = {.region = region_for_document()};
    Region *outer = region_enter(document.region);
    document.text = host_text(text_copy(request->text, request->length), request->length);
    region_enter(outer);
    session_set_document(request->session, document);
}

spanlab_status spanlab_set_document(spanlab_session *session, const char *text, size_t length) {
    const spanlab_status admitted = guest_begin_call(session);
    if (admitted != SPANLAB_OK)
        return admitted;
    if (text == NULL && length > 0)
        return guest_end_call(session, guest_refuse_null(session, "text"));
    Request request = {.session = session->session, .text = text, .length = length};
    const Job work = {set_document, &request};
    return guest_end_call(session, guest_transact(session, quickest_place(), work));
}

/* ---- Commands ---- */

static void run_commands(void *data) {
    const Request *request = data;
    host_text(request->text, request->length);
    if (!session_run_text(request->session, "<commands>", request->text))
        fail_as(FAULT_REPORTED, "a command failed");
}

spanlab_status spanlab_run(spanlab_session *session, const char *commands,
                           spanlab_callback callback, void *data) {
    const spanlab_status admitted = guest_begin_call(session);
    if (admitted != SPANLAB_OK)
        return admitted;
    if (commands == NULL)
        return guest_end_call(session, guest_refuse_null(session, "commands"));
    session->callback = callback;
    session->callback_data = data;
    Request request = {.session = session->session, .text = commands, .length = strlen(commands)};
    const Job work = {run_commands, &request};
    return guest_end_call(session, guest_transact(session, ON_OWN_THREAD, work));
}
