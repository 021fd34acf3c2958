/* A search as the user asked for it, or as a hint would have them ask.
 *
 * A hint is worth something only if it can be pasted and then does what it says. So a hint is made
 * by changing the user's own query, is tried before it is given, and is written back in the form in
 * which the user wrote theirs: as options for a shell, or as a command. */
#ifndef SPANLAB_COMMAND_QUERY_H
#define SPANLAB_COMMAND_QUERY_H

#include "session/session.h"

typedef enum {
    FORM_EXPRESSION, /* -x E          list E */
    FORM_REGEX,      /* -e R          find /R/ */
    FORM_PCRE,       /* -P R          list each(pcre(/R/)) */
    FORM_GROK,       /* --grok R      list first(grok(/R/)) */
} QueryForm;

typedef struct {
    bool in_shell;
    QueryForm form;
    const char *text;  /* E or R. In a command, R is as it stands between its slashes… */
    const char *flags; /* …and these follow; otherwise "" */
    const char *name;  /* of the definition that stands for the regex; or NULL */
    bool searches;     /* it is a `find`, and not a `list`; -e always is */
    bool counts;       /* it is a `count` */
    bool lines;
} Query;

/* That of an option. */
Query query_of_option(const Session *session, QueryForm form, const char *text);
/* That of a command whose operand is this text. */
Query query_of_command(const Session *session, const char *operand, bool searches);

/* The same query with another regex, or read in another form. */
Query query_with_regex(Query query, QueryForm form, const char *regex);
/* The same for a regex that has not stood between slashes, and so may hold bare ones. */
Query query_with_bare_regex(Query query, QueryForm form, const char *regex);
/* The same settings, with an expression that is listed as it is. */
Query query_of_expression(Query query, const char *expression);
/* A regex's own spanner as an expression, without any search or choice; or NULL. */
const char *query_pattern(Query query);
/* `longest` round the whole query; NULL in `text` if it cannot be written. */
Query query_longest(Session *session, Query query, bool has_variables);
/* A query that does not search, made to. */
Query query_searching(Query query, bool has_variables);

/* What to type: `-P 'a+'` in place of the user's option, or a whole command. NULL if it would not
 * come through a terminal unchanged, or is too long to be read. */
const char *query_command(const Session *session, Query query);
/* The `why` that asks about the same mappings, for a query that is a command; or NULL. */
const char *query_why(Query query);
/* The spanner that it lists; NULL if that is an error, or costs much. */
const Spanner *query_spanner(Session *session, Query query);
/* Whether a spanner has a mapping on the text. False too if it costs much to tell. */
bool has_cheap_mapping(const Spanner *spanner, const Text *text, bool lines);

#endif
