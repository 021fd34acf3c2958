/* A DFA's next look-up needs the result of the last one, so the processor spends most of its time
 * waiting. Here it runs through four parts of the stretch at once, which takes hardly longer than
 * one.
 *
 * Only the last part knows the mark at its end. The others end at a newline, if there is one near,
 * and guess that the document ends there. Afterwards the true mark is carried on into each part
 * until it is the same as the guessed one. From there on they agree, since the DFA is
 * deterministic. If each line is a document, the guess is right at once. */
#include "winner/marking.h"

#include "base/task.h"

#include <string.h>

enum {
    LANES = 4,
    BURST = 16, /* bytes of each lane between two checks for a missing transition */
};

static MarkRow *row_at(const Marking *marking, Pos position) {
    return marking->rows.at + (position - marking->stretch.start);
}

static Reading reading_at(const Marking *marking, Pos position) {
    if (marking->readings != NULL)
        return marking->readings[position - marking->stretch.start];
    return (Reading)class_at(&marking->backward.survey->classes, text_at(marking->text, position));
}

/* A place in the text, with the mark of the first position from there on that is between
 * letters. */
typedef struct {
    Pos position;
    MarkRow row;
} Lane;

/* Moves a lane back by one byte, and says whether its mark was at that place already. */
static bool step_back(Marking *marking, Lane *lane) {
    lane->position--;
    MarkRow *place = row_at(marking, lane->position);
    if (utf8_is_continuation(*text_at(marking->text, lane->position))) {
        *place = (MarkRow)INSIDE_LETTER << marking->backward.shift;
        return false;
    }
    lane->row = backward_step(&marking->backward, lane->row, reading_at(marking, lane->position));
    const bool same = *place == lane->row;
    *place = lane->row;
    return same;
}

/* Moves a lane back, but not past `goal`, for as long as the table has the transitions. */
static void run_known(const Marking *marking, Lane *lane, Pos goal) {
    const MarkRow *table = marking->backward.table.at;
    const MarkRow *const *columns = marking->backward.columns;
    const uint8_t *bytes = text_at(marking->text, goal);
    const Reading *readings = marking->readings;
    MarkRow *rows = row_at(marking, goal);
    if (readings != NULL)
        readings += goal - marking->stretch.start;
    size_t left = (size_t)(lane->position - goal);
    MarkRow row = lane->row;
    for (; left > 0; left--) {
        const uint8_t byte = bytes[left - 1];
        const MarkRow *column = columns[byte];
        if (readings != NULL && !utf8_is_continuation(byte))
            column = table + readings[left - 1];
        if (column[row] == NOT_COMPUTED)
            break;
        row = column[row];
        rows[left - 1] = row;
    }
    *lane = (Lane){goal + left, row};
}

/* Moves a lane back to `goal`. With `bounded` it stops early, between two letters, if the cache is
 * full; but it passes one letter at least. Says whether it has arrived. */
static bool run_alone(Marking *marking, Lane *lane, Pos goal, bool bounded) {
    for (run_known(marking, lane, goal); lane->position > goal; run_known(marking, lane, goal)) {
        const uint32_t count = backward_count(&marking->backward);
        step_back(marking, lane);
        if (bounded && backward_count(&marking->backward) > count &&
            backward_is_full(&marking->backward))
            break;
    }
    return lane->position == goal;
}

/* ---- Four lanes at once ---- */

/* Moves all lanes back by up to `bursts` times BURST bytes, for as long as the table has the
 * transitions. A missing one leads to a row that leads only to itself, so it is still seen at the
 * end of the burst. Returns the number of bursts that are left. */
static size_t run_bursts(const Marking *marking, Lane lanes[LANES], size_t bursts) {
    const MarkRow *const *columns = marking->backward.columns;
    const uint8_t *bytes[LANES];
    MarkRow *rows[LANES];
    size_t row[LANES];
#pragma GCC unroll 4
    for (size_t k = 0; k < LANES; k++) {
        bytes[k] = text_at(marking->text, lanes[k].position - bursts * BURST);
        rows[k] = row_at(marking, lanes[k].position - bursts * BURST);
        row[k] = lanes[k].row;
    }
    size_t left = bursts * BURST;
    for (; left > 0; left -= BURST) {
#pragma GCC unroll 16
        for (size_t back = 1; back <= BURST; back++) {
#pragma GCC unroll 4
            for (size_t k = 0; k < LANES; k++) {
                row[k] = columns[bytes[k][left - back]][row[k]];
                rows[k][left - back] = (MarkRow)row[k];
            }
        }
        if (row[0] == NOT_COMPUTED || row[1] == NOT_COMPUTED || row[2] == NOT_COMPUTED ||
            row[3] == NOT_COMPUTED)
            break;
    }
    const size_t passed = bursts * BURST - left;
    for (size_t k = 0; k < LANES && passed > 0; k++)
        lanes[k] = (Lane){lanes[k].position - passed, rows[k][left]};
    return left / BURST;
}

/* Where a lane ends that should end near `wish`: at a newline, or at least between letters. */
static Pos lane_end(const Marking *marking, Pos wish, size_t lane_bytes) {
    const uint8_t *bytes = text_at(marking->text, wish);
    const uint8_t *newline = memchr(bytes, '\n', MIN(NEWLINE_NEAR, lane_bytes / 2));
    if (newline != NULL)
        return wish + (size_t)(newline - bytes);
    while (utf8_is_continuation(*text_at(marking->text, wish)))
        wish--;
    return wish;
}

/* Carries the true mark from the end of a part into it, until the guessed marks are right. */
static bool correct_part(Marking *marking, Pos begin, Pos end) {
    Lane lane = {end, *row_at(marking, end)};
    while (lane.position > begin && !step_back(marking, &lane))
        if (backward_is_full(&marking->backward))
            return false;
    return true;
}

/* False if the cache has filled up. */
static bool run_together(Marking *marking, MarkRow at_end) {
    Backward *backward = &marking->backward;
    const size_t lane_bytes = (size_t)(marking->stretch.end - marking->stretch.start) / LANES;
    backward_save_last(backward, (Reading)CLASS_EDGE, &backward->key);
    const MarkRow guess = backward_restore(backward, &backward->key);
    Pos bounds[LANES + 1] = {marking->stretch.start};
    Lane lanes[LANES];
    size_t bursts = SIZE_MAX;
    for (size_t k = 0; k < LANES; k++) {
        if (k + 1 < LANES)
            lanes[k] =
                (Lane){lane_end(marking, bounds[0] + (k + 1) * lane_bytes, lane_bytes), guess};
        else
            lanes[k] = (Lane){marking->stretch.end, at_end};
        bounds[k + 1] = lanes[k].position;
        bursts = MIN(bursts, (size_t)(bounds[k + 1] - bounds[k]) / BURST);
    }
    for (; (bursts = run_bursts(marking, lanes, bursts)) > 0; bursts--)
        for (size_t k = 0; k < LANES; k++)
            if (!run_alone(marking, &lanes[k], lanes[k].position - BURST, true))
                return false;
    for (size_t k = 0; k < LANES; k++)
        if (!run_alone(marking, &lanes[k], bounds[k], true))
            return false;
    for (size_t k = LANES - 1; k > 0; k--)
        if (!correct_part(marking, bounds[k - 1], bounds[k]))
            return false;
    return true;
}

/* ---- Pieces ---- */

static SavedMark *add_piece(Marking *marking, Pos end) {
    if (marking->piece_count == marking->pieces.count)
        PUSH(marking->pieces, {0});
    Piece *piece = &marking->pieces.at[marking->piece_count++];
    piece->end = end;
    piece->mark.count = 0;
    return &piece->mark;
}

/* A lane at the end of a piece. */
static Lane enter_piece(Marking *marking, const Piece *piece) {
    const Lane lane = {piece->end, backward_restore(&marking->backward, &piece->mark)};
    *row_at(marking, piece->end) = lane.row;
    for (size_t i = 1; i <= FLAGS_AT_ONCE; i++)
        *row_at(marking, piece->end + i) = NOT_COMPUTED + ALL_FLAGS;
    return lane;
}

/* The quick loops leave the mark of the next letter at each byte inside a letter. The compiler
 * makes vector code of the inner loop. */
static void mark_inner_bytes(const Marking *marking, Pos begin, Pos end) {
    const MarkRow inside = (MarkRow)INSIDE_LETTER << marking->backward.shift;
    const uint8_t *bytes = text_at(marking->text, begin);
    MarkRow *rows = row_at(marking, begin);
    size_t left = (size_t)(end - begin);
    for (; left >= BURST; left -= BURST, bytes += BURST, rows += BURST) {
        uint8_t burst[BURST]; /* a copy, which cannot overlap the marks */
        memcpy(burst, bytes, BURST);
        for (size_t i = 0; i < BURST; i++)
            rows[i] = utf8_is_continuation(burst[i]) ? inside : rows[i];
    }
    for (size_t i = 0; i < left; i++)
        if (utf8_is_continuation(bytes[i]))
            rows[i] = inside;
}

static void show(Marking *marking, Pos begin, Pos end) {
    if (!marking->text->ascii)
        mark_inner_bytes(marking, begin, end);
    const size_t count = (size_t)(end - begin) + 2; /* with the one at `end`, and the next */
    const size_t bytes = flag_bytes(count);
    const size_t gathered = (count + FLAGS_AT_ONCE - 1) / FLAGS_AT_ONCE * FLAGS_AT_ONCE;
    RESERVE(marking->flags, FLAG_COUNT * bytes);
    marking->view = (MarkView){.begin = begin, .end = end, .rows = row_at(marking, begin)};
    gather_flags(marking->view.rows, gathered, marking->flags.at, bytes);
    for (size_t flag = 0; flag < FLAG_COUNT; flag++) {
        uint8_t *bits = marking->flags.at + flag * bytes;
        memset(bits + gathered / 8, 0, sizeof(uint64_t));
        marking->view.flags[flag] = bits;
    }
}

/* Whenever the cache is full, the mark there is saved and the cache is emptied. A piece that is
 * gone through again from an empty cache needs no more marks than it did the first time. */
static void run_in_pieces(Marking *marking) {
    Lane lane = enter_piece(marking, &marking->pieces.at[0]);
    while (!run_alone(marking, &lane, marking->stretch.start, true)) {
        backward_save(&marking->backward, lane.row, add_piece(marking, lane.position));
        backward_empty(&marking->backward);
        lane = enter_piece(marking, &marking->pieces.at[marking->piece_count - 1]);
    }
}

void marking_run(Marking *marking, const Text *text, Span stretch, const Reading *readings,
                 const SavedMark *at_end) {
    Backward *backward = &marking->backward;
    const size_t length = (size_t)(stretch.end - stretch.start);
    const bool had_room = marking->piece_count <= 1;
    if (backward_is_full(backward) || !backward_is_wide_enough(backward))
        backward_empty(backward);
    marking->text = text;
    marking->stretch = stretch;
    marking->readings = readings;
    marking->view = NO_VIEW;
    RESERVE(marking->rows, length + 1 + FLAGS_AT_ONCE);
    marking->piece_count = 0;
    put_bytes(add_piece(marking, stretch.end), at_end->at, at_end->count);
    backward->statistics->marked += length;

    const size_t least = MAX(current_tuning()->lane_bytes, BURST);
    const bool together = had_room && readings == NULL && length / LANES >= least;
    if (!together || !run_together(marking, enter_piece(marking, &marking->pieces.at[0]).row)) {
        if (together)
            backward_empty(backward);
        run_in_pieces(marking);
    }
    show(marking, stretch.start, marking->pieces.at[marking->piece_count - 1].end);
}

MarkView marking_view(Marking *marking, Pos position) {
    INVARIANT(marking->stretch.start <= position && position <= marking->stretch.end);
    if (marking->view.begin <= position &&
        (position < marking->view.end || marking->view.end == marking->stretch.end))
        return marking->view;
    size_t index = marking->piece_count - 1;
    Pos begin = marking->stretch.start;
    while (index > 0 && marking->pieces.at[index].end <= position)
        begin = marking->pieces.at[index--].end;
    marking->view = NO_VIEW;
    backward_empty(&marking->backward);
    Lane lane = enter_piece(marking, &marking->pieces.at[index]);
    marking->backward.statistics->marked += lane.position - begin;
    run_alone(marking, &lane, begin, false);
    show(marking, begin, marking->pieces.at[index].end);
    return marking->view;
}
