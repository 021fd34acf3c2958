/* Grading one answer. Each has a session and limits of its own, so that no task costs another. */
#ifndef SPANLAB_TUTOR_MARK_H
#define SPANLAB_TUTOR_MARK_H

#include "tutor/scheme.h"
#include "tutor/submission.h"

typedef enum {
    MARK_RIGHT,
    MARK_WRONG,
    MARK_MISSING,
    MARK_ERROR,     /* its `let` failed */
    MARK_UNDECIDED, /* a limit was passed */
    MARK_KINDS,
} MarkKind;

typedef struct {
    MarkKind kind;
    const char *evidence; /* one line; "" for a right answer */
    /* Of a wrong answer, if it was asked for: its text, and a text that is the same for two answers
     * exactly if they make the same mistake. */
    const char *answer, *mistake;
} Mark;

/* "right", "wrong", … */
const char *mark_name(MarkKind kind);

/* The mark lives in the current region. It fails only on Ctrl-C. */
Mark mark_answer(const Session *session, const Scheme *scheme, const SchemeTask *task,
                 const Submission *submission, bool names_mistake);
/* For a task that could not even be read, or graded, because of this fault. */
Mark mark_of_fault(const Fault *fault);

#endif
