/* What lasts between sittings: a student's place in the tutorial, and their answers. Both are files
 * in the user's state directory; docs/architecture.md gives their formats. If one cannot be
 * written, a note says so and the lesson goes on. */
#ifndef SPANLAB_TUTOR_NOTEBOOK_H
#define SPANLAB_TUTOR_NOTEBOOK_H

#include "tutor/lesson.h"

/* A lesson is known by its number among the installed ones, or if that is 0 by its path. */
typedef struct {
    size_t number;
    const char *path;
    size_t task; /* from 0; the number of tasks once it is finished */
} Bookmark;

/* False if there is none. */
bool bookmark_load(Bookmark *bookmark);
void bookmark_store(Bookmark bookmark);

typedef struct {
    const char *name; /* of its task */
    const char *text; /* an expression that stands alone */
    bool passed;
} KeptAnswer;

typedef VEC(KeptAnswer) KeptAnswers;

/* Those to the bookmark's lesson. Tasks that the lesson no longer has keep theirs. */
KeptAnswers answers_load(Bookmark lesson);
/* Reads the file again first, since another REPL may have added to it. */
void answer_store(Bookmark lesson, KeptAnswer answer);
/* NULL if there is none for this name. */
KeptAnswer *answer_find(const KeptAnswers *answers, const char *name);
/* Adds it, or replaces that of the same name. */
void answers_put(KeptAnswers *answers, KeptAnswer answer);

#endif
