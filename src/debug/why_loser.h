/* The part of explain() for a mapping that first() or each() passes over. */
#ifndef SPANLAB_DEBUG_WHY_LOSER_H
#define SPANLAB_DEBUG_WHY_LOSER_H

#include "convert/picks.h"
#include "debug/question.h"

/* The subject is that of the pick, which has no mapping that answers the question, while its
 * formula has a way that does. Shows the match that wins, and why that way loses to it. The
 * question must not be exact. */
void report_loser(const Subject *subject, Picking picking, const Question *question,
                  Report *report);

#endif
