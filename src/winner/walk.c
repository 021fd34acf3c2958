#include "winner/walk.h"

#include "text/bytes.h"

Walk *walk_new(Chart *chart, size_t bytes, bool into_looks) {
    Walk *walk = NEW(Walk);
    walk->steps = steps_new(chart, bytes);
    walk->spans = NEW_ARRAY(Span, chart->survey->span_count);
    walk->vectors = vectors_enabled();
    if (into_looks)
        walk->looks = looks_new(&walk->steps);
    return walk;
}

void walk_forget_view(Walk *walk) {
    walk->steps.view = NO_VIEW;
}

/* A walk between two steps. */
typedef struct {
    const StepRow *row;
    Pos position;
} Walker;

static inline void set_slots(Span *spans, const Step *step, Pos position) {
    const Action *end = step->actions + step->action_count;
    for (const Action *action = step->actions; action < end; action++)
        set_slot(spans, action->slot, position + action->offset);
}

/* The index in the view at which a step from `index` arrives. It may lie beyond the view. */
static inline size_t arrival(const Walk *walk, MarkView view, FlagWord *loop_ends, const Step *step,
                             size_t index) {
    const size_t last_letter = index + step->advance - 1;
    if (!step->skips || last_letter > view.end - view.begin)
        return last_letter + 1;
    return find_flag(loop_ends, view.rows, last_letter, LOOP_ENDS, walk->vectors) + 1;
}

/* Takes all the steps that are known and simple, within the view. Returns the first that is not, or
 * NULL if that has not been computed or lies beyond the view. All the time of a walk is spent
 * here. */
static inline const Step *take_simple_steps(Walk *walk, Walker *walker) {
    const MarkView view = walk->steps.view;
    const Step *stay = walk->steps.stay;
    const Step *round = walk->steps.round;
    const size_t last = (size_t)(view.end - view.begin);
    Span *spans = walk->spans;
    FlagWord loop_ends = walk->steps.loop_ends;
    const StepRow *row = walker->row;
    size_t index = (size_t)(walker->position - view.begin);
    const Step *step;
    do {
        step = row_step(row, view.rows[index]);
        while (step == round) {
            index = find_flag(&loop_ends, view.rows, index, LOOP_ENDS, walk->vectors) + 1;
            step = row_step(row, view.rows[index]);
        }
        if (step == stay) {
            /* No look-up here waits for the one before. */
            while (row_step(row, view.rows[++index]) == stay)
                continue;
            step = NULL;
            continue;
        }
        if (step == NULL || !step->simple)
            break;
        set_slots(spans, step, view.begin + index);
        index = arrival(walk, view, &loop_ends, step, index);
        row = step->next;
        step = NULL;
    } while (index <= last);
    walk->steps.loop_ends = loop_ends;
    *walker = (Walker){row, view.begin + index};
    return step;
}

/* Makes the step from where a walker stands known. */
static void find_step(Steps *steps, Walker *walker) {
    const Stand stand = walker->row->stand;
    if (view_has(&steps->view, walker->position))
        steps_compute(steps, stand, steps->view.rows[walker->position - steps->view.begin]);
    else
        steps_look_at(steps, walker->position);
    walker->row = steps_row(steps, stand);
}

static inline void act(Walk *walk, const Step *step, Pos position) {
    if (!step->looks) {
        set_slots(walk->spans, step, position);
    } else if (walk->looks != NULL) {
        looks_act(walk->looks, step, position, walk->spans);
    } else {
        for (uint32_t i = 0; i < step->action_count; i++)
            if (step->actions[i].look == NO_ADDRESS)
                set_slot(walk->spans, step->actions[i].slot, position + step->actions[i].offset);
    }
}

/* Takes a step that goes on, but is not simple. */
static void take_step(Walk *walk, const Step *step, Walker *walker) {
    Steps *steps = &walk->steps;
    const MarkView view = steps->view;
    const Pos next = view.begin + arrival(walk, view, &steps->loop_ends, step,
                                          (size_t)(walker->position - view.begin));
    Stand stand = step->next->stand;
    if (step->next_varies)
        stand.before = class_before(&steps->chart->survey->classes, steps->chart->text, next);
    act(walk, step, walker->position);
    if (!view_has(&steps->view, next))
        steps_look_at(steps, next);
    *walker = (Walker){steps_row(steps, stand), next};
}

/* A variable whose first group is not set takes the next one that is. */
static void fill_in_mapping(const Survey *survey, Span *spans) {
    const uint32_t variable_count = variables_count(survey->program->variables);
    for (uint32_t i = variable_count; i < survey->span_count; i++) {
        Span *own = &spans[survey->stands_in_for[i - variable_count]];
        if (!span_is_assigned(*own))
            *own = spans[i];
    }
}

StepOutcome walk_from(Walk *walk, Pos start, bool must_read) {
    Steps *steps = &walk->steps;
    const Survey *survey = steps->chart->survey;
    if (!view_has(&steps->view, start))
        steps_look_at(steps, start);
    for (uint32_t i = 0; i < survey->span_count; i++)
        walk->spans[i] = UNASSIGNED;
    const LetterClass before = class_before(&survey->classes, steps->chart->text, start);
    Walker walker = {steps_start_row(steps, before, must_read), start};
    const Step *step;
    while ((step = take_simple_steps(walk, &walker)) == NULL || step->outcome == STEP_GOES_ON) {
        if (step == NULL)
            find_step(steps, &walker);
        else
            take_step(walk, step, &walker);
    }
    if (step->outcome != STEP_MATCHES) {
        INVARIANT(walker.position == start);
        return step->outcome;
    }
    act(walk, step, walker.position);
    fill_in_mapping(survey, walk->spans);
    return STEP_MATCHES;
}

Pos walk_next_start(Walk *walk, Pos position) {
    Steps *steps = &walk->steps;
    const Chart *chart = steps->chart;
    while (position < chart_end(chart)) {
        if (!view_has(&steps->view, position) || position == steps->view.end)
            steps_look_at(steps, position);
        const MarkView view = steps->view;
        const size_t index = find_flag(&steps->starts, view.rows, (size_t)(position - view.begin),
                                       START_FOLLOWS, walk->vectors);
        position = MIN(view.begin + index, view.end);
        if (position < view.end)
            return position + utf8_length(*text_at(chart->text, position));
    }
    return NO_POS;
}
