/* The steps of the forward walk, each computed once and then looked up by where the walk stands and
 * by the mark of its position. */
#ifndef SPANLAB_WINNER_STEPS_H
#define SPANLAB_WINNER_STEPS_H

#include "automaton/walk.h"
#include "winner/chart.h"

#include <string.h>

/* Where a walk stands: at an instruction, after a letter. */
typedef struct {
    Address address;
    LetterClass before;
} Stand;

/* Something that a step does, at some bytes from where it begins. */
typedef struct {
    uint32_t offset;
    uint32_t slot; /* see set_slot() */
    Address look;  /* or NO_ADDRESS; otherwise no slot is set, but this body is to be walked */
} Action;

/* The slots of an array of spans are the start of the first, its end, the start of the second, … */
static inline void set_slot(Span *spans, uint32_t slot, Pos position) {
    _Static_assert(sizeof(Span) == 2 * sizeof(Pos), "a span is two slots");
    memcpy((char *)spans + slot * sizeof(Pos), &position, sizeof position);
}

typedef enum {
    STEP_GOES_ON,
    STEP_MATCHES, /* the path will reach its END, and does nothing more on the way that shows */
    /* Only a walk's first step can be one of these two. */
    STEP_FAILS,
    STEP_UNDECIDED,
} StepOutcome;

typedef struct Step Step;

typedef struct {
    MarkRow mark;
    const Step *step; /* NULL if the place is free */
} KnownStep;

/* The steps from one stand that have been computed. A large regex has thousands of stands and of
 * marks, and few of their pairs ever meet, so this is a hash table. It is at most a quarter
 * full. */
typedef struct {
    KnownStep *known;
    unsigned shift; /* from a 32-bit hash to a place */
    uint32_t count;
    /* Most marks give one and the same step, which is likely to be the first that is seen. Those of
     * the lowest numbers are told here too, which is quicker. */
    const Step *usual; /* or NULL */
    VEC(bool) gives_usual;
    Stand stand;
} StepRow;

/* The place of a mark, or else a free one. Multiplying by 2³² over the golden ratio spreads numbers
 * that are evenly spaced, as marks are. */
static inline KnownStep *row_place(const StepRow *row, MarkRow mark) {
    const uint32_t golden = 0x9E3779B9U;
    uint32_t place = mark * golden >> row->shift;
    while (row->known[place].mark != mark && row->known[place].step != NULL)
        place = (place + 1) & UINT32_MAX >> row->shift;
    return &row->known[place];
}

/* NULL if it has not been computed. */
static inline const Step *row_step(const StepRow *row, MarkRow mark) {
    return row_place(row, mark)->step;
}

struct Step {
    StepOutcome outcome;
    uint32_t advance; /* in bytes; it may end inside a letter, from where steps go byte by byte */
    const StepRow *next;
    bool looks; /* some action has a `look` */
    /* If its last letter is that of a loop, the family of that; otherwise NO_LOOP. The path goes
     * round at least up to the first mark with the family's flag. A walk may go straight there, and
     * then stands in the row `next`, unless `next_varies`. */
    uint8_t loop;
    bool next_varies; /* with the last letter that the loop reads */
    bool simple;      /* it goes on or matches, and neither `looks` nor `next_varies` */
    uint32_t action_count;
    Action actions[];
};

/* Rows and steps are valid until the next call of steps_look_at() or steps_compute(). The region
 * that it was made in must be current in every call. */
typedef struct {
    Chart *chart;
    MarkView view; /* whoever changes the chart must set it to NO_VIEW */
    size_t most_bytes;
    uint64_t generation; /* that of the marks which the rows are for */
    Region *cache;       /* holds the rows, the steps and the next three */
    Interner stands;
    VEC(const StepRow *) rows;  /* for each of those; stands that are alike share one */
    const StepRow **start_rows; /* by the class before; then the same for `start_nonempty` */
    /* Room for computing. */
    VEC(Action) actions;
    Addresses pending, tests;
    Visited visited;
} Steps;

Steps steps_new(Chart *chart, size_t most_bytes);
/* Sets `view` by chart_view(), and drops the rows if their marks are gone. */
void steps_look_at(Steps *steps, Pos position);
const StepRow *steps_row(Steps *steps, Stand stand);
/* Fills in the step from a stand at a mark. */
const Step *steps_compute(Steps *steps, Stand stand, MarkRow mark);

/* The row at which a match starts after a letter. With `must_read`, the match may not be empty. */
static inline const StepRow *steps_start_row(Steps *steps, LetterClass before, bool must_read) {
    const Survey *survey = steps->chart->survey;
    const StepRow **row = &steps->start_rows[must_read ? survey->classes.count + before : before];
    if (*row == NULL) {
        const Program *program = survey->program;
        *row =
            steps_row(steps, (Stand){must_read ? program->start_nonempty : program->start, before});
    }
    return *row;
}

#endif
