/* The interpreter's state. Sessions share nothing, so each may run on a thread of its own.
 *
 * A command is a transaction (transaction.h). It runs in a region of its own, and changes the
 * session only by assignments after its last allocation. What it publishes keeps that region alive.
 */
#ifndef SPANLAB_SESSION_SESSION_H
#define SPANLAB_SESSION_SESSION_H

#include "render/console.h"
#include "session/definitions.h"
#include "session/settings.h"

typedef struct {
    Region *region;
    const Text *text; /* NULL until one is set */
    const char *name; /* of its file, or NULL */
    bool converted;   /* the text differs from the file's bytes */
} Document;

/* Work in progress that a later command takes up, such as a listing for `next`. The session does
 * not know what it is; releasing its region is all that it takes to end it. */
typedef struct {
    Region *region;
    void *object; /* NULL if there is none */
} Held;

/* The commands that a session knows; see command.h. */
typedef struct {
    const struct Command *at;
    size_t count;
} CommandTable;

typedef struct Session {
    Context *context;
    Region *home; /* lasts as long as the session, and does not count against the budget */
    CommandTable commands;
    Presenter presenter;
    Console *console; /* behind the presenter, or NULL */

    Settings settings;
    uint64_t most_rows; /* of --max, or UINT64_MAX */
    DefinitionTable definitions;
    Document document;
    Held listing, stepping, lesson;

    const struct RunningScript *script; /* the innermost that is running */
    Output *redirected;                 /* the file that takes the results for now, or NULL */
    FaultKind latest_fault;             /* the kind of the latest error that was told */
    EngineReport report;                /* of the latest listing or count, for `time` */
    char repeat[64]; /* the command that an empty line at the prompt stands for */
    bool interactive, assertion_failed, quitting, interrupted, pipe_closed;
    bool quit_was_inner; /* while quitting: the `quit` stood inside another command, as `source` */
} Session;

/* The session takes the context for itself, and makes its own region current. It has no presenter
 * yet: set one, or call session_use_console(), before the first command. */
Session *session_new(Context *context, CommandTable commands);
/* Sends results to one descriptor, and messages and progress to another. */
void session_use_console(Session *session, int results_fd, int messages_fd);
/* Afterwards no region is current. */
void session_free(Session *session);

/* These cannot fail. hold() ends what was held before, and retains the region. */
void hold(Held *held, Region *region, void *object);
void let_go(Held *held);
/* Retains the document's region, and ends the listing, which was one of the old document. */
void session_set_document(Session *session, Document document);

/* Hands a result to the presenter, or writes it to the file that `>` has named. */
void session_present(Session *session, Result result);
void session_tell(Session *session, MessageKind kind, Range where, const char *text);
#define HINT(session, ...) session_tell(session, MESSAGE_HINT, NOWHERE, textf(__VA_ARGS__))

/* The format that results take now, and whether a person reads them as they come. */
Format session_format(const Session *session);
bool session_writes_to_terminal(const Session *session);

#endif
