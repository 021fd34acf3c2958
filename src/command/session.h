/* The interpreter's state, and the call that a command's handler gets.
 *
 * A command is a transaction. It runs in a region of its own, and changes the session only by
 * assignments after its last allocation. What it publishes keeps that region alive. */
#ifndef SPANLAB_COMMAND_SESSION_H
#define SPANLAB_COMMAND_SESSION_H

#include "command/settings.h"
#include "convert/spanner.h"
#include "engine/engine.h"
#include "syntax/lexer.h"

typedef struct Definition Definition;
typedef VEC(const Definition *) Definitions;

struct Definition {
    Region *region;
    const char *name;
    const char *text; /* of its expression, or NULL if that read a file */
    const Spanner *spanner;
    Definitions uses;
    uint64_t born, removed; /* on the session's clock; 0 while it stands */
    Definition *next;       /* in its bucket */
};

typedef struct {
    Region *region;
    const Text *text;
    const char *name; /* of its file, or NULL */
    bool converted;
} Document;

enum { DEFINITION_BUCKETS = 1024 };

typedef struct Session {
    Context *context;
    Region *home;
    Settings settings;
    Definition *definitions[DEFINITION_BUCKETS];
    uint64_t clock;
    Document document; /* without `text` until one is set */
    struct Listing *listing;
    struct Stepping *stepping;
    struct Lesson *lesson;
    const struct Script *script; /* the innermost that is running */
    Output standard, errors;
    Output *out;         /* where results go now */
    EngineReport report; /* of the latest engine, for `time` */
    uint64_t most_rows;  /* of --max, or UINT64_MAX */
    char repeat[64];     /* the move that an empty line repeats */
    bool interactive, assertion_failed, quitting, interrupted, pipe_closed;
} Session;

typedef struct {
    Session *session;
    Lexer lexer; /* after the command's name; it ends before any redirection */
    Range whole;
    Output *out;
    const char *extension; /* of the file that it writes, in lower case; NULL if it writes none */
    Definitions uses;
    bool read_file;
} Call;

/* Results go to `out_fd`, and all else to `error_fd`. Makes the session's region current. */
Session *session_new(Context *context, int out_fd, int error_fd);
void session_free(Session *session);
/* Brings the outputs into line with the settings and the terminal's size. */
void session_refresh(Session *session);

Definition *definition_find(const Session *session, const char *name);
/* These two cannot fail. `definition` lives in its own region, which the session retains. */
void definition_publish(Session *session, Definition *definition);
void definition_remove(Session *session, const char *name);
/* Oldest first. */
Definitions session_definitions(const Session *session);
Names definition_names(const Session *session);

/* The document, kept alive by the current region; fails if there is none. */
const Text *call_document(const Call *call);
/* Fails if anything is left of the command. */
void call_end(Call *call);

static inline Offsets call_offsets(const Call *call) {
    return (Offsets)call->session->settings.offsets;
}

/* A message on the error stream: its place, "LABEL: first line", the source, then its advice. */
void session_tell(Session *session, const char *label, Range where, const char *message);
#define HINT(session, ...) session_tell(session, "hint", NOWHERE, textf(__VA_ARGS__))

#endif
