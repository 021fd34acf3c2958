/* What a command computes. A result knows no format and no destination: present.h prints one as
 * text or as JSON. It lives in the region of its command. */
#ifndef SPANLAB_RENDER_RESULT_H
#define SPANLAB_RENDER_RESULT_H

#include "automaton/automaton.h"
#include "engine/lister.h"
#include "render/datum.h"
#include "render/output.h"

/* Whoever takes the rows of a listing. */
typedef struct RowReceiver RowReceiver;
struct RowReceiver {
    /* Comes before the rows of each input. `file` is NULL unless there are several. */
    void (*begin)(RowReceiver *receiver, const char *file);
    void (*take)(RowReceiver *receiver, const Row *row);
    /* Passes on the rows that it holds back. The argument is the receiver. */
    void (*flush)(void *receiver);
    /* After `begin`: a faster way than `take` for all the rows of an input; or NULL. */
    const Sink *sink;
};

/* Mappings. There may be more than memory holds, so they are made while they are printed, once. */
typedef struct {
    const Variables *variables;
    Offsets offsets;
    bool lines;
    uint64_t shown_before; /* on earlier pages */
    const Text *document;  /* that all the spans lie in, if it is in memory; or NULL */
    void (*produce)(void *data, RowReceiver *receiver);
    void *data;
} Rows;

/* Documents, which are made while they are printed, once. */
typedef struct {
    const Text *(*next)(void *data); /* in the current region; NULL after the last */
    void *data;
} WordSource;

/* Yes or no, with the evidence. */
typedef struct {
    bool yes;
    Report evidence; /* for people */
    Record details;  /* for programs */
} Answer;

/* Where the debugger, a run or a construction stands. */
typedef struct {
    Report report;  /* for people */
    Record details; /* for programs */
} Standing;

/* A piece of help or of a lesson: a lead in some style, which may be NULL, and a text. */
typedef struct {
    enum {
        PASSAGE_LINE,      /* as it is, and a newline */
        PASSAGE_PARAGRAPH, /* broken between words; further lines start at `column` */
        PASSAGE_ENTRY,     /* the lead is a term, and the text explains it from `column` on */
        PASSAGE_REPORT,
    } kind;
    const char *lead;
    Style style;
    const char *text;
    size_t column;
    Report report;
} Passage;

typedef VEC(Passage) Prose;

void prose_line(Prose *prose, const char *text);
void prose_lead_line(Prose *prose, Style style, const char *lead, const char *text);
void prose_paragraph(Prose *prose, const char *text);
void prose_entry(Prose *prose, const char *term, const char *text, size_t column);

typedef enum {
    MESSAGE_ERROR,
    MESSAGE_FAILED_ASSERTION,
    MESSAGE_WARNING,
    MESSAGE_NOTE,
    MESSAGE_HINT,
    MESSAGE_TIME,
} MessageKind;

/* What is said beside the results, and never goes into a file with them. */
typedef struct {
    MessageKind kind;
    Range where;
    const char *text; /* the first line is the message; further lines are advice */
} Message;

typedef enum {
    RESULT_NOTHING,
    RESULT_ROWS,
    RESULT_WORDS,
    RESULT_COUNT,
    RESULT_ANSWER,
    RESULT_STANDING,
    RESULT_FACTS,
    RESULT_TABLE,
    RESULT_TRANSITIONS,
    RESULT_DOCUMENT,
    RESULT_PICTURE,
    RESULT_CODE, /* a spanner's text, DOT or HTML: exact in every format */
    RESULT_ECHO, /* the user's own text: exact, but for a terminal */
    RESULT_PROSE,
    RESULT_MESSAGE,
} ResultKind;

typedef struct {
    ResultKind kind;
    union {
        Rows rows;
        WordSource words;
        const char *count; /* in decimal */
        Answer answer;
        Standing standing;
        struct {
            Prose prose;    /* for people */
            Record details; /* for programs */
        } facts;
        struct {
            Table cells;
            bool brief;          /* a terminal may show the start of each cell only */
            const bool *numeric; /* for each column, whether JSON has numbers there; or NULL */
        } table;
        const Automaton *transitions;
        struct {
            const Text *text;
            const char *name; /* of its file, or NULL */
            Offsets offsets;
        } document;
        const Diagram *picture;
        Buffer text; /* of code or an echo, with its last newline */
        Prose prose;
        Message message;
    };
} Result;

#define NO_RESULT ((Result){.kind = RESULT_NOTHING})

static inline Result result_table(Table table) {
    return (Result){.kind = RESULT_TABLE, .table = {.cells = table}};
}

static inline Result result_prose(Prose prose) {
    return (Result){.kind = RESULT_PROSE, .prose = prose};
}

#endif
