/* Patterns from other tools that are also legal regexes, with another meaning. They raise no error
 * and simply find nothing, so it takes a hint to tell what has happened. */
#ifndef SPANLAB_COMMAND_FOREIGN_H
#define SPANLAB_COMMAND_FOREIGN_H

#include "base/buffer.h"

typedef struct {
    const char *remark; /* names the syntax */
    const char *regex;  /* what was meant */
    /* The pattern can hardly be anything else. If not, only a match of `regex` shows it. */
    bool is_certain;
    bool is_greedy; /* its tool is a backtracker, and `regex` relies on that */
} ForeignReading;

typedef VEC(ForeignReading) ForeignReadings;

/* The ways in which a regex could have been meant, the likeliest first. */
ForeignReadings foreign_readings(const char *regex);
/* Its first `%{NAME}` or `%{NAME:field}`, or NULL. */
const char *grok_macro_in(const char *regex);

#endif
