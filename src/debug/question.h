/* An instance of the paper's problem EVAL (section 5.1): a document and an extended mapping, which
 * demands a span or ⊥ of some variables. The demands go by name and not by number, so that they
 * carry over from a spanner to its operands. */
#ifndef SPANLAB_DEBUG_QUESTION_H
#define SPANLAB_DEBUG_QUESTION_H

#include "debug/subject.h"

/* A demand by text (by_text.h). */
typedef struct {
    const char *variable;
    const Text *word;
} Wording;

typedef VEC(Wording) Wordings;

typedef struct {
    const Text *text;
    bool is_line; /* the text is one line of the user's document, and is called so */
    Offsets offsets;
    Variables named;
    VEC(Demand) demands; /* one for each of `named` */
    bool exact;          /* all other variables must be unassigned, as in model checking */
    /* The demands by text for which spans among `demands` stand in. Questions that are derived from
     * this one have only those spans. */
    Wordings wordings;
} Question;

/* One about the same text, without demands. */
Question question_blank(const Question *question);
/* The spanner on the question's text. */
Subject *question_subject(const Question *question, const Spanner *spanner);
/* A demand for each variable of a table. Names that the table lacks are left out. */
Demand *question_demands(const Question *question, const Variables *variables);
/* A variable that the question wants assigned and the table lacks, or NULL. */
const char *question_stranger(const Question *question, const Variables *variables);
/* Adds a demand, or replaces the one that the variable has. */
void question_demand(Question *question, const char *name, Demand demand);
/* Demands a mapping over these variables: its spans, and ⊥ for the rest of them. */
void question_demand_all(Question *question, const Variables *variables, const Span *mapping);
/* The same question, as one that names no other variables than these and is not exact. It must
 * have no stranger. */
Question *question_over(const Question *question, const Variables *variables);
/* What a part of a spanner must answer if the whole is to answer `question`. A demand for a span
 * stays only if its variable is in `kept` and not in `dropped`, which may be NULL. The result is
 * not exact. */
Question *question_narrowed(const Question *question, const Variables *kept,
                            const Variables *dropped);

/* Whether a mapping has the span or ⊥ that is demanded, for each of these variables. */
bool mapping_meets(const Span *mapping, const Demand *demands, const Variables *variables);
/* EVAL: a mapping over the spanner's variables that meets the demands, or NULL. */
const Span *find_mapping(const Spanner *spanner, const Question *question);

#endif
