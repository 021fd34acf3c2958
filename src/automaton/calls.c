/* Writing the calls out. A state of the result is a place in the frame, or a strand in a program
 * that the frame has called, together with the *side strands*: those in the bodies of look-aheads
 * with captures that have not ended yet. They may outlast the call that began them.
 *
 * All strands read each letter together. In between they take turns in a fixed order, the side
 * strands first, so that no interleavings multiply the states. A run accepts only when all have
 * ended.
 *
 * Example. On "aab", (?=(?<x>a+))a begins a side strand, which opens x. Both read the first a, and
 * the formula's own strand is done. The side strand reads the second a along with whatever follows
 * the formula, passes the guard that no further a comes, closes x and ends.
 *
 * A look-ahead in a loop begins a side strand in each round. But the best way from an instruction
 * depends on the position alone, so two that meet do the same from then on, and one can stand for
 * both. That keeps the states finite. If that one does an operation, both would, and the run is not
 * valid. */
#include "automaton/calls.h"

typedef struct {
    uint32_t routine;
    Strand strand;
    uint32_t doubled; /* a truth value: it stands for more than one */
} SideStrand;

typedef VEC(SideStrand) SideStrands;

#define NO_SIDE_STRANDS NO_ID

/* What a state of the result stands for. */
typedef struct {
    State state;       /* of the frame */
    Strand strand;     /* within that state's call; or NO_STRAND */
    uint32_t has_read; /* a truth value: the call has read a letter, and that will matter */
    uint32_t sides;    /* a sorted list of side strands, by its number */
} Place;

struct Expansion {
    const Frame *frame;
    Builder builder;
    Interner side_lists;
    /* The state whose transitions are being made. */
    State from;
    Place place;
    SideStrands sides;
    /* Room to work in. */
    SideStrands next_sides;
    StrandSteps steps, side_steps;
};

static const Routine *routine_at(const Expansion *expansion, uint32_t routine) {
    return &expansion->frame->routines.at[routine];
}

static const Instruction *instruction_of(const Expansion *expansion, uint32_t routine,
                                         Strand strand) {
    return program_at(routine_at(expansion, routine)->program, strand.address);
}

/* ---- Side strands ---- */

static int compare_sides(const void *left, const void *right, const void *data) {
    const SideStrand *a = left;
    const SideStrand *b = right;
    (void)data;
    if (a->routine != b->routine)
        return COMPARE(a->routine, b->routine);
    if (a->strand.address != b->strand.address)
        return COMPARE(a->strand.address, b->strand.address);
    return COMPARE(a->strand.ledger, b->strand.ledger);
}

/* Adds to `next_sides`, unless the strand is none or has ended. */
static void keep_side(Expansion *expansion, SideStrand side) {
    if (side.strand.address != NO_ADDRESS &&
        instruction_of(expansion, side.routine, side.strand)->kind != DO_END)
        PUSH(expansion->next_sides, side);
}

static void keep_sides_but(Expansion *expansion, const SideStrand *left_out) {
    expansion->next_sides.count = 0;
    EACH (side, expansion->sides)
        if (side != left_out)
            PUSH(expansion->next_sides, *side);
}

/* The number of the list in `next_sides`. */
static uint32_t store_sides(Expansion *expansion) {
    SideStrands *sides = &expansion->next_sides;
    if (sides->count == 0)
        return NO_SIDE_STRANDS;
    sort(sides->at, sides->count, sizeof(SideStrand), compare_sides, NULL);
    size_t distinct = 1;
    for (size_t i = 1; i < sides->count; i++) {
        if (compare_sides(&sides->at[distinct - 1], &sides->at[i], NULL) == 0)
            sides->at[distinct - 1].doubled = true;
        else
            sides->at[distinct++] = sides->at[i];
    }
    return intern(&expansion->side_lists, sides->at, distinct * sizeof(SideStrand));
}

static void load_sides(Expansion *expansion, uint32_t list) {
    expansion->sides.count = 0;
    if (list == NO_SIDE_STRANDS)
        return;
    const SideStrand *stored = interner_key(&expansion->side_lists, list);
    const size_t count = expansion->side_lists.keys.at[list].size / sizeof(SideStrand);
    for (size_t i = 0; i < count; i++)
        PUSH(expansion->sides, stored[i]);
}

/* Makes `next_sides` the side strands one letter on. Returns those of `letters` that all can read.
 */
static const CharSet *read_with_sides(Expansion *expansion, const CharSet *letters) {
    expansion->next_sides.count = 0;
    EACH (side, expansion->sides) {
        expansion->side_steps.count = 0;
        strand_steps(routine_at(expansion, side->routine), FOLLOW_BEST_WAY, side->strand,
                     &expansion->side_steps);
        if (expansion->side_steps.count == 0)
            return charset_none();
        const StrandStep step = expansion->side_steps.at[0];
        letters = charset_intersection(letters, step.label.letters);
        keep_side(expansion, (SideStrand){side->routine, step.next, side->doubled});
    }
    return letters;
}

/* ---- Places ---- */

/* Enters and leaves calls until the place is one at which a transition is due. */
static Place settled(const Expansion *expansion, Place place) {
    for (;;) {
        const Call *call = expansion->frame->calls[place.state];
        if (call == NULL)
            return place;
        if (place.strand.address == NO_ADDRESS)
            place.strand = strand_at(routine_at(expansion, call->routine), call->manner,
                                     call->entry, BLANK_LEDGER);
        if (instruction_of(expansion, call->routine, place.strand)->kind != DO_END)
            return place;
        INVARIANT(place.strand.ledger == BLANK_LEDGER);
        place = (Place){.state = place.has_read ? call->after : call->after_empty,
                        .strand = NO_STRAND,
                        .sides = place.sides};
    }
}

static State state_for_place(Expansion *expansion, Place place) {
    place = settled(expansion, place);
    return state_for(&expansion->builder, &place, sizeof place);
}

/* Adds a transition to `next`, with the side strands in `next_sides`. */
static void add_move(Expansion *expansion, Place next, Label label, const Node *origin) {
    if (label.kind == LABEL_LETTERS && label.letters->count == 0)
        return;
    next.sides = store_sides(expansion);
    add_edge_for(&expansion->builder, expansion->from, state_for_place(expansion, next), label,
                 origin);
}

/* ---- Whose turn it is ---- */

/* The first side strand that is not waiting for a letter, or NULL. */
static const SideStrand *side_in_turn(const Expansion *expansion) {
    EACH (side, expansion->sides)
        if (instruction_of(expansion, side->routine, side->strand)->kind != DO_LETTERS)
            return side;
    return NULL;
}

static void move_side(Expansion *expansion, const SideStrand *side) {
    expansion->steps.count = 0;
    strand_steps(routine_at(expansion, side->routine), FOLLOW_BEST_WAY, side->strand,
                 &expansion->steps);
    EACH (step, expansion->steps) {
        if (step->label.kind == LABEL_OP && side->doubled)
            continue;
        keep_sides_but(expansion, side);
        keep_side(expansion, (SideStrand){side->routine, step->next, side->doubled});
        keep_side(expansion, (SideStrand){side->routine, step->begun, side->doubled});
        add_move(expansion, expansion->place, step->label, step->origin);
    }
}

/* Fills `next_sides` for a move of the formula itself, and returns the label that all can take. */
static Label take_along_sides(Expansion *expansion, Label label) {
    if (label.kind == LABEL_LETTERS)
        return label_letters(read_with_sides(expansion, label.letters));
    keep_sides_but(expansion, NULL);
    return label;
}

static void move_in_call(Expansion *expansion, const Call *call) {
    expansion->steps.count = 0;
    strand_steps(routine_at(expansion, call->routine), call->manner, expansion->place.strand,
                 &expansion->steps);
    EACH (step, expansion->steps) {
        Place next = expansion->place;
        next.strand = step->next;
        if (step->label.kind == LABEL_LETTERS && call->after != call->after_empty)
            next.has_read = true;
        const Label label = take_along_sides(expansion, step->label);
        keep_side(expansion, (SideStrand){call->routine, step->begun, false});
        add_move(expansion, next, label, step->origin);
    }
}

static void move_in_frame(Expansion *expansion) {
    const Automaton *frame = expansion->frame->automaton;
    const State state = expansion->place.state;
    expansion->builder.final.at[expansion->from] =
        frame->final[state] && expansion->sides.count == 0;
    EACH_EDGE (edge, frame, state) {
        const Label label = take_along_sides(expansion, edge->label);
        add_move(expansion, (Place){.state = edge->to, .strand = NO_STRAND}, label, edge->origin);
    }
}

/* ---- The interface ---- */

Expansion *expansion_new(const Frame *frame) {
    Expansion *expansion = NEW(Expansion);
    *expansion = (Expansion){.frame = frame, .builder = builder_like(frame->automaton)};
    state_for_place(expansion, (Place){frame->automaton->start, NO_STRAND, false, NO_SIDE_STRANDS});
    return expansion;
}

const Builder *expansion_builder(const Expansion *expansion) {
    return &expansion->builder;
}

void expand_state(Expansion *expansion, State state) {
    expansion->from = state;
    expansion->place = *(const Place *)state_key(&expansion->builder, state);
    const Call *call = expansion->frame->calls[expansion->place.state];
    load_sides(expansion, expansion->place.sides);
    const SideStrand *side = side_in_turn(expansion);
    if (side != NULL)
        move_side(expansion, side);
    else if (call != NULL)
        move_in_call(expansion, call);
    else
        move_in_frame(expansion);
}

Guarded expansion_finish(const Expansion *expansion) {
    const Frame *frame = expansion->frame;
    const Builder *builder = &expansion->builder;
    Site *sites = NEW_ARRAY(Site, builder_count(builder));
    for (State state = 0; state < builder_count(builder); state++) {
        const Place *place = state_key(builder, state);
        const Call *call = frame->calls[place->state];
        if (call != NULL)
            sites[state] = (Site){frame->routines.at[call->routine].program, place->strand.address};
    }
    Guarded guarded = {builder_finish(builder, 0), .sites = sites};
    EACH (routine, frame->routines)
        PUSH(guarded.programs, routine->program);
    return guarded;
}
