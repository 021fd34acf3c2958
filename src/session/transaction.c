#include "session/transaction.h"

typedef struct {
    Session *session;
    void (*body)(void *);
    void *data;
    Region *region; /* NULL if not even that could be made */
    Fault fault;
} Transaction;

static void transact(void *data) {
    Transaction *transaction = data;
    transaction->region = region_new(transaction->session->context);
    region_enter(transaction->region);
    transaction->body(transaction->data);
}

static void complain(void *data) {
    const Transaction *transaction = data;
    const Fault *fault = &transaction->fault;
    session_tell(transaction->session, MESSAGE_ERROR, fault->where, fault->message);
}

static void tell_fault(Transaction *transaction, const Range *where) {
    Session *session = transaction->session;
    Fault *fault = &transaction->fault;
    session->interrupted |= task_take_interrupt();
    session->pipe_closed |= fault->kind == FAULT_CLOSED_PIPE;
    if (fault->kind == FAULT_REPORTED || fault->kind == FAULT_CLOSED_PIPE)
        return;
    session->latest_fault = fault->kind;
    /* At the prompt, where a source has no name, the whole command is in plain sight already. */
    const bool in_script = where != NULL && where->source != NULL && where->source->name != NULL;
    if (fault->where.source == NULL && in_script)
        fault->where = *where;
    /* Telling can fail too, for a passing reason such as the last results not being written. */
    Fault second;
    if (!protect_aside(complain, transaction, &second) && second.kind != FAULT_CLOSED_PIPE)
        protect_aside(complain, transaction, &second);
}

bool session_transact(Session *session, void (*body)(void *), void *data, const Range *where) {
    Region *outer = region_current();
    Output *redirected = session->redirected;
    const struct RunningScript *script = session->script;
    Transaction transaction = {.session = session, .body = body, .data = data};
    const bool succeeded = protect_command(settings_allowance(&session->settings), transact,
                                           &transaction, &transaction.fault);
    progress_line_clear(session->presenter.progress_line);
    session->redirected = redirected;
    session->script = script;
    if (!succeeded) {
        /* The fault points into the command's text, which is in the command's region. */
        region_enter(transaction.region != NULL ? transaction.region : outer);
        tell_fault(&transaction, where);
    }
    region_enter(outer);
    region_release(transaction.region);
    return succeeded;
}
