#include "session/session.h"

static void hear_note(void *session, const char *text) {
    const Scratch scratch = scratch_begin();
    session_tell(session, MESSAGE_NOTE, NOWHERE, text);
    scratch_end(scratch);
}

static void hear_progress(void *data, double seconds, uint64_t amount, const char *unit) {
    const Session *session = data;
    console_show_progress(session->console, seconds, amount, unit);
}

Session *session_new(Context *context, CommandTable commands) {
    Region *home = region_new(context);
    region_exempt(home);
    region_enter(home);
    Session *session = NEW(Session);
    session->context = context;
    session->home = home;
    session->commands = commands;
    session->settings = settings_default();
    session->most_rows = UINT64_MAX;
    context->listener = (Listener){.note = hear_note, .data = session};
    return session;
}

void session_use_console(Session *session, int results_fd, int messages_fd) {
    Region *outer = region_enter(session->home);
    session->console = console_new(results_fd, messages_fd);
    region_enter(outer);
    session->presenter = console_presenter(session->console);
    if (console_can_show_progress(session->console))
        session->context->listener.progress = hear_progress;
}

void session_free(Session *session) {
    session->context->listener = (Listener){0};
    definitions_clear(&session->definitions);
    let_go(&session->listing);
    let_go(&session->stepping);
    let_go(&session->lesson);
    region_release(session->document.region);
    region_enter(NULL);
    region_release(session->home);
}

void hold(Held *held, Region *region, void *object) {
    region_retain(region); /* first, since it may be the region that is held now */
    let_go(held);
    *held = (Held){region, object};
}

void let_go(Held *held) {
    region_release(held->region);
    *held = (Held){0};
}

void session_set_document(Session *session, Document document) {
    region_retain(document.region);
    region_release(session->document.region);
    session->document = document;
    let_go(&session->listing);
}

void session_present(Session *session, Result result) {
    if (result.kind == RESULT_NOTHING)
        return;
    const Presentation presentation = settings_presentation(&session->settings);
    if (session->redirected != NULL && result.kind != RESULT_MESSAGE) {
        emit_result(session->redirected, &result, presentation.pictures);
        output_flush(session->redirected);
    } else {
        session->presenter.present(session->presenter.data, &result, presentation);
    }
}

void session_tell(Session *session, MessageKind kind, Range where, const char *text) {
    session_present(session, (Result){.kind = RESULT_MESSAGE, .message = {kind, where, text}});
}

Format session_format(const Session *session) {
    return session->redirected != NULL ? session->redirected->format : session->settings.format;
}

bool session_writes_to_terminal(const Session *session) {
    return session->redirected != NULL ? session->redirected->terminal
                                       : session->presenter.terminal;
}
