/* Taking one answer out of a submission. Only the definitions that it needs are made, so nothing
 * else in the file can cost it anything. */
#ifndef SPANLAB_TUTOR_EXTRACT_H
#define SPANLAB_TUTOR_EXTRACT_H

#include "session/session.h"
#include "tutor/submission.h"

typedef struct {
    const Definition *definition; /* the answer; NULL if there is none */
    const Entry *entry;           /* its `let`; or else the last one that failed; or NULL */
    const char *error;            /* of the last `let` of this name that failed; or NULL */
} Extraction;

/* `session` is a new one, and gets the definitions. The sheet's own are there for the student to
 * use or to hide, but none of them counts as an answer. It fails only at a limit. */
Extraction extract_answer(Session *session, const Submission *submission, const char *name,
                          const Definitions *sheet);

#endif
