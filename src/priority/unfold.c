/* Takes the notes out of a draft. What they would make a path remember is finite, so it can be part
 * of the address: each instruction is copied once for each memory with which a path comes to it.
 *
 * Of the checked rounds that a path is in, it must know which have read nothing yet. If an outer
 * one has not, neither have those within it, so their number tells all. Reading a letter makes it
 * 0.
 *
 * Example. In (a|)* the body is entered with one empty round. The path through `a` comes to the
 * round's end with none, and goes back to the loop. The path through ε comes there with one, and
 * leaves. So the CLOSE before the round's end is copied, and no circle without a letter is left. */
#include "priority/draft.h"

#include "base/bits.h"

#include <string.h>

/* The assigned variables are a list of frames, the innermost last. Each is sorted, and this stands
 * between two of them. */
#define FRAME_MARK UINT32_MAX
enum { NOTHING_ASSIGNED = 0 };

/* A line of the draft, and the memory of a path that comes to it. It is hashed, and so has no
 * padding. */
typedef struct {
    Address line;
    uint32_t empty_rounds;
    uint32_t assigned;  /* an id among the unfolder's `lists` */
    uint32_t must_read; /* 1 if the match may not be empty, and no letter has been read */
} Place;

typedef struct {
    const Draft *draft;
    Unfolding result;
    VEC(Place) places; /* for each instruction of the result */
    /* The copy for a place. Nearly all places remember nothing, and need no hashing. */
    Address *plain_copies;
    Interner other_places;
    VEC(Address) other_copies;
    Interner lists;
    Ids list;           /* room for one */
    const Bits **ahead; /* for each variable: NULL, or the lines from which it may be assigned */
    Ids *sources;       /* for each line, those that lead to it; NULL until they are needed */
} Unfolder;

/* ---- Which variables still matter ---- */

static void find_sources(Unfolder *unfolder) {
    const Draft *draft = unfolder->draft;
    unfolder->sources = NEW_ARRAY(Ids, draft->lines.count);
    for (uint32_t i = 0; i < draft->lines.count; i++) {
        const DraftLine *line = &draft->lines.at[i];
        if (line->instruction.next != NO_ADDRESS)
            PUSH(unfolder->sources[line->instruction.next], i);
        if (line->note == NOTE_ROUND_ENDS ||
            (line->note == NO_NOTE && line->instruction.kind == DO_SPLIT))
            PUSH(unfolder->sources[line->instruction.other], i);
    }
}

static const Bits *lines_that_may_assign(Unfolder *unfolder, Var var) {
    const Draft *draft = unfolder->draft;
    if (unfolder->sources == NULL)
        find_sources(unfolder);
    Bits *found = bits_new(draft->lines.count);
    const Scratch scratch = scratch_begin();
    Ids pending = {0};
    for (uint32_t i = 0; i < draft->lines.count; i++)
        if (draft->lines.at[i].note == NOTE_ASSIGNS && draft->lines.at[i].about == var)
            PUSH(pending, i);
    while (pending.count > 0) {
        const uint32_t line = POP(pending);
        if (bits_has(found, line))
            continue;
        bits_add(found, line);
        ids_append(&pending, unfolder->sources[line].at, unfolder->sources[line].count);
    }
    scratch_end(scratch);
    return found;
}

static bool may_assign(Unfolder *unfolder, Address line, Var var) {
    if (unfolder->ahead[var] == NULL)
        unfolder->ahead[var] = lines_that_may_assign(unfolder, var);
    return bits_has(unfolder->ahead[var], line);
}

/* ---- The assigned variables ---- */

static void load_list(Unfolder *unfolder, uint32_t id) {
    const IdSlice list = interner_ids(&unfolder->lists, id);
    unfolder->list.count = 0;
    ids_append(&unfolder->list, list.at, list.count);
}

static size_t innermost_frame(const Ids *list) {
    size_t begin = list->count;
    while (begin > 0 && list->at[begin - 1] != FRAME_MARK)
        begin--;
    return begin;
}

/* Sorts the innermost frame, and says whether it had a variable twice. */
static bool tidy_frame(Ids *list) {
    const size_t begin = innermost_frame(list);
    const size_t count = list->count - begin;
    Ids frame = {list->at + begin, count, count};
    ids_sort_unique(&frame);
    list->count = begin + frame.count;
    return frame.count < count;
}

static void join_frames(Ids *list) {
    const size_t begin = innermost_frame(list);
    INVARIANT(begin > 0);
    memmove(list->at + begin - 1, list->at + begin, (list->count - begin) * sizeof *list->at);
    list->count--;
}

/* Applies a note about variables to a place. False if the path dies of it. */
static bool note_variables(Unfolder *unfolder, const DraftLine *line, Place *place) {
    Ids *list = &unfolder->list;
    load_list(unfolder, place->assigned);
    if (line->note == NOTE_FRAME_BEGINS) {
        PUSH(*list, FRAME_MARK);
    } else if (line->note == NOTE_FRAME_IS) {
        const size_t begin = innermost_frame(list);
        if (interner_find(&unfolder->draft->sets, list->at + begin,
                          (list->count - begin) * sizeof *list->at) != line->about)
            return false;
        list->count = begin - 1;
    } else {
        if (line->note == NOTE_ASSIGNS)
            PUSH(*list, line->about);
        else
            join_frames(list);
        if (tidy_frame(list) && !line->overwrites)
            return false;
    }
    place->assigned = intern_ids(&unfolder->lists, list);
    return true;
}

/* Forgets the variables that nothing ahead assigns, so that paths which differ only in those meet
 * again. Within a frame all are kept, since the frame has yet to join the outer one. */
static void forget_variables(Unfolder *unfolder, Place *place) {
    Ids *list = &unfolder->list;
    load_list(unfolder, place->assigned);
    if (innermost_frame(list) > 0)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (may_assign(unfolder, place->line, (Var)list->at[i]))
            list->at[kept++] = list->at[i];
    list->count = kept;
    place->assigned = intern_ids(&unfolder->lists, list);
}

/* ---- Copies ---- */

/* Follows notes up to an instruction. If the path dies on the way, the place stays at that note. */
static void pass_notes(Unfolder *unfolder, Place *place) {
    for (;;) {
        const DraftLine *line = &unfolder->draft->lines.at[place->line];
        Address next = line->instruction.next;
        if (line->note == NO_NOTE)
            return;
        if (line->note == NOTE_ROUND_BEGINS) {
            place->empty_rounds++;
        } else if (line->note == NOTE_ROUND_ENDS) {
            if (place->empty_rounds > 0) {
                place->empty_rounds--;
                next = line->instruction.other;
            }
        } else if (!note_variables(unfolder, line, place)) {
            *place = (Place){.line = place->line};
            return;
        }
        place->line = next;
    }
}

/* Where the address of a place's copy is kept. */
static Address *copy_slot(Unfolder *unfolder, Place place) {
    if (place.empty_rounds == 0 && place.assigned == NOTHING_ASSIGNED && place.must_read == 0)
        return &unfolder->plain_copies[place.line];
    const uint32_t id = intern(&unfolder->other_places, &place, sizeof place);
    if (id == unfolder->other_copies.count)
        PUSH(unfolder->other_copies, NO_ADDRESS);
    return &unfolder->other_copies.at[id];
}

/* The instruction that a path comes to from this place. A new one gets its links later. */
static Address copy_for(Unfolder *unfolder, Place place) {
    pass_notes(unfolder, &place);
    const DraftLine *line = &unfolder->draft->lines.at[place.line];
    /* What a letter makes a path forget anyway is no reason for a copy. */
    if (line->note == NO_NOTE && line->instruction.kind == DO_LETTERS)
        place = (Place){.line = place.line, .assigned = place.assigned};
    if (place.assigned != NOTHING_ASSIGNED)
        forget_variables(unfolder, &place);
    Address *copy = copy_slot(unfolder, place);
    if (*copy == NO_ADDRESS) {
        require_room_for_instruction(unfolder->places.count);
        *copy = (Address)unfolder->places.count;
        PUSH(unfolder->places, place);
    }
    return *copy;
}

static Address copy_after(Unfolder *unfolder, Place place, Address line) {
    place.line = line;
    return copy_for(unfolder, place);
}

static Instruction linked_copy(Unfolder *unfolder, Place place) {
    const DraftLine *line = &unfolder->draft->lines.at[place.line];
    Instruction copy = line->instruction;
    if (line->note != NO_NOTE || (copy.kind == DO_END && place.must_read != 0))
        return (Instruction){
            .kind = DO_FAIL, .next = NO_ADDRESS, .scope = copy.scope, .origin = copy.origin};
    if (copy.next != NO_ADDRESS)
        copy.next = copy_after(unfolder, place, copy.next);
    if (copy.kind == DO_SPLIT)
        copy.other = copy_after(unfolder, place, copy.other);
    if (copy.kind == DO_LOOK)
        copy.body = copy_for(unfolder, (Place){.line = copy.body});
    return copy;
}

Unfolding unfold(const Draft *draft) {
    Unfolder unfolder = {.draft = draft,
                         .plain_copies = NEW_ARRAY(Address, draft->lines.count),
                         .ahead = NEW_ARRAY(const Bits *, variables_count(draft->variables))};
    for (size_t i = 0; i < draft->lines.count; i++)
        unfolder.plain_copies[i] = NO_ADDRESS;
    RESERVE(unfolder.list, 1);
    const uint32_t empty_list = intern_ids(&unfolder.lists, &unfolder.list);
    INVARIANT(empty_list == NOTHING_ASSIGNED);
    RESERVE(unfolder.places, draft->lines.count);
    RESERVE(unfolder.result.instructions, draft->lines.count);

    Unfolding *result = &unfolder.result;
    result->start = copy_for(&unfolder, (Place){.line = draft->start});
    result->start_nonempty = result->start;
    if (draft->may_be_empty)
        result->start_nonempty = copy_for(&unfolder, (Place){.line = draft->start, .must_read = 1});
    for (size_t i = 0; i < unfolder.places.count; i++)
        PUSH(result->instructions, linked_copy(&unfolder, unfolder.places.at[i]));
    return *result;
}
