#include "tutor/sandbox.h"

typedef struct {
    const Session *outer;
    Sandbox sandbox;
    void (*body)(Session *, void *);
    void *data;
    Listener listener; /* the outer one */
    Session *session;  /* NULL until it is made */
    Region *work;
} Visit;

static void present_nothing(void *data, const Result *result, Presentation presentation) {
    (void)data;
    (void)result;
    (void)presentation;
}

static void enter(void *data) {
    Visit *visit = data;
    Context *context = visit->outer->context;
    Session *session = session_new(context, visit->outer->commands);
    visit->session = session;
    session->settings = visit->sandbox.settings;
    session->presenter =
        visit->sandbox.trusted ? visit->outer->presenter : (Presenter){.present = present_nothing};
    /* Progress still goes to whoever waits, and notes go nowhere. */
    context->listener = visit->listener;
    context->listener.note = NULL;
    context->files_forbidden |= !visit->sandbox.trusted;
    /* A session's home is exempt from the budget, so the work needs a region of its own. */
    visit->work = region_new(context);
    region_enter(visit->work);
    visit->body(session, visit->data);
}

bool sandbox_run(const Session *outer, Sandbox sandbox, void (*body)(Session *, void *), void *data,
                 Fault *fault) {
    Context *context = outer->context;
    Region *region = region_current();
    const bool files_forbidden = context->files_forbidden;
    Visit visit = {outer, sandbox, body, data, .listener = context->listener};
    const bool succeeded = protect_within(sandbox.allowance, enter, &visit, fault);
    if (!succeeded)
        fault->where = NOWHERE;
    region_release(visit.work);
    if (visit.session != NULL)
        session_free(visit.session);
    region_enter(region);
    context->listener = visit.listener;
    context->files_forbidden = files_forbidden;
    return succeeded;
}
