#include "engine/job_lister.h"

#include "engine/cursors.h"
#include "engine/pipeline.h"
#include "engine/shelf.h"

static SearchJob *job_for(Lister *lister, bool counts) {
    JobLister *self = (JobLister *)lister;
    const SearchJob wishes = {.lines = lister->options.lines,
                              .counts = counts,
                              .threads = lister->options.threads,
                              .report = &self->report};
    if (!lister->options.many_inputs)
        return self->new_job(self, wishes);
    if (self->kept_job == NULL || self->kept_job->counts != counts) {
        Region *outer = region_enter(self->home);
        self->kept_job = self->new_job(self, wishes);
        job_add_shelf(self->kept_job);
        region_enter(outer);
    }
    return self->kept_job;
}

static Cursor *open_cursor(Lister *lister, Input input) {
    if (!((JobLister *)lister)->must_sort)
        return pipeline_open(job_for(lister, false), input);
    const Text *document = input_whole_text(input);
    Cursor *unsorted = pipeline_open(job_for(lister, false), (Input){.text = document});
    return sorted_cursor(unsorted, document, lister->variables);
}

static uint64_t list_all(Lister *lister, Input input, const Sink *sink) {
    if (((JobLister *)lister)->must_sort)
        return list_by_cursor(lister, input, sink);
    return pipeline_list(job_for(lister, false), input, sink);
}

static void count_all(Lister *lister, Input input, Natural *total) {
    pipeline_count(job_for(lister, true), input, total);
}

void job_lister_init(JobLister *self, const Variables *variables, EngineOptions options,
                     JobMaker new_job, const char *strategy, size_t states) {
    *self =
        (JobLister){.lister = {.variables = variables,
                               .options = options,
                               .report = &self->report,
                               .open = open_cursor,
                               .list = list_all,
                               .count = count_all},
                    .new_job = new_job,
                    .must_sort = options.sorted,
                    .report = {.strategy = strategy, .planned_at = seconds_now(), .states = states},
                    .home = region_current()};
}
