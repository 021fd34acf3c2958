/* The tutorial. A lesson is a plain file; `help lessons` gives its format. */
#ifndef SPANLAB_TUTOR_LESSON_H
#define SPANLAB_TUTOR_LESSON_H

#include "session/call.h"

typedef enum {
    ITEM_TEXT,
    ITEM_VERBATIM,
    ITEM_COMMAND,
    ITEM_TASK,
    ITEM_ANSWER,
    ITEM_REQUIRE,
    ITEM_HINT
} LessonItemKind;

typedef struct {
    LessonItemKind kind;
    const char *text;
    size_t line, column; /* of its text, the latter from 0 */
    size_t task;         /* that it leads up to or belongs to, from 0 */
} LessonItem;

typedef struct Lesson {
    Region *region;
    const char *path, *title;
    VEC(LessonItem) items;
    size_t task_count;
    size_t number; /* among the installed lessons, or 0 */
    size_t task, hints_given;
    const Spanner *model; /* the task's answer, made before the student can redefine its names */
} Lesson;

/* Fails, naming the line, if the file is no lesson. */
Lesson *lesson_read(const char *path);
Lexer lesson_item_lexer(const Lesson *lesson, const LessonItem *item);
/* The paths of the installed lessons, in order. */
Names installed_lessons(void);

#endif
