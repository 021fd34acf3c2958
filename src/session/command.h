/* What a command is, and how one is read and carried out. The commands themselves are in command/
 * and tutor/, and their table is in interpreter/. */
#ifndef SPANLAB_SESSION_COMMAND_H
#define SPANLAB_SESSION_COMMAND_H

#include "session/call.h"

/* Reads its arguments from the call, and computes its result. It prints nothing. */
typedef Result Handler(Call *call);
/* The handler of a question, which `assert` can ask too. */
typedef Answer Asker(Call *call);

/* What `>` may do with a command. */
typedef enum {
    WRITES_TEXT,
    WRITES_NOTHING, /* so it cannot be redirected */
    WRITES_PICTURE,
    WRITES_PAGE,
    WRITES_DOT,
    WRITES_SLIDES,   /* into a file that is named for them, and otherwise text */
    WRITES_OWN_TEXT, /* the user chooses the text, and so whether it suits the file */
    WRITES_AS_INNER, /* it runs another command */
} Writes;

/* What a command leaves behind. A lesson that is resumed repeats only what it needs. */
typedef enum {
    EFFECT_NONE,
    EFFECT_DEFINES,
    EFFECT_CONFIGURES, /* the settings, and perhaps more */
    EFFECT_SETS_SCENE, /* the document, or the state of a listing or a stepper */
    EFFECT_QUITS,
} Effect;

typedef struct Command {
    const char *name, *alias; /* the alias may be NULL */
    const char *group, *usage, *summary;
    const char *details; /* or NULL */
    const char *example; /* commands that run in a fresh session */
    Writes writes;
    Effect effect;
    Handler *run;
    Asker *ask; /* instead of `run` */
} Command;

/* NULL if there is none of this name. */
const Command *command_find(CommandTable commands, const char *name);
/* Reads a command's name. */
const Command *command_parse(Call *call);
/* Runs the handler, and shows its result. */
void command_perform(const Command *command, Call *call);
/* Past a limit, a question fails saying that it is undecided. */
Answer ask_question(Asker *ask, Call *call);

#endif
