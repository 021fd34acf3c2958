/* The parts of explain(), one for each kind of spanner. Only this folder uses them. */
#ifndef SPANLAB_DEBUG_REASONS_H
#define SPANLAB_DEBUG_REASONS_H

#include "debug/why.h"
#include "text/span_lists.h"

/* Of a union with more operands than this, only the first are explained. */
enum { MOST_ALTERNATIVES = 4 };

/* ---- The runs of one automaton. There is a demand for each of its variables. ---- */

/* Shows a run that accepts, and returns its mapping; NULL, with nothing said, if there is none. */
const Span *report_accepting_run(const Subject *subject, const Demand *demands, Report *report);
/* The same for a subject with lists, which go to `lists`. False if there is no such run. */
bool report_run_with_lists(const Subject *subject, const Demand *demands, ListBuilder *lists,
                           Report *report);
/* No run may accept. `forward` is a sweep of the product under the same demands. */
void report_failure(const Subject *subject, Sweep *forward, const Demand *demands, Report *report);

/* Advice if the letter at the position is only nearly one of those expected, or else NULL. */
const char *near_miss(const Text *text, Pos position, const CharSet *expected);
/* Tells of a grok macro within square brackets, if there is one. Attempts can fail far from it. */
void report_macro_in_class(const Subject *subject, Report *report);
/* Says so if one rule alone keeps the subject from matching: that on variables, or an assertion.
 * `told_of_reuse` says that the report blames a second use of a variable already. */
void report_what_if(const Subject *subject, const Demand *demands, bool told_of_reuse,
                    Report *report);

/* ---- Spanners with parts. The spanner must have no mapping that answers the question, and
 * that must be question_over() its variables. ---- */

void explain_rules(const Spanner *spanner, const Question *question, Report *report);
/* False, with nothing said, if the operands do not tell why. */
bool explain_operator(const Derivation *derivation, const Question *question, Report *report);
/* Whether the operator only keeps or cuts down mappings of its first operand. */
bool operator_filters(Operator operation);
/* The operator to explain a spanner by, with `anywhere` moved into its operands; or NULL. */
const Derivation *explained_derivation(const Spanner *spanner);
/* anywhere(E), still with the parts that explain E. */
const Spanner *spanner_searching(const Spanner *spanner);

/* Adds the report of explain() for a part. */
void append_explanation(Report *report, const Spanner *spanner, const Question *question);

#endif
