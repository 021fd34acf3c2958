/* libspanlab: document spanners for C and C++. spanlab(3) is the manual.
 *
 * Build with `pkg-config --cflags --libs spanlab`. Later versions only add to this header: more
 * functions, and more constants at the end of each enum.
 *
 * All text is UTF-8. A session, with the spanners and walks made from it, serves one thread at a
 * time; different sessions share nothing. The library never exits, prints, or handles a signal.
 * Any handle may be NULL: a call then returns SPANLAB_MISUSE or an empty value, or does nothing. */
#ifndef SPANLAB_H
#define SPANLAB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* After any failure the session is as the last finished command left it, and can be used on. Treat
 * a status that you do not know as SPANLAB_ERROR. */
typedef enum spanlab_status {
    SPANLAB_OK = 0,
    SPANLAB_END = 1,              /* a walk has no more mappings; no failure */
    SPANLAB_ERROR = 2,            /* a bad command, expression or text, or trouble with a file */
    SPANLAB_LIMIT = 3,            /* out of memory or time, or too large */
    SPANLAB_INTERRUPTED = 4,      /* by spanlab_interrupt() */
    SPANLAB_STOPPED = 5,          /* by the callback */
    SPANLAB_ASSERTION_FAILED = 6, /* all the commands ran, and an `assert` among them failed */
    SPANLAB_MISUSE = 7            /* a NULL argument, or the session is in another call */
} spanlab_status;

/* Such as "1.0.0". */
const char *spanlab_version(void);

/* ---- Sessions: definitions, settings and a document ---- */

typedef struct spanlab_session spanlab_session;

/* Flags for spanlab_open(). */
#define SPANLAB_NO_FILES 1U /* commands may use no file and start no program, so no pictures */

/* NULL if there is no memory, or if a flag is unknown. */
spanlab_session *spanlab_open(unsigned flags);
/* Gives up the handle. Its spanners and walks stay usable, and may be freed in any order. */
void spanlab_close(spanlab_session *session);

/* Why the latest call failed, as the program would print it; "" if it did not. A call that is
 * refused because another is under way leaves this alone. Valid until the session's next call. */
const char *spanlab_error(const spanlab_session *session);

/* Makes exactly one call return SPANLAB_INTERRUPTED: the one under way, or else the next.
 * Safe on any thread and in a signal handler, as long as the session or a part of it lives. */
void spanlab_interrupt(spanlab_session *session);
/* Takes back an interrupt that came too late for its call, and says whether there was one. */
bool spanlab_withdraw_interrupt(spanlab_session *session);

/* As the command `doc`. The text is copied, and may hold NULs. */
spanlab_status spanlab_set_document(spanlab_session *session, const char *text, size_t length);

/* ---- Commands ---- */

/* A result, and all that it gives, is valid until the callback returns. */
typedef struct spanlab_result spanlab_result;

/* Treat a kind that you do not know as SPANLAB_RESULT_OTHER. */
typedef enum spanlab_result_kind {
    SPANLAB_RESULT_OTHER = 0,    /* a table, a step, a formula, help, ... */
    SPANLAB_RESULT_MAPPINGS = 1, /* a batch of a listing */
    SPANLAB_RESULT_COUNT = 2,
    SPANLAB_RESULT_ANSWER = 3, /* yes or no, with the evidence */
    SPANLAB_RESULT_PICTURE = 4,
    SPANLAB_RESULT_NOTE = 5, /* also a hint or a warning */
    SPANLAB_RESULT_ERROR = 6 /* also a failed `assert` */
} spanlab_result_kind;

/* Returns 0 to go on, and anything else to stop. It runs on the thread that called spanlab_run(),
 * and must return: no longjmp, no exception. It may use other sessions freely. On its own session,
 * the calls that return a status give SPANLAB_MISUSE, and all the others work. */
typedef int (*spanlab_callback)(const spanlab_result *result, void *data);

/* Runs a script of spanlab(1), up to its end, `quit`, or the first error. The callback, which may
 * be NULL, gets each result in order. */
spanlab_status spanlab_run(spanlab_session *session, const char *commands,
                           spanlab_callback callback, void *data);

spanlab_result_kind spanlab_result_kind_of(const spanlab_result *result);
/* These end with a NUL, and can hold others; `length`, unless NULL, gets the number of bytes. The
 * text follows `set format`. The JSON has one value a line. Only a picture has SVG; else NULL. */
const char *spanlab_result_text(const spanlab_result *result, size_t *length);
const char *spanlab_result_json(const spanlab_result *result, size_t *length);
const char *spanlab_result_svg(const spanlab_result *result, size_t *length);
/* Whether this is a batch of a listing that is not complete yet. */
bool spanlab_result_continues(const spanlab_result *result);

/* ---- Spanners ---- */

typedef struct spanlab_spanner spanlab_spanner;

/* Compiles an expression of spanlab(7), under the session's present definitions and settings. As
 * for `list`, it must match a whole text; write anywhere(...) to search. A failure stores NULL. */
spanlab_status spanlab_compile(spanlab_session *session, const char *expression,
                               spanlab_spanner **spanner);
void spanlab_spanner_free(spanlab_spanner *spanner);

/* Variables are numbered from 0. A name lives as long as its spanner; past the last it is NULL. */
size_t spanlab_variable_count(const spanlab_spanner *spanner);
const char *spanlab_variable_name(const spanlab_spanner *spanner, size_t variable);

/* Counts the mappings without listing them. `count` gets their number, or UINT64_MAX if it is that
 * or more; `digits` gets it exactly, valid until the session's next call. Either may be NULL. */
spanlab_status spanlab_count(spanlab_spanner *spanner, const char *text, size_t length,
                             uint64_t *count, const char **digits);

/* ---- Walks: the mappings of a spanner on a text, found as they are asked for ---- */

typedef struct spanlab_walk spanlab_walk;

/* The text is not copied, and must not change until the walk is freed. If it is not valid UTF-8,
 * that is SPANLAB_ERROR, here and wherever a text is given. A failure stores NULL. */
spanlab_status spanlab_walk_start(spanlab_spanner *spanner, const char *text, size_t length,
                                  spanlab_walk **walk);
/* Moves to the next mapping, or returns SPANLAB_END. After SPANLAB_END, or any failure but
 * SPANLAB_MISUSE, the walk is over and returns the same again. */
spanlab_status spanlab_walk_next(spanlab_walk *walk);
/* Whether the current mapping assigns the variable. If so, its span is the bytes [*start, *end) of
 * the text. Either pointer may be NULL. */
bool spanlab_walk_span(const spanlab_walk *walk, size_t variable, size_t *start, size_t *end);
/* Under multi(...) a variable holds a list of spans, from left to right, and the function above
 * gives the first. These two give them all. For other spanners a list has one span at most. */
size_t spanlab_walk_span_count(const spanlab_walk *walk, size_t variable);
bool spanlab_walk_span_at(const spanlab_walk *walk, size_t variable, size_t index, size_t *start,
                          size_t *end);
void spanlab_walk_free(spanlab_walk *walk);

#ifdef __cplusplus
}
#endif

#endif
