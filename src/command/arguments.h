/* What follows the expression of eval, why, debug, run and their like. */
#ifndef SPANLAB_COMMAND_ARGUMENTS_H
#define SPANLAB_COMMAND_ARGUMENTS_H

#include "debug/by_text.h"
#include "session/call.h"

typedef struct {
    const char *variable; /* NULL for a bare (i,j) */
    bool assigned;
    const Text *word; /* of x="text"; otherwise NULL */
    uint64_t start, end;
    Range range;
} SpanArgument;

typedef struct {
    const Spanner *spanner;
    const char *expression;
    const Text *document;
    bool has_own_word; /* a string among the arguments stands in for the session's document */
    VEC(SpanArgument) spans;
    Wordings wordings; /* those of `spans` that have a word… */
    Placer *placer;    /* …and what finds their spans; NULL if there are none */
    uint64_t line;     /* of @line=N, or 0 */
    Range line_range;
} Arguments;

/* E ("," (NAME "=" (span | STRING | "_" | "⊥") | span | "@line" "=" NUMBER))*, to the command's
 * end. */
Arguments parse_arguments(Call *call);
/* The document; or with lines on, or @line, one line of it. If none was chosen, a note says so. */
const Text *arguments_text(const Call *call, const Arguments *arguments);
/* Fails if the text has no such span. */
Span argument_span(const SpanArgument *argument, const Text *text, Offsets offsets);
/* Adds the spans to a question, as demands on its text. A span that lies outside the text, or a
 * word that it lacks, fails if `strict` is set, and otherwise gives false. */
bool arguments_question(const Arguments *arguments, Question *question, bool strict);
/* Fails at `where` if the text has no such position. */
Pos position_at(const Text *text, uint64_t offset, Offsets offsets, Range where);

#endif
