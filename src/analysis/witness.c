/* Each question here is a monitor for the search of monitor.h. */
#include "analysis/witness.h"

#include "analysis/monitor.h"
#include "automaton/outlook.h"

Witness *witness_of_labels(const Variables *variables, const Label *reversed, size_t count) {
    Buffer text = {0};
    Span *mapping = mapping_new(variables);
    for (size_t i = count; i-- > 0;) {
        if (reversed[i].kind == LABEL_LETTERS)
            put_letter(&text, charset_example(reversed[i].letters));
        else if (reversed[i].kind == LABEL_OP)
            mapping_apply(mapping, reversed[i].op, text.count);
    }
    Witness *witness = NEW(Witness);
    *witness = (Witness){.document = text_new(text.at, text.count),
                         .variables = variables,
                         .mapping = mapping,
                         .first = NO_VAR,
                         .second = NO_VAR};
    return witness;
}

static Watches only(Watch watch) {
    return (Watches){{watch}, 1};
}

static Watches either(Watch one, Watch other) {
    return (Watches){{one, other}, 2};
}

static Watches give_up(void) {
    return (Watches){.count = 0};
}

/* ---- Satisfiability ---- */

const Witness *satisfying_witness(const Automaton *automaton) {
    Watch content = NEW_WATCH;
    content.satisfied = true;
    return shortest_run(runs_as_paths(automaton), (Monitor){0}, &content, 1);
}

/* ---- Overlapping spans ----
 *
 * The spans of x and y overlap if a run does x⊢, y⊢, ⊣x and ⊣y in this order, with at least one
 * letter between each two. The monitor guesses x and y when they are opened. Each phase is named
 * after what it waits for. */

typedef enum {
    AWAIT_FIRST_OPEN,
    AWAIT_LETTER_IN_FIRST,
    AWAIT_SECOND_OPEN,
    AWAIT_LETTER_IN_BOTH,
    AWAIT_FIRST_CLOSE,
    AWAIT_LETTER_IN_SECOND,
    AWAIT_SECOND_CLOSE,
} OverlapPhase;

static Watch in_phase(Watch watch, OverlapPhase phase) {
    watch.phase = phase;
    return watch;
}

static Watches overlap_after_letter(Watch watch) {
    switch (watch.phase) {
    case AWAIT_LETTER_IN_FIRST:
        return only(in_phase(watch, AWAIT_SECOND_OPEN));
    case AWAIT_LETTER_IN_BOTH:
        return only(in_phase(watch, AWAIT_FIRST_CLOSE));
    case AWAIT_LETTER_IN_SECOND:
        return only(in_phase(watch, AWAIT_SECOND_CLOSE));
    default:
        return only(watch);
    }
}

static Watches overlap_after_open(Watch watch, Var var) {
    Watch guess = watch;
    if (watch.phase == AWAIT_FIRST_OPEN) {
        guess.first = var;
        return either(watch, in_phase(guess, AWAIT_LETTER_IN_FIRST));
    }
    if (watch.phase == AWAIT_SECOND_OPEN) {
        guess.second = var;
        return either(watch, in_phase(guess, AWAIT_LETTER_IN_BOTH));
    }
    return only(watch);
}

static Watches overlap_after_close(Watch watch, Var var) {
    if (var != watch.first && var != watch.second)
        return only(watch);
    if (var == watch.first && watch.phase == AWAIT_FIRST_CLOSE)
        return only(in_phase(watch, AWAIT_LETTER_IN_SECOND));
    if (var == watch.second && watch.phase == AWAIT_SECOND_CLOSE) {
        watch.satisfied = true;
        return only(watch);
    }
    return give_up(); /* a suspect is closed too early, so the guess was wrong */
}

static Watches watch_overlap(Watch watch, const Label *label) {
    if (label->kind == LABEL_LETTERS)
        return overlap_after_letter(watch);
    if (op_closes(label->op))
        return overlap_after_close(watch, op_var(label->op));
    return overlap_after_open(watch, op_var(label->op));
}

const Witness *overlap_witness(const Automaton *automaton) {
    const Watch start = in_phase(NEW_WATCH, AWAIT_FIRST_OPEN);
    return shortest_run(runs_as_paths(automaton), (Monitor){.step = watch_overlap}, &start, 1);
}

/* ---- Spans that touch ----
 *
 * Two spans share an end point if no letter comes between operations on their two variables. The
 * watch's `first` is the variable of the operations since the last letter. */

static Watches watch_touching(Watch watch, const Label *label) {
    if (label->kind == LABEL_LETTERS)
        return only(NEW_WATCH);
    const Var var = op_var(label->op);
    if (watch.first == NO_VAR || watch.first == var) {
        watch.first = var;
    } else {
        watch.second = var;
        watch.satisfied = true;
    }
    return only(watch);
}

const Witness *touching_witness(const Automaton *automaton) {
    const Watch start = NEW_WATCH;
    return shortest_run(runs_as_paths(automaton), (Monitor){.step = watch_touching}, &start, 1);
}

/* ---- Variables that are left unassigned ---- */

static const Assignment *assignments_on_paths(const Automaton *paths) {
    const Outlook outlook = outlook_of(paths);
    Assignment *assignments = NEW_ARRAY(Assignment, variables_count(paths->variables));
    for (Var var = 0; var < variables_count(paths->variables); var++) {
        if (!outlook_has(&outlook, paths->start, NEXT_OPEN, var))
            assignments[var] = ASSIGNED_NEVER;
        else if (outlook_has(&outlook, paths->start, NEXT_NOTHING, var))
            assignments[var] = ASSIGNED_SOMETIMES;
        else
            assignments[var] = ASSIGNED_ALWAYS;
    }
    return assignments;
}

const Assignment *variable_assignments(const Automaton *automaton) {
    return assignments_on_paths(runs_as_paths(automaton));
}

static Watches watch_absence(Watch watch, const Label *label) {
    if (label->kind == LABEL_OP && op_var(label->op) == watch.first)
        return give_up();
    return only(watch);
}

const Witness *partial_witness(const Automaton *automaton) {
    const Automaton *paths = runs_as_paths(automaton);
    const Assignment *assignments = assignments_on_paths(paths);
    VEC(Watch) starts = {0};
    for (Var var = 0; var < variables_count(automaton->variables); var++)
        if (assignments[var] == ASSIGNED_SOMETIMES)
            PUSH(starts, {.first = var, .second = NO_VAR});
    const Monitor monitor = {.step = watch_absence, .forbids = true};
    return shortest_run(paths, monitor, starts.at, starts.count);
}
