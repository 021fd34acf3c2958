#include "winner/lister.h"

#include "engine/job_lister.h"
#include "winner/search.h"

typedef struct {
    JobLister base;
    Pick pick;
    const Variables *kept; /* NULL for all */
    const Survey *survey;
} PickLister;

static SearchJob *new_job(const JobLister *lister, SearchJob wishes) {
    const PickLister *self = (const PickLister *)lister;
    return pick_job_new(self->survey, self->pick, self->kept, wishes);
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
    *self = (PickLister){.pick = picking.pick, .survey = survey_of(program, options.lines)};
    if (!same_variables(picking.variables, program->variables))
        self->kept = picking.variables;
    job_lister_init(&self->base, picking.variables, options, new_job,
                    "backward marks and a forward walk", program->instruction_count);
    /* Mostly the rows come sorted as they are: first() has one a document, and the first variable
     * of each() is the whole match. Then a sorted listing streams like any other. */
    self->base.must_sort = options.sorted && self->pick == PICK_EACH && self->kept != NULL;
    return &self->base.lister;
}
