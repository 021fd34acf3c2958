#include "winner/path.h"

#include "base/task.h"
#include "winner/chart.h"

struct Backtracking {
    const Program *program;
    Region *home;
    Chart *chart;
    ScanStatistics statistics;
    Prospects prospects;
    Pos position; /* that they are for, or NO_POS */
};

Backtracking *backtracking_new(const Program *program, const Text *document) {
    const Survey *survey = survey_of(program, false);
    Backtracking *backtracking = NEW(Backtracking);
    *backtracking = (Backtracking){.program = program,
                                   .home = region_current(),
                                   .prospects = prospects_new(survey),
                                   .position = NO_POS};
    backtracking->chart =
        chart_new(survey, document, current_tuning()->cache_bytes, &backtracking->statistics);
    backtracking_restart(backtracking, document);
    return backtracking;
}

void backtracking_restart(Backtracking *backtracking, const Text *document) {
    Region *outer = region_enter(backtracking->home);
    Chart *chart = backtracking->chart;
    backtracking->position = NO_POS;
    chart->text = document;
    chart_restart(chart, document->begin);
    while (!chart->closed) {
        const Pos end = chart_next_end(chart, current_tuning()->segment_bytes, document->end);
        chart_extend(chart, end, end == document->end);
    }
    region_enter(outer);
}

static MarkView view_at(Backtracking *backtracking, Pos position) {
    Region *outer = region_enter(backtracking->home);
    const MarkView view = chart_view(backtracking->chart, position);
    region_enter(outer);
    return view;
}

Prospect backtracking_prospect(Backtracking *backtracking, Address address, Pos position) {
    if (backtracking->position != position) {
        task_poll();
        const Chart *chart = backtracking->chart;
        const MarkView view = view_at(backtracking, position);
        const Mark mark = backward_mark(&chart->marking.backward, view.rows[position - view.begin]);
        prospects_compute(&backtracking->prospects, mark,
                          class_before(&chart->survey->classes, chart->text, position));
        backtracking->position = position;
    }
    INVARIANT(backtracking->prospects.of[address] != PROSPECT_UNKNOWN);
    return backtracking->prospects.of[address];
}

bool backtracking_succeeds(Backtracking *backtracking, Address address, Pos position) {
    const Program *program = backtracking->program;
    const uint32_t depth = scope_of(program, program_at(program, address))->depth;
    return backtracking_prospect(backtracking, address, position) == depth + 1;
}

Pos backtracking_next_start(Backtracking *backtracking, Pos position) {
    const Text *text = backtracking->chart->text;
    if (backtracking_succeeds(backtracking, backtracking->program->start, position))
        return position;
    while (position < text->end) {
        const MarkView view = view_at(backtracking, position);
        for (; position < view.end; position++)
            if ((view.rows[position - view.begin] & 1U << START_FLAG) != 0)
                return text_next(text, position);
    }
    return NO_POS;
}

static Pos follow(Backtracking *backtracking, PathStep step, PathVisitor visitor, void *data) {
    for (;;) {
        COSTLY_INVARIANT(backtracking_succeeds(backtracking, step.address, step.position));
        const Instruction *instruction = program_at(backtracking->program, step.address);
        step.to = instruction->next;
        if (instruction->kind == DO_SPLIT &&
            backtracking_prospect(backtracking, instruction->next, step.position) == PROSPECT_FAILS)
            step.to = instruction->other;
        if (!visitor(data, &step))
            return NO_POS;
        if (instruction->kind == DO_END)
            return step.position;
        if (instruction->kind == DO_LOOK && !instruction->look.behind &&
            !instruction->look.negated) {
            const PathStep inner = {instruction->body, step.position, NO_ADDRESS, step.looks + 1};
            if (follow(backtracking, inner, visitor, data) == NO_POS)
                return NO_POS;
        }
        if (instruction->kind == DO_LETTERS)
            step.position = text_next(backtracking->chart->text, step.position);
        step.address = step.to;
    }
}

Pos backtracking_follow(Backtracking *backtracking, Address from, Pos position, PathVisitor visitor,
                        void *data) {
    INVARIANT(backtracking_succeeds(backtracking, from, position));
    return follow(backtracking, (PathStep){from, position, NO_ADDRESS, 0}, visitor, data);
}
