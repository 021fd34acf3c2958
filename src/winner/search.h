/* first() and each() as a job for the pipeline (engine/searcher.h). */
#ifndef SPANLAB_WINNER_SEARCH_H
#define SPANLAB_WINNER_SEARCH_H

#include "engine/searcher.h"
#include "priority/pick.h"
#include "winner/survey.h"

/* The program is that of a pick_formula(), and the survey agrees with `wishes` about lines. The job
 * fills in the functions of `wishes`. Its mappings are cut down to `kept`, unless that is
 * NULL. */
SearchJob *pick_job_new(const Survey *survey, Pick pick, const Variables *kept, SearchJob wishes);

#endif
