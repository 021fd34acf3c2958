/* Checking an answer to a task. Practice and grading both do it here, so they cannot disagree. */
#ifndef SPANLAB_TUTOR_OBJECTION_H
#define SPANLAB_TUTOR_OBJECTION_H

#include "render/result.h"
#include "session/settings.h"
#include "tutor/lesson.h"

/* What is wrong with an answer. A zeroed one says that nothing is. */
typedef struct {
    enum {
        NO_OBJECTION,
        OBJECTION_DIFFERS, /* from the model answer */
        OBJECTION_EXAMPLE, /* where there is no model answer */
        OBJECTION_CLASS,
        OBJECTION_CONSTRUCTION, /* the task requires `by_hand` */
    } kind;
    const Witness *witness; /* a shortest document with a mapping that only one of the two has */
    const Example *example;
    SpannerClass required;
    Answer reason; /* why it is not of that class */
    const char *construction;
} Objection;

/* About the answer's form. `construction` is that of its provenance. */
Objection requirement_objection(const LessonTask *task, const Spanner *answer,
                                const char *construction, const Settings *settings);
/* About its mappings: against the model answer, or against the examples if that is NULL. */
Objection mapping_objection(const LessonTask *task, const Automaton *model, const Spanner *answer,
                            const Settings *settings);
/* The first example that the spanner gets wrong, or NULL. */
const Example *failed_example(const LessonTask *task, const Spanner *spanner);

/* One line, which a student can act on without the sheet at hand. */
const char *objection_text(const Objection *objection, Offsets offsets);

#endif
