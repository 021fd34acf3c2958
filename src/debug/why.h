/* Why a spanner has a mapping that meets some demands on a document, or has none. */
#ifndef SPANLAB_DEBUG_WHY_H
#define SPANLAB_DEBUG_WHY_H

#include "debug/subject.h"

/* Demands by name, so that they carry over to the operands of a spanner. */
typedef struct {
    const Text *text;
    Offsets offsets;
    Variables named;
    VEC(Demand) demands;
    bool exact; /* all other variables must be unassigned */
} Question;

/* For a table of variables; names that it lacks are left out. */
Demand *question_demands(const Question *question, const Variables *variables);
/* A variable that the question wants assigned and the table lacks, or NULL. */
const char *question_stranger(const Question *question, const Variables *variables);

/* EVAL: a mapping over the spanner's variables that meets the demands, or NULL. */
const Span *find_mapping(const Spanner *spanner, const Question *question);

typedef struct {
    const Span *mapping; /* or NULL */
    Pos furthest;        /* without a mapping: the last position that a run reaches */
    Report report;
} Explanation;

Explanation explain(const Spanner *spanner, const Question *question);

/* The operator to explain a spanner by, with `anywhere` moved into its operands; or NULL. */
const Derivation *explained_derivation(const Spanner *spanner);

/* Chooses, among the lines of a document, the one on which a failure is most worth explaining. */
typedef struct Judge Judge;
Judge *judge_new(const Spanner *spanner, const Text *document);
/* Greater where more operands have a mapping, and attempts get further through the others. */
uint64_t judge_promise(Judge *judge, const Question *question);
/* For each state, the fewest letters that lead to it, plus one. */
const uint32_t *letters_needed(const Automaton *automaton);

/* The two halves of explain(), for the runs of one automaton. */
const Span *report_accepting_run(const Subject *subject, const Demand *demands, Report *report);
void report_failure(const Subject *subject, Sweep *forward, const Demand *demands, Report *report);

#endif
