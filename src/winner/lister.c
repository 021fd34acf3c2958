#include "winner/lister.h"

#include "base/task.h"
#include "engine/cursors.h"
#include "engine/pipeline.h"
#include "engine/shelf.h"
#include "winner/search.h"

typedef struct {
    Lister lister; /* first, so that a pointer to it is one to the whole */
    Pick pick;
    const Variables *kept; /* NULL for all */
    const Survey *survey;
    EngineReport report;
    Region *home;
    SearchJob *kept_job; /* with many inputs, that of the last; or NULL */
} PickLister;

static SearchJob *new_job(Lister *lister, bool counts) {
    PickLister *self = (PickLister *)lister;
    return pick_job_new(self->survey, self->pick, self->kept,
                        (SearchJob){.lines = lister->options.lines,
                                    .counts = counts,
                                    .threads = lister->options.threads,
                                    .report = &self->report});
}

static SearchJob *job_for(Lister *lister, bool counts) {
    PickLister *self = (PickLister *)lister;
    if (!lister->options.many_inputs)
        return new_job(lister, counts);
    if (self->kept_job == NULL || self->kept_job->counts != counts) {
        Region *outer = region_enter(self->home);
        self->kept_job = new_job(lister, counts);
        job_add_shelf(self->kept_job);
        region_enter(outer);
    }
    return self->kept_job;
}

/* Mostly the rows come sorted as they are: first() has one a document, and the first variable of
 * each() is the whole match. Then a sorted listing streams like any other. */
static bool must_sort(const Lister *lister) {
    const PickLister *self = (const PickLister *)lister;
    return lister->options.sorted && self->pick == PICK_EACH && self->kept != NULL;
}

static Cursor *open_cursor(Lister *lister, Input input) {
    if (!must_sort(lister))
        return pipeline_open(job_for(lister, false), input);
    const Text *document = input_whole_text(input);
    Cursor *unsorted = pipeline_open(job_for(lister, false), (Input){.text = document});
    return sorted_cursor(unsorted, document, lister->variables);
}

static uint64_t list_all(Lister *lister, Input input, const Sink *sink) {
    if (must_sort(lister))
        return list_by_cursor(lister, input, sink);
    return pipeline_list(job_for(lister, false), input, sink);
}

static void count_all(Lister *lister, Input input, Natural *total) {
    pipeline_count(job_for(lister, true), input, total);
}

static bool same_variables(const Variables *one, const Variables *other) {
    if (variables_count(one) != variables_count(other))
        return false;
    for (Var var = 0; var < variables_count(one); var++)
        if (variables_find(other, variable_name(one, var)) != var)
            return false;
    return true;
}

Lister *pick_lister(Picking picking, EngineOptions options) {
    const Program *program = program_of(picking.formula);
    PickLister *self = NEW(PickLister);
    *self = (PickLister){.lister = {.variables = picking.variables,
                                    .options = options,
                                    .report = &self->report,
                                    .open = open_cursor,
                                    .list = list_all,
                                    .count = count_all},
                         .pick = picking.pick,
                         .home = region_current(),
                         .survey = survey_of(program, options.lines)};
    if (!same_variables(picking.variables, program->variables))
        self->kept = picking.variables;
    self->report = (EngineReport){.strategy = "backward marks and a forward walk",
                                  .planned_at = seconds_now(),
                                  .states = program->instruction_count};
    return &self->lister;
}
