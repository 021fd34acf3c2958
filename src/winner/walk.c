#include "winner/walk.h"

Walk *walk_new(Chart *chart, size_t bytes, bool into_looks) {
    Walk *walk = NEW(Walk);
    walk->steps = steps_new(chart, bytes);
    walk->spans = NEW_ARRAY(Span, chart->survey->span_count);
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
    for (uint32_t i = 0; i < step->action_count; i++)
        set_slot(spans, step->actions[i].slot, position + step->actions[i].offset);
}

/* Takes all the steps that are known and simple, within the view. Returns the first that is not, or
 * NULL if that has not been computed or lies beyond the view. All the time of a walk is spent here.
 */
static inline const Step *take_simple_steps(const Steps *steps, Span *spans, Walker *walker) {
    const MarkView view = steps->view;
    const Step *stay = steps->stay;
    const unsigned shift = steps->chart->marking.backward.shift;
    const size_t last = (size_t)(view.end - view.begin);
    const StepRow *row = walker->row;
    size_t index = (size_t)(walker->position - view.begin);
    const Step *step;
    do {
        /* No look-up here waits for the one before, and the NOT_COMPUTED after the view ends the
         * loop. */
        while ((step = row->by_mark[view.rows[index] >> shift]) == stay)
            index++;
        if (step == NULL || step->outcome != STEP_GOES_ON || step->looks)
            break;
        set_slots(spans, step, view.begin + index);
        index += step->advance;
        row = step->next;
        step = NULL;
    } while (index <= last);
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

static void act_with_looks(Walk *walk, const Step *step, Pos position) {
    if (walk->looks != NULL) {
        looks_act(walk->looks, step, position, walk->spans);
        return;
    }
    for (uint32_t i = 0; i < step->action_count; i++)
        if (step->actions[i].look == NO_ADDRESS)
            set_slot(walk->spans, step->actions[i].slot, position + step->actions[i].offset);
}

/* Takes a step that goes on, and looks ahead on the way. */
static void take_looking_step(Walk *walk, const Step *step, Walker *walker) {
    const Stand stand = step->next->stand;
    const Pos next = walker->position + step->advance;
    act_with_looks(walk, step, walker->position);
    if (!view_has(&walk->steps.view, next))
        steps_look_at(&walk->steps, next);
    *walker = (Walker){steps_row(&walk->steps, stand), next};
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
    while ((step = take_simple_steps(steps, walk->spans, &walker)) == NULL ||
           step->outcome == STEP_GOES_ON) {
        if (step == NULL)
            find_step(steps, &walker);
        else
            take_looking_step(walk, step, &walker);
    }
    if (step->outcome != STEP_MATCHES) {
        INVARIANT(walker.position == start);
        return step->outcome;
    }
    if (step->looks)
        act_with_looks(walk, step, walker.position);
    else
        set_slots(walk->spans, step, walker.position);
    fill_in_mapping(survey, walk->spans);
    return STEP_MATCHES;
}

/* The index of the first mark with START_FOLLOWS, or `count`. It tests eight at a time. */
static size_t find_flag(const MarkRow *rows, size_t count) {
    enum { AT_ONCE = 8 };
    size_t index = 0;
    for (; index + AT_ONCE <= count; index += AT_ONCE) {
        uint64_t pairs[AT_ONCE / 2];
        memcpy(pairs, rows + index, sizeof pairs);
        const uint64_t any = pairs[0] | pairs[1] | pairs[2] | pairs[3];
        if (((any | any >> 32) & START_FOLLOWS) != 0)
            break;
    }
    while (index < count && (rows[index] & START_FOLLOWS) == 0)
        index++;
    return index;
}

Pos walk_next_start(Walk *walk, Pos position) {
    Steps *steps = &walk->steps;
    const Chart *chart = steps->chart;
    while (position < chart_end(chart)) {
        if (!view_has(&steps->view, position) || position == steps->view.end)
            steps_look_at(steps, position);
        const MarkView view = steps->view;
        position += find_flag(view.rows + (position - view.begin), (size_t)(view.end - position));
        if (position < view.end)
            return position + utf8_length(*text_at(chart->text, position));
    }
    return NO_POS;
}
