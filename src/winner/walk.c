#include "winner/walk.h"

Walk *walk_new(Chart *chart, size_t bytes, bool into_looks) {
    Walk *walk = NEW(Walk);
    walk->steps = steps_new(chart, bytes);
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

/* The index in the view at which a step from `index` arrives. It may lie beyond the
 * view's `last`. */
static inline size_t arrival(const MarkView *view, size_t last, const Step *step, size_t index) {
    const size_t last_letter = index + step->advance - 1;
    if (step->loop == NO_LOOP || last_letter > last)
        return last_letter + 1;
    return find_flag(view->flags[step->loop], last_letter) + 1;
}

/* Takes all the steps that are known and simple, within the view. Returns the last if it matches.
 * Otherwise returns the first that is not simple, or NULL if that has not been computed or lies
 * beyond the view. All the time of a walk is spent here.
 *
 * Each step needs the place at which the last one arrived, so a walk would spend its time waiting
 * for look-ups. But a processor foresees the branch that takes the usual step, and goes on with
 * that while the mark is still being fetched. */
static inline const Step *take_simple_steps(Walk *walk, Walker *walker) {
    const MarkView *const view = &walk->steps.view;
    const MarkRow *const marks = view->rows;
    const Pos begin = view->begin;
    const size_t last = (size_t)(view->end - begin);
    const unsigned shift = walk->steps.chart->marking.backward.shift;
    Span *spans = walk->spans;
    const StepRow *row = walker->row;
    size_t index = (size_t)(walker->position - begin);
    const Step *step = NULL;
    while (index <= last) {
        const size_t number = marks[index] >> shift;
        step = row->usual;
        if (__builtin_expect(number >= row->gives_usual.count || !row->gives_usual.at[number],
                             false)) {
            step = row_step(row, marks[index]);
            if (step == NULL || !step->simple)
                break;
        }
        set_slots(spans, step, begin + index);
        if (step->next == NULL)
            break;
        index = arrival(view, last, step, index);
        row = step->next;
        step = NULL;
    }
    *walker = (Walker){row, begin + index};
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
    const Pos next = view.begin + arrival(&view, (size_t)(view.end - view.begin), step,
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
    if (!step->simple)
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
        const MarkView *view = &steps->view;
        const size_t index = find_flag(view->flags[START_FLAG], (size_t)(position - view->begin));
        position = MIN(view->begin + index, view->end);
        if (position < view->end)
            return position + utf8_length(*text_at(chart->text, position));
    }
    return NO_POS;
}
