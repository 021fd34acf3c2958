/* One use of a command: what its handler gets. */
#ifndef SPANLAB_SESSION_CALL_H
#define SPANLAB_SESSION_CALL_H

#include "session/session.h"
#include "syntax/lexer.h"

typedef struct Call Call;

/* Something to do once the result has been shown. */
typedef struct {
    void (*action)(Call *call, void *data);
    void *data;
} Sequel;

struct Call {
    Session *session;
    Lexer lexer; /* after the command's name; it ends before any `>` */
    Range whole;
    const char *extension; /* of the file that it writes, in lower case; NULL if it writes none */
    Definitions uses;      /* that its expressions have named */
    bool read_file;        /* one of its expressions has */
    Provenance provenance; /* of its expressions */
    VEC(Sequel) sequels;
};

/* Fails if anything is left of the command. */
void call_end(Call *call);
/* The document, kept alive by the current region; fails if there is none. */
const Text *call_document(const Call *call);
/* The path that a string names: from the working directory, or else beside the running script. */
const char *call_input_path(const Call *call, const char *path);
/* The same for a command of the script at this path, which may be NULL. */
const char *input_path(const char *script, const char *path);

static inline Offsets call_offsets(const Call *call) {
    return call->session->settings.offsets;
}

/* Puts off an action until the result has been shown, and drops it if that fails. A handler whose
 * result describes a change, such as a step, makes the change this way. Sequels run in order. */
void call_afterwards(Call *call, void (*action)(Call *call, void *data), void *data);
/* A hint that follows the result. */
void call_hint(Call *call, const char *text);
/* Shows the result, and then runs the sequels. */
void call_conclude(Call *call, Result result);

#endif
