/* A student at work on a lesson: where they are, and what they have answered. */
#ifndef SPANLAB_TUTOR_SITTING_H
#define SPANLAB_TUTOR_SITTING_H

#include "session/call.h"
#include "tutor/notebook.h"

typedef struct {
    Region *region;
    const Lesson *lesson;
    Bookmark place;
    KeptAnswers answers;
    size_t hints_given;
    /* These are fixed when the task has been shown, before the student can redefine its names. */
    bool task_is_shown;
    const Spanner *model; /* or NULL */
    Settings settings;
} Sitting;

/* The session's, or NULL. It stays alive as long as the current region, even if a command of the
 * lesson starts another. */
Sitting *session_sitting(const Session *session);
/* Reads the lesson and the answers to it, and shows nothing. It lives as long as the current
 * region.
 */
Sitting *sitting_open(Bookmark place);
/* Makes it the session's, and shows its title and all that leads up to its task. */
void sitting_start(Session *session, Sitting *sitting);
/* Goes on to the next task. */
void sitting_advance(Session *session, Sitting *sitting);

static inline bool sitting_is_finished(const Sitting *sitting) {
    return sitting->place.task >= sitting->lesson->task_count;
}

/* It must not be finished. */
static inline const LessonTask *sitting_task(const Sitting *sitting) {
    return &sitting->lesson->tasks[sitting->place.task];
}

/* Keeps an answer to the present task. One that failed does not replace one that passed. */
void sitting_keep(Sitting *sitting, const char *text, bool passed);

/* Shows one line, with its start in a style. `lead` may be NULL. */
void show_line(Session *session, Style style, const char *lead, const char *text);

#endif
