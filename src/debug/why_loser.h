/* The part of explain() for a mapping that first() or each() passes over. */
#ifndef SPANLAB_DEBUG_WHY_LOSER_H
#define SPANLAB_DEBUG_WHY_LOSER_H

#include "convert/picks.h"
#include "debug/question.h"

/* The subject is that of the pick, and has no mapping that answers the question. Shows the match
 * that wins, and the choice at which a way that would answer it loses. False, with nothing said, if
 * there is no such way. */
bool report_loser(const Subject *subject, Picking picking, const Question *question,
                  Report *report);

#endif
