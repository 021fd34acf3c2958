/* Counted gaps, such as .{0,80}, and what they say about subsets.
 *
 * A run that entered a gap later has more room left in it, and can do all that an earlier one can.
 * So of two subsets that differ only in that, one has every future of the other. rivals.c then need
 * not keep both. Without this, a set of rivals would record every place in the last 80 letters at
 * which a match began, and would hardly ever come twice. */
#ifndef SPANLAB_ENGINE_GAPS_H
#define SPANLAB_ENGINE_GAPS_H

#include "automaton/automaton.h"

/* An edge that reads a letter of a gap. After it come from 0 to `room` more letters of the same
 * set, and then whatever follows the gap. */
typedef struct {
    uint32_t gap; /* the number of the gap's last edge; NO_ID if this edge is in no gap */
    uint32_t room;
} GapEdge;

/* For each edge. It finds the gaps in the form that compact_automaton() gives them. */
const GapEdge *find_gaps(const Automaton *automaton);

/* Subsets are of one family if they are equal but for their room in one gap. */
typedef struct {
    uint32_t family; /* NO_ID if the subset is in no gap */
    uint32_t room;
} Kinship;

/* For a subset with these sorted items (runs.c). `traits` stands for all else in its key. Families
 * are numbered in `families`, which grows in the current region; `work` is work space. */
Kinship kinship_of(const Automaton *automaton, const GapEdge *gaps, IdSlice items, uint32_t traits,
                   Interner *families, Ids *work);

#endif
