/* The fast engine as a job for pipeline.h: a scanner (scanner.h) for each window, which takes it as
 * part of one document or line by line. */
#ifndef SPANLAB_ENGINE_SCAN_SEARCH_H
#define SPANLAB_ENGINE_SCAN_SEARCH_H

#include "engine/plan.h"
#include "engine/searcher.h"

/* In the current region. `wishes` gives all but the job's functions. */
SearchJob *scan_job_new(const Plan *plan, SearchJob wishes);

#endif
