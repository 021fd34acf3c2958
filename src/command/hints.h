/* What is said after a listing or a count, to a user who has probably not got what they wanted.
 *
 * A hint that names a command has it on a line of its own, with the user's own pattern in it. Where
 * it says that the command finds something, that has been tried. It is tried on the start of the
 * input alone, so hints cost a large search nothing, and they work for a pipe too. */
#ifndef SPANLAB_COMMAND_HINTS_H
#define SPANLAB_COMMAND_HINTS_H

#include "command/query.h"

enum { SAMPLE_BYTES = 256 << 10 };

/* The start of the input, or all of it. */
typedef struct {
    const Text *text;
    bool is_whole;
} Sample;

/* Of these bytes, which are whole letters. With `more`, the input goes on after them. */
Sample sample_of(const uint8_t *bytes, size_t count, bool more);

/* A query that has been carried out. */
typedef struct {
    Session *session;
    Query query;
    Range where;            /* the pattern in the user's text */
    const Spanner *written; /* what it stands for… */
    const Spanner *listed;  /* …and with the search that `find` adds */
} Searched;

/* Runs `read`, which parses the query. If that fails, and the query is a regex that another reading
 * would take, the error says so too. */
void read_with_advice(Session *session, Query query, void (*read)(void *), void *data);
/* After mappings were found. `are_nested` is as in nesting.h. */
void hint_after_mappings(const Searched *searched, bool are_nested);
/* After none were. */
void hint_after_nothing(const Searched *searched, Sample sample);

#endif
