/* The first of the three steps to a program, and private to this folder.
 *
 *     formula ──draft.c──▶ draft ──unfold.c──▶ instructions ──program.c──▶ in their final order
 *
 * A draft is what a backtracker would run. Besides instructions it has notes, which keep what a
 * path must remember: whether the present round has read a letter, and which variables it has
 * assigned. */
#ifndef SPANLAB_PRIORITY_DRAFT_H
#define SPANLAB_PRIORITY_DRAFT_H

#include "priority/program.h"

typedef enum {
    NO_NOTE, /* it is an instruction */
    NOTE_ROUND_BEGINS,
    NOTE_ROUND_ENDS, /* go to `next` if the round has read a letter, and otherwise to `other` */
    NOTE_ASSIGNS,    /* the variable `about` */
    /* An atomic group, a look-ahead and a dialect find their way without regard to what has been
     * assigned outside them. Each has a frame of its own for that, which joins the outer at its
     * end. */
    NOTE_FRAME_BEGINS,
    NOTE_FRAME_ENDS,
    NOTE_FRAME_IS, /* ends the frame, and fails unless it holds just the set `about` */
} Note;

typedef struct {
    Note note;
    uint32_t about;
    bool overwrites; /* the note is within a dialect, where a second assignment is no fault */
    Instruction instruction; /* of a note, only the links, the scope and the origin count */
} DraftLine;

typedef struct {
    const Variables *variables;
    VEC(DraftLine) lines; /* an Address is a place here */
    VEC(ProgramScope) scopes;
    VEC(Group) groups;
    VEC(ScopeId) behinds; /* each after all that lie within it */
    Interner sets;        /* of variables, sorted */
    Address start;
    bool may_be_empty;
} Draft;

Draft draft_of(const Node *formula, const Variables *variables);

/* The same paths without notes, in no particular order. */
typedef struct {
    VEC(Instruction) instructions;
    Address start, start_nonempty;
} Unfolding;

Unfolding unfold(const Draft *draft);

/* Fails if a table of this many instructions may not grow. */
void require_room_for_instruction(size_t count);

#endif
