/* The one table of commands, which drives dispatch, help and completion; and their handlers. */
#ifndef SPANLAB_COMMAND_COMMANDS_H
#define SPANLAB_COMMAND_COMMANDS_H

#include "command/session.h"
#include "debug/report.h"

typedef struct {
    bool yes;
    Report evidence;
    Buffer json;      /* further members of its object, each after a comma */
    const char *hint; /* or NULL */
} Answer;

typedef enum {
    WRITES_TEXT,
    WRITES_NOTHING, /* so it cannot be redirected */
    WRITES_PICTURE,
    WRITES_PAGE,
    WRITES_AS_INNER, /* it runs another command */
} Writes;

typedef struct {
    const char *name, *group, *usage, *summary;
    const char *details; /* or NULL */
    const char *example; /* commands that run in a fresh session */
    Writes writes;
    void (*run)(Call *call);
    Answer (*ask)(Call *call); /* instead of `run`, for a question */
} Command;

extern const Command commands_table[];
extern const size_t commands_count;

const Command *command_find(const char *name);
/* Reads a command's name. */
const Command *command_parse(Call *call);
void command_perform(const Command *command, Call *call);

/* Past the budget, a question fails saying that it is undecided. */
Answer command_ask(const Command *command, Call *call);
void emit_answer(Output *out, const Answer *answer);

typedef void Handler(Call *call);
typedef Answer Asker(Call *call);

/* define.c */
Handler run_let, run_unlet, run_defs, run_print, run_doc, run_load, run_echo, run_set, run_quit,
    run_time;
/* listing.c */
Handler run_list, run_find, run_next, run_count, run_parses;
/* pictures.c */
Handler run_show, run_dot, run_draw, run_view, run_trellis, run_trace;
/* questions.c and info.c */
Asker ask_eval, ask_check, ask_why, ask_sat, ask_contained, ask_equiv, ask_is;
Handler run_assert, run_info;
/* stepping.c */
Handler run_debug, run_run, run_steps, run_step, run_back, run_goto, run_choose, run_continue,
    run_break, run_where;
/* script.c, save.c, help.c and lesson.c */
Handler run_source, run_save, run_help, run_tutorial, run_answer, run_hint;

/* All that `help` takes. */
Names help_topics(void);
/* The example of a command, function or topic, or NULL. */
const char *help_example(const char *topic);

#endif
