/* A lister whose work is one kind of job for the pipeline (searcher.h). */
#ifndef SPANLAB_ENGINE_JOB_LISTER_H
#define SPANLAB_ENGINE_JOB_LISTER_H

#include "engine/lister.h"
#include "engine/searcher.h"

typedef struct JobLister JobLister;

/* A job in the current region. `wishes` gives all but its width and its functions. */
typedef SearchJob *(*JobMaker)(const JobLister *lister, SearchJob wishes);

/* Each kind embeds this at the start of its own structure. */
struct JobLister {
    Lister lister;
    JobMaker new_job;
    bool must_sort; /* at first, whether the options ask for sorted rows */
    EngineReport report;
    Region *home;
    SearchJob *kept_job; /* with many inputs, that of the last; or NULL */
};

/* It goes on allocating in the current region, and cannot draw. `strategy` and `states` are for its
 * report. */
void job_lister_init(JobLister *self, const Variables *variables, EngineOptions options,
                     JobMaker new_job, const char *strategy, size_t states);

#endif
