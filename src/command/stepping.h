/* What is being stepped through. Each of the four modes answers the same moves. */
#ifndef SPANLAB_COMMAND_STEPPING_H
#define SPANLAB_COMMAND_STEPPING_H

#include "command/evaluate.h"
#include "debug/walker.h"
#include "render/diagram.h"

typedef struct Stepping Stepping;

typedef struct {
    enum { MOVE_STAY, MOVE_ON, MOVE_BACK, MOVE_TO, MOVE_CHOOSE, MOVE_CONTINUE } kind;
    uint64_t amount;
    Range where;
} Motion;

typedef struct {
    /* Moves and shows where that is. It changes the Stepping only once it has arrived. */
    void (*move)(Stepping *stepping, Call *call, Motion motion);
    const Diagram *(*diagram)(Stepping *stepping, DiagramOptions options);
} SteppingMode;

extern const SteppingMode debug_mode, run_mode, construction_mode, enumeration_mode;

struct Stepping {
    const SteppingMode *mode;
    Region *region;
    /* The stepper or walker is a cache in a region of its own: after a failure it is made anew. */
    Region *work;
    bool work_is_sound;
    Stepper *stepper;
    Walker *walker;
    Subject *subject; /* of debug and run */
    Breakpoints breakpoints;
    Pos position;
    const Demand *demands;
    Trail trail;
    Invocation invocation; /* of a construction; an enumeration has only its operand */
    const Text *document;
    size_t step, step_count; /* the count is 0 if it is not known */
};

void stepping_forget(Session *session);
const Diagram *stepping_diagram(Call *call, DiagramOptions options);
/* Counts the steps of a construction, if they are not very many. */
void count_steps(Stepping *stepping);

#endif
