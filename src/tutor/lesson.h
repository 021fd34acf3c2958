/* A lesson, or exercise sheet: a plain file of text, commands and tasks. `help lessons` gives its
 * format. The same file serves practice, hand-in and grading. */
#ifndef SPANLAB_TUTOR_LESSON_H
#define SPANLAB_TUTOR_LESSON_H

#include "analysis/classes.h"
#include "syntax/lexer.h"

#include <sys/types.h>

typedef enum {
    /* What a student is shown. */
    ITEM_TEXT,
    ITEM_VERBATIM,
    ITEM_COMMAND,
    ITEM_TASK,
    /* The fields of the task before them. */
    ITEM_ANSWER,
    ITEM_REQUIRE,
    ITEM_HINT,
    ITEM_NAME,
    ITEM_POINTS,
    ITEM_ACCEPT,
    ITEM_REJECT,
} LessonItemKind;

static inline bool item_is_field(LessonItemKind kind) {
    return kind >= ITEM_ANSWER;
}

typedef struct {
    LessonItemKind kind;
    const char *text;    /* after its marker */
    size_t line, column; /* of that text, the latter from 0 */
    size_t task;         /* that it leads up to or belongs to, from 0 */
} LessonItem;

/* In hundredths, so that half points add up exactly. */
typedef uint64_t Points;
enum { ONE_POINT = 100 };

/* A document on which an answer must have a mapping, or must have none. */
typedef struct {
    const Text *document;
    bool accepted;
    Range range;
} Example;

typedef struct {
    const char *name; /* that a submission must define */
    size_t line;
    Points points;
    const LessonItem *model; /* its `answer:`; NULL in a handout */
    VEC(SpannerClass) classes;
    bool by_hand;
    VEC(Example) examples;
    Names hints;
} LessonTask;

/* A line that was probably meant as a field, but is shown as text. */
typedef struct {
    Range where;
    const char *text;
} Doubt;

/* Immutable. */
typedef struct {
    const char *path, *title;
    dev_t device; /* these two identify the file */
    ino_t inode;
    bool is_handout;
    VEC(LessonItem) items;
    LessonTask *tasks;
    size_t task_count; /* at least 1 */
    VEC(Doubt) doubts;
} Lesson;

/* The first line of a handout, which lets its tasks do without model answers. */
extern const char handout_heading[];

/* It lives in the current region. Fails, naming the line, if the file is no lesson. */
const Lesson *lesson_read(const char *path);
/* The same for a lecturer, who must hear of every doubt before marks depend on it. */
const Lesson *lesson_read_strictly(const char *path);
Lexer lesson_item_lexer(const Lesson *lesson, const LessonItem *item);
/* What starts a line of this kind, such as "task:"; "" for text. */
const char *item_marker(LessonItemKind kind);
/* "2", "0.5" */
const char *points_text(Points points);

/* The paths of the installed lessons, in order. */
Names installed_lessons(void);

#endif
