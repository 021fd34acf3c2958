/* A marking scheme: a sheet with all evaluated that grading needs. It is immutable, so nothing can
 * pass through it from one student to the next. */
#ifndef SPANLAB_TUTOR_SCHEME_H
#define SPANLAB_TUTOR_SCHEME_H

#include "session/session.h"
#include "tutor/lesson.h"

/* A task, with the sheet's state at the place where it is set. */
typedef struct {
    const LessonTask *task;
    const Automaton *model; /* or NULL */
    Definitions definitions;
    Settings settings;
    Allowance allowance; /* for one answer */
} SchemeTask;

typedef struct {
    const Lesson *lesson;
    SchemeTask *tasks;
} Scheme;

/* Runs the sheet's definitions and settings in a session of their own. The limits of `session`,
 * where they are not the defaults, win over the sheet's. Fails at any mistake in the sheet. */
const Scheme *scheme_new(const Session *session, const char *path);

#endif
