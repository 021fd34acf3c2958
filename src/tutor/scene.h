/* Running a lesson's own commands in a session, and evaluating its model answers. Relative paths in
 * them are also looked for beside the lesson. A failure has been told to the user, and goes on as
 * FAULT_REPORTED. */
#ifndef SPANLAB_TUTOR_SCENE_H
#define SPANLAB_TUTOR_SCENE_H

#include "session/command.h"
#include "tutor/lesson.h"

/* Which commands are worth repeating. */
typedef enum {
    REPEAT_DEFINITIONS,
    REPEAT_SETTINGS, /* and the definitions: all that an answer's meaning depends on */
    REPEAT_SCENE,    /* and the document, listing and stepper */
} Repetition;

/* A command item, as if the student had typed it. */
void scene_run(Session *session, const Lesson *lesson, const LessonItem *item);
/* Repeats the commands that lead up to the tasks from `first` to before `end`, showing nothing and
 * writing no file. */
void scene_repeat(Session *session, const Lesson *lesson, size_t first, size_t end,
                  Repetition repetition);
/* In the current region, with the definitions as they stand. NULL if the task has none. */
const Spanner *scene_model(Session *session, const Lesson *lesson, const LessonTask *task);
/* Whether one of the lesson's commands is running, however deep inside it the session is. */
bool scene_is_running(const Session *session, const Lesson *lesson);

#endif
