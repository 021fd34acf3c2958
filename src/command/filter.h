/* spanlab as a filter, like grep: one spanner over a series of files, which are streamed. */
#ifndef SPANLAB_COMMAND_FILTER_H
#define SPANLAB_COMMAND_FILTER_H

#include "session/session.h"

typedef enum {
    NO_FILTER,
    FILTER_REGEX,      /* -e */
    FILTER_EXPRESSION, /* -x */
    FILTER_PCRE,       /* -P */
    FILTER_GROK,       /* --grok */
} FilterKind;

typedef struct {
    FilterKind kind;
    const char *pattern;
    Names files; /* if there is none: the session's document, or else standard input */
    bool first;  /* with -P, only the first match of each document */
    bool counts, times;
} FilterRequest;

typedef struct {
    bool found;  /* some mapping */
    bool failed; /* on some file; the user has been told, and the others were still read */
} FilterOutcome;

/* Presents the rows of all the files as one result, or their number. */
FilterOutcome filter_run(Session *session, const FilterRequest *request);

#endif
