/* Following the table through four parts of a text at once. */
#ifndef SPANLAB_ENGINE_LANES_H
#define SPANLAB_ENGINE_LANES_H

#include "engine/agenda.h"

enum { LANES = 4, LANE_BURST = 16 };

/* As course_follow() for LANES times `lane_bytes`, which is a multiple of LANE_BURST. It may stop
 * sooner, at any byte. `room` is work space, with a cell for each of the bytes. Returns how many
 * bytes had to be passed one at a time. */
size_t lanes_follow(Course *course, Caches *caches, size_t lane_bytes, Cell *room);

/* Takes the programs that have no effect off an agenda: those after which every register is out of
 * use before anything is emitted. Its end stays, and its new beginning is returned. */
Cell *agenda_prune(const Cell *begin, Cell *end);

#endif
